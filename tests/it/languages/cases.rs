//! Each language's constructs, functions and names.

use serde_json::Value;

use super::{ALL, report};
use crate::support::editing::pair_of;
use crate::support::{Folder, fixtures};

#[test]
fn every_case_has_the_pair_of_its_java_twin() {
    let mut cases = 0;
    for entry in std::fs::read_dir(fixtures().join("languages")).unwrap().map(Result::unwrap) {
        let source = std::fs::read_to_string(entry.path()).unwrap();
        let run = report(entry.file_name().to_str().unwrap(), &source);
        assert_eq!(run.stderr, "");
        let functions = run.functions();
        for (index, mark) in
            source.lines().enumerate().filter_map(|(at, it)| Some((at, it.split_once("=> (")?.1)))
        {
            let Some((pair, twin)) = mark.split_once("), as Java: ") else { continue };
            let function = functions.iter().find(|it| it["line"] == index + 2).expect(mark);
            let java = crate::support::report(&format!("class A {{ void f() {{ {twin} }} }}"), "")
                .functions();
            assert_eq!(
                [pair_of(function), pair_of(&java[0])],
                [format!("({pair})"), format!("({pair})")],
                "{function}"
            );
            cases += 1;
        }
    }
    assert_eq!(cases, 61);
}

#[track_caller]
fn check_functions(name: &str, source: &str, expected: &[&str]) {
    let run = report(name, source);
    assert_eq!(run.stderr, "");
    let told = |it: &Value| {
        format!("{} {}/{} {}", it["kind"], it["container"], it["name"], it["nu"]).replace('"', "")
    };
    assert_eq!(run.functions().iter().map(told).collect::<Vec<_>>(), expected);
}

#[test]
fn functions_have_their_languages_kinds_and_containers() {
    check_functions(
        "a.py",
        "class A:\n  def __init__(s): pass\n  @b\n  async def m(s):\n    def inner(): return a or b\nf = lambda: 1\ng(lambda: 1, lambda: a or b)\nif a: b()\n",
        &[
            "constructor A/__init__ 1",
            "method A/m 1",
            "function A/inner 2",
            "function /f 1",
            "lambda /(lambda) 2",
            "initializer /(module) 2",
        ],
    );
    check_functions(
        "a.ts",
        "namespace N { export class A { constructor() {} get g() { return a ?? b } h = () => 1 } }\nconst o = { m() {}, p: function () {} };\ndeclare function none(): void;\nxs.map(x => x, x => x && y);",
        &[
            "constructor N.A/constructor 1",
            "method N.A/g 2",
            "method N.A/h 1",
            "method /m 1",
            "function /p 1",
            "lambda /(lambda) 2",
        ],
    );
    check_functions(
        "a.go",
        "package a\nfunc (s *Set[T]) Add() { g := func() {}; go func() { if a { b() } }() }\nfunc external()\n",
        &["method Set/Add 1", "function /g 1", "lambda /(lambda) 2"],
    );
    check_functions(
        "a.rs",
        "mod m { impl<T> Tr for a::B<T> { fn f() { let g = |x| x; h(|| a || b); } } }\ntrait T { fn none(); fn some() {} }",
        &["method m::B/f 1", "function m::B/g 1", "lambda m::B/(lambda) 2", "method T/some 1"],
    );
    check_functions(
        "a.kt",
        "class A {\n  init { a() }\n  constructor(a: Int) { b() }\n  val size: Int\n    get() = a ?: b\n  companion object {\n    fun of() = 1\n  }\n}\nfun String.f() { xs.map { if (a) b() } }\n",
        &[
            "initializer A/(initializer) 1",
            "constructor A/constructor 1",
            "method A/size.get 2",
            "method A.Companion/of 1",
            "function String/f 1",
            "lambda /(lambda) 2",
        ],
    );
    check_functions(
        "a.cs",
        "namespace N { class A { A() {} int P { get { return a ? 1 : 2; } set; } int Q => 1; void M() { void L() {} } public static A operator +(A a, A b) => a; } }",
        &[
            "constructor A/A 1",
            "method A.P/get 2",
            "method A/Q 1",
            "method A/M 1",
            "function A/L 1",
            "method A/operator + 1",
        ],
    );
}

#[test]
fn what_a_grammar_lacks_in_types_costs_no_function() {
    check_functions(
        "a.ts",
        "interface I<in out T> {\n  (a: T): T\n  <U>(a: U): U\n}\nfunction f() { if (a) b() }\n",
        &["function /f 2"],
    );
    check_functions(
        "a.js",
        "// @flow\nfunction f(a: ?string, b: {| c: 1 |}): void {\n  if (a) b();\n}\n",
        &["function /f 2"],
    );
}

#[test]
fn of_an_if_directive_in_a_function_the_first_branch_is_read() {
    check_functions(
        "a.cs",
        "class A {\n#if X\n void F() {}\n#else\n void G() {}\n#endif\n void H() {\n#if X\n if (a && b) {\n#else\n if (a) {\n#endif\n c(); }\n }\n}\n",
        &["method A/F 1", "method A/G 1", "method A/H 3"],
    );
}

#[test]
fn a_coding_line_sets_the_encoding() {
    let folder = Folder::with(&[]);
    folder.write("a.py", b"# -*- coding: koi8-r -*-\ndef \xc4\xc1(): pass\n");
    assert_eq!(folder.run("report --format json").names(), ["да"]);
}

#[test]
fn every_way_to_save_a_file_gives_the_same_functions() {
    for syntax in ALL {
        let source = syntax.between_two(&syntax.branch.repeat(2));
        let expected = report(&syntax.name(), &source).functions();
        assert_eq!(expected.len(), 3);
        for saved in [
            source.replace('\n', "\r\n"),
            source.replace('\n', "\r"),
            format!("\u{FEFF}{source}"),
            source.trim_end().to_owned(),
        ] {
            assert_eq!(report(&syntax.name(), &saved).functions(), expected, "{saved:?}");
        }
    }
}

#[test]
fn idioms_are_in_the_pair_and_not_in_the_verdict() {
    for (name, around, idiom, other) in [
        (
            "a.go",
            "package a\nfunc f() {\n#}",
            "if x, err = g(); err != nil { return }\nh()\n",
            "if x, err = g(); x != nil { return }\nh()\n",
        ),
        (
            "a.go",
            "package a\nfunc f() {\n#}",
            "if err != nil { h(); t.Fatal(err) }\n",
            "if err != nil { h(); t.Log(err) }\n",
        ),
        (
            "a.go",
            "package a\nfunc f() {\n#}",
            "switch { case a: x(); case b: x(); case c: x(); case d: x() }",
            "",
        ),
        ("a.kt", "fun f() {\nwhen {\na -> x()\n#}\n}", "a -> x()\n", ""),
        ("a.kt", "fun f() {\n#}", "g(a ?: b)\n", "g(a || b)\n"),
        ("a.cs", "class A { void F() {\n#} }", "x = a ?? b;\n", "x = a || b;\n"),
        ("a.tsx", "const F = () => <p>#</p>", "{a && <b />}\n", "{a || <b />}\n"),
        ("a.jsx", "const F = () => <p>#</p>", "{a ? <b /> : null}\n", "{a ? <b /> : <i />}\n"),
    ] {
        let measure = |row: &str, rows| {
            report(name, &around.replace('#', &row.repeat(rows))).functions().remove(0)
        };
        let routine = measure(idiom, if idiom.starts_with("switch") { 1 } else { 30 });
        assert!(
            routine["level"] == "fine"
                && routine["judged_drift"].as_u64() < routine["drift"].as_u64(),
            "{idiom}"
        );
        if !other.is_empty() {
            let other = measure(other, 30);
            assert_eq!(
                (pair_of(&other), &other["judged_drift"]),
                (pair_of(&routine), &routine["drift"])
            );
        }
    }
}

#[test]
fn what_a_grammar_misreads_is_read_as_the_compiler_does() {
    check_functions(
        "a.cs",
        "class A { bool F() => (a.b) && typeof(T) && (c[0]) && d; }",
        &["method A/F 4"],
    );
    check_functions(
        "a.kt",
        "fun f(a: @Composable () -> Unit) { if (b) a() }\n",
        &["function /f 2"],
    );
    check_functions(
        "a.go",
        "package a\nfunc f() { g(new(1), new(h(a || b)), new([]int), new(struct{})) }\n",
        &["function /f 2"],
    );
}

#[test]
fn overloads_and_receivers_have_their_own_baseline_entries() {
    let body = "if (a) { x(); }\n".repeat(11);
    let folder = Folder::with(&[
        ("a.kt", &format!("fun f(a: Int) {{\n{body}}}\nfun f(a: List<Int>) {{\n{body}}}\n")),
        ("a.cs", &format!("class A {{ void F(int a, string[] b) {{\n{body}}} }}\n")),
        ("a.go", &format!("package a\nfunc (a *A) F() {{\n{body}}}\n")),
        ("a.rs", &format!("impl A {{ fn f() {{\n{body}}} }}\n")),
    ]);
    assert_eq!(folder.run("check --write-baseline b").code, 0);
    let entries = folder.read("b");
    let identities = entries
        .lines()
        .skip(1)
        .map(|it| serde_json::from_str::<Value>(it).unwrap()["function"].take());
    assert_eq!(
        identities.collect::<Vec<_>>(),
        ["A.F(int,string[])", "A.F", "f(Int)", "f(List<Int>)", "A::f"]
    );
    assert_eq!(folder.warned("--baseline b"), [""; 0]);
    assert_eq!(folder.run("graph a.rs --function A::f --format json").json()["omega"], 44);
}
