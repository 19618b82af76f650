//! Where a new function goes in its file.

use crate::outline::Piece;
use crate::text::{Span, line_end, line_start};

/// The offsets count from the member's start.
#[derive(Clone, Copy, Debug)]
pub enum Placement {
    /// After the code that ends here, and the comment on its last line.
    After(usize),
    /// Above the code that starts here, and the comments and decorators above it.
    Before(usize),
    /// The same for the file's outermost statement around the member.
    AfterOutermost,
    BeforeOutermost,
}

/// What a fix has to know of the file that it is fitted into.
pub struct File<'a> {
    pub text: &'a str,
    pub pieces: &'a [Piece],
    pub line_comment: &'a str,
}

impl Placement {
    /// For the member that starts at `origin` of `file`.
    pub(super) fn offset(self, file: &File, origin: usize) -> usize {
        let outermost = || file.pieces_around(origin).next().unwrap_or(Span::at(origin));
        match self {
            Placement::After(end) => file.after(origin + end),
            Placement::Before(start) => file.before(origin + start),
            Placement::AfterOutermost => file.after(outermost().end),
            Placement::BeforeOutermost => file.before(outermost().start),
        }
    }
}

impl File<'_> {
    /// The statements and declarations that hold the member at `origin`, outermost first.
    pub fn pieces_around(&self, origin: usize) -> impl Iterator<Item = Span> {
        // A member starts with its indentation, and a piece does not.
        let rest = self.text.get(origin..).unwrap_or_default();
        let start = self.text.len() - rest.trim_start().len();
        let started = self.pieces.partition_point(|piece| piece.span.start <= start);
        self.pieces[..started].iter().map(|piece| piece.span).filter(move |span| start < span.end)
    }

    fn after(&self, end: usize) -> usize {
        let rest_of_line = Span::new(end, line_end(self.text, end));
        let rest = rest_of_line.of(self.text).trim();
        let is_closed_comment = rest.starts_with("/*") && rest.find("*/") == Some(rest.len() - 2);
        let ends_line =
            matches!(rest, "" | ";") || rest.starts_with(self.line_comment) || is_closed_comment;
        if ends_line { rest_of_line.end } else { end }
    }

    fn before(&self, start: usize) -> usize {
        let mut start = line_start(self.text, start);
        while start > 0 {
            let ending = if self.text[..start].ends_with("\r\n") { 2 } else { 1 };
            let previous = line_start(self.text, start - ending);
            let line = Span::new(previous, start).of(self.text).trim_start();
            // The first lines of a file may name its interpreter and its encoding.
            let must_stay =
                line.starts_with("#!") || line.contains("coding:") || line.contains("coding=");
            let ends_literal = line.contains("\"\"\"") || line.contains("'''");
            let belongs_to_code = line.starts_with(self.line_comment) || line.starts_with('@');
            if !belongs_to_code || must_stay || ends_literal {
                break;
            }
            start = previous;
        }
        start
    }
}
