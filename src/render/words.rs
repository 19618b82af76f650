//! The sentences that the editor and the command line share.

use crate::analysis::{CycleKind, CycleStory, Function, Pair, Rule, Warning};
use crate::baseline::Standing;
use crate::flow::Keyword;
use crate::hints::{Hint, MoveKind, Piece};
use crate::outline::FunctionKind;
use crate::rewrite::java::RestructuringKind;
use crate::text::Text;

/// A cycle names this many decisions, and counts the rest.
const MAX_KEYWORDS: usize = 5;

/// Such as `(4, 11) · drift 3`. `warnings` are those that the user is shown.
pub fn lens(function: &Function, warnings: &[Warning], at_head: Option<Pair>) -> String {
    let pair = function.pair();
    let sign = if warnings.is_empty() { "" } else { "⚠ " };
    let lambda = if function.kind() == FunctionKind::Lambda { "λ " } else { "" };
    let mut title = format!("{sign}{lambda}{pair} · drift {}{}", pair.bound_sign(), pair.drift());
    if let Some(nesting) = warnings.iter().find(|warning| warning.rule == Rule::Nesting) {
        title += &format!(" · nesting {}", figure(nesting));
    }
    if let Some(before) = at_head.filter(|&before| before != pair) {
        title += &format!(" · was {before}");
    }
    if function.stale { title + " · stale" } else { title }
}

/// The value, the limit, and the best move that lowers the value.
pub fn warning(
    text: &Text,
    function: &Function,
    warning: &Warning,
    standing: Standing,
    hints: &[Hint],
) -> String {
    let name = match warning.rule {
        Rule::Drift => "Drift",
        Rule::Nesting => "Nesting load",
    };
    let folded =
        if function.measure.folded_nu < function.pair().nu { ", with tables folded," } else { "" };
    let mut message =
        format!("{name} {}{folded} reaches the limit of {}.", figure(warning), warning.limit);
    if !warning.figure.exact {
        message += " This rests on an upper bound; raise exact-budget for the exact value.";
    }
    if let Standing::Worse(before) = standing {
        message += &format!(" It was {before} and is now {}.", function.pair());
    }
    if function.stale {
        message += " This is stale: it is from the last text that parsed.";
    }
    match hints.iter().find(|hint| hint.lowers(warning.rule, &function.measure)) {
        Some(best) => format!("{message} {}", hint(text, function, best)),
        None => message,
    }
}

/// Such as `Extract the loop at lines 40–58: (14, 52) → (6, 18)`.
pub fn hint(text: &Text, function: &Function, hint: &Hint) -> String {
    let place = lines(text.line_numbers(function.place(hint.span)));
    let advice = match hint.kind {
        MoveKind::Extract(piece) => {
            let noun = match piece {
                Piece::Statements => "statements".to_owned(),
                Piece::Loop => "loop".to_owned(),
                Piece::LoopBody => "loop body".to_owned(),
                Piece::Branch => "branch".to_owned(),
                Piece::Arm => "switch arm".to_owned(),
                Piece::Construct(keyword) => format!("`{keyword}`"),
            };
            format!("Extract the {noun} at {place}")
        }
        MoveKind::Predicate => format!("Name the condition at {place} as a predicate method"),
        MoveKind::Switch => format!("Turn the else-if chain at {place} into a switch"),
        MoveKind::Restructure(RestructuringKind::Guard) => {
            format!("Turn the `if` at {place} into a guard clause")
        }
        MoveKind::Restructure(RestructuringKind::Continue) => {
            format!("Turn the `if` at {place} into a `continue`")
        }
        MoveKind::Restructure(RestructuringKind::MergeIfs) => {
            format!("Merge the nested `if`s at {place}")
        }
        MoveKind::Restructure(RestructuringKind::DropElse) => {
            format!("Drop the `else` after the jump at {place}")
        }
    };
    // Unit weights do not see nesting, so there the pair alone may show no gain.
    let (before, after) = (function.measure.nesting.value, hint.after.nesting.value);
    let unseen = hint.after.pair.omega >= function.pair().omega && after < before;
    let gain = if unseen { format!(", for a nesting load of {after}") } else { String::new() };
    format!("{advice}{gain}: {} → {}", function.pair(), hint.after.pair)
}

/// Such as ``loop `for` at 12, through `if` at 14``. `line` writes a line number.
pub fn cycle(text: &Text, cycle: &CycleStory, line: impl Fn(usize) -> String) -> String {
    let mut places: Vec<&Keyword> = cycle.keywords.iter().collect();
    places.dedup_by_key(|keyword| (keyword.word, text.line_number(keyword.span.start)));
    let tell = |keyword: &&Keyword| {
        let way =
            cycle.ways.iter().find(|way| way.0 == **keyword).map(|way| format!(" ({})", way.1));
        format!(
            "`{}` at {}{}",
            keyword.word,
            line(text.line_number(keyword.span.start)),
            way.unwrap_or_default()
        )
    };
    let mut told: Vec<String> = places.iter().take(MAX_KEYWORDS).map(tell).collect();
    let opening = match cycle.kind {
        CycleKind::Loop if !told.is_empty() => format!("loop {}", told.remove(0)),
        CycleKind::Branch if !told.is_empty() => format!("branch {}", told.remove(0)),
        _ => "path from entry to exit".to_owned(),
    };
    if places.len() > MAX_KEYWORDS {
        told.push(format!("{} more", places.len() - MAX_KEYWORDS));
    }
    match told.split_last() {
        None => opening,
        Some((only, [])) => format!("{opening}, through {only}"),
        Some((last, others)) => format!("{opening}, through {} and {last}", others.join(", ")),
    }
}

/// As [`cycle`], without any markup.
pub fn plain_cycle(text: &Text, story: &CycleStory) -> String {
    cycle(text, story, |line| line.to_string()).replace('`', "")
}

/// A rule's summary, and its page of the docs.
pub fn rule_documentation(rule: Rule) -> (&'static str, &'static str) {
    match rule {
        Rule::Drift => (
            "The function is far above the line ω = 2ν.",
            include_str!("../../docs/rules/drift.md"),
        ),
        Rule::Nesting => (
            "The function's decisions are nested deeply.",
            include_str!("../../docs/rules/nesting.md"),
        ),
    }
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

fn lines((first, last): (usize, usize)) -> String {
    if first == last { format!("line {first}") } else { format!("lines {first}–{last}") }
}

/// The nesting load is a difference, so with a bound in it it can err either way.
fn figure(warning: &Warning) -> String {
    let sign = match (warning.figure.exact, warning.rule) {
        (true, _) => "",
        (false, Rule::Drift) => "≤",
        (false, Rule::Nesting) => "≈",
    };
    format!("{sign}{}", warning.figure.value)
}
