//! Other settings for some of the files.

use serde_json::json;

use crate::support::client::Client;
use crate::support::{Folder, SORT, URI, decisions, warned_file};

/// Each of its four files has one function with a drift of 20.
fn project(overrides: &str) -> Folder {
    let java = warned_file("f");
    let script = format!("function f(a) {{\n{}}}\n", decisions(11));
    Folder::with(&[
        ("cyclens.toml", &format!("languages = ['all']\n{overrides}")),
        ("src/A.java", &java),
        ("src/a.js", &script),
        ("src/test/A.java", &java),
        ("src/test/a.js", &script),
    ])
}

#[test]
fn an_override_is_for_the_files_that_match_its_paths_and_its_languages() {
    for (choice, warned) in [
        ("paths = ['**/test/**']", &["src/A.java", "src/a.js"][..]),
        ("paths = ['src', '!*.js']", &["src/a.js", "src/test/a.js"]),
        ("languages = ['java']", &["src/a.js", "src/test/a.js"]),
        ("paths = ['test']\nlanguages = ['java']", &["src/A.java", "src/a.js", "src/test/a.js"]),
        ("paths = ['/test']", &["src/A.java", "src/a.js", "src/test/A.java", "src/test/a.js"]),
        ("", &[]),
    ] {
        let folder = project(&format!("[[overrides]]\n{choice}\nthresholds.drift = 40"));
        assert_eq!(folder.warned_paths(""), warned, "{choice}");
    }
}

#[test]
fn later_overrides_win_key_by_key_and_flags_win_over_all() {
    let folder = project(
        "[[overrides]]\npaths = ['test']\nthresholds.drift = 40\n\
         [[overrides]]\nlanguages = ['javascript']\nthresholds.drift = 20\n\
         [[overrides]]\npaths = ['A.java']\nlevel = 'tangled'",
    );
    assert_eq!(folder.warned_paths(""), ["src/a.js", "src/test/a.js"]);
    assert_eq!(
        folder.warned_paths("--level borderline"),
        ["src/A.java", "src/a.js", "src/test/a.js"]
    );
}

#[test]
fn a_bad_override_is_named_with_its_line() {
    for (line, message) in [
        ("path = ['a']", "unknown key `path`; did you mean `paths`?"),
        ("drift = 40", "unknown key `drift`; did you mean `thresholds.drift`?"),
        ("edition = 2", "`edition` cannot be set in this table; put it at the top of the file"),
        ("paths = ['a{']", "error parsing glob 'a{'"),
        ("languages = ['cobol']", "unknown value `cobol`"),
    ] {
        let run = project(&format!("[[overrides]]\n{line}")).run("check");
        run.fails_with(&format!("cyclens.toml:3: {message}"));
    }
}

#[test]
fn the_editor_follows_the_overrides_of_the_file() {
    let folder = project("[[overrides]]\npaths = ['test']\nweights = 'nesting'");
    let mut client = Client::start();
    for (path, title) in
        [("src/A.java", "3: (4, 11) · fine"), ("src/test/A.java", "3: (4, 23) · fine")]
    {
        client.open(&folder.uri(path), SORT);
        assert_eq!(client.titles(&folder.uri(path))[0], title);
    }
}

#[test]
fn a_document_that_is_not_saved_matches_by_its_language_alone() {
    let mut client = Client::with_settings(json!({"overrides": [
        {"languages": ["java"], "weights": "nesting"},
        {"paths": ["*"], "weights": "unit"},
    ]}));
    client.open(URI, SORT);
    assert_eq!(client.titles(URI)[0], "3: (4, 23) · fine");
}
