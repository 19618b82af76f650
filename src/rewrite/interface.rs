//! What can be asked of a language that has edits.

use super::fix::Fix;
use crate::text::Span;

/// Why a move has no edit. It completes "no automatic fix: …".
pub type Refusal = &'static str;

pub trait Rewriter {
    /// How many variables the code at `span` declares, and how many others it names.
    fn variables_in(&self, span: Span) -> (usize, usize);

    fn extract(&self, region: &Region) -> Result<(Fix, Crossing), Refusal>;

    /// Names the `&&` or `||` expression at `span`.
    fn predicate(&self, span: Span) -> Result<Fix, Refusal>;

    /// Rewrites the `if` whose keyword starts at `offset`.
    fn flatten(&self, offset: usize, kind: Flattening) -> Result<Fix, Refusal>;

    /// `None` unless the else-if chain at `span` compares one value with constants.
    fn switch(&self, span: Span) -> Option<Result<Fix, Refusal>>;
}

/// For a language whose moves are advice alone.
pub(super) struct NoEdits;

const NO_EDITS: Refusal = "cyclens leaves edits in this language to the editor's own refactorings";

impl Rewriter for NoEdits {
    fn variables_in(&self, _: Span) -> (usize, usize) {
        (0, 0)
    }

    fn extract(&self, _: &Region) -> Result<(Fix, Crossing), Refusal> {
        Err(NO_EDITS)
    }

    fn predicate(&self, _: Span) -> Result<Fix, Refusal> {
        Err(NO_EDITS)
    }

    fn flatten(&self, _: usize, _: Flattening) -> Result<Fix, Refusal> {
        Err(NO_EDITS)
    }

    fn switch(&self, _: Span) -> Option<Result<Fix, Refusal>> {
        None
    }
}

/// A run of whole statements in one block.
pub struct Region {
    pub span: Span,
    /// The jumps that leave it, other than `throw`.
    pub leaving: Vec<Span>,
    /// Whether they all go where the run goes when it ends normally.
    pub jumps_rejoin: bool,
    /// Whether nothing in the function runs after it.
    pub ends_function: bool,
}

/// What passes between a new method and its caller.
#[derive(Clone, Copy, Default)]
pub struct Crossing {
    /// Whether the result also goes in as a parameter.
    pub is_round_trip: bool,
    /// Whether the new method has to declare a variable that is declared outside the code.
    pub displaces: bool,
    /// Whether the result is a variable that the code declares early on, and then only reads.
    pub returns_bystander: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flattening {
    Guard,
    Continue,
    MergeIfs,
    DropElse,
}
