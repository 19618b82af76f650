//! A text's tokens with their brackets matched, and with the markers among them known.
//!
//! A *marker* is a token that decides, jumps or declares a function. Code without one is *plain*:
//! it only runs, so the parser need not see it.

mod blocks;
mod headers;
mod statements;

pub use blocks::with_blocks;
pub use statements::{ends_after_brace, is_in};

use rustc_hash::FxHashSet;

use super::lexer::{Bracket, Lexicon, Source, Token, TokenKind, Treatment};
use crate::limits;
use crate::outline::{Cause, Problem};
use crate::text::Span;

/// Of indices into [`Tokens`].
pub type Range = std::ops::Range<usize>;

/// What a language says of its tokens, without a grammar.
pub struct Phrasing {
    pub lexicon: Lexicon,
    /// One marker too many only costs time, but one too few loses a decision.
    pub role: fn(&Tokens, usize) -> Role,
    /// Whether a statement surely ends before a token. Where in doubt, it does not.
    pub ends_statement: fn(&Tokens, usize) -> bool,
    /// The keywords that stand before a function's name.
    pub function_words: &'static str,
    /// Whether a method may be declared without any of them.
    pub has_bare_methods: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    Marker,
    /// Up to this index nothing runs, whatever it looks like.
    InertUntil(usize),
}

impl Role {
    pub fn inert_until(end: Option<usize>) -> Role {
        end.map_or(Role::Plain, Role::InertUntil)
    }

    pub fn marker_if(is_marker: bool) -> Role {
        if is_marker { Role::Marker } else { Role::Plain }
    }
}

pub struct Tokens<'t> {
    pub source: &'t Source<'t>,
    pub phrasing: &'t Phrasing,
    pub list: Vec<Token>,
    /// The first bracket without a partner, open literal, or limit that is passed.
    pub fault: Option<Problem>,
    text: &'t str,
    /// For a bracket its partner, and for any other token itself.
    partners: Vec<u32>,
    /// The innermost bracket that is open around each token.
    parents: Vec<Option<u32>>,
    /// How many markers stand before each index.
    markers_before: Vec<u32>,
}

impl<'t> Tokens<'t> {
    pub fn new(source: &'t Source<'t>, phrasing: &'t Phrasing, list: Vec<Token>) -> Tokens<'t> {
        let mut tokens = Tokens {
            source,
            phrasing,
            fault: None,
            text: &source.text,
            partners: (0..list.len() as u32).collect(),
            parents: Vec::with_capacity(list.len()),
            markers_before: Vec::new(),
            list,
        };
        tokens.match_brackets();
        if tokens.fault.is_none() {
            tokens.markers_before = tokens.count_markers();
        }
        tokens
    }

    /// Other tokens of the same text.
    pub fn with_list(&self, list: Vec<Token>) -> Tokens<'t> {
        Tokens::new(self.source, self.phrasing, list)
    }

    pub fn all(&self) -> Range {
        0..self.list.len()
    }

    /// See [`Token::text`]. It is empty outside the file.
    #[inline]
    pub fn text(&self, at: usize) -> &'t str {
        self.list.get(at).map_or("", |token| token.text(self.text))
    }

    pub fn text_before(&self, at: usize) -> &'t str {
        self.text(at.wrapping_sub(1))
    }

    pub fn kind(&self, at: usize) -> Option<TokenKind> {
        self.list.get(at).map(|token| token.kind)
    }

    pub fn is_word(&self, at: usize) -> bool {
        matches!(self.kind(at), Some(TokenKind::Word | TokenKind::Name))
    }

    pub fn starts_line(&self, at: usize) -> bool {
        self.list.get(at).is_some_and(|token| token.starts_line)
    }

    pub fn follows_operand(&self, at: usize) -> bool {
        self.list.get(at.wrapping_sub(1)).is_some_and(|token| token.ends_operand())
    }

    /// Whether no blank stands before the token.
    pub fn is_attached(&self, at: usize) -> bool {
        let pair = self.list.get(at.wrapping_sub(1)).zip(self.list.get(at));
        pair.is_some_and(|(before, token)| before.span().end == token.span().start)
    }

    /// In the text that was lexed.
    pub fn span(&self, range: Range) -> Span {
        match self.list.get(range) {
            Some([first, .., last]) => first.span().to(last.span()),
            Some([only]) => only.span(),
            _ => Span::default(),
        }
    }

    pub fn written_span(&self, range: Range) -> Span {
        self.source.written_span(self.span(range))
    }

    pub fn written(&self, range: Range) -> &'t str {
        self.written_span(range).of(self.source.written)
    }

    /// The tokens that start within a span of the text that was lexed.
    pub fn within(&self, span: Span) -> Range {
        let first_from = |offset| self.list.partition_point(|token| token.span().start < offset);
        first_from(span.start)..first_from(span.end)
    }

    /// The same for a span of the text as it is written.
    pub fn within_written(&self, span: Span) -> Range {
        let start_of = |token: &Token| self.source.written_offset(token.span().start);
        let first_from = |offset| self.list.partition_point(|token| start_of(token) < offset);
        first_from(span.start)..first_from(span.end)
    }

    pub fn partner(&self, at: usize) -> usize {
        self.partners.get(at).map_or(at, |&partner| partner as usize)
    }

    pub fn parent(&self, at: usize) -> Option<usize> {
        self.parents.get(at)?.map(|parent| parent as usize)
    }

    /// What the bracket at `open` holds.
    pub fn inside(&self, open: usize) -> Range {
        open + 1..self.partner(open)
    }

    /// The end of the *item* at `at`: one token, or a pair of brackets with all between them.
    #[inline]
    pub fn after(&self, at: usize) -> usize {
        self.partner(at).max(at) + 1
    }

    /// The start of each item in `range`.
    pub fn items(&self, range: Range) -> impl Iterator<Item = usize> {
        let starts = std::iter::successors(Some(range.start), |&at| Some(self.after(at)));
        starts.take_while(move |&at| at < range.end)
    }

    /// The items from `at` to the end of the brackets around it.
    pub fn items_from(&self, at: usize) -> impl Iterator<Item = usize> {
        self.items(at..self.parent(at).map_or(self.list.len(), |open| self.partner(open)))
    }

    /// The items before `at` within the brackets around it, nearest first.
    pub fn items_before(&self, at: usize) -> impl Iterator<Item = usize> {
        let previous = |&at: &usize| {
            let last = at.checked_sub(1).filter(|&last| self.list[last].kind.opens() <= 0)?;
            Some(self.partner(last))
        };
        std::iter::successors(previous(&at), previous)
    }

    #[inline]
    pub fn is_plain(&self, range: Range) -> bool {
        self.markers_before.get(range.start) == self.markers_before.get(range.end)
    }

    pub fn markers(&self) -> u32 {
        self.markers_before.last().copied().unwrap_or(0)
    }

    fn count_markers(&self) -> Vec<u32> {
        let mut counts = Vec::with_capacity(self.list.len() + 1);
        let mut count = 0;
        let mut inert_until = 0;
        let gotos = self.all().filter(|&at| self.text(at) == "goto");
        let targets: FxHashSet<&str> = gotos.map(|at| self.text(at + 1)).collect();
        for (at, token) in self.list.iter().enumerate() {
            counts.push(count);
            let role = match token.treatment {
                Treatment::Verbatim => Role::Marker,
                Treatment::Usual
                    if !targets.is_empty()
                        && self.text(at) == ":"
                        && targets.contains(self.text_before(at)) =>
                {
                    Role::Marker
                }
                Treatment::Usual if at >= inert_until => (self.phrasing.role)(self, at),
                _ => Role::Plain,
            };
            match role {
                Role::Marker => count += 1,
                Role::InertUntil(end) => inert_until = end,
                Role::Plain => {}
            }
        }
        counts.push(count);
        counts
    }

    /// After a fault it goes on as well as it can, which leaves most valid code matched rightly.
    fn match_brackets(&mut self) {
        // Each open bracket, with the `<` that were open outside it.
        let mut open: Vec<(usize, usize)> = Vec::new();
        // The `<` since the last token that cannot be part of a type.
        let mut angles = 0;
        for at in self.all() {
            let mut parent = open.last().map(|last| last.0);
            match self.list[at].kind {
                TokenKind::Open(_) => open.push((at, std::mem::take(&mut angles))),
                TokenKind::Close(bracket) => {
                    let outer_angles = self.close(at, bracket, &mut open);
                    angles = if bracket == Bracket::Curly { 0 } else { outer_angles };
                    parent = open.last().map(|last| last.0);
                }
                TokenKind::Symbol => match self.text(at) {
                    "<" => angles += usize::from(!self.phrasing.lexicon.is_indented),
                    ">" => angles = angles.saturating_sub(1),
                    "." | "," | "?" | "@" | ":" | "::" => {}
                    _ => angles = 0,
                },
                TokenKind::Unclosed => self.fail(at, Cause::Unclosed(self.opening_quote(at))),
                TokenKind::Word => {}
                _ => angles = 0,
            }
            self.parents.push(parent.map(|parent| parent as u32));
            if open.len() > limits::NESTING {
                self.fail(at, Cause::TooDeep);
            } else if angles > limits::OPEN_ANGLES {
                self.fail(at, Cause::TooManyAngles);
            }
        }
        if let Some(&(last, _)) = open.last() {
            self.fail_as_unclosed(last);
        }
    }

    /// Returns the `<` that were open outside the brackets.
    fn close(&mut self, at: usize, bracket: Bracket, open: &mut Vec<(usize, usize)>) -> usize {
        while let Some(&(last, angles)) = open.last() {
            if self.list[last].kind == TokenKind::Open(bracket) {
                self.partners.swap(last, at);
                open.pop();
                return angles;
            }
            if self.text(last) == "{" {
                break;
            }
            self.fail_as_unclosed(last);
            open.pop();
        }
        self.fail(at, Cause::Unopened(bracket.spellings()[1]));
        0
    }

    fn opening_quote(&self, at: usize) -> &'static str {
        let after_prefix =
            self.span(at..at + 1).of(self.text).trim_start_matches(|it| !"\"'`/".contains(it));
        let quotes = ["\"\"\"", "'''", "/*", "'", "`"];
        quotes.into_iter().find(|quote| after_prefix.starts_with(quote)).unwrap_or("\"")
    }

    fn fail_as_unclosed(&mut self, at: usize) {
        if let TokenKind::Open(bracket) = self.list[at].kind {
            self.fail(at, Cause::Unclosed(bracket.spellings()[0]));
        }
    }

    fn fail(&mut self, at: usize, cause: Cause) {
        let offset = self.written_span(at..at + 1).start;
        self.fault.get_or_insert(Problem { offset, cause });
    }
}
