//! From [`flow`](crate::flow) to a graph of basic blocks, in the three steps of `docs/metric.md`.
//! Knows no language.

mod merge;
mod place;

use petgraph::graph::DiGraph;

use crate::basis;
use crate::flow::{Keyword, Stmt};
use crate::text::Span;

/// Blocks are numbered in source order, from the entry to the exit.
pub struct Cfg {
    pub graph: DiGraph<Block, Arc>,
    /// The code of all blocks, each block's in one stretch.
    code: Vec<Span>,
}

pub struct Block {
    code: std::ops::Range<usize>,
    /// The nesting depth of its first node.
    pub depth: usize,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Arc {
    /// The decision that takes this arc, if it leaves one.
    pub fork: Option<(Keyword, Outcome)>,
    /// The loop that this arc repeats, if it is a back arc.
    pub repeats: Option<Keyword>,
    /// Whether a `break` or `continue` leaves by it, other than a `break` that ends a switch arm.
    pub jumps: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    True,
    False,
    /// Into a switch arm.
    Selected,
    /// Past a switch that has no arm to enter.
    Unmatched,
    /// Into the body of a `try`.
    Tried,
    Caught,
}

/// Whether a switch keeps all its arms; see [`Switch::folded_arms`](crate::flow::Switch).
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tables {
    Whole,
    Folded,
}

/// What each arc weighs: 1, plus these.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Weighting {
    pub per_depth: u32,
    pub back_arc: u32,
    pub catch: u32,
    pub jump: u32,
}

impl Cfg {
    pub fn of(body: &Stmt, tables: Tables) -> Cfg {
        merge::into_blocks(place::nodes(body, tables, 0))
    }

    /// The graph that the rules read, for a body that stands `depth` levels deep.
    pub fn judged(body: &Stmt, depth: usize) -> Cfg {
        merge::into_blocks(place::nodes(body, Tables::Folded, depth))
    }

    /// McCabe's number.
    pub fn nu(&self) -> usize {
        self.graph.edge_count() + 2 - self.graph.node_count()
    }

    pub fn max_depth(&self) -> usize {
        self.graph.node_weights().map(|block| block.depth).max().unwrap_or(0)
    }

    /// The statements and tests of `block`, in the order in which they run.
    pub fn code(&self, block: &Block) -> &[Span] {
        &self.code[block.code.clone()]
    }

    /// The arcs in their order, then the weightless virtual arc.
    pub fn weighted(&self, weighting: Weighting) -> basis::Graph {
        let arcs = self.graph.raw_edges().iter().map(|edge| {
            let arc = &edge.weight;
            let caught = matches!(arc.fork, Some((_, Outcome::Caught)));
            let penalty =
                |applies: bool, penalty: u32| if applies { f64::from(penalty) } else { 0.0 };
            let weight = 1.0
                + f64::from(weighting.per_depth) * self.graph[edge.target()].depth as f64
                + penalty(arc.repeats.is_some(), weighting.back_arc)
                + penalty(caught, weighting.catch)
                + penalty(arc.jumps, weighting.jump);
            basis::Edge { from: edge.source().index(), to: edge.target().index(), weight }
        });
        let nodes = self.graph.node_count();
        let virtual_arc = basis::Edge { from: nodes - 1, to: 0, weight: 0.0 };
        basis::Graph { nodes, edges: arcs.chain([virtual_arc]).collect() }
    }
}
