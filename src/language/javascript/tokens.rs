//! The tokens of JavaScript and TypeScript.

use super::types;
use crate::language::lexer::{
    Escapes, Interpolation, Lexer, Lexicon, Opening, Quote, Token, TokenKind,
};
use crate::language::tokens::{Phrasing, Role, Tokens, is_in};

pub const TYPESCRIPT: Phrasing = Phrasing {
    lexicon: Lexicon { opening, ..Lexicon::C_LIKE },
    role,
    ends_statement,
    function_words: "function",
    has_bare_methods: true,
};

pub const WITH_MARKUP: Phrasing =
    Phrasing { lexicon: Lexicon { opening: opening_or_markup, ..Lexicon::C_LIKE }, ..TYPESCRIPT };

/// The keywords after which an operand starts.
pub const PREFIX_WORDS: &str =
    "return throw case default else do in of instanceof typeof void delete new await yield";

/// How far back a `(` is looked for, and how long a regular expression may be.
const LOOKBEHIND: usize = 200;
const REGEX_BYTES: usize = 1 << 16;

fn opening<'t>(lexer: &Lexer<'t>, start: usize) -> Option<Opening<'t>> {
    let rest = &lexer.text[start..];
    match rest.as_bytes().first()? {
        b'`' => {
            let interpolation = Some(Interpolation::Dollars(1));
            Some(Opening::Quote(Quote {
                interpolation,
                ..Quote::over_lines("`", Escapes::Backslash)
            }))
        }
        b'/' if wants_operand(lexer) => {
            Some(Opening::Token(TokenKind::Literal, start + regex_length(rest.as_bytes())?))
        }
        _ => Quote::plain(rest).map(Opening::Quote),
    }
}

fn opening_or_markup<'t>(lexer: &Lexer<'t>, start: usize) -> Option<Opening<'t>> {
    let Some(tag) = lexer.text[start..].strip_prefix('<') else { return opening(lexer, start) };
    let has_name = tag.starts_with(|first: char| first.is_alphabetic() || "_$>".contains(first));
    let is_shift = lexer.text[..start].ends_with('<');
    (has_name && !is_shift && wants_operand(lexer)).then_some(Opening::Markup)
}

/// Whether `/` or `<` would start a literal here, and not be an operator.
fn wants_operand(lexer: &Lexer) -> bool {
    let text = |token: &Token| token.text(lexer.text);
    let Some((last, earlier)) = lexer.tokens().split_last() else { return true };
    match text(last) {
        "}" => true,
        ")" => is_in("if for while", word_before_parentheses(earlier, lexer.text)),
        "++" | "--" => false,
        // After an operand, it asserts that that is not null.
        "!" => !earlier
            .last()
            .is_some_and(|before| before.ends_operand() && before.span().end == last.span().start),
        word if last.kind == TokenKind::Word => {
            is_in(PREFIX_WORDS, word) && earlier.last().is_none_or(|it| text(it) != ".")
        }
        _ => !last.ends_operand(),
    }
}

/// `tokens` end just before a `)`.
fn word_before_parentheses<'t>(tokens: &[Token], text: &'t str) -> &'t str {
    let mut depth = -1;
    let mut backwards = tokens.iter().rev().take(LOOKBEHIND);
    backwards.find(|token| {
        depth += token.kind.opens();
        depth == 0
    });
    backwards.next().map_or("", |token| token.text(text))
}

fn regex_length(regex: &[u8]) -> Option<usize> {
    let mut at = 1;
    let mut is_in_class = false;
    loop {
        match regex.get(at).filter(|_| at < REGEX_BYTES)? {
            b'\n' | b'\r' => return None,
            b'\\' => at += 1,
            b'[' => is_in_class = true,
            b']' => is_in_class = false,
            b'/' if !is_in_class => break,
            _ => {}
        }
        at += 1;
    }
    Some(at + 1 + regex[at + 1..].iter().take_while(|flag| flag.is_ascii_lowercase()).count())
}

fn role(tokens: &Tokens, at: usize) -> Role {
    let before = tokens.text_before(at);
    let next = tokens.text(at + 1);
    Role::marker_if(match tokens.text(at) {
        "&&" | "||" | "??" | "&&=" | "||=" | "??=" | "=>" => true,
        // Neither an optional member nor Flow's maybe type.
        "?" => {
            (tokens.follows_operand(at) || is_in("! > ++ --", before))
                && !is_in(": ) , = ; ] }", next)
        }
        // The body of a method, which has no keyword.
        "{" => {
            (tokens.follows_operand(at) || before == ">")
                && !is_in("return import export const let var default type", before)
        }
        ":" | "?:" | "<" => return Role::inert_until(types::end(tokens, at)),
        _ if before == "." || before == "?." => false,
        "default" => next == ":",
        "if" | "else" | "for" | "while" | "do" | "switch" | "case" | "try" | "catch"
        | "finally" | "with" => next != ":",
        "function" | "return" | "throw" | "break" | "continue" => next != ":",
        "as" | "satisfies" | "interface" | "type" | "declare" => {
            return Role::inert_until(types::end(tokens, at));
        }
        _ => false,
    })
}

fn ends_statement(tokens: &Tokens, at: usize) -> bool {
    let before = tokens.text_before(at);
    if before == ";" || !tokens.starts_line(at) {
        return before == ";";
    }
    let wants_more = is_in(PREFIX_WORDS, before) && before != "return"
        || is_in("const let var function class extends implements as export async", before);
    let can_end = (tokens.follows_operand(at) && !wants_more || is_in("++ --", before))
        && !tokens.follows_control_header(at);
    let follows_type = before == ">"
        && is_in("export import const let type interface declare if for return", tokens.text(at));
    let goes_on = is_in("in of instanceof as satisfies extends implements from", tokens.text(at));
    follows_type || can_end && (tokens.is_word(at) && !goes_on || is_in("@ #", tokens.text(at)))
}
