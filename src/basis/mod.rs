//! Minimum cycle bases of weighted graphs. Knows nothing of code.
//!
//! [`reduce`] peels off everything series-parallel in linear time, which is most of a
//! control-flow graph. [`horton`] solves the core that is left, or [`bound`] bounds it when the
//! work budget runs out.

mod bound;
mod horton;
mod paths;
mod reduce;
#[cfg(test)]
mod tests;

pub use bound::SpanningTree;
use reduce::Reduction;

/// An undirected multigraph with finite weights of 0 or more.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub nodes: usize,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub weight: f64,
}

impl Edge {
    fn opposite(&self, end: usize) -> usize {
        if end == self.from { self.to } else { self.from }
    }
}

/// A simple cycle, as ascending edge indices.
#[derive(Clone, Debug, PartialEq)]
pub struct Cycle {
    pub edges: Vec<usize>,
    pub weight: f64,
}

/// A cycle basis. Most callers want only its weight, so the cycles are spelled out on demand.
pub struct Basis<'g> {
    graph: &'g Graph,
    pub weight: f64,
    /// Whether the weight is the minimum rather than an upper bound.
    pub exact: bool,
    origin: Origin,
}

enum Origin {
    Tree(SpanningTree),
    Reduced { reduction: Box<Reduction>, core_cycles: Vec<Vec<usize>> },
}

impl<'g> Basis<'g> {
    /// A minimum basis, or an upper bound if that takes more than `budget` units of work.
    pub fn minimum(graph: &'g Graph, budget: u64) -> Basis<'g> {
        let mut budget = Budget(budget);
        if budget.spend(graph.edges.len().max(1)).is_none() {
            return Basis::fundamental(graph, SpanningTree::shortest(graph));
        }
        let mut reduction = Box::new(Reduction::of(graph));
        let solved = horton::minimum_cycles(&reduction.core, &mut budget);
        let closed = reduction.close_cycles(&mut budget);
        let exact = solved.is_some() && closed;
        let core = &reduction.core;
        let core_cycles =
            solved.unwrap_or_else(|| SpanningTree::shortest(core).cycles(core).collect());
        let core_weight: f64 = core_cycles.iter().map(|cycle| core.weigh(cycle)).sum();
        let weight = reduction.peeled_weight() + core_weight;
        Basis { graph, weight, exact, origin: Origin::Reduced { reduction, core_cycles } }
    }

    /// The fundamental cycles of `tree`: an upper bound.
    pub fn fundamental(graph: &'g Graph, tree: SpanningTree) -> Basis<'g> {
        let weight = tree.cycles(graph).fold(0.0, |total, cycle| total + graph.weigh(&cycle));
        Basis { graph, weight, exact: false, origin: Origin::Tree(tree) }
    }

    /// The cycles, heaviest first, and the same on every run.
    pub fn cycles(&self) -> Vec<Cycle> {
        let edge_lists = match &self.origin {
            Origin::Tree(tree) => tree.cycles(self.graph).collect(),
            Origin::Reduced { reduction, core_cycles } => reduction.expand(core_cycles),
        };
        let mut cycles: Vec<Cycle> = (edge_lists.into_iter())
            .map(|mut edges: Vec<usize>| {
                edges.sort_unstable();
                Cycle { weight: self.graph.weigh(&edges), edges }
            })
            .collect();
        cycles.sort_by(|a, b| b.weight.total_cmp(&a.weight).then_with(|| a.edges.cmp(&b.edges)));
        cycles
    }
}

impl Graph {
    fn weigh(&self, edges: &[usize]) -> f64 {
        edges.iter().map(|&edge| self.edges[edge].weight).sum()
    }
}

/// Work that may still be done. A unit is one edge visited or one machine word added.
struct Budget(u64);

impl Budget {
    fn spend(&mut self, units: usize) -> Option<()> {
        let left = self.0.checked_sub(units as u64);
        self.0 = left.unwrap_or(0);
        left.map(drop)
    }
}
