//! Results as text, Markdown, SVG, HTML, SARIF and CSV. Opens no file and knows no LSP.

pub mod cycles;
pub mod diff;
mod escape;
pub mod graph;
pub mod hover;
mod markup;
pub mod moves;
pub mod report;
mod verdict;
pub mod words;

pub use escape::for_terminal;
pub use markup::Markup;
