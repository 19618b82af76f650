//! Reads all of a text, with what is left of the one before it.

use std::borrow::Cow;

use super::dialect::Dialect;
use super::functions;
use super::node::Node;
use super::parse::{self, Parsed};
use super::recover::{Hole, Repair, Verdicts};
use super::survey::survey;
use crate::outline::{Broken, Lowered, Members, Outline, Problem};
use crate::text::{Difference, Span, apply};

#[derive(Default)]
pub struct Whole {
    /// The code of the last text that is in no function.
    pub loose: Lowered,
    /// The last text that parsed, perhaps with holes blanked, and the dialect that read it.
    last: Option<(Parsed, &'static Dialect)>,
    pub had_holes: bool,
    /// For the dialect and for its fallback.
    verdicts: [Verdicts; 2],
}

impl Whole {
    pub fn read<M: Members>(
        &mut self,
        dialect: &'static Dialect,
        separator: &str,
        text: &str,
        members: &M,
    ) -> Outline<M::Member> {
        match (self.parse(dialect, text), &self.last) {
            (Ok(holes), Some((Parsed { tree, .. }, dialect))) => {
                self.had_holes = !holes.is_empty();
                let outline;
                (outline, self.loose) = functions::outline(
                    Node::new(tree.root_node(), text),
                    text,
                    dialect,
                    separator,
                    &holes,
                    members,
                );
                outline
            }
            (parsed, _) => {
                self.loose = Lowered::default();
                let hole = parsed.err().map(|problem| Hole::whole(text, problem));
                let broken = hole.map(|Hole { span, problem, .. }| Broken {
                    span,
                    container: String::new(),
                    name: None,
                    problem,
                });
                Outline { broken: broken.into_iter().collect(), ..Outline::default() }
            }
        }
    }

    pub fn has_read(&self) -> bool {
        self.last.is_some()
    }

    /// Returns the holes that the tree in `last` then has.
    fn parse(&mut self, own: &'static Dialect, source: &str) -> Result<Vec<Hole>, Problem> {
        let source = &*with_line_feeds(source);
        let dialects = || {
            std::iter::once(own)
                .chain(own.fallback)
                .map(|it| (it, apply(source, &(it.disguises)(source))))
        };
        // While a text is typed, a parse that is bound to fail may still run to the end of the file.
        let is_fresh = self.last.is_none();
        for (dialect, text) in dialects() {
            let is_closed = survey(&text, dialect).is_ok_and(|is_closed| is_closed || is_fresh);
            if is_closed && !self.had_holes && self.keep(text, dialect).is_ok() {
                return Ok(Vec::new());
            }
        }
        let mut repairs = Vec::new();
        for (index, (dialect, text)) in dialects().enumerate() {
            let repair = Repair::of(&text, dialect, self.changed(&text), &mut self.verdicts[index]);
            let lost: usize = repair.holes.iter().map(|hole| hole.span.len()).sum();
            repairs.push((lost, index, repair, dialect, text));
        }
        let Some((_, index, mut repair, dialect, text)) = repairs.into_iter().min_by_key(|it| it.0)
        else {
            return Ok(Vec::new());
        };
        if self.keep_repaired(&text, dialect, &repair).is_err() {
            repair =
                Repair::of(&text, dialect, Span::new(0, text.len()), &mut self.verdicts[index]);
            self.keep_repaired(&text, dialect, &repair)?;
        }
        Ok(repair.holes)
    }

    /// Where `text` differs from the last one that parsed.
    fn changed(&self, text: &str) -> Span {
        let difference = self.last.as_ref().map(|last| Difference::between(&last.0.text, text));
        difference.map_or(Span::new(0, text.len()), |it| Span::new(it.start, it.new_end))
    }

    fn keep_repaired(
        &mut self,
        text: &str,
        dialect: &'static Dialect,
        repair: &Repair,
    ) -> Result<(), Problem> {
        let text = apply(text, &repair.edits(text));
        survey(&text, dialect)?;
        self.keep(text, dialect)
    }

    fn keep(&mut self, text: String, dialect: &'static Dialect) -> Result<(), Problem> {
        let previous = self.last.as_ref().filter(|last| std::ptr::eq(last.1, dialect));
        let tree = parse::valid(&text, dialect, previous.map(|last| &last.0))?;
        self.last = Some((Parsed { text, tree }, dialect));
        Ok(())
    }
}

/// To the grammars a lone CR ends no line.
fn with_line_feeds(text: &str) -> Cow<'_, str> {
    let is_lone = |at: usize| text.as_bytes().get(at + 1) != Some(&b'\n');
    match memchr::memchr_iter(b'\r', text.as_bytes()).any(is_lone) {
        true => text
            .char_indices()
            .map(|(at, it)| if it == '\r' && is_lone(at) { '\n' } else { it })
            .collect(),
        false => text.into(),
    }
}
