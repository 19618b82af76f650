//! Chooses the moves that are offered: those that need no name, then the best extractions.
//!
//! An edit that is offered is measured again from its text, which gives the pair that is promised.

use super::extractions::Extractions;
use super::goal::{Goal, Outcome};
use super::hint::{Hint, MoveKind};
use super::places::Places;
use super::{flatten, remeasure, trial};
use crate::flow::{Part, Stmt};
use crate::rewrite::{Rewriter, Subject};
use crate::text::Span;

/// How many cuts without an edit are passed over in search of one that has one.
const MAX_REFUSALS: usize = 24;
/// A move that needs no name comes first if it takes this share off the figure, and else last.
const STRONG_GAIN: f64 = 0.25;
/// How many conditions and else-if chains are tried.
const MAX_PLACES: usize = 4;

pub fn best_moves(rewriter: &Rewriter, goal: &Goal, wanted: usize) -> Vec<Hint> {
    let subject = rewriter.code.subject;
    let body = &rewriter.code.flow;
    let places = Places::of(body);
    let mut search = Search {
        subject,
        rewriter,
        body,
        goal,
        places: &places,
        wanted,
        edits: Vec::new(),
        advice: Vec::new(),
    };
    let nameless = search.switches().into_iter().chain(flatten::hint(rewriter, goal));
    let mut nameless: Vec<Hint> = nameless.collect();
    nameless.sort_by(|a, b| goal.gain(&b.outcome()).total_cmp(&goal.gain(&a.outcome())));
    let (strong, slight): (Vec<Hint>, Vec<Hint>) =
        nameless.into_iter().partition(|it| it.clears || goal.gain(&it.outcome()) >= STRONG_GAIN);
    strong.into_iter().for_each(|hint| search.offer(hint, true));
    if search.edits.len() < wanted {
        search.extractions();
    }
    slight.into_iter().for_each(|hint| search.offer(hint, true));
    search.edits.into_iter().chain(search.advice).take(wanted).collect()
}

struct Search<'a> {
    subject: &'a Subject<'a>,
    rewriter: &'a Rewriter<'a>,
    body: &'a Stmt,
    goal: &'a Goal<'a>,
    places: &'a Places<'a>,
    wanted: usize,
    /// The first is fit to be the advice.
    edits: Vec<Hint>,
    /// What is worth doing and has no edit.
    advice: Vec<Hint>,
}

impl Search<'_> {
    fn extractions(&mut self) {
        let mut extractions = Extractions::of(
            self.subject.member_text,
            self.body,
            self.places,
            self.rewriter,
            self.goal,
        );
        let mut conditions = Some(());
        for _ in 0..MAX_REFUSALS {
            if self.edits.len() >= self.wanted {
                return;
            }
            let is_wanted = |span, may_lead| {
                (may_lead || !self.edits.is_empty()) && !repeats(&self.edits, span)
            };
            match extractions.next(|cut, may_lead| is_wanted(cut.span, may_lead)) {
                Some(extraction) => self.offer(extraction.hint, extraction.may_lead),
                // A named condition comes last, but once it leads the lesser cuts may follow.
                None if conditions.take().is_some() => {
                    for hint in self.predicates() {
                        let clears = hint.clears;
                        self.offer(hint, clears);
                    }
                }
                None => return,
            }
        }
    }

    fn offer(&mut self, hint: Hint, may_lead: bool) {
        if hint.fix.is_err() {
            if may_lead && !repeats(&self.advice, hint.span) {
                self.advice.push(hint);
            }
        } else if self.edits.len() < self.wanted
            && let Some(hint) = self.measured_from_text(hint)
        {
            let is_fit = if self.edits.is_empty() {
                may_lead && self.goal.is_met_by(&hint.outcome())
            } else {
                self.goal.is_helped_by(&hint.outcome())
            };
            self.advice.retain(|it| !is_fit || !repeats(std::slice::from_ref(&hint), it.span));
            self.edits.extend(is_fit.then_some(hint));
        }
    }

    fn predicates(&self) -> Vec<Hint> {
        let mut conditions = self.places.conditions.clone();
        conditions.sort_by_cached_key(|it| std::cmp::Reverse(it.decisions()));
        let hints = conditions.into_iter().take(MAX_PLACES).filter_map(|part| {
            let Part::Expr(condition) = part else { return None };
            let (rest, method) = trial::predicate(self.body, condition);
            let outcome = Outcome {
                after: self.goal.measure(&rest),
                extracted: vec![self.goal.measure_new(&method)],
            };
            if !self.goal.is_met_by(&outcome) {
                return None;
            }
            let fix = self.rewriter.name_condition(condition.span);
            let is_hazard = fix.as_ref().is_err_and(|refusal| refusal.is_hazard());
            (!is_hazard).then(|| self.goal.hint(MoveKind::Predicate, condition.span, outcome, fix))
        });
        hints.collect()
    }

    fn switches(&self) -> Vec<Hint> {
        let chains = self
            .places
            .chains
            .iter()
            .filter_map(|&(span, chain)| Some((span, self.rewriter.switch(span, chain)?)));
        let hints = chains.take(MAX_PLACES).map(|(span, fix)| {
            self.goal.hint(
                MoveKind::Switch,
                span,
                Outcome::in_place(self.goal.measure(&trial::switch(self.body, span))),
                fix,
            )
        });
        hints.filter(|hint| self.goal.is_met_by(&hint.outcome())).collect()
    }

    fn measured_from_text(&self, hint: Hint) -> Option<Hint> {
        if matches!(hint.kind, MoveKind::Flatten(_)) {
            return Some(hint);
        }
        let outcome =
            remeasure::outcome_of(self.subject, hint.fix.as_ref().ok()?, self.goal.metric)?;
        Some(Hint {
            crossing: hint.crossing,
            ..self.goal.hint(hint.kind, hint.span, outcome, hint.fix)
        })
    }
}

/// Whether one of `hints` extracts nearly the same code, so that `span` is no real alternative.
fn repeats(hints: &[Hint], span: Span) -> bool {
    hints.iter().filter(|it| !it.extracted.is_empty()).any(|it| {
        let shared = it.span.end.min(span.end).saturating_sub(it.span.start.max(span.start));
        10 * shared > 9 * it.span.len().max(span.len())
    })
}
