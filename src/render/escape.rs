//! Keeps the user's text text, in each format.

/// For the content or an attribute of XML and HTML.
pub fn for_xml(text: &str) -> String {
    mapped(text, |character| match character {
        '&' | '<' | '>' | '"' | '\'' => Some(format!("&#{};", u32::from(character))),
        // XML has no way to write these.
        '\u{FFFE}' | '\u{FFFF}' => Some(char::REPLACEMENT_CHARACTER.into()),
        _ => character.is_control().then(|| char::REPLACEMENT_CHARACTER.into()),
    })
}

/// As a Markdown code span.
pub fn as_code_span(text: &str) -> String {
    let longest_run = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let (fence, padding) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    format!("{fence}{padding}{}{padding}{fence}", for_terminal(text))
}

/// For the inside of a quoted DOT string, in which Graphviz also reads entities.
pub fn for_dot(text: &str) -> String {
    for_terminal(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// For the inside of a quoted Mermaid label.
pub fn for_mermaid(text: &str) -> String {
    mapped(&for_terminal(text), |character| {
        let is_plain = !character.is_ascii()
            || character.is_ascii_alphanumeric()
            || " .,=()+-!?".contains(character);
        (!is_plain).then(|| format!("#{};", u32::from(character)))
    })
}

/// Without the control characters that a terminal or a log would act on.
pub fn for_terminal(text: &str) -> String {
    mapped(text, |character| character.is_control().then(|| character.escape_default().collect()))
}

/// A cell that a spreadsheet does not take for a formula.
pub fn for_spreadsheet(text: &str) -> String {
    let is_formula =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{text}") } else { text.to_owned() }
}

fn mapped(text: &str, replacement: impl Fn(char) -> Option<String>) -> String {
    let mut result = String::with_capacity(text.len());
    for character in text.chars() {
        match replacement(character) {
            Some(replacement) => result.push_str(&replacement),
            None => result.push(character),
        }
    }
    result
}
