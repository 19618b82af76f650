//! Edits that refactor a function.

mod fix;
pub mod java;

pub use fix::{Fix, Located};
