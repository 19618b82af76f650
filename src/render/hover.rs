//! The hovers: why a function has its level, then what to do, then the figures and the basis.

use super::cycles;
use super::markup::Markup;
use super::words::{self, count};
use super::{moves, verdict};
use crate::analysis::{Analysis, Costs, CycleStory, Function, Picture, Rule};
use crate::baseline::Standing;
use crate::flow::Keyword;
use crate::hints::{Failure, Hint};
use crate::settings::Weights;
use crate::text::Text;

/// A longer basis is cut here and summarized.
const MAX_CYCLES: usize = 6;

pub fn function(
    analysis: &Analysis,
    function: &Function,
    standing: Standing,
    hints: Result<&[Hint], Failure>,
    markup: Markup,
) -> String {
    let text = &analysis.text;
    let mut sections = vec![verdict(analysis, function, standing, markup)];
    if let Err(failure) = hints {
        sections.push(format!("There is no advice, since {failure}."));
    } else if let Some((best, others)) = hints.unwrap_or_default().split_first() {
        let others: String = others
            .iter()
            .map(|it| format!("\n- {}", moves::explained(text, function, it)))
            .collect();
        let or = if others.is_empty() { "" } else { "\n\nOr:\n" };
        sections.push(format!(
            "{} {}{or}{others}",
            markup.strong("What to do:"),
            moves::explained(text, function, best)
        ));
    } else if !function.warnings.is_empty() && standing != Standing::Accepted && !function.stale {
        let advice = general_advice(analysis, function, markup);
        sections.push(format!("{} {advice}", markup.strong("What to do:")));
    }
    sections.extend(costliest_part(analysis, function, markup));
    sections.push(pair(analysis, function, markup));
    sections.push(match Picture::of(analysis, function) {
        Some(picture) => {
            let title =
                if function.pair().exact { "Cycle basis" } else { "Cycles of the upper bound" };
            format!(
                "{}, by weight\n{}",
                markup.strong(title),
                list(text, picture.cycles.iter().collect(), markup)
            )
        }
        None => {
            "All this is stale: it is from the last text of the function that parsed.".to_owned()
        }
    });
    sections.join("\n\n")
}

/// The share of `written`, which the cycles know as `known`, and the cycles through it.
pub fn keyword(picture: &Picture, written: Keyword, known: Keyword, markup: Markup) -> String {
    let Picture { analysis, function, .. } = picture;
    let function = analysis.judged_with(function);
    let share = |rule: Rule| {
        let marks = Costs::of(function, rule, &analysis.metric)
            .map(|costs| costs.marks)
            .unwrap_or_default();
        let cost = marks.iter().find(|mark| mark.0.keyword == known).map_or(0, |mark| mark.1);
        format!(
            "{} of the {} of {}",
            markup.strong(&words::signed(cost)),
            rule.name(),
            words::figure(rule, function.measure.figure(rule))
        )
    };
    let mut rules = Rule::ALL;
    rules.sort_by_key(|&rule| function.worst_warning().is_some_and(|it| it.rule != rule));
    let is_through = |cycle: &&CycleStory| cycle.decisions.iter().any(|it| it.keyword == known);
    let through: Vec<&CycleStory> = picture.cycles.iter().filter(is_through).collect();
    format!(
        "This {} makes {} and {} in {}.\n\n{} through it, by weight\n{}",
        markup.code(written.word),
        share(rules[0]),
        share(rules[1]),
        markup.code(function.label()),
        count(through.len(), "cycle"),
        list(&analysis.text, through, markup),
    )
}

pub fn verdict(
    analysis: &Analysis,
    function: &Function,
    standing: Standing,
    markup: Markup,
) -> String {
    let sentence = verdict::sentence(function, &analysis.metric, markup);
    match standing {
        Standing::Accepted => {
            sentence + " It is accepted, and not warned about until it gets worse."
        }
        _ => sentence,
    }
}

/// For a warned function that no measured move helps.
fn general_advice(analysis: &Analysis, function: &Function, markup: Markup) -> String {
    let costs = Costs::of(function, Rule::Nesting, &analysis.metric);
    match costs.and_then(|costs| costs.deepest).filter(|_| function.measure.counts_lambdas) {
        Some(deepest) => format!(
            "its lambdas add to its depth. Move one that holds the deepest code, at line {}, into a named function.",
            markup.line(analysis.text.line_number(deepest.start))
        ),
        None => "no single move is likely to make it read better. Give each concern a function of its own, or suppress the warning if it reads well.".to_owned(),
    }
}

fn costliest_part(analysis: &Analysis, function: &Function, markup: Markup) -> Option<String> {
    let rule = function.marked_warning()?.rule;
    let (part, cost) = Costs::of(function, rule, &analysis.metric)?.costliest?;
    let part = cycles::decision(&analysis.text, part, markup);
    Some(format!("The costliest part is {part}, with {cost} of the {}.", rule.name()))
}

fn pair(analysis: &Analysis, function: &Function, markup: Markup) -> String {
    let (pair, measure) = (function.pair(), &function.measure);
    let mut told = format!(
        "{}: ν = {} is its cyclomatic complexity, the number of independent cycles in its control flow. ω {} {} is the least that they weigh together.",
        markup.strong(&pair.to_string()),
        pair.nu,
        if pair.exact { "=" } else { "≤" },
        pair.omega,
    );
    if pair.nu > 1 || measure.counts_lambdas {
        told += " Drift is ω − 2ν, and nesting is what depth would add to ω.";
        told += &format!(
            " Load, here {}, weighs ω and depth with how much code the branches hold.",
            measure.load
        );
    }
    if measure.counts_lambdas {
        told += " The pair is that of the function alone, but these three also count the lambdas in it, each as a loop.";
    } else if measure.folded_nu < pair.nu {
        let folded = count((pair.nu - measure.folded_nu) as usize, "decision");
        told += &format!(
            " These three are taken with tables folded: {folded} that read as rows of a table or a list are left out."
        );
    }
    if analysis.metric.weights == Weights::Nesting && pair.nu > 1 {
        told += " This ω is weighted by depth, but the drift is always taken from the plain one.";
    }
    told
}

fn list(text: &Text, cycles: Vec<&CycleStory>, markup: Markup) -> String {
    let shown = if cycles.len() <= MAX_CYCLES + 1 { cycles.len() } else { MAX_CYCLES };
    let told = cycles[..shown].iter().map(|it| {
        format!(
            "\n- {} {}",
            markup.strong(&format!("{}:", it.weight)),
            cycles::cycle(text, it, markup)
        )
    });
    let rest = cycles.get(shown).map(|heaviest| {
        let total: u64 = cycles[shown..].iter().map(|cycle| cycle.weight).sum();
        format!(
            "\n- and {} more of weight {} or less, together {total}",
            cycles.len() - shown,
            heaviest.weight
        )
    });
    told.chain(rest).collect()
}
