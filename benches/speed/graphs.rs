//! The exact basis against igraph's, and against the upper bound.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::{json_of, median_seconds, percentile};

/// Prints the median seconds and the total length of each graph's basis.
const IGRAPH: &str = "
import igraph, json, statistics, sys, timeit
for edges in json.load(open(sys.argv[1])):
    graph = igraph.Graph(edges)
    seconds = statistics.median(timeit.repeat(graph.minimum_cycle_basis, number=1, repeat=5))
    print(seconds, sum(map(len, graph.minimum_cycle_basis())))
";

type Arcs = Vec<(usize, usize, f64)>;

pub fn basis(sources: &Path) {
    let report = json_of(&["report"], sources);
    let mut functions: Vec<(&str, &Value)> = functions(&report).collect();
    functions.sort_by_key(|it| std::cmp::Reverse(it.1["nu"].as_u64()));
    let graphs: Vec<(usize, Arcs)> =
        functions[..100].iter().map(|&(path, function)| graph(path, function)).collect();
    let ours: Vec<f64> = graphs
        .iter()
        .map(|(nodes, arcs)| median_seconds(21, || cyclens::internals::minimum_basis(*nodes, arcs)))
        .collect();
    println!("  the 100 largest graphs: {:.1} ms in all", 1e3 * ours.iter().sum::<f64>());

    let source = std::fs::read_to_string(functions[0].0).unwrap();
    let draw = cyclens::internals::drawer(&source);
    println!(
        "  the SVG of the largest, {}: {:.1} ms",
        functions[0].1["name"],
        1e3 * median_seconds(11, &draw)
    );

    // igraph has no weights, and joining entry and exit is the same as a weightless arc between them.
    let joined = |(nodes, arcs): &(usize, Arcs)| {
        arcs[..arcs.len() - 1]
            .iter()
            .map(|arc| [arc.0, arc.1].map(|it| it % (nodes - 1)))
            .collect::<Vec<_>>()
    };
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, json!(graphs.iter().map(joined).collect::<Vec<_>>()).to_string())
        .unwrap();
    let output = Command::new("python3").args(["-c", IGRAPH]).arg(file.path()).output();
    let Some(output) = output.ok().filter(|it| it.status.success()) else {
        return println!("  igraph is not installed");
    };
    let mut theirs = Vec::new();
    for (line, (_, function)) in String::from_utf8(output.stdout).unwrap().lines().zip(&functions) {
        let (time, omega) = line.split_once(' ').unwrap();
        assert_eq!(omega, function["omega"].to_string(), "igraph disagrees on {function}");
        theirs.push(time.parse::<f64>().unwrap());
    }
    let (total, ratios) = (
        theirs.iter().sum::<f64>(),
        theirs.iter().zip(&ours).map(|(a, b)| a / b).collect::<Vec<_>>(),
    );
    println!(
        "  igraph finds the same 100 weights in {:.1} ms; cyclens is {:.1} times as fast",
        1e3 * total,
        total / ours.iter().sum::<f64>()
    );
    println!(
        "  by graph: median {:.1} times, least {:.1} times",
        percentile(ratios.clone(), 50),
        percentile(ratios, 0)
    );
}

pub fn bound(sources: &Path) {
    let (exact, bound) =
        (json_of(&["report"], sources), json_of(&["report", "--exact-budget", "0"], sources));
    let inexact = functions(&exact).filter(|it| {
        it.1["exact"] == false || it.1["warnings"].to_string().contains("upper bound")
    });
    println!("  {} functions, {} not exact by default", functions(&exact).count(), inexact.count());
    let pairs = functions(&exact).zip(functions(&bound)).filter(|(exact, _)| exact.1["nu"] != 1);
    let excess: Vec<f64> = pairs
        .map(|(exact, bound)| {
            100.0 * (bound.1["omega"].as_f64().unwrap() / exact.1["omega"].as_f64().unwrap() - 1.0)
        })
        .collect();
    let (count, equal) =
        (excess.len() as f64, excess.iter().filter(|&&it| it == 0.0).count() as f64);
    println!(
        "  of the {count} that branch, the bound is exact for {:.1}%; above by {:.1}% on average, {:.1}% at p99, {:.1}% at most",
        100.0 * equal / count,
        excess.iter().sum::<f64>() / count,
        percentile(excess.clone(), 99),
        percentile(excess.clone(), 100),
    );
}

fn functions(report: &Value) -> impl Iterator<Item = (&str, &Value)> {
    let files = report["files"].as_array().unwrap().iter();
    files.flat_map(|file| {
        file["functions"].as_array().unwrap().iter().map(|it| (file["path"].as_str().unwrap(), it))
    })
}

/// The number of blocks, and the arcs with the virtual one last.
fn graph(path: &str, function: &Value) -> (usize, Arcs) {
    let graph = json_of(
        &[
            "graph",
            "--function",
            function["name"].as_str().unwrap(),
            "--line",
            &function["line"].to_string(),
        ],
        Path::new(path),
    );
    let number = |block: &Value| block.as_str().unwrap()[1..].parse::<usize>().unwrap();
    let arcs =
        graph["edges"].as_array().unwrap().iter().map(|it| (number(&it[0]), number(&it[1]), 1.0));
    let exit = number(&graph["exit"]);
    (exit + 1, arcs.chain([(exit, 0, 0.0)]).collect())
}
