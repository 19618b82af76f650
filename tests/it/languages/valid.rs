//! Valid code is measured, also where a grammar does not know it, and broken code is not.

use super::report;
use crate::support::{Folder, decisions, fixtures, run_in};

#[test]
fn each_valid_file_has_its_highest_nu() {
    let folder = fixtures().join("valid");
    let expected = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    assert_eq!(expected.lines().count(), folder.read_dir().unwrap().count());
    for line in expected.lines().skip(1) {
        let (name, nu) = line.split_once('\t').unwrap();
        let run = run_in(&folder, &format!("report --format json {name}"));
        let highest = run.functions().iter().filter_map(|it| it["nu"].as_u64()).max();
        assert_eq!((run.code, highest.unwrap_or(0)), (0, nu.parse().unwrap()), "{name}");
    }
}

#[test]
fn a_missing_bracket_is_an_error_and_java_is_strict() {
    for (name, source) in [
        ("a.ts", "function f(a) {\n  g(a;\n}\n"),
        ("a.py", "def f(a):\n    g(a\n"),
        ("a.go", "package a\nfunc f() {\n  g(\"open)\n}\n"),
        ("A.java", "class A { void f() { int x = ; } }\n"),
    ] {
        report(name, source).fails_with("`f` is not measured");
    }
}

#[test]
fn what_cannot_be_read_says_so_and_a_comment_accepts_it() {
    let broken = "function f(a) {\n  if (a) else g();\n}\n";
    let run = report("a.ts", broken);
    run.fails_with("a syntax error, or syntax that cyclens does not know");
    run.fails_with("cyclens: ignore");
    assert_eq!(report("a.ts", &format!("// cyclens: ignore\n{broken}")).code, 0);
}

#[test]
fn a_jump_that_is_compiled_only_sometimes_hides_nothing_after_it() {
    for (name, source) in [
        (
            "a.rs",
            "fn f() -> u8 {\n #[cfg(windows)]\n return 0;\n while a { while b { g(); } }\n 1\n}",
        ),
        (
            "a.cs",
            "class A { void F() {\n#if DEBUG\n return;\n#endif\n while (a) { while (b) G(); }\n} }",
        ),
    ] {
        assert_eq!(report(name, source).functions()[0]["nu"], 3, "{name}");
    }
}

#[test]
fn a_wildcard_with_a_guard_is_one_decision() {
    for (name, source) in [
        ("a.rs", "fn f() { match k { _ if a => x(), _ => y() } }"),
        ("a.cs", "class A { int F() => k switch { _ when a => 1, _ => 2 }; }"),
        ("a.py", "def f():\n match k:\n  case _ if a: x()\n  case _: y()\n"),
    ] {
        assert_eq!(report(name, source).functions()[0]["nu"], 2, "{name}");
    }
}

#[test]
fn a_wrapped_literal_takes_its_binding_and_any_other_shows_where_it_stands() {
    let branch = "(a) => { if (a) g(); }";
    let source = format!(
        "const Card = memo(forwardRef({branch}));\nclass App {{\n  onKey = debounce({branch}, 50);\n  \
         load() {{ fetch().then({branch}); }}\n}}\n"
    );
    let functions = report("a.tsx", &source).functions();
    let names: Vec<&str> = functions.iter().map(|it| it["name"].as_str().unwrap()).collect();
    assert_eq!(names, ["Card", "onKey", "load", "(lambda)"]);
    assert_eq!(functions[3]["title"], "App.load > then(…)");
}

#[test]
fn a_named_file_goes_by_its_shebang_and_by_any_spelling_of_its_extension() {
    let python = format!("def f(a):\n{}", "    if a: g()\n".repeat(12));
    let script = format!("function f(a: number) {{\n{}}}\n", decisions(12));
    let component =
        format!("<p v-if=\"a\">it's {{{{ a }}}}</p>\n<script lang=\"ts\">\n{script}</script>\n");
    let folder = Folder::with(&[
        ("tool", &format!("#!/usr/bin/env python3\n{python}")),
        ("OLD.PY", &python),
        ("a.pyi", &python),
        ("A.vue", &component),
        ("A.svelte", &component),
        ("notes.md", "# Notes"),
    ]);
    for name in ["tool", "OLD.PY", "a.pyi", "A.vue", "A.svelte"] {
        assert_eq!(folder.warned(name), ["f"], "{name}");
    }
    assert_eq!(folder.run("report --format json A.vue").functions()[0]["line"], 3);
    assert!(!folder.run("report --format json").stdout.contains("A.vue"));
    let unknown = folder.run("check notes.md");
    assert!(unknown.code == 2 && !unknown.stderr.contains("syntax error"), "{}", unknown.stderr);
}

#[test]
fn suppression_works_where_people_and_formatters_put_it() {
    let body = decisions(12);
    for (name, mark, source) in [
        (
            "a.py",
            "  # cyclens: ignore",
            format!("def f(a):  # noqa: C901@\n{}", "    if a: g()\n".repeat(12)),
        ),
        ("a.tsx", "// cyclens: ignore", format!("@\nconst Card = memo(\n(a) => {{\n{body}}});")),
        ("a.js", "// cyclens: ignore", format!("function f(a) {{\n  @\n{body}}}")),
        ("a.kt", "@Suppress(\"cyclens\")", format!("@\nfun f(a: Int) {{\n{body}}}")),
        (
            "a.kt",
            "@file:Suppress(\"cyclens\")",
            format!("@\n\nclass A\nfun f(a: Int) {{\n{body}}}"),
        ),
    ] {
        let warned = |mark| Folder::with(&[(name, &source.replace('@', mark))]).warned("").len();
        assert_eq!((warned(""), warned(mark)), (1, 0), "{source}");
    }
}

#[test]
fn a_try_with_an_else_gets_its_hints() {
    let handled = "        try:\n            if b: g()\n            if c: h()\n        except OSError:\n            raise E()\n        else:\n            k()\n";
    let source = format!("def f(a, b, c):\n    if a or b:\n{}", handled.repeat(4));
    let run = report("a.py", &source);
    assert_eq!(run.stderr, "");
    assert!(run.functions()[0]["hints"][0].is_object());
}
