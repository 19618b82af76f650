//! Fits the ranking of moves to labelled functions, and scores each source by weights fitted without it.
//!
//! `cargo bench --features internals --bench seams -- SOURCES [--write]`; see `docs/fixes.md`.

#![allow(clippy::unwrap_used, clippy::expect_used)]

mod labels;
mod logistic;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::ExitCode;

use labels::{Function, Move};
use logistic::Row;

const ACCEPTED_TARGET: f64 = 0.75;
const COVERAGE_TARGET: f64 = 0.65;
/// The threshold for cuts is the highest that leaves this share of the functions a hint.
const COVERAGE: f64 = 0.665;
/// A rewrite of an `if` is taken if it is about as likely to be merged as not.
const STEP_THRESHOLD: f64 = 0.4;
const WEIGHTS_FILE: &str = "src/hints/ranking/weights.rs";

struct Models {
    cut: Vec<f64>,
    step: Vec<f64>,
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let Some(sources) = arguments.iter().find(|argument| !argument.starts_with("--")) else {
        eprintln!("Give the folder that holds the labelled projects, after `--`.");
        return ExitCode::from(2);
    };
    let functions = labels::functions(Path::new(sources));
    let names: BTreeSet<&str> = functions.iter().map(|function| function.source.as_str()).collect();
    let without =
        |name: &str| Models::fit(functions.iter().filter(|function| function.source != name));
    let models: BTreeMap<&str, Models> = names.iter().map(|&name| (name, without(name))).collect();
    let verdicts = |threshold: f64| -> Vec<Option<bool>> {
        let verdict =
            |function: &Function| models[function.source.as_str()].first_hint(function, threshold);
        functions.iter().map(verdict).collect()
    };
    let mut thresholds = (20..80).rev().map(|percent| f64::from(percent) / 100.0);
    let threshold =
        thresholds.find(|&threshold| shares(&verdicts(threshold)).1 >= COVERAGE).unwrap();
    let verdicts = verdicts(threshold);
    print_groups(&functions, &verdicts, |function| &function.source);
    print_groups(&functions, &verdicts, |function| function.language);
    print_groups(&functions, &verdicts, |_| "all");
    if arguments.iter().any(|argument| argument == "--write") {
        write_weights(&functions, threshold);
    }
    let (accepted, coverage) = shares(&verdicts);
    ExitCode::from(u8::from(accepted < ACCEPTED_TARGET || coverage < COVERAGE_TARGET))
}

impl Models {
    fn fit<'f>(functions: impl Iterator<Item = &'f Function> + Clone) -> Models {
        let fit = |is_cut| {
            logistic::fit(&functions.clone().flat_map(|it| rows(it, is_cut)).collect::<Vec<_>>())
        };
        Models { cut: fit(true), step: fit(false) }
    }

    /// Whether the first hint is accepted. `None` if there is no hint.
    fn first_hint(&self, function: &Function, cut_threshold: f64) -> Option<bool> {
        let likely = function.moves.iter().filter_map(|offered| {
            let (weights, threshold) = match offered.example.is_cut {
                true => (&self.cut, cut_threshold),
                false => (&self.step, STEP_THRESHOLD),
            };
            let likelihood = logistic::likelihood(weights, &values(offered));
            let standing = likelihood + offered.example.bonus?;
            (likelihood >= threshold).then_some((standing, offered.is_accepted))
        });
        likely.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, is_accepted)| is_accepted)
    }
}

/// A long function has far more cuts than a short one, and must not drown it.
fn rows(function: &Function, is_cut: bool) -> Vec<Row> {
    let is_wanted =
        |offered: &&Move| offered.example.is_cut == is_cut && offered.example.bonus.is_some();
    let moves: Vec<&Move> = function.moves.iter().filter(is_wanted).collect();
    let weight = if is_cut { 4.0 / (moves.len() as f64).sqrt() } else { 1.0 };
    moves
        .into_iter()
        .map(|offered| Row { features: values(offered), is_positive: offered.is_labelled, weight })
        .collect()
}

fn values(offered: &Move) -> Vec<f64> {
    offered.example.features.iter().map(|(_, value)| *value).collect()
}

/// The share of first hints that are accepted, and the share of functions that have one.
fn shares(verdicts: &[Option<bool>]) -> (f64, f64) {
    let offered = verdicts.iter().flatten().count() as f64;
    let accepted = verdicts.iter().flatten().filter(|&&is_accepted| is_accepted).count() as f64;
    (accepted / offered.max(1.0), offered / verdicts.len() as f64)
}

fn print_groups(
    functions: &[Function],
    verdicts: &[Option<bool>],
    group_of: fn(&Function) -> &str,
) {
    let mut groups: BTreeMap<&str, Vec<Option<bool>>> = BTreeMap::new();
    for (function, verdict) in functions.iter().zip(verdicts) {
        groups.entry(group_of(function)).or_default().push(*verdict);
    }
    for (name, verdicts) in groups {
        let (accepted, coverage) = shares(&verdicts);
        let count = verdicts.len();
        println!(
            "{name:24} {count:4} functions: {:5.1}% accepted, {:5.1}% have a hint",
            100.0 * accepted,
            100.0 * coverage
        );
    }
    println!();
}

/// Those that are fitted to all sources.
fn write_weights(functions: &[Function], cut_threshold: f64) {
    let models = Models::fit(functions.iter());
    let mut text =
        "//! Written by `benches/seams`. Fit again after any change to the features.\n\n"
            .to_owned();
    text += "// A weight may happen to lie near a constant of mathematics.\n#![allow(clippy::approx_constant)]\n\nuse super::Model;\n";
    let parts =
        [("CUT", true, cut_threshold, &models.cut), ("STEP", false, STEP_THRESHOLD, &models.step)];
    for (name, is_cut, threshold, weights) in parts {
        let mut moves = functions.iter().flat_map(|function| &function.moves);
        let sample = moves.find(|offered| offered.example.is_cut == is_cut).unwrap();
        text += &format!(
            "\npub static {name}: Model = Model {{\n    threshold: {threshold},\n    weights: &[\n"
        );
        for ((feature, _), weight) in sample.example.features.iter().zip(weights) {
            text += &format!("        ({feature:?}, {weight:.3}),\n");
        }
        text += "    ],\n};\n";
    }
    std::fs::write(Path::new(env!("CARGO_MANIFEST_DIR")).join(WEIGHTS_FILE), text).unwrap();
}
