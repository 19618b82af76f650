//! The outline after an edit inside one function, which is what nearly every key is.
//!
//! Only that function's lines are read again, inside a few words that stand for what is around
//! them. Whenever the edit could reach further, the whole file is.

use super::blocks::Layout;
use super::dialect::Dialect;
use super::lexer::{Lexer, TokenKind};
use super::whole::Whole;
use crate::outline::{Broken, Host, Lowered, Members, Outline, Placed};
use crate::text::{Difference, Span, line_end, line_start};

/// The name of the type in a dialect's `surroundings`.
const STAND_IN: &str = "X";

pub struct Focus {
    /// Whole lines, up to the next that is not blank.
    lines: Span,
    container: String,
    surroundings: [&'static str; 2],
    reader: Whole,
}

/// What stays the same for all texts of a document.
pub struct Reading<'a, M> {
    pub dialect: &'static Dialect,
    pub separator: &'a str,
    pub members: &'a M,
}

impl Focus {
    /// The function of `old` that holds `edited`, if its lines alone read as they do in the file.
    pub fn around<M: Members>(
        edited: Span,
        text: &str,
        old: &Outline<M::Member>,
        reading: &Reading<M>,
    ) -> Option<Focus> {
        let valid = old
            .members
            .iter()
            .filter(|it| it.host != Host::File)
            .map(|it| (it.span, &*it.container));
        let pieces = valid.chain(old.broken.iter().map(|it| (it.span, it.container.as_str())));
        let (span, container) = pieces
            .filter(|it| it.0.start < edited.start)
            .max_by_key(|it| (it.0.end, it.0.len()))?;
        let next = text.len() - text[line_end(text, span.end)..].trim_start().len();
        let lines = Span::new(
            line_start(text, span.start),
            if next < text.len() { line_start(text, next) } else { next },
        );
        let has_type = old.types.iter().any(|it| lines.contains(it.name));
        // Broken code that is no function may have kept the loose code from being read.
        let is_nameless = old.broken.iter().any(|it| it.name.is_none() && it.span.overlaps(lines));
        (lines.contains(edited) && !has_type && !is_nameless).then_some(())?;
        reading.dialect.surroundings.iter().find_map(|&surroundings| {
            let mut focus = Focus {
                lines,
                container: container.to_owned(),
                surroundings,
                reader: Whole::default(),
            };
            (shape(&focus.read(text, reading)?, lines) == shape(old, lines)).then_some(focus)
        })
    }

    /// Whether the edit leaves alone the start of the first line, and the last line ending.
    pub fn holds(&self, edited: Span, text: &str) -> bool {
        let first_token = self.lines.end - self.lines.of(text).trim_start().len();
        first_token < edited.start && (edited.end < self.lines.end || self.lines.end == text.len())
    }

    /// `loose` is the code of the old text that is in no function.
    pub fn patch<M: Members>(
        &mut self,
        difference: Difference,
        text: &str,
        old: &Outline<M::Member>,
        loose: &mut Lowered,
        reading: &Reading<M>,
    ) -> Option<Outline<M::Member>> {
        let before = self.lines;
        self.lines.end = before.end - difference.old_end + difference.new_end;
        let follow = |span: Span| {
            Span::new(difference.offset_after(span.start), difference.offset_after(span.end))
        };
        let elsewhere: Vec<&Broken> =
            old.broken.iter().filter(|it| !it.span.overlaps(before)).collect();
        // Odd layout can cut one function into several broken pieces.
        let is_next_to = |piece: Span| {
            let gap = Span::new(piece.end.min(self.lines.end), piece.start.max(self.lines.start));
            gap.of(text).trim_start().is_empty()
        };
        (!elsewhere.iter().any(|it| is_next_to(follow(it.span)))).then_some(())?;
        let open_here = surplus(self.lines.of(text), reading.dialect)?;
        let open_elsewhere =
            elsewhere.iter().map(|it| surplus(follow(it.span).of(text), reading.dialect));
        // Brackets that are wrong in two places may be right together.
        (open_here + open_elsewhere.sum::<Option<isize>>()? != 0 || open_here == 0).then_some(())?;

        let mut new = self.read(text, reading)?;
        // Broken code that is no function may be a part of the loose code.
        (loose.definitions.is_empty() || new.broken.iter().all(|it| it.name.is_some()))
            .then_some(())?;
        let kept =
            old.members.iter().filter(|it| it.host != Host::File && !it.span.overlaps(before));
        new.members.extend(kept.map(|it| Placed { span: follow(it.span), ..it.clone() }));
        if !loose.definitions.is_empty() {
            loose.move_spans(&follow);
            new.members.push(Placed::loose(text, reading.members.adopt(loose.clone())));
        }
        new.members.sort_by_key(|placed| placed.span);
        new.broken.extend(elsewhere.into_iter().map(|it| it.clone().moved(&follow)));
        new.broken.sort_by_key(|broken| broken.span);
        new.types = old.types.iter().map(|it| it.moved(&follow)).collect();
        Some(new)
    }

    /// `None` unless the lines are one block, in which all that counts is inside functions.
    fn read<M: Members>(&mut self, text: &str, reading: &Reading<M>) -> Option<Outline<M::Member>> {
        let ([opening, closing], own) = (self.surroundings, self.lines.of(text));
        Layout::of(own, &reading.dialect.lexicon).is_one_block().then_some(())?;
        let alone = [opening, own, "\n", closing].concat();
        let mut outline =
            self.reader.read(reading.dialect, reading.separator, &alone, reading.members);

        let (inside, in_type) =
            (Span::new(0, own.len()).shifted(opening.len()), opening.contains(STAND_IN));
        let is_plain = outline.types.len() == usize::from(in_type)
            && outline.members.iter().all(|it| it.host != Host::File && inside.contains(it.span))
            && outline.broken.iter().all(|it| inside.contains(it.span));
        let place = |span: Span| span.relative_to(inside.start).shifted(self.lines.start);
        for placed in &mut outline.members {
            (placed.span, placed.container) = (place(placed.span), self.container.as_str().into());
        }
        let broken = outline.broken.into_iter().map(|it| {
            // A receiver is known from the function's own text.
            let container = if in_type || it.container.is_empty() {
                self.container.clone()
            } else {
                it.container.clone()
            };
            Broken { container, ..it.moved(&place) }
        });
        is_plain.then(|| Outline { broken: broken.collect(), ..outline })
    }
}

/// The pieces of `outline` in `lines`: for a valid one its host, and else whether it has a name.
fn shape<M>(outline: &Outline<M>, lines: Span) -> Vec<(Span, Result<Host, bool>)> {
    let valid =
        outline.members.iter().filter(|it| it.host != Host::File).map(|it| (it.span, Ok(it.host)));
    let broken = outline.broken.iter().map(|it| (it.span, Err(it.name.is_some())));
    valid.chain(broken).filter(|it| it.0.overlaps(lines)).collect()
}

/// How many more brackets `code` opens than it closes. `None` if later code may end a comment or a
/// literal that it opens. After a plain quote that is never meant.
fn surplus(code: &str, dialect: &Dialect) -> Option<isize> {
    let each = Lexer::new(code, &dialect.lexicon).map(|token| match token.kind {
        TokenKind::Unclosed { opening, could_span_lines: true } if opening != "\"" => None,
        kind => Some(kind.opens()),
    });
    each.sum()
}
