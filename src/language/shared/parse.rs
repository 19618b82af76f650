//! From a text to a tree without errors, or to the first problem, in bounded work.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;

use tree_sitter::{ParseOptions, ParseState, Parser, Tree};

use super::dialect::Dialect;

use crate::language::trees::{Growth, edit_between, first_error};
use crate::outline::{Cause, Problem};
use crate::text::Span;

/// The parser gets its text in pieces of this size, and may read each byte this often.
const CHUNK_BYTES: usize = 1024;
const READS: usize = 200;
/// The parser reports after every hundred steps, and may take this many steps for a byte.
const STEPS_PER_BYTE: usize = 40;

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
}

/// A tree with the text that the parser saw.
pub struct Parsed {
    pub text: String,
    pub tree: Tree,
}

/// `text` must have passed [`survey`](super::survey::survey).
pub fn valid(text: &str, dialect: &Dialect, previous: Option<&Parsed>) -> Result<Tree, Problem> {
    let edited = previous.map(|previous| {
        let mut tree = previous.tree.clone();
        tree.edit(&edit_between(&previous.text, text));
        tree
    });
    let tree = run(text, dialect, edited.as_ref(), true)?;
    match tree.root_node().has_error() {
        true => Err(Problem { offset: first_error(&tree), cause: Cause::Syntax }),
        false => Ok(tree),
    }
}

/// The harmless nodes that hold the errors of a short `text`. An error outside them is the problem.
pub fn harmless_errors(text: &str, dialect: &Dialect) -> Result<Vec<Span>, Problem> {
    let tree = run(text, dialect, None, false)?;
    let (mut pending, mut spans) = (vec![tree.root_node()], Vec::new());
    while let Some(node) = pending.pop() {
        match node {
            _ if !node.has_error() => {}
            _ if dialect.harmless.contains(&node.kind()) => {
                spans.push(Span::new(node.start_byte(), node.end_byte()))
            }
            _ if node.is_error()
                || node.is_missing()
                || !node.children(&mut node.walk()).any(|it| it.has_error()) =>
            {
                return Err(Problem { offset: node.start_byte(), cause: Cause::Syntax });
            }
            _ => pending
                .extend(node.children(&mut node.walk()).collect::<Vec<_>>().into_iter().rev()),
        }
    }
    Ok(spans)
}

fn run(
    text: &str,
    dialect: &Dialect,
    old: Option<&Tree>,
    stops_at_error: bool,
) -> Result<Tree, Problem> {
    let bytes = text.as_bytes();
    let (reads_left, mut reports_left) = (
        Cell::new(READS * (bytes.len() / CHUNK_BYTES + 10)),
        STEPS_PER_BYTE * (bytes.len() / 100 + 20),
    );
    let (mut problem, growth) = (Problem { offset: 0, cause: Cause::Bug }, Growth::start());
    let mut watch = |state: &ParseState| {
        reports_left = reports_left.saturating_sub(1);

        let cause = if reports_left == 0 || reads_left.get() == 0 || growth.is_runaway(state) {
            Cause::TooSlow
        } else {
            Cause::Syntax
        };
        problem = Problem { offset: state.current_byte_offset().min(bytes.len()), cause };
        if cause == Cause::TooSlow || stops_at_error && state.has_error() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let mut read = |offset: usize, _| {
        reads_left.set(reads_left.get().saturating_sub(1));
        let rest = bytes.get(offset..).filter(|_| reads_left.get() > 0).unwrap_or_default();
        &rest[..rest.len().min(CHUNK_BYTES)]
    };
    let tree = PARSER.with_borrow_mut(|parser| {
        // This also resets a parse that was cancelled.
        parser.set_language(&dialect.grammar?()).ok()?;
        parser.parse_with_options(
            &mut read,
            old,
            Some(ParseOptions::new().progress_callback(&mut watch)),
        )
    });
    match reads_left.get() {
        0 => Err(Problem { cause: Cause::TooSlow, ..problem }),
        _ => tree.ok_or(problem),
    }
}
