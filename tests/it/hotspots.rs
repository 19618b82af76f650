//! `report --hotspots`.

use crate::support::{Folder, INIT_NOTE, class, row, run_in};

/// `Hot.java` was changed in four commits of the last year, two of them under another name.
fn project() -> Folder {
    let hot = |comment: &str| class(&[&row("hot()", 11), &row("fine()", 1)]) + comment;
    let folder =
        Folder::with(&[("Old.java", &hot("")), ("Cold.java", &class(&[&row("cold()", 30)]))]);
    ["init", "add -A"].into_iter().for_each(|it| folder.git(it));
    folder.git_with("commit -m old", &[("GIT_COMMITTER_DATE", "2001-01-01T00:00:00Z")]);
    for (step, name) in ["Old.java", "Old.java", "Hot ü.java", "Hot ü.java"].into_iter().enumerate()
    {
        if step == 2 {
            std::fs::rename(folder.path("Old.java"), folder.path(name)).unwrap();
            folder.commit_all();
            folder.write("Old.java", class(&[&row("fresh()", 12)]));
        }
        folder.write(name, hot(&format!("// {step}")));
        folder.commit_all();
    }
    folder
}

#[test]
fn warned_functions_rank_by_score_times_changes_through_renames() {
    let folder = project();
    let run = folder.run("report --hotspots");
    let rows: Vec<Vec<&str>> = run
        .stdout
        .lines()
        .take_while(|it| !it.is_empty())
        .map(|it| it.split_whitespace().take(4).collect())
        .collect();
    let expected = [
        ["hotspot", "changes", "level", "score"],
        ["176", "4", "borderline", "44"],
        ["48", "1", "borderline", "48"],
        ["0", "0", "borderline", "120"],
    ];
    assert_eq!((rows, run.stderr.as_str()), (expected.map(Vec::from).to_vec(), INIT_NOTE));

    let file = folder.run("report --hotspots --format json").json()["files"][1].take();
    assert_eq!([&file["changes"], &file["functions"][0]["hotspot"]], [4, 176]);
    let csv = folder.run("report --hotspots --format csv").stdout;
    assert!(
        csv.contains(",language,changes,hotspot,load\n")
            && csv.contains(",java,4,176,18\n")
            && csv.contains(",java,4,,0\n"),
        "{csv}"
    );
}

#[test]
fn in_edition_2_they_rank_by_load_times_changes() {
    let hot = project().run("report --hotspots --format json --edition 2").functions().remove(1);
    assert_eq!([&hot["load"], &hot["hotspot"]], [18, 4 * 18]);
}

#[test]
fn a_missing_history_is_said_aloud() {
    let (origin, folder) = (project(), Folder::with(&[("A.java", &class(&[&row("f()", 11)]))]));
    let run = folder.run("report --hotspots");
    assert!(
        run.code == 0 && run.stderr.contains("in no git repository") && run.stdout.contains("A.f"),
        "{}",
        run.stderr
    );
    folder.git(&format!("clone --depth 1 {} clone", origin.uri("")));
    assert!(
        run_in(&folder.path("clone"), "report --hotspots").stderr.contains("is a shallow clone")
    );
}

#[test]
fn a_commit_with_an_old_date_hides_none_behind_it() {
    let folder = project();
    let warned = class(&[&row("hot()", 11)]);
    folder.write("Hot ü.java", &warned);
    folder.git_with("commit -a -m old", &[("GIT_COMMITTER_DATE", "2001-01-01T00:00:00Z")]);
    folder.write("Hot ü.java", warned + "// new");
    folder.commit_all();
    let report = folder.run("report --hotspots --format csv").stdout;
    let hot = report.lines().find(|line| line.contains(",hot,")).unwrap();
    assert!(hot.ends_with(",5,220,18"), "{hot}");
}
