//! Cuts unescaped Java into tokens, just finely enough to find comments, literals and brackets.
//! Unlike the grammar it is linear on any input, and an unclosed token ends with its line.

use memchr::memmem;

use crate::text::{Span, line_end, line_start};

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A name, a keyword or a number.
    Word,
    /// One character of an operator or separator.
    Symbol(u8),
    Comment,
    /// A string or a text block.
    String,
    Character,
    /// A literal or comment that never ends, named by its opening.
    Unclosed(&'static str),
}

pub struct Lexer<'t> {
    text: &'t str,
    at: usize,
    /// Remembered, or each of many unclosed openings would search the rest of the text.
    no_comment_end: bool,
    no_text_block_end: bool,
    wary_of_text_blocks: bool,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str) -> Lexer<'t> {
        let at = text.len() - text.strip_prefix('\u{FEFF}').unwrap_or(text).len();
        // The language ignores a Ctrl-Z at the very end, and editors put a line ending after it.
        let text = text.trim_ascii_end().trim_end_matches('\x1A');
        Lexer {
            text,
            at,
            no_comment_end: false,
            no_text_block_end: false,
            wary_of_text_blocks: false,
        }
    }

    /// Does not let a text block end at what looks like the opening of the next one.
    pub fn wary_of_text_blocks(self) -> Self {
        Lexer { wary_of_text_blocks: true, ..self }
    }

    fn comment(&mut self, start: usize) -> (TokenKind, usize) {
        if !self.no_comment_end
            && let Some(length) = memmem::find(&self.text.as_bytes()[start + 2..], b"*/")
        {
            return (TokenKind::Comment, start + length + 4);
        }
        self.no_comment_end = true;
        self.unclosed("/*", start)
    }

    fn quoted(&self, start: usize, quote: &'static str, kind: TokenKind) -> (TokenKind, usize) {
        let bytes = self.text.as_bytes();
        let mut at = start + 1;
        while let Some(&byte) = bytes.get(at) {
            match byte {
                b'\n' | b'\r' => break,
                b'\\' if !matches!(bytes.get(at + 1), Some(b'\n' | b'\r')) => at += 1,
                _ if byte == bytes[start] => return (kind, at + 1),
                _ => {}
            }
            at += 1;
        }
        self.unclosed(quote, start)
    }

    fn text_block(&mut self, start: usize) -> (TokenKind, usize) {
        let bytes = self.text.as_bytes();
        if self.no_text_block_end || !self.ends_line(start + 3) {
            return self.unclosed("\"\"\"", start);
        }
        let mut at = start + 3;
        while let Some(rest) = bytes.get(at..).filter(|rest| !rest.is_empty()) {
            if rest.starts_with(b"\"\"\"") {
                if self.wary_of_text_blocks && self.seems_to_open_text_block(at) {
                    break;
                }
                return (TokenKind::String, at + 3);
            }
            at += if rest[0] == b'\\' { 2 } else { 1 };
        }
        self.no_text_block_end = at >= bytes.len();
        self.unclosed("\"\"\"", start)
    }

    fn seems_to_open_text_block(&self, at: usize) -> bool {
        let before = self.text[line_start(self.text, at)..at].trim_end();
        self.ends_line(at + 3)
            && (before.ends_with(['=', '(', ',', '+']) || before.ends_with("return"))
    }

    fn ends_line(&self, at: usize) -> bool {
        self.text[at..].trim_start_matches([' ', '\t', '\x0C']).starts_with(['\n', '\r'])
    }

    fn unclosed(&self, opening: &'static str, start: usize) -> (TokenKind, usize) {
        (TokenKind::Unclosed(opening), line_end(self.text, start))
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline(always)]
    fn next(&mut self) -> Option<Token> {
        let bytes = self.text.as_bytes();
        let start =
            self.at + bytes.get(self.at..)?.iter().position(|it| !it.is_ascii_whitespace())?;
        let (kind, end) = match bytes[start..] {
            [first, ref rest @ ..] if IN_WORD[usize::from(first)] => {
                let length = rest.iter().take_while(|&&it| IN_WORD[usize::from(it)]).count();
                (TokenKind::Word, start + 1 + length)
            }
            [b'/', b'/', ..] => (TokenKind::Comment, line_end(self.text, start)),
            [b'/', b'*', ..] => self.comment(start),
            [b'"', b'"', b'"', ..] => self.text_block(start),
            [b'"', ..] => self.quoted(start, "\"", TokenKind::String),
            [b'\'', ..] => self.quoted(start, "'", TokenKind::Character),
            _ => (TokenKind::Symbol(bytes[start]), start + 1),
        };
        self.at = end;
        Some(Token { kind, span: Span { start, end } })
    }
}

static IN_WORD: [bool; 256] = {
    let (mut table, mut byte) = ([true; 256], 0u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$';
        byte += 1;
    }
    table
};
