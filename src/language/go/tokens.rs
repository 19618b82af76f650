//! Go's tokens, and what its parser gets for plain code.

use std::sync::LazyLock;

use crate::language::lexer::{Escapes, Lexer, Lexicon, Opening, Quote};
use crate::language::syntax::{Grammar, Shorthand, Spelling, Tables, any_name};
use crate::language::tokens::{Phrasing, Role, Tokens, is_in};

pub static GRAMMAR: Grammar = Grammar {
    phrasing: &PHRASING,
    tables: LazyLock::new(|| Tables::of(tree_sitter_go::LANGUAGE)),
    shorthand: Some(Shorthand {
        stand_in: |_, _, _| "x",
        filler: any_name,
        interpolated: [""; 3],
        adds_semicolons: false,
    }),
    respell,
    misplaced: |_| None,
};

static PHRASING: Phrasing = Phrasing {
    lexicon: Lexicon { opening, ..Lexicon::C_LIKE },
    role,
    ends_statement,
    function_words: "func",
    has_bare_methods: false,
};

fn opening<'t>(lexer: &Lexer<'t>, start: usize) -> Option<Opening<'t>> {
    let rest = &lexer.text[start..];
    let raw = rest.starts_with('`').then(|| Quote::over_lines("`", Escapes::None));
    raw.or_else(|| Quote::plain(rest)).map(Opening::Quote)
}

fn role(tokens: &Tokens, at: usize) -> Role {
    Role::marker_if(match tokens.text(at) {
        "if" | "else" | "for" | "switch" | "select" | "case" | "default" | "&&" | "||" => true,
        "func" | "return" | "break" | "continue" | "goto" | "fallthrough" => true,
        "panic" => tokens.text(at + 1) == "(",
        "type" if tokens.text_before(at) != "(" => {
            let mut items = tokens.items_from(at).skip(1);
            let last = items
                .by_ref()
                .take_while(|&it| !tokens.starts_line(it) && tokens.text(it) != ";")
                .last();
            return Role::InertUntil(tokens.after(last.unwrap_or(at)));
        }
        _ => false,
    })
}

/// Only lines count, since a `;` may also stand in the header of an `if` or a loop.
fn ends_statement(tokens: &Tokens, at: usize) -> bool {
    let before = tokens.text_before(at);
    let can_end = tokens.follows_operand(at) || is_in("++ --", before);
    tokens.starts_line(at)
        && can_end
        && !is_in("if else for range switch case var const go defer func", before)
}

/// Leaves out a function's type parameters, for which no filler will do, and a `.(type)`'s filler.
fn respell(tokens: &Tokens, at: usize) -> Option<Spelling> {
    match tokens.text(at) {
        "[" if tokens.parent(at).is_none()
            && tokens.text(tokens.after(at)) == "("
            && tokens.is_word(at.wrapping_sub(1)) =>
        {
            Some(Spelling::Until(tokens.after(at), ""))
        }
        // Since Go 1.26 it also takes a value.
        "new" => Some(Spelling::Name),
        "(" if tokens.text(at + 1) == "type" => Some(Spelling::Until(tokens.after(at), "(type)")),
        _ => None,
    }
}
