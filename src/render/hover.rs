//! The hovers, in Markdown or as plain text.

use super::escape::as_code_span;
use super::words::{self, count};
use crate::analysis::{CycleStory, Function, Picture};
use crate::flow::Keyword;
use crate::hints::Hint;
use crate::text::Text;

/// A longer basis is cut here and summarized.
const MAX_CYCLES: usize = 8;

#[derive(Clone, Copy)]
pub enum Markup<'a> {
    /// With lines linked into the document at this URI, if any, which is fit to stand in a link.
    Markdown(Option<&'a str>),
    Plain,
}

/// `picture` is `None` for a stale function.
pub fn function(
    text: &Text,
    function: &Function,
    picture: Option<&Picture>,
    hints: &[Hint],
    markup: Markup,
) -> String {
    let pair = function.pair();
    let name = match markup {
        Markup::Markdown(_) => as_code_span(function.name()),
        Markup::Plain => function.name().to_owned(),
    };
    let weigh = if pair.nu == 1 { "weighs" } else { "together weigh" };
    let distance = match (pair.drift(), pair.exact) {
        (0, _) => "not above".to_owned(),
        (drift, true) => format!("{drift} above"),
        (drift, false) => format!("at most {drift} above"),
    };
    let mut sections = vec![format!(
        "{} {name}\n\nIts control flow has {}, which {weigh} {}{}: {distance} the line ω = 2ν.",
        markup.strong(&pair.to_string()),
        count(pair.nu as usize, "independent cycle"),
        if pair.exact { "" } else { "at most " },
        pair.omega,
    )];
    if !hints.is_empty() {
        let moves =
            hints.iter().map(|hint| format!("\n- {}", words::explained_hint(text, function, hint)));
        sections.push(format!("{}\n{}", markup.strong("Moves"), moves.collect::<String>()));
    }
    sections.push(match picture {
        Some(picture) => {
            let title = if pair.exact { "Cycle basis" } else { "Cycles of the upper bound" };
            format!(
                "{}, heaviest first\n{}",
                markup.strong(title),
                list(text, picture.cycles.iter().collect(), markup)
            )
        }
        None => {
            "This pair is stale: it is from the last text of the function that parsed.".to_owned()
        }
    });
    sections.join("\n\n")
}

/// The cycles through `written`, which the cycles know as `known`.
pub fn keyword(picture: &Picture, written: Keyword, known: Keyword, markup: Markup) -> String {
    let through: Vec<&CycleStory> =
        picture.cycles.iter().filter(|cycle| cycle.keywords.contains(&known)).collect();
    let title = format!("{} through this `{}`", count(through.len(), "cycle"), written.word);
    let cycles = list(&picture.analysis.text, through, markup);
    format!("{}, of {}\n{cycles}", markup.strong(&title), picture.function.pair())
}

fn list(text: &Text, cycles: Vec<&CycleStory>, markup: Markup) -> String {
    let shown = if cycles.len() <= MAX_CYCLES + 1 { cycles.len() } else { MAX_CYCLES };
    let told = cycles[..shown].iter().map(|cycle| {
        format!(
            "\n- {} {}",
            markup.strong(&format!("{}:", cycle.weight)),
            words::cycle(text, cycle, |line| markup.line(line))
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

impl Markup<'_> {
    fn strong(self, text: &str) -> String {
        match self {
            Markup::Markdown(_) => format!("**{text}**"),
            Markup::Plain => text.to_owned(),
        }
    }

    fn line(self, number: usize) -> String {
        match self {
            Markup::Markdown(Some(uri)) => format!("[{number}]({uri}#L{number})"),
            _ => number.to_string(),
        }
    }
}
