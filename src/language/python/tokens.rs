//! Python's tokens, and what its parser gets for plain code.

use std::sync::LazyLock;

use crate::language::lexer::{
    BlockComments, Escapes, Interpolation, Lexer, Lexicon, Opening, Quote,
};
use crate::language::syntax::{Grammar, Shorthand, Tables};
use crate::language::tokens::{Phrasing, Role, Tokens};

pub static GRAMMAR: Grammar = Grammar {
    phrasing: &PHRASING,
    tables: LazyLock::new(|| Tables::of(tree_sitter_python::LANGUAGE)),
    shorthand: Some(Shorthand {
        stand_in: |_, _, _| "x",
        filler: |tokens, open| Some(if tokens.text(open) == "{" { "" } else { "x" }),
        interpolated: ["f\"", "{(", ")}"],
        adds_semicolons: false,
    }),
    respell: |_, _| None,
    misplaced: |_| None,
};

static PHRASING: Phrasing = Phrasing {
    lexicon: Lexicon {
        line_comment: "#",
        block_comments: BlockComments::None,
        opening,
        is_indented: true,
        ..Lexicon::C_LIKE
    },
    role,
    ends_statement: |tokens, at| tokens.starts_line(at),
    function_words: "def lambda",
    has_bare_methods: false,
};

fn opening<'t>(lexer: &Lexer<'t>, start: usize) -> Option<Opening<'t>> {
    let rest = &lexer.text[start..];
    let prefix_length =
        rest.bytes().take(2).take_while(|letter| b"rbuftRBUFT".contains(letter)).count();
    let (prefix, quoted) = rest.split_at(prefix_length);
    let mut quote = match quoted.get(..3) {
        Some(mark @ ("\"\"\"" | "'''")) => Quote::over_lines(mark, Escapes::Backslash),
        _ => Quote::plain(quoted)?,
    };
    quote.length += prefix.len();
    quote.interpolation = prefix.contains(['f', 'F', 't', 'T']).then_some(Interpolation::Braces(1));
    Some(Opening::Quote(quote))
}

fn role(tokens: &Tokens, at: usize) -> Role {
    Role::marker_if(match tokens.text(at) {
        "if" | "elif" | "else" | "for" | "while" | "try" | "except" | "finally" | "with"
        | "and" | "or" => true,
        "def" | "lambda" | "return" | "raise" | "break" | "continue" | "pass" => true,
        // These two are names too.
        "match" | "case" => {
            tokens.starts_line(at) && !matches!(tokens.text(at + 1), "=" | "." | "," | ":")
        }
        _ => false,
    })
}
