//! Steps 2 and 3: guards become arcs, and chains of nodes become blocks.

use petgraph::graph::{DiGraph, NodeIndex};

use super::place::Nodes;
use super::{Arc, Block, Cfg};

pub fn into_blocks(mut graph: Nodes) -> Cfg {
    let removed = bypass_guards(&mut graph);
    let Nodes { nodes, mut arcs } = graph;
    let follower = followers(nodes.len(), &arcs);
    let mut follows = vec![false; nodes.len()];
    follower.iter().flatten().for_each(|&node| follows[node] = true);

    let graph = DiGraph::with_capacity(nodes.len(), arcs.len());
    let mut cfg = Cfg { graph, code: Vec::with_capacity(nodes.len()) };
    let mut block_of = vec![NodeIndex::end(); nodes.len()];
    let mut firsts: Vec<usize> =
        (0..nodes.len()).filter(|&node| !follows[node] && !removed[node]).collect();
    // After a `goto`, the exit's block may start before others. It still comes last.
    let has_exit = |first: &usize| chain(&follower, *first).last() == Some(nodes.len() - 1);
    if let Some(at) = firsts.iter().rposition(has_exit) {
        firsts[at..].rotate_left(1);
    }
    for first in firsts {
        let start = cfg.code.len();
        for node in chain(&follower, first) {
            block_of[node] = NodeIndex::new(cfg.graph.node_count());
            cfg.code.extend(nodes[node].code);
        }
        cfg.graph.add_node(Block { code: start..cfg.code.len(), depth: nodes[first].depth });
    }
    arcs.retain(|&(from, ..)| follower[from].is_none());
    arcs.sort_unstable_by_key(|&(from, to, _)| (block_of[from], block_of[to]));
    for (from, to, arc) in arcs {
        cfg.graph.add_edge(block_of[from], block_of[to], arc);
    }
    cfg
}

/// Leads each guard's tests straight to its target. Returns the jump nodes that this removed.
fn bypass_guards(Nodes { nodes, arcs }: &mut Nodes) -> Vec<bool> {
    let mut removed: Vec<bool> = nodes.iter().map(|node| node.guard).collect();
    if !removed.contains(&true) {
        return removed;
    }
    // A jump has one arc out and a test two, so the last two are all that matter here.
    let mut arcs_out = vec![[0; 2]; nodes.len()];
    for (index, &(from, ..)) in arcs.iter().enumerate() {
        arcs_out[from] = [index, arcs_out[from][0]];
    }
    for &(test, jump, _) in arcs.iter().filter(|arc| nodes[arc.1].guard) {
        let target = arcs[arcs_out[jump][0]].1;
        if test == target || arcs_out[test].iter().any(|&arc| arcs[arc].1 == target) {
            removed[jump] = false;
        }
    }
    for index in 0..arcs.len() {
        let (test, jump, arc) = arcs[index];
        if removed[jump] {
            let (_, target, onward) = arcs[arcs_out[jump][0]];
            arcs[index] = (test, target, Arc { fork: arc.fork, ..onward });
        }
    }
    arcs.retain(|&(from, ..)| !removed[from]);
    removed
}

fn chain(follower: &[Option<usize>], first: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(first), |&node| follower[node])
}

/// For each node, the next one in its block.
fn followers(count: usize, arcs: &[(usize, usize, Arc)]) -> Vec<Option<usize>> {
    let (mut arcs_in, mut arcs_out) = (vec![0u32; count], vec![0u32; count]);
    arcs_in[0] = 1; // The virtual arc.
    for &(from, to, _) in arcs {
        arcs_out[from] += 1;
        arcs_in[to] += 1;
    }
    let mut follower = vec![None; count];
    for &(from, to, _) in arcs.iter().filter(|arc| arcs_out[arc.0] == 1 && arcs_in[arc.1] == 1) {
        follower[from] = Some(to);
    }

    let mut leader = vec![None; count];
    for (node, next) in follower.iter().enumerate() {
        next.iter().for_each(|&next| leader[next] = Some(node));
    }
    let mut first = vec![0; count];
    for head in (0..count).filter(|&node| leader[node].is_none()) {
        chain(&follower, head).for_each(|node| first[node] = head);
    }
    let virtual_arc = (count - 1, 0);
    for (from, to) in arcs.iter().map(|arc| (arc.0, arc.1)).chain([virtual_arc]) {
        if first[from] == to
            && let Some(leader) = leader[from]
        {
            follower[leader] = None;
        }
    }
    follower
}
