//! Which decisions make a figure. Each cycle of the basis is charged to decisions on it, so the marks
//! add up to the figure exactly.

use std::collections::BTreeMap;

use super::decisions::{Decision, Decisions};
use super::function::Function;
use super::measure::Rule;
use crate::basis::{Basis, Cycle};
use crate::cfg::{Cfg, Weighting};
use crate::flow::{Keyword, Part, Stmt, StmtKind};
use crate::settings::Metric;
use crate::text::Span;

pub struct Costs {
    pub rule: Rule,
    /// In source order, without those that cost nothing.
    pub marks: Vec<(Decision, u64)>,
    /// The construct whose marks add up to most, short of all, with that sum.
    pub costliest: Option<(Decision, u64)>,
    /// The first code at the deepest level of nesting.
    pub deepest: Option<Span>,
}

impl Costs {
    /// `None` for a stale function, and for ν, to which each decision adds the same.
    pub fn of(function: &Function, rule: Rule, metric: &Metric) -> Option<Costs> {
        if rule == Rule::Nu {
            return None;
        }
        let view = function.view(metric);
        let body = &*view.judged(function.body()?);
        let cfg = Cfg::judged(body, view.depth);
        let decisions = Decisions::of(function, body);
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
        let marks = share_out(function.measure.figure(rule).value, &assign(&cfg, priced));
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

/// Cycles with the fewest decisions choose first. Each takes a decision that has no cycle yet: the
/// one at which its two ways part, or else the last.
///
/// There is one cycle more than there are decisions, and it often runs through the whole function.
/// A cycle that finds all its decisions taken is divided among them, so that none is blamed for it.
fn assign(cfg: &Cfg, priced: Vec<(&Cycle, f64)>) -> BTreeMap<Keyword, f64> {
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
        priced.into_iter().map(|(cycle, price)| (forks(cycle), price)).collect();
    cycles.sort_by_key(|(forks, _)| forks.len());
    let mut prices: BTreeMap<Keyword, f64> = BTreeMap::new();
    for (forks, price) in cycles {
        let free = forks.iter().filter(|(keyword, _)| !prices.contains_key(keyword));
        if let Some(&(keyword, _)) = free.max_by_key(|&&(keyword, parts)| (parts, keyword)) {
            prices.insert(keyword, price);
            continue;
        }
        for (keyword, _) in &forks {
            *prices.entry(*keyword).or_default() += price / forks.len() as f64;
        }
    }
    prices
}

/// Divides `figure` among the decisions, in proportion to their `prices`.
///
/// A cycle that is lighter than 2 has a negative price. Its decision gets no mark, and the other
/// marks shrink to make up for it.
fn share_out(figure: u64, prices: &BTreeMap<Keyword, f64>) -> Vec<(Keyword, u64)> {
    let positive = prices.iter().filter(|&(_, &price)| price > 0.0);
    let total: f64 = positive.clone().map(|(_, price)| price).sum();
    let mut marks = Vec::new();
    let mut priced_so_far = 0.0;
    let mut shared_so_far = 0;
    for (&keyword, price) in positive {
        // Rounding the running sum, and not each share, keeps the total exact.
        priced_so_far += price;
        let shared = (priced_so_far / total * figure as f64).round() as u64;
        if shared > shared_so_far {
            marks.push((keyword, shared - shared_so_far));
        }
        shared_so_far = shared;
    }
    marks
}

fn costliest(body: &Stmt, marks: &[(Keyword, u64)]) -> Option<(Keyword, u64)> {
    let running: Vec<u64> = std::iter::once(0)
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
        Some((keyword, before(part.span().end).saturating_sub(before(part.span().start))))
    });
    // A construct that holds nearly all of it is no part to point at.
    let parts = constructs.filter(|part| 5 * part.1 <= 4 * before(usize::MAX));
    parts.chain(marks.iter().copied()).min_by_key(|part| std::cmp::Reverse(part.1))
}
