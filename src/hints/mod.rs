//! Refactoring moves for warned functions, each measured on the rewritten function.
//! Knows neither I/O nor LSP.

mod advisor;
mod cuts;
#[cfg(feature = "internals")]
mod examples;
mod extraction;
mod flatten;
mod goal;
mod hint;
mod places;
mod plans;
mod ranking;
mod reading;
mod remeasure;
mod repeat;
mod search;
mod selection;
#[cfg(test)]
mod tests;
mod trial;

pub use advisor::{Advisor, Failure, MAX_HINTS};

#[cfg(feature = "internals")]
pub use examples::{Example, examples};
pub use hint::{Crossing, Hint, MoveKind};
pub use places::Piece;
pub use repeat::{Repeated, repeat};
