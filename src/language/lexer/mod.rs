//! Cuts a text into tokens, just finely enough to tell code from comments and literals.
//!
//! It is linear on any input, and what is never closed ends with its line.

mod literals;
mod markup;
mod offsets;
mod source;
mod token;

pub use literals::{Escapes, Interpolation, Quote};
pub use offsets::OffsetMap;
pub use source::Source;
pub use token::{Bracket, Token, TokenKind, Treatment};

use crate::text::{Span, line_end};

/// A language's comments and literals.
pub struct Lexicon {
    pub line_comment: &'static str,
    pub block_comments: BlockComments,
    /// What starts at an offset, if it is neither a plain word nor a symbol. It is asked about
    /// each word that a quote follows, and each character that may start a literal.
    pub opening: for<'t> fn(&Lexer<'t>, usize) -> Option<Opening<'t>>,
    /// The parts of a file that are code.
    pub code: fn(&str) -> Vec<Span>,
    /// Deals with conditional compilation.
    pub preprocess: fn(&str, &mut Lexed),
    /// Whether indentation delimits blocks, and not braces.
    pub is_indented: bool,
    /// Whether `\uXXXX` may stand anywhere, only ASCII has blanks, and a backslash hides no line end.
    pub follows_java: bool,
    /// Whether a lambda in `name = wrap(lambda)` takes that name.
    pub names_wrapped_lambdas: bool,
    /// Whether nothing but a class can follow an outermost class.
    pub has_only_classes_at_top: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BlockComments {
    None,
    Flat,
    Nested,
}

pub enum Opening<'t> {
    Quote(Quote<'t>),
    /// A token, with its end.
    Token(TokenKind, usize),
    /// A line that is no code.
    Directive,
    /// A JSX element, if it turns out to be one.
    Markup,
}

impl Lexicon {
    pub const C_LIKE: Lexicon = Lexicon {
        line_comment: "//",
        block_comments: BlockComments::Flat,
        opening: |_, _| None,
        code: |text| vec![Span::new(0, text.len())],
        preprocess: |_, _| {},
        is_indented: false,
        follows_java: false,
        names_wrapped_lambdas: true,
        has_only_classes_at_top: false,
    };
}

#[derive(Default)]
pub struct Lexed {
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    /// The code that is compiled only under some condition.
    pub conditionals: Vec<Span>,
}

pub fn lex(text: &str, lexicon: &Lexicon) -> Lexed {
    let mut lexer = Lexer::new(text, lexicon);
    lexer.read_all(text);
    // One quote too many turns all later literals inside out, and shows only at the last.
    if lexer.has_runaway {
        lexer = Lexer { is_wary: true, ..Lexer::new(text, lexicon) };
        lexer.read_all(text);
    }
    (lexicon.preprocess)(text, &mut lexer.lexed);
    lexer.lexed
}

/// The text of each token, for a caller that may need only the first few.
pub fn spellings<'t>(text: &'t str, lexicon: &'t Lexicon) -> impl Iterator<Item = &'t str> {
    let mut lexer = Lexer::new(text, lexicon);
    (0..).map_while(move |index| {
        while lexer.tokens().len() <= index && lexer.step() {}
        Some(lexer.tokens().get(index)?.span().of(text))
    })
}

pub struct Lexer<'t> {
    /// Up to the end of the code that is being read.
    pub text: &'t str,
    lexicon: &'t Lexicon,
    lexed: Lexed,
    at: usize,
    starts_line: bool,
    indent: u32,
    /// The closing quotes that the rest of the text lacks, so that it is searched only once.
    missing: Vec<String>,
    /// How many more bytes may be read in vain, as a literal that turns out to have no end.
    patience: usize,
    /// How many interpolations are open.
    depth: usize,
    /// Whether a literal that may span lines was left open.
    has_runaway: bool,
    /// Whether a literal may not end at what looks like the opening of the next.
    is_wary: bool,
}

impl<'t> Lexer<'t> {
    /// The tokens so far.
    pub fn tokens(&self) -> &[Token] {
        &self.lexed.tokens
    }

    fn new(text: &'t str, lexicon: &'t Lexicon) -> Lexer<'t> {
        Lexer {
            text,
            lexicon,
            lexed: Lexed::default(),
            at: 0,
            starts_line: true,
            indent: 0,
            missing: Vec::new(),
            patience: 8 * text.len(),
            depth: 0,
            has_runaway: false,
            is_wary: false,
        }
    }

    fn read_all(&mut self, text: &'t str) {
        self.lexed.tokens.reserve(text.len() / 8);
        for code in (self.lexicon.code)(text) {
            self.text = &text[..code.end];
            let first = code.of(text).trim_start_matches('\u{FEFF}');
            self.at = code.end - first.len();
            if first.starts_with("#!") && !first.starts_with("#![") {
                self.at = line_end(self.text, self.at);
            }
            self.start_line();
            while self.step() {}
        }
    }

    /// Reads the next token, comment or literal. False at the end.
    #[inline]
    fn step(&mut self) -> bool {
        self.skip_blanks();
        let start = self.at;
        let Some(&first) = self.text.as_bytes().get(start) else { return false };
        let word_end = self.word_end(start);
        let may_open = match self.text.as_bytes().get(word_end) {
            Some(b'"' | b'\'' | b'#' | b'@') => true,
            Some(b'`' | b'/' | b'<') => word_end == start,
            _ => false,
        };
        if may_open && self.comment_or_literal(start) {
            return true;
        }
        let (kind, end) = match first {
            _ if word_end > start => (TokenKind::Word, word_end),
            b'(' => (TokenKind::Open(Bracket::Round), start + 1),
            b')' => (TokenKind::Close(Bracket::Round), start + 1),
            b'[' => (TokenKind::Open(Bracket::Square), start + 1),
            b']' => (TokenKind::Close(Bracket::Square), start + 1),
            b'{' => (TokenKind::Open(Bracket::Curly), start + 1),
            b'}' => (TokenKind::Close(Bracket::Curly), start + 1),
            _ => (TokenKind::Symbol, start + symbol_length(&self.text.as_bytes()[start..])),
        };
        self.push(kind, start, end);
        true
    }

    /// False if neither starts here.
    fn comment_or_literal(&mut self, start: usize) -> bool {
        let rest = &self.text[start..];
        if rest.starts_with("/*") && self.lexicon.block_comments != BlockComments::None {
            self.block_comment(start);
            return true;
        }
        let opening = match rest.starts_with(self.lexicon.line_comment) {
            true => Some(Opening::Directive),
            false => (self.lexicon.opening)(self, start),
        };
        match opening {
            Some(Opening::Directive) => self.push_comment(start, line_end(self.text, start)),
            Some(Opening::Token(kind, end)) => {
                self.has_runaway |= kind == TokenKind::Unclosed;
                self.push(kind, start, end);
            }
            Some(Opening::Quote(quote)) => self.quoted(start, &quote),
            Some(Opening::Markup) => return self.markup(start),
            None => return false,
        }
        true
    }

    #[inline]
    fn skip_blanks(&mut self) {
        loop {
            match self.text.as_bytes().get(self.at..).unwrap_or_default() {
                [b' ' | b'\t' | b'\x0C', ..] => self.at += 1,
                [b'\n' | b'\r', ..] => {
                    self.at += 1;
                    self.start_line();
                }
                [b'\\', b'\r', b'\n', ..] if self.lexicon.is_indented => self.at += 3,
                [b'\\', b'\n' | b'\r', ..] if self.lexicon.is_indented => self.at += 2,
                [b'\x0B' | 0x80.., ..] if self.wide_blank(self.at) > 0 => {
                    self.at += self.wide_blank(self.at)
                }
                _ => return,
            }
        }
    }

    #[inline]
    fn start_line(&mut self) {
        self.starts_line = true;
        self.indent = 0;
        loop {
            match self.text.as_bytes().get(self.at) {
                Some(b' ') => self.indent += 1,
                Some(b'\t') => self.indent = (self.indent / 8 + 1) * 8,
                _ => return,
            }
            self.at += 1;
        }
    }

    /// The length of the unusual blank at `at`, or 0.
    fn wide_blank(&self, at: usize) -> usize {
        let character = self.text.get(at..).and_then(|rest| rest.chars().next());
        let blank = character.filter(|&it| it.is_whitespace() || it == '\u{FEFF}');
        blank.filter(|_| !self.lexicon.follows_java).map_or(0, char::len_utf8)
    }

    #[inline]
    fn word_end(&self, start: usize) -> usize {
        let mut end = start;
        while let Some(&byte) = self.text.as_bytes().get(end)
            && is_in_word(byte)
            && (byte < 128 || self.wide_blank(end) == 0)
        {
            end += 1;
        }
        end
    }

    #[inline]
    fn push(&mut self, kind: TokenKind, start: usize, end: usize) {
        let mut token = Token::new(kind, Span { start, end });
        token.starts_line = std::mem::take(&mut self.starts_line);
        token.indent = self.indent;
        self.lexed.tokens.push(token);
        self.at = end;
    }

    fn push_comment(&mut self, start: usize, end: usize) {
        self.lexed.comments.push(Span { start, end });
        self.at = end;
    }
}

#[inline]
pub fn is_in_word(byte: u8) -> bool {
    static TABLE: [bool; 256] = {
        let mut table = [true; 256];
        let mut byte = 0u8;
        while byte < 128 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$';
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

/// `<<` and `>>` stay two symbols each, since they may be the brackets of type arguments.
#[inline]
fn symbol_length(rest: &[u8]) -> usize {
    match rest {
        [b'?', b'.', b'0'..=b'9', ..] | [b'?', b':', b':', ..] | [b'>', b'=', b'>', ..] => 1,
        [b'&', b'&', b'=', ..] | [b'|', b'|', b'=', ..] | [b'?', b'?', b'=', ..] => 3,
        [b'=' | b'!', b'=', b'=', ..] | [b'.', b'.', b'.', ..] => 3,
        [b'=' | b'-', b'>', ..] | [b'?', b'.' | b':', ..] => 2,
        [first @ (b'&' | b'|' | b'?' | b':' | b'+' | b'-'), second, ..] if first == second => 2,
        [first, b'=', ..] if b"=!<>:+-*/%&|^".contains(first) => 2,
        _ => 1,
    }
}
