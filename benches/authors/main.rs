//! How often a hint is the cut that the code's own author made.
//!
//! `cargo bench --bench authors -- JDK_SOURCES`; see `docs/fixes.md`.
//! With `KEEP=folder`, the hosts stay there to be read, each named by its line and its cut.

#![allow(clippy::unwrap_used, clippy::expect_used)]

#[path = "../common/mod.rs"]
mod common;
mod inline;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use common::client::{cyclens, list};

/// The ranking was tuned on these, so its figures are those of all other modules.
const TUNED_ON: [&str; 3] = ["java.base", "java.xml", "jdk.compiler"];
/// Both ends of a hit are off by at most this share of the host's lines, together.
const TOLERANCE: f64 = 0.03;
const TARGETS: [f64; 2] = [45.0, 65.0];

fn main() -> ExitCode {
    let (sources, _) = common::arguments();
    let scratch = tempfile::tempdir().unwrap();
    let output = std::env::var_os("KEEP").map_or(scratch.path().to_owned(), PathBuf::from);
    write_hosts(&sources, &output);
    score(&output.join("tuning"));
    let shares = score(&output.join("held-out"));
    ExitCode::from(u8::from(shares[0] < TARGETS[0] || shares[1] < TARGETS[1]))
}

fn write_hosts(sources: &Path, output: &Path) {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_java_orchard::LANGUAGE.into()).unwrap();
    for (number, path) in common::java_files(sources).into_iter().enumerate() {
        let is_tuning = TUNED_ON.iter().any(|module| path.starts_with(sources.join(module)));
        let folder = output.join(if is_tuning { "tuning" } else { "held-out" });
        std::fs::create_dir_all(&folder).unwrap();
        let text = std::fs::read_to_string(&path).unwrap();
        let tree = parser.parse(&text, None).unwrap();
        for inline::Host { text, line, cut: (first, last), is_plain_call } in
            inline::hosts(&text, tree.root_node())
        {
            let name = format!(
                "{line}-{first}-{last}-{}-{number}-{}",
                u8::from(is_plain_call),
                path.file_name().unwrap().display()
            );
            std::fs::write(folder.join(name), text).unwrap();
        }
    }
}

/// The shares of warned hosts whose first extraction is the author's, and where any hint is.
fn score(folder: &Path) -> [f64; 2] {
    let output =
        cyclens().args(["check", "--format", "json"]).current_dir(folder).output().unwrap();
    let mut report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let mut hosts = Vec::new();
    for mut file in list(report["files"].take()) {
        let place: Vec<f64> =
            file["path"].as_str().unwrap().split('-').map_while(|it| it.parse().ok()).collect();
        let Some(mut host) = list(file["functions"].take())
            .into_iter()
            .find(|it| it["line"].as_f64() == Some(place[0]))
        else {
            continue;
        };
        let slack = TOLERANCE * (host["end_line"].as_f64().unwrap() - place[0] + 1.0);
        let mut extractions =
            list(host["hints"].take()).into_iter().filter(|it| it["extracted"].is_object());
        let rank = extractions.position(|hint| {
            let off = |key: &str, line: f64| (hint[key].as_f64().unwrap() - line).abs();
            off("line", place[1]) + off("end_line", place[2]) <= slack
        });
        hosts.push((rank, place[3] == 1.0));
    }
    let shares = |label: &str, ranks: Vec<Option<usize>>| {
        let hits = |within| ranks.iter().flatten().filter(|&&it| it < within).count();
        let shares = [1, 3].map(|within| 100.0 * hits(within) as f64 / ranks.len() as f64);
        let name = folder.file_name().unwrap().display();
        println!(
            "{name}, {label}: {} warned hosts; first {:.1}%, one of three {:.1}%",
            ranks.len(),
            shares[0],
            shares[1]
        );
        shares
    };
    shares("calls without a result", hosts.iter().filter(|it| it.1).map(|it| it.0).collect());
    shares("all calls", hosts.iter().map(|it| it.0).collect())
}
