//! A project's files never choose what runs, and cannot make cyclens hang or write elsewhere.

#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde_json::json;

use crate::support::client::{Client, full_capabilities};
use crate::support::{Folder, ORDERS, SORT, class, decisions, row, run_with, warned_file};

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

#[test]
fn a_relative_entry_of_path_does_not_supply_what_git_runs() {
    let folder =
        Folder::with(&[("A.java", &warned_file("f")), (".gitattributes", "*.java filter=lfs")]);
    folder.script("git-lfs", ": >ran; cat");
    folder.commit_all();
    folder.git("config filter.lfs.clean git-lfs");
    folder.git("config filter.lfs.smudge git-lfs");
    folder.write("A.java", warned_file("f") + "// changed");
    for entry in [".", ""] {
        let path = format!("{entry}:{}", std::env::var("PATH").unwrap());
        let run = run_with(&folder.path(""), "check --since HEAD", &[("PATH", path.into())]);
        assert!(run.code == 0 && !folder.path("ran").exists(), "{}", run.stderr);
    }
}

#[test]
fn git_runs_no_hook_and_no_file_monitor() {
    let folder = Folder::with(&[("A.java", &warned_file("f"))]);
    folder.commit_all();
    let trace = format!(": >'{}'", folder.path("ran").display());
    for hook in ["post-index-change", "reference-transaction", "monitor"] {
        folder.script(&format!(".git/hooks/{hook}"), &trace);
    }
    folder.git("config core.fsmonitor .git/hooks/monitor");
    folder.write("A.java", warned_file("f") + "// changed");
    for command in ["check --since HEAD", "report --hotspots"] {
        assert_eq!(folder.run(command).code, 0);
    }
    assert!(!folder.path("ran").exists());
}

/// Each file below `folder`, with the time of its last change.
fn listing(folder: &Path) -> Vec<(PathBuf, SystemTime)> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        files.push((path.clone(), path.metadata().unwrap().modified().unwrap()));
        if path.is_dir() {
            files.extend(listing(&path));
        }
    }
    files
}

#[test]
fn a_command_that_is_told_to_write_nothing_leaves_the_project_and_its_git_folder_alone() {
    let folder = Folder::with(&[("A.java", ORDERS)]);
    folder.commit_all();
    folder.write("A.java", format!("{ORDERS}// changed"));
    folder.write("B.java", SORT);
    let before = listing(&folder.path(""));
    for command in ["check --since HEAD", "report --hotspots --hints", "fix --extract"] {
        assert_eq!(folder.run(command).code, 0);
        assert_eq!(listing(&folder.path("")), before, "{command}");
    }
}

#[test]
fn no_write_follows_a_link_to_a_folder_out_of_the_project() {
    let empty = "{\"cyclens-baseline\":1}\n";
    let outside = Folder::with(&[("A.java", ORDERS), ("accepted", empty)]);
    let folder = Folder::with(&[("B.java", &warned_file("f"))]);
    std::os::unix::fs::symlink(outside.path(""), folder.path("src")).unwrap();
    folder.commit_all();
    let before = listing(&outside.path(""));
    for path in ["src", "src/", "src/A.java", "./src/."] {
        let run = folder.run(&format!("fix --write {path}"));
        assert!(run.stderr.contains("src is a link out of the project"), "{path}: {}", run.stderr);
    }
    for path in ["src/accepted", "src/new"] {
        folder
            .run(&format!("check --write-baseline {path}"))
            .fails_with("a link out of the project");
    }
    assert_eq!(listing(&outside.path("")), before);
}

#[test]
fn a_baseline_may_lie_anywhere() {
    let (folder, elsewhere) = (Folder::with(&[("A.java", &warned_file("f"))]), Folder::with(&[]));
    let path = elsewhere.path("accepted");
    assert_eq!(folder.run(&format!("check --write-baseline {}", path.display())).code, 0);
    folder.write("cyclens.toml", format!("baseline = '{}'", path.display()));
    assert_eq!(folder.run("check").code, 0);
}

#[test]
fn a_huge_ignore_file_is_passed_over_and_a_huge_baseline_or_graph_is_refused() {
    let folder = Folder::with(&[("A.java", &warned_file("f"))]);
    folder.write(".gitignore", "*.java\n".to_owned() + &"#".repeat(1 << 20));
    assert_eq!(folder.warned(""), ["f"]);
    std::fs::File::create(folder.path("huge")).unwrap().set_len((64 << 20) + 1).unwrap();
    for command in ["check --baseline huge", "basis huge"] {
        folder.run(command).fails_with("larger than the limit of 64 MiB");
    }
}

#[test]
fn no_output_holds_a_control_character_of_the_project() {
    let marks = ['\u{1b}', '\u{7}', '\u{9b}', '\u{7f}', '\u{202e}'];
    let odd: String = marks.iter().collect();
    let body = decisions(14).replace("a ==", &format!("a['{odd}'] =="));
    let source =
        format!("x = {{ \"{odd}\"(a) {{\n{body}}} }};\nit('{odd}', (a) => {{\n{body}}});\n");
    let broken = format!("x = {{ \"{odd}\"(a) {{ if (a) else g(); }} }};");
    let folder =
        Folder::with(&[(&format!("a{odd}.js"), &source), (&format!("b{odd}.js"), &broken)]);
    let mut commands = vec!["fix --extract".to_owned(), format!("check missing{odd}")];
    for format in ["text", "json", "github", "sarif", "gitlab", "checkstyle", "markdown"] {
        commands.push(format!("check --format {format}"));
    }
    for format in ["text", "json", "csv", "html"] {
        commands.push(format!("report --hints --format {format}"));
    }
    for format in ["dot", "mermaid", "svg", "json"] {
        commands.push(format!("graph a{odd}.js --function {odd} --format {format}"));
    }
    for command in commands {
        let run = folder.run(&command);
        assert!(!run.stderr.contains("Usage"), "{}", run.stderr);
        // A diff holds the code as it is, or it would not apply.
        let lines = run
            .stdout
            .lines()
            .filter(|line| !command.starts_with("fix") || line.starts_with("---"));
        let shown = lines.collect::<String>() + &run.stderr;
        assert!(!shown.contains(marks), "{command:?}: {shown:?}");
    }
    assert_eq!(folder.run("report --format json").names()[0], odd);
}
