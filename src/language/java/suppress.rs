//! `@SuppressWarnings("cyclens")` and `// cyclens: ignore`.

use super::syntax::{Lexer, Token, TokenKind, Unescaped};
use crate::language::suppress::{Directive, trails};
use crate::text::Span;

pub fn directives(source: &str) -> Vec<Directive> {
    let Some(last) = memchr::memmem::find_iter(source.as_bytes(), b"cyclens").last() else {
        return Vec::new();
    };
    let Unescaped { text, offsets } = Unescaped::of(source);
    let (mut directives, mut waiting) = (Vec::new(), Vec::<Directive>::new());
    let (mut annotation, mut previous) = (None, "");
    for Token { kind, span: inner } in Lexer::new(&text) {
        let word = inner.of(&text);
        let span = Span::new(offsets.source_offset(inner.start), offsets.source_offset(inner.end));
        if kind == TokenKind::Comment {
            if let Some(directive) = Directive::in_comment(word, span) {
                if trails(&text, inner) { &mut directives } else { &mut waiting }.push(directive);
            }
            continue;
        }
        directives.extend(waiting.drain(..).map(|it| Directive { anchor: span.start, ..it }));
        match (word, annotation) {
            _ if span.start > last => break,
            ("SuppressWarnings", _) if matches!(previous, "@" | ".") => {
                annotation = Some(span.start)
            }
            (")" | ";", _) => annotation = None,
            (_, Some(anchor)) if kind == TokenKind::String => {
                let rules = match word.trim_matches('"').split_once(':') {
                    Some(("cyclens", rule)) => Some(vec![rule.trim().to_owned()]),
                    _ => (word == "\"cyclens\"").then(Vec::new),
                };
                directives.extend(rules.map(|rules| Directive {
                    span,
                    anchor,
                    takes_line: false,
                    rules,
                }));
            }
            _ => {}
        }
        previous = word;
    }
    directives
}
