//! Measures the functions of one member, the inner ones first.

use super::lambdas::Nesting;
use super::measure::Measure;
use super::view::View;
use crate::fault::isolate;
use crate::outline::{Cause, Definition, Problem};
use crate::settings::{Edition, Metric};

/// One result for each of `definitions`.
pub fn measure_member(
    definitions: &[Definition],
    metric: &Metric,
) -> Vec<Result<Measure, Problem>> {
    let alone = |index: usize, depth| {
        let definition = &definitions[index];
        measure(definition, &View::alone(definition, depth, metric), metric)
    };
    if metric.edition == Edition::One || definitions.len() == 1 {
        return (0..definitions.len()).map(|index| alone(index, 0)).collect();
    }
    let nesting = Nesting::of(definitions);
    let mut measures: Vec<_> =
        (0..definitions.len()).map(|index| alone(index, nesting.depths[index])).collect();
    for (measure, &may_join) in measures.iter_mut().zip(&nesting.may_join) {
        let Ok(measure) = measure else { continue };
        // A lambda that is tangled by itself is the one to mend, so it keeps its own verdict.
        let is_tangled = measure.warnings(metric).next().is_some() && measure.is_heavy(metric);
        measure.is_joined = may_join && !is_tangled;
    }
    for (index, definition) in definitions.iter().enumerate() {
        let is_joined = |index: usize| measures[index].is_ok_and(|it| it.is_joined);
        if !is_joined(index) && nesting.inner[index].iter().any(|&lambda| is_joined(lambda)) {
            let view = View::with_lambdas(definitions, &nesting, &measures, index, metric);
            measures[index] = measure(definition, &view, metric);
        }
    }
    measures
}

fn measure(definition: &Definition, view: &View, metric: &Metric) -> Result<Measure, Problem> {
    let body = definition.body.as_ref().map_err(|problem| *problem)?;
    let measure = isolate(|| {
        #[cfg(test)]
        assert_ne!(definition.name, super::tests::PANICKING_FUNCTION);
        Measure::of(body, view, metric)
    });
    measure.ok_or(Problem { offset: definition.declaration.name.start, cause: Cause::Bug })
}
