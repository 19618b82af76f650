//! The extractions of one function, best first and in bounded work.
//!
//! Each cut waits with the best score that it could still reach. Only the one in front is looked at
//! more closely: first read, then measured on the flow, and last given to the rewriter.

use std::collections::BinaryHeap;

use super::cuts::{Cut, Cutter};
use super::goal::{Goal, Outcome};
use super::hint::{Crossing, Hint, MoveKind};
use super::places::Places;
use super::rank::{Reason, score};
use super::trial;
use crate::flow::{Part, Stmt};
use crate::rewrite::{Fix, Refusal, Region, Rewriter};
use crate::text::line_breaks;

/// Decisions that may be measured in all, over the flow rewrites of one function.
const FLOW_BUDGET: usize = 12_000;
/// Hardly a cut takes more than this off a figure.
const BEST_GAIN: f64 = 0.8;
/// A shorter method is not worth its name, unless it clears the warning.
const MIN_LINES: usize = 5;

pub struct Extraction {
    pub hint: Hint,
    /// Whether it is fit to be the advice, and not only an alternative.
    pub may_lead: bool,
}

pub struct Extractions<'a> {
    text: &'a str,
    body: &'a Stmt,
    places: &'a Places<'a>,
    rewriter: &'a Rewriter<'a>,
    goal: &'a Goal<'a>,
    cutter: Cutter<'a>,
    candidates: Vec<Candidate>,
    /// Scores in thousandths, with indices into `candidates` that make an earlier cut win a tie.
    queue: BinaryHeap<(i64, std::cmp::Reverse<usize>)>,
    trials_left: usize,
}

struct Candidate {
    cut: Cut,
    regions: Vec<Region>,
    /// Once it is measured.
    hint: Option<Hint>,
    is_edited: bool,
}

impl<'a> Extractions<'a> {
    pub fn of(
        text: &'a str,
        body: &'a Stmt,
        places: &'a Places<'a>,
        rewriter: &'a Rewriter<'a>,
        goal: &'a Goal<'a>,
    ) -> Self {
        let cutter = Cutter::new(text, places, rewriter.code);
        let candidates = cutter.cuts().into_iter().map(|cut| Candidate {
            cut,
            regions: Vec::new(),
            hint: None,
            is_edited: false,
        });
        let trials_left = (FLOW_BUDGET / Part::Stmt(body).decisions().max(1)).clamp(2, 120);
        let (candidates, queue) = (candidates.collect(), BinaryHeap::new());
        let mut extractions = Extractions {
            text,
            body,
            places,
            rewriter,
            goal,
            cutter,
            candidates,
            queue,
            trials_left,
        };
        (0..extractions.candidates.len()).for_each(|index| extractions.enqueue(index));
        extractions
    }

    /// The best of those left that `is_wanted`, which is told its span and whether it may still lead.
    pub fn next(&mut self, is_wanted: impl Fn(&Cut, bool) -> bool) -> Option<Extraction> {
        let mut unwanted = Vec::new();
        let found = loop {
            let Some(entry @ (_, std::cmp::Reverse(index))) = self.queue.pop() else { break None };
            let (candidate, may_lead) = (&self.candidates[index], self.may_lead(index));
            let advanced = match &candidate.hint {
                _ if !is_wanted(&candidate.cut, may_lead) => {
                    unwanted.push(entry);
                    continue;
                }
                Some(hint) if candidate.is_edited => {
                    break Some(Extraction { hint: hint.clone(), may_lead });
                }
                Some(_) => self.edit(index),
                None => self.measure(index),
            };
            if advanced.is_some() {
                self.enqueue(index);
            }
        };
        self.queue.extend(unwanted);
        found
    }

    fn may_lead(&self, index: usize) -> bool {
        let Candidate { cut, hint, .. } = &self.candidates[index];
        let is_long = line_breaks(cut.span.of(self.text)) + 1 >= MIN_LINES;
        !cut.reasons.iter().any(|reason| reason.bars_from_leading())
            && hint
                .as_ref()
                .is_none_or(|hint| self.goal.is_met_by(&hint.outcome()) && (hint.clears || is_long))
    }

    fn enqueue(&mut self, index: usize) {
        let Candidate { cut, hint, .. } = &self.candidates[index];
        let gain = Reason::Gain(
            hint.as_ref().map_or(BEST_GAIN, |hint| self.goal.gain(&hint.outcome()).min(BEST_GAIN)),
        );
        self.queue.push((
            (1000.0 * (score(&cut.reasons) + score(&[gain]))) as i64,
            std::cmp::Reverse(index),
        ));
    }

    fn measure(&mut self, index: usize) -> Option<()> {
        let Candidate { cut, regions, hint, .. } = &mut self.candidates[index];
        *regions = cut
            .runs
            .iter()
            .map(|(list, range)| self.places.region(*list, range.clone()))
            .collect::<Option<_>>()?;
        cut.reasons.extend(self.cutter.closer_look(cut)?);
        self.trials_left = self.trials_left.checked_sub(1)?;
        let (mut rest, mut methods) = (self.body.clone(), Vec::new());
        for ((list, range), region) in cut.runs.iter().zip(regions.iter()) {
            let statements = &self.places.lists[*list].statements[range.clone()];
            methods.push(self.goal.measure_new(&trial::extract(&mut rest, statements, region)));
            let is_disguised = region.rejoining().iter().any(|jump| {
                jump.end < region.span.end && !jump.of(self.text).starts_with("return")
            });
            if is_disguised && !cut.reasons.contains(&Reason::DisguisesJump) {
                cut.reasons.push(Reason::DisguisesJump);
            }
        }
        let measured = self.goal.hint(
            MoveKind::Extract(cut.piece),
            cut.span,
            Outcome { after: self.goal.measure(&rest), extracted: methods },
            Err(Refusal::LeftToEditor),
        );
        *hint = Some(measured).filter(|it| self.goal.is_helped_by(&it.outcome()));
        hint.as_ref().map(drop)
    }

    /// `None` if a variable would go in and out again, which no reviewer is glad to see.
    fn edit(&mut self, index: usize) -> Option<()> {
        let Candidate { cut, regions, hint, is_edited } = &mut self.candidates[index];
        let edits: Result<Vec<_>, Refusal> =
            regions.iter().map(|region| self.rewriter.extract(region)).collect();
        let crossings = || edits.iter().flatten();
        if edits.as_ref().is_err_and(|refusal| refusal.is_hazard()) {
            return None;
        }
        (!crossings().any(|it| it.is_round_trip)).then_some(())?;
        cut.reasons.extend(crossings().any(|it| it.displaces).then_some(Reason::DisplacesVariable));
        cut.reasons.extend(crossings().any(|it| it.returns_bystander).then_some(Reason::Unrelated));
        let joined = |edits: Vec<crate::rewrite::Extraction>| {
            Fix::joined(edits.into_iter().map(|edit| edit.fix)).ok_or(Refusal::SharedDeclaration)
        };
        if let [region] = &regions[..] {
            hint.as_mut()?.crossing = Some(Crossing::of(self.rewriter.code, region.span));
        }
        (hint.as_mut()?.fix, *is_edited) = (edits.and_then(joined), true);
        Some(())
    }
}
