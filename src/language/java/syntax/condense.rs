//! The text that the parser sees: escapes translated, comments and layout gone, literals
//! emptied and long lists of them cut.
//!
//! That spares the grammar what it gets wrong (escapes, a lone CR, Ctrl-Z) and half of the bytes
//! of documented code.

use super::brackets::Brackets;
use super::escapes::Unescaped;
use super::lexer::{Lexer, Token, TokenKind};
use super::offsets::OffsetMap;
use crate::outline::Problem;
use crate::text::{Edit, Span, apply};

pub struct Condensed {
    pub text: String,
    /// `text` with names disguised that the grammar would take for keywords, if there are any.
    disguised: Option<String>,
    /// Where the tokens stand that can start a branch or a nested function.
    markers: Vec<usize>,
    to_unescaped: OffsetMap,
    to_source: OffsetMap,
    source_length: usize,
}

impl Condensed {
    /// Condenses `source` and puts it between `prefix` and `suffix`.
    pub fn of(source: &str, prefix: &str, suffix: &str) -> Result<Condensed, Problem> {
        let Unescaped { text: input, offsets: to_source } = Unescaped::of(source);
        let locate = |it: Problem| Problem { offset: to_source.source_offset(it.offset), ..it };
        let mut writer = Writer::new(&input, prefix);
        let (mut brackets, mut table) = (Brackets::default(), Table::default());
        let (mut markers, mut keyword_like) = (Vec::new(), Vec::new());
        let mut before = [""; 2];
        for token in Lexer::new(&input).filter(|token| token.kind != TokenKind::Comment) {
            brackets.follow(token).map_err(locate)?;
            let at = writer.write(token);
            if is_marker(token, input.as_bytes()) {
                markers.push(at);
            } else if is_keyword_like_name(token, input.as_bytes())
                || is_this_as_resource(before, token, &input)
            {
                keyword_like.push(at);
            }
            before = [before[1], token.span.of(&input)];
            if let Some(row_start) = table.surplus_row(token, at, input.as_bytes()) {
                writer.take_back_from(row_start);
            }
        }
        brackets.finish().map_err(locate)?;
        let (text, to_unescaped) = writer.finish(suffix);
        let disguised = (!keyword_like.is_empty()).then(|| {
            let edits: Vec<Edit> =
                keyword_like.iter().map(|&at| Edit::new(Span::new(at, at + 1), "X")).collect();
            apply(&text, &edits)
        });
        Ok(Condensed {
            text,
            disguised,
            markers,
            to_unescaped,
            to_source,
            source_length: source.len(),
        })
    }

    pub fn for_parser(&self) -> &str {
        self.disguised.as_deref().unwrap_or(&self.text)
    }

    pub fn source_offset(&self, offset: usize) -> usize {
        self.to_source
            .source_offset(self.to_unescaped.source_offset(offset))
            .min(self.source_length)
    }

    pub fn has_marker(&self, start: usize, end: usize) -> bool {
        let next = self.markers.partition_point(|&marker| marker < start);
        self.markers.get(next).is_some_and(|&marker| marker < end)
    }
}

#[inline]
fn is_marker(token: Token, text: &[u8]) -> bool {
    match (token.kind, &text[token.span.start..]) {
        (TokenKind::Word, rest) => matches!(&rest[..token.span.len()], b"if" | b"for" | b"while"),
        (_, [b'{' | b'?', ..] | [b'&', b'&', ..] | [b'|', b'|', ..] | [b'-', b'>', ..]) => true,
        _ => false,
    }
}

/// The grammar fails on `module.Type x;` and `enum E { sealed }`, where a contextual keyword is a name.
#[inline]
fn is_keyword_like_name(token: Token, text: &[u8]) -> bool {
    let next = || text[token.span.end..].trim_ascii_start().first();
    match &text[token.span.start..token.span.end] {
        b"record" | b"sealed" | b"module" | b"open" => {
            matches!(next(), Some(b'.' | b',' | b';' | b'(' | b'{' | b'}'))
        }
        b"when" | b"with" => text.get(token.span.end) == Some(&b'.'),
        _ => false,
    }
}

/// The grammar fails on `try (this)`.
#[inline]
fn is_this_as_resource(before: [&str; 2], token: Token, text: &str) -> bool {
    let next = || Lexer::new(&text[token.span.end..]).find(|it| it.kind != TokenKind::Comment);
    &text.as_bytes()[token.span.start..token.span.end] == b"this"
        && matches!(before, ["try", "("] | [_, ";"])
        && next().is_some_and(|it| matches!(it.kind, TokenKind::Symbol(b')' | b';')))
}

/// Copies tokens in stretches, with one blank for each gap.
struct Writer<'t> {
    input: &'t str,
    text: String,
    offsets: OffsetMap,
    /// The input that belongs at the end of `text` and is not copied yet.
    pending: Span,
}

impl<'t> Writer<'t> {
    fn new(input: &'t str, prefix: &str) -> Self {
        let mut writer = Writer {
            input,
            text: String::with_capacity(input.len() / 3) + prefix,
            offsets: OffsetMap::default(),
            pending: Span::at(0),
        };
        writer.skip_to(0, "");
        writer
    }

    /// Returns where the token stands in the text.
    #[inline]
    fn write(&mut self, Token { kind, span }: Token) -> usize {
        if span.start > self.pending.end + 1 {
            self.skip_to(span.start, " ");
        }
        self.pending.end = span.start;
        let at = self.text.len() + self.pending.len();
        match kind {
            TokenKind::String => self.skip_to(span.end, "\"\""),
            TokenKind::Character => self.skip_to(span.end, "'c'"),
            _ => self.pending.end = span.end,
        }
        at
    }

    fn take_back_from(&mut self, at: usize) {
        self.text.push_str(self.pending.of(self.input));
        self.text.truncate(at);
        self.offsets.forget_from(at);
        self.pending.start = self.pending.end;
        self.offsets.mark(at, self.pending.end);
    }

    fn skip_to(&mut self, offset: usize, replacement: &str) {
        self.text.push_str(self.pending.of(self.input));
        self.text.push_str(replacement);
        self.pending = Span::at(offset);
        self.offsets.mark(self.text.len(), offset);
    }

    fn finish(self, suffix: &str) -> (String, OffsetMap) {
        (self.text + self.pending.of(self.input) + suffix, self.offsets)
    }
}

/// Finds lists of literals. A third `literal,` in a row parses exactly when the second does.
#[derive(Default)]
struct Table {
    /// Literals and commas in turn, so far.
    tokens: usize,
    row_start: usize,
}

impl Table {
    /// Where the `literal,` starts that `token` ends, if the parser can do without it.
    #[inline]
    fn surplus_row(&mut self, token: Token, at: usize, text: &[u8]) -> Option<usize> {
        let is_literal = match (token.kind, &text[token.span.start..token.span.end]) {
            (TokenKind::String | TokenKind::Character, _) | (TokenKind::Word, b"0") => true,
            (TokenKind::Word, [b'1'..=b'9', digits @ ..]) => digits.iter().all(u8::is_ascii_digit),
            (TokenKind::Word, [b'0', b'x', digits @ ..]) => {
                !digits.is_empty() && digits.iter().all(u8::is_ascii_hexdigit)
            }
            _ => false,
        };
        let goes_on = if self.tokens.is_multiple_of(2) {
            is_literal
        } else {
            token.kind == TokenKind::Symbol(b',')
        };
        self.tokens = if goes_on { self.tokens + 1 } else { 0 };
        if is_literal {
            self.row_start = at;
        }
        (self.tokens >= 6 && !is_literal).then_some(self.row_start)
    }
}
