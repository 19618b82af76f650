//! The words for a move. Of the user's own text they hold only names.

use crate::analysis::Function;
use crate::hints::{Crossing, Hint, MoveKind, Piece};
use crate::rewrite::{Flattening, Refusal, Topic, spelling_of};
use crate::text::Text;

/// Such as ``Extract the loop over `items` at lines 40–58 as a method of (9, 30), which clears the warning: (14, 52) → (6, 18)``.
pub fn title(text: &Text, function: &Function, hint: &Hint) -> String {
    format!(
        "{}{}: {} → {}",
        advice(text, function, hint),
        outcome(function, hint),
        function.pair(),
        hint.after.pair
    )
}

fn advice(text: &Text, function: &Function, hint: &Hint) -> String {
    let place = lines(text.line_numbers(function.place(hint.span)));
    let spelling = spelling_of(function.language);
    let method = spelling.function_word;
    let new =
        hint.heaviest_new_method().map(|measure| measure.pair.to_string()).unwrap_or_default();
    match (&hint.kind, hint.extracted.len()) {
        (MoveKind::Extract(piece), 1) => {
            let noun = piece_noun(*piece, spelling.switch_word);
            let topic = hint.topic.as_ref().map(|topic| about(topic, *piece)).unwrap_or_default();
            format!("Extract the {noun}{topic} at {place} as a {method} of {new}")
        }
        (MoveKind::Extract(piece), many) => {
            let nouns = if *piece == Piece::Arm { "arms" } else { "branches" };
            format!("Extract {many} {nouns} at {place} as {method}s of up to {new}")
        }
        (MoveKind::Predicate, _) => format!("Name the condition at {place} as a {method} of {new}"),
        (MoveKind::Switch, _) => {
            format!("Turn the {} at {place} into a {}", spelling.chain_word, spelling.switch_word)
        }
        (MoveKind::Flatten(steps), _) => flattening(steps, &place),
    }
}

/// What follows the noun for a piece.
fn about(topic: &Topic, piece: Piece) -> String {
    match (topic, piece) {
        (Topic::Over(name), Piece::Loop | Piece::LoopBody) => format!(" over {}", quoted(name)),
        (Topic::Over(name), _) => format!(" with the loop over {}", quoted(name)),
        (Topic::For(label), _) => format!(" for {}", quoted(label)),
        (Topic::On(name), _) => format!(" on {}", quoted(name)),
        (Topic::Giving(name), _) => format!(" setting {}", quoted(name)),
    }
}

/// Whether the warning clears. The pair does not see nesting, so where it shows no gain, this tells what falls.
fn outcome(function: &Function, hint: &Hint) -> String {
    let worst = |rule| hint.results().map(|measure| measure.figure(rule).value).max().unwrap_or(0);
    let mut falling =
        function.warnings.iter().filter(|warning| worst(warning.rule) < warning.figure.value);
    let is_gain_hidden = hint.after.pair.omega >= function.pair().omega;
    let fall = falling.next().filter(|_| is_gain_hidden).map(|warning| {
        format!(
            "lowers {} from {} to {}",
            warning.rule.name(),
            warning.figure.value,
            worst(warning.rule)
        )
    });
    let left =
        function.warnings.iter().filter(|warning| worst(warning.rule) >= u64::from(warning.limit));
    let left: Vec<String> =
        left.map(|it| format!("{} {}", it.rule.name(), worst(it.rule))).collect();
    match (fall, hint.clears) {
        (Some(fall), true) => format!(", which {fall} and clears the warning"),
        (Some(fall), false) if hint.untangles => format!(", which {fall} and makes it borderline"),
        (None, false) if hint.untangles => {
            format!(", which makes it borderline, at {}", left.join(" and "))
        }
        (Some(fall), false) => format!(", which {fall}, though a warning stays"),
        (None, true) => ", which clears the warning".to_owned(),
        (None, false) => format!("; a warning stays, at {}", left.join(" and ")),
    }
}

/// The title, and why the move has no edit if it has none.
pub fn explained(text: &Text, function: &Function, hint: &Hint) -> String {
    let reason = refusal(hint).map(|reason| format!(". No automatic fix: {reason}."));
    let variables = by_hand(hint).map(|sentence| format!(" {sentence}"));
    title(text, function, hint) + &reason.unwrap_or_default() + &variables.unwrap_or_default()
}

/// For the extraction of a selection, or the reason why there is none.
pub fn selection_title(function: &Function, extraction: Result<&Hint, Refusal>) -> String {
    let opening =
        format!("Extract the selection as a {}", spelling_of(function.language).function_word);
    let Ok(hint) = extraction else { return opening };
    let new =
        hint.heaviest_new_method().map(|measure| measure.pair.to_string()).unwrap_or_default();
    format!("{opening} of {new}: {} → {}", function.pair(), hint.after.pair)
}

/// What a person who makes an extraction by hand has to pass in and out.
pub fn by_hand(hint: &Hint) -> Option<String> {
    let Crossing { inputs, results } = hint.crossing.as_ref().filter(|_| hint.fix.is_err())?;
    Some(format!("By hand, pass in {} and return {}.", listed(inputs), listed(results)))
}

pub fn refusal(hint: &Hint) -> Option<String> {
    hint.fix.as_ref().err().map(|reason| reason.to_string())
}

fn listed(names: &[String]) -> String {
    let quoted: Vec<String> = names.iter().map(|name| quoted(name)).collect();
    if names.is_empty() { "no variable".to_owned() } else { quoted.join(", ") }
}

/// In backticks a name stays text in Markdown too. Kotlin's may have some of their own.
fn quoted(name: &str) -> String {
    format!("`{}`", name.replace('`', ""))
}

fn piece_noun(piece: Piece, switch_word: &str) -> String {
    match piece {
        Piece::Statements => "statements",
        Piece::Loop => "loop",
        Piece::LoopBody => "loop body",
        Piece::Branch => "branch",
        Piece::Arm => return format!("{switch_word} arm"),
        Piece::Block => "block",
        Piece::Construct("switch") => switch_word,
        Piece::Construct(keyword) => keyword,
    }
    .to_owned()
}

fn flattening(steps: &[Flattening], place: &str) -> String {
    let is_all = |kinds: &[Flattening]| steps.iter().all(|step| kinds.contains(step));
    match steps {
        [Flattening::Guard] => format!("Turn the if at {place} into a guard clause"),
        [Flattening::Continue] => format!("Turn the if at {place} into a guard that continues"),
        [Flattening::DropElse] => format!("Drop the else after the jump at {place}"),
        [Flattening::Returns, ..] => {
            format!("Return early in {place}, without a variable for the result")
        }
        _ if is_all(&[Flattening::MergeIfs]) => format!("Merge the nested ifs at {place}"),
        _ if steps.contains(&Flattening::MergeIfs) => {
            format!("Flatten {place} with guard clauses and merged ifs")
        }
        _ => format!("Flatten {place} with guard clauses"),
    }
}

fn lines((first, last): (usize, usize)) -> String {
    if first == last { format!("line {first}") } else { format!("lines {first}–{last}") }
}
