//! The upper bound: the fundamental cycles of a spanning tree.

use super::Graph;
use super::paths::{NO_EDGE, ShortestPaths};

/// A spanning tree of each component.
pub struct SpanningTree {
    parent: Vec<usize>,
    depth: Vec<usize>,
}

impl SpanningTree {
    /// The tree of shortest paths from the first node, which keeps the cycles short.
    pub fn shortest(graph: &Graph) -> SpanningTree {
        SpanningTree::over(graph, |_| true)
    }

    /// The tree made of `edges`, which the caller has checked to be one.
    pub fn from_edges(graph: &Graph, edges: &[usize]) -> SpanningTree {
        let chosen: fixedbitset::FixedBitSet = edges.iter().copied().collect();
        SpanningTree::over(graph, |edge| chosen.contains(edge))
    }

    fn over(graph: &Graph, usable: impl Fn(usize) -> bool) -> SpanningTree {
        let (mut parent, mut depth) = (vec![NO_EDGE; graph.nodes], vec![0; graph.nodes]);
        let mut paths = ShortestPaths::new(graph);
        for root in 0..graph.nodes {
            if parent[root] != NO_EDGE {
                continue;
            }
            paths.search(root, f64::INFINITY, &usable);
            for &node in &paths.reached[1..] {
                parent[node] = paths.parent[node];
                depth[node] = depth[graph.edges[parent[node]].opposite(node)] + 1;
            }
        }
        SpanningTree { parent, depth }
    }

    /// The edges that are not in the tree.
    pub(super) fn chords<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = usize> + 'a {
        (0..graph.edges.len()).filter(|&index| {
            let edge = &graph.edges[index];
            self.parent[edge.from] != index && self.parent[edge.to] != index
        })
    }

    pub(super) fn cycles<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = Vec<usize>> + 'a {
        self.chords(graph).map(|chord| {
            let mut cycle = vec![chord];
            let (mut a, mut b) = (graph.edges[chord].from, graph.edges[chord].to);
            while a != b {
                let deeper = if self.depth[a] >= self.depth[b] { &mut a } else { &mut b };
                let step = self.parent[*deeper];
                cycle.push(step);
                *deeper = graph.edges[step].opposite(*deeper);
            }
            cycle
        })
    }
}
