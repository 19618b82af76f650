//! Extracts the statements that the user has selected, whether or not their function is warned.

use super::goal::Goal;
use super::hint::{Crossing, Hint, MoveKind};
use super::places::Places;
use super::remeasure;
use crate::rewrite::{Hazard, Refusal, Rewriter, describe};
use crate::text::Span;

pub fn extraction(rewriter: &Rewriter, goal: &Goal, selection: Span) -> Result<Hint, Refusal> {
    let code = rewriter.code;
    let places = Places::of(&code.flow);
    let mut readings = code.readings_of(selection).into_iter();
    let (list, range) =
        readings.find_map(|span| places.run_at(span)).ok_or(Refusal::NotWholeStatements)?;
    let mut region = places.region(code, list, range.clone()).ok_or(Hazard::JumpsOut)?;
    region.name = describe(code, region.span, &code.variables.crossing(region.span)).name;
    let fix = rewriter.extract(&region)?;
    let outcome =
        remeasure::outcome_of(code.subject, &fix, goal.metric).ok_or(Refusal::UnknownSyntax)?;
    let hint =
        goal.hint(MoveKind::Extract(places.piece(list, range)), region.span, outcome, Ok(fix));
    Ok(Hint { crossing: Some(Crossing::of(code, region.span)), ..hint })
}
