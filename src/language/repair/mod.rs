//! Makes tokens that parse of tokens that do not.
//!
//! A grammar's own recovery lets one missing brace swallow dozens of functions. So `brackets` goes
//! by the layout to find the statements whose brackets are wrong, and `search` parses ever smaller
//! pieces to find those that the grammar cannot read. Such a piece has either a *gap*, which hides
//! no decision and is closed with a plain name, or it is taken out and leaves a *hole*.

mod brackets;
mod changes;
mod gaps;
mod layout;
mod search;

pub use changes::Hole;
pub use search::Verdicts;

use super::lexer::{Source, Token};
use super::syntax::Grammar;
use super::tokens::{Tokens, with_blocks};
use crate::outline::Problem;

/// The tokens as the parser needs them, unless their brackets or their indentation are wrong.
pub fn prepared<'t>(
    source: &'t Source,
    grammar: &Grammar,
    mut list: Vec<Token>,
) -> Result<Tokens<'t>, Problem> {
    if grammar.phrasing.lexicon.is_indented {
        // An open bracket is the likelier cause, and upsets all indentation after it.
        let bracket_fault =
            |problem| Tokens::new(source, grammar.phrasing, list.clone()).fault.unwrap_or(problem);
        list = with_blocks(&list, source).map_err(bracket_fault)?;
    }
    let tokens = Tokens::new(source, grammar.phrasing, list);
    tokens.fault.map_or(Ok(tokens), Err)
}

/// Takes out the pieces whose brackets or indentation are wrong.
pub fn balanced<'t>(
    tokens: &Tokens<'t>,
    grammar: &Grammar,
    holes: &mut Vec<Hole>,
) -> Result<Tokens<'t>, Problem> {
    let check = |list| prepared(tokens.source, grammar, list).err();
    let changes = brackets::changes(tokens, &check, grammar.is_strict());
    let list = changes.applied(tokens, tokens.all());
    holes.extend(changes.holes);
    prepared(tokens.source, grammar, list)
}

/// Closes the gaps, and takes out the other pieces that do not parse.
pub fn readable<'t>(
    tokens: &Tokens<'t>,
    grammar: &Grammar,
    known: &mut Verdicts,
    holes: &mut Vec<Hole>,
) -> Tokens<'t> {
    let changes = search::changes(tokens, grammar, known);
    let list = changes.applied(tokens, tokens.all());
    let mut earlier = std::mem::take(holes).into_iter().peekable();
    for mut hole in changes.holes {
        holes.extend(std::iter::from_fn(|| earlier.next_if(|it| it.span.start < hole.span.start)));
        // A hole that has grown around an earlier one keeps its cause.
        while let Some(inner) = earlier.next_if(|it| hole.span.contains(it.span)) {
            hole.problem = inner.problem;
        }
        holes.push(hole);
    }
    holes.extend(earlier);
    tokens.with_list(list)
}
