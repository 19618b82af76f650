//! The edits that refactor a function. Knows neither ranking nor LSP.
//!
//! `hints` decides what to do, as a plan. A [`Rewriter`] then proves on the syntax that the plan is
//! safe, and prints the edit. All spans count from the member's start.

mod code;
mod comments;
mod csharp;
mod extract;
mod fix;
mod flatten;
mod go;
mod hoisting;
mod java;
mod javascript;
mod kotlin;
mod layout;
mod naming;
mod negate;
mod placement;
mod plan;
mod python;
mod refusal;
mod returns;
mod rewriter;
mod rules;
mod rust;
mod spelling;
mod subject;
mod surroundings;
mod switch;
mod tokens;
mod variables;

pub use code::Code;
pub use fix::{Fix, Located};
pub use naming::{Topic, describe};
pub use placement::File;
pub use plan::{Exit, Flattening, Form, Guard, Region, Restructure};
pub use refusal::{Hazard, Refusal};
pub use rewriter::Rewriter;
pub use subject::Subject;
pub use surroundings::{Surroundings, spelling_of};
pub use variables::{Crossing, Variable};
