//! Finds the smallest pieces whose brackets, quotes or indentation are wrong.

use super::changes::{Change, Changes, Hole, applied};
use super::layout;
use crate::language::lexer::{Bracket, Token, TokenKind};
use crate::language::tokens::{Range, Tokens};
use crate::outline::{Cause, Problem};
use crate::text::Span;

/// The most pieces in one another that are taken apart.
const MAX_DEPTH: usize = 12;

/// Tells what is wrong with the brackets, quotes or indentation of some tokens.
pub type Check<'c> = &'c dyn Fn(Vec<Token>) -> Option<Problem>;

pub fn changes(tokens: &Tokens, check: Check, is_strict: bool) -> Changes {
    let imagined = layout::imagined(tokens).map(|list| tokens.with_list(list));
    let mut search = Search {
        tokens,
        laid_out: imagined.as_ref().unwrap_or(tokens),
        check,
        is_strict,
        changes: Changes::default(),
        work_left: 16 * tokens.list.len(),
    };
    search.pieces(tokens.all(), 0, 0);
    search.changes
}

struct Search<'a> {
    tokens: &'a Tokens<'a>,
    /// The same, with a layout even if the file has none.
    laid_out: &'a Tokens<'a>,
    check: Check<'a>,
    is_strict: bool,
    changes: Changes,
    /// How many more tokens may be read in search of a closing bracket, which keeps that linear.
    work_left: usize,
}

impl Search<'_> {
    fn pieces(&mut self, range: Range, margin: u32, depth: usize) {
        let is_indented = self.tokens.phrasing.lexicon.is_indented;
        let mut start = range.start;
        while start < range.end {
            let indent = self.laid_out.list[start].indent;
            let own_margin = if is_indented { indent.max(margin) } else { indent };
            let piece = start..layout::piece_end(self.laid_out, start..range.end, own_margin);
            start = piece.end;
            if is_indented && indent != margin {
                self.take_out_misaligned(piece, margin);
            } else if let Some(problem) = self.fault(piece.clone(), &[]) {
                match self.end_by_brackets(&piece, range.end) {
                    Some(end) => start = end,
                    None => self.mend(piece, problem, depth),
                }
            }
        }
    }

    /// Odd layout can cut valid code into pieces that are not. This is the end of that code.
    fn end_by_brackets(&mut self, piece: &Range, limit: usize) -> Option<usize> {
        let tokens = self.laid_out;
        let margin = tokens.list[piece.start].indent;
        let is_container = tokens.container_word(piece.start).is_some();
        let mut depth = 0;
        let mut at = piece.start;
        while at < limit && (at < piece.end || depth > 0 || !tokens.starts_line(at)) {
            self.work_left = self.work_left.checked_sub(1)?;
            let may_be_sibling =
                at >= piece.end && tokens.starts_line(at) && tokens.list[at].indent <= margin;
            if may_be_sibling && !is_container && tokens.starts_declaration(at) {
                return None;
            }
            depth += tokens.list[at].kind.opens();
            at += 1;
        }
        (at > piece.end && depth == 0 && self.fault(piece.start..at, &[]).is_none()).then_some(at)
    }

    /// Looks for the fault inside the bodies of `piece`, and else takes out all of it.
    fn mend(&mut self, piece: Range, problem: Problem, depth: usize) {
        let checkpoint = self.changes.checkpoint();
        let bodies =
            if depth < MAX_DEPTH { layout::bodies(self.laid_out, &piece) } else { Vec::new() };
        for body in bodies {
            let margin = self.laid_out.list.get(body.start).map_or(0, |first| first.indent);
            self.pieces(body.clone(), margin, depth + 1);
            if body.end == piece.end && !self.tokens.phrasing.lexicon.is_indented {
                self.close(body, self.tokens.container_word(piece.start).is_some());
            }
        }
        if self.fault(piece.clone(), self.changes.since(checkpoint)).is_some() {
            self.changes.roll_back(checkpoint);
            self.changes.take_out(self.tokens, piece, problem, self.is_strict);
        }
    }

    /// Gives a body the `}` that it lacks. Its `{` counts as a hole, so that the fault is
    /// not lost, unless it is that of a class in which a broken member may have taken the `}`.
    fn close(&mut self, body: Range, is_container: bool) {
        let end = Span::at(self.tokens.span(body.start - 1..body.end).end);
        let brace = Token::new(TokenKind::Close(Bracket::Curly), end);
        self.changes.list.push(Change { range: body.end..body.end, replacement: vec![brace] });

        let span = self.tokens.written_span(body.start - 1..body.start);
        let problem = Problem { offset: span.start, cause: Cause::Unclosed("{") };
        let index = self.changes.holes.partition_point(|hole| hole.span.start < span.start);
        if !is_container || index == self.changes.holes.len() {
            self.changes.holes.insert(index, Hole { span, problem, name: None });
        }
    }

    fn take_out_misaligned(&mut self, piece: Range, margin: u32) {
        let offset = self.tokens.written_span(piece.clone()).start;
        self.changes.take_out(
            self.tokens,
            piece,
            Problem { offset, cause: Cause::Indentation },
            false,
        );
        let hole = self.changes.list.last_mut().and_then(|change| change.replacement.first_mut());
        hole.into_iter().for_each(|hole| hole.indent = margin);
    }

    fn fault(&self, range: Range, changes: &[Change]) -> Option<Problem> {
        (self.check)(applied(self.tokens, range, changes))
    }
}
