//! The figures of `docs/performance.md`, each beside what it is compared with in the same run.
//!
//! `cargo bench --features internals --bench speed -- JDK_SOURCES [PART…]`
//! A peer that is not installed is left out.

#![allow(clippy::unwrap_used, clippy::expect_used)]

mod batch;
#[path = "../common/mod.rs"]
mod common;
mod editor;
mod graphs;
mod languages;
mod limits;
mod typing;

use std::path::Path;
use std::time::Instant;

const CYCLENS: &str = env!("CARGO_BIN_EXE_cyclens");

type Part = fn(&Path);

fn main() {
    // The floor gets the same allocator as cyclens, or the ratios would flatter it.
    cyclens::internals::install_for_parser();
    let (sources, chosen) = common::arguments();
    let parts: [(&str, Part); 12] = [
        ("commands", batch::commands),
        ("peers", batch::peers),
        ("typing", typing::java),
        ("workspace", typing::workspace),
        ("languages", languages::reports),
        ("languages-typing", languages::typing),
        ("memory", editor::memory),
        ("basis", graphs::basis),
        ("bound", graphs::bound),
        ("scaling", limits::scaling),
        ("limits", limits::hostile),
        ("repeated", limits::repeated),
    ];
    for (name, part) in
        parts.into_iter().filter(|part| chosen.is_empty() || chosen.iter().any(|it| it == part.0))
    {
        println!("\n{name}");
        part(&sources);
    }
}

fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    std::hint::black_box(work());
    start.elapsed().as_secs_f64()
}

fn percentile(mut values: Vec<f64>, percent: usize) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() * percent / 100).min(values.len() - 1)]
}

fn median_seconds<T>(runs: usize, mut work: impl FnMut() -> T) -> f64 {
    percentile((0..runs).map(|_| seconds(&mut work)).collect(), 50)
}

/// The median of each of `N` timings. They run in turns, so that a change in the machine's speed meets all alike.
fn medians_in_turns<const N: usize>(rounds: usize, mut time: impl FnMut(usize) -> f64) -> [f64; N] {
    let rounds: Vec<[f64; N]> = (0..rounds).map(|_| std::array::from_fn(&mut time)).collect();
    std::array::from_fn(|index| percentile(rounds.iter().map(|round| round[index]).collect(), 50))
}

fn parser_for(file: &Path) -> tree_sitter::Parser {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&cyclens::internals::grammar(file).unwrap()).unwrap();
    parser
}

fn json_of(arguments: &[&str], path: &Path) -> serde_json::Value {
    let output = common::client::cyclens()
        .args(arguments)
        .arg(path)
        .args(["--format", "json"])
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}
