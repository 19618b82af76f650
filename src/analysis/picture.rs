//! A function's graph and basis in the code's terms. Built on demand, for hovers and drawings.

use std::collections::HashMap;

use super::decisions::{Decision, Decisions};
use super::measure::shown_weighting;
use super::{Analysis, Function};
use crate::basis::{self, Basis, Cycle};
use crate::cfg::{Cfg, Outcome, Tables};
use crate::flow::{Keyword, Part};
use crate::text::Span;

pub struct Picture<'a> {
    pub analysis: &'a Analysis,
    pub function: &'a Function,
    pub cfg: Cfg,
    /// The arcs of `cfg` with their weights, then the virtual arc.
    pub weighted: basis::Graph,
    /// Heaviest first.
    pub cycles: Vec<CycleStory>,
    pub decisions: Decisions,
}

pub struct CycleStory {
    pub kind: CycleKind,
    pub weight: u64,
    /// Indices into [`Picture::weighted`].
    pub arcs: Vec<usize>,
    /// The decisions on it: a loop's own first, then in source order.
    pub decisions: Vec<Decision>,
    /// Where another cycle has the same decisions: those at which this one goes one way, and which.
    pub ways: Vec<(Decision, bool)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CycleKind {
    /// A way through the function, closed by the virtual arc.
    Path,
    /// A way round a loop.
    Loop,
    /// Two ways that part and meet again.
    Branch,
}

impl<'a> Picture<'a> {
    /// `None` for a stale function.
    pub fn of(analysis: &'a Analysis, function: &'a Function) -> Option<Picture<'a>> {
        let cfg = Cfg::of(function.body()?, Tables::Whole);
        let decisions = Decisions::of(function, function.body()?);
        let weighted = cfg.weighted(shown_weighting(&analysis.metric));
        let cycles = Basis::minimum(&weighted, analysis.metric.exact_budget).cycles();
        let mut cycles: Vec<CycleStory> =
            cycles.into_iter().map(|cycle| CycleStory::of(cycle, &cfg, &decisions)).collect();
        let mut alike: HashMap<Vec<Decision>, usize> = HashMap::new();
        cycles.iter().for_each(|cycle| *alike.entry(cycle.decisions.clone()).or_default() += 1);
        cycles
            .iter_mut()
            .filter(|cycle| alike[&cycle.decisions] == 1)
            .for_each(|cycle| cycle.ways.clear());
        Some(Picture { analysis, function, cfg, weighted, cycles, decisions })
    }

    /// The code of the block with this index, as spans of the document.
    pub fn code(&self, block: usize) -> impl Iterator<Item = Span> {
        let code = self.cfg.code(&self.cfg.graph.raw_nodes()[block].weight);
        code.iter().map(|&span| self.function.place(span))
    }

    /// The blocks on `cycle`, in source order.
    pub fn blocks_on(&self, cycle: &CycleStory) -> Vec<usize> {
        let arcs = cycle.arcs.iter().map(|&arc| self.weighted.edges[arc]);
        let mut blocks: Vec<usize> = arcs.flat_map(|arc| [arc.from, arc.to]).collect();
        blocks.sort_unstable();
        blocks.dedup();
        blocks
    }

    /// The keyword at `offset`, and the one that stands for it in the cycles: labels that share
    /// an arm go by the first of them.
    pub fn keyword_at(&self, offset: usize) -> Option<(Keyword, Keyword)> {
        let arcs = self.cfg.graph.edge_weights();
        let forks = arcs.filter_map(|arc| Some((arc.fork?.0, arc.fork?.0)));
        let switches = Part::Stmt(self.function.body()?).descendants().filter_map(Part::switch);
        let arms = switches.flat_map(|switch| &switch.arms);
        let labels =
            arms.flat_map(|arm| arm.keywords.iter().map(|&label| (label, arm.keywords[0])));
        let place =
            |keyword: Keyword| Keyword { span: self.function.place(keyword.span), ..keyword };
        let mut placed = labels.chain(forks).map(|(written, known)| (place(written), place(known)));
        placed.find(|(written, _)| written.span.len() > 0 && written.span.touches(Span::at(offset)))
    }
}

impl CycleStory {
    fn of(cycle: Cycle, cfg: &Cfg, known: &Decisions) -> CycleStory {
        let arcs = || {
            cycle
                .edges
                .iter()
                .filter_map(|&arc| cfg.graph.raw_edges().get(arc))
                .map(|it| &it.weight)
        };
        let mut keywords: Vec<Keyword> = arcs().filter_map(|arc| Some(arc.fork?.0)).collect();
        keywords.sort_unstable();
        keywords.dedup();

        // Two back arcs of one loop are two ways to its head, and cancel out.
        let mut repeats: Vec<Keyword> = arcs().filter_map(|arc| arc.repeats).collect();
        repeats.sort_unstable();
        let repeated = repeats.chunk_by(|a, b| a == b).find(|run| run.len() == 1).map(|run| run[0]);
        let kind = match repeated {
            _ if cycle.edges.last() == Some(&cfg.graph.edge_count()) => CycleKind::Path,
            Some(repeated) => {
                keywords.retain(|&keyword| keyword != repeated);
                keywords.insert(0, repeated);
                CycleKind::Loop
            }
            None => CycleKind::Branch,
        };
        let mut tests: Vec<(Keyword, bool)> = (arcs().filter_map(|arc| arc.fork))
            .filter(|fork| {
                matches!(fork.1, Outcome::True | Outcome::False) && Some(fork.0) != repeated
            })
            .map(|(keyword, outcome)| (keyword, outcome == Outcome::True))
            .collect();
        tests.sort_unstable();
        tests.dedup();
        let place = |keyword| known.get(keyword);
        let one_way = tests.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() == 1);
        let ways = one_way.map(|run| (place(run[0].0), run[0].1)).collect();
        let decisions = keywords.into_iter().map(place).collect();
        CycleStory { kind, weight: cycle.weight as u64, arcs: cycle.edges, decisions, ways }
    }
}
