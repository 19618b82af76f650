//! How well the levels tell which functions a review asks to simplify.
//!
//! `cargo bench --bench levels -- JDK_SOURCES`; see `docs/metric.md`.

#![allow(clippy::unwrap_used, clippy::expect_used)]

mod common;

use std::process::ExitCode;

use common::client::{cyclens, list};

/// Model-labelled: two readings of each method, from 0 to 3. A 2 or a 3 asks for a change.
const LABELS: &str = include_str!("data/labels.tsv");
const TARGET: f64 = 0.7;

struct Row {
    level: String,
    cognitive: u32,
    weight: f64,
    /// The share of the readings that ask for a change.
    asked: f64,
}

fn main() -> ExitCode {
    let (sources, _) = common::arguments();
    let rows = LABELS.lines().skip(1).map(|line| {
        let [path, line, _, first, second, weight, cognitive] =
            line.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        let output = cyclens()
            .args(["report", "--format", "json"])
            .arg(sources.join(path))
            .output()
            .unwrap();
        let mut report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        let function = list(report["files"][0]["functions"].take())
            .into_iter()
            .find(|it| it["line"] == line.parse::<u64>().unwrap())
            .unwrap();
        Row {
            level: function["level"].as_str().unwrap().to_owned(),
            cognitive: cognitive.parse().unwrap(),
            weight: weight.parse().unwrap(),
            asked: [first, second].iter().filter(|&&it| it >= "2").count() as f64 / 2.0,
        }
    });
    let rows: Vec<Row> = rows.collect();
    let judge = |name: &str, picks: fn(&Row) -> bool| {
        let picked = || rows.iter().filter(|it| picks(it));
        let hits: f64 = picked().map(|it| it.weight * it.asked).sum();
        let (precision, recall) = (
            hits / picked().map(|it| it.weight).sum::<f64>(),
            hits / rows.iter().map(|it| it.weight * it.asked).sum::<f64>(),
        );
        println!("{name}: precision {precision:.2}, recall {recall:.2}");
        precision.min(recall)
    };
    judge("cognitive complexity > 15", |it| it.cognitive > 15);
    judge("cognitive complexity > 20", |it| it.cognitive > 20);
    judge("borderline or tangled", |it| it.level != "fine");
    ExitCode::from(u8::from(judge("tangled", |it| it.level == "tangled") < TARGET))
}
