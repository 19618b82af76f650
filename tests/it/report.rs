use std::process::{Command, Stdio};

use expect_test::expect;
use serde_json::json;

use crate::support::{Folder, INIT_NOTE, SORT, class, report, root, row, run_in};

#[test]
fn the_text_lists_the_worst_first() {
    expect![[r#"
        level        load    (ν, ω)  drift  nesting  function         place
        tangled       152   (9, 30)     12       96  send_reminders   examples/reminders.py:4
        borderline     64   (7, 20)      6       46  Orders.restock   examples/Orders.java:41
        borderline     43  (13, 49)     23       27  Orders.total     examples/Orders.java:10
        fine           20   (4, 11)      3       12  Sort.bubble      examples/Sort.java:3
        fine            3    (4, 8)      0        2  Sort.ordinal     examples/Sort.java:23
        fine            0   (3, 12)      6        6  Orders.shipping  examples/Orders.java:5
        fine            0    (1, 1)      0        0  Sort.swap        examples/Sort.java:16

        7 functions in 3 files, 1 tangled, 2 borderline
    "#]]
    .assert_eq(&run_in(root(), "report examples").stdout);
}

#[test]
fn json_has_the_fixed_fields() {
    let bubble = json!({
        "name": "bubble", "container": "Sort", "kind": "method", "line": 3, "end_line": 14,
        "nu": 4, "omega": 11, "exact": true, "drift": 3, "warnings": [],
            "level": "fine", "judged_drift": 3, "nesting": 12, "depth": 3, "score": 33, "load": 20,
    });
    let json = report(SORT, "").json();
    assert_eq!(
        (&json["version"], &json["files"][0]["path"], &json["files"][0]["errors"]),
        (&json!(1), &json!("A.java"), &json!([]))
    );
    assert_eq!(json["files"][0]["functions"][0], bubble);
}

#[test]
fn finds_each_file_once_and_honours_gitignore() {
    let folder = Folder::with(&[
        ("b/B.java", ""),
        ("a/A.java", ""),
        ("build/C.java", ""),
        ("a/notes.txt", ""),
        (".gitignore", "build/"),
    ]);
    let paths = |arguments| {
        folder.run(arguments).json()["files"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["path"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(paths("report --format json . a/A.java --jobs 2"), ["a/A.java", "b/B.java"]);
    assert_eq!(paths("report --format json build/C.java"), ["build/C.java"]);
}

#[test]
fn saved_forms_of_one_file_give_one_result() {
    let source = SORT.replace("ω = 2ν", "é");
    let utf16: Vec<u8> =
        format!("\u{FEFF}{source}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let latin1: Vec<u8> = source.chars().map(|it| it as u8).collect();
    let texts = [
        source.replace('\n', "\r"),
        source.replace('\n', "\r\n") + "\x1A",
        source.replace("for", "\\u0066\\uuu006Fr"),
    ];
    let (folder, expected) = (Folder::with(&[]), report(&source, "").stdout);
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16, latin1]) {
        folder.write("A.java", bytes);
        assert_eq!(folder.run("report --format json").stdout, expected);
    }
}

#[test]
fn names_each_function_that_it_cannot_measure_and_reports_the_rest() {
    let run = report(
        &class(&[
            "    void open() {\n        if (a) {\n    }\n",
            &row("whole()", 1),
            "    void cut() {\n        f(\"a);\n    }\n",
        ]),
        "",
    );
    run.fails_with("A.java:2: `open` is not measured: unclosed `{`");
    run.fails_with("A.java:8: `cut` is not measured: unclosed `\"` at line 9");
    assert_eq!(run.names(), ["whole"]);
    assert_eq!(run.json()["files"][0]["errors"][1]["line"], 8);
}

#[test]
fn what_is_not_java_is_never_passed_over_in_silence() {
    for source in [
        "if (a) x();",
        "class A {\n  void f() { }\n",
        "class A { } }",
        "import a.;\nclass A { }",
        "class A extends { }",
        "\0\u{1}binary",
    ] {
        report(source, "").fails_with("A.java:1: ");
    }
}

#[cfg(unix)]
#[test]
fn odd_files_are_handled_as_by_other_tools() {
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::symlink;
    let folder = Folder::with(&[("src/A.java", SORT)]);
    symlink("..", folder.path("src/loop")).unwrap();
    symlink("Self.java", folder.path("Self.java")).unwrap();
    std::fs::write(folder.path("").join(std::ffi::OsStr::from_bytes(b"\xFF\x1B.java")), SORT)
        .unwrap();
    let run = folder.run("report . missing");
    run.fails_with("Self.java:1: cannot read the file");
    run.fails_with("missing: No such file");
    assert!(
        run.stdout.contains("6 functions in 3 files")
            && run.stdout.contains("\u{FFFD}\\u{1b}.java:3"),
        "{}",
        run.stdout
    );
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let folder = Folder::with(&[("A.java", &class(&[&"void f() { }\n".repeat(5000)]))]);
    for format in ["text", "json", "csv", "html"] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cyclens"));
        let mut child = command
            .args(["report", "--format", format])
            .arg(folder.path(""))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        let stderr = if format == "text" { INIT_NOTE } else { "" };
        assert_eq!((output.status.code(), output.stderr), (Some(0), stderr.into()), "{format}");
    }
}

#[test]
fn csv_cells_are_no_formulas() {
    let csv = Folder::with(&[("=1+1,x.java", &class(&[&row("f()", 11)]))])
        .run("report --format csv")
        .stdout;
    let header = "path,container,name,kind,line,end_line,nu,omega,exact,drift,warnings,level,judged_drift,nesting,depth,score,language,load";
    assert_eq!(
        csv,
        format!(
            "{header}\n\"'=1+1,x.java\",A,f,method,2,14,12,44,true,20,drift,borderline,20,11,1,44,java,18\n"
        )
    );
}

#[test]
fn prints_completions_the_manual_and_the_rules_pages() {
    let manual = run_in(root(), "man").stdout;
    assert!(
        [".TH cyclens 1", ".SS check", "write\\-baseline", "CYCLENS_CACHE_DIR"]
            .iter()
            .all(|it| manual.contains(it))
    );
    assert!(run_in(root(), "completions bash").stdout.contains("--write-baseline"));
    assert!(run_in(root(), "explain nesting").stdout.starts_with("# nesting"));
    run_in(root(), "report --jobs 0").fails_with("--jobs");
}

/// `script` gives the command a terminal.
#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_the_worst_functions_and_a_pipe_gets_all() {
    let methods: String = (1..=25).map(|count| row(&format!("f{count}()"), count)).collect();
    let folder = Folder::with(&[("A.java", &class(&[&methods]))]);
    let on_terminal = |flags: &str| {
        let output = Command::new("script")
            .args(["-qec", &format!("\"$CYCLENS\" report --no-cache {flags}"), "/dev/null"])
            .env("CYCLENS", env!("CARGO_BIN_EXE_cyclens"))
            .current_dir(folder.path(""))
            .output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    let rows_and_note = |text: &str| (text.matches("A.java:").count(), text.contains("--all"));
    let shortened = on_terminal("");
    assert_eq!(rows_and_note(&shortened), (20, true), "{shortened}");
    assert!(shortened.contains("A.f25 ") && shortened.contains("the worst 20 of 25"));
    assert_eq!(rows_and_note(&on_terminal("--all")), (25, false));
    assert_eq!(rows_and_note(&on_terminal("--top 22")), (22, false));
    let piped = folder.run("report");
    assert_eq!(rows_and_note(&(piped.stdout + &piped.stderr)), (25, false));
}
