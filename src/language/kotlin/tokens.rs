//! Kotlin's tokens, and what its parser gets for plain code.

use std::sync::LazyLock;

use crate::language::lexer::{
    BlockComments, Escapes, Interpolation, Lexer, Lexicon, Opening, Quote, TokenKind,
};
use crate::language::lower::is_wrapped;
use crate::language::syntax::{Grammar, Shorthand, Spelling, Tables};
use crate::language::tokens::{Phrasing, Range, Role, Tokens, is_in};

const MODIFIERS: &str = "public private protected internal override abstract open final sealed data inner value \
    inline suspend operator infix tailrec external const lateinit actual expect";

pub static GRAMMAR: Grammar = Grammar {
    phrasing: &PHRASING,
    tables: LazyLock::new(|| Tables::of(tree_sitter_kotlin_sg::LANGUAGE)),
    shorthand: Some(Shorthand {
        stand_in,
        filler,
        interpolated: ["\"", "${", "}"],
        adds_semicolons: true,
    }),
    respell,
    misplaced: |_| None,
};

static PHRASING: Phrasing = Phrasing {
    lexicon: Lexicon { block_comments: BlockComments::Nested, opening, ..Lexicon::C_LIKE },
    role,
    ends_statement,
    function_words: "fun",
    has_bare_methods: false,
};

fn opening<'t>(lexer: &Lexer<'t>, start: usize) -> Option<Opening<'t>> {
    let rest = &lexer.text[start..];
    if let Some(name) = rest.strip_prefix('`') {
        let length = name.find(['`', '\n', '\r']).filter(|&at| name[at..].starts_with('`'))?;
        return Some(Opening::Token(TokenKind::Word, start + length + 2));
    }
    let quoted = rest.trim_start_matches('$');
    let dollars = rest.len() - quoted.len();
    let mut quote = match quoted.starts_with("\"\"\"") {
        true => Quote::over_lines("\"\"\"", Escapes::None),
        false => Quote::plain(quoted)?,
    };
    quote.length += dollars;
    quote.interpolation = Some(Interpolation::Dollars(dollars.max(1)));
    Some(Opening::Quote(quote))
}

fn role(tokens: &Tokens, at: usize) -> Role {
    let before = tokens.text_before(at);
    let next = tokens.text(at + 1);
    Role::marker_if(match tokens.text(at) {
        "if" | "else" | "for" | "while" | "do" | "when" | "try" | "&&" | "||" | "?:" => true,
        "return" | "throw" | "break" | "continue" => true,
        "fun" => next != "interface",
        "catch" => before == "}" && next == "(",
        "finally" => before == "}" && next == "{",
        "init" => next == "{",
        "constructor" => next == "(",
        "get" | "set" => {
            next == "("
                && !is_in(". ?.", before)
                && is_in("{ = :", tokens.text(tokens.after(at + 1)))
        }
        "->" => is_in_when(tokens, at),
        // A lambda that does not branch is listed only if it has a name.
        "{" => {
            before == "=" && tokens.parent(at).is_none_or(|open| tokens.text(open) != "(")
                || is_wrapped(tokens, at)
        }
        _ => false,
    })
}

fn is_in_when(tokens: &Tokens, at: usize) -> bool {
    let Some(open) = tokens.parent(at).filter(|&open| tokens.text(open) == "{") else {
        return false;
    };
    let header = if tokens.text_before(open) == ")" { tokens.partner(open - 1) } else { open };
    tokens.text_before(header) == "when"
}

fn ends_statement(tokens: &Tokens, at: usize) -> bool {
    let before = tokens.text_before(at);
    if before == ";" || !tokens.starts_line(at) {
        return before == ";";
    }
    let goes_on = is_in(". ?. ?: && || : = { -> , as by where", tokens.text(at));
    can_end_line(tokens, at - 1) && !goes_on && !belongs_to_declaration_above(tokens, at)
}

fn can_end_line(tokens: &Tokens, last: usize) -> bool {
    let name = if tokens.text(last) == ")" { tokens.partner(last).wrapping_sub(1) } else { last };
    let before_name = tokens.text_before(name);
    match tokens.text(last) {
        "++" | "--" | "!" | "?" => true,
        ">" | "*" => tokens.is_attached(last),
        _ if before_name == "@" && !is_label_sign(tokens, name - 1) => false,
        // The `while` of a `do` has no body.
        ")" => {
            !is_in("if for while", tokens.text(name))
                || tokens.text(name) == "while" && before_name == "}" && !tokens.starts_line(name)
        }
        word if tokens.is_word(last) => {
            let starts_operand =
                is_in("return throw else in is as by val var class object interface", before_name)
                    || tokens.follows_control_header(last);
            let is_infix_call =
                !tokens.starts_line(last) && tokens.follows_operand(last) && !starts_operand;
            !is_infix_call && !is_in("else do try in is as by where fun val var", word)
        }
        _ => tokens.follows_operand(last + 1),
    }
}

/// As in `return@outer`.
fn is_label_sign(tokens: &Tokens, at: usize) -> bool {
    tokens.is_attached(at) && tokens.is_word(at - 1)
}

/// An accessor, or a primary constructor.
fn belongs_to_declaration_above(tokens: &Tokens, start: usize) -> bool {
    let first = tokens.after_annotations(start);
    let word =
        first + usize::from(is_in("private protected internal public inline", tokens.text(first)));
    is_in("get set constructor", tokens.text(word))
}

/// A class holds only declarations, and the entries of an enum are none.
fn stand_in(tokens: &Tokens, first: Range, _: bool) -> &'static str {
    let declares = tokens
        .items(first)
        .any(|at| is_in("val var class object interface typealias", tokens.text(at)));
    if declares { "val x;" } else { "x;" }
}

fn filler(tokens: &Tokens, open: usize) -> Option<&'static str> {
    let has_types = || {
        tokens
            .items(tokens.inside(open))
            .any(|at| tokens.text(at) == ":" && tokens.text_before(at) != "object")
    };
    match tokens.text_before(open) {
        "for" => None,
        "if" | "while" | "when" => Some("x"),
        _ if has_types() => Some("x:x"),
        // The grammar takes `(x)` at the start of an operand for a type.
        _ if is_in(". ?. && || + - * / else", tokens.text(tokens.after(open))) => Some("1"),
        _ => Some("x"),
    }
}

/// As in `fun <T> ((T) -> Int).twice()`.
fn is_receiver_type(tokens: &Tokens, open: usize) -> bool {
    let follows_keyword = || {
        let line = tokens.items_before(open).take(100).take_while(|&at| tokens.text(at) != "(");
        line.map(|at| tokens.text(at)).find(|word| is_in("fun = {", word)) == Some("fun")
    };
    is_in("fun >", tokens.text_before(open))
        && is_in(". ?.", tokens.text(tokens.after(open)))
        && follows_keyword()
}

fn respell(tokens: &Tokens, at: usize) -> Option<Spelling> {
    let word = tokens.text(at);
    if word == "else" && tokens.text(at + 1) == "if" && is_in_when(tokens, at) {
        // The grammar knows no guard after `else`.
        let mut line = tokens.items_from(at + 1).take_while(|&it| !tokens.starts_line(it));
        return line.any(|it| tokens.text(it) == "->").then_some(Spelling::Until(at + 1, "x"));
    }
    if word == "(" && is_receiver_type(tokens, at) {
        return Some(Spelling::Until(tokens.after(at), "x"));
    }
    // It may take modifiers for names, and then `public fun f()` for a call.
    let mut end = at;
    let is_modifier = |at: usize| is_in(MODIFIERS, tokens.text(at)) && !tokens.starts_line(at + 1);
    let is_annotation = |at: usize| tokens.text(at) == "@" && !is_label_sign(tokens, at);
    while end < at + 200 && (is_modifier(end) || is_annotation(end)) {
        end = tokens.after_annotations(end).max(end + 1);
    }
    let keywords = ["fun", "class", "enum", "companion", "object", "interface", "val", "var"];
    match keywords.into_iter().find(|&keyword| end > at && keyword == tokens.text(end)) {
        Some(keyword) => Some(Spelling::Until(end + 1, keyword)),
        // In the type `@Composable () -> Unit`, it takes the parentheses for the annotation's.
        None => {
            (word == "@" && end > at && tokens.text(at + 2) == "(" && !tokens.is_attached(at + 2))
                .then_some(Spelling::Until(at + 2, ""))
        }
    }
}
