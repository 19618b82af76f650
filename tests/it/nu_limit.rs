//! The optional limit on ν.

use serde_json::json;

use crate::support::client::Client;
use crate::support::{Folder, URI, class, row};

/// A method whose ν is `nu`, and that no other rule warns about.
fn table(name: &str, nu: usize) -> String {
    let arms: String = (1..nu).map(|case| format!("case {case}: x{case}(); break;\n")).collect();
    format!("void {name}() {{ switch (k) {{\n{arms}}} }}\n")
}

#[test]
fn it_is_off_until_it_is_set_and_then_warns_at_any_level() {
    let folder = Folder::with(&[("A.java", &class(&[&table("under", 29), &table("at", 30)]))]);
    assert_eq!(folder.warned(""), [""; 0]);
    folder.write("cyclens.toml", "thresholds.nu = 30");
    for flags in ["", "--level tangled", "--edition 2"] {
        assert_eq!(folder.warned(flags), ["at"], "{flags}");
    }
    let message = "at is borderline: its nu is 30, at the limit of 30 (29 decisions).";
    assert_eq!(
        folder.run("report --format json").functions()[1]["warnings"],
        json!([{"rule": "nu", "message": message, "value": 30, "limit": 30}])
    );
    let sarif = &folder.run("check --format sarif").json()["runs"][0];
    let index = sarif["results"][0]["ruleIndex"].as_u64().unwrap() as usize;
    assert_eq!(sarif["tool"]["driver"]["rules"][index]["id"], "nu");
    assert!(folder.run("explain nu").stdout.contains("thresholds.nu"));
}

#[test]
fn a_limit_that_every_function_reaches_breaks_no_command() {
    let source = class(&["void empty() {}\n", &row("one()", 1)]);
    let folder = Folder::with(&[("A.java", &source), ("cyclens.toml", "thresholds.nu = 0")]);
    assert_eq!(folder.warned(""), ["empty", "one"]);
    for command in ["report --format html", "fix --extract", "graph A.java --function empty"] {
        let run = folder.run(command);
        assert!(run.code == 0 && !run.stderr.contains("internal"), "{command}: {}", run.stderr);
    }
}

#[test]
fn a_comment_silences_it() {
    let source = class(&[
        "// cyclens: ignore nu\n",
        &table("silent", 9),
        "// cyclens: ignore drift null checks\n",
        &table("loud", 9),
    ]);
    let folder = Folder::with(&[("A.java", &source), ("cyclens.toml", "thresholds.nu = 5")]);
    let run = folder.run("check --format json");
    assert_eq!(run.names(), ["loud"]);
    assert!(!run.stderr.contains("no rule"), "{}", run.stderr);
}

#[test]
fn a_baseline_and_a_revision_accept_it_until_nu_rises() {
    let folder = Folder::with(&[
        ("A.java", &class(&[&table("f", 30)])),
        ("cyclens.toml", "thresholds.nu = 10"),
    ]);
    folder.run("check --write-baseline accepted");
    folder.commit_all();
    for (nu, warned) in [(29, &[][..]), (30, &[]), (31, &["f"])] {
        folder.write("A.java", class(&["\n", &table("f", nu)]));
        assert_eq!(folder.warned("--baseline accepted"), warned, "{nu}");
        assert_eq!(folder.warned("--since HEAD"), warned, "{nu}");
    }
}

#[test]
fn a_baseline_from_before_the_limit_still_accepts_its_functions() {
    let folder = Folder::with(&[("A.java", &class(&[&row("f()", 11), &table("g", 12)]))]);
    folder.run("check --write-baseline accepted");
    folder.write("cyclens.toml", "thresholds.nu = 10");
    assert_eq!(folder.warned("--baseline accepted"), ["g"]);
}

#[test]
fn the_editor_shows_it() {
    let mut client = Client::with_settings(json!({"thresholds": {"nu": 4}}));
    client.open(URI, &class(&[&row("f()", 3)]));
    assert_eq!(client.titles(URI), ["2: ⚠ (4, 12) · borderline · nu 4 (limit 4)"]);
    let diagnostic = &client.diagnostics(URI)[0];
    assert_eq!((&diagnostic["code"], &diagnostic["severity"]), (&json!("nu"), &json!(2)));
}
