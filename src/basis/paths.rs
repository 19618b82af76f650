//! Dijkstra's algorithm, with buffers that serve many searches of one graph.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Graph;

pub const NO_EDGE: usize = usize::MAX;

/// The edges at each node, in one allocation.
pub struct Incidence {
    starts: Vec<usize>,
    edges: Vec<usize>,
}

impl Incidence {
    pub fn of(graph: &Graph) -> Incidence {
        let mut starts = vec![0; graph.nodes + 1];
        for edge in &graph.edges {
            starts[edge.from] += 1;
            starts[edge.to] += 1;
        }
        for node in 1..=graph.nodes {
            starts[node] += starts[node - 1];
        }
        let mut edges = vec![0; 2 * graph.edges.len()];
        for (index, edge) in graph.edges.iter().enumerate().rev() {
            for end in [edge.from, edge.to] {
                starts[end] -= 1;
                edges[starts[end]] = index;
            }
        }
        Incidence { starts, edges }
    }

    pub fn at(&self, node: usize) -> &[usize] {
        &self.edges[self.starts[node]..self.starts[node + 1]]
    }
}

pub struct ShortestPaths<'g> {
    graph: &'g Graph,
    pub incidence: Incidence,
    pub distance: Vec<f64>,
    /// The last edge of each node's path.
    pub parent: Vec<usize>,
    /// The nodes of the last search, nearest first.
    pub reached: Vec<usize>,
    /// Keyed by the bits of the distance, which order as the numbers do when not negative.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

impl<'g> ShortestPaths<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        ShortestPaths {
            graph,
            incidence: Incidence::of(graph),
            distance: vec![f64::INFINITY; graph.nodes],
            parent: vec![NO_EDGE; graph.nodes],
            reached: Vec::new(),
            queue: BinaryHeap::new(),
        }
    }

    /// Finds the paths from `root` that are lighter than `limit`. Returns the edges visited.
    pub fn search(&mut self, root: usize, limit: f64, usable: impl Fn(usize) -> bool) -> usize {
        for node in self.reached.drain(..) {
            self.distance[node] = f64::INFINITY;
            self.parent[node] = NO_EDGE;
        }
        let mut visited = 0;
        self.distance[root] = 0.0;
        self.queue.push(Reverse((0, root)));
        while let Some(Reverse((bits, node))) = self.queue.pop() {
            if bits != self.distance[node].to_bits() {
                continue;
            }
            self.reached.push(node);
            visited += self.incidence.at(node).len();
            for &index in self.incidence.at(node) {
                let edge = &self.graph.edges[index];
                let (next, distance) = (edge.opposite(node), self.distance[node] + edge.weight);
                if distance < self.distance[next] && distance < limit && usable(index) {
                    self.distance[next] = distance;
                    self.parent[next] = index;
                    self.queue.push(Reverse((distance.to_bits(), next)));
                }
            }
        }
        visited
    }
}

/// The edges from `node` up to the root of the tree given by `parent`.
pub fn to_root<'a>(
    graph: &'a Graph,
    parent: &'a [usize],
    mut node: usize,
) -> impl Iterator<Item = usize> + 'a {
    std::iter::from_fn(move || {
        let index = parent[node];
        node = graph.edges.get(index)?.opposite(node);
        Some(index)
    })
}
