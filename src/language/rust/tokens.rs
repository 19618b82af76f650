//! Rust's tokens, and what its parser gets for plain code.

use std::sync::LazyLock;

use crate::language::lexer::{
    BlockComments, Escapes, Lexed, Lexer, Lexicon, Opening, Quote, Token, TokenKind,
};
use crate::language::lower::is_wrapped;
use crate::language::syntax::{Grammar, Shorthand, Spelling, Tables};
use crate::language::tokens::{Phrasing, Range, Role, Tokens, ends_after_brace, is_in};
use crate::text::{Span, line_end};

pub const THROWING_MACROS: &str = "panic unreachable todo unimplemented bail";

pub static GRAMMAR: Grammar = Grammar {
    phrasing: &PHRASING,
    tables: LazyLock::new(|| Tables::of(tree_sitter_rust::LANGUAGE)),
    shorthand: Some(Shorthand {
        stand_in,
        filler: |tokens, open| (tokens.text_before(open) != "pub").then_some("x"),
        interpolated: [""; 3],
        adds_semicolons: false,
    }),
    respell,
    misplaced: |_| None,
};

static PHRASING: Phrasing = Phrasing {
    lexicon: Lexicon {
        block_comments: BlockComments::Nested,
        opening,
        code: after_frontmatter,
        preprocess: find_conditionals,
        ..Lexicon::C_LIKE
    },
    role,
    ends_statement,
    function_words: "fn",
    has_bare_methods: false,
};

fn opening<'t>(lexer: &Lexer<'t>, start: usize) -> Option<Opening<'t>> {
    let rest = &lexer.text[start..];
    let unprefixed = rest.strip_prefix(['b', 'c']).unwrap_or(rest);
    let prefix = rest.len() - unprefixed.len();
    if let Some(inside) = unprefixed.strip_prefix('\'') {
        // Any other `'` starts a lifetime.
        let length = match inside.chars().next()? {
            '\\' => 2 + inside.bytes().skip(2).take(10).position(|byte| byte == b'\'')?,
            character => character.len_utf8(),
        };
        let end = start + prefix + length + 2;
        return inside[length..]
            .starts_with('\'')
            .then_some(Opening::Token(TokenKind::Literal, end));
    }
    let Some(raw) = unprefixed.strip_prefix('r') else {
        let quote = Quote { length: prefix + 1, ..Quote::over_lines("\"", Escapes::Backslash) };
        return unprefixed.starts_with('"').then_some(Opening::Quote(quote));
    };
    let fence = &raw[..raw.bytes().take(255).take_while(|&byte| byte == b'#').count()];
    let quote = Quote {
        length: prefix + fence.len() + 2,
        close: format!("\"{fence}").into(),
        ..Quote::over_lines("", Escapes::None)
    };
    raw[fence.len()..].starts_with('"').then_some(Opening::Quote(quote))
}

/// A script may start with its manifest, between two lines of dashes.
fn after_frontmatter(text: &str) -> Vec<Span> {
    let start = if text.starts_with("#!/") { line_end(text, 0) } else { 0 };
    let rest = text[start..].trim_start();
    let fence = &rest[..rest.len() - rest.trim_start_matches('-').len()];
    let after = if fence.len() >= 3 { rest.split_once(&format!("\n{fence}")) } else { None };
    vec![Span::new(after.map_or(0, |(_, code)| text.len() - code.len()), text.len())]
}

/// A `#[cfg(…)]` reaches to the end of the statement after it.
fn find_conditionals(text: &str, lexed: &mut Lexed) {
    // The index of each conditional that is open, with the depth at which it stands.
    let mut open: Vec<(usize, isize)> = Vec::new();
    let mut depth = 0;
    for (at, token) in lexed.tokens.iter().enumerate() {
        let ahead = |distance: usize| {
            lexed.tokens.get(at + distance).map_or("", |it: &Token| it.text(text))
        };
        depth += token.kind.opens();
        let ends_statement = || ahead(0) == ";" || ahead(0) == "}" && ahead(1) != "else";
        while let Some((index, _)) =
            open.pop_if(|last| last.1 > depth || last.1 == depth && ends_statement())
        {
            lexed.conditionals[index].end = token.span().end;
        }
        if ahead(0) == "#" && ahead(2) == "cfg" {
            open.push((lexed.conditionals.len(), depth));
            lexed.conditionals.push(token.span());
        }
    }
}

fn role(tokens: &Tokens, at: usize) -> Role {
    let before = tokens.text_before(at);
    Role::marker_if(match tokens.text(at) {
        "if" | "else" | "while" | "loop" | "match" | "=>" | "||" | "return" | "break"
        | "continue" => true,
        // Neither `impl A for B` nor `for<'a>`.
        "for" => {
            tokens.text(at + 1) != "<"
                && tokens.items_from(at).take(64).any(|it| tokens.text(it) == "in")
        }
        "&&" => tokens.follows_operand(at) || is_in("? >", before),
        // A closure that does not branch is listed only if it has a name.
        "|" => is_in("= : move", before) || before == "(" && is_wrapped(tokens, at),
        "fn" => {
            tokens.is_word(at + 1)
                && tokens.items_from(at).map(|it| tokens.text(it)).find(|it| is_in("{ ;", it))
                    == Some("{")
        }
        "#" => return Role::inert_until(attribute_end(tokens, at)),
        "!" => return Role::inert_until(macro_end(tokens, at)),
        "macro" if tokens.is_word(at + 1) => {
            let body = tokens.items_from(at).take(4).find(|&it| tokens.text(it) == "{");
            return Role::inert_until(body.map(|open| tokens.after(open)));
        }
        word => tokens.text(at + 1) == "!" && is_in(THROWING_MACROS, word),
    })
}

fn attribute_end(tokens: &Tokens, at: usize) -> Option<usize> {
    if tokens.text(at) != "#" {
        return None;
    }
    let open = at + 1 + usize::from(tokens.text(at + 1) == "!");
    (tokens.text(open) == "[").then(|| tokens.after(open))
}

/// Of the call or the definition whose `!` is at `at`.
fn macro_end(tokens: &Tokens, at: usize) -> Option<usize> {
    let name = tokens.text_before(at);
    let is_keyword = is_in("if while match return break in else mut move yield for", name);
    let is_label = tokens.text(at.wrapping_sub(2)) == "'";
    let mut items = tokens.items_from(at).skip(1).take(if name == "macro_rules" { 4 } else { 1 });
    let open = items.find(|&it| is_in("( [ {", tokens.text(it)))?;
    (tokens.is_word(at.wrapping_sub(1)) && !is_keyword && !is_label).then(|| tokens.after(open))
}

/// The arms of a `match` are no statements, though a pattern may end with a `}`.
fn ends_statement(tokens: &Tokens, at: usize) -> bool {
    let is_guard = || {
        let next = tokens.items_from(at).map(|it| tokens.text(it)).find(|it| is_in("{ ; =>", it));
        tokens.text(at) == "if" && next == Some("=>")
    };
    ends_after_brace(tokens, at) && !is_guard()
}

/// `x` is also a field or a value. `use x;` may stand both in a block and among items.
fn stand_in(tokens: &Tokens, first: Range, is_alone: bool) -> &'static str {
    if is_alone && tokens.text(first.end - 1) != ";" { "x" } else { "use x;" }
}

/// Leaves out attributes, and `where` clauses, in which the grammar knows only some types.
fn respell(tokens: &Tokens, at: usize) -> Option<Spelling> {
    let end = attribute_end(tokens, at).or_else(|| where_clause_end(tokens, at))?;
    Some(Spelling::Until(end, ""))
}

fn where_clause_end(tokens: &Tokens, at: usize) -> Option<usize> {
    if tokens.text(at) != "where" {
        return None;
    }
    let end = tokens.items_from(at).take(500).find(|&it| is_in("{ ;", tokens.text(it)))?;
    // Other braces hold a constant, as in `A<{ N }>`.
    let is_before_body = tokens.text(end) == "{" && !is_in("> ,", tokens.text(tokens.after(end)));
    (is_before_body && tokens.is_plain(at..end)).then_some(end)
}
