//! Measures an edit again from its text, which gives the pairs that are promised.

use super::goal::Outcome;
use crate::analysis::{Measure, measure_member};
use crate::outline::Definition;
use crate::rewrite::{Fix, Subject};
use crate::settings::Metric;

/// `None` if the edited code does not parse.
pub fn outcome_of(subject: &Subject, fix: &Fix, metric: &Metric) -> Option<Outcome> {
    let (_, after) = measured(subject, &fix.applied_to(subject.member_text), metric)?;
    let extracted = fix.new_functions().map(|text| {
        let definitions = subject.definitions_in_new(&text);
        measure_member(&definitions, metric).into_iter().next()?.ok()
    });
    Some(Outcome { after, extracted: extracted.collect::<Option<_>>()? })
}

/// The subject as an edited `member_text` has it.
pub fn measured(
    subject: &Subject,
    member_text: &str,
    metric: &Metric,
) -> Option<(Definition, Measure)> {
    let definitions = subject.definitions_in(member_text);
    let own = subject.definition;
    // An edit changes nothing before the function's name.
    let index =
        definitions.iter().position(|it| it.declaration.name.start == own.declaration.name.start);
    let index = index.or_else(|| definitions.iter().position(|it| it.name == own.name))?;
    let measure = measure_member(&definitions, metric).into_iter().nth(index)?.ok()?;
    Some((definitions.into_iter().nth(index)?, measure))
}
