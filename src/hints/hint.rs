//! One move, as it is offered.

use super::goal::Outcome;
use super::places::Piece;
use crate::analysis::{Analysis, Function, Measure, Rule};
use crate::rewrite::{Code, File, Fix, Flattening, Located, Refusal, Topic};
use crate::text::Span;

#[derive(Clone, Debug)]
pub struct Hint {
    pub kind: MoveKind,
    /// The code concerned. Like all spans of a function's body, it counts from the member's start.
    pub span: Span,
    pub after: Measure,
    /// The measure of each new method.
    pub extracted: Vec<Measure>,
    /// Whether no resulting function is warned.
    pub clears: bool,
    /// Whether the function is tangled, and none that results is. Only an edit's text can show that.
    pub untangles: bool,
    pub fix: Result<Fix, Refusal>,
    /// For an extraction into one function.
    pub crossing: Option<Crossing>,
    /// What the code that moves is about.
    pub topic: Option<Topic>,
    /// How likely a reviewer is to merge it.
    pub likelihood: f64,
}

/// The variables that a new function takes and gives back.
#[derive(Clone, Debug)]
pub struct Crossing {
    pub inputs: Vec<String>,
    pub results: Vec<String>,
}

impl Crossing {
    pub(super) fn of(code: &Code, span: Span) -> Crossing {
        let crossing = code.variables.crossing(span);
        let names =
            |ids: &[usize]| ids.iter().map(|&id| code.variables.all[id].name.to_owned()).collect();
        Crossing { inputs: names(&crossing.inputs), results: names(&crossing.results) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MoveKind {
    Extract(Piece),
    Predicate,
    /// One step for each `if` that is rewritten.
    Flatten(Vec<Flattening>),
    Switch,
}

impl MoveKind {
    /// As reports name it.
    pub fn name(&self) -> &'static str {
        match self {
            MoveKind::Extract(_) | MoveKind::Predicate => "extract",
            MoveKind::Flatten(_) => "flatten",
            MoveKind::Switch => "switch",
        }
    }
}

impl Hint {
    /// Whether all resulting functions are below `before` in the figure of `rule`.
    pub fn lowers(&self, rule: Rule, before: &Measure) -> bool {
        self.results().all(|result| result.figure(rule).value < before.figure(rule).value)
    }

    /// The fix as edits of the document.
    pub fn edits(&self, analysis: &Analysis, function: &Function) -> Option<Located> {
        Some(self.fix.as_ref().ok()?.locate(&file_of(analysis), function.member_span.start))
    }

    pub fn heaviest_new_method(&self) -> Option<&Measure> {
        self.extracted.iter().max_by_key(|it| it.pair.omega)
    }

    pub(super) fn outcome(&self) -> Outcome {
        Outcome { after: self.after, extracted: self.extracted.clone() }
    }

    /// The function afterwards, and each new one.
    pub fn results(&self) -> impl Iterator<Item = &Measure> {
        std::iter::once(&self.after).chain(&self.extracted)
    }
}

pub(super) fn file_of(analysis: &Analysis) -> File<'_> {
    File {
        text: analysis.text.as_str(),
        pieces: &analysis.outline().pieces,
        line_comment: analysis.language.lexicon().line_comment,
    }
}
