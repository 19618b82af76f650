//! The words for a verdict that the editor and the command line share. All are plain text.
//!
//! What they call drift or nesting is always the figure that the rule judges.

use crate::analysis::{Figure, Function, Gauge, Level, NEAR, Pair, Rule, Warning};
use crate::baseline::Standing;
use crate::outline::FunctionKind;
use crate::settings::{Edition, Metric};

/// Such as `(4, 11) · fine` or `⚠ (13, 49) · borderline · drift 23 (limit 20)`.
pub fn lens(
    function: &Function,
    metric: &Metric,
    standing: Standing,
    at_head: Option<Pair>,
) -> String {
    let (pair, is_accepted) = (function.pair(), standing == Standing::Accepted);
    let sign = if function.warnings.is_empty() || is_accepted { "" } else { "⚠ " };
    let lambda = if function.kind() == FunctionKind::Lambda { "λ " } else { "" };
    let mut parts = vec![format!("{sign}{lambda}{pair}")];
    let is_suppressed = function.is_suppressed(metric);
    if function.level == Level::Fine && function.measure.is_joined {
        parts.push("judged with the code around it".to_owned());
    } else if function.level != Level::Fine || pair.nu > 1 && !is_suppressed {
        parts.push(function.level.name().to_owned());
        let rules = Rule::in_force(metric);
        let mut figures: Vec<Warning> =
            rules.map(|rule| function.measure.against_limit(rule, metric)).collect();
        figures.sort_by(|a, b| b.share().total_cmp(&a.share()));
        // Beside a figure that is over its limit, one that is only near it would distract.
        let is_shown = |it: &Warning| {
            if function.level == Level::Fine {
                it.share() >= NEAR
            } else {
                function.findings.contains(it)
            }
        };
        parts.extend(figures.into_iter().filter(is_shown).map(|it| {
            format!("{} {} (limit {})", it.rule.name(), figure(it.rule, it.figure), it.limit)
        }));
    }
    if function.level != Level::Fine && function.measure.counts_lambdas {
        parts.push("with its lambdas".to_owned());
    }
    let silenced = function.measure.warnings(metric).find(|it| !function.findings.contains(it));
    parts.extend(silenced.map(|it| {
        if function.findings.is_empty() {
            "suppressed".to_owned()
        } else {
            format!("{} suppressed", it.rule.name())
        }
    }));
    parts.extend(is_accepted.then(|| "accepted".to_owned()));
    parts.extend(at_head.filter(|&before| before != pair).map(|before| format!("was {before}")));
    parts.extend(function.stale.then(|| "stale".to_owned()));
    parts.join(" · ")
}

/// Such as `total is borderline: its drift is 23, over the limit of 20 (…).`
///
/// In edition 2 it names the function's other warnings too, and the load.
pub fn warning(function: &Function, warning: &Warning, metric: &Metric) -> String {
    let mut named = vec![warning];
    if metric.edition == Edition::Two {
        named.extend(function.warnings.iter().filter(|other| other.rule != warning.rule));
    }
    let reasons: Vec<String> = named
        .iter()
        .map(|named| format!("its {} ({})", against_limit(named), evidence(function, named.rule)))
        .collect();
    let mut message =
        format!("{} is {}: {}", function.label(), function.level.name(), reasons.join(", and "));
    if metric.edition == Edition::Two {
        message += &load_clause(function, metric);
    }
    message += ".";
    if named.iter().any(|named| !named.figure.exact) {
        message += " This rests on an upper bound; raise exact-budget for the exact value.";
    }
    if function.stale {
        message += " This is stale: it is from the last text that parsed.";
    }
    message
}

/// What a reader can count in the code, such as `6 levels deep`.
fn evidence(function: &Function, rule: Rule) -> String {
    let measure = &function.measure;
    let reading = if measure.counts_lambdas {
        " with its lambdas"
    } else if measure.folded_nu < measure.pair.nu {
        " with tables folded"
    } else {
        ""
    };
    match rule {
        Rule::Drift => count(measure.folded_nu as usize - 1, "decision") + reading,
        Rule::Nesting => format!("{} deep{reading}", count(measure.depth as usize, "level")),
        Rule::Nu => count(measure.pair.nu as usize - 1, "decision"),
    }
}

fn load_clause(function: &Function, metric: &Metric) -> String {
    let load = function.measure.load;
    let limit = Gauge::Load.tangled_from(metric);
    match function.level {
        Level::Tangled => format!(", and its load is {load} (tangled starts at {limit})"),
        _ => format!(", but its load is {load} (tangled starts at {limit})"),
    }
}

/// What follows a function's last warning: how it got worse, and the best move.
pub fn sequel(before: Option<Pair>, now: Pair, advice: Option<&str>) -> String {
    let change = before.map(|before| format!(" It was {before} and is now {now}."));
    change.unwrap_or_default() + &advice.map(|it| format!(" {it}")).unwrap_or_default()
}

/// Such as `drift is 23, over the limit of 20`.
pub fn against_limit(it: &Warning) -> String {
    let relation = match it.figure.value.cmp(&it.limit.into()) {
        std::cmp::Ordering::Less => "under",
        std::cmp::Ordering::Equal => "at",
        std::cmp::Ordering::Greater => "over",
    };
    format!(
        "{} is {}, {relation} the limit of {}",
        it.rule.name(),
        figure(it.rule, it.figure),
        it.limit
    )
}

/// A rule's summary, and its page of the docs.
pub fn rule_documentation(rule: Rule) -> (&'static str, &'static str) {
    match rule {
        Rule::Drift => (
            "Too many of the function's decisions follow one another.",
            include_str!("../../docs/rules/drift.md"),
        ),
        Rule::Nesting => (
            "The function's decisions are nested too deeply.",
            include_str!("../../docs/rules/nesting.md"),
        ),
        Rule::Nu => (
            "The function's cyclomatic complexity reaches the project's limit.",
            include_str!("../../docs/rules/nu.md"),
        ),
    }
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Such as `‹drift 4›`. It stands in the code, so it has no sign or bracket that code would have.
pub fn mark(rule: Rule, cost: u64) -> String {
    format!("‹{} {cost}›", rule.name())
}

pub fn signed(cost: u64) -> String {
    if cost == 0 { "0".to_owned() } else { format!("{cost:+}") }
}

/// The nesting is a difference, so with a bound in it it can err either way.
pub fn figure(rule: Rule, figure: Figure) -> String {
    let sign = match (figure.exact, rule) {
        (true, _) | (_, Rule::Nu) => "",
        (false, Rule::Drift) => "≤",
        (false, Rule::Nesting) => "≈",
    };
    format!("{sign}{}", figure.value)
}
