//! C#'s tokens, and what its parser gets for plain code.

use std::sync::LazyLock;

use super::directives;
use crate::language::lexer::{Escapes, Interpolation, Lexer, Lexicon, Opening, Quote};
use crate::language::syntax::{Grammar, Shorthand, Spelling, Tables};
use crate::language::tokens::{Phrasing, Range, Role, Tokens, ends_after_brace, is_in};

const ACCESSORS: &str = "get set init add remove";

pub static GRAMMAR: Grammar = Grammar {
    phrasing: &PHRASING,
    tables: LazyLock::new(|| Tables::of(tree_sitter_c_sharp::LANGUAGE)),
    shorthand: Some(Shorthand {
        stand_in,
        filler,
        interpolated: ["$\"", "{(", ")}"],
        adds_semicolons: false,
    }),
    respell,
    misplaced: |_| None,
};

static PHRASING: Phrasing = Phrasing {
    lexicon: Lexicon { opening, preprocess: directives::choose_branches, ..Lexicon::C_LIKE },
    role,
    ends_statement: ends_after_brace,
    function_words: "",
    has_bare_methods: true,
};

fn opening<'t>(lexer: &Lexer<'t>, start: usize) -> Option<Opening<'t>> {
    let rest = &lexer.text[start..];
    if rest.starts_with('#') {
        return Some(Opening::Directive);
    }
    let quoted = rest.trim_start_matches(['$', '@']);
    let prefix = &rest[..rest.len() - quoted.len()];
    let fence = &quoted[..quoted.len() - quoted.trim_start_matches('"').len()];
    let mut quote = match fence.len() {
        1.. if prefix.contains('@') => Quote::over_lines("\"", Escapes::Doubling),
        3.. => Quote::over_lines(fence, Escapes::None),
        _ => Quote::plain(quoted)?,
    };
    let dollars = prefix.matches('$').count();
    quote.length += prefix.len();
    quote.interpolation = (dollars > 0).then_some(Interpolation::Braces(dollars));
    Some(Opening::Quote(quote))
}

fn role(tokens: &Tokens, at: usize) -> Role {
    let before = tokens.text_before(at);
    let next = tokens.text(at + 1);
    Role::marker_if(match tokens.text(at) {
        "if" | "else" | "for" | "foreach" | "while" | "do" | "switch" | "case" | "try"
        | "catch" | "finally" => true,
        "throw" | "break" | "continue" | "goto" | "=>" | "&&" | "||" | "??" | "??=" => true,
        "return" => next != ":",
        "default" => next == ":",
        "delegate" => next == "{",
        // A nullable type has no `:` after it.
        "?" => {
            tokens.items_from(at).take(500).map(|it| tokens.text(it)).find(|it| is_in(": ;", it))
                == Some(":")
                && !is_in(", > = ;", next)
        }
        // The body of a function, which has no keyword.
        "{" => before == ")" || is_in(ACCESSORS, before),
        "where" => before == ")",
        _ => false,
    })
}

/// `x x;` is both a local and a field. What ends in no `;` may be a list of any kind.
fn stand_in(tokens: &Tokens, first: Range, is_alone: bool) -> &'static str {
    match tokens.text(first.end - 1) {
        ";" if is_in(ACCESSORS, tokens.text(first.end.wrapping_sub(2)))
            && is_in(
                "{ ; } ] private protected internal readonly",
                tokens.text(first.end.wrapping_sub(3)),
            ) =>
        {
            "get;"
        }
        last if is_alone && last != ";" => "",
        _ => "x x;",
    }
}

fn filler(tokens: &Tokens, open: usize) -> Option<&'static str> {
    let before = tokens.text_before(open);
    let after = tokens.after(open);
    let has_comma = || tokens.items(tokens.inside(open)).any(|at| tokens.text(at) == ",");
    match before {
        "for" | "foreach" | "fixed" => None,
        "if" | "while" | "using" | "lock" | "typeof" | "sizeof" | "default" => Some("x"),
        // The grammar reads `(x) && b` as a cast of the address of an address, and so loses a decision.
        _ if tokens.text(after) == "&&" => Some("1"),
        // The type of a tuple.
        _ if tokens.text(open) == "("
            && (tokens.is_word(after) || is_in("> ? [ ,", tokens.text(after)))
            && has_comma() =>
        {
            Some("x,x")
        }
        _ => Some("x"),
    }
}

fn respell(tokens: &Tokens, at: usize) -> Option<Spelling> {
    match tokens.text(at) {
        // The grammar takes `a is not B && c` for one pattern.
        "is" if tokens.follows_operand(at) => {
            let mut angles = 0;
            let pattern = tokens.items_from(at).take_while(|&it| {
                angles += i32::from(tokens.text(it) == "<" && tokens.is_attached(it))
                    - i32::from(tokens.text(it) == ">");
                tokens.is_plain(it..tokens.after(it))
                    && (angles > 0 || !is_in(", ; :", tokens.text(it)))
            });
            Some(Spelling::Until(tokens.after(pattern.last()?), "==1"))
        }
        // Emptied, it would read as an attribute of the namespace after it.
        "[" if is_in("assembly module", tokens.text(at + 1))
            && tokens.text(at + 2) == ":"
            && tokens.parent(at).is_none() =>
        {
            Some(Spelling::Until(tokens.after(at), ""))
        }
        // It knows neither an `extension` block nor `operator +=`.
        "extension"
            if is_in("( <", tokens.text(at + 1)) && is_in("{ } ; ]", tokens.text_before(at)) =>
        {
            let body = tokens.items_from(at).find(|&it| is_in("{ ;", tokens.text(it)))?;
            (tokens.text(body) == "{").then_some(Spelling::Until(body, "class x"))
        }
        symbol if tokens.text_before(at) == "operator" && !tokens.is_word(at) && symbol != "(" => {
            let open = (at..at + 4).find(|&it| tokens.text(it) == "(")?;
            Some(Spelling::Until(open, "+"))
        }
        _ => None,
    }
}
