//! Cuts a text into tokens, just finely enough to tell code from comments and literals.
//!
//! It is linear on any input, and may be wrong about rare literals. So it only guards the parser
//! and guides recovery, and no number rests on it.

use crate::text::{Span, indentation, line_end};

#[derive(Clone, Copy)]
pub struct Lexicon {
    pub line_comment: &'static str,
    /// Whether it has `/* */`, and if so whether those nest.
    pub block_comments: Option<bool>,
    /// The longest first.
    pub quotes: &'static [Quote],
    /// The end of a literal that no quote describes, if one starts at the offset.
    pub odd_literal: fn(&str, usize) -> Option<usize>,
    /// Whether indentation delimits blocks, and not braces.
    pub is_indented: bool,
}

pub struct Quote {
    pub open: &'static str,
    pub close: &'static str,
    pub has_escapes: bool,
    pub spans_lines: bool,
}

impl Quote {
    pub const fn on_line(mark: &'static str) -> Quote {
        Quote { open: mark, close: mark, has_escapes: true, spans_lines: false }
    }

    pub const fn over_lines(mark: &'static str, has_escapes: bool) -> Quote {
        Quote { open: mark, close: mark, has_escapes, spans_lines: true }
    }
}

impl Lexicon {
    pub const C_LIKE: Lexicon = Lexicon {
        line_comment: "//",
        block_comments: Some(false),
        quotes: &[Quote::on_line("\""), Quote::on_line("'")],
        odd_literal: |_, _| None,
        is_indented: false,
    };
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Word,
    Symbol(u8),
    Comment,
    Literal,
    /// A literal or comment that never ends, taken to the end of its line.
    Unclosed {
        opening: &'static str,
        could_span_lines: bool,
    },
}

impl TokenKind {
    /// 1 for an opening bracket, and -1 for a closing one.
    pub fn opens(self) -> isize {
        match self {
            TokenKind::Symbol(b'(' | b'[' | b'{') => 1,
            TokenKind::Symbol(b')' | b']' | b'}') => -1,
            _ => 0,
        }
    }
}

pub struct Lexer<'t> {
    text: &'t str,
    lexicon: &'t Lexicon,
    at: usize,
    /// The openings for which the rest of the text has no end.
    hopeless: Vec<&'static str>,
    is_wary: bool,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str, lexicon: &'t Lexicon) -> Lexer<'t> {
        let at = text.len() - text.trim_start_matches('\u{FEFF}').len();
        Lexer { text, lexicon, at, hopeless: Vec::new(), is_wary: false }
    }

    /// Takes a literal for unclosed if it runs past a line that is indented less than its own.
    pub fn wary(self) -> Self {
        Lexer { is_wary: true, ..self }
    }

    fn punctuation(&mut self, start: usize) -> (TokenKind, usize) {
        let rest = &self.text.as_bytes()[start..];
        if rest.starts_with(self.lexicon.line_comment.as_bytes()) {
            return (TokenKind::Comment, line_end(self.text, start));
        }
        if let Some(nests) = self.lexicon.block_comments.filter(|_| rest.starts_with(b"/*")) {
            let comment = Quote { open: "/*", close: "*/", has_escapes: false, spans_lines: true };
            return self.delimited(start, &comment, nests, TokenKind::Comment);
        }
        if let Some(end) = (self.lexicon.odd_literal)(self.text, start) {
            return (TokenKind::Literal, end);
        }
        match self.lexicon.quotes.iter().find(|quote| rest.starts_with(quote.open.as_bytes())) {
            Some(quote) => self.delimited(start, quote, false, TokenKind::Literal),
            None => (TokenKind::Symbol(rest[0]), start + 1),
        }
    }

    fn delimited(
        &mut self,
        start: usize,
        quote: &Quote,
        nests: bool,
        kind: TokenKind,
    ) -> (TokenKind, usize) {
        let (bytes, close) = (self.text.as_bytes(), quote.close.as_bytes());
        let (mut at, mut depth, mut margin) = (start + quote.open.len(), 1, None);
        while let Some(rest) =
            bytes.get(at..).filter(|rest| !rest.is_empty() && !self.hopeless.contains(&quote.open))
        {
            at += match rest[0] {
                b'\n' | b'\r' if !quote.spans_lines => break,
                b'\n'
                    if self.is_wary
                        && is_outdented(
                            &rest[1..],
                            *margin.get_or_insert_with(|| indentation(self.text, start).len()),
                        ) =>
                {
                    break;
                }
                b'\\' if quote.has_escapes => 2 + usize::from(rest[1..].starts_with(b"\r\n")),
                first if first == close[0] && rest.starts_with(close) => {
                    depth -= 1;
                    if depth == 0 {
                        return (kind, at + close.len());
                    }
                    close.len()
                }
                b'/' if nests && rest.starts_with(b"/*") => {
                    depth += 1;
                    2
                }
                _ => 1,
            };
        }
        self.hopeless.extend((at >= bytes.len()).then_some(quote.open));
        (
            TokenKind::Unclosed { opening: quote.open, could_span_lines: quote.spans_lines },
            line_end(self.text, start),
        )
    }
}

fn is_outdented(line: &[u8], margin: usize) -> bool {
    let first = line.iter().take(margin).find(|it| !matches!(it, b' ' | b'\t'));
    first.is_some_and(|it| !matches!(it, b'\n' | b'\r'))
}

pub fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte >= 128
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        let bytes = self.text.as_bytes();
        let start =
            self.at + bytes.get(self.at..)?.iter().position(|it| !it.is_ascii_whitespace())?;
        let (kind, end) = match bytes[start] {
            byte if is_in_word(byte) => (
                TokenKind::Word,
                start + bytes[start..].iter().take_while(|&&it| is_in_word(it)).count(),
            ),
            b'/' | b'#' | b'"' | b'\'' | b'`' | b'@' => self.punctuation(start),
            byte => (TokenKind::Symbol(byte), start + 1),
        };
        self.at = end;
        Some(Token { kind, span: Span { start, end } })
    }
}
