//! Runs tree-sitter in bounded work.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;

use tree_sitter::{InputEdit, ParseOptions, ParseState, Parser, Point, Tree};

use super::grammar::Grammar;
use crate::allocator::grown_bytes;
use crate::outline::{Cause, Problem};
use crate::text::Difference;

/// The parser gets its text in chunks of this size, and may read each byte this often.
const CHUNK_BYTES: usize = 1024;
const READS: usize = 200;
/// The parser reports after every hundred steps, and may take this many steps for a byte.
const STEPS_PER_BYTE: usize = 80;
/// What the parser's lists may grow by: at all, and for each byte read. Valid code takes a few
/// bytes for one, and a long run of errors hundreds.
const GROWTH_BYTES: usize = 4 << 20;
const GROWTH_PER_BYTE: usize = 60;
/// The parser's own error recovery is slow. In a longer text it is always cut short.
const RECOVERED_BYTES: usize = 4096;

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
}

/// A tree with the text that the parser saw.
pub struct Parsed {
    pub text: String,
    pub tree: Tree,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Effort {
    /// The place of an error is told only roughly.
    StopAtError,
    LocateError,
}

pub fn valid(
    text: &str,
    grammar: &Grammar,
    previous: Option<&Parsed>,
    effort: Effort,
) -> Result<Tree, Problem> {
    let edited = previous.map(|previous| {
        let mut tree = previous.tree.clone();
        tree.edit(&edit_between(&previous.text, text));
        tree
    });
    let stops_at_error = effort == Effort::StopAtError || text.len() > RECOVERED_BYTES;
    let tree = run(text.as_bytes(), grammar, edited.as_ref(), stops_at_error)?;
    if tree.root_node().has_error() {
        return Err(Problem { offset: first_error(&tree), cause: Cause::Syntax });
    }
    Ok(tree)
}

fn run(
    bytes: &[u8],
    grammar: &Grammar,
    old: Option<&Tree>,
    stops_at_error: bool,
) -> Result<Tree, Problem> {
    let reads_left = Cell::new(READS * (bytes.len() / CHUNK_BYTES + 10));
    let mut reports_left = STEPS_PER_BYTE * (bytes.len() / 100 + 20);
    let grown_before = grown_bytes();
    let mut problem = Problem { offset: 0, cause: Cause::Bug };
    let mut watch = |state: &ParseState| {
        let offset = state.current_byte_offset().min(bytes.len());
        reports_left = reports_left.saturating_sub(1);
        let is_lost =
            grown_bytes().wrapping_sub(grown_before) > GROWTH_BYTES + GROWTH_PER_BYTE * offset;
        if stops_at_error && state.has_error() {
            problem = Problem { offset, cause: Cause::Syntax };
        } else if is_lost || reports_left == 0 || reads_left.get() == 0 {
            problem = Problem { offset, cause: Cause::TooSlow };
        } else {
            return ControlFlow::Continue(());
        }
        ControlFlow::Break(())
    };
    let mut read = |offset: usize, _| {
        reads_left.set(reads_left.get().saturating_sub(1));
        let rest = bytes.get(offset..).filter(|_| reads_left.get() > 0).unwrap_or_default();
        &rest[..rest.len().min(CHUNK_BYTES)]
    };
    let tree = PARSER.with_borrow_mut(|parser| {
        // This also resets a parse that was cancelled.
        parser.set_language(&grammar.tables.language).ok()?;
        let options = ParseOptions::new().progress_callback(&mut watch);
        parser.parse_with_options(&mut read, old, Some(options))
    });
    if reads_left.get() == 0 {
        return Err(Problem { cause: Cause::TooSlow, ..problem });
    }
    tree.ok_or(problem)
}

fn edit_between(old: &str, new: &str) -> InputEdit {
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

fn first_error(tree: &Tree) -> usize {
    let mut cursor = tree.walk();
    while !cursor.node().is_error() && cursor.goto_first_child() {
        while !cursor.node().has_error() && cursor.goto_next_sibling() {}
    }
    cursor.node().start_byte()
}
