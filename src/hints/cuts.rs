//! The runs of statements that could become a method, each with what speaks for and against it.

use std::ops::Range;

use super::places::{List, Piece, Places};
use super::rank::Reason;
use super::reading::{Reading, are_alike};
use crate::flow::StmtKind;
use crate::rewrite::Code;
use crate::text::{Span, line_breaks};

/// In a list with more deciding statements, only single ones and whole paragraphs are cut.
const MAX_BOUNDARIES: usize = 16;
/// The work on one function ends at this many cuts.
const MAX_CUTS: usize = 2000;
/// How many of the plain statements before a decision may go with it, one by one.
const MAX_LEAD: usize = 6;
/// The most branches that one move takes out.
const MAX_BRANCHES: usize = 6;
/// A branch of no more lines is about as light as a call.
const LIGHT_LINES: usize = 4;

#[derive(Clone)]
pub struct Cut {
    /// One for each new method: a list, and a range of its statements.
    pub runs: Vec<(usize, Range<usize>)>,
    pub piece: Piece,
    pub span: Span,
    pub reasons: Vec<Reason>,
}

pub struct Cutter<'a> {
    text: &'a str,
    places: &'a Places<'a>,
    code: &'a Code<'a>,
    readings: Vec<Reading<'a>>,
}

impl<'a> Cutter<'a> {
    pub fn new(text: &'a str, places: &'a Places<'a>, code: &'a Code<'a>) -> Cutter<'a> {
        Cutter {
            text,
            places,
            code,
            readings: places.lists.iter().map(|list| Reading::of(text, list)).collect(),
        }
    }

    /// Without those that would treat like code in two ways.
    pub fn cuts(&self) -> Vec<Cut> {
        let lists = &self.places.lists;
        let mut by_owner: Vec<usize> = (0..lists.len()).collect();
        by_owner.sort_by_key(|&index| lists[index].owner);
        let (mut cuts, mut twins) = (Vec::new(), Vec::new());
        for siblings in by_owner.chunk_by(|&a, &b| lists[a].owner == lists[b].owner) {
            let heavy = self.heavy(siblings);
            cuts.extend(self.each_of(&heavy));
            let has_twin = |a: &&usize| {
                heavy
                    .iter()
                    .take(4 * MAX_BRANCHES)
                    .any(|b| b != *a && are_alike(self.code(**a), self.code(*b)))
            };
            twins.extend(
                heavy
                    .iter()
                    .filter(has_twin)
                    .filter_map(|&it| lists[it].span(0..lists[it].statements.len())),
            );
            let among_calls = siblings.len() > 1
                && siblings.iter().filter(|&&it| self.lines(it) > LIGHT_LINES).count() <= 1;
            for &list in
                siblings.iter().filter(|&&it| lists[it].decisions.iter().sum::<usize>() >= 2)
            {
                for range in self.ranges(list).into_iter().take(MAX_CUTS.saturating_sub(cuts.len()))
                {
                    let Some(mut cut) = self.cut(list, range) else { continue };
                    if matches!(cut.piece, Piece::Branch | Piece::Arm) {
                        cut.reasons.extend(among_calls.then_some(Reason::AmongCalls));
                        cut.reasons
                            .extend(heavy.contains(&list).then_some(Reason::HasHeavySibling));
                    }
                    cuts.push(cut);
                }
            }
        }
        cuts.retain(|cut| {
            cut.runs.len() > 1 || !twins.iter().any(|twin: &Span| twin.contains(cut.span))
        });
        cuts
    }

    /// What takes reading the code. `None` if it rules the cut out.
    pub fn closer_look(&self, cut: &Cut) -> Option<Vec<Reason>> {
        let [(list, range)] = &cut.runs[..] else { return Some(Vec::new()) };
        let (reading, is_whole) = (&self.readings[*list], cut.piece.is_whole_list());
        let is_unrelated = !is_whole && range.len() > 1 && reading.is_unrelated(range);
        (!reading.splits_ladder(range))
            .then(|| is_unrelated.then_some(Reason::Unrelated).into_iter().collect())
    }

    /// The branches or arms among `siblings` that weigh about as much as the heaviest, if there are several.
    fn heavy(&self, siblings: &[usize]) -> Vec<usize> {
        let lists = &self.places.lists;
        let size = |list: usize| (lists[list].decisions.iter().sum::<usize>(), self.lines(list));
        let branches = siblings
            .iter()
            .copied()
            .filter(|&it| matches!(lists[it].piece, Piece::Branch | Piece::Arm));
        let (decisions, lines) = branches.clone().map(size).max().unwrap_or_default();
        let is_heavy = |&list: &usize| {
            size(list).0 >= 2 && 2 * size(list).0 >= decisions && 2 * size(list).1 >= lines
        };
        Some(branches.filter(is_heavy).collect::<Vec<_>>())
            .filter(|heavy| heavy.len() > 1)
            .unwrap_or_default()
    }

    /// One move for all of `branches`, which is as good as the one that needs most.
    fn each_of(&self, branches: &[usize]) -> Option<Cut> {
        let whole = |&list: &usize| self.cut(list, 0..self.places.lists[list].body_length());
        let cuts: Vec<Cut> = (branches.len() <= MAX_BRANCHES)
            .then(|| branches.iter().map(whole).collect::<Option<_>>())??;
        let worst = cuts.iter().min_by(|a, b| {
            super::rank::score(&a.reasons).total_cmp(&super::rank::score(&b.reasons))
        })?;
        let runs = cuts.iter().flat_map(|cut| cut.runs.clone()).collect();
        Some(Cut { runs, span: cuts.first()?.span.to(cuts.last()?.span), ..worst.clone() })
    }

    fn cut(&self, index: usize, range: Range<usize>) -> Option<Cut> {
        let (list, reading) = (&self.places.lists[index], &self.readings[index]);
        let (span, piece) = (list.span(range.clone())?, self.places.piece(index, range.clone()));
        let named = self.code.variables.all.iter().filter(|it| it.inside(span).next().is_some());
        let (own, foreign): (Vec<_>, Vec<_>) = named.partition(|it| span.contains(it.declared));
        let (own, foreign) = (own.len(), foreign.len());
        let (is_run, is_outermost) = (piece == Piece::Statements, list.owner.is_none());
        let has_ragged_end = !reading.is_set_off(range.start) && own == 0
            || !reading.is_set_off(range.end) && !reading.is_call(range.end);
        let ends_short = matches!(&list.statements[range.end..], [last] if matches!(&last.kind, StmtKind::Jump(jump) if jump.has_value));
        let reasons = [
            (matches!(piece, Piece::Branch | Piece::Arm), Reason::WholeBranch),
            (
                matches!(piece, Piece::Loop | Piece::LoopBody | Piece::Construct(_)),
                Reason::WholeConstruct,
            ),
            (
                reading.is_call(range.start.wrapping_sub(1)) || reading.is_call(range.end),
                Reason::AmongCalls,
            ),
            (own > 0, Reason::HidesLocals(own)),
            (foreign > 0, Reason::Parameters(foreign)),
            (is_outermost, Reason::Outermost),
            (ends_short, Reason::LeavesItsEnd),
            (is_run && has_ragged_end, Reason::Ragged),
            (is_run && is_outermost && range.end == list.statements.len(), Reason::RestOfFunction),
        ];
        let reasons =
            reasons.into_iter().filter_map(|(holds, reason)| holds.then_some(reason)).collect();
        (list.decisions[range.clone()].iter().sum::<usize>() >= 2).then(|| Cut {
            runs: vec![(index, range)],
            piece,
            span,
            reasons,
        })
    }

    /// Each run from one deciding statement to another, with and without the plain ones around it.
    fn ranges(&self, list: usize) -> Vec<Range<usize>> {
        let (List { statements, decisions, .. }, reading) =
            (&self.places.lists[list], &self.readings[list]);
        let deciding: Vec<usize> = (0..statements.len()).filter(|&it| decisions[it] > 0).collect();
        let length = self.places.lists[list].body_length();
        let is_long = deciding.len() > MAX_BOUNDARIES;
        let mut ranges = Vec::new();
        for (position, &first) in deciding.iter().enumerate().take(MAX_CUTS) {
            let floor = position.checked_sub(1).map_or(0, |it| deciding[it] + 1);
            let starts = (floor..=first)
                .rev()
                .filter(|&it| first - it <= MAX_LEAD || reading.is_set_off(it));
            let starts: Vec<usize> = starts.take(2 * MAX_LEAD).collect();
            let lasts = deciding.iter().enumerate().skip(position).take(if position == 0 {
                MAX_CUTS
            } else {
                MAX_BOUNDARIES
            });
            for (position, &last) in lasts {
                let ceiling = deciding.get(position + 1).copied().unwrap_or(statements.len());
                let ends = (last + 1..=ceiling.min(length)).filter(|&it| {
                    it - last <= 2 || it + 1 >= statements.len() || reading.is_set_off(it)
                });
                let all = ends
                    .take(2 * MAX_LEAD)
                    .flat_map(|end| starts.iter().map(move |&start| start..end));
                ranges.extend(all.filter(|it| {
                    !is_long
                        || first == last
                        || reading.is_set_off(it.start) && reading.is_set_off(it.end)
                }));
            }
        }
        ranges
    }

    fn code(&self, list: usize) -> &'a str {
        let list = &self.places.lists[list];
        list.span(0..list.statements.len()).unwrap_or_default().of(self.text)
    }

    fn lines(&self, list: usize) -> usize {
        line_breaks(self.code(list)) + 1
    }
}
