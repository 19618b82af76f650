//! How every language but Java is read: lexing, parsing, broken code, and the parts of lowering that
//! do not depend on a grammar.

mod blocks;
mod constructs;
mod dialect;
mod directives;
mod focus;
mod functions;
mod lexer;
mod lower;
mod node;
mod parse;
mod reader;
mod recover;
mod survey;
mod whole;

pub use constructs::{Case, Made, unless, when};
pub use dialect::{Construct, Declared, Dialect, Function};
pub use directives::directives;
pub use lexer::{Lexer, Lexicon, Quote, Token, TokenKind};
pub use lower::{Lowered, Lowering};
pub use node::Node;
pub use reader::Reader;
