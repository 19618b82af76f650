use expect_test::expect;

use crate::support::{Folder, INIT_NOTE, ORDERS, SORT, class, fixtures, row};

#[test]
fn shows_the_source_and_the_best_hint() {
    let run = Folder::with(&[("Orders.java", ORDERS)]).run("check");
    let stderr = format!("{INIT_NOTE}3 functions in 1 file, 2 warned, 0 tangled\n");
    assert_eq!((run.code, run.stderr), (1, stderr));
    expect![[r#"
        warning[drift]: total is borderline: its drift is 23, over the limit of 20 (12 decisions).
          --> Orders.java:10:16
           |
        10 |     static int total(List<Item> items, Customer customer) {
           |                ^^^^^ Orders.total (13, 49)
           |
        help: Extract the loop over `items` at lines 11–20 as a method of (4, 13), which clears the warning: (13, 49) → (10, 36)
          --> Orders.java:11:9
           |
        11 |         int cents = 0;
           |         ^^^^^^^^^^^^^^

        warning[nesting]: restock is borderline: its nesting is 46, over the limit of 35 (6 levels deep).
          --> Orders.java:41:17
           |
        41 |     static void restock(List<List<Item>> shelves, List<String> wanted) {
           |                 ^^^^^^^ Orders.restock (7, 20)
           |
        help: Flatten lines 43–52 with guard clauses and merged ifs, which lowers nesting from 46 to 27 and clears the warning: (7, 20) → (7, 20)
          --> Orders.java:43:13
           |
        43 |             if (!shelf.isEmpty()) {
           |             ^^^^^^^^^^^^^^^^^^^^^^^

    "#]]
    .assert_eq(&run.stdout);
}

#[test]
fn nothing_to_check_is_never_a_silent_pass() {
    let folder = Folder::with(&[("Sort.java", SORT), ("empty/notes.txt", "")]);
    assert_eq!(folder.run("check").code, 0);
    folder.run("check Sort.java typo").fails_with("typo");
    assert!(folder.run("check empty").stderr.contains("no source file in empty"));
}

#[test]
fn annotations_and_comments_silence_what_they_name() {
    let f = row("f()", 11);
    for (source, is_silent) in [
        (class(&["@SuppressWarnings(\"cyclens\")", &f]), true),
        (
            class(&["@java.lang.SuppressWarnings(value = {\"unused\", \"cyclens:drift\"})\n", &f]),
            true,
        ),
        (format!("@SuppressWarnings(\"cyclens\") class Outer {{\n{}}}", class(&[&f])), true),
        (class(&["// cyclens: ignore\n/** Docs. */\n@Override\n", &f]), true),
        (class(&["// cyclens: ignore nesting, drift - a parser\n", &f]), true),
        (class(&[&f.replacen('\n', " // cyclens: ignore\n", 1)]), true),
        (class(&["@SuppressWarnings(\"cyclens:nesting\")", &f]), false),
        (class(&["@Named(\"cyclens\")", &f]), false),
        (class(&["// cyclens: ignore nesting\n", &f]), false),
        (class(&["// cyclens: ignored\n", &f]), false),
        (class(&["int a; // cyclens: ignore\n", &f]), false),
        (class(&["// cyclens: ignore\nvoid g() { }\n", &f]), false),
        (class(&["String s = \"// cyclens: ignore\";", &f]), false),
        (class(&[&row("f(@SuppressWarnings(\"cyclens\") int a)", 11)]), false),
    ] {
        assert_eq!(
            Folder::with(&[("A.java", &source)]).warned("").is_empty(),
            is_silent,
            "{source}"
        );
    }
}

#[test]
fn an_unknown_rule_is_named_with_the_likely_one() {
    for (directive, message) in [
        (
            "// cyclens: ignore drfit",
            "A.java:2: no rule is named \"drfit\"; did you mean \"drift\"?",
        ),
        ("// cyclens: ignore drift, nestng", "did you mean \"nesting\"?"),
        ("@SuppressWarnings(\"cyclens:Drift\")", "did you mean \"drift\"?"),
        ("// cyclens: ignore legacy code", "no rule is named \"legacy\", so this silences nothing"),
        ("// cyclens: ignore drift as agreed", ""),
    ] {
        let run = Folder::with(&[("A.java", &class(&[directive, "\nvoid f() { }"]))]).run("check");
        assert!(run.code == 0 && run.stderr.contains(message), "{}", run.stderr);
        assert_eq!(run.stderr.contains("no rule"), !message.is_empty());
    }
}

#[test]
#[cfg(unix)]
fn github_annotations_keep_paths_as_text() {
    let output = Folder::with(&[("a,b%\n::.java", &class(&[&row("f()", 11)]))])
        .run("check --format github")
        .stdout;
    assert!(
        output
            .starts_with("::warning file=a%2Cb%25%0A%3A%3A.java,line=2,col=10,endColumn=11,title="),
        "{output}"
    );
    assert_eq!(output.lines().count(), 1);
}

#[test]
fn sarif_fingerprints_outlast_edits() {
    let fingerprints = |source: &str| {
        let log = Folder::with(&[("A.java", source)]).run("check --format sarif").json();
        log["runs"][0]["results"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["partialFingerprints"]["cyclensFunction/v1"].to_string())
            .collect::<Vec<_>>()
    };
    let before = fingerprints(&class(&[&row("f()", 11), &row("f(int a)", 11)]));
    assert_eq!(before, fingerprints(&class(&["\n\n", &row("f()", 12), &row("f(int b)", 11)])));
    expect![[r#"
        [
            "\"69fc2e0a6da2fca9\"",
            "\"cba2f410248a072c\"",
        ]
    "#]]
    .assert_debug_eq(&before);
}

#[test]
fn a_baseline_accepts_moved_code_and_fails_what_is_new_or_worse() {
    let (f, g) = (row("f(Map<A, B> a)", 11), row("g()", 12));
    let folder = Folder::with(&[("src/A.java", &class(&[&f, &g]))]);
    assert_eq!(folder.run("check --write-baseline accepted").code, 0);
    let with = |members: &[&str]| {
        folder.write("src/A.java", class(members));
        folder.warned("--baseline accepted")
    };
    assert_eq!(with(&["\n\n", &g.replace('\n', " "), &f.replace("A, B> a", "A,B> b")]), [""; 0]);
    assert_eq!(with(&[&f, &row("g()", 11)]), [""; 0]);
    assert_eq!(with(&[&f, &row("g()", 13)]), ["g"]);
    assert!(
        folder
            .run("check --baseline accepted")
            .stdout
            .contains("It was (13, 48) and is now (14, 52).")
    );
    assert_eq!(with(&[&f, &g.replacen("if (a) x();", "if (a) { while (b) x(); }", 1)]), ["g"]);
    assert_eq!(with(&[&f, &g, &row("g(int a)", 11)]), ["g"]);
    assert_eq!(with(&[&g]), [""; 0]);
    assert!(
        folder.run("check --baseline accepted").stderr.contains(
            "no longer needed; --write-baseline drops them:\n  src/A.java: A.f(Map<A,B>)"
        )
    );
}

#[test]
fn each_entry_accepts_one_of_several_namesakes() {
    let initializer = |ifs| row("", ifs).replace("void", "static");
    let folder = Folder::with(&[("A.java", &class(&[&initializer(11), &initializer(14)]))]);
    folder.run("check --write-baseline accepted");
    for (sizes, failing) in [(&[14, 11][..], 0), (&[14, 12], 1), (&[11, 11, 14], 1)] {
        folder.write(
            "A.java",
            class(&[&sizes.iter().map(|&it| initializer(it)).collect::<String>()]),
        );
        assert_eq!(folder.warned("--baseline accepted").len(), failing, "{sizes:?}");
    }
}

#[test]
fn baselines_of_both_versions_are_read_and_the_second_is_written_as_it_always_was() {
    let stored = std::fs::read_to_string(fixtures().join("baseline-v1.jsonl")).unwrap();
    let folder = Folder::with(&[
        ("src/Orders.java", ORDERS),
        ("ci/old", &stored),
        ("cyclens.toml", "baseline = 'ci/old'"),
    ]);
    assert_eq!(crate::support::run_in(&folder.path("src"), "check").code, 0);
    folder.run("check --write-baseline ci/new");
    assert_eq!(
        folder.read("ci/new"),
        std::fs::read_to_string(fixtures().join("baseline-v2.jsonl")).unwrap()
    );
}

#[test]
fn writing_a_baseline_loses_nothing() {
    let source = class(&[&row("f()", 11)]);
    let folder =
        Folder::with(&[("a/A.java", &source), ("b/A.java", &source), ("c/A.java", &source)]);
    folder.run("check --write-baseline accepted");
    let whole = folder.read("accepted");
    folder.write("a/A.java", source.replacen("x();", "x(;", 1));
    folder.run("check a --write-baseline accepted").fails_with("not measured");
    assert_eq!(folder.read("accepted"), whole);

    std::fs::remove_file(folder.path("c/A.java")).unwrap();
    assert!(folder.run("check b c --baseline accepted").stderr.contains("c/A.java: A.f()"));
    folder.run("check c --write-baseline accepted");
    assert_eq!(folder.read("accepted").lines().count(), 3);
    folder.run("check --write-baseline b/A.java").fails_with("left as it is");
    assert_eq!(folder.read("b/A.java"), source);
}

#[test]
fn a_bad_baseline_is_an_error() {
    let folder = Folder::with(&[
        ("A.java", ""),
        ("future", "{\"cyclens-baseline\":3}"),
        ("conflict", "{\"cyclens-baseline\":1}\r\n<<<<<<< HEAD"),
    ]);
    folder.run("check --baseline future").fails_with("up to version 2, not 3");
    folder.run("check --baseline conflict").fails_with("conflict:2: a merge conflict");
    folder.run("check --baseline missing").fails_with("missing: cannot read the baseline");
}

#[test]
fn since_fails_only_what_is_new_or_worse_and_follows_renames() {
    let other = ORDERS.replace("Orders", "Other");
    let folder = Folder::with(&[
        ("A.java", &class(&[&row("f()", 11), &row("g()", 3)])),
        ("old/Orders.java", ORDERS),
        ("Same.java", &class(&[&row("same()", 30)])),
    ]);
    folder.commit_all();
    assert_eq!(folder.warned("--since HEAD"), [""; 0]);

    std::fs::remove_file(folder.path("old/Orders.java")).unwrap();
    folder.write("new/Other.java", other);
    folder.write("A.java", class(&[&row("g()", 11), &row("f()", 11)]));
    folder.write(
        "New.java",
        class(&[&row("fresh(int a, int b)", 11).replace("x()", "somethingElse()")]),
    );
    assert_eq!(folder.warned("--since HEAD"), ["g", "fresh"]);
    assert!(
        folder.run("check --since HEAD").stdout.contains("It was (4, 12) and is now (12, 44).")
    );
    folder.commit_all();
    assert_eq!(folder.warned("--since HEAD~1"), ["g", "fresh"]);

    folder.run("check --since=--output=x").fails_with("git knows no commit `--output=x`");
    Folder::with(&[("A.java", "")]).run("check --since HEAD").fails_with("git work tree");
}
