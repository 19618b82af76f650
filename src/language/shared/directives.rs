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
    let (mut previous_end, mut depth, mut is_decoration) = (0, 0, false);
    for Token { kind, span } in Lexer::new(text, &dialect.lexicon) {
        if kind == TokenKind::Comment {
            if trails(text, span) { &mut directives } else { &mut waiting }
                .extend(Directive::in_comment(span.of(text), span));
            continue;
        }
        // A comment above attributes or decorators reaches each of their lines, and the one after.
        let opens_line =
            || depth <= 0 && line_breaks(Span::new(previous_end, span.start).of(text)) > 0;
        if !is_decoration || opens_line() {
            directives
                .extend(waiting.iter().map(|it| Directive { anchor: span.start, ..it.clone() }));
            (is_decoration, depth) = (matches!(kind, TokenKind::Symbol(b'@' | b'#')), 0);
            waiting.retain(|_| is_decoration);
            is_decoration &= !waiting.is_empty();
        }
        if waiting.is_empty() && span.start > last {
            break;
        }
        (previous_end, depth) = (span.end, depth + kind.opens());
    }
    directives
}
