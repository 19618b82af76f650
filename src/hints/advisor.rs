//! The way in: a function's hints, remembered while edits leave it alone.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::goal::Goal;
use super::hint::Hint;
use super::search;
use crate::analysis::{Analysis, Function, Rule};
use crate::fault::isolate;
use crate::rewrite::{Subject, Surroundings};

pub const MAX_HINTS: usize = 3;
/// Moves are not looked for in a member longer than this, so that the work stays bounded.
const MAX_MEMBER_BYTES: usize = 200_000;

/// Finds the hints of one document's functions, and remembers them while edits leave them alone.
#[derive(Default)]
pub struct Advisor {
    /// With the text that they were read from.
    surroundings: Option<(Arc<crate::text::Text>, Surroundings)>,
    known: FxHashMap<(usize, usize), Known>,
}

struct Known {
    /// Keeps the function alive, and so its key unique.
    function: Function,
    wanted: usize,
    hints: Arc<[Hint]>,
}

/// The search met a bug of cyclens. That says nothing about the function.
#[derive(Clone, Copy, Debug)]
pub struct Failure;

impl std::fmt::Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "an internal error in cyclens stopped the search for hints")
    }
}

impl Advisor {
    /// Up to `wanted` moves, best first. None for a function without a warning.
    pub fn hints(
        &mut self,
        analysis: &Analysis,
        function: &Function,
        wanted: usize,
    ) -> Result<Arc<[Hint]>, Failure> {
        if function.warnings.is_empty() || function.stale || wanted == 0 {
            return Ok(Arc::default());
        }
        let surroundings = match self.surroundings.take() {
            Some((text, same)) if Arc::ptr_eq(&text, &analysis.text) => same,
            earlier => {
                let now =
                    Surroundings::of(analysis.language, analysis.text.as_str(), analysis.outline());
                if earlier.is_none_or(|(_, then)| then != now) {
                    self.known.clear();
                }
                now
            }
        };
        let surroundings = &self.surroundings.insert((analysis.text.clone(), surroundings)).1;
        let is_current = |it: &&Known| {
            it.wanted == wanted
                && it.function.warnings == function.warnings
                && it.function.container == function.container
        };
        if let Some(known) = self.known.get(&function.reuse_key()).filter(is_current) {
            return Ok(known.hints.clone());
        }
        let hints: Arc<[Hint]> = isolate(|| advise(analysis, function, surroundings, wanted))
            .ok_or(Failure)?
            .unwrap_or_default()
            .into();
        self.known.insert(
            function.reuse_key(),
            Known { function: function.clone(), wanted, hints: hints.clone() },
        );
        Ok(hints)
    }

    /// Forgets the functions that `analysis` no longer has.
    pub fn keep_only(&mut self, analysis: &Analysis) {
        let alive: FxHashSet<_> = analysis.functions.iter().map(Function::reuse_key).collect();
        self.known.retain(|key, _| alive.contains(key));
    }
}

fn advise(
    analysis: &Analysis,
    function: &Function,
    surroundings: &Surroundings,
    wanted: usize,
) -> Option<Vec<Hint>> {
    // A bound moves with the spanning tree as well as with the code, so it cannot show a gain.
    let is_exact = function.warnings.iter().all(|warning| warning.figure.exact);
    let body =
        function.body().filter(|_| is_exact && function.member_span.len() <= MAX_MEMBER_BYTES)?;

    let subject = subject(analysis, function, surroundings);
    let rules: Vec<Rule> = function.warnings.iter().map(|warning| warning.rule).collect();
    let view = function.view(&analysis.metric);
    let goal =
        Goal { before: function.measure, rules: &rules, metric: &analysis.metric, view: &view };
    #[cfg(test)]
    assert_ne!(function.name(), crate::testing::PANICS_IN_SEARCH);
    subject.rewrite(|rewriter| search::best_moves(&subject, rewriter, body, &goal, wanted))
}

pub(super) fn subject<'a>(
    analysis: &'a Analysis,
    function: &'a Function,
    surroundings: &'a Surroundings,
) -> Subject<'a> {
    Subject {
        member_text: function.member_span.of(analysis.text.as_str()),
        host: function.host,
        container: &function.container,
        definition: function.definition(),
        surroundings,
    }
}
