//! The ways to close a gap: to put a name, or nothing, in the place of plain code that the grammar
//! cannot read. No marker is touched, so the pair stays exact.
//!
//! ```text
//! if (x > 0) String?::plus else null      →  if (x > 0) x else null
//! func (l *L) Map[T any](x T) { … }       →  func (l *L) Map(x T) { … }
//! ```

use super::changes::{Change, name_of};
use crate::language::lexer::TokenKind;
use crate::language::syntax::Shorthand;
use crate::language::tokens::{Range, Tokens, is_in};

const MAX_ATTEMPTS: usize = 200;
/// In a run of plain items, a change may start or end at this many places.
const MAX_EDGES: usize = 10;
const MAX_RUNS: usize = 40;

/// What parts an operand, a pattern or a type from the code beside it.
const SEPARATORS: &str = ", ; = := : -> in of";

/// The changes to try on the items of `piece`, the smallest first.
pub fn attempts(tokens: &Tokens, piece: &Range, shorthand: &Shorthand) -> Vec<Change> {
    let runs = plain_runs(tokens, piece.clone(), shorthand);
    let name = name_of(tokens, piece, false);
    let mut ranges: Vec<Range> =
        runs.iter().take(MAX_RUNS).flat_map(|run| parts(tokens, run)).collect();
    // A function must keep its name and its body, or it would be lost without a word.
    let has_body =
        |range: &Range| tokens.items(range.clone()).any(|at| matches!(tokens.text(at), "{" | ""));
    ranges.retain(|range| {
        name.is_none_or(|name| {
            *range == (name..name + 1) || !range.contains(&name) && !has_body(range)
        })
    });
    ranges.retain(|range| !tokens.items(range.clone()).any(|at| tokens.text(at) == "="));
    ranges.sort_by_key(|range| tokens.items(range.clone()).count());

    let both_ways = |range: &Range| {
        [
            Some(Change::replacing(tokens, range.clone(), TokenKind::Name)),
            removal(tokens, range, piece),
        ]
    };
    ranges.iter().flat_map(both_ways).flatten().take(MAX_ATTEMPTS).collect()
}

/// Each longest run of plain items, also within the brackets that are no bodies.
fn plain_runs(tokens: &Tokens, range: Range, shorthand: &Shorthand) -> Vec<Range> {
    let mut runs: Vec<Range> = Vec::new();
    let mut inner = Vec::new();
    for at in tokens.items(range) {
        let item = at..tokens.after(at);
        if matches!(tokens.text(at), "(" | "[") && (shorthand.filler)(tokens, at).is_none() {
            inner.extend(crate::limits::recurse(|| {
                plain_runs(tokens, tokens.inside(at), shorthand)
            }));
        }
        match runs.last_mut() {
            _ if !tokens.is_plain(item.clone()) => {}
            Some(run) if run.end == at => run.end = item.end,
            _ => runs.push(item),
        }
    }
    [runs, inner].concat()
}

/// The parts of a run between any two of its likeliest edges.
fn parts(tokens: &Tokens, run: &Range) -> Vec<Range> {
    let mut edges: Vec<usize> = tokens.items(run.clone()).chain([run.end]).collect();
    let is_natural = |at: usize| {
        let beside = [tokens.text_before(at), tokens.text(at)];
        beside.iter().any(|text| is_in(SEPARATORS, text) || is_in("( ) [ ] { } < where", text))
    };
    edges.sort_by_key(|&at| (at != run.start && at != run.end, !is_natural(at)));
    edges.truncate(MAX_EDGES);
    edges.sort_unstable();
    let from_each = edges
        .iter()
        .enumerate()
        .flat_map(|(index, &start)| edges[index + 1..].iter().map(move |&end| start..end));
    from_each.collect()
}

/// `None` where an operator would lose its operand, and so might come to mean something else.
fn removal(tokens: &Tokens, range: &Range, piece: &Range) -> Option<Change> {
    let is_whole_run = !tokens.is_plain(range.end..range.end + 1) && range.end < piece.end;
    if is_whole_run && is_in("&& || ?", tokens.text(range.end)) {
        return None;
    }
    if !tokens.starts_line(range.start) || range.end == piece.end {
        return Some(Change::removing(range.clone()));
    }
    // What is left of a line must still start it. A bracket may be changed for its own sake.
    let mut next = tokens.list[range.end];
    next.starts_line = true;
    (next.kind.opens() == 0)
        .then(|| Change { range: range.start..range.end + 1, replacement: vec![next] })
}
