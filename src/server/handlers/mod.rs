//! Each handler is a function from a snapshot to an answer.

pub mod actions;
pub mod diagnostics;
pub mod graph;
pub mod hover;
pub mod lenses;
mod naming;
