//! Refactoring moves for warned functions, each measured on the rewritten function.
//! Knows neither I/O nor LSP.

mod exits;
mod moves;
mod rank;
mod rewrite;
mod search;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use moves::{MoveKind, Piece};

use crate::analysis::{Analysis, Function, Measure, Rule};
use crate::fault::isolate;
use crate::outline::FunctionKind;
use crate::rewrite::java::{Fix, Located, Refactorer, Refusal, Subject};
use crate::text::{Span, line_ending};

/// Moves are not looked for in a member longer than this, so that the work stays bounded.
const MAX_MEMBER_BYTES: usize = 200_000;

#[derive(Clone, Debug)]
pub struct Hint {
    pub kind: MoveKind,
    /// The code concerned. Like all spans of a function's body, it counts from the member's start.
    pub span: Span,
    pub after: Measure,
    /// The measure of the new method, if the move makes one.
    pub extracted: Option<Measure>,
    pub fix: Result<Fix, Refusal>,
}

impl Hint {
    /// Whether both resulting functions are below `before` in the figure of `rule`.
    pub fn lowers(&self, rule: Rule, before: &Measure) -> bool {
        self.results().all(|result| result.figure(rule).value < before.figure(rule).value)
    }

    /// The fix as edits of the document.
    pub fn edits(&self, analysis: &Analysis, function: &Function) -> Option<Located> {
        let (text, origin) = (analysis.text.as_str(), function.member_span.start);
        Some(self.fix.as_ref().ok()?.locate(text, origin, &function.container, analysis.types()))
    }

    fn results(&self) -> impl Iterator<Item = &Measure> {
        std::iter::once(&self.after).chain(&self.extracted)
    }
}

/// Up to three moves, best first. None for a function without a warning.
pub fn for_function(analysis: &Analysis, function: &Function) -> Vec<Hint> {
    advise(analysis, function, &Inputs::of(analysis, function))
}

/// Remembers the hints of one document's functions while edits leave them alone.
#[derive(Default)]
pub struct Advisor {
    known: FxHashMap<(usize, usize), Known>,
}

struct Known {
    /// Keeps the function alive, and so its key unique.
    _function: Function,
    inputs: Inputs,
    hints: Arc<[Hint]>,
}

impl Advisor {
    pub fn hints(&mut self, analysis: &Analysis, function: &Function) -> Arc<[Hint]> {
        if function.warnings.is_empty() || function.stale {
            return Arc::default();
        }
        let inputs = Inputs::of(analysis, function);
        if let Some(known) =
            self.known.get(&function.reuse_key()).filter(|known| known.inputs == inputs)
        {
            return known.hints.clone();
        }
        let hints: Arc<[Hint]> = advise(analysis, function, &inputs).into();
        self.known.insert(
            function.reuse_key(),
            Known { _function: function.clone(), inputs, hints: hints.clone() },
        );
        hints
    }

    /// Forgets the functions that `analysis` no longer has.
    pub fn keep_only(&mut self, analysis: &Analysis) {
        let alive: rustc_hash::FxHashSet<_> =
            analysis.functions.iter().map(Function::reuse_key).collect();
        self.known.retain(|key, _| alive.contains(key));
    }
}

/// What hints depend on beside the member's own text and the metric.
#[derive(PartialEq)]
struct Inputs {
    rules: Vec<Rule>,
    mutable_fields: Vec<String>,
    line_ending: &'static str,
}

impl Inputs {
    fn of(analysis: &Analysis, function: &Function) -> Inputs {
        let assigns_finals =
            matches!(function.kind(), FunctionKind::Constructor | FunctionKind::Initializer);
        Inputs {
            rules: function.warnings.iter().map(|warning| warning.rule).collect(),
            mutable_fields: if assigns_finals {
                analysis.mutable_fields(&function.container)
            } else {
                Vec::new()
            },
            line_ending: line_ending(analysis.text.as_str()),
        }
    }
}

fn advise(analysis: &Analysis, function: &Function, inputs: &Inputs) -> Vec<Hint> {
    let worthwhile = !inputs.rules.is_empty() && function.member_span.len() <= MAX_MEMBER_BYTES;
    // A bound moves with the spanning tree as well as with the code, so it cannot show a gain.
    let exact = function.warnings.iter().all(|warning| warning.figure.exact);
    let Some(body) = function.body().filter(|_| worthwhile && exact) else { return Vec::new() };
    let subject = Subject {
        member_text: function.member_span.of(analysis.text.as_str()),
        host: function.host,
        definition: function.definition(),
        mutable_fields: &inputs.mutable_fields,
        line_ending: inputs.line_ending,
    };
    let goal =
        rank::Goal { before: function.measure, rules: &inputs.rules, metric: &analysis.metric };
    let search = || {
        Refactorer::with(&subject, |refactorer| {
            search::best_moves(&subject, refactorer, body, &goal)
        })
    };
    isolate(search).flatten().unwrap_or_default()
}
