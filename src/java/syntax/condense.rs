//! The text that the parser sees: escapes translated, comments gone and literals emptied.
//!
//! That spares the grammar what it gets wrong (escapes, a lone CR, Ctrl-Z) and half of the bytes
//! of documented code. The same pass refuses what would make the parser slow.

use super::escapes::Unescaped;
use super::lexer::{Lexer, Token, TokenKind};
use super::offsets::OffsetMap;
use crate::java::{Cause, Problem};
use crate::limits;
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
        let mut text = String::with_capacity(input.len() / 2) + prefix;
        let (mut markers, mut to_unescaped) = (Vec::new(), OffsetMap::default());
        let (mut brackets, mut keyword_like) = (Brackets::default(), Vec::new());
        let locate = |it: Problem| Problem { offset: to_source.source_offset(it.offset), ..it };

        let mut tokens = Lexer::new(&input).peekable();
        let mut copied = tokens.peek().map_or(0, |token| token.span.start);
        let mut last_end = copied;
        to_unescaped.mark(text.len(), copied);
        for token in tokens {
            let Token { kind, span } = token;
            brackets.follow(token).map_err(locate)?;
            let replaced = match kind {
                // The blanks before a comment go with it.
                TokenKind::Comment => Some((last_end, " ")),
                TokenKind::String => Some((span.start, "\"\"")),
                TokenKind::Character => Some((span.start, "'c'")),
                _ => None,
            };
            if let Some((from, replacement)) = replaced {
                text.push_str(&input[copied..from]);
                text.push_str(replacement);
                copied = span.end;
                to_unescaped.mark(text.len(), copied);
            } else if is_marker(token, input.as_bytes()) {
                markers.push(text.len() + span.start - copied);
            } else if is_keyword_like_name(token, input.as_bytes()) {
                keyword_like.push(text.len() + span.start - copied);
            }
            last_end = span.end;
        }
        brackets.finish().map_err(locate)?;
        text.push_str(&input[copied..last_end]);
        text.push_str(suffix);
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

fn is_marker(token: Token, text: &[u8]) -> bool {
    match (token.kind, &text[token.span.start..]) {
        (TokenKind::Word, rest) => matches!(&rest[..token.span.len()], b"if" | b"for" | b"while"),
        (_, [b'{' | b'?', ..] | [b'&', b'&', ..] | [b'|', b'|', ..] | [b'-', b'>', ..]) => true,
        _ => false,
    }
}

/// The grammar fails on `module.Type x;` and `enum E { sealed }`, where a contextual keyword is a name.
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

#[derive(Default)]
struct Brackets {
    /// Each open bracket, its offset, and the `<` that were open outside it.
    open: Vec<(&'static str, usize, usize)>,
    /// The `<` since the last token that cannot be part of a type.
    angles: usize,
}

impl Brackets {
    fn follow(&mut self, token: Token) -> Result<(), Problem> {
        let offset = token.span.start;
        let fail = |cause| Err(Problem { offset, cause });
        match token.kind {
            TokenKind::Unclosed(opening) => return fail(Cause::Unclosed(opening)),
            TokenKind::Symbol(b'{') => self.enter("{", offset),
            TokenKind::Symbol(b'(') => self.enter("(", offset),
            TokenKind::Symbol(b'[') => self.enter("[", offset),
            TokenKind::Symbol(b'}') => self.leave("{", "}", offset)?,
            TokenKind::Symbol(b')') => self.leave("(", ")", offset)?,
            TokenKind::Symbol(b']') => self.leave("[", "]", offset)?,
            TokenKind::Symbol(b'<') => self.angles += 1,
            TokenKind::Symbol(b'>') => self.angles = self.angles.saturating_sub(1),
            TokenKind::Symbol(b'.' | b',' | b'?' | b'@') | TokenKind::Word | TokenKind::Comment => {
            }
            _ => self.angles = 0,
        }
        if self.open.len() > limits::NESTING {
            return fail(Cause::TooDeep);
        }
        if self.angles > limits::OPEN_ANGLES {
            return fail(Cause::TooManyAngles);
        }
        Ok(())
    }

    fn enter(&mut self, opening: &'static str, offset: usize) {
        self.open.push((opening, offset, std::mem::take(&mut self.angles)));
    }

    fn leave(
        &mut self,
        opening: &str,
        closing: &'static str,
        offset: usize,
    ) -> Result<(), Problem> {
        match self.open.last() {
            Some(&(open, _, angles)) if open == opening => {
                self.angles = if opening == "{" { 0 } else { angles };
                self.open.pop();
                Ok(())
            }
            Some(&(open, ..)) if open != "{" => self.finish(),
            _ => Err(Problem { offset, cause: Cause::Unopened(closing) }),
        }
    }

    fn finish(&self) -> Result<(), Problem> {
        match self.open.last() {
            Some(&(opening, offset, _)) => Err(Problem { offset, cause: Cause::Unclosed(opening) }),
            None => Ok(()),
        }
    }
}
