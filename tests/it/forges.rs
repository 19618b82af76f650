//! What CI systems read.

use crate::support::{Folder, class, row, run_in, warned_file};

#[test]
fn paths_start_at_the_repositorys_top_wherever_the_command_runs() {
    let folder = Folder::with(&[("app/src/A.java", &warned_file("f")), ("other/notes", "")]);
    folder.mark_as_repository();
    let absolute = folder.path("app").display().to_string();
    let mut fingerprints = Vec::new();
    for (from, path) in [("", "."), ("app", "src"), ("other", "../app"), ("other", &absolute)] {
        let run = |format| run_in(&folder.path(from), &format!("check {path} --format {format}"));
        assert!(run("github").stdout.starts_with("::warning file=app/src/A.java,"));
        let result = run("sarif").json()["runs"][0]["results"][0].take();
        assert_eq!(
            result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
            "app/src/A.java"
        );
        fingerprints.push(
            result["partialFingerprints"]["primaryLocationLineHash"].as_str().unwrap().to_owned(),
        );
    }
    fingerprints.dedup();
    assert_eq!(fingerprints.len(), 1);
}

#[test]
fn github_gets_the_worst_first_and_is_told_of_the_rest() {
    let methods: String = (11..23).map(|ifs| row(&format!("f{ifs}()"), ifs)).collect();
    let output =
        Folder::with(&[("A.java", &class(&[&methods]))]).run("check --format github").stdout;
    let lines: Vec<&str> = output.lines().collect();
    assert!(lines[0].starts_with("::notice") && lines[0].contains("10 of 12"), "{output}");
    assert!(lines[1].contains("A.f22") && lines[12].contains("A.f11"), "{output}");
}

#[test]
fn the_hook_takes_flags_and_no_file_name_becomes_one() {
    let hooks =
        std::fs::read_to_string(crate::support::root().join(".pre-commit-hooks.yaml")).unwrap();
    let entry = hooks.lines().find_map(|line| line.trim().strip_prefix("entry: cyclens ")).unwrap();
    let folder = Folder::with(&[("--write-baseline=B.java", &warned_file("f"))]);
    let run = folder.run(&format!("{entry} --format json --write-baseline=B.java"));
    assert_eq!((run.code, run.names()), (1, vec!["f".to_owned()]));
    assert!(!folder.path("B.java").exists());
}

/// Two warned functions and a broken one, in a file whose name is markup.
fn marked_up() -> (Folder, &'static str) {
    let name = if cfg!(windows) { "src/&`'.java" } else { "src/<b>&|`\".java" };
    let folder =
        Folder::with(&[(name, &class(&[&row("f()", 11), &row("g()", 40), "void broken( {}"]))]);
    folder.mark_as_repository();
    (folder, name)
}

#[test]
fn gitlab_gets_a_severity_for_each_level_and_fingerprints_that_outlast_a_move() {
    let (folder, name) = marked_up();
    let issues = run_in(&folder.path("src"), "check --format gitlab").json();
    let field = |issues: &serde_json::Value, name: &str| {
        issues.as_array().unwrap().iter().map(|it| it[name].clone()).collect::<Vec<_>>()
    };
    assert_eq!(
        field(&issues, "check_name"),
        ["cyclens/drift", "cyclens/nesting", "cyclens/drift", "cyclens/error"]
    );
    assert_eq!(field(&issues, "severity"), ["major", "major", "minor", "critical"]);
    assert_eq!(issues[2]["location"], serde_json::json!({"path": name, "lines": {"begin": 2}}));
    folder.write(name, format!("\n{}", folder.read(name)));
    let (before, after) = (
        field(&issues, "fingerprint"),
        field(&folder.run("check --format gitlab").json(), "fingerprint"),
    );
    assert!(before[..3] == after[..3] && before[0] != before[1] && before[0] != before[2]);
}

#[test]
fn checkstyle_xml_is_well_formed() {
    let (folder, name) = marked_up();
    let xml = folder.run("check --format checkstyle").stdout;
    let document = roxmltree::Document::parse(&xml).unwrap();
    let file = document.root_element().first_element_child().unwrap();
    let entries = file.children().filter(|it| it.has_tag_name("error"));
    let entries: Vec<String> = entries
        .map(|it| {
            ["line", "column", "severity", "source"]
                .map(|name| it.attribute(name).unwrap())
                .join(" ")
        })
        .collect();
    assert_eq!(file.attribute("name"), Some(name));
    assert_eq!(
        entries,
        [
            "2 10 warning cyclens.drift",
            "15 10 warning cyclens.drift",
            "15 10 warning cyclens.nesting",
            "57 1 error cyclens.error"
        ]
    );
}

#[test]
fn the_markdown_summary_keeps_names_in_their_cells() {
    let (folder, name) = marked_up();
    let summary = folder.run("check --format markdown").stdout;
    let row = format!(
        "| borderline | `A.f` | `` {}:2 `` | (12, 44) | 18 | drift 20 (limit 20) |",
        name.replace('|', "\\|")
    );
    assert!(
        summary.starts_with("### cyclens: 2 functions warned, 1 tangled\n")
            && summary.contains(&row),
        "{summary}"
    );
    assert!(summary.contains("**Not measured**"));
    assert_eq!(
        Folder::with(&[("A.java", "")]).run("check --format markdown").stdout,
        "### cyclens: no warnings in 1 file\n"
    );
}
