//! From a syntax tree to functions and their [`flow`](crate::flow), as far as that is the same in
//! all languages.

mod constructs;
mod dialect;
mod functions;
mod lowering;
mod names;
mod sizes;

pub use constructs::{Case, unless, when};
pub use dialect::{Construct, Container, Declared, Dialect, Function};
pub use functions::{Found, body, functions};
pub use lowering::{Lowered, Lowering, Recognized};
pub use names::{is_wrapped, label};
