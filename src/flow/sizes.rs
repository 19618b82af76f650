//! How much code each statement is, in tokens. Comments and layout do not count.

use super::Stmt;
use crate::text::Span;

/// Of one statement, without the statements and the functions inside it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Size {
    pub tokens: u32,
    /// The sum, over those tokens, of the statement's own brackets around each.
    pub brackets: u32,
}

/// Sorted by span.
#[derive(Clone, Debug, Default)]
pub struct Sizes(Vec<(Span, Size)>);

impl Sizes {
    pub fn new(mut sizes: Vec<(Span, Size)>) -> Sizes {
        sizes.retain(|(_, size)| size.tokens > 0);
        sizes.sort_by_key(|(span, _)| *span);
        Sizes(sizes)
    }

    /// Nothing for a statement that is not in the code, such as one that a trial has put in.
    pub fn of(&self, statement: &Stmt) -> Size {
        let found = self.0.binary_search_by_key(&statement.span, |(span, _)| *span);
        found.map_or(Size::default(), |index| self.0[index].1)
    }

    pub fn join(&mut self, other: &Sizes) {
        *self = Sizes::new([&self.0[..], &other.0].concat());
    }

    pub fn move_spans(&mut self, place: &impl Fn(Span) -> Span) {
        self.0.iter_mut().for_each(|(span, _)| *span = place(*span));
    }
}
