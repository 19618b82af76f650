//! Java. Its parser sees all code, so that any syntax error is found.

mod constructs;
mod declarations;
mod tokens;

use std::sync::LazyLock;

pub use constructs::{is_default, logic_of};
pub use declarations::declares_type;
pub use tokens::PHRASING;

use super::lower::Dialect;
use super::syntax::{Grammar, Tables};

pub static DIALECT: Dialect = Dialect {
    grammar: &GRAMMAR,
    separator: ".",
    suppressing_annotations: "SuppressWarnings",
    declared: declarations::declared,
    construct: constructs::construct,
};

static GRAMMAR: Grammar = Grammar {
    phrasing: &PHRASING,
    tables: LazyLock::new(|| Tables::of(tree_sitter_java_orchard::LANGUAGE)),
    shorthand: None,
    respell: tokens::respell,
    misplaced: statement_outside_class,
};

/// A compact source file has members without a class, and its fields parse as locals.
fn statement_outside_class(root: tree_sitter::Node) -> Option<usize> {
    let mut cursor = root.walk();
    let statement =
        root.named_children(&mut cursor).find(|node| !node.kind().ends_with("_declaration"));
    statement.map(|node| node.start_byte())
}
