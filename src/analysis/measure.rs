//! A function's pair, and the figures that the rules read.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::bulk::bulk;
use super::view::View;
use crate::basis::Basis;
use crate::cfg::{Cfg, Tables, Weighting};
use crate::flow::{Part, Stmt};
use crate::settings::{Edition, Metric, Weights};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Measure {
    pub pair: Pair,
    /// These read the function with its tables folded, and do not depend on the weights that are shown.
    pub folded_nu: u64,
    pub drift: Figure,
    pub nesting: Figure,
    /// The deepest level of nesting.
    pub depth: u32,
    /// ω under unit weights, times the depth or else 1. In edition 1 it tells which functions are tangled.
    pub score: u64,
    /// √(score × bulk). It orders functions, and in edition 2 it tells which are tangled.
    pub load: u64,
    /// Whether it is a lambda that the rules read as a part of the function around it.
    pub is_joined: bool,
    /// Whether the figures count such lambdas inside it.
    pub counts_lambdas: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Fine,
    /// Over a limit.
    Borderline,
    /// Over a limit, and heavy: see [`Measure::is_heavy`].
    Tangled,
}

/// The figure that tells tangled from borderline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gauge {
    Score,
    Load,
}

/// The score and the load from which a function is tangled, under the default limits.
/// `docs/metric.md` has the evidence.
const TANGLED_SCORE: u64 = 145;
const TANGLED_LOAD: u64 = 99;

impl Gauge {
    pub fn of(edition: Edition) -> Gauge {
        match edition {
            Edition::One => Gauge::Score,
            Edition::Two => Gauge::Load,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Gauge::Score => "score",
            Gauge::Load => "load",
        }
    }

    pub fn read(self, measure: &Measure) -> u64 {
        match self {
            Gauge::Score => measure.score,
            Gauge::Load => measure.load,
        }
    }

    /// It grows with the limits on drift and nesting.
    pub fn tangled_from(self, metric: &Metric) -> u64 {
        let score = 2 * u64::from(metric.drift_limit) + 3 * u64::from(metric.nesting_limit);
        match self {
            Gauge::Score => score,
            Gauge::Load => score * TANGLED_LOAD / TANGLED_SCORE,
        }
    }
}

impl Level {
    pub fn name(self) -> &'static str {
        match self {
            Level::Fine => "fine",
            Level::Borderline => "borderline",
            Level::Tangled => "tangled",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pair {
    pub nu: u64,
    pub omega: u64,
    /// False if ω is an upper bound.
    pub exact: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Figure {
    pub value: u64,
    /// False if it rests on an upper bound.
    pub exact: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Rule {
    Drift,
    Nesting,
    Nu,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Warning {
    pub rule: Rule,
    pub figure: Figure,
    pub limit: u32,
}

impl Measure {
    pub fn of(body: &Stmt, view: &View, metric: &Metric) -> Measure {
        let mut whole = Solver::new(Cfg::of(body, Tables::Whole), metric);
        let pair = whole.pair(shown_weighting(metric));
        let judged = view.judged(body);
        let has_table = pair.nu > 1 && Part::Stmt(body).descendants().any(Part::folds);
        let is_as_written = matches!(judged, Cow::Borrowed(_)) && view.depth == 0 && !has_table;
        let mut folded = if is_as_written {
            whole
        } else {
            Solver::new(Cfg::judged(&judged, view.depth), metric)
        };

        let penalized = folded.pair(Rule::Drift.weighting(metric));
        let unit = folded.pair(Weighting::default());
        let nested = folded.pair(Rule::Nesting.weighting(metric));
        let depth = folded.cfg.max_depth() as u32;
        let score = unit.omega.saturating_mul(depth.max(1).into());
        Measure {
            pair,
            depth,
            score,
            load: score.saturating_mul(bulk(&judged, &view.sizes, view.depth)).isqrt(),
            is_joined: false,
            counts_lambdas: view.has_lambdas(),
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
            // A standard that limits ν counts every decision, so nothing is folded.
            Rule::Nu => Figure { value: self.pair.nu, exact: true },
        }
    }

    pub fn warnings(&self, metric: &Metric) -> impl Iterator<Item = Warning> {
        let all = Rule::in_force(metric).map(|rule| self.against_limit(rule, metric));
        // The function around a joined lambda answers for its shape, though not for its ν.
        let own = all.filter(|warning| !self.is_joined || warning.rule == Rule::Nu);
        own.filter(|warning| warning.share() >= 1.0)
    }

    /// Whether it is tangled, once it is over a limit.
    pub fn is_heavy(&self, metric: &Metric) -> bool {
        let gauge = Gauge::of(metric.edition);
        gauge.read(self) >= gauge.tangled_from(metric)
    }

    /// Orders the functions of one level. Greater is worse.
    pub fn rank(&self) -> (u64, u64) {
        (self.load, self.score)
    }

    /// Whether or not it reaches the limit.
    pub fn against_limit(&self, rule: Rule, metric: &Metric) -> Warning {
        Warning { rule, figure: self.figure(rule), limit: rule.limit(metric) }
    }

    /// Whether the figure that is nearest to its limit is half of it or more, and still below it.
    pub fn is_near(&self, metric: &Metric) -> bool {
        let shares = Rule::in_force(metric).map(|rule| self.against_limit(rule, metric).share());
        !self.is_joined && (NEAR..1.0).contains(&shares.fold(0.0, f64::max))
    }
}

/// From this share of a limit on, a figure is near it.
pub const NEAR: f64 = 0.5;

impl Warning {
    /// The figure as a share of its limit: 1 or more is warned.
    pub fn share(&self) -> f64 {
        if self.limit == 0 {
            self.figure.value as f64 + 1.0
        } else {
            self.figure.value as f64 / f64::from(self.limit)
        }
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
    /// All that apply whatever the settings are.
    pub const ALL: [Rule; 2] = [Rule::Drift, Rule::Nesting];
    pub const WITH_OPTIONAL: [Rule; 3] = [Rule::Drift, Rule::Nesting, Rule::Nu];

    /// The rules that have a limit.
    pub fn in_force(metric: &Metric) -> impl Iterator<Item = Rule> + use<> {
        let has_nu_limit = metric.nu_limit.is_some();
        Rule::WITH_OPTIONAL.into_iter().filter(move |&rule| rule != Rule::Nu || has_nu_limit)
    }

    pub fn name(self) -> &'static str {
        match self {
            Rule::Drift => "drift",
            Rule::Nesting => "nesting",
            Rule::Nu => "nu",
        }
    }

    pub fn limit(self, metric: &Metric) -> u32 {
        match self {
            Rule::Drift => metric.drift_limit,
            Rule::Nesting => metric.nesting_limit,
            Rule::Nu => metric.nu_limit.unwrap_or(u32::MAX),
        }
    }

    pub(super) fn weighting(self, metric: &Metric) -> Weighting {
        match self {
            Rule::Drift => Weighting { per_depth: 0, ..shown_weighting(metric) },
            Rule::Nesting => Weighting { per_depth: 1, ..Weighting::default() },
            Rule::Nu => Weighting::default(),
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
    fn new(cfg: Cfg, metric: &Metric) -> Solver {
        Solver { cfg, budget: metric.exact_budget, solved: Vec::new() }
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
