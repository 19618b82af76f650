//! Java's tokens, and those that its grammar misreads.

use crate::language::lexer::{Escapes, Lexer, Lexicon, Opening, Quote, TokenKind};
use crate::language::syntax::Spelling;
use crate::language::tokens::{Phrasing, Role, Tokens};
use crate::text::{Span, line_end};

pub static PHRASING: Phrasing = Phrasing {
    lexicon: Lexicon {
        opening,
        code,
        follows_java: true,
        names_wrapped_lambdas: false,
        has_only_classes_at_top: true,
        ..Lexicon::C_LIKE
    },
    role: |tokens, at| {
        Role::marker_if(matches!(
            tokens.text(at),
            "if" | "for" | "while" | "{" | "?" | "&&" | "||" | "->"
        ))
    },
    ends_statement,
    function_words: "",
    has_bare_methods: true,
};

fn opening<'t>(lexer: &Lexer<'t>, start: usize) -> Option<Opening<'t>> {
    let rest = &lexer.text[start..];
    let Some(inside) = rest.strip_prefix("\"\"\"") else {
        return Quote::plain(rest).map(Opening::Quote);
    };
    if !inside.trim_start_matches([' ', '\t', '\x0C']).starts_with(['\n', '\r']) {
        return Some(Opening::Token(TokenKind::Unclosed, line_end(lexer.text, start)));
    }
    Some(Opening::Quote(Quote::over_lines("\"\"\"", Escapes::Backslash)))
}

/// The language ignores a Ctrl-Z at the very end, and editors put a line ending after it.
fn code(text: &str) -> Vec<Span> {
    vec![Span::new(0, text.trim_ascii_end().trim_end_matches('\x1A').len())]
}

fn ends_statement(tokens: &Tokens, at: usize) -> bool {
    match tokens.text_before(at) {
        ";" => true,
        "}" => {
            tokens.is_word(at) && tokens.text(at) != "instanceof"
                || matches!(tokens.text(at), "@" | "{")
        }
        _ => false,
    }
}

pub fn respell(tokens: &Tokens, at: usize) -> Option<Spelling> {
    let is_name = match tokens.text(at) {
        // The grammar fails on `module.Type x;` and `enum E { sealed }`.
        "record" | "sealed" | "module" | "open" => {
            matches!(tokens.text(at + 1), "." | "," | ";" | "(" | "{" | "}")
        }
        "when" | "with" => tokens.text(at + 1) == "." && tokens.is_attached(at + 1),
        // It fails on `try (this)`.
        "this" => {
            tokens.parent(at).is_some_and(|open| tokens.text_before(open) == "try")
                && matches!(tokens.text(at + 1), ")" | ";")
        }
        "," => return is_surplus_row(tokens, at).then_some(Spelling::Until(at + 2, "")),
        _ => false,
    };
    is_name.then_some(Spelling::Name)
}

/// In a list of literals, a further one parses exactly when the one before it does.
fn is_surplus_row(tokens: &Tokens, comma: usize) -> bool {
    let is_literal = |at: usize| match tokens.text(at).as_bytes() {
        b"\"\"" | b"0" => true,
        [b'1'..=b'9', digits @ ..] => digits.iter().all(u8::is_ascii_digit),
        [b'0', b'x', digits @ ..] => !digits.is_empty() && digits.iter().all(u8::is_ascii_hexdigit),
        _ => false,
    };
    let is_row = |comma: usize| tokens.text(comma) == "," && is_literal(comma + 1);
    comma >= 2 && tokens.text(comma + 2) == "," && is_row(comma) && is_row(comma - 2)
}
