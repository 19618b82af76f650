//! Where a function's lines, decisions and repetitions lie, so that any span can be weighed quickly.

use rustc_hash::FxHashMap;

use crate::flow::{Part, Stmt, StmtKind};
use crate::rewrite::Code;
use crate::text::{Span, line_breaks};

pub struct Profile {
    /// Where each line that holds a word has its first one.
    lines: Vec<usize>,
    /// In the order of the code.
    decisions: Vec<Decision>,
    triples: Vec<Triple>,
}

struct Decision {
    at: usize,
    count: usize,
    depth: usize,
    is_loop: bool,
}

/// Three words in a row, and where the same three first and last stand.
struct Triple {
    at: usize,
    occurrences: Span,
}

impl Profile {
    pub fn of(code: &Code) -> Profile {
        let tokens = code.tokens.within(code.flow.span).iter();
        let words: Vec<_> =
            tokens.filter(|token| token.text.contains(char::is_alphanumeric)).collect();
        let mut lines: Vec<usize> = words.first().map(|word| word.span.start).into_iter().collect();
        for pair in words.windows(2) {
            if line_breaks(code.source(Span::new(pair[0].span.start, pair[1].span.start))) > 0 {
                lines.push(pair[1].span.start);
            }
        }
        let key = |index: usize| [words[index].text, words[index + 1].text, words[index + 2].text];
        let starts = 0..words.len().saturating_sub(2);
        let mut occurrences: FxHashMap<[&str; 3], Span> = FxHashMap::default();
        for index in starts.clone() {
            let word = words[index].span;
            occurrences.entry(key(index)).or_insert(word).end = word.end;
        }
        let triples = starts.map(|index| Triple {
            at: words[index].span.start,
            occurrences: occurrences[&key(index)],
        });
        Profile { lines, decisions: decisions(&code.flow), triples: triples.collect() }
    }

    /// The lines of code, without comments and lone brackets.
    pub fn lines(&self, span: Span) -> usize {
        within(&self.lines, span, |&start| start).len().max(1)
    }

    /// The decisions, each weighed by how deep it stands.
    pub fn weight(&self, span: Span) -> usize {
        self.decisions_in(span).iter().map(|decision| decision.count * (decision.depth + 1)).sum()
    }

    pub fn decisions(&self, span: Span) -> usize {
        self.decisions_in(span).iter().map(|decision| decision.count).sum()
    }

    pub fn has_loop(&self, span: Span) -> bool {
        self.decisions_in(span).iter().any(|decision| decision.is_loop)
    }

    /// The least and the greatest depth of its decisions.
    pub fn depths(&self, span: Span) -> (usize, usize) {
        let depths = self.decisions_in(span).iter().map(|decision| decision.depth);
        (depths.clone().min().unwrap_or(0), depths.max().unwrap_or(0))
    }

    pub fn greatest_depth_outside(&self, span: Span) -> usize {
        let (_, before) = self.depths(Span::new(0, span.start));
        let (_, after) = self.depths(Span::new(span.end, usize::MAX));
        before.max(after)
    }

    /// The share of its word triples that the rest of the function has too.
    pub fn twin_share(&self, span: Span) -> f64 {
        let triples = within(&self.triples, span, |triple| triple.at);
        let shared = triples.iter().filter(|triple| !span.contains(triple.occurrences)).count();
        shared as f64 / triples.len().max(1) as f64
    }

    fn decisions_in(&self, span: Span) -> &[Decision] {
        within(&self.decisions, span, |decision| decision.at)
    }
}

fn decisions(body: &Stmt) -> Vec<Decision> {
    let mut decisions = Vec::new();
    let mut pending = vec![(Part::Stmt(body), 0)];
    let mut children = Vec::new();
    while let Some((part, depth)) = pending.pop() {
        let count = part.switch().map_or(part.own_decisions(), |switch| switch.folded_arms().len());
        let is_loop = matches!(part, Part::Stmt(Stmt { kind: StmtKind::Loop(_), .. }));
        if count > 0 {
            decisions.push(Decision { at: part.span().start, count, depth, is_loop });
        }
        part.push_children(&mut children);
        pending.extend(
            children.drain(..).map(|child| (child, depth + usize::from(part.nests(child)))),
        );
    }
    decisions.sort_by_key(|decision| decision.at);
    decisions
}

/// Those of the ordered `items` that start in `span`.
fn within<T>(items: &[T], span: Span, start_of: fn(&T) -> usize) -> &[T] {
    let count_before = |offset| items.partition_point(|item| start_of(item) < offset);
    &items[count_before(span.start)..count_before(span.end.max(span.start))]
}
