//! Applies the fixes that the server offers to copies of JDK modules, and compiles them.
//!
//! `cargo bench --bench jdk_fixes -- JDK_SOURCES [MODULE…]`; see `docs/fixes.md`.
//! `javac` must be of the same version as the sources.
//! With `KEEP=folder`, the rewritten sources stay there to be read.

#![allow(clippy::unwrap_used, clippy::expect_used)]

mod common;

use std::collections::HashSet;
use std::path::Path;
use std::process::{Command, ExitCode};

use common::client::Client;
use common::editing::{pair_of, promised_pair, with_action_applied};
use serde_json::Value;

const URI: &str = "untitled:Subject";

#[derive(Default)]
struct Tally {
    warned: usize,
    fixable: usize,
    cleared: usize,
    applied: usize,
    broken_promises: usize,
}

fn main() -> ExitCode {
    let (sources, mut modules) = common::arguments();
    if modules.is_empty() {
        modules = vec!["java.base".to_owned(), "jdk.compiler".to_owned()];
    }
    let scratch = tempfile::tempdir().unwrap();
    let output = std::env::var_os("KEEP").map_or(scratch.path().to_owned(), Into::into);
    let passed: Vec<bool> =
        modules.iter().map(|module| check(&sources.join(module), module, &output)).collect();
    if passed.contains(&false) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}

/// One copy of the module takes the best fix up to three times. Two more take the second and the
/// third fix that each function is offered, so that every offer is compiled.
fn check(sources: &Path, module: &str, output: &Path) -> bool {
    let (mut client, mut tally, mut compiles) = (Client::start(), Tally::default(), true);
    for rank in 0..3 {
        let copy = output.join(format!("{module}-{rank}"));
        let mut changed = Vec::new();
        for path in common::java_files(sources) {
            let original = std::fs::read_to_string(&path).unwrap();
            let mut file = File { client: &mut client, text: original.clone(), tally: &mut tally };
            file.fix_all(rank);
            if file.text != original {
                let target = copy.join(path.strip_prefix(sources).unwrap());
                std::fs::create_dir_all(target.parent().unwrap()).unwrap();
                std::fs::write(&target, file.text).unwrap();
                changed.push(target);
            }
            client.inbox.clear();
        }
        let mut javac = Command::new("javac");
        javac.args([
            "-J-Xmx3g",
            "-nowarn",
            "-Xlint:none",
            "-XDignore.symbol.file",
            "-proc:none",
            "-encoding",
            "UTF-8",
            "--patch-module",
        ]);
        javac
            .arg(format!("{module}={}", copy.display()))
            .arg("-d")
            .arg(output.join("classes"))
            .args(&changed);
        compiles &= changed.is_empty() || javac.status().expect("javac runs").success();
    }
    let share = |count: usize| 100.0 * count as f64 / tally.warned.max(1) as f64;
    println!(
        "{module}: {} warned, {:.1}% with an edit, {:.1}% clear after at most three; {} fixes applied, {} broken promises, compiles: {compiles}",
        tally.warned,
        share(tally.fixable),
        share(tally.cleared),
        tally.applied,
        tally.broken_promises,
    );
    compiles && tally.broken_promises == 0
}

struct File<'a> {
    client: &'a mut Client,
    text: String,
    tally: &'a mut Tally,
}

impl File<'_> {
    /// From the last function to the first, so that no fix moves a name that is still to come.
    fn fix_all(&mut self, rank: usize) {
        self.client.open(URI, &self.text);
        let mut warned: Vec<Value> =
            self.client.functions(URI).into_iter().filter(is_warned).collect();
        warned.sort_by_key(|it| {
            std::cmp::Reverse(["line", "character"].map(|key| it["range"]["start"][key].as_u64()))
        });
        for function in warned {
            if rank == 0 {
                self.fix_until_clear(&function);
            } else {
                self.apply(&function, rank);
            }
        }
    }

    /// A function counts as clear only if the methods taken out of it are clear too.
    fn fix_until_clear(&mut self, function: &Value) {
        let name = |it: &Value| it["name"].as_str().unwrap().to_owned();
        let old_names: HashSet<String> = self.client.functions(URI).iter().map(name).collect();
        self.tally.warned += 1;
        for round in 0..=3 {
            let mut left = self.client.functions(URI);
            left.retain(|it| {
                is_warned(it)
                    && (it["range"] == function["range"] || !old_names.contains(&name(it)))
            });
            self.tally.cleared += usize::from(left.is_empty());
            if round == 3 || !left.iter().any(|it| self.apply(it, 0)) {
                return;
            }
            self.tally.fixable += usize::from(round == 0);
        }
    }

    fn apply(&mut self, function: &Value, rank: usize) -> bool {
        let is_its_own = |action: &Value| action["diagnostics"][0]["range"] == function["range"];
        let actions = self.client.actions(URI, &function["range"], &["refactor"]);
        let Some(action) = actions.into_iter().filter(is_its_own).nth(rank) else { return false };
        self.text = with_action_applied(&self.text, &action);
        self.client.set_text(URI, &self.text);
        let after =
            self.client.functions(URI).into_iter().find(|it| it["range"] == function["range"]);
        self.tally.applied += 1;
        if after.as_ref().is_none_or(|after| {
            pair_of(after) != promised_pair(&action) || after["verdict"] == "stale"
        }) {
            println!("{} promised {}, but is {after:?}", function["name"], action["title"]);
            self.tally.broken_promises += 1;
        }
        true
    }
}

fn is_warned(function: &Value) -> bool {
    function["verdict"] == "warned"
}
