//! The text that the parser sees: no comments, no layout, empty literals, and outside Java only
//! what can branch.
//!
//! ```text
//! def total(items, rate=0.2):          def total(x):
//!     cents = 0                         x
//!     log(f"{len(items)} items")        for item in items[x]:
//!     for item in items[1:]:             x
//!         cents += item.price           return x
//!     return cents * (1 + rate)
//! ```
//!
//! That spares the parser most of its work, and most of what its grammar does not know.

use super::grammar::{Grammar, Shorthand, Spelling};
use crate::language::lexer::{Bracket, OffsetMap, Token, TokenKind, Treatment, is_in_word};
use crate::language::tokens::{Range, Tokens};
use crate::limits::recurse;
use crate::text::{Edit, Span, apply};

#[derive(Default)]
pub struct Condensed {
    pub text: String,
    /// `text` with names disguised that the grammar would take for keywords, if there are any.
    disguised: Option<String>,
    pub offsets: OffsetMap,
    /// Where the markers stand.
    pub(super) markers: Vec<usize>,
    /// The place of each stand-in, with the part of `statements` that it stands for.
    stand_ins: Vec<(Span, Range)>,
    statements: Vec<Span>,
    /// Whether all of it counts as a marker.
    is_whole: bool,
}

impl Condensed {
    /// The tokens have no fault.
    pub fn of(tokens: &Tokens, grammar: &Grammar) -> Condensed {
        let mut writer = Writer {
            tokens,
            grammar,
            condensed: Condensed::default(),
            disguises: Vec::new(),
            written_until: 0,
            block_depth: 0,
            bracket_depth: 0,
        };
        writer.condensed.text.reserve(2 * tokens.list.len());
        writer.statements(tokens.all());
        let Writer { mut condensed, disguises, .. } = writer;
        condensed.text.push('\n');
        condensed.disguised = (!disguises.is_empty()).then(|| apply(&condensed.text, &disguises));
        condensed
    }

    /// All the code, with blanks in the place of comments.
    pub fn whole(tokens: &Tokens, comments: &[Span], grammar: &Grammar) -> Condensed {
        // Without a shorthand, condensing leaves nothing out.
        if grammar.shorthand.is_none() {
            return Condensed { is_whole: true, ..Condensed::of(tokens, grammar) };
        }
        let text = &tokens.source.text;
        let blanked = comments.iter().map(|&comment| {
            let blanks =
                comment.of(text).bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' });
            Edit::new(comment, blanks.collect::<String>())
        });
        let text = apply(text, &blanked.collect::<Vec<_>>()) + "\n";
        Condensed { text, is_whole: true, ..Condensed::default() }
    }

    pub fn for_parser(&self) -> &str {
        self.disguised.as_deref().unwrap_or(&self.text)
    }

    pub fn has_marker(&self, start: usize, end: usize) -> bool {
        let next = self.markers.partition_point(|&marker| marker < start);
        self.is_whole || self.markers.get(next).is_some_and(|&marker| marker < end)
    }

    /// The statements for which the text at `span` stands in, if it does.
    pub fn stood_for(&self, span: Span) -> Option<&[Span]> {
        let index = self.stand_ins.binary_search_by_key(&span.start, |it| it.0.start).ok()?;
        let (place, statements) = &self.stand_ins[index];
        place.contains(span).then(|| &self.statements[statements.clone()])
    }
}

struct Writer<'a> {
    tokens: &'a Tokens<'a>,
    grammar: &'a Grammar,
    condensed: Condensed,
    disguises: Vec<Edit>,
    /// The end, in the lexed text, of what was written last.
    written_until: usize,
    block_depth: usize,
    bracket_depth: usize,
}

impl Writer<'_> {
    /// Writes what a block, a class or the file holds.
    fn statements(&mut self, range: Range) {
        let tokens = self.tokens;
        let Some(shorthand) = &self.grammar.shorthand else { return self.items(range) };
        let mut run: Vec<Range> = Vec::new();
        for statement in tokens.statements(range.clone()) {
            // An empty statement places no node, and so differs from any other.
            if tokens.is_plain(statement.clone()) && tokens.text(statement.start) != ";" {
                run.push(statement);
                continue;
            }
            self.stand_in(shorthand, &run, &range);
            run.clear();
            self.statement(shorthand, statement);
        }
        self.stand_in(shorthand, &run, &range);
    }

    fn stand_in(&mut self, shorthand: &Shorthand, run: &[Range], whole: &Range) {
        let Some((first, last)) = run.first().zip(run.last()) else { return };
        let is_hole =
            self.tokens.kind(first.start) == Some(TokenKind::Hole) && last.end == first.start + 1;
        if is_hole && !self.tokens.phrasing.lexicon.is_indented {
            return;
        }
        let is_alone = first == whole && whole.start > 0;
        let spelling = (shorthand.stand_in)(self.tokens, first.clone(), is_alone);
        self.write(first.start..last.end, spelling);

        let Condensed { text, statements, stand_ins, .. } = &mut self.condensed;
        let place = Span::new(text.len() - spelling.len(), text.len());
        stand_ins.push((place, statements.len()..statements.len() + run.len()));
        statements.extend(run.iter().map(|statement| self.tokens.written_span(statement.clone())));
    }

    fn statement(&mut self, shorthand: &Shorthand, statement: Range) {
        let tokens = self.tokens;
        let last = tokens.text(statement.end - 1);
        let value = statement.start + 1..statement.end - usize::from(last == ";");
        let is_jump = matches!(tokens.text(statement.start), "return" | "throw" | "raise");
        let has_plain_value = value.len() > 1 && tokens.is_plain(value.clone());
        if is_jump && has_plain_value && !matches!(tokens.text(value.start), "@" | ":" | "?:") {
            self.item(statement.start);
            self.write(value.clone(), "x");
            self.items(value.end..statement.end);
        } else {
            self.items(statement);
        }
        if shorthand.adds_semicolons && !matches!(last, ";" | "," | "->") {
            self.condensed.text.push(';');
            self.condensed.offsets.align(self.condensed.text.len(), self.written_until);
        }
    }

    fn items(&mut self, range: Range) {
        let mut at = range.start;
        while at < range.end {
            at = self.item(at);
        }
    }

    /// Returns the index after what it has written.
    #[inline]
    fn item(&mut self, at: usize) -> usize {
        let token = self.tokens.list[at];
        let respelled = match token.treatment {
            Treatment::Verbatim => None,
            _ => (self.grammar.respell)(self.tokens, at),
        };
        if let Some(Spelling::Until(end, spelling)) = respelled {
            self.write(at..end, spelling);
            return end;
        }
        let text = token.span().of(&self.tokens.source.text);
        match token.kind {
            TokenKind::Open(bracket) => recurse(|| self.group(at, bracket)),
            TokenKind::Literal => self.write(at..at + 1, empty_literal(text)),
            TokenKind::Name => self.write(at..at + 1, "x"),
            TokenKind::Hole => {}
            _ => self.write(at..at + 1, text),
        }
        if let Some(Spelling::Name) = respelled {
            let start = self.condensed.text.len() - text.len();
            self.disguises.push(Edit::new(Span::new(start, start + 1), "X"));
        }
        self.tokens.after(at)
    }

    fn group(&mut self, open: usize, bracket: Bracket) {
        let inside = self.tokens.inside(open);
        let is_plain = self.tokens.is_plain(inside.clone());
        let [opening, closing] = match bracket {
            Bracket::Block => {
                self.block_depth += 1;
                self.statements(inside);
                self.block_depth -= 1;
                return;
            }
            Bracket::Literal if is_plain => {
                let text = self.tokens.span(open..open + 1).of(&self.tokens.source.text);
                return self.write(open..inside.end + 1, empty_literal(text));
            }
            Bracket::Interpolation if is_plain => return,
            Bracket::Literal | Bracket::Interpolation => self.quotes(open, bracket),
            _ => bracket.spellings(),
        };
        self.write(open..open + 1, opening);
        self.bracket_depth += 1;
        let shorthand = self.grammar.shorthand.as_ref().filter(|_| is_plain && !inside.is_empty());
        if bracket == Bracket::Curly && !self.tokens.phrasing.lexicon.is_indented {
            self.statements(inside.clone());
        } else if let Some(filler) = shorthand.and_then(|it| (it.filler)(self.tokens, open)) {
            self.write(inside.clone(), filler);
        } else {
            self.items(inside.clone());
        }
        self.write(inside.end..inside.end + 1, closing);
        self.bracket_depth -= 1;
    }

    /// The brackets of a literal with code in it, or of one of its interpolations.
    fn quotes(&self, open: usize, bracket: Bracket) -> [&'static str; 2] {
        let is_whole = bracket == Bracket::Literal;
        let literal = if is_whole { open } else { self.tokens.parent(open).unwrap_or(open) };
        let [quote, opening, closing] =
            self.grammar.shorthand.as_ref().map_or([""; 3], |it| it.interpolated);
        match (self.tokens.written(literal..literal + 1), is_whole) {
            ("<", true) => ["<>", "</>"],
            ("<", false) => ["{", "}"],
            (_, true) => [quote, &quote[quote.len().saturating_sub(1)..]],
            (_, false) => [opening, closing],
        }
    }

    /// Writes `spelling` in the place of the tokens in `range`.
    #[inline]
    fn write(&mut self, range: Range, spelling: &str) {
        if spelling.is_empty() {
            return;
        }
        let first = self.tokens.list[range.start];
        let end = self.tokens.list[range.end - 1].span().end;
        self.separate(first, spelling);
        let Condensed { text, offsets, markers, .. } = &mut self.condensed;
        if !self.tokens.is_plain(range) {
            markers.push(text.len());
        }
        offsets.align(text.len(), first.span().start);
        text.push_str(spelling);
        offsets.align(text.len(), end);
        self.written_until = end;
    }

    #[inline]
    fn separate(&mut self, next: Token, spelling: &str) {
        let text = &mut self.condensed.text;
        let is_sticky = |byte: &u8| is_in_word(*byte) || matches!(byte, b'"' | b'\'');
        let ignores_lines = match self.grammar.shorthand {
            Some(_) => self.tokens.phrasing.lexicon.is_indented && self.bracket_depth > 0,
            None => true,
        };
        if next.starts_line && !ignores_lines {
            text.push('\n');
            text.extend(std::iter::repeat_n(' ', self.block_depth));
        } else if next.span().start != self.written_until
            || text.as_bytes().last().is_some_and(is_sticky)
                && spelling.as_bytes().first().is_some_and(is_sticky)
        {
            text.push(' ');
        }
    }
}

fn empty_literal(literal: &str) -> &'static str {
    match literal.as_bytes().first() {
        Some(b'`') => "``",
        Some(b'\'') => "'c'",
        _ => "\"\"",
    }
}
