//! Java's facts and edits for refactoring.
//!
//! There is no type checker here. Every edit is derived from declarations, and whatever cannot be
//! shown to compile and to keep behaviour is refused.

mod annotations;
mod body;
mod declarations;
mod declared;
mod effects;
mod events;
mod exceptions;
mod extract;
mod facts;
mod locals;
mod method;
mod names;
mod negate;
mod nodes;
mod refactorer;
mod restructure;
mod switch;
mod variables;
mod walk;

pub use declared::Declared;
use refactorer::Refactorer;
pub use refactorer::Source;

use super::fix::Fix;
use super::interface::{Crossing, Flattening, Refusal, Region, Rewriter};
use crate::language::FIRST;
use crate::text::Span;

/// Parses the source and lends `work` a rewriter for it.
pub fn with<T>(source: &Source, work: impl FnOnce(&dyn Rewriter) -> T) -> Option<T> {
    FIRST.with_members(source.member_text, source.host, |members| {
        Some(work(&Refactorer::of(source, *members.first()?)?))
    })?
}

impl Rewriter for Refactorer<'_> {
    fn variables_in(&self, span: Span) -> (usize, usize) {
        self.facts.variables_in(span)
    }

    fn extract(&self, region: &Region) -> Result<(Fix, Crossing), Refusal> {
        self.extract_statements(region)
    }

    fn predicate(&self, span: Span) -> Result<Fix, Refusal> {
        self.extract_condition(span)
    }

    fn flatten(&self, offset: usize, kind: Flattening) -> Result<Fix, Refusal> {
        self.restructure(offset, kind)
    }

    fn switch(&self, span: Span) -> Option<Result<Fix, Refusal>> {
        self.chain_as_switch(span)
    }
}
