//! All the guards, merged `if`s and dropped `else`s that help one function, as one move.

use super::goal::{Goal, Outcome};
use super::hint::{Hint, MoveKind};
use super::plans::plans;
use super::ranking::{Profile, STEP, step_features};
use super::{remeasure, trial};
use crate::analysis::Measure;
use crate::rewrite::{Fix, Flattening, Refusal, Restructure, Rewriter, Subject};
use crate::text::Span;

/// An `if` inside one that was rewritten waits for the next round.
const MAX_ROUNDS: usize = 4;
/// How many places are measured in a round.
const MAX_SITES: usize = 16;

/// Rewrites that each help, and of which none is inside another.
struct Round {
    steps: Vec<Rewrite>,
    /// What the flow shows the function to be after them.
    estimate: Measure,
}

struct Rewrite {
    kind: Flattening,
    span: Span,
    /// `None` for a step that only makes room for others.
    likelihood: Option<f64>,
    fix: Result<Fix, Refusal>,
}

/// An edit if one helps enough, and else the advice that has none.
pub fn hint(rewriter: &Rewriter, profile: &Profile, goal: &Goal) -> Option<Hint> {
    let plans = likely_plans(rewriter, profile, STEP.threshold);
    let edits = round(rewriter, goal, &plans, Result::is_ok);
    let edits = [edit(rewriter, goal, edits.steps), with_early_returns(rewriter, goal)];
    // On a tie the smaller change wins, which is the first.
    let best = edits
        .into_iter()
        .flatten()
        .min_by(|a, b| goal.total(&a.after).total_cmp(&goal.total(&b.after)));
    best.or_else(|| advice(goal, round(rewriter, goal, &plans, is_no_hazard)))
}

/// A safe edit that helps, however unlikely it is to be merged.
pub fn any_edit(rewriter: &Rewriter, profile: &Profile, goal: &Goal) -> Option<Hint> {
    let plans = likely_plans(rewriter, profile, 0.0);
    edit(rewriter, goal, round(rewriter, goal, &plans, Result::is_ok).steps)
}

/// The move that `plan` would lead to if it were the only likely one.
#[cfg(feature = "internals")]
pub fn alone(rewriter: &Rewriter, goal: &Goal, plan: &Restructure) -> Option<Hint> {
    let round = round(rewriter, goal, &[(plan.clone(), 1.0)], is_no_hazard);
    if round.steps.iter().all(|step| step.fix.is_ok()) {
        edit(rewriter, goal, round.steps)
    } else {
        advice(goal, round)
    }
}

/// Replaces a result variable by `return`s, if that lets guards follow.
fn with_early_returns(rewriter: &Rewriter, goal: &Goal) -> Option<Hint> {
    let fix = rewriter.early_returns()?;
    let first = Rewrite {
        kind: Flattening::Returns,
        span: rewriter.code.flow.span,
        likelihood: None,
        fix: Ok(fix),
    };
    let hint = edit(rewriter, goal, vec![first])?;
    goal.is_met_by(&hint.outcome()).then_some(hint)
}

fn likeliest(steps: &[Rewrite]) -> Option<f64> {
    steps.iter().filter_map(|step| step.likelihood).reduce(f64::max)
}

/// A hazard is not even advice.
fn is_no_hazard(fix: &Result<Fix, Refusal>) -> bool {
    !fix.as_ref().is_err_and(|refusal| refusal.is_hazard())
}

fn likely_plans(rewriter: &Rewriter, profile: &Profile, threshold: f64) -> Vec<(Restructure, f64)> {
    let rated = plans(rewriter.code).into_iter().map(|plan| {
        let likelihood = STEP.likelihood(&step_features(rewriter.code, profile, &plan));
        (plan, likelihood)
    });
    let mut likely: Vec<_> = rated.filter(|(_, likelihood)| *likelihood >= threshold).collect();
    // Of two rewrites of one `if`, the likelier is tried first.
    likely
        .sort_by(|(a, of_a), (b, of_b)| a.site.start.cmp(&b.site.start).then(of_b.total_cmp(of_a)));
    likely.truncate(MAX_SITES);
    likely
}

/// Rewrites the text round by round, from the first `steps` on.
fn edit(rewriter: &Rewriter, goal: &Goal, mut steps: Vec<Rewrite>) -> Option<Hint> {
    let original = rewriter.code.subject;
    let mut likelihood = None;
    let mut text = original.member_text.to_owned();
    let mut after = goal.before;
    let mut kinds = Vec::new();
    for number in 1..=MAX_ROUNDS {
        if steps.is_empty() {
            break;
        }
        // A move stands or falls with the first round that flattens anything.
        likelihood = likelihood.or(likeliest(&steps));
        kinds.extend(steps.iter().map(|step| step.kind));
        text = Fix::joined(steps.into_iter().flat_map(|step| step.fix))?.applied_to(&text);
        let (definition, measure) = remeasure::measured(original, &text, goal.metric)?;
        after = measure;
        let subject = Subject { member_text: &text, definition: &definition, ..*original };
        // Once a flattening has begun, it reads badly if it stops halfway.
        let threshold = if likelihood.is_some() { STEP.threshold / 2.0 } else { STEP.threshold };
        steps =
            if number < MAX_ROUNDS { next_steps(&subject, goal, threshold) } else { Vec::new() };
    }
    let likelihood = likelihood?;
    let outcome = Outcome::in_place(after);
    if !goal.is_helped_by(&outcome) {
        return None;
    }
    let fix = Fix::between(original.member_text, &text);
    let span = fix.span(original.member_text);
    Some(Hint { likelihood, ..goal.hint(MoveKind::Flatten(kinds), span, outcome, Ok(fix)) })
}

/// The next round, in a text that an earlier one has changed.
fn next_steps(subject: &Subject, goal: &Goal, threshold: f64) -> Vec<Rewrite> {
    // The lambdas and sizes of the first text are at other places now.
    let view = goal.view.alone_at_same_depth(subject.definition, goal.metric);
    let goal = Goal { view: &view, ..*goal };
    let steps = Rewriter::with(subject, |rewriter| {
        let plans = likely_plans(rewriter, &Profile::of(rewriter.code), threshold);
        round(rewriter, &goal, &plans, Result::is_ok).steps
    });
    steps.unwrap_or_default()
}

/// What a person could do by hand.
fn advice(goal: &Goal, Round { steps, estimate }: Round) -> Option<Hint> {
    let refusal = steps.iter().find_map(|step| step.fix.as_ref().err().copied())?;
    let likelihood = likeliest(&steps)?;
    let span = steps.first()?.span.to(steps.last()?.span);
    let kind = MoveKind::Flatten(steps.iter().map(|step| step.kind).collect());
    let outcome = Outcome::in_place(estimate);
    goal.is_met_by(&outcome)
        .then(|| Hint { likelihood, ..goal.hint(kind, span, outcome, Err(refusal)) })
}

/// Takes each of `plans` that helps and whose edit `is_accepted`, outermost first.
fn round(
    rewriter: &Rewriter,
    goal: &Goal,
    plans: &[(Restructure, f64)],
    is_accepted: fn(&Result<Fix, Refusal>) -> bool,
) -> Round {
    let mut round = Round { steps: Vec::new(), estimate: goal.before };
    if plans.is_empty() {
        return round;
    }
    let mut flow = rewriter.code.flow.clone();
    round.estimate = goal.measure(&flow);
    for (plan, likelihood) in plans {
        if round.steps.iter().any(|step| step.span.overlaps(plan.span())) {
            continue;
        }
        let tried = trial::restructured(&flow, plan);
        let after = goal.measure(&tried);
        if goal.total(&after) >= goal.total(&round.estimate) || !goal.is_harmless(&after) {
            continue;
        }
        let fix = rewriter.restructure(plan);
        if is_accepted(&fix) {
            flow = tried;
            round.estimate = after;
            round.steps.push(Rewrite {
                kind: plan.kind(),
                span: plan.span(),
                likelihood: Some(*likelihood),
                fix,
            });
        }
    }
    round
}
