//! Horton's algorithm, on a graph without self-loops.
//!
//! A candidate is an edge closed by the shortest paths from a root to its two ends. The lightest
//! independent candidates are a minimum basis. Each cycle needs only one of its nodes as a root,
//! so a root leaves the graph once it is used, and the roots are a feedback vertex set.

use fixedbitset::FixedBitSet;

use super::paths::{Incidence, ShortestPaths, to_root};
use super::{Budget, Graph, SpanningTree};

/// The cycles of a minimum basis, or `None` if the budget runs out.
pub fn minimum_cycles(graph: &Graph, budget: &mut Budget) -> Option<Vec<Vec<usize>>> {
    if graph.edges.is_empty() {
        return Some(Vec::new());
    }
    let mut quotient = Quotient::new(graph, budget)?;
    let (trees, mut candidates) = candidates(graph, budget)?;
    candidates.sort_unstable_by_key(|it| (it.weight.to_bits(), it.tree, it.edge));

    let mut basis = Vec::with_capacity(quotient.images.len());
    let mut walk = Vec::new();
    for candidate in candidates {
        if basis.len() == quotient.images.len() {
            break;
        }
        let (edge, parent) = (&graph.edges[candidate.edge], &trees[candidate.tree]);
        walk.clear();
        walk.push(candidate.edge);
        walk.extend(to_root(graph, parent, edge.from).chain(to_root(graph, parent, edge.to)));
        if quotient.divide_by(&walk, budget)? {
            basis.push(without_repeated_edges(&mut walk));
        }
    }
    Some(basis)
}

struct Candidate {
    weight: f64,
    tree: usize,
    edge: usize,
}

/// The shortest-path tree of each root, and the candidates in them.
fn candidates(graph: &Graph, budget: &mut Budget) -> Option<(Vec<Vec<usize>>, Vec<Candidate>)> {
    let mut paths = ShortestPaths::new(graph);
    let mut degree: Vec<usize> = (0..graph.nodes).map(|it| paths.incidence.at(it).len()).collect();
    let mut present = vec![true; graph.edges.len()];
    let mut branch = vec![0; graph.nodes];
    let (mut trees, mut candidates) = (Vec::new(), Vec::new());

    while let Some(root) =
        (0..graph.nodes).filter(|&it| degree[it] > 0).max_by_key(|&it| degree[it])
    {
        let visited = paths.search(root, f64::INFINITY, |edge| present[edge]);
        budget.spend(visited + graph.nodes + graph.edges.len())?;
        let (distance, parent) = (&paths.distance, &paths.parent);

        // Two paths have the same branch when they share a start that weighs something. Their
        // cycle is then lighter than it looks from here, and another root finds it.
        for &node in &paths.reached {
            let above = graph.edges.get(parent[node]).map(|edge| edge.opposite(node));
            branch[node] = above.filter(|&it| distance[it] > 0.0).map_or(node, |it| branch[it]);
        }
        for (index, edge) in graph.edges.iter().enumerate() {
            let weight = distance[edge.from] + edge.weight + distance[edge.to];
            let in_tree = parent[edge.from] == index || parent[edge.to] == index;
            let apart = branch[edge.from] != branch[edge.to];
            if present[index] && weight.is_finite() && !in_tree && apart {
                candidates.push(Candidate { weight, tree: trees.len(), edge: index });
            }
        }
        trees.push(parent.clone());
        remove(graph, &paths.incidence, root, &mut degree, &mut present);
    }
    Some((trees, candidates))
}

/// Removes `root`, and then the dead ends that this leaves.
fn remove(
    graph: &Graph,
    incidence: &Incidence,
    root: usize,
    degree: &mut [usize],
    present: &mut [bool],
) {
    let mut doomed = vec![root];
    while let Some(node) = doomed.pop() {
        for &edge in incidence.at(node) {
            if std::mem::take(&mut present[edge]) {
                let neighbour = graph.edges[edge].opposite(node);
                degree[node] -= 1;
                degree[neighbour] -= 1;
                if degree[neighbour] == 1 {
                    doomed.push(neighbour);
                }
            }
        }
    }
}

/// The cycle space over GF(2), modulo the cycles chosen so far. A cycle is independent of those
/// exactly when its image, the sum of its chords' images, is not zero.
struct Quotient {
    chord_of_edge: Vec<Option<usize>>,
    images: Vec<FixedBitSet>,
    sum: FixedBitSet,
    words: usize,
}

impl Quotient {
    fn new(graph: &Graph, budget: &mut Budget) -> Option<Quotient> {
        let chords: Vec<usize> = SpanningTree::shortest(graph).chords(graph).collect();
        let words = chords.len().div_ceil(64);
        // Paid up front: this memory, and a pass over the images for each cycle chosen.
        budget.spend(chords.len() * (words + chords.len()))?;
        let zero = FixedBitSet::with_capacity(chords.len());
        let mut images = vec![zero.clone(); chords.len()];
        let mut chord_of_edge = vec![None; graph.edges.len()];
        for (chord, &edge) in chords.iter().enumerate() {
            chord_of_edge[edge] = Some(chord);
            images[chord].insert(chord);
        }
        Some(Quotient { chord_of_edge, images, sum: zero, words })
    }

    /// Chooses the closed `walk` if it is independent, and says whether it was.
    fn divide_by(&mut self, walk: &[usize], budget: &mut Budget) -> Option<bool> {
        budget.spend(walk.len() * self.words)?;
        self.sum.clear();
        for chord in walk.iter().filter_map(|&edge| self.chord_of_edge[edge]) {
            self.sum ^= &self.images[chord];
        }
        let Some(pivot) = self.sum.minimum() else { return Some(false) };
        for image in self.images.iter_mut().filter(|image| image.contains(pivot)) {
            budget.spend(self.words)?;
            *image ^= &self.sum;
        }
        Some(true)
    }
}

/// Cancels the weightless start that the two paths of a candidate may share.
fn without_repeated_edges(walk: &mut [usize]) -> Vec<usize> {
    walk.sort_unstable();
    walk.chunk_by(|a, b| a == b).filter(|run| run.len() == 1).map(|run| run[0]).collect()
}
