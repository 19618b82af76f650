//! Keeps the user's text text, in each format.

use std::io::{self, Write};

/// For the content or an attribute of XML and HTML.
pub fn for_xml(text: &str) -> String {
    mapped(text, |character| match character {
        '&' | '<' | '>' | '"' | '\'' => Some(format!("&#{};", u32::from(character))),
        // XML has no way to write these.
        '\u{FFFE}' | '\u{FFFF}' => Some(char::REPLACEMENT_CHARACTER.into()),
        _ => is_control(character).then(|| char::REPLACEMENT_CHARACTER.into()),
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
    for_terminal_keeping(text, &[])
}

/// As [`for_terminal`], but with the characters of `kept` as they are.
pub fn for_terminal_keeping(text: &str, kept: &[char]) -> String {
    mapped(text, |character| {
        let is_escaped = is_control(character) && !kept.contains(&character);
        is_escaped.then(|| character.escape_default().collect())
    })
}

/// A cell that a spreadsheet does not take for a formula.
pub fn for_spreadsheet(text: &str) -> String {
    let is_formula =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    let quote = if is_formula { "'" } else { "" };
    format!("{quote}{}", for_terminal(text))
}

/// Passes JSON on, and escapes the control characters that JSON allows in a string.
pub struct JsonWriter<W>(pub W);

impl<W: Write> Write for JsonWriter<W> {
    /// A serializer never splits a character between two calls.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let is_plain = bytes.iter().all(|&byte| byte < 0x7F);
        if is_plain {
            self.0.write_all(bytes)?;
        } else {
            self.0.write_all(for_json(&String::from_utf8_lossy(bytes)).as_bytes())?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// `json` with the same meaning, and no control characters but its own line ends.
pub fn for_json(json: &str) -> String {
    mapped(json, |character| {
        let is_escaped = is_control(character) && character != '\n';
        is_escaped.then(|| format!("\\u{:04x}", u32::from(character)))
    })
}

/// Also counts the characters that end a line or reverse the text after them.
fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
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
