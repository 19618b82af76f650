//! A function's pair, and the figures that the rules read.

use serde::{Deserialize, Serialize};

use crate::basis::Basis;
use crate::cfg::{Cfg, Tables, Weighting};
use crate::flow::{Part, Stmt};
use crate::settings::{Metric, Weights};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Measure {
    pub pair: Pair,
    /// These three read the function with its tables folded.
    pub folded_nu: u64,
    pub drift: Figure,
    pub nesting: Figure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pair {
    pub nu: u64,
    pub omega: u64,
    /// False if ω is an upper bound.
    pub exact: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Figure {
    pub value: u64,
    /// False if it rests on an upper bound.
    pub exact: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Rule {
    Drift,
    Nesting,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Warning {
    pub rule: Rule,
    pub figure: Figure,
    pub limit: u32,
}

impl Measure {
    pub fn of(body: &Stmt, metric: &Metric) -> Measure {
        let mut whole = Solver::new(body, Tables::Whole, metric);
        let pair = whole.pair(shown_weighting(metric));
        let mut switches = Part::Stmt(body).descendants().filter_map(Part::switch);
        let has_table = pair.nu > 2 && switches.any(|it| it.folded_arms().len() < it.arms.len());
        let mut folded = if has_table { Solver::new(body, Tables::Folded, metric) } else { whole };

        let penalized = folded.pair(Rule::Drift.weighting(metric));
        let unit = folded.pair(Weighting::default());
        let nested = folded.pair(Rule::Nesting.weighting(metric));
        Measure {
            pair,
            folded_nu: unit.nu,
            drift: Figure { value: penalized.drift(), exact: penalized.exact },
            nesting: Figure {
                value: nested.omega.saturating_sub(unit.omega),
                exact: nested.exact && unit.exact,
            },
        }
    }

    pub fn figure(&self, rule: Rule) -> Figure {
        match rule {
            Rule::Drift => self.drift,
            Rule::Nesting => self.nesting,
        }
    }

    pub fn warnings(&self, metric: &Metric) -> impl Iterator<Item = Warning> {
        let all = Rule::ALL.map(|rule| Warning {
            rule,
            figure: self.figure(rule),
            limit: rule.limit(metric),
        });
        all.into_iter().filter(|warning| warning.figure.value >= u64::from(warning.limit))
    }

    /// The larger of the two figures, each as a share of its limit: 1 or more is warned.
    pub fn severity(&self, metric: &Metric) -> f64 {
        let share =
            |rule: Rule| self.figure(rule).value as f64 / f64::from(rule.limit(metric).max(1));
        share(Rule::Drift).max(share(Rule::Nesting))
    }
}

impl Pair {
    /// How far ω is above the line ω = 2ν.
    pub fn drift(self) -> u64 {
        self.omega.saturating_sub(2 * self.nu)
    }

    /// What stands before ω, or before a figure that grows with it.
    pub fn bound_sign(self) -> &'static str {
        if self.exact { "" } else { "≤" }
    }
}

impl std::fmt::Display for Pair {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(&format!("({}, {}{})", self.nu, self.bound_sign(), self.omega))
    }
}

impl Rule {
    pub const ALL: [Rule; 2] = [Rule::Drift, Rule::Nesting];

    pub fn name(self) -> &'static str {
        match self {
            Rule::Drift => "drift",
            Rule::Nesting => "nesting",
        }
    }

    pub fn limit(self, metric: &Metric) -> u32 {
        match self {
            Rule::Drift => metric.drift_limit,
            Rule::Nesting => metric.nesting_limit,
        }
    }

    fn weighting(self, metric: &Metric) -> Weighting {
        match self {
            Rule::Drift => Weighting { per_depth: 0, ..shown_weighting(metric) },
            Rule::Nesting => Weighting { per_depth: 1, ..Weighting::default() },
        }
    }
}

pub(super) fn shown_weighting(metric: &Metric) -> Weighting {
    Weighting {
        per_depth: u32::from(metric.weights == Weights::Nesting),
        back_arc: metric.loop_penalty,
        catch: metric.catch_penalty,
        jump: metric.jump_penalty,
    }
}

/// One graph under several weightings, which by default are mostly the same.
struct Solver {
    cfg: Cfg,
    budget: u64,
    solved: Vec<(Weighting, Pair)>,
}

impl Solver {
    fn new(body: &Stmt, tables: Tables, metric: &Metric) -> Solver {
        Solver { cfg: Cfg::of(body, tables), budget: metric.exact_budget, solved: Vec::new() }
    }

    fn pair(&mut self, mut weighting: Weighting) -> Pair {
        if self.cfg.max_depth() == 0 {
            weighting.per_depth = 0;
        }
        if let Some(&(_, pair)) = self.solved.iter().find(|solved| solved.0 == weighting) {
            return pair;
        }
        let graph = self.cfg.weighted(weighting);
        let basis = Basis::minimum(&graph, self.budget);
        let pair =
            Pair { nu: self.cfg.nu() as u64, omega: basis.weight as u64, exact: basis.exact };
        self.solved.push((weighting, pair));
        pair
    }
}
