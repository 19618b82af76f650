//! A project's files never choose what runs, and cannot make cyclens hang or write elsewhere.

#![cfg(unix)]

use serde_json::json;

use crate::support::client::{Client, full_capabilities};
use crate::support::{Folder, SORT, class, row, run_with, warned_file};

fn make_fifo(folder: &Folder, name: &str) {
    assert!(
        std::process::Command::new("mkfifo").arg(folder.path(name)).status().unwrap().success()
    );
}

#[test]
fn a_committed_folder_that_looks_like_a_repository_runs_nothing() {
    let folder = Folder::with(&[
        ("planted/A.java", &class(&[&row("f()", 2)])),
        ("cyclens.toml", "[lens]\nchanges = true"),
    ]);
    let config = format!(
        "[core]\nrepositoryformatversion = 1\nbare = false\nworktree = .\nfsmonitor = touch {0}\n\
         [extensions]\npartialClone = origin\n[remote \"origin\"]\nurl = .\npromisor = true\nuploadpack = touch {0}\n",
        folder.path("ran").display()
    );
    folder.write("planted/config", config);
    folder.write("planted/HEAD", "ref: refs/heads/main\n");
    folder.write("planted/refs/heads/main", "1".repeat(40));
    folder.write("planted/objects/keep", "");
    folder.commit_all();

    let (mut client, uri) = (Client::start(), folder.uri("planted/A.java"));
    client.open(&uri, &class(&[&row("f()", 3)]));
    client.await_title(&uri, "2: (4, 12) · fine · was (3, 8)");
    assert_eq!(folder.run("check planted --since HEAD").code, 0);
    assert!(!folder.path("ran").exists());
}

#[test]
fn the_servers_git_is_offline_and_can_be_switched_off() {
    let folder = Folder::with(&[("A.java", SORT), ("cyclens.toml", "[lens]\nchanges = true")]);
    folder.commit_all();
    let start = |log: &str, flags: &[&str]| {
        let told = "lazy=$GIT_NO_LAZY_FETCH protocols=${GIT_ALLOW_PROTOCOL-unset} $*";
        folder.script(&format!("{log}/git"), &format!("echo \"{told}\" >>\"$0.log\""));
        let client =
            Client::spawn_with(|server| _ = server.args(flags).env("PATH", folder.path(log)));
        let mut client = client.initialize(json!({"capabilities": full_capabilities()}));
        client.open(&folder.uri("A.java"), SORT);
        client.diagnostics(&folder.uri("A.java"));
        client
    };
    let _servers = [start("off", &["--no-git"]), start("on", &[])];
    while std::fs::read(folder.path("on/git.log")).unwrap_or_default().is_empty() {
        std::thread::yield_now();
    }
    let log = folder.read("on/git.log");
    assert!(
        log.starts_with("lazy=1 protocols= ") && log.contains("safe.bareRepository=explicit"),
        "{log}"
    );
    assert!(!folder.path("off/git.log").exists());
}

#[test]
fn a_relative_entry_of_path_does_not_supply_git() {
    let folder = Folder::with(&[("A.java", SORT)]);
    folder.commit_all();
    folder.script("git", ": >ran");
    run_with(&folder.path(""), "check --since HEAD", &[("PATH", ".".into())])
        .fails_with("not on PATH");
    assert!(!folder.path("ran").exists());
}

#[test]
fn a_pipe_is_refused_wherever_a_project_names_one() {
    let folder = Folder::with(&[
        ("A.java", SORT),
        ("cyclens.toml", "baseline = 'pipe'"),
        ("sub/B.java", SORT),
    ]);
    ["pipe", ".gitignore", "sub/cyclens.toml", "C.java"]
        .into_iter()
        .for_each(|it| make_fifo(&folder, it));
    for arguments in
        ["check A.java", "report sub", "report C.java", "check A.java --write-baseline pipe"]
    {
        folder.run(arguments).fails_with("not a regular file");
    }
    let mut client = Client::start();
    for name in ["A.java", "sub/B.java"] {
        client.open(&folder.uri(name), SORT);
        assert_eq!(client.titles(&folder.uri(name)).len(), 3);
        assert!(
            client.notification("window/showMessage").to_string().contains("not a regular file")
        );
    }
}

#[test]
fn a_huge_settings_file_is_refused() {
    let folder = Folder::with(&[("A.java", SORT), ("cyclens.toml", &"#".repeat((1 << 20) + 1))]);
    folder.run("check").fails_with("larger than the limit of 1 MiB");
}

#[test]
fn a_baseline_is_not_written_through_a_link_to_another_file() {
    let (folder, elsewhere) =
        (Folder::with(&[("A.java", &warned_file("f"))]), Folder::with(&[("empty", "")]));
    std::os::unix::fs::symlink(elsewhere.path("empty"), folder.path("accepted")).unwrap();
    folder.run("check --write-baseline accepted").fails_with("left as it is");
    assert_eq!(elsewhere.read("empty"), "");
}
