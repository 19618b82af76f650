//! Decisions and cycles, told by their code.

use super::markup::Markup;
use crate::analysis::{CycleKind, CycleStory, Decision};
use crate::text::{Span, Text};

/// A cycle names this many decisions, and counts the rest.
const MAX_DECISIONS: usize = 3;
const MAX_COLUMNS: usize = 40;

/// Such as `if (item.count() >= 100)`, on one line and cut if it is long.
pub fn code(text: &Text, decision: Decision) -> String {
    let written = excerpt(text, decision.code);
    match decision.keyword.word {
        "do" => format!("do … while ({written})"),

        operator if decision.code.start < decision.keyword.span.start => {
            format!("{written} {operator} …")
        }
        _ => written,
    }
}

/// The start of the code at `span`, without what only opens a body.
pub fn excerpt(text: &Text, span: Span) -> String {
    let written = span.of(text.as_str());
    let mut code = String::new();
    let words = written[..written.floor_char_boundary(50 * MAX_COLUMNS)].split_whitespace();
    for word in words
        .take_while(|word| !word.starts_with("//") && !word.starts_with("/*") && *word != "#")
        .take(MAX_COLUMNS)
    {
        code.extend([word, " "]);
    }
    let code = code
        .trim_end_matches([' ', '{', ':'])
        .trim_end_matches("->")
        .trim_end_matches("=>")
        .trim_end();
    match code.char_indices().nth(MAX_COLUMNS) {
        Some((end, _)) => format!("{}…", code[..end].trim_end()),
        None => code.to_owned(),
    }
}

/// The decision's code, and its line.
pub fn decision(text: &Text, decision: Decision, markup: Markup) -> String {
    format!(
        "{} at {}",
        markup.code(&code(text, decision)),
        markup.line(text.line_number(decision.keyword.span.start))
    )
}

/// Such as `round for (int i : all) at 12, through if (i > 0) at 14`.
pub fn cycle(text: &Text, cycle: &CycleStory, markup: Markup) -> String {
    let tell = |it: &Decision| {
        let way = cycle.ways.iter().find(|way| way.0 == *it).map(|way| format!(" ({})", way.1));
        decision(text, *it, markup) + &way.unwrap_or_default()
    };
    let mut told: Vec<String> = cycle.decisions.iter().take(MAX_DECISIONS).map(tell).collect();
    let opening = match cycle.kind {
        CycleKind::Loop if !told.is_empty() => format!("round {}", told.remove(0)),
        CycleKind::Branch if !told.is_empty() => format!("both ways of {}", told.remove(0)),
        _ => "from start to end".to_owned(),
    };
    told.extend(
        cycle
            .decisions
            .len()
            .checked_sub(MAX_DECISIONS + 1)
            .map(|more| format!("{} more", more + 1)),
    );
    match told.split_last() {
        None => opening,
        Some((only, [])) => format!("{opening}, through {only}"),
        Some((last, others)) => format!("{opening}, through {} and {last}", others.join(", ")),
    }
}

pub fn plain_cycle(text: &Text, story: &CycleStory) -> String {
    cycle(text, story, Markup::Plain)
}
