//! How well load and the levels tell which functions a review asks to simplify.
//!
//! `cargo bench --bench levels -- SOURCES`, where `benches/fetch-sources` has filled that folder.
//! See `docs/metric.md`.

#![allow(clippy::unwrap_used, clippy::expect_used)]

mod common;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use common::client::{cyclens, list};
use serde_json::Value;

/// Both are model-labelled, from 0 to 3. A 2 or a 3 asks for a change.
const JAVA_LABELS: &str = include_str!("data/labels.tsv");
const OTHER_LABELS: &str = include_str!("data/languages.tsv");

/// Of load over cognitive complexity, in average precision, on each file.
const TARGET_LEAD: f64 = 0.05;
/// Of `tangled` in edition 2, averaged over the files.
const TARGET: Accuracy = Accuracy { precision: 0.75, recall: 0.65 };
/// Of `tangled` in edition 1, on Java.
const TARGET_IN_EDITION_1: Accuracy = Accuracy { precision: 0.7, recall: 0.7 };

struct Label {
    path: PathBuf,
    /// The worst of the functions whose names are on these lines stands for the label.
    lines: RangeInclusive<u64>,
    cognitive: u64,
    /// How many functions it stands for, since warned ones were drawn more often.
    weight: f64,
    /// The share of the readings that ask for a change.
    asked: f64,
}

struct Row<'l> {
    label: &'l Label,
    score: u64,
    load: u64,
    is_flagged: bool,
    is_tangled: bool,
}

#[derive(Clone, Copy)]
struct Accuracy {
    precision: f64,
    recall: f64,
}

struct Outcome {
    lead: f64,
    tangled: Accuracy,
}

fn main() -> ExitCode {
    let sources = std::env::args().skip(1).find(|argument| argument != "--bench");
    let Some(sources) = sources.map(PathBuf::from).filter(|it| it.join("openjdk-17").is_dir())
    else {
        eprintln!("Give the folder that benches/fetch-sources has filled, after `--`.");
        return ExitCode::from(2);
    };
    let java = java_labels(&sources.join("openjdk-17"));
    let others = other_labels(&sources);

    let java_in_1 = compare("Java", &java, "1");
    compare("Other languages", &others, "1");
    let java_in_2 = compare("Java", &java, "2");
    let others_in_2 = compare("Other languages", &others, "2");
    let mean = Accuracy {
        precision: java_in_2.tangled.precision.midpoint(others_in_2.tangled.precision),
        recall: java_in_2.tangled.recall.midpoint(others_in_2.tangled.recall),
    };
    println!("Tangled in edition 2, averaged over both: {mean}\n");

    let targets = [
        ("tangled in edition 1", java_in_1.tangled.reaches(TARGET_IN_EDITION_1)),
        ("tangled in edition 2", mean.reaches(TARGET)),
        ("the lead of load on Java", java_in_2.lead >= TARGET_LEAD),
        ("the lead of load on other languages", others_in_2.lead >= TARGET_LEAD),
    ];
    for (name, is_met) in targets {
        println!("{}: {name}", if is_met { "met" } else { "MISSED" });
    }
    ExitCode::from(u8::from(targets.iter().any(|(_, is_met)| !is_met)))
}

fn java_labels(jdk: &Path) -> Vec<Label> {
    let labels = table(JAVA_LABELS).map(|[path, line, _, first, second, weight, cognitive]| {
        let line = line.parse().unwrap();
        Label {
            path: jdk.join(path),
            lines: line..=line,
            cognitive: cognitive.parse().unwrap(),
            weight: weight.parse().unwrap(),
            asked: asks(first).midpoint(asks(second)),
        }
    });
    labels.collect()
}

fn other_labels(sources: &Path) -> Vec<Label> {
    let labels =
        table(OTHER_LABELS).map(|[path, line, end_line, label, weight, cognitive]| Label {
            path: sources.join(path),
            lines: line.parse().unwrap()..=end_line.parse().unwrap(),
            cognitive: cognitive.parse().unwrap(),
            weight: weight.parse().unwrap(),
            asked: asks(label),
        });
    labels.collect()
}

fn table<const COLUMNS: usize>(text: &str) -> impl Iterator<Item = [&str; COLUMNS]> {
    text.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>().try_into().expect(line))
}

fn asks(label: &str) -> f64 {
    f64::from(label.parse::<u8>().unwrap() >= 2)
}

fn compare(name: &str, labels: &[Label], edition: &str) -> Outcome {
    let rows: Vec<Row> = labels.iter().map(|label| measure(label, edition)).collect();
    let load = average_precision(&rows, |row| row.load);
    let score = average_precision(&rows, |row| row.score);
    let cognitive = average_precision(&rows, |row| row.label.cognitive);
    let tangled = accuracy(&rows, |row| row.is_tangled);
    println!("{name}, {} functions, edition {edition}", rows.len());
    println!("  average precision: load {load:.3}, score {score:.3}, cognitive {cognitive:.3}");
    println!("  tangled: {tangled}");
    println!("  borderline or tangled: {}", accuracy(&rows, |row| row.is_flagged));
    for limit in [15, 20] {
        println!("  cognitive > {limit}: {}", accuracy(&rows, |row| row.label.cognitive > limit));
    }
    Outcome { lead: load - cognitive, tangled }
}

fn measure<'l>(label: &'l Label, edition: &str) -> Row<'l> {
    let arguments = ["report", "--format", "json", "--edition", edition];
    let output = cyclens().args(arguments).arg(&label.path).output().unwrap();
    let mut report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let mut functions = list(report["files"][0]["functions"].take());
    functions.retain(|function| label.lines.contains(&function["line"].as_u64().unwrap()));
    let worst = |figure: &str| {
        let worst = functions.iter().map(|function| function[figure].as_u64().unwrap()).max();
        worst.unwrap_or_else(|| panic!("no function at {:?} of {:?}", label.lines, label.path))
    };
    Row {
        label,
        score: worst("score"),
        load: worst("load"),
        is_flagged: functions.iter().any(|function| function["level"] != "fine"),
        is_tangled: functions.iter().any(|function| function["level"] == "tangled"),
    }
}

fn accuracy(rows: &[Row], picks: impl Fn(&Row) -> bool) -> Accuracy {
    let asked = |row: &Row| row.label.weight * row.label.asked;
    let picked = || rows.iter().filter(|row| picks(row));
    let hits: f64 = picked().map(asked).sum();
    Accuracy {
        precision: hits / picked().map(|row| row.label.weight).sum::<f64>(),
        recall: hits / rows.iter().map(asked).sum::<f64>(),
    }
}

/// The precision at each value of `rank` from the highest down, weighted by the recall that it adds.
fn average_precision(rows: &[Row], rank: fn(&Row) -> u64) -> f64 {
    let limits: std::collections::BTreeSet<u64> = rows.iter().map(rank).collect();
    let mut sum = 0.0;
    let mut recalled = 0.0;
    for &limit in limits.iter().rev() {
        let Accuracy { precision, recall } = accuracy(rows, |row| rank(row) >= limit);
        sum += precision * (recall - recalled);
        recalled = recall;
    }
    sum
}

impl Accuracy {
    fn reaches(self, target: Accuracy) -> bool {
        self.precision >= target.precision && self.recall >= target.recall
    }
}

impl std::fmt::Display for Accuracy {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "precision {:.3}, recall {:.3}", self.precision, self.recall)
    }
}
