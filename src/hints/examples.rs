//! Every move of a function with its features, for the program that fits the ranking.

use super::advisor::with_goal;
use super::cuts::cuts;
use super::places::Places;
use super::ranking::{Features, Profile, step_features};
use super::search::bonus;
use super::{extraction, flatten, plans};
use crate::analysis::{Analysis, Function};
use crate::rewrite::Surroundings;
use crate::text::Span;

pub struct Example {
    pub is_cut: bool,
    /// The first and the last line of the code concerned.
    pub lines: (usize, usize),
    pub features: Features,
    /// What the search adds to its likelihood. `None` if the search would not recommend it at any.
    pub bonus: Option<f64>,
}

pub fn examples(analysis: &Analysis, function: &Function) -> Vec<Example> {
    let surroundings =
        Surroundings::of(analysis.language, analysis.text.as_str(), analysis.outline());
    let lines = |span: Span| analysis.text.line_numbers(function.place(span));
    let examples = with_goal(analysis, function, &surroundings, |rewriter, goal| {
        let code = rewriter.code;
        let places = Places::of(&code.flow);
        let profile = Profile::of(code);
        let mut examples = Vec::new();
        for cut in cuts(code, &places, &profile) {
            let hint = extraction::hint(rewriter, &places, goal, &cut)
                .filter(|hint| goal.is_met_by(&hint.outcome()));
            examples.push(Example {
                is_cut: true,
                lines: lines(cut.span),
                features: cut.features,
                bonus: hint.as_ref().map(bonus),
            });
        }
        for plan in plans::plans(code) {
            let hint = flatten::alone(rewriter, goal, &plan);
            let first = plan.clauses().first().map_or(plan.site, |clause| clause.keyword.span);
            examples.push(Example {
                is_cut: false,
                lines: lines(first.to(plan.span())),
                features: step_features(code, &profile, &plan),
                bonus: hint.as_ref().map(bonus),
            });
        }
        examples
    });
    examples.unwrap_or_default()
}
