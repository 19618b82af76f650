//! The fast algorithm against brute force and against Horton's algorithm as published.

use proptest::prelude::*;

use super::{Basis, Edge, Graph};
use crate::testing::seeded;

/// A set of edges.
type Vector = u128;

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn equals_brute_force(graph in connected_graph(9, 8)) {
        let basis = Basis::minimum(&graph, u64::MAX);
        prop_assert!(basis.exact);
        check_is_a_basis(&graph, &basis);
        prop_assert_eq!(basis.weight, lightest_independent(&graph, whole_cycle_space(&graph)));
    }

    #[test]
    fn no_budget_gives_less_than_the_minimum(graph in connected_graph(12, 12), budget in 0..900u64) {
        let (basis, minimum) = (Basis::minimum(&graph, budget), Basis::minimum(&graph, u64::MAX));
        check_is_a_basis(&graph, &basis);
        prop_assert!(basis.weight >= minimum.weight);
        prop_assert!(!basis.exact || basis.weight == minimum.weight);
        prop_assert!(budget > 0 || !basis.exact);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn equals_plain_horton(graph in connected_graph(45, 40)) {
        let basis = Basis::minimum(&graph, u64::MAX);
        check_is_a_basis(&graph, &basis);
        prop_assert_eq!(basis.weight, lightest_independent(&graph, horton_candidates(&graph)));
        prop_assert_eq!(basis.cycles(), Basis::minimum(&graph, u64::MAX).cycles());
    }
}

#[test]
fn a_heavier_twin_may_close_through_the_rest_of_the_graph() {
    let edges = [(0, 1, 10.0), (0, 1, 10.0), (0, 2, 1.0), (2, 1, 1.0)];
    let edges = edges.map(|(from, to, weight)| Edge { from, to, weight }).to_vec();
    assert_eq!(Basis::minimum(&Graph { nodes: 3, edges }, u64::MAX).weight, 24.0);
}

/// A random tree plus random edges, with self-loops, twins and weights of zero.
fn connected_graph(max_nodes: usize, max_chords: usize) -> impl Strategy<Value = Graph> {
    let edge = || (0..1000usize, 0..1000usize, prop_oneof![0..3u8, 0..20u8]);
    let edges = |count| prop::collection::vec(edge(), 0..count);
    (edges(max_nodes), edges(max_chords + 1)).prop_map(|(tree, chords)| {
        let nodes = tree.len() + 1;
        let tree = tree.into_iter().zip(1..).map(|((from, _, weight), to)| (from % to, to, weight));
        let chords =
            chords.into_iter().map(|(from, to, weight)| (from % nodes, to % nodes, weight));
        let edge = |(from, to, weight)| Edge { from, to, weight: f64::from(weight) / 2.0 };
        Graph { nodes, edges: chords.chain(tree).map(edge).collect() }
    })
}

fn check_is_a_basis(graph: &Graph, basis: &Basis) {
    let cycles = basis.cycles();
    assert_eq!(cycles.len(), graph.edges.len() + 1 - graph.nodes);
    assert_eq!(cycles.iter().map(|cycle| cycle.weight).sum::<f64>(), basis.weight);
    let mut rows = Vec::new();
    for cycle in cycles {
        let vector = cycle.edges.iter().fold(0, |vector, edge| vector ^ (1 << edge));
        assert_eq!(weigh(graph, vector), cycle.weight);
        assert!(extends(&mut rows, vector), "dependent: {cycle:?}");
        assert!(is_one_simple_cycle(graph, &cycle.edges), "no cycle: {cycle:?}");
    }
}

fn is_one_simple_cycle(graph: &Graph, edges: &[usize]) -> bool {
    let mut left: Vec<Edge> = edges.iter().map(|&edge| graph.edges[edge]).collect();
    let mut visited = vec![left[0].from];
    while let Some(&here) = visited.last()
        && let Some(step) = left.iter().position(|edge| edge.from == here || edge.to == here)
    {
        let next = left.remove(step).opposite(here);
        if visited.contains(&next) {
            return next == visited[0] && left.is_empty();
        }
        visited.push(next);
    }
    false
}

fn weigh(graph: &Graph, vector: Vector) -> f64 {
    let edges = graph.edges.iter().enumerate();
    edges.filter(|(index, _)| vector >> index & 1 == 1).map(|(_, edge)| edge.weight).sum()
}

/// Gaussian elimination: adds `vector` to `rows` if it is independent of them.
fn extends(rows: &mut Vec<Vector>, vector: Vector) -> bool {
    let rest = rows.iter().fold(vector, |rest, row| rest.min(rest ^ row));
    rows.extend((rest != 0).then_some(rest));
    rest != 0
}

fn lightest_independent(graph: &Graph, vectors: Vec<Vector>) -> f64 {
    let mut weighed: Vec<_> = vectors.into_iter().map(|it| (weigh(graph, it), it)).collect();
    weighed.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut rows = Vec::new();
    weighed.into_iter().filter(|&(_, it)| extends(&mut rows, it)).map(|(weight, _)| weight).sum()
}

fn whole_cycle_space(graph: &Graph) -> Vec<Vector> {
    let generators = closed_edges(graph, 0).into_iter().filter(|&vector| vector != 0);
    generators.fold(vec![0], |space, generator| {
        space.iter().flat_map(|&vector| [vector, vector ^ generator]).collect()
    })
}

fn horton_candidates(graph: &Graph) -> Vec<Vector> {
    (0..graph.nodes).flat_map(|root| closed_edges(graph, root)).collect()
}

/// Each edge plus the shortest paths from `root` to its ends, by Bellman and Ford.
fn closed_edges(graph: &Graph, root: usize) -> Vec<Vector> {
    let mut paths: Vec<(f64, Vector)> = vec![(f64::INFINITY, 0); graph.nodes];
    paths[root].0 = 0.0;
    for _ in 0..graph.nodes {
        for (index, edge) in graph.edges.iter().enumerate() {
            for (from, to) in [(edge.from, edge.to), (edge.to, edge.from)] {
                if paths[from].0 + edge.weight < paths[to].0 {
                    paths[to] = (paths[from].0 + edge.weight, paths[from].1 | 1 << index);
                }
            }
        }
    }
    let edges = graph.edges.iter().enumerate();
    edges.map(|(index, edge)| paths[edge.from].1 ^ paths[edge.to].1 ^ 1 << index).collect()
}
