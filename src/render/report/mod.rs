//! The results of many files, as plain data and in each format.

pub mod checkstyle;
pub mod csv;
mod data;
pub mod github;
pub mod gitlab;
pub mod html;
pub mod json;
pub mod markdown;
pub mod sarif;
pub mod snippets;
pub mod table;
mod totals;

pub use data::{FileReport, FunctionReport};
pub use totals::Totals;
