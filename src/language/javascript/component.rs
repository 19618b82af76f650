//! The scripts of a Vue or Svelte component.

use crate::text::Span;

/// The code of each `<script>`. Those in comments, and those that hold data, are passed over.
pub fn scripts(text: &str) -> Vec<Span> {
    let mut scripts = Vec::new();
    let mut at = 0;
    while let Some(distance) = text[at..].find('<') {
        at += distance;
        let rest = &text[at..];
        let opens_script = rest
            .strip_prefix("<script")
            .is_some_and(|after| after.starts_with([' ', '\t', '\r', '\n', '>']));
        let is_at_top = text[..at]
            .trim_end_matches([' ', '\t', '\u{FEFF}'])
            .chars()
            .next_back()
            .is_none_or(|it| "\r\n>".contains(it));
        if rest.starts_with("<!--") {
            at += rest.find("-->").unwrap_or(rest.len());
        } else if opens_script && is_at_top {
            let tag = &rest[..tag_length(rest)];
            let start = at + tag.len();
            let length = if tag.ends_with("/>") {
                0
            } else {
                text[start..].find("</script").unwrap_or(text.len() - start)
            };
            at = start + length;
            let is_script = attribute(tag, "lang").is_none_or(|lang| {
                ["js", "jsx", "ts", "tsx", "javascript", "typescript"].contains(&lang)
            });
            let is_data = attribute(tag, "type")
                .is_some_and(|kind| kind != "module" && !kind.ends_with("script"));
            scripts.extend((is_script && !is_data).then_some(Span::new(start, at)));
        } else {
            at += 1;
        }
    }
    scripts
}

/// An attribute may hold a `>`, as in `generic="T extends List<A>"`.
fn tag_length(rest: &str) -> usize {
    let mut quote = None;
    for (at, byte) in rest.bytes().enumerate() {
        match (quote, byte) {
            (None, b'>') => return at + 1,
            (None, b'"' | b'\'') => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
    }
    rest.len()
}

fn attribute<'t>(tag: &'t str, name: &str) -> Option<&'t str> {
    let value =
        tag.split_whitespace().find_map(|word| word.strip_prefix(name)?.strip_prefix('='))?;
    Some(value.trim_matches(['"', '\'', '>']))
}
