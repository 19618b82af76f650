//! The way in: a function's hints, remembered while edits leave it alone.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::goal::Goal;
use super::hint::{Hint, file_of};
use super::{search, selection};
use crate::analysis::{Analysis, Function, Rule};
use crate::fault::isolate;
use crate::rewrite::{Refusal, Rewriter, Subject, Surroundings, spelling_of};
use crate::text::{Span, words};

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
    outer_headers: Vec<String>,
    wanted: usize,
    hints: Arc<[Hint]>,
    /// Once an editor has asked for them.
    lesser: Option<Arc<[Hint]>>,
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
        let headers = outer_headers(analysis, function);
        let is_current = |it: &&Known| {
            it.wanted == wanted
                && it.outer_headers == headers
                && it.function.warnings == function.warnings
                && it.function.container == function.container
        };
        if let Some(known) = self.known.get(&function.reuse_key()).filter(is_current) {
            return Ok(known.hints.clone());
        }
        let search = |rewriter: &Rewriter, goal: &Goal| search::recommended(rewriter, goal, wanted);
        let hints: Arc<[Hint]> = isolate(|| with_goal(analysis, function, surroundings, search))
            .ok_or(Failure)?
            .unwrap_or_default()
            .into();
        self.known.insert(
            function.reuse_key(),
            Known {
                function: function.clone(),
                outer_headers: headers.into_iter().map(str::to_owned).collect(),
                wanted,
                hints: hints.clone(),
                lesser: None,
            },
        );
        Ok(hints)
    }

    /// Safe edits of a warned function that are not likely enough to be hints.
    pub fn lesser(&mut self, analysis: &Analysis, function: &Function) -> Option<Arc<[Hint]>> {
        let hints = self.hints(analysis, function, MAX_HINTS).ok()?;
        let (_, surroundings) = self.surroundings.as_ref()?;
        let known = self.known.get_mut(&function.reuse_key()).filter(|_| !function.stale)?;
        if known.lesser.is_none() {
            let search = |rewriter: &Rewriter, goal: &Goal| {
                search::lesser(rewriter, goal, &hints, MAX_HINTS)
            };
            // A panic is reported by its hook, and is not remembered as an answer.
            let found = isolate(|| with_goal(analysis, function, surroundings, search))?;
            known.lesser = Some(found.unwrap_or_default().into());
        }
        known.lesser.clone()
    }

    /// The extraction of `selection`, which is a span of the document. `None` where there is no such edit at all.
    pub fn selection(
        analysis: &Analysis,
        function: &Function,
        selection: Span,
    ) -> Option<Result<Hint, Refusal>> {
        if !spelling_of(analysis.language).extracts || function.stale {
            return None;
        }
        let surroundings =
            Surroundings::of(analysis.language, analysis.text.as_str(), analysis.outline());
        let view = function.view(&analysis.metric);
        let goal = Goal {
            before: function.measure,
            rules: &Rule::ALL,
            metric: &analysis.metric,
            view: &view,
        };
        let member = function.member_span;
        let beyond =
            Span::new(member.end, selection.end.max(member.end)).of(analysis.text.as_str());
        if !beyond.trim_start().starts_with(analysis.language.lexicon().line_comment)
            && !beyond.is_empty()
        {
            return Some(Err(Refusal::NotWholeStatements));
        }
        let selection = selection.relative_to(member.start);
        let extract = |rewriter: &Rewriter| selection::extraction(rewriter, &goal, selection);
        let Some(outcome) = isolate(|| with_rewriter(analysis, function, &surroundings, extract))
        else {
            return Some(Err(Refusal::Failure));
        };
        Some(outcome.unwrap_or(Err(Refusal::UnknownSyntax)))
    }

    /// Forgets the functions that `analysis` no longer has.
    pub fn keep_only(&mut self, analysis: &Analysis) {
        let alive: FxHashSet<_> = analysis.functions.iter().map(Function::reuse_key).collect();
        self.known.retain(|key, _| alive.contains(key));
    }
}

/// Lends `work` a rewriter for a warned function, and what its moves are to improve on.
pub(super) fn with_goal<T>(
    analysis: &Analysis,
    function: &Function,
    surroundings: &Surroundings,
    work: impl FnOnce(&Rewriter, &Goal) -> T,
) -> Option<T> {
    // A bound moves with the spanning tree as well as with the code, so it cannot show a gain.
    let is_exact = function.warnings.iter().all(|warning| warning.figure.exact);
    if !is_exact || function.warnings.is_empty() {
        return None;
    }
    let rules: Vec<Rule> = function.warnings.iter().map(|warning| warning.rule).collect();
    let view = function.view(&analysis.metric);
    let goal =
        Goal { before: function.measure, rules: &rules, metric: &analysis.metric, view: &view };
    #[cfg(test)]
    assert_ne!(function.name(), crate::testing::PANICS_IN_SEARCH);
    with_rewriter(analysis, function, surroundings, |rewriter| work(rewriter, &goal))
}

pub(super) fn with_rewriter<T>(
    analysis: &Analysis,
    function: &Function,
    surroundings: &Surroundings,
    work: impl FnOnce(&Rewriter) -> T,
) -> Option<T> {
    if function.member_span.len() > MAX_MEMBER_BYTES {
        return None;
    }
    let subject = Subject {
        member_text: function.member_span.of(analysis.text.as_str()),
        host: function.host,
        container: &function.container,
        definition: function.definition(),
        outer_headers: &outer_headers(analysis, function),
        surroundings,
    };
    Rewriter::with(&subject, work)
}

/// The first line of each statement or declaration around the function's member, past any decorators.
fn outer_headers<'a>(analysis: &'a Analysis, function: &Function) -> Vec<&'a str> {
    let file = file_of(analysis);
    let member = function.member_span;
    let first_token = member.end - member.of(file.text).trim_start().len();
    let around = file.pieces_around(member.start).filter(|piece| piece.start < first_token);
    let headers = around.filter_map(|piece| {
        let mut lines = piece.of(file.text).lines().map(str::trim);
        let is_decorated = piece.of(file.text).starts_with('@');
        lines.find(|line| !is_decorated || words(line).take(4).any(|word| word == "class"))
    });
    headers.collect()
}
