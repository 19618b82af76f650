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

/// The measures of the functions that a move results in.
#[derive(Clone)]
pub struct Outcome {
    pub after: Measure,
    pub extracted: Vec<Measure>,
}

impl Outcome {
    pub fn in_place(after: Measure) -> Outcome {
        Outcome { after, extracted: Vec::new() }
    }

    fn all(&self) -> impl Iterator<Item = &Measure> {
        std::iter::once(&self.after).chain(&self.extracted)
    }
}

impl Goal<'_> {
    /// For a changed copy of the function's flow.
    pub fn measure(&self, body: &Stmt) -> Measure {
        Measure::of(body, self.view, self.metric)
    }

    /// For the flow of a new function, which stands inside no other.
    pub fn measure_new(&self, body: &Stmt) -> Measure {
        let mut view = self.view.clone();
        view.depth = 0;
        Measure::of(body, &view, self.metric)
    }

    pub fn hint(
        &self,
        kind: MoveKind,
        span: Span,
        outcome: Outcome,
        fix: Result<Fix, Refusal>,
    ) -> Hint {
        let clears = self.is_cleared_by(&outcome);
        let is_tangled =
            |measure: &Measure| self.excess(measure) >= 1.0 && measure.is_heavy(self.metric);
        let untangles = fix.is_ok() && is_tangled(&self.before) && !outcome.all().any(is_tangled);
        let Outcome { after, extracted } = outcome;
        Hint {
            kind,
            span,
            after,
            extracted,
            clears,
            untangles,
            fix,
            crossing: None,
            topic: None,
            likelihood: 1.0,
        }
    }

    pub fn is_cleared_by(&self, outcome: &Outcome) -> bool {
        outcome.all().all(|measure| self.excess(measure) < 1.0)
    }

    /// Whether a reader would notice the gain, and no figure comes to a new height.
    pub fn is_met_by(&self, outcome: &Outcome) -> bool {
        let gain = self.gain(outcome);
        let is_noticed = gain >= MIN_GAIN || gain * self.excess(&self.before) >= 0.5;
        self.is_helped_by(outcome) && (is_noticed || self.is_cleared_by(outcome))
    }

    /// Whether it is enough for an alternative to a better move.
    pub fn is_helped_by(&self, outcome: &Outcome) -> bool {
        outcome.all().all(|measure| self.is_harmless(measure))
            && (self.is_cleared_by(outcome) || self.gain(outcome) >= MIN_ALTERNATIVE_GAIN)
    }

    pub fn is_harmless(&self, result: &Measure) -> bool {
        Rule::ALL.into_iter().all(|rule| {
            let value = result.figure(rule).value;
            value <= self.before.figure(rule).value || value < u64::from(rule.limit(self.metric))
        })
    }

    /// The share by which the worst resulting function is below the original.
    pub fn gain(&self, outcome: &Outcome) -> f64 {
        let worst = outcome.all().map(|measure| self.excess(measure)).fold(0.0, f64::max);
        1.0 - worst / self.excess(&self.before)
    }

    /// The sum of the warned figures, each as a share of its limit.
    pub fn total(&self, measure: &Measure) -> f64 {
        self.shares(measure).sum()
    }

    /// The largest warned figure as a share of its limit.
    fn excess(&self, measure: &Measure) -> f64 {
        self.shares(measure).fold(0.0, f64::max)
    }

    fn shares(&self, measure: &Measure) -> impl Iterator<Item = f64> {
        self.rules.iter().map(|&rule| {
            measure.figure(rule).value as f64 / f64::from(rule.limit(self.metric).max(1))
        })
    }
}
