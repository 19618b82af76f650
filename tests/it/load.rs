//! Load, and how edition 2 reads lambdas and lists of operators.

use serde_json::{Value, json};

use crate::support::client::{Client, list};
use crate::support::editing::position_of;
use crate::support::programs::program;
use crate::support::{Folder, ORDERS, cost_of};

fn functions(file: &str, source: &str, edition: u8) -> Vec<Value> {
    let folder = Folder::with(&[(file, source)]);
    let run = folder.run(&format!("report --format json --edition {edition} {file}"));
    assert_eq!(run.code, 0, "{}", run.stderr);
    run.functions()
}

fn column(functions: &[Value], field: &str) -> Vec<Value> {
    functions.iter().map(|function| function[field].clone()).collect()
}

/// The names of the functions that are not fine, each with its level.
fn flagged(file: &str, source: &str, edition: u8) -> Vec<String> {
    let all = functions(file, source, edition);
    let flagged = all.iter().filter(|function| function["level"] != "fine");
    flagged.map(|it| format!("{} {}", it["name"], it["level"]).replace('"', "")).collect()
}

#[test]
fn comments_and_layout_do_not_move_load() {
    let uncommented = ORDERS.replace("// Apply the discounts", "");
    let layouts = [
        uncommented.replace('\n', " "),
        ORDERS.replace("    ", ""),
        ORDERS.replace("    ", "\t\t\t").replace('\n', "\r\n\r\n"),
        ORDERS.replace(";\n", "; // if (a) { b(c); }\n/* (more)\n words */\n"),
        ORDERS.replace('(', "(\n/* x */ ").replace(" {", "\n{"),
    ];
    for edition in [1, 2] {
        let loads = column(&functions("A.java", ORDERS, edition), "load");
        assert!(loads[1].as_u64() > Some(0));
        for layout in &layouts {
            assert_eq!(column(&functions("A.java", layout, edition), "load"), loads, "{layout}");
        }
    }
}

#[test]
fn nor_do_they_where_lines_end_statements() {
    let python = "def f(a):\n for b in a:\n  if b:\n   g(b, h(a, 1))\n   g(b, 2)\n";
    let go = "package p\nfunc f(a []int) {\n for _, b := range a {\n  if b > 0 {\n   g(b, h(a, 1))\n   g(b, 2)\n  }\n }\n}\n";
    let kotlin = "fun f(a: List<Int>) {\n a.forEach { b ->\n  if (b > 0) {\n   g(b, h(a, 1))\n   g(b, 2)\n  }\n }\n}\n";
    for (file, source, comment) in
        [("a.py", python, "#"), ("a.go", go, "//"), ("a.kt", kotlin, "//")]
    {
        let spread = source.replace("\n  ", "\n      ").replace("(b, ", "(b,\n");
        let spread = spread.replace('\n', &format!(" {comment} if (x) y\n\n"));
        let loads = column(&functions(file, source, 2), "load");
        assert!(loads[0].as_u64() > Some(0));
        assert_eq!(column(&functions(file, &spread, 2), "load"), loads, "{spread}");
    }
}

#[test]
fn load_grows_with_the_code_in_branches_and_not_with_the_code_outside_them() {
    let load = |inside: usize, outside: usize| {
        let [inside, outside] = [inside, outside].map(|count| "g(a);\n".repeat(count));
        let source = format!("function f(a) {{ {outside} while (a) {{ if (b) {{ {inside} }} }} }}");
        functions("a.js", &source, 2)[0]["load"].as_u64()
    };
    assert!(load(20, 1) > load(10, 1));
    assert_eq!(load(10, 50), load(10, 1));
}

#[test]
fn the_table_that_a_loop_goes_through_is_no_load() {
    let load = |rows: usize| {
        let table = "{name: \"a\", want: []int{1, 2}},\n".repeat(rows);
        let source = format!(
            "package p\nfunc f() {{\nfor _, c := range []T{{\n{table}}} {{\nif c.bad {{ g(c) }}\n}}\n}}\n"
        );
        functions("a.go", &source, 2)[0]["load"].clone()
    };
    assert_eq!(load(200), load(20));
}

/// A Kotlin function with one level for each of `headers`, and a few decisions in the deepest.
fn nested(headers: [&str; 5]) -> String {
    let work = "if (item.isLate) { warn(item.name, item.due) }\n".repeat(4);
    let opening = headers.map(|header| format!("{header}\nlog(step)\n")).concat();
    format!("fun ship(orders: List<Order>) {{\n{opening}{work}{}}}\n", "}\n".repeat(5))
}

fn nested_lambdas() -> String {
    nested([
        "orders.forEach { order ->",
        "order.parcel?.let { parcel ->",
        "parcel.boxes.forEach { box ->",
        "box.items?.let { items ->",
        "items.forEach { item ->",
    ])
}

#[test]
fn five_nested_lambdas_are_tangled_as_the_same_loops_are() {
    let loops = nested(["for (item in items) {"; 5]);
    assert_eq!(flagged("a.kt", &loops, 2), ["ship tangled"]);
    assert_eq!(flagged("a.kt", &nested_lambdas(), 2), ["ship tangled"]);
    for figure in ["judged_drift", "nesting", "depth"] {
        let of = |source: &str| functions("a.kt", source, 2)[0][figure].clone();
        assert_eq!(of(&nested_lambdas()), of(&loops), "{figure}");
    }
    assert_eq!(flagged("a.kt", &nested_lambdas(), 1), [""; 0]);
}

#[test]
fn a_function_that_is_warned_for_its_lambdas_has_a_lens_and_their_marks() {
    let source = nested_lambdas();
    let uri = Folder::with(&[]).uri("a.kt");
    let mut client = Client::with_settings(json!({"edition": 2}));
    client.open(&uri, &source);
    expect_test::expect![[r#"
        1: ⚠ (1, 1) · tangled · nesting 112 (limit 35) · with its lambdas
        10: λ (5, 16) · judged with the code around it"#]]
    .assert_eq(&client.titles(&uri).join("\n"));

    let range = json!({"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}});
    let params = json!({"textDocument": {"uri": uri}, "range": range});
    let marks = list(client.request("textDocument/inlayHint", params));
    let nesting = functions("a.kt", &source, 2)[0]["nesting"].clone();
    assert_eq!(marks.iter().map(|mark| cost_of(mark).1).sum::<u64>(), nesting);

    let after_if = position_of(&source, " (item.isLate)");
    let cost = cost_of(marks.iter().find(|mark| mark["position"] == after_if).unwrap()).1;
    let hover = client.hover(&uri, position_of(&source, "if (item.isLate)")).unwrap();
    let share = format!("This `if` makes **+{cost}** of the nesting of {nesting}");
    assert!(hover.starts_with(&share), "{hover}");
}

#[test]
fn a_suite_of_fifty_small_tests_is_fine() {
    let test = |number| {
        format!("it('case {number}', () => {{ for (const a of all) {{ if (a) check(a); }} }});\n")
    };
    let tests: String = (0..50).map(test).collect();
    let source = format!("describe('all', () => {{ describe('some', () => {{\n{tests}}}); }});\n");
    assert_eq!(functions("a.js", &source, 2).len(), 50);
    assert_eq!(flagged("a.js", &source, 2), [""; 0]);
}

#[test]
fn a_layout_without_decisions_is_fine() {
    let layout = "Column { Text(title)\nRow(Modifier.padding(8.dp)) { Icon(star)\n".repeat(6);
    let source = format!("fun Screen() {{\n{layout}{}}}\n", "} }\n".repeat(6));
    let all = functions("a.kt", &source, 2);
    assert_eq!(
        (column(&all, "level"), column(&all, "load")),
        (vec![json!("fine")], vec![json!(0)])
    );
}

#[test]
fn lists_defaults_and_assertions_fold_in_edition_2_alone() {
    let tests: Vec<String> = (0..25).map(|number| format!("a == {number}")).collect();
    let in_function = |body: String| format!("function f(a, o) {{\n{body}\n}}\n");
    let assertions = "    assertTrue(a && (b || c));\n".repeat(8);
    for (file, source) in [
        ("a.js", in_function(format!("if ({}) g();", tests.join(" || ")))),
        ("a.js", in_function(format!("return {};", tests.join(" && ")))),
        ("a.js", in_function("g(o.size || 10);\n".repeat(15))),
        ("a.py", format!("def f(o):\n{}", "    g(o.size or 10)\n".repeat(15))),
        ("A.java", format!("class A {{ void f() {{\n{assertions}}} }}")),
    ] {
        assert_eq!(flagged(file, &source, 1).len(), 1, "{source}");
        assert_eq!(flagged(file, &source, 2), [""; 0], "{source}");
    }
}

#[test]
fn a_condition_that_mixes_operators_is_not_folded_away() {
    let groups: Vec<String> = (0..12).map(|number| format!("a == {number} && b")).collect();
    let source = format!("function f(a, b) {{ if ({}) g(); }}", groups.join(" || "));
    assert_eq!(flagged("a.js", &source, 2), ["f borderline"]);
}

#[test]
fn no_pair_depends_on_the_edition() {
    let generated = (0..25).map(|seed| ("A.java", program(seed).text));
    for (file, source) in generated.chain([("a.kt", nested_lambdas())]) {
        let [old, new] = [1, 2].map(|edition| {
            let mut all = functions(file, &source, edition);
            // Edition 2 also lists a lambda that is warned for the lambdas in it.
            all.retain(|function| function["kind"] != "lambda" || function["nu"] != 1);
            ["line", "nu", "omega", "drift"].map(|field| column(&all, field))
        });
        assert!(!old[0].is_empty());
        assert_eq!(old, new, "{source}");
    }
}

#[test]
fn explain_knows_the_levels_and_load_and_its_examples_are_true() {
    let explained = |topic: &str| Folder::with(&[]).run(&format!("explain {topic}")).stdout;
    for level in ["levels", "fine", "borderline", "tangled"] {
        assert!(explained(level).starts_with("# Levels"), "{level}");
    }
    let page = explained("load");
    let pieces: Vec<&str> = page.split("```").collect();
    for (prose, code) in [(pieces[0], pieces[1]), (pieces[2], pieces[3])] {
        let function = &functions("A.java", code.strip_prefix("java").unwrap(), 2)[0];
        let level = function["level"].as_str().unwrap();
        assert!(
            prose.contains(&format!("{level}, with a load of {}:", function["load"])),
            "{function}"
        );
    }
}
