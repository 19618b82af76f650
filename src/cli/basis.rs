//! `cyclens basis`.

use std::collections::HashMap;

use petgraph::unionfind::UnionFind;
use serde::Deserialize;
use serde_json::{Value, json};

use super::Outcome;
use super::arguments::{self, BasisFormat};
use crate::basis::{Basis, Cycle, Edge, Graph, SpanningTree};
use crate::render::for_terminal;
use crate::settings::Metric;
use crate::{files, limits, text};

pub fn run(arguments: &arguments::Basis) -> Outcome {
    let input = read(arguments).and_then(|source| Input::parse(&source));
    let input = input.map_err(|message| format!("{}: {message}", arguments.graph.display()))?;
    let (graph, budget) =
        (&input.graph, arguments.exact_budget.unwrap_or(Metric::default().exact_budget));
    let tree = input
        .tree
        .as_ref()
        .map_or_else(|| SpanningTree::shortest(graph), |it| SpanningTree::from_edges(graph, it));
    let (bound, minimum) = (Basis::fundamental(graph, tree), Basis::minimum(graph, budget));
    let basis = if minimum.exact || budget > 0 && minimum.weight < bound.weight {
        &minimum
    } else {
        &bound
    };
    let cycles = basis.cycles();
    let printed = match arguments.format {
        BasisFormat::Json => {
            let edges: Vec<_> = cycles.iter().map(|cycle| &cycle.edges).collect();
            let (omega, bound) = (number(basis.weight), number(bound.weight));
            format!(
                "{}\n",
                json!({"nu": cycles.len(), "omega": omega, "exact": basis.exact, "bound": bound, "cycles": edges})
            )
        }
        BasisFormat::Text => {
            let sign = if basis.exact { "" } else { "≤" };
            let rows: String = cycles
                .iter()
                .map(|cycle| format!("{:>6}  {}\n", cycle.weight, input.walk(cycle)))
                .collect();
            format!(
                "({}, {sign}{})\nspanning-tree bound: ≤{}\n\nweight  cycle\n{rows}",
                cycles.len(),
                basis.weight,
                bound.weight
            )
        }
    };
    super::print(printed.as_bytes())
}

fn read(arguments: &arguments::Basis) -> Outcome<String> {
    let bytes = match arguments.graph.as_os_str() == "-" {
        true => files::read_all(std::io::stdin(), 0, limits::DATA_BYTES),
        false => files::read_named(&arguments.graph, limits::DATA_BYTES),
    };
    Ok(text::decode(bytes?, None)?.text)
}

/// A whole number is written without a fraction.
fn number(value: f64) -> Value {
    if value.fract() == 0.0 && value < 9e15 { json!(value as u64) } else { json!(value) }
}

#[derive(Deserialize)]
#[serde(expecting = "an object with `edges`")]
struct Written {
    edges: Vec<Value>,
    entry: Option<Value>,
    exit: Option<Value>,
    tree: Option<Vec<usize>>,
}

#[derive(Default)]
struct Input {
    graph: Graph,
    names: Vec<String>,
    numbers: HashMap<String, usize>,
    tree: Option<Vec<usize>>,
}

impl Input {
    fn parse(source: &str) -> Outcome<Input> {
        let written: Written = serde_json::from_str(source).map_err(|error| error.to_string())?;
        let mut input = Input { tree: written.tree, ..Input::default() };
        for (index, edge) in written.edges.iter().enumerate() {
            input.add_edge(edge).map_err(|problem| format!("edge {index}, {edge}, {problem}"))?;
        }
        input.graph.nodes = input.names.len();
        // The virtual arc must not be what connects the graph.
        input.check_connected()?;
        match (written.entry, written.exit) {
            (Some(entry), Some(exit)) => {
                let edge = Edge {
                    from: input.known("exit", &exit)?,
                    to: input.known("entry", &entry)?,
                    weight: 0.0,
                };
                input.graph.edges.push(edge);
            }
            (None, None) => {}
            _ => return Err("`entry` and `exit` must be given together".to_owned()),
        }
        let total: f64 = input.graph.edges.iter().map(|edge| edge.weight).sum();
        if !(total * 4.0 * input.graph.edges.len() as f64).is_finite() {
            return Err("the weights are too large to add".to_owned());
        }
        input.check_tree()?;
        Ok(input)
    }

    fn add_edge(&mut self, edge: &Value) -> Result<(), &'static str> {
        let (from, to, weight) = match edge.as_array().map(Vec::as_slice) {
            Some([from, to]) => (from, to, 1.0),
            Some([from, to, weight]) => {
                (from, to, weight.as_f64().ok_or("has a weight that is not a number")?)
            }
            _ => return Err("is neither [from, to] nor [from, to, weight]"),
        };
        if weight < 0.0 {
            return Err("has a negative weight");
        }
        let mut number = |node| -> Result<usize, &str> {
            let name = name_of(node).ok_or("has a node that is neither a string nor a number")?;
            Ok(*self.numbers.entry(name).or_insert_with_key(|name| {
                self.names.push(name.clone());
                self.names.len() - 1
            }))
        };
        let edge = Edge { from: number(from)?, to: number(to)?, weight: weight.abs() };
        self.graph.edges.push(edge);
        Ok(())
    }

    fn known(&self, key: &str, node: &Value) -> Outcome<usize> {
        let number = name_of(node).and_then(|name| self.numbers.get(&name).copied());
        number.ok_or_else(|| format!("`{key}` is {node}, which no edge has"))
    }

    fn check_connected(&self) -> Outcome<()> {
        let first = self.names.first().ok_or("the graph has no edges")?;
        match self.unreached(0..self.graph.edges.len()) {
            Some(name) => {
                Err(format!("the graph is disconnected: no path joins `{first}` and `{name}`"))
            }
            None => Ok(()),
        }
    }

    fn check_tree(&self) -> Outcome<()> {
        let Some(tree) = &self.tree else { return Ok(()) };
        if let Some(index) = tree.iter().find(|&&index| index >= self.graph.edges.len()) {
            return Err(format!(
                "`tree` lists edge {index}, but the last edge is {}",
                self.graph.edges.len() - 1
            ));
        }
        if let Some(name) = self.unreached(tree.iter().copied()) {
            return Err(format!(
                "`tree` does not span the graph: it does not join `{}` and `{name}`",
                self.names[0]
            ));
        }
        match self.graph.nodes - 1 {
            needed if needed == tree.len() => Ok(()),
            needed => Err(format!(
                "`tree` is no spanning tree: it has {} edges, not {needed}",
                tree.len()
            )),
        }
    }

    /// A node that `edges` do not join to the first.
    fn unreached(&self, edges: impl Iterator<Item = usize>) -> Option<&str> {
        let mut components = UnionFind::new(self.graph.nodes);
        for edge in edges.map(|index| self.graph.edges[index]) {
            components.union(edge.from, edge.to);
        }
        (0..self.graph.nodes)
            .find(|&node| !components.equiv(0, node))
            .map(|node| self.names[node].as_str())
    }

    /// The cycle's nodes in order, back to the first.
    fn walk(&self, cycle: &Cycle) -> String {
        let mut at_node: HashMap<usize, Vec<usize>> = HashMap::new();
        for edge in cycle.edges.iter().map(|&index| self.graph.edges[index]) {
            at_node.entry(edge.from).or_default().push(edge.to);
            at_node.entry(edge.to).or_default().push(edge.from);
        }
        let first = self.graph.edges[cycle.edges[0]];
        let steps = std::iter::successors(Some((first.from, first.to)), |&(previous, here)| {
            let neighbours = at_node.get(&here)?;
            Some((here, *neighbours.iter().find(|&&it| it != previous).unwrap_or(&previous)))
        });
        steps
            .take(cycle.edges.len() + 1)
            .map(|(node, _)| for_terminal(&self.names[node]))
            .collect::<Vec<_>>()
            .join(" – ")
    }
}

fn name_of(node: &Value) -> Option<String> {
    node.as_str().map(str::to_owned).or_else(|| node.as_number().map(ToString::to_string))
}
