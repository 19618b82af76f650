//! Block comments and strings, with the code that is interpolated into them.

use std::borrow::Cow;

use super::{BlockComments, Bracket, Lexer, TokenKind};
use crate::limits;
use crate::text::{indentation, line_end, line_start};

pub struct Quote<'t> {
    /// Of the opening, with any prefix.
    pub length: usize,
    pub close: Cow<'t, str>,
    pub escapes: Escapes,
    pub spans_lines: bool,
    pub interpolation: Option<Interpolation>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Escapes {
    None,
    Backslash,
    /// Two quotes stand for one.
    Doubling,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Interpolation {
    /// `${code}`, after this many `$`.
    Dollars(usize),
    /// `{code:format}`, with this many braces. If it is one, `{{` is text.
    Braces(usize),
}

impl<'t> Quote<'t> {
    pub fn on_line(mark: &'t str) -> Quote<'t> {
        Quote { spans_lines: false, ..Quote::over_lines(mark, Escapes::Backslash) }
    }

    pub fn over_lines(mark: &'t str, escapes: Escapes) -> Quote<'t> {
        let close = mark.into();
        Quote { length: mark.len(), close, escapes, spans_lines: true, interpolation: None }
    }

    /// A plain string or character, if `rest` starts with one.
    pub fn plain(rest: &'t str) -> Option<Quote<'t>> {
        rest.starts_with(['"', '\'']).then(|| Quote::on_line(&rest[..1]))
    }
}

impl Lexer<'_> {
    pub(super) fn block_comment(&mut self, start: usize) {
        let bytes = self.text.as_bytes();
        let nests = self.lexicon.block_comments == BlockComments::Nested;
        let mut at = start + 2;
        let mut depth = 1;
        while depth > 0 && !self.is_missing("*/") {
            let Some(distance) = memchr::memchr(b'*', &bytes[at..]) else {
                self.missing.push("*/".to_owned());
                break;
            };
            at += distance + 1;
            if nests && distance > 0 && bytes[at - 2] == b'/' {
                depth += 1;
            } else if bytes.get(at) == Some(&b'/') {
                depth -= 1;
                at += 1;
            }
        }
        if depth > 0 {
            return self.push(TokenKind::Unclosed, start, line_end(self.text, start));
        }
        self.starts_line |= memchr::memchr2(b'\n', b'\r', &bytes[start..at]).is_some();
        self.push_comment(start, at);
    }

    pub(super) fn quoted(&mut self, start: usize, quote: &Quote) {
        if !self.literal(start, |lexer| lexer.quoted_end(start, quote)) {
            self.has_runaway |= quote.spans_lines;
            self.push(TokenKind::Unclosed, start, line_end(self.text, start));
        }
    }

    /// Reads a literal whose end `find_end` looks for. If there is none, nothing is read.
    pub(super) fn literal(
        &mut self,
        start: usize,
        find_end: impl FnOnce(&mut Self) -> Option<usize>,
    ) -> bool {
        let first = self.lexed.tokens.len();
        let comments = self.lexed.comments.len();
        self.push(TokenKind::Open(Bracket::Literal), start, start + 1);
        let opening = self.lexed.tokens[first];
        let end = find_end(self);
        self.indent = opening.indent;
        self.starts_line = false;
        if let Some(end) = end.filter(|_| self.lexed.tokens.len() > first + 1) {
            self.push(TokenKind::Close(Bracket::Literal), end - 1, end);
            return true;
        }
        self.lexed.tokens.truncate(first);
        self.lexed.comments.truncate(comments);
        self.starts_line = opening.starts_line;
        match end {
            Some(end) => self.push(TokenKind::Literal, start, end),
            None => self.patience = self.patience.saturating_sub(self.at - start),
        }
        end.is_some()
    }

    /// Reads the code after the opening at `start..end`, and returns where the text goes on.
    pub(super) fn interpolation(
        &mut self,
        start: usize,
        end: usize,
        has_format: bool,
    ) -> Option<usize> {
        if self.patience == 0 || self.depth >= limits::NESTING {
            return None;
        }
        self.push(TokenKind::Open(Bracket::Interpolation), start, end);
        self.depth += 1;
        let is_closed = limits::recurse(|| self.interpolated_code(has_format));
        self.depth -= 1;
        if is_closed {
            self.push(TokenKind::Close(Bracket::Interpolation), self.at, self.at + 1);
        }
        is_closed.then_some(self.at)
    }

    /// Stops before the `}` or the format. False if neither comes.
    fn interpolated_code(&mut self, has_format: bool) -> bool {
        let mut braces = 0;
        let mut others = 0;
        loop {
            self.skip_blanks();
            let may_format = has_format && braces == 0 && others == 0;
            match self.text.as_bytes()[self.at..] {
                [] => return false,
                [b'}', ..] if braces == 0 => return true,
                [b':', b':', ..] if !self.lexicon.is_indented => {}
                [b':', ..] if may_format => return true,
                [b'!', b'r' | b's' | b'a', ..] if may_format && self.lexicon.is_indented => {
                    self.at += 2;
                    continue;
                }
                [b'{', ..] => braces += 1,
                [b'}', ..] => braces -= 1,
                [b'(' | b'[', ..] => others += 1,
                [b')' | b']', ..] => others -= 1,
                _ => {}
            }
            self.step();
        }
    }

    fn quoted_end(&mut self, start: usize, quote: &Quote) -> Option<usize> {
        if quote.spans_lines && self.is_missing(&quote.close) {
            return None;
        }
        let bytes = self.text.as_bytes();
        let close = quote.close.as_bytes();
        let mut at = start + quote.length;
        while let Some(rest @ [first, ..]) = bytes.get(at..) {
            at = match rest {
                [b'\n' | b'\r', ..] if !quote.spans_lines => return None,
                [b'\\', ..] => at + self.escape_length(rest, quote),
                [b'"', b'"', ..] if quote.escapes == Escapes::Doubling => at + 2,
                [b'"', ..] if is_quote_before_fence(rest, quote) => at + 1,
                [b'$' | b'{', ..] => self.after_text_or_interpolation(at, quote)?,
                _ if *first == close[0] && rest.starts_with(close) => {
                    return self.believable_end(start, at, at + close.len());
                }
                _ => at + 1,
            };
        }
        if self.depth == 0 {
            self.missing.push(quote.close.to_string());
        }
        self.at = self.text.len();
        None
    }

    /// How much the backslash at the start of `rest` hides, itself included.
    fn escape_length(&self, rest: &[u8], quote: &Quote) -> usize {
        let has_braces = matches!(quote.interpolation, Some(Interpolation::Braces(_)));
        match rest {
            _ if quote.escapes != Escapes::Backslash => 1,
            [_, b'{', ..] if has_braces => 1,
            [_, b'\n' | b'\r', ..] if self.lexicon.follows_java => 1,
            [_, b'\r', b'\n', ..] => 3,
            _ => 2,
        }
    }

    fn believable_end(&self, start: usize, close: usize, end: usize) -> Option<usize> {
        let is_doubtful = self.is_wary && self.seems_to_open(start, close, end);
        (!is_doubtful).then_some(end)
    }

    fn after_text_or_interpolation(&mut self, at: usize, quote: &Quote) -> Option<usize> {
        let rest = &self.text.as_bytes()[at..];
        let run =
            |byte: u8, most: usize| rest.iter().take(most).take_while(|&&it| it == byte).count();
        match quote.interpolation {
            Some(Interpolation::Braces(1)) if rest.starts_with(b"{{") => Some(at + 2),
            Some(Interpolation::Braces(count)) if run(b'{', count + 1) == count => {
                self.interpolation(at, at + count, true)
            }
            Some(Interpolation::Dollars(count))
                if run(b'$', count) == count && rest.get(count) == Some(&b'{') =>
            {
                self.interpolation(at, at + count + 1, false)
            }
            _ => Some(at + 1),
        }
    }

    /// Whether the quote at `close..end` looks like the start of another literal, and not like the
    /// end of the one at `start`.
    fn seems_to_open(&self, start: usize, close: usize, end: usize) -> bool {
        let literal = &self.text[start..close];
        let last_line = &literal[line_start(literal, literal.len())..];
        if last_line.len() == literal.len() {
            return false;
        }
        let before = literal.trim_end();
        let follows_operator =
            before.ends_with(['=', '(', ',', '+', '[']) || before.ends_with("return");
        let is_text_next = self.text[end..].starts_with(|next| !" \t\r\n;,.)]}+%".contains(next));
        if !last_line.trim().is_empty() {
            return follows_operator || is_text_next;
        }
        let margin = indentation(self.text, start);
        let leaves_block = literal
            .lines()
            .skip(1)
            .any(|line| !line.trim().is_empty() && !line.starts_with(margin));
        is_text_next || leaves_block && (follows_operator || before.ends_with(':'))
    }

    fn is_missing(&self, close: &str) -> bool {
        self.missing.iter().any(|missing| missing == close)
    }
}

/// Of four quotes at the end of a raw string, the first is text.
fn is_quote_before_fence(rest: &[u8], quote: &Quote) -> bool {
    rest.starts_with(b"\"\"\"\"") && quote.escapes == Escapes::None && quote.close == "\"\"\""
}
