//! `cyclens: ignore` in a language's own comments.

use super::dialect::Dialect;
use super::lexer::{Lexer, Token, TokenKind};
use crate::language::suppress::{Directive, trails};
use crate::text::{Span, line_breaks};

pub fn directives(text: &str, dialect: &Dialect) -> Vec<Directive> {
    let Some(last) = memchr::memmem::find_iter(text.as_bytes(), b"cyclens:").last() else {
        return Vec::new();
    };
    let (mut directives, mut waiting) = (Vec::new(), Vec::<Directive>::new());
    let (mut previous_end, mut depth, mut is_decoration) = (0, 0usize, false);
    for Token { kind, span } in Lexer::new(text, &dialect.lexicon) {
        if kind == TokenKind::Comment {
            if let Some(directive) = Directive::in_comment(span.of(text), span) {
                if trails(text, span) { &mut directives } else { &mut waiting }.push(directive);
            }
            continue;
        }
        // A comment above attributes or decorators reaches each of their lines, and the one after.
        if !is_decoration
            || depth == 0 && line_breaks(Span::new(previous_end, span.start).of(text)) > 0
        {
            directives
                .extend(waiting.iter().map(|it| Directive { anchor: span.start, ..it.clone() }));
            is_decoration = !waiting.is_empty() && matches!(kind, TokenKind::Symbol(b'@' | b'#'));
            waiting.retain(|_| is_decoration);
        }
        match kind {
            _ if waiting.is_empty() && span.start > last => break,
            TokenKind::Symbol(b'(' | b'[') if is_decoration => depth += 1,
            TokenKind::Symbol(b')' | b']') => depth = depth.saturating_sub(1),
            _ => {}
        }
        previous_end = span.end;
    }
    directives
}
