//! Settings files that start from another.

use serde_json::json;

use crate::support::client::Client;
use crate::support::{Folder, SORT, warned_file};

const EXTENDS_TOP: &str = "extend = '../cyclens.toml'\n";

#[test]
fn a_file_inherits_each_key_that_it_does_not_set() {
    let folder = Folder::with(&[
        ("cyclens.toml", "edition = 2\nweights = 'nesting'\nthresholds = {drift = 3, nesting = 5}"),
        ("app/cyclens.toml", &format!("{EXTENDS_TOP}thresholds.nesting = 99")),
        ("app/deep/cyclens.toml", EXTENDS_TOP),
        ("app/deep/A.java", SORT),
        ("app/deep/a.py", ""),
    ]);
    let run = folder.run("report --format json");
    assert_eq!(run.paths(), ["app/deep/A.java", "app/deep/a.py"]);
    let bubble = &folder.run("report --format json --edition 1").functions()[0];
    let [warning] = &bubble["warnings"].as_array().unwrap()[..] else { panic!("{bubble}") };
    assert_eq!((&bubble["omega"], &warning["limit"]), (&json!(23), &json!(3)));
}

#[test]
fn inherited_paths_start_at_the_file_that_holds_them() {
    let source = warned_file("f");
    let top = "exclude = ['app/old']\nbaseline = 'accepted'\n\
               [[overrides]]\npaths = ['app/test']\nthresholds.drift = 40";
    let folder = Folder::with(&[
        ("cyclens.toml", top),
        ("app/cyclens.toml", &format!("{EXTENDS_TOP}thresholds.drift = 10")),
        ("app/Accepted.java", &source),
    ]);
    folder.run("check --write-baseline accepted");
    for path in ["app/New.java", "app/old/A.java", "app/test/A.java"] {
        folder.write(path, &source);
    }
    assert_eq!(folder.warned_paths(""), ["app/New.java"]);
}

#[test]
fn the_patterns_of_a_file_beside_the_code_start_at_the_file_that_extends_it() {
    let source = warned_file("f");
    let folder = Folder::with(&[
        ("shared/team.toml", "exclude = ['/old']"),
        ("app/cyclens.toml", "extend = '../shared/team.toml'"),
        ("app/old/A.java", &source),
        ("app/new/old/A.java", &source),
    ]);
    assert_eq!(folder.warned_paths(""), ["app/new/old/A.java"]);
}

#[test]
fn a_file_that_cannot_be_extended_is_named_with_the_cause() {
    let folder = Folder::with(&[
        ("A.java", SORT),
        ("back.toml", "\n\nextend = 'more/../cyclens.toml'"),
        ("more/bad.toml", "\nlevle = 1"),
    ]);
    for (extended, message) in [
        ("none.toml", "cyclens.toml:2: cannot extend `none.toml`: "),
        ("more", "more: it is not a regular file"),
        ("cyclens.toml", "cyclens.toml:2: cannot extend `cyclens.toml`: the files form a cycle"),
        ("back.toml", "back.toml:3: cannot extend `more/../cyclens.toml`: the files form a cycle"),
        ("more/bad.toml", "bad.toml:2: unknown key `levle`; did you mean `level`?"),
    ] {
        folder.write("cyclens.toml", format!("\nextend = '{extended}'"));
        folder.run("check").fails_with(message);
    }
}

#[test]
fn a_chain_has_at_most_sixteen_files() {
    let folder = Folder::with(&[("A.java", SORT), ("17.toml", "")]);
    for number in 1..17 {
        folder.write(&format!("{number}.toml"), format!("extend = '{}.toml'", number + 1));
    }
    assert_eq!(folder.run("check --config 2.toml").code, 0);
    folder.run("check --config 1.toml").fails_with("more than 16 files extend one another");
}

#[test]
fn the_server_follows_an_extended_file_and_keeps_the_last_good_settings() {
    let folder = Folder::with(&[("cyclens.toml", "extend = 'team.toml'"), ("team.toml", "")]);
    let uri = folder.uri("A.java");
    let mut client = Client::start();
    client.open(&uri, SORT);
    assert_eq!(client.titles(&uri)[0], "3: (4, 11) · fine");
    folder.write("team.toml", "weights = 'nesting'");
    client.await_title(&uri, "3: (4, 23) · fine");

    std::fs::remove_file(folder.path("team.toml")).unwrap();
    let message = client.notification("window/showMessage")["message"].to_string();
    assert!(message.contains("cyclens.toml:1: cannot extend `team.toml`"), "{message}");
    assert_eq!(client.titles(&uri)[0], "3: (4, 23) · fine");
    folder.write("team.toml", "");
    client.await_title(&uri, "3: (4, 11) · fine");
}

#[test]
fn an_editor_cannot_extend_a_file() {
    let mut client = Client::with_settings(json!({"extend": "team.toml"}));
    let message = client.notification("window/showMessage")["message"].to_string();
    assert!(message.contains("only a cyclens.toml can extend another"), "{message}");
}
