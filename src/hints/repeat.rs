//! Applies the best move of each function, again and again while one helps.

use std::sync::Arc;

use super::advisor::{Advisor, MAX_HINTS};
use crate::analysis::{Analysis, Analyzer};
use crate::text::{self, Text};

/// Each move lowers a figure, so the rounds end by themselves. This bounds the work all the same.
const MAX_MOVES: usize = 2000;

pub struct Repeated {
    pub analysis: Arc<Analysis>,
    pub moves: usize,
    /// The functions in which the search met a bug.
    pub failed: Vec<String>,
}

/// Moves only in the functions that `is_open` picks from an analysis, and extracts only if told to.
pub fn repeat(
    original: &Analysis,
    extracts: bool,
    is_open: impl Fn(&Analysis) -> Vec<bool>,
) -> Repeated {
    let (mut analyzer, mut advisor) = (Analyzer::default(), Advisor::default());
    let mut repeated = Repeated {
        analysis: analyzer.update(original.text.clone(), original.language, original.metric),
        moves: 0,
        failed: Vec::new(),
    };
    // The file is worked through from the top, since a move adds code only below itself.
    let mut done = 0;
    let mut failed = Vec::new();
    while repeated.moves < MAX_MOVES {
        let analysis = repeated.analysis.clone();
        let open = analysis
            .functions
            .iter()
            .zip(is_open(&analysis))
            .filter(|(it, open)| *open && it.name_span.start >= done);
        let mut moves = open.filter_map(|(function, _)| {
            let best = advisor
                .hints(&analysis, function, if extracts { 1 } else { MAX_HINTS })
                .map_err(|_| failed.push(function.label().to_owned()))
                .ok()?
                .iter()
                .find(|it| it.fix.is_ok() && (extracts || it.extracted.is_empty()))?
                .clone();
            Some((function.member_span.start, best.edits(&analysis, function)?.edits))
        });
        let Some((start, edits)) = moves.next() else { break };
        let edited = Text::new(text::apply(analysis.text.as_str(), &edits));
        repeated = Repeated {
            analysis: analyzer.update(Arc::new(edited), analysis.language, analysis.metric),
            moves: repeated.moves + 1,
            failed: Vec::new(),
        };
        done = start;
    }
    failed.dedup();
    Repeated { failed, ..repeated }
}
