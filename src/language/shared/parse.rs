//! From a text to a tree without errors, or to the first problem, in bounded work.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;

use tree_sitter::{ParseOptions, ParseState, Parser, Tree};

use super::dialect::Dialect;
use super::lexer::{Lexer, Token, TokenKind};
use crate::language::trees::{edit_between, first_error};
use crate::limits;
use crate::outline::{Cause, Problem};
use crate::text::{Span, bare_line_start};

/// The parser gets its text in pieces of this size, and may read each byte this often.
const CHUNK_BYTES: usize = 1024;
const READS: usize = 200;
/// The parser reports after every hundred steps, and may take this many steps for a byte.
const STEPS_PER_BYTE: usize = 40;
/// Python's own limit is half of it, and its grammar cannot keep track of many more.
const INDENTATION_LEVELS: usize = 200;

thread_local! {
    static PARSER: RefCell<Parser> = RefCell::new(Parser::new());
}

/// A tree with the text that the parser saw.
pub struct Parsed {
    pub text: String,
    pub tree: Tree,
}

/// Refuses what would make the parser slow. Otherwise tells whether brackets and quotes seem to match.
pub fn survey(text: &str, dialect: &Dialect) -> Result<bool, Problem> {
    let (mut open, mut angles, mut is_closed) = (Vec::new(), 0usize, true);
    let (mut margins, mut goes_on) = (Vec::new(), false);
    for Token { kind, span } in Lexer::new(text, &dialect.lexicon) {
        let fail = |cause| Err(Problem { offset: span.start, cause });
        if dialect.lexicon.is_indented
            && open.is_empty()
            && !std::mem::replace(&mut goes_on, kind == TokenKind::Symbol(b'\\'))
            && kind != TokenKind::Comment
            && let Some(line) = bare_line_start(text, span.start)
            && !follow_margin(&mut margins, span.start - line)
        {
            return fail(Cause::Syntax);
        }
        match kind {
            TokenKind::Symbol(b'(' | b'[' | b'{') => open.push(std::mem::take(&mut angles)),
            TokenKind::Symbol(closing @ (b')' | b']' | b'}')) => match open.pop() {
                Some(outer) => angles = if closing == b'}' { 0 } else { outer },
                None => is_closed = false,
            },
            TokenKind::Symbol(b'<') if !dialect.lexicon.is_indented => angles += 1,
            TokenKind::Symbol(b'>') => angles = angles.saturating_sub(1),
            TokenKind::Symbol(b'.' | b',' | b'?' | b'@' | b':')
            | TokenKind::Word
            | TokenKind::Comment => {}
            TokenKind::Unclosed { .. } => is_closed = false,
            _ => angles = 0,
        }
        if open.len() > limits::NESTING || margins.len() > INDENTATION_LEVELS {
            return fail(Cause::TooDeep);
        }
        if angles > limits::OPEN_ANGLES {
            return fail(Cause::TooManyAngles);
        }
    }
    Ok(is_closed && open.is_empty())
}

/// False for a line that goes back to no earlier margin. The grammar would end the function there.
fn follow_margin(margins: &mut Vec<usize>, margin: usize) -> bool {
    let outer = margins.partition_point(|&it| it < margin);
    let is_known = margins.get(outer).is_none_or(|&it| it == margin);
    margins.truncate(outer);
    margins.push(margin);
    is_known
}

/// `text` must have passed [`survey`].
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
    let mut problem = Problem { offset: 0, cause: Cause::Bug };
    let mut watch = |state: &ParseState| {
        reports_left = reports_left.saturating_sub(1);
        let cause =
            if reports_left == 0 || reads_left.get() == 0 { Cause::TooSlow } else { Cause::Syntax };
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
