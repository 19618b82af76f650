//! A measured function at its place in a document.

use std::sync::{Arc, OnceLock};

use super::digest::{Digest, Hasher};
use super::lambdas::Nesting;
use super::measure::{Level, Measure, Pair, Rule, Warning};
use super::view::View;
use crate::flow::Stmt;
use crate::language::Language;
use crate::language::lexer::spellings;
use crate::outline::{Definition, FunctionKind, Host, LAMBDA, Placed, WITHIN};
use crate::outline::{Lowered, Problem};
use crate::settings::{Edition, LeastLevel, Metric};
use crate::text::{Span, Text};

/// A member's functions with their measures: the unit of reuse.
pub(super) struct Member {
    pub lowered: Lowered,
    pub measures: Vec<Result<Measure, Problem>>,
    /// Of each function's body, once it is asked for.
    pub digests: Vec<OnceLock<Digest>>,
    pub nesting: OnceLock<Nesting>,
}

#[derive(Clone)]
pub struct Function {
    pub language: &'static Language,
    pub container: Arc<str>,
    /// That of its member.
    outer_container: Arc<str>,
    pub span: Span,
    pub name_span: Span,
    pub measure: Measure,
    /// `Fine` also where all that would be warned is suppressed.
    pub level: Level,
    /// The figures that reach their limit, without the suppressed ones.
    pub findings: Vec<Warning>,
    /// The same, if the level is one that is warned about. The limit on ν is always warned about.
    pub warnings: Vec<Warning>,
    /// Whether its warnings only inform, and fail nothing. So it is with borderline in edition 2.
    pub is_advisory: bool,
    /// Whether the code is broken, and the measure is that of its last valid text.
    pub stale: bool,
    /// The member that holds it. The spans in its [`body`](Self::body) count from this one's start.
    pub member_span: Span,
    pub host: Host,
    member: Arc<Member>,
    index: usize,
}

impl Function {
    pub(super) fn new(
        placed: &Placed<Arc<Member>>,
        index: usize,
        measure: Measure,
        metric: &Metric,
        language: &'static Language,
    ) -> Function {
        let definition = &placed.member.lowered.definitions[index];
        Function {
            language,
            container: match definition.inner_container.as_str() {
                "" => placed.container.clone(),
                inner => language.qualify(&placed.container, inner).into(),
            },
            outer_container: placed.container.clone(),
            span: definition.declaration.span.shifted(placed.span.start),
            name_span: definition.declaration.name.shifted(placed.span.start),
            measure,
            level: Level::Fine,
            findings: measure.warnings(metric).collect(),
            warnings: Vec::new(),
            is_advisory: false,
            stale: false,
            member_span: placed.span,
            host: placed.host,
            member: placed.member.clone(),
            index,
        }
    }

    /// Derives the level and the warnings from the findings.
    pub(super) fn judge(&mut self, metric: &Metric) {
        self.level = match self.findings.is_empty() {
            true => Level::Fine,
            false if self.measure.is_heavy(metric) => Level::Tangled,
            false => Level::Borderline,
        };
        let is_warned =
            self.level == Level::Tangled || metric.least_warned == LeastLevel::Borderline;
        // A team that limits ν has a standard to keep, whatever the level is.
        let warned = self.findings.iter().filter(|finding| is_warned || finding.rule == Rule::Nu);
        self.warnings = warned.copied().collect();
        self.is_advisory = metric.edition == Edition::Two
            && self.level == Level::Borderline
            && self.nu_warning().is_none();
    }

    /// The warnings that get a diagnostic. In edition 2, one speaks for all.
    pub fn diagnosed_warnings(&self, metric: &Metric) -> &[Warning] {
        match metric.edition {
            Edition::One => &self.warnings,
            Edition::Two => self.leading_warning().map_or(&[], std::slice::from_ref),
        }
    }

    /// The warning that tells best why `check` fails on it, or else the one that has the marks.
    fn leading_warning(&self) -> Option<&Warning> {
        match self.level {
            Level::Tangled => self.marked_warning().or(self.nu_warning()),
            _ => self.nu_warning().or(self.marked_warning()),
        }
    }

    fn nu_warning(&self) -> Option<&Warning> {
        self.warnings.iter().find(|warning| warning.rule == Rule::Nu)
    }

    /// Whether a comment or an annotation silences a figure that reaches its limit.
    pub fn is_suppressed(&self, metric: &Metric) -> bool {
        self.measure.warnings(metric).count() > self.findings.len()
    }

    /// The warning that is furthest over its limit.
    pub fn worst_warning(&self) -> Option<&Warning> {
        self.warnings.iter().max_by(|a, b| a.share().total_cmp(&b.share()))
    }

    /// The warning whose figure the cost marks divide: the worst, apart from the limit on ν.
    pub fn marked_warning(&self) -> Option<&Warning> {
        let divisible = self.warnings.iter().filter(|warning| warning.rule != Rule::Nu);
        divisible.max_by(|a, b| a.share().total_cmp(&b.share()))
    }

    pub fn definition(&self) -> &Definition {
        &self.member.lowered.definitions[self.index]
    }

    pub fn name(&self) -> &str {
        &self.definition().name
    }

    /// What people know it by: its name, or where it stands, as in `load > then(…)`.
    pub fn label(&self) -> &str {
        let Definition { name, place, kind, .. } = self.definition();
        if *kind == FunctionKind::Lambda || place.contains(WITHIN) { place } else { name }
    }

    /// Its [`label`](Self::label) with the classes around it.
    pub fn title(&self) -> String {
        self.language.qualify(&self.outer_container, &self.definition().place)
    }

    pub fn qualified_name(&self) -> String {
        self.language.qualify(&self.container, self.name())
    }

    pub fn kind(&self) -> FunctionKind {
        self.definition().kind
    }

    pub fn pair(&self) -> Pair {
        self.measure.pair
    }

    /// Such as `Sort.bubble(int[])`, as graphs and baselines of version 1 name it. Lambdas, inner
    /// functions, initializers and methods of anonymous classes may share one.
    pub fn identity(&self) -> String {
        match self.parameters() {
            _ if self.definition().is_wrapped => self.language.qualify(&self.container, LAMBDA),
            Some(parameters) => format!("{}({parameters})", self.qualified_name()),
            None => self.qualified_name(),
        }
    }

    /// Their types, if they can tell it from an overload.
    pub fn parameters(&self) -> Option<&str> {
        let takes_some = matches!(
            self.kind(),
            FunctionKind::Method | FunctionKind::Constructor | FunctionKind::Function
        );
        (takes_some && self.language.has_overloads).then_some(&self.definition().parameters)
    }

    /// Of its body's tokens. Layout, comments and the name by which it calls itself do not count.
    pub fn body_digest(&self, text: &Text) -> Option<Digest> {
        let known = &self.member.digests[self.index];
        if self.stale {
            return known.get().copied();
        }
        let digest = known.get_or_init(|| {
            let start = self
                .definition()
                .declaration
                .body
                .map_or(self.span.start, |start| self.member_span.start + start);
            let body = Span::new(start, self.span.end).of(text.as_str());
            let mut hasher = Hasher::default();
            for token in spellings(body, self.language.lexicon()) {
                let is_own_name = token == self.name();
                token.split_whitespace().filter(|_| !is_own_name).for_each(|part| hasher.add(part));
            }
            hasher.finish()
        });
        Some(*digest)
    }

    /// `None` if the function is stale, since the flow then describes another text.
    pub fn body(&self) -> Option<&Stmt> {
        self.definition().body.as_ref().ok().filter(|_| !self.stale)
    }

    /// How the rules read its [`body`](Self::body).
    pub fn view(&self, metric: &Metric) -> View {
        let Member { lowered, measures, nesting, .. } = &*self.member;
        if metric.edition == Edition::One {
            return View::alone(self.definition(), 0, metric);
        }
        let nesting = nesting.get_or_init(|| Nesting::of(&lowered.definitions));
        View::with_lambdas(&lowered.definitions, nesting, measures, self.index, metric)
    }

    /// A span of the [`body`](Self::body), as a span of the document.
    pub fn place(&self, span: Span) -> Span {
        span.shifted(self.member_span.start)
    }

    /// Equal for two functions that are alive at once exactly when one was reused for the other.
    pub fn reuse_key(&self) -> (usize, usize) {
        (Arc::as_ptr(&self.member).addr(), self.index)
    }

    /// The [`reuse_key`](Self::reuse_key) of the innermost function, this or one around it, that
    /// is no joined lambda.
    pub(super) fn owner_key(&self) -> (usize, usize) {
        let Member { lowered, measures, .. } = &*self.member;
        let span_of = |index: usize| lowered.definitions[index].declaration.span;
        let around =
            (0..measures.len()).filter(|&index| span_of(index).contains(span_of(self.index)));
        let unjoined = around.filter(|&index| !measures[index].is_ok_and(|it| it.is_joined));
        let owner = unjoined.min_by_key(|&index| span_of(index).len());
        (self.reuse_key().0, owner.unwrap_or(self.index))
    }
}
