//! One move, as it is offered.

use super::places::Piece;
use crate::analysis::{Analysis, Function, Measure, Rule};
use crate::rewrite::{Fix, Flattening, Located, Refusal};
use crate::text::Span;

#[derive(Clone, Debug)]
pub struct Hint {
    pub kind: MoveKind,
    /// The code concerned. Like all spans of a function's body, it counts from the member's start.
    pub span: Span,
    pub after: Measure,
    /// The measure of each new method.
    pub extracted: Vec<Measure>,
    /// Whether no resulting function is warned.
    pub clears: bool,
    pub fix: Result<Fix, Refusal>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MoveKind {
    Extract(Piece),
    Predicate,
    /// One step for each `if` that is rewritten.
    Flatten(Vec<Flattening>),
    Switch,
}

impl Hint {
    /// Whether all resulting functions are below `before` in the figure of `rule`.
    pub fn lowers(&self, rule: Rule, before: &Measure) -> bool {
        self.results().all(|result| result.figure(rule).value < before.figure(rule).value)
    }

    /// The fix as edits of the document.
    pub fn edits(&self, analysis: &Analysis, function: &Function) -> Option<Located> {
        Some(self.fix.as_ref().ok()?.locate(analysis.text.as_str(), function.member_span.start))
    }

    pub fn heaviest_new_method(&self) -> Option<&Measure> {
        self.extracted.iter().max_by_key(|it| it.pair.omega)
    }

    pub(super) fn results(&self) -> impl Iterator<Item = &Measure> {
        std::iter::once(&self.after).chain(&self.extracted)
    }
}
