//! Applies the best move of each function, again and again while one helps.

use std::sync::Arc;

use super::advisor::{Advisor, MAX_HINTS};
use crate::analysis::{Analysis, Analyzer, Function};
use crate::text::{self, Edit, Text};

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
    let mut analyzer = Analyzer::default();
    let mut mover = Mover { advisor: Advisor::default(), extracts, failed: Vec::new() };
    let mut analysis = analyzer.update(original.text.clone(), original.language, original.metric);
    let mut moves = 0;
    // The file is worked through from the top, and all before this offset is done.
    let mut done = 0;
    while moves < MAX_MOVES {
        let functions = analysis.functions.iter().zip(is_open(&analysis));
        let mut open =
            functions.filter(|(function, is_open)| *is_open && function.name_span.start >= done);
        let Some((start, edits)) =
            open.find_map(|(function, _)| mover.best_move(&analysis, function))
        else {
            break;
        };
        let edited = Text::new(text::apply(analysis.text.as_str(), &edits));
        analysis = analyzer.update(Arc::new(edited), analysis.language, analysis.metric);
        moves += 1;
        done = start;
    }
    mover.failed.dedup();
    Repeated { analysis, moves, failed: mover.failed }
}

struct Mover {
    advisor: Advisor,
    extracts: bool,
    failed: Vec<String>,
}

impl Mover {
    /// The edits, and where the first code starts that they may give more to do.
    fn best_move(
        &mut self,
        analysis: &Analysis,
        function: &Function,
    ) -> Option<(usize, Vec<Edit>)> {
        let Ok(hints) = self.advisor.hints(analysis, function, MAX_HINTS) else {
            self.failed.push(function.label().to_owned());
            return None;
        };
        let best = hints
            .iter()
            .find(|hint| hint.fix.is_ok() && (self.extracts || hint.extracted.is_empty()))?;
        let edits = best.edits(analysis, function)?.edits;
        // A new function may stand before the one that calls it.
        Some((function.member_span.start.min(edits.first()?.span.start), edits))
    }
}
