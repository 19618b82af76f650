//! All the guards, merged `if`s and dropped `else`s that help one function, as one move.

use super::goal::{Goal, Outcome};
use super::hint::{Hint, MoveKind};
use super::plans::plans;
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
    steps: Vec<Step>,
    /// What the flow shows the function to be after them.
    estimate: Measure,
}

struct Step {
    kind: Flattening,
    span: Span,
    fix: Result<Fix, Refusal>,
}

/// An edit if one helps enough, and else the advice that has none.
pub fn hint(rewriter: &Rewriter, goal: &Goal) -> Option<Hint> {
    edit(rewriter, goal).or_else(|| advice(rewriter, goal))
}

/// Rewrites the text round by round.
fn edit(rewriter: &Rewriter, goal: &Goal) -> Option<Hint> {
    let original = rewriter.code.subject;
    let mut text = original.member_text.to_owned();
    let mut after = goal.before;
    let mut kinds = Vec::new();
    let mut steps = round(rewriter, goal, Result::is_ok).steps;
    for number in 1..=MAX_ROUNDS {
        if steps.is_empty() {
            break;
        }
        kinds.extend(steps.iter().map(|step| step.kind));
        text = Fix::joined(steps.into_iter().flat_map(|step| step.fix))?.applied_to(&text);
        let (definition, measure) = remeasure::measured(original, &text, goal.metric)?;
        after = measure;
        let subject = Subject { member_text: &text, definition: &definition, ..*original };
        steps = if number < MAX_ROUNDS { next_steps(&subject, goal) } else { Vec::new() };
    }
    let outcome = Outcome::in_place(after);
    if kinds.is_empty() || !goal.is_met_by(&outcome) {
        return None;
    }
    let fix = Fix::between(original.member_text, &text);
    let span = fix.span(original.member_text);
    Some(goal.hint(MoveKind::Flatten(kinds), span, outcome, Ok(fix)))
}

/// The next round, in a text that an earlier one has changed.
fn next_steps(subject: &Subject, goal: &Goal) -> Vec<Step> {
    // The lambdas and sizes of the first text are at other places now.
    let view = goal.view.alone_at_same_depth(subject.definition, goal.metric);
    let goal = Goal { view: &view, ..*goal };
    Rewriter::with(subject, |rewriter| round(rewriter, &goal, Result::is_ok).steps)
        .unwrap_or_default()
}

/// What a person could do by hand. A hazard is not even that.
fn advice(rewriter: &Rewriter, goal: &Goal) -> Option<Hint> {
    let is_harmless =
        |fix: &Result<Fix, Refusal>| !fix.as_ref().is_err_and(|refusal| refusal.is_hazard());
    let Round { steps, estimate } = round(rewriter, goal, is_harmless);
    let refusal = steps.iter().find_map(|step| step.fix.as_ref().err().copied())?;
    let span = steps.first()?.span.to(steps.last()?.span);
    let kind = MoveKind::Flatten(steps.iter().map(|step| step.kind).collect());
    let outcome = Outcome::in_place(estimate);
    goal.is_met_by(&outcome).then(|| goal.hint(kind, span, outcome, Err(refusal)))
}

/// Takes each plan that helps and whose edit `is_accepted`, outermost first.
fn round(
    rewriter: &Rewriter,
    goal: &Goal,
    is_accepted: fn(&Result<Fix, Refusal>) -> bool,
) -> Round {
    let plans: Vec<Restructure> = plans(rewriter.code);
    let mut flow = rewriter.code.flow.clone();
    let estimate = if plans.is_empty() { goal.before } else { goal.measure(&flow) };
    let mut round = Round { steps: Vec::new(), estimate };
    for plan in plans.iter().take(MAX_SITES) {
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
            round.steps.push(Step { kind: plan.kind(), span: plan.span(), fix });
        }
    }
    round
}
