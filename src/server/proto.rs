//! Between the protocol's positions and offsets.

use tower_lsp_server::ls_types::{Position, Range};

use crate::text::{self, Encoding, Span, Text};

pub fn offset(text: &Text, position: Position, encoding: Encoding) -> usize {
    text.offset(
        text::Position { line: position.line as usize, column: position.character as usize },
        encoding,
    )
}

/// A range that runs backward is turned round, as editors do with a selection.
pub fn span(text: &Text, range: Range, encoding: Encoding) -> Span {
    let (a, b) = (offset(text, range.start, encoding), offset(text, range.end, encoding));
    Span::new(a.min(b), a.max(b))
}

pub fn position(text: &Text, offset: usize, encoding: Encoding) -> Position {
    let text::Position { line, column } = text.position(offset, encoding);
    Position::new(line as u32, column as u32)
}

pub fn range(text: &Text, span: Span, encoding: Encoding) -> Range {
    Range::new(position(text, span.start, encoding), position(text, span.end, encoding))
}
