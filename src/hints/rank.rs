//! Which moves count as improvements, and which are best.

use super::Hint;
use crate::analysis::{Measure, Rule};
use crate::settings::Metric;

pub const MAX_HINTS: usize = 3;

/// What the moves are to improve on.
pub struct Goal<'a> {
    pub before: Measure,
    pub rules: &'a [Rule],
    pub metric: &'a Metric,
}

impl Goal<'_> {
    /// Whether the move lowers a figure that was warned about, and brings no other to a new height.
    pub fn is_met_by(&self, hint: &Hint) -> bool {
        let harmless = |rule: Rule| {
            let ceiling = self
                .before
                .figure(rule)
                .value
                .max(u64::from(rule.limit(self.metric)).saturating_sub(1));
            hint.results().all(|result| result.figure(rule).value <= ceiling)
        };
        self.rules.iter().any(|&rule| hint.lowers(rule, &self.before))
            && Rule::ALL.into_iter().all(harmless)
    }

    /// The severity of the worse of the resulting functions.
    pub fn worst(&self, hint: &Hint) -> f64 {
        hint.results().map(|result| result.severity(self.metric)).fold(0.0, f64::max)
    }

    /// [`worst`](Self::worst) in coarse steps, lowest best. Within a step a reader cannot tell two
    /// results apart, so parameters decide. A step is a fifth of the limit, and above it 15%.
    pub fn grade(&self, hint: &Hint) -> u32 {
        match self.worst(hint) {
            worst @ ..1.0 => (5.0 * worst) as u32,
            worst => 5 + (worst.ln() / 1.15_f64.ln()) as u32,
        }
    }

    pub fn sort(&self, hints: &mut [Hint]) {
        hints.sort_by_cached_key(|hint| {
            let awkwardness = hint.fix.as_ref().map_or(usize::MAX, |fix| fix.awkwardness);
            (self.grade(hint), awkwardness, self.worst(hint).to_bits(), hint.span)
        });
    }

    /// The best of the sorted `hints` that are real alternatives, with an edit among them if any has one.
    pub fn choose(&self, hints: Vec<Hint>) -> Vec<Hint> {
        let gain = |hint: &Hint| self.before.severity(self.metric) - self.worst(hint);
        let best_gain = hints.first().map_or(0.0, gain);
        let mut chosen: Vec<Hint> = Vec::new();
        for hint in hints {
            let repeats = chosen.iter().any(|it| {
                let shared = it
                    .span
                    .end
                    .min(hint.span.end)
                    .saturating_sub(it.span.start.max(hint.span.start));
                it.extracted.is_some() == hint.extracted.is_some()
                    && 2 * shared > it.span.len().max(hint.span.len())
            });
            let is_first_edit = hint.fix.is_ok() && chosen.iter().all(|it| it.fix.is_err());
            let helps_another_rule = self.rules.iter().any(|&rule| {
                hint.lowers(rule, &self.before)
                    && !chosen.iter().any(|it| it.lowers(rule, &self.before))
            });
            if is_first_edit || helps_another_rule {
                chosen.truncate(MAX_HINTS - 1);
                chosen.push(hint);
            } else if chosen.len() < MAX_HINTS && !repeats && 3.0 * gain(&hint) >= best_gain {
                chosen.push(hint);
            }
        }
        chosen
    }
}
