//! Series-parallel reduction, which keeps the minimum basis exact.
//!
//! Dead ends go, two edges in series become one, and of two parallel edges the heavier goes.
//! That last step yields one cycle of the basis: the heavier edge, closed by the shortest path
//! between its ends. That path is its twin or a detour through the rest of the graph. A search
//! for each detour would be quadratic, so they are all found in one pass back over the
//! reductions: a part's detour follows from the detour of the part that it was merged into.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::paths::{ShortestPaths, to_root};
use super::{Budget, Edge, Graph};

pub struct Reduction {
    /// What is left: a simple graph in which every node has three edges or more.
    pub core: Graph,
    /// The part that each edge of the core stands for.
    core_parts: Vec<usize>,
    /// Children come before parents, and the first parts are the graph's edges.
    parts: Vec<Part>,
    self_loops: Vec<usize>,
    /// Paths as linked lists, so that a longer detour shares its tail with a shorter one.
    links: Vec<(usize, Option<usize>)>,
    /// Each heavier twin, with the path that closes its cycle.
    peeled: Vec<(usize, Path)>,
}

/// A subgraph that meets the rest at two nodes only.
#[derive(Clone, Copy)]
struct Part {
    shape: Shape,
    /// The weight of the lightest path through it.
    weight: f64,
    /// Only a detour lighter than this changes a cycle inside it.
    useful_detour: f64,
}

#[derive(Clone, Copy)]
enum Shape {
    Edge,
    Series(usize, usize),
    Parallel { light: usize, heavy: usize },
}

#[derive(Clone, Copy)]
struct Path {
    weight: f64,
    first_link: Option<usize>,
}

const EMPTY: Path = Path { weight: 0.0, first_link: None };
const NO_PATH: Path = Path { weight: f64::INFINITY, first_link: None };

impl Reduction {
    pub fn of(graph: &Graph) -> Reduction {
        let mut parts = Vec::with_capacity(2 * graph.edges.len());
        let leaf =
            |edge: &Edge| Part { shape: Shape::Edge, weight: edge.weight, useful_detour: 0.0 };
        parts.extend(graph.edges.iter().map(leaf));
        let mut shrinking = Shrinking {
            parts,
            between: FxHashMap::with_capacity_and_hasher(graph.edges.len(), Default::default()),
            nodes: vec![Neighbours::default(); graph.nodes],
            slots: Vec::with_capacity(graph.edges.len() + graph.nodes),
        };
        let mut self_loops = Vec::new();
        for (index, edge) in graph.edges.iter().enumerate() {
            if edge.from == edge.to {
                self_loops.push(index);
            } else {
                shrinking.connect(edge.from, edge.to, index);
            }
        }
        shrinking.shrink();
        let (core, core_parts) = shrinking.core();
        let (links, peeled) = (Vec::new(), Vec::new());
        Reduction { core, core_parts, parts: shrinking.parts, self_loops, links, peeled }
    }

    /// Closes the cycle of each heavier twin. Returns whether the budget let all be minimal.
    pub fn close_cycles(&mut self, budget: &mut Budget) -> bool {
        let mut detours = vec![NO_PATH; self.parts.len()];
        let complete = self.find_core_detours(&mut detours, budget).is_some();
        for part in (0..self.parts.len()).rev() {
            let detour = detours[part];
            match self.parts[part].shape {
                Shape::Edge => break,
                Shape::Series(a, b) => {
                    if detour.weight < self.parts[part].useful_detour {
                        detours[a] = self.prepend(b, detour);
                        detours[b] = self.prepend(a, detour);
                    }
                }
                Shape::Parallel { light, heavy } => {
                    detours[light] = self.lighter(heavy, detour);
                    detours[heavy] = self.lighter(light, detour);
                    self.peeled.push((heavy, detours[heavy]));
                }
            }
        }
        complete
    }

    /// The weight of the basis cycles that are not the core's.
    pub fn peeled_weight(&self) -> f64 {
        let twins = self.peeled.iter().map(|(heavy, path)| self.parts[*heavy].weight + path.weight);
        let self_loops = self.self_loops.iter().map(|&edge| self.parts[edge].weight);
        twins.chain(self_loops).fold(0.0, |total, weight| total + weight)
    }

    /// The whole basis, in the edges of the original graph.
    pub fn expand(&self, core_cycles: &[Vec<usize>]) -> Vec<Vec<usize>> {
        let in_core =
            core_cycles.iter().map(|cycle| cycle.iter().map(|&it| self.core_parts[it]).collect());
        let peeled = self.peeled.iter().map(|&(heavy, path)| {
            let links = std::iter::successors(path.first_link, |&link| self.links[link].1);
            links.map(|link| self.links[link].0).chain([heavy]).collect()
        });
        let self_loops = self.self_loops.iter().map(|&edge| vec![edge]);
        in_core.chain(peeled).chain(self_loops).map(|parts| self.edges_through(parts)).collect()
    }

    fn edges_through(&self, mut parts: Vec<usize>) -> Vec<usize> {
        let mut edges = Vec::new();
        while let Some(part) = parts.pop() {
            match self.parts[part].shape {
                Shape::Edge => edges.push(part),
                Shape::Series(a, b) => parts.extend([a, b]),
                Shape::Parallel { light, .. } => parts.push(light),
            }
        }
        edges
    }

    fn find_core_detours(&mut self, detours: &mut [Path], budget: &mut Budget) -> Option<()> {
        if self.core.edges.is_empty() {
            return Some(());
        }
        let core = self.core.clone();
        let mut paths = ShortestPaths::new(&core);
        for (index, edge) in core.edges.iter().enumerate() {
            let part = self.core_parts[index];
            let limit = self.parts[part].useful_detour;
            if limit <= 0.0 {
                continue;
            }
            let mut ends = [edge.from, edge.to];
            ends.sort_by_key(|&end| paths.incidence.at(end).len());
            budget.spend(paths.search(ends[0], limit, |other| other != index))?;
            if paths.distance[ends[1]].is_finite() {
                detours[part] = to_root(&core, &paths.parent, ends[1])
                    .fold(EMPTY, |path, step| self.prepend(self.core_parts[step], path));
            }
        }
        Some(())
    }

    fn prepend(&mut self, part: usize, path: Path) -> Path {
        self.links.push((part, path.first_link));
        let weight = self.parts[part].weight + path.weight;
        Path { weight, first_link: Some(self.links.len() - 1) }
    }

    fn lighter(&mut self, twin: usize, detour: Path) -> Path {
        if detour.weight < self.parts[twin].weight { detour } else { self.prepend(twin, EMPTY) }
    }
}

/// The simple graph under reduction.
struct Shrinking {
    parts: Vec<Part>,
    /// The slot of each pair of nodes that was ever joined.
    between: FxHashMap<(usize, usize), usize>,
    nodes: Vec<Neighbours>,
    slots: Vec<Slot>,
}

#[derive(Clone, Copy, Default)]
struct Neighbours {
    degree: usize,
    /// The head of the list of this node's slots, removed ones included.
    first_slot: Option<usize>,
}

struct Slot {
    ends: [usize; 2],
    /// The next slot in the list of each end.
    next: [Option<usize>; 2],
    /// `None` once removed.
    part: Option<usize>,
}

impl Shrinking {
    fn connect(&mut self, a: usize, b: usize, part: usize) {
        match self.between.entry((a.min(b), a.max(b))) {
            Entry::Vacant(entry) => {
                let slot = *entry.insert(self.slots.len());
                let next = [a, b].map(|end| {
                    self.nodes[end].degree += 1;
                    self.nodes[end].first_slot.replace(slot)
                });
                self.slots.push(Slot { ends: [a, b], next, part: Some(part) });
            }
            // A slot is removed only with one of its ends, so this one is in use.
            Entry::Occupied(entry) => {
                let slot = *entry.get();
                self.slots[slot].part = self.slots[slot].part.map(|twin| self.parallel(twin, part));
            }
        }
    }

    fn shrink(&mut self) {
        let mut pending: Vec<usize> = (0..self.nodes.len()).collect();
        while let Some(node) = pending.pop() {
            if !matches!(self.nodes[node].degree, 1 | 2) {
                continue;
            }
            let (first, second) = (self.detach_one(node), self.detach_one(node));
            if let (Some((a, left)), Some((b, right))) = (first, second) {
                let part = self.series(left, right);
                self.connect(a, b, part);
            }
            pending.extend(first.into_iter().chain(second).map(|(neighbour, _)| neighbour));
        }
    }

    /// Removes an edge of `node`, and returns its other end and its part.
    fn detach_one(&mut self, node: usize) -> Option<(usize, usize)> {
        loop {
            let slot = &mut self.slots[self.nodes[node].first_slot?];
            let side = usize::from(slot.ends[1] == node);
            self.nodes[node].first_slot = slot.next[side];
            if let Some(part) = slot.part.take() {
                let neighbour = slot.ends[1 - side];
                self.nodes[node].degree -= 1;
                self.nodes[neighbour].degree -= 1;
                return Some((neighbour, part));
            }
        }
    }

    fn series(&mut self, a: usize, b: usize) -> usize {
        let (left, right) = (self.parts[a], self.parts[b]);
        self.add(Part {
            shape: Shape::Series(a, b),
            weight: left.weight + right.weight,
            useful_detour: (left.useful_detour - right.weight)
                .max(right.useful_detour - left.weight),
        })
    }

    fn parallel(&mut self, a: usize, b: usize) -> usize {
        let (light, heavy) =
            if self.parts[a].weight <= self.parts[b].weight { (a, b) } else { (b, a) };
        let weight = self.parts[light].weight;
        let useful_detour =
            weight.max(self.parts[a].useful_detour).max(self.parts[b].useful_detour);
        self.add(Part { shape: Shape::Parallel { light, heavy }, weight, useful_detour })
    }

    fn add(&mut self, part: Part) -> usize {
        self.parts.push(part);
        self.parts.len() - 1
    }

    fn core(&self) -> (Graph, Vec<usize>) {
        let (mut core, mut parts) = (Graph::default(), Vec::new());
        let mut numbers = FxHashMap::default();
        for slot in &self.slots {
            let Some(part) = slot.part else { continue };
            let [from, to] = slot.ends.map(|end| {
                let next = numbers.len();
                *numbers.entry(end).or_insert(next)
            });
            core.edges.push(Edge { from, to, weight: self.parts[part].weight });
            parts.push(part);
        }
        core.nodes = numbers.len();
        (core, parts)
    }
}
