//! Which moves count as improvements.

use super::hint::{Hint, MoveKind};
use crate::analysis::{Measure, Rule, View};
use crate::flow::Stmt;
use crate::rewrite::{Fix, Refusal};
use crate::settings::Metric;
use crate::text::Span;

/// A move that leaves the warning must take this share off the figure, or half of the limit.
const MIN_GAIN: f64 = 0.12;

/// An alternative must take this share off.
const MIN_ALTERNATIVE_GAIN: f64 = 0.03;

/// What the moves are to improve on.
pub struct Goal<'a> {
    pub before: Measure,
    pub rules: &'a [Rule],
    pub metric: &'a Metric,
    pub view: &'a View,
}

impl Goal<'_> {
    pub fn measure(&self, body: &Stmt) -> Measure {
        Measure::of(body, self.view, self.metric)
    }

    pub fn hint(
        &self,
        kind: MoveKind,
        span: Span,
        (after, extracted): (Measure, Vec<Measure>),
        fix: Result<Fix, Refusal>,
    ) -> Hint {
        let clears = std::iter::once(&after).chain(&extracted).all(|it| self.load(it) < 1.0);
        Hint { kind, span, after, extracted, clears, fix }
    }

    /// Whether a reader would notice the gain, and no figure comes to a new height.
    pub fn is_met_by(&self, hint: &Hint) -> bool {
        let (before, gain) = (self.load(&self.before), self.gain(hint));
        hint.results().all(|it| self.is_harmless(it))
            && (hint.clears || gain >= MIN_GAIN || gain * before >= 0.5)
    }

    /// Whether it is enough for an alternative to a better move.
    pub fn is_helped_by(&self, hint: &Hint) -> bool {
        hint.results().all(|it| self.is_harmless(it))
            && (hint.clears || self.gain(hint) >= MIN_ALTERNATIVE_GAIN)
    }

    pub fn is_harmless(&self, result: &Measure) -> bool {
        Rule::ALL.into_iter().all(|rule| {
            let value = result.figure(rule).value;
            value <= self.before.figure(rule).value || value < u64::from(rule.limit(self.metric))
        })
    }

    /// The share by which the worst resulting function is below the original.
    pub fn gain(&self, hint: &Hint) -> f64 {
        1.0 - hint.results().map(|it| self.load(it)).fold(0.0, f64::max) / self.load(&self.before)
    }

    /// The largest warned figure as a share of its limit.
    pub fn load(&self, measure: &Measure) -> f64 {
        self.shares(measure).fold(0.0, f64::max)
    }

    pub fn shares(&self, measure: &Measure) -> impl Iterator<Item = f64> {
        self.rules.iter().map(|&rule| {
            measure.figure(rule).value as f64 / f64::from(rule.limit(self.metric).max(1))
        })
    }
}
