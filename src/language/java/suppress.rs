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
            if trails(&text, inner) { &mut directives } else { &mut waiting }
                .extend(Directive::in_comment(word, span));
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
                directives.extend(rules_in(word).map(|rules| Directive {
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

/// What a string of the annotation silences, if it is meant for cyclens.
fn rules_in(literal: &str) -> Option<Vec<String>> {
    match literal.trim_matches('"').split_once(':') {
        Some(("cyclens", rule)) => Some(vec![rule.trim().to_owned()]),
        _ => (literal == "\"cyclens\"").then(Vec::new),
    }
}
