//! `@SuppressWarnings("cyclens")` and `// cyclens: ignore`.

use super::syntax::{Lexer, Token, TokenKind, Unescaped};
use crate::outline::Declaration;
use crate::text::{Edit, Span, Text, bare_line_start, indentation, line_ending};

/// A declaration in which a rule is silenced.
pub struct Suppression {
    pub span: Span,
    /// `None` for every rule.
    pub rule: Option<String>,
}

pub fn suppressions(
    text: &Text,
    declarations: impl Iterator<Item = Declaration>,
) -> Vec<Suppression> {
    let directives = directives(text.as_str());
    if directives.is_empty() {
        return Vec::new();
    }
    let mut found = Vec::new();
    for Declaration { span, name } in declarations {
        let header = span.to(name);
        let lines = text.line_at(span.start).to(text.line_at(name.start));
        let first = directives.partition_point(|it| it.anchor < lines.start);
        for directive in directives[first..].iter().take_while(|it| it.anchor <= lines.end) {
            if directive.takes_line || header.touches(Span::at(directive.anchor)) {
                found.push(Suppression { span, rule: directive.rule.clone() });
            }
        }
    }
    found
}

/// The edit that silences `rule` in the declaration which starts at `start`.
pub fn suppressing_comment(text: &str, start: usize, rule: &str) -> Edit {
    match bare_line_start(text, start) {
        Some(line) => {
            let (indent, newline) = (indentation(text, start), line_ending(text));
            Edit::new(Span::at(line), format!("{indent}// cyclens: ignore {rule}{newline}"))
        }
        None => Edit::new(Span::at(start), format!("/* cyclens: ignore {rule} */ ")),
    }
}

struct Directive {
    /// Where it applies: at its own place, or for a comment above code, at that code.
    anchor: usize,
    /// Whether it covers each declaration that starts on the anchor's line.
    takes_line: bool,
    rule: Option<String>,
}

/// In the order of their anchors.
fn directives(source: &str) -> Vec<Directive> {
    if memchr::memmem::find(source.as_bytes(), b"cyclens").is_none() {
        return Vec::new();
    }
    let Unescaped { text, offsets } = Unescaped::of(source);
    let (mut directives, mut waiting) = (Vec::new(), Vec::new());
    let (mut annotation, mut previous) = (None, "");
    for Token { kind, span } in Lexer::new(&text) {
        let (word, anchor) = (span.of(&text), offsets.source_offset(span.start));
        if kind == TokenKind::Comment {
            let ends_line =
                text[span.end..].trim_start_matches([' ', '\t']).starts_with(['\r', '\n']);
            let trails = ends_line && bare_line_start(&text, span.start).is_none();
            for rule in ignored_rules(word) {
                match trails {
                    true => directives.push(Directive { anchor, takes_line: true, rule }),
                    false => waiting.push(rule),
                }
            }
            continue;
        }
        directives.extend(waiting.drain(..).map(|rule| Directive {
            anchor,
            takes_line: true,
            rule,
        }));
        match (word, annotation) {
            ("SuppressWarnings", _) if matches!(previous, "@" | ".") => annotation = Some(anchor),
            (")" | ";", _) => annotation = None,
            (_, Some(anchor)) if kind == TokenKind::String => {
                let rule = match word.trim_matches('"').split_once(':') {
                    Some(("cyclens", rule)) => Some(Some(rule.trim().to_owned())),
                    _ => (word == "\"cyclens\"").then_some(None),
                };
                directives.extend(rule.map(|rule| Directive { anchor, takes_line: false, rule }));
            }
            _ => {}
        }
        previous = word;
    }
    directives.sort_by_key(|directive| directive.anchor);
    directives
}

/// The rules that a comment names after `cyclens: ignore`, up to the punctuation before a reason.
fn ignored_rules(comment: &str) -> Vec<Option<String>> {
    let body = comment.trim_start_matches(['/', '*']).trim_start();
    let rest =
        body.strip_prefix("cyclens:").and_then(|rest| rest.trim_start().strip_prefix("ignore"));
    let Some(rest) = rest.filter(|rest| !rest.starts_with(char::is_alphanumeric)) else {
        return Vec::new();
    };
    let names = rest.split(|it: char| !(it.is_alphanumeric() || " \t,".contains(it))).next();
    let names = names.unwrap_or_default().split([' ', '\t', ',']).filter(|name| !name.is_empty());
    let rules: Vec<_> = names.map(|name| Some(name.to_owned())).collect();
    if rules.is_empty() { vec![None] } else { rules }
}
