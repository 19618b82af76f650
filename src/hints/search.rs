//! Chooses the moves that are recommended, and the lesser ones that an editor offers on request.

use super::cuts::cuts;
use super::goal::{Goal, Outcome};
use super::hint::{Hint, MoveKind};
use super::places::Places;
use super::ranking::{CUT, Profile};
use super::{extraction, flatten, remeasure, trial};
use crate::flow::Part;
use crate::rewrite::Rewriter;
use crate::text::Span;

/// Decisions that may be measured in all, over the cuts of one function.
const FLOW_BUDGET: usize = 12_000;
const MAX_TRIALS: usize = 24;
/// How many conditions and else-if chains are tried.
const MAX_PLACES: usize = 4;
/// Moves are about as likely if they differ by less. The one that clears the warning then leads.
const CLEARING_BONUS: f64 = 0.05;
/// The same for a move that has an edit.
const EDIT_BONUS: f64 = 0.05;
/// The labels say nothing of these two. A switch is nearly always welcome, and a named condition seldom enough.
const SWITCH_LIKELIHOOD: f64 = 0.75;
const CONDITION_LIKELIHOOD: f64 = 0.2;

/// The moves that a reviewer is likely to merge, best first.
pub fn recommended(rewriter: &Rewriter, goal: &Goal, wanted: usize) -> Vec<Hint> {
    let code = rewriter.code;
    let places = Places::of(&code.flow);
    let profile = Profile::of(code);
    let mut hints = switches(rewriter, &places, goal);
    hints.extend(flatten::hint(rewriter, &profile, goal));
    let likely =
        cuts(code, &places, &profile).into_iter().take_while(|cut| cut.likelihood >= CUT.threshold);
    for cut in likely.take(trials(rewriter)) {
        let best_case = cut.likelihood + CLEARING_BONUS + EDIT_BONUS;
        let unbeatable = hints.iter().filter(|hint| standing(hint) >= best_case);
        if distinct(unbeatable.cloned().collect()).len() >= wanted {
            break;
        }
        hints.extend(
            extraction::hint(rewriter, &places, goal, &cut)
                .filter(|hint| goal.is_met_by(&hint.outcome())),
        );
    }
    hints.sort_by(|a, b| standing(b).total_cmp(&standing(a)));
    distinct(hints).into_iter().take(wanted).collect()
}

/// Safe edits that help, but are not likely enough to be advice. None repeats one of `hints`.
pub fn lesser(rewriter: &Rewriter, goal: &Goal, hints: &[Hint], wanted: usize) -> Vec<Hint> {
    let code = rewriter.code;
    let places = Places::of(&code.flow);
    let profile = Profile::of(code);
    let mut found: Vec<Hint> = Vec::new();
    if !hints.iter().any(|hint| matches!(hint.kind, MoveKind::Flatten(_)) && hint.fix.is_ok()) {
        found.extend(flatten::any_edit(rewriter, &profile, goal));
    }
    if !code.spelling.extracts {
        return found;
    }
    for cut in cuts(code, &places, &profile).iter().take(trials(rewriter)) {
        if found.len() < wanted && !repeats(hints, cut.span) && !repeats(&found, cut.span) {
            found.extend(
                extraction::hint(rewriter, &places, goal, cut).filter(|hint| hint.fix.is_ok()),
            );
        }
    }
    found.extend(conditions(rewriter, &places, goal));
    found
}

fn standing(hint: &Hint) -> f64 {
    hint.likelihood + bonus(hint)
}

/// What a move gains over one that is as likely.
pub fn bonus(hint: &Hint) -> f64 {
    f64::from(hint.clears) * CLEARING_BONUS + f64::from(hint.fix.is_ok()) * EDIT_BONUS
}

fn trials(rewriter: &Rewriter) -> usize {
    let decisions = Part::Stmt(&rewriter.code.flow).decisions();
    (FLOW_BUDGET / decisions.max(1)).clamp(2, MAX_TRIALS)
}

fn switches(rewriter: &Rewriter, places: &Places, goal: &Goal) -> Vec<Hint> {
    let code = rewriter.code;
    let chains = places
        .chains
        .iter()
        .filter_map(|&(span, chain)| Some((span, rewriter.switch(span, chain)?)));
    let hints = chains.take(MAX_PLACES).filter_map(|(span, fix)| {
        let outcome = match &fix {
            Ok(fix) => remeasure::outcome_of(code.subject, fix, goal.metric)?,
            Err(_) => Outcome::in_place(goal.measure(&trial::switch(&code.flow, span))),
        };
        // Advice that the reader must first check against the types comes after a likely edit.
        let likelihood = if fix.is_ok() { SWITCH_LIKELIHOOD } else { CUT.threshold };
        goal.is_met_by(&outcome)
            .then(|| Hint { likelihood, ..goal.hint(MoveKind::Switch, span, outcome, fix) })
    });
    hints.collect()
}

/// The longest conditions that can be named.
fn conditions(rewriter: &Rewriter, places: &Places, goal: &Goal) -> Vec<Hint> {
    let mut conditions = places.conditions.clone();
    conditions.sort_by_cached_key(|condition| std::cmp::Reverse(condition.decisions()));
    let hints = conditions.into_iter().take(MAX_PLACES).filter_map(|condition| {
        let span = condition.span();
        let fix = rewriter.name_condition(span).ok()?;
        let outcome = remeasure::outcome_of(rewriter.code.subject, &fix, goal.metric)?;
        let is_gain = goal.is_helped_by(&outcome);
        is_gain.then(|| Hint {
            likelihood: CONDITION_LIKELIHOOD,
            ..goal.hint(MoveKind::Predicate, span, outcome, Ok(fix))
        })
    });
    hints.collect()
}

/// Without each extraction that repeats an earlier one.
fn distinct(hints: Vec<Hint>) -> Vec<Hint> {
    let mut kept: Vec<Hint> = Vec::new();
    for hint in hints {
        if hint.extracted.is_empty() || !repeats(&kept, hint.span) {
            kept.push(hint);
        }
    }
    kept
}

/// Whether one of `hints` extracts much the same code, so that `span` is no real alternative.
fn repeats(hints: &[Hint], span: Span) -> bool {
    hints.iter().filter(|hint| !hint.extracted.is_empty()).any(|hint| {
        let shared = hint.span.end.min(span.end).saturating_sub(hint.span.start.max(span.start));
        4 * shared > 3 * hint.span.len().max(span.len())
    })
}
