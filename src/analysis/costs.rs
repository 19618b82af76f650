//! Which decisions make a figure. Each cycle of the basis goes to one decision on it, so the marks
//! add up to the figure exactly.

use std::collections::BTreeMap;

use super::decisions::{Decision, Decisions};
use super::function::Function;
use super::measure::Rule;
use crate::basis::{Basis, Cycle};
use crate::cfg::{Cfg, Tables, Weighting};
use crate::flow::{Keyword, Part, Stmt, StmtKind};
use crate::settings::Metric;
use crate::text::Span;

pub struct Costs {
    pub rule: Rule,
    /// In source order, without those that cost nothing. A cycle shorter than the line's costs −1.
    pub marks: Vec<(Decision, i64)>,
    /// The construct whose marks add up to most, short of all, with that sum.
    pub costliest: Option<(Decision, i64)>,
    /// The first code at the deepest level of nesting.
    pub deepest: Option<Span>,
}

impl Costs {
    /// `None` for a stale function, and for ν, to which each decision adds the same.
    pub fn of(function: &Function, rule: Rule, metric: &Metric) -> Option<Costs> {
        if rule == Rule::Nu {
            return None;
        }
        let body = function.body()?;
        let (cfg, decisions) = (Cfg::of(body, Tables::Folded), Decisions::of(function, body));
        let cycles =
            |weighting| Basis::minimum(&cfg.weighted(weighting), metric.exact_budget).cycles();
        let basis = cycles(rule.weighting(metric));
        let mut priced: Vec<(&Cycle, f64)> =
            basis.iter().map(|cycle| (cycle, cycle.weight - 2.0)).collect();
        if rule == Rule::Nesting {
            // Arc for arc no basis is lighter than the minimum one, so in this order no share is negative.
            let unit = cfg.weighted(Weighting::default());
            priced.sort_by_cached_key(|(cycle, _)| {
                std::cmp::Reverse(
                    cycle.edges.iter().map(|&it| unit.edges[it].weight as u64).sum::<u64>(),
                )
            });
            priced
                .iter_mut()
                .zip(cycles(Weighting::default()))
                .for_each(|((cycle, price), plain)| *price = cycle.weight - plain.weight);
        }
        // Below the line the drift is 0, whatever single cycles weigh.
        let marks = if function.measure.figure(rule).value == 0 {
            BTreeMap::new()
        } else {
            assign(&cfg, priced)
        };
        let marks: Vec<(Keyword, i64)> = marks.into_iter().filter(|mark| mark.1 != 0).collect();
        let deepest = cfg.graph.node_weights().min_by_key(|block| std::cmp::Reverse(block.depth));
        Some(Costs {
            rule,
            costliest: costliest(body, &marks).map(|(keyword, sum)| (decisions.get(keyword), sum)),
            marks: marks
                .into_iter()
                .map(|(keyword, cost)| (decisions.get(keyword), cost))
                .collect(),
            deepest: deepest.and_then(|block| Some(function.place(*cfg.code(block).first()?))),
        })
    }
}

/// Cycles with the fewest decisions choose first. Each takes the decision with the fewest cycles so
/// far, and of those the one at which its two ways part, or else the last.
fn assign(cfg: &Cfg, priced: Vec<(&Cycle, f64)>) -> BTreeMap<Keyword, i64> {
    let forks = |cycle: &Cycle| -> Vec<(Keyword, bool)> {
        // Arcs are sorted by the block that they leave.
        let arcs: Vec<_> =
            cycle.edges.iter().filter_map(|&it| cfg.graph.raw_edges().get(it)).collect();
        let by_block = arcs.chunk_by(|a, b| a.source() == b.source());
        by_block
            .flat_map(|arcs| {
                arcs.iter().filter_map(move |it| Some((it.weight.fork?.0, arcs.len() > 1)))
            })
            .collect()
    };
    let mut cycles: Vec<_> =
        priced.into_iter().map(|(cycle, price)| (forks(cycle), price as i64)).collect();
    cycles.sort_by_key(|(forks, _)| forks.len());
    let mut marks: BTreeMap<Keyword, (usize, i64)> = BTreeMap::new();
    for (forks, price) in cycles {
        let taken = |keyword| marks.get(&keyword).map_or(0, |mark| mark.0);
        if let Some((keyword, _)) =
            forks.into_iter().max_by_key(|&(it, parts)| (std::cmp::Reverse(taken(it)), parts, it))
        {
            let mark = marks.entry(keyword).or_default();
            *mark = (mark.0 + 1, mark.1 + price);
        }
    }
    marks.into_iter().map(|(keyword, mark)| (keyword, mark.1)).collect()
}

fn costliest(body: &Stmt, marks: &[(Keyword, i64)]) -> Option<(Keyword, i64)> {
    let running: Vec<i64> = std::iter::once(0)
        .chain(marks.iter().scan(0, |sum, mark| {
            *sum += mark.1;
            Some(*sum)
        }))
        .collect();
    let before = |offset: usize| running[marks.partition_point(|mark| mark.0.span.start < offset)];
    let constructs = Part::Stmt(body).descendants().filter_map(|part| {
        let keyword = match part {
            Part::Stmt(Stmt { kind: StmtKind::If(chain), .. }) => chain.clauses.first()?.keyword,
            Part::Stmt(Stmt { kind: StmtKind::Loop(repeat), .. }) => repeat.keyword,
            _ => part.switch()?.keyword,
        };
        Some((keyword, before(part.span().end) - before(part.span().start)))
    });
    // A construct that holds nearly all of it is no part to point at.
    let parts = constructs.filter(|part| 5 * part.1 <= 4 * before(usize::MAX));
    parts.chain(marks.iter().copied()).min_by_key(|part| std::cmp::Reverse(part.1))
}
