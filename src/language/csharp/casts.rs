//! The grammar reads `(a) && b` as a cast of the address of an address, and so loses a decision.

use crate::text::{Edit, Span};

/// Puts a number in the place of each name in parentheses before `&&`.
pub fn disguises(text: &str) -> Vec<Edit> {
    let places = memchr::memmem::find_iter(text.as_bytes(), "&&");
    let edits = places.filter_map(|at| {
        let inside = text[..at].trim_end().strip_suffix(')')?;
        let opened =
            inside.trim_end_matches(|it: char| it.is_alphanumeric() || "_@.[] ".contains(it));
        let before = opened.strip_suffix('(')?.trim_end();
        let wants_type = ["typeof", "sizeof", "default"].iter().any(|it| before.ends_with(it));
        let span = Span::new(opened.len(), inside.len());
        (!wants_type && span.len() > 0)
            .then(|| Edit::new(span, format!("1{}", " ".repeat(span.len() - 1))))
    });
    edits.collect()
}
