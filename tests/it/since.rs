//! `check --since` in the less usual kinds of work tree.

use crate::support::{Folder, class, row, run_in, run_with, warned_file};

const NONE: [&str; 0] = [];

#[test]
fn a_hook_of_a_linked_work_tree_passes_what_is_untouched() {
    let folder = Folder::with(&[("src/deep/A.java", &warned_file("f"))]);
    folder.commit_all();
    folder.git("worktree add linked");
    let own = folder.path(".git/worktrees/linked");
    let exported = [("GIT_DIR", own.clone()), ("GIT_INDEX_FILE", own.join("index"))];
    let in_hook = || run_with(&folder.path("linked"), "check --since HEAD", &exported).code;
    assert_eq!(in_hook(), 0);
    folder.write("linked/src/deep/A.java", class(&[&row("f()", 12)]));
    assert_eq!(in_hook(), 1);
}

#[test]
fn a_submodule_is_compared_with_the_commit_that_the_revision_recorded() {
    let library = Folder::with(&[("L.java", &warned_file("old"))]);
    library.commit_all();
    let folder = Folder::with(&[("A.java", "")]);
    folder.commit_all();
    folder.git(&format!("submodule add {} lib", library.path("").display()));
    folder.commit_all();
    folder.git("tag added");
    assert_eq!(folder.warned("--since added"), NONE);
    assert_eq!(folder.warned("lib --since added~1"), ["old"]);

    folder.write("lib/M.java", warned_file("fresh"));
    folder.git("-C lib add -A");
    folder.git("-C lib commit -m more");
    assert_eq!(folder.warned("--since HEAD"), ["fresh"]);
    assert_eq!(run_in(&folder.path("lib"), "check --since HEAD").code, 0);
}

#[test]
fn a_sparse_checkout_hides_no_change() {
    let folder =
        Folder::with(&[("in/A.java", &warned_file("f")), ("far/B.java", &warned_file("g"))]);
    folder.commit_all();
    folder.git("sparse-checkout set in");
    folder.write("far/C.java", class(&[&row("fresh(int a)", 11).replace("x()", "other(1, 2, 3)")]));
    assert_eq!(folder.warned("--since HEAD"), ["fresh"]);
    folder.git("update-index --assume-unchanged in/A.java");
    folder.write("in/A.java", class(&[&row("f()", 12)]));
    assert_eq!(folder.warned("--since HEAD"), ["fresh", "f"]);
}

#[test]
#[cfg(unix)]
fn a_link_has_the_past_of_its_target() {
    let folder = Folder::with(&[("real/A.txt", &warned_file("f"))]);
    std::os::unix::fs::symlink("real/A.txt", folder.path("A.java")).unwrap();
    folder.commit_all();
    assert_eq!(folder.warned("--since HEAD"), NONE);
    folder.write("real/A.txt", class(&[&row("f()", 12)]));
    assert_eq!(folder.warned("--since HEAD"), ["f"]);
}

#[test]
fn a_git_folder_that_is_no_repository_hides_nothing() {
    let folder = Folder::with(&[("app/A.java", &class(&[&row("f()", 2)]))]);
    folder.commit_all();
    folder.write("app/A.java", warned_file("f"));
    folder.write("app/B.java", warned_file("g"));
    for planted in ["app/.git/hooks/keep", "app/.git/HEAD"] {
        folder.write(planted, "");
        assert_eq!(folder.warned("--since HEAD"), ["f", "g"]);
    }
}

#[test]
fn a_name_that_differs_from_the_index_in_case_or_unicode_form_is_compared_all_the_same() {
    for (committed, on_disk) in [("src", "Src"), ("caf\u{e9}", "cafe\u{301}")] {
        let folder = Folder::with(&[(&format!("{committed}/A.java"), &warned_file("f"))]);
        folder.commit_all();
        folder.git("config core.ignorecase true");
        std::fs::rename(folder.path(committed), folder.path(on_disk)).unwrap();
        assert_eq!(folder.warned("--since HEAD"), NONE);
        folder.write(&format!("{on_disk}/A.java"), class(&[&row("f()", 12)]));
        assert_eq!(folder.warned("--since HEAD"), ["f"]);
    }
}

#[test]
fn before_the_first_commit_everything_is_new() {
    let folder = Folder::with(&[("A.java", &class(&[&row("f()", 2)]))]);
    folder.git("init");
    assert_eq!(folder.warned("--since HEAD"), NONE);
    folder.write("A.java", warned_file("f"));
    assert_eq!(folder.warned("--since HEAD"), ["f"]);
    folder.run("check --since main~1").fails_with("main~1");
}

#[test]
fn a_clone_inside_the_work_tree_is_compared_with_its_own_head() {
    let folder = Folder::with(&[("A.java", "")]);
    folder.commit_all();
    folder.git("tag outer");
    folder.write("tools/T.java", warned_file("old"));
    for command in ["init", "add -A", "commit -m inner"] {
        folder.git(&format!("-C tools {command}"));
    }
    assert_eq!(folder.warned("--since outer"), NONE);
    folder.write("tools/T.java", class(&[&row("old()", 12)]));
    assert_eq!(folder.warned("--since outer"), ["old"]);
}

#[test]
fn the_old_text_is_read_as_it_would_be_checked_out() {
    let folder = Folder::with(&[
        (".gitattributes", "*.java working-tree-encoding=SHIFT-JIS"),
        ("cyclens.toml", "encoding = 'shift_jis'"),
    ]);
    let write = |text: String| folder.write("A.java", encoding_rs::SHIFT_JIS.encode(&text).0);
    write(warned_file("一覧"));
    folder.commit_all();
    write(warned_file("一覧") + "// あ");
    assert_eq!(folder.warned("--since HEAD"), NONE);
    write(class(&[&row("一覧()", 12)]));
    assert_eq!(folder.warned("--since HEAD"), ["一覧"]);
}
