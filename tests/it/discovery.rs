//! A folder search sees what git sees.

use crate::support::{Folder, run_in, warned_file};

#[test]
fn ignore_files_above_the_repository_do_not_count() {
    for pattern in ["*", "shop"] {
        let home = Folder::with(&[
            (".gitignore", pattern),
            (".ignore", pattern),
            ("work/src/shop/A.java", &warned_file("f")),
        ]);
        home.git("init");
        assert_eq!(
            run_in(&home.path("work"), "check").code,
            i32::from(pattern == "*"),
            "no repository of its own"
        );
        home.git("init work");
        for arguments in ["check", "check src", "check src/shop"] {
            assert_eq!(run_in(&home.path("work"), arguments).code, 1, "{pattern}: {arguments}");
        }
    }
}

#[test]
fn what_one_clone_excludes_is_still_checked_and_keeps_its_entries() {
    let folder = Folder::with(&[("A.java", &warned_file("f"))]);
    folder.git("init");
    folder.write(".git/info/exclude", "*.java");
    assert_eq!(folder.warned(""), ["f"]);
    folder.run("check --write-baseline accepted");
    assert!(folder.read("accepted").contains("A.f()"));
}

#[test]
fn a_tracked_file_counts_though_a_pattern_matches_it() {
    let folder = Folder::with(&[("src/out/deep/A.java", &warned_file("tracked"))]);
    folder.commit_all();
    folder.write(".gitignore", "out\n");
    folder.write("src/out/deep/B.java", warned_file("ignored"));
    folder.write("out/C.java", warned_file("built"));
    folder.write("src/D.java", warned_file("fresh"));
    assert_eq!(folder.warned(""), ["fresh", "tracked"]);
    assert_eq!(folder.warned("src"), ["fresh", "tracked"]);
    folder.write(".ignore", "deep\n");
    assert_eq!(folder.warned("src"), ["fresh"]);
}

#[test]
fn patterns_are_read_as_git_reads_them() {
    let folder = Folder::with(&[
        (".gitignore", "foo{\n*.{java,class}\n[\nbuilt/\n"),
        ("src/A.java", &warned_file("f")),
        ("src/built/B.java", &warned_file("g")),
        ("src/foo{/C.java", &warned_file("h")),
    ]);
    assert_eq!(folder.warned("src"), ["f"]);
}

#[test]
fn no_pattern_opens_the_folder_of_git() {
    let folder = Folder::with(&[(".gitignore", "*\n!*/\n!*.js\n"), ("a.js", "function f() {}")]);
    folder.commit_all();
    folder.git("branch upgrade/chart.js");
    assert_eq!(folder.run("report --format json").names(), ["f"]);
    assert_eq!(folder.run("check").code, 0);
}
