//! A member's tokens and comments, at their places in the text as it is written.

use crate::language::is_in;
use crate::language::lexer::{Bracket, Lexicon, Source, TokenKind, lex};
use crate::text::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token<'s> {
    pub text: &'s str,
    pub span: Span,
    pub kind: TokenKind,
}

pub struct Tokens<'s> {
    all: Vec<Token<'s>>,
    pub comments: Vec<Span>,
}

impl<'s> Tokens<'s> {
    pub fn of(text: &'s str, lexicon: &Lexicon) -> Tokens<'s> {
        let source = Source::new(text, lexicon);
        let lexed = lex(&source.text, lexicon);
        let tokens = lexed.tokens.iter().map(|token| {
            let span = source.written_span(token.span());
            Token { text: span.of(text), span, kind: token.kind }
        });
        let comments = lexed.comments.iter().map(|&span| source.written_span(span));
        Tokens { all: tokens.collect(), comments: comments.collect() }
    }

    /// Those that start in `span`.
    pub fn within(&self, span: Span) -> &[Token<'s>] {
        &self.all[self.count_before(span.start)..self.count_before(span.end)]
    }

    pub fn before(&self, offset: usize) -> Option<Token<'s>> {
        self.all[..self.count_before(offset)].last().copied()
    }

    pub fn at_or_after(&self, offset: usize) -> Option<Token<'s>> {
        self.all.get(self.count_before(offset)).copied()
    }

    /// Whether one of `words` stands in `span`, outside comments and literals.
    pub fn has_any(&self, span: Span, words: &str) -> bool {
        self.within(span).iter().any(|token| is_in(words, token.text))
    }

    /// Whether `token` follows a dot, and so names no variable.
    pub fn is_member(&self, token: &Token) -> bool {
        self.before(token.span.start).is_some_and(|before| matches!(before.text, "." | "?."))
    }

    /// The tokens of `span` outside brackets. Each bracket stands for all up to its partner.
    pub fn outermost(&self, span: Span) -> Vec<Token<'s>> {
        let mut outermost: Vec<Token> = Vec::new();
        let mut depth = 0;
        for token in self.within(span) {
            match outermost.last_mut() {
                Some(bracket) if depth > 0 => bracket.span.end = token.span.end,
                _ => outermost.push(*token),
            }
            depth += token.kind.opens();
        }
        outermost
    }

    /// The parts of `span` between the outermost tokens that are `separator`.
    pub fn split(&self, span: Span, separator: &str) -> Vec<Span> {
        let outermost = self.outermost(span);
        outermost.split(|token| token.text == separator).filter_map(extent).collect()
    }

    pub fn without_parentheses(&self, mut span: Span) -> Span {
        while let [only] = self.outermost(span)[..]
            && only.text == "("
            && let [_, inner @ .., _] = self.within(span)
            && let Some(inner) = extent(inner)
        {
            span = inner;
        }
        span
    }

    /// Each literal, with the code that is interpolated in it.
    pub fn literals(&self) -> Vec<Span> {
        let mut literals = Vec::new();
        let mut open = Vec::new();
        for token in &self.all {
            match token.kind {
                TokenKind::Literal => literals.push(token.span),
                TokenKind::Open(Bracket::Literal) => open.push(token.span),
                TokenKind::Close(Bracket::Literal) => {
                    literals.extend(open.pop().map(|opening| opening.to(token.span)));
                }
                _ => {}
            }
        }
        literals
    }

    fn count_before(&self, offset: usize) -> usize {
        self.all.partition_point(|token| token.span.start < offset)
    }
}

impl Token<'_> {
    pub fn is_name(&self) -> bool {
        self.kind == TokenKind::Word && !self.is_number()
    }

    pub fn is_number(&self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_digit())
    }
}

/// From the first of `tokens` to the last.
pub fn extent(tokens: &[Token]) -> Option<Span> {
    Some(tokens.first()?.span.to(tokens.last()?.span))
}
