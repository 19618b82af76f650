//! What CI systems read.

use crate::support::{Folder, class, row, run_in, warned_file};

#[test]
fn paths_start_at_the_repositorys_top_wherever_the_command_runs() {
    let folder = Folder::with(&[("app/src/A.java", &warned_file("f")), ("other/notes", "")]);
    folder.commit_all();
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
