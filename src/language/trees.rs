//! What every reader needs of tree-sitter's trees.

use tree_sitter::{InputEdit, ParseState, Point, Tree};

use crate::allocator::grown_bytes;
use crate::text::Difference;

/// What the parser's lists may grow by: at all, and for each byte read. Valid code takes up to 5
/// bytes for one, and a long run of errors hundreds.
const GROWTH_BYTES: usize = 4 << 20;
const GROWTH_PER_BYTE: usize = 30;

/// Tells when a parse is lost in errors. It reports none from which it has recovered.
pub struct Growth(usize);

impl Growth {
    pub fn start() -> Growth {
        Growth(grown_bytes())
    }

    pub fn is_runaway(&self, state: &ParseState) -> bool {
        grown_bytes().wrapping_sub(self.0)
            > GROWTH_BYTES + GROWTH_PER_BYTE * state.current_byte_offset()
    }
}

pub fn edit_between(old: &str, new: &str) -> InputEdit {
    let Difference { start, old_end, new_end } = Difference::between(old, new);
    let point = |text: &str, offset: usize| {
        let before = &text.as_bytes()[..offset];
        let line_start = memchr::memrchr(b'\n', before).map_or(0, |at| at + 1);
        Point::new(memchr::memchr_iter(b'\n', before).count(), offset - line_start)
    };
    InputEdit {
        start_byte: start,
        old_end_byte: old_end,
        new_end_byte: new_end,
        start_position: point(old, start),
        old_end_position: point(old, old_end),
        new_end_position: point(new, new_end),
    }
}

pub fn first_error(tree: &Tree) -> usize {
    let mut cursor = tree.walk();
    while !cursor.node().is_error() && cursor.goto_first_child() {
        while !cursor.node().has_error() && cursor.goto_next_sibling() {}
    }
    cursor.node().start_byte()
}
