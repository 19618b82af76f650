//! The costly checks of a cut, which run only on those that rank well.

use super::cuts::Cut;
use super::goal::{Goal, Outcome};
use super::hint::{Crossing, Hint, MoveKind};
use super::places::Places;
use super::{remeasure, trial};
use crate::rewrite::{Fix, Refusal, Rewriter};

/// `None` if the cut is a hazard, or does not help.
pub fn hint(rewriter: &Rewriter, places: &Places, goal: &Goal, cut: &Cut) -> Option<Hint> {
    let code = rewriter.code;
    let estimate = estimate(rewriter, places, goal, cut);
    if !goal.is_helped_by(&estimate) {
        return None;
    }
    let fixes: Result<Vec<Fix>, Refusal> =
        cut.runs.iter().map(|run| rewriter.extract(&run.region)).collect();
    let fix = fixes.and_then(|fixes| Fix::joined(fixes).ok_or(Refusal::SharedDeclaration));
    let outcome = match &fix {
        Ok(fix) => remeasure::outcome_of(code.subject, fix, goal.metric)?,
        Err(refusal) if refusal.is_hazard() => return None,
        Err(_) => estimate,
    };
    let crossing = (cut.runs.len() == 1).then(|| Crossing::of(code, cut.span));
    let hint = goal.hint(MoveKind::Extract(cut.piece), cut.span, outcome, fix);
    Some(Hint { crossing, topic: cut.topic.clone(), likelihood: cut.likelihood, ..hint })
}

/// What the flow shows, which is far cheaper than an edit.
fn estimate(rewriter: &Rewriter, places: &Places, goal: &Goal, cut: &Cut) -> Outcome {
    let mut rest = rewriter.code.flow.clone();
    let mut extracted = Vec::new();
    for run in &cut.runs {
        let statements = &places.lists[run.list].statements[run.range.clone()];
        extracted.push(goal.measure_new(&trial::extract(&mut rest, statements, &run.region)));
    }
    Outcome { after: goal.measure(&rest), extracted }
}
