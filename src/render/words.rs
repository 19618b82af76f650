//! The sentences that the editor and the command line share.

use crate::analysis::{CycleKind, CycleStory, Function, Pair, Rule, Warning};
use crate::baseline::Standing;
use crate::flow::Keyword;
use crate::hints::{Hint, MoveKind, Piece};
use crate::outline::FunctionKind;
use crate::rewrite::Flattening;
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
    match hints.first() {
        Some(best) => format!("{message} {}", hint(text, function, best)),
        None => message,
    }
}

/// Such as `Extract the loop at lines 40–58 as a method of (9, 30), which clears the warning: (14, 52) → (6, 18)`.
pub fn hint(text: &Text, function: &Function, hint: &Hint) -> String {
    let place = lines(text.line_numbers(function.place(hint.span)));
    let new = hint.heaviest_new_method().map(|it| it.pair.to_string()).unwrap_or_default();
    let advice = match (&hint.kind, hint.extracted.len()) {
        (MoveKind::Extract(piece), 1) => {
            format!("Extract the {} at {place} as a method of {new}", piece_noun(*piece))
        }
        (MoveKind::Extract(piece), many) => {
            let nouns = if *piece == Piece::Arm { "arms" } else { "branches" };
            format!("Extract {many} {nouns} at {place} as methods of up to {new}")
        }
        (MoveKind::Predicate, _) => format!("Name the condition at {place} as a method of {new}"),
        (MoveKind::Switch, _) => format!("Turn the else-if chain at {place} into a switch"),
        (MoveKind::Flatten(steps), _) => flattening(steps, &place),
    };
    let outcome = match hint.clears {
        true => ", which clears the warning".to_owned(),
        false => {
            let worst = |rule| {
                std::iter::once(&hint.after)
                    .chain(&hint.extracted)
                    .map(|it| it.figure(rule).value)
                    .max()
            };
            let left = function.warnings.iter().map(|it| (it, worst(it.rule).unwrap_or(0)));
            let left = left.filter(|(warning, value)| *value >= u64::from(warning.limit));
            let left: Vec<String> =
                left.map(|(it, value)| format!("{} {value}", it.rule.name())).collect();
            format!("; a warning stays, at {}", left.join(" and "))
        }
    };
    format!("{advice}{outcome}: {} → {}", function.pair(), hint.after.pair)
}

/// [`hint`], and why it has no edit if it has none.
pub fn explained_hint(text: &Text, function: &Function, told: &Hint) -> String {
    let refusal = told
        .fix
        .as_ref()
        .err()
        .map(|reason| format!(". No automatic fix: {}.", reason.replace('`', "")));
    hint(text, function, told) + &refusal.unwrap_or_default()
}

fn piece_noun(piece: Piece) -> &'static str {
    match piece {
        Piece::Statements => "statements",
        Piece::Loop => "loop",
        Piece::LoopBody => "loop body",
        Piece::Branch => "branch",
        Piece::Arm => "switch arm",
        Piece::Block => "block",
        Piece::Construct(keyword) => keyword,
    }
}

fn flattening(steps: &[Flattening], place: &str) -> String {
    let is_all = |kinds: &[Flattening]| steps.iter().all(|step| kinds.contains(step));
    match steps {
        [Flattening::Guard] => format!("Turn the if at {place} into a guard clause"),
        [Flattening::Continue] => format!("Turn the if at {place} into a guard that continues"),
        [Flattening::DropElse] => format!("Drop the else after the jump at {place}"),
        _ if is_all(&[Flattening::MergeIfs]) => format!("Merge the nested ifs at {place}"),
        _ if steps.contains(&Flattening::MergeIfs) => {
            format!("Flatten {place} with guard clauses and merged ifs")
        }
        _ => format!("Flatten {place} with guard clauses"),
    }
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
