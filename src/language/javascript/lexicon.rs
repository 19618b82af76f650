//! The literals of JavaScript, and the gaps in TypeScript's grammar.

use crate::language::shared::{Lexer, Lexicon, Quote, TokenKind};
use crate::text::{Edit, Span, bare_line_start};

/// A regular expression is not looked for in more than this.
const REGEX_BYTES: usize = 500;

pub const LEXICON: Lexicon = Lexicon {
    quotes: &[Quote::over_lines("`", true), Quote::on_line("\""), Quote::on_line("'")],
    odd_literal,
    ..Lexicon::C_LIKE
};

fn odd_literal(text: &str, start: usize) -> Option<usize> {
    let (before, rest) = text.as_bytes().split_at(start);
    match rest[0] {
        // An apostrophe in the text of an element.
        b'\''
            if before.last().is_some_and(u8::is_ascii_alphabetic)
                && !before.ends_with(b"from")
                && !before.ends_with(b"case")
                && !before.ends_with(b"return") =>
        {
            Some(start + 1)
        }
        b'/' => {
            let before = before[before.len().saturating_sub(REGEX_BYTES)..].trim_ascii_end();
            let wants_operand = before.last().is_none_or(|it| b"(,=:[!&|?;{".contains(it))
                || before.ends_with(b"return")
                || before.ends_with(b"=>");
            wants_operand.then(|| regex_length(rest)).flatten().map(|length| start + length)
        }
        _ => None,
    }
}

fn regex_length(regex: &[u8]) -> Option<usize> {
    let (mut at, mut is_in_class) = (1, false);
    loop {
        match regex.get(at).filter(|_| at < REGEX_BYTES)? {
            b'\n' | b'\r' => return None,
            b'\\' => at += 1,
            b'[' => is_in_class = true,
            b']' => is_in_class = false,
            b'/' if !is_in_class => return Some(at + 1),
            _ => {}
        }
        at += 1;
    }
}

/// The grammar needs a `;` before a generic call signature, and knows no `in` or `out` before a
/// type parameter.
pub fn disguises(text: &str) -> Vec<Edit> {
    let tokens: Vec<_> =
        Lexer::new(text, &LEXICON).filter(|it| it.kind != TokenKind::Comment).collect();
    let word = |index: usize| tokens.get(index).map_or("", |token| token.span.of(text));
    let (mut edits, mut after_variance) = (Vec::new(), false);
    for (index, token) in tokens.iter().enumerate().skip(1) {
        let (before, next) = (word(index - 1), word(index + 1));
        let is_variance = matches!(word(index), "in" | "out")
            && (after_variance || matches!(before, "<" | ","))
            && (next == "out" || next.starts_with(|it: char| it.is_uppercase() || it == '_'));
        after_variance = is_variance;
        if is_variance {
            edits.push(Edit::new(token.span, " ".repeat(token.span.len())));
        } else if token.kind == TokenKind::Symbol(b'<')
            && bare_line_start(text, token.span.start).is_some_and(|it| it < token.span.start)
        {
            let ends_type = match tokens[index - 1].kind {
                TokenKind::Word => !matches!(
                    before,
                    "return" | "yield" | "await" | "default" | "extends" | "as" | "async"
                ),
                TokenKind::Symbol(b'>') => word(index.wrapping_sub(2)) != "=",
                kind => matches!(kind, TokenKind::Symbol(b']' | b')' | b'}') | TokenKind::Literal),
            };
            if ends_type && !text[token.span.end..].starts_with([' ', '=', '<', '/']) {
                edits.push(Edit::new(Span::new(token.span.start - 1, token.span.start), ";"));
            }
        }
    }
    edits
}
