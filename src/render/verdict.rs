//! Why a function has its level, in one sentence.

use super::markup::Markup;
use super::words::figure;
use crate::analysis::{Function, Gauge, Level, Rule, Warning};
use crate::settings::Metric;

/// Such as "`total` is borderline: many decisions follow one another (drift 23, limit 20), but …".
pub fn sentence(function: &Function, metric: &Metric, markup: Markup) -> String {
    let name = markup.code(function.label());
    if function.level != Level::Fine {
        let level = markup.strong(function.level.name());
        let gauge = gauge_clause(function, metric);
        return format!("{name} is {level}: {}, {gauge}.", strays(&function.findings));
    }
    if function.is_suppressed(metric) {
        let silenced: Vec<Warning> = function.measure.warnings(metric).collect();
        let level = markup.strong("suppressed");
        return format!(
            "{name} is {level}: {}, but the code says to ignore that.",
            strays(&silenced)
        );
    }
    if function.measure.is_joined {
        let how = markup.strong("with the code around it");
        return format!(
            "{name} is judged {how}, where its decisions count as those of a loop would."
        );
    }
    format!("{name} is {}: {}.", markup.strong(Level::Fine.name()), why_fine(function, metric))
}

fn why_fine(function: &Function, metric: &Metric) -> String {
    let measure = &function.measure;
    if measure.pair.nu == 1 && !measure.counts_lambdas {
        return "it does not branch".to_owned();
    }
    let [drift, nesting] = Rule::ALL.map(|rule| beside_limit(&measure.against_limit(rule, metric)));
    format!("its decisions are neither too many in a row ({drift}) nor too deep ({nesting})")
}

/// What the figures that reach their limits mean to a reader.
fn strays(findings: &[Warning]) -> String {
    let told = findings.iter().map(|finding| {
        let meaning = match finding.rule {
            Rule::Drift => "many decisions follow one another",
            Rule::Nesting => "its decisions lie deep inside one another",
            Rule::Nu => "it has more decisions than this project allows",
        };
        format!("{meaning} ({})", beside_limit(finding))
    });
    told.collect::<Vec<_>>().join(", ")
}

/// What tells tangled from borderline.
fn gauge_clause(function: &Function, metric: &Metric) -> String {
    let gauge = Gauge::of(metric.edition);
    let meaning = match (gauge, function.level) {
        (Gauge::Load, Level::Tangled) => "and its branches hold much code",
        (Gauge::Load, _) => "but its branches do not hold enough code to make it tangled",
        (Gauge::Score, Level::Tangled) => "and ω times its depth is high",
        (Gauge::Score, _) => "but ω times its depth is too low to make it tangled",
    };
    let value = gauge.read(&function.measure);
    format!("{meaning} ({} {value}, tangled from {})", gauge.name(), gauge.tangled_from(metric))
}

/// Such as `drift 23, limit 20`.
fn beside_limit(warning: &Warning) -> String {
    let Warning { rule, limit, .. } = *warning;
    format!("{} {}, limit {limit}", rule.name(), figure(rule, warning.figure))
}
