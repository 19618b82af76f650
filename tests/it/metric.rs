//! The numbers, against `docs/metric.md`.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::support::client::Client;
use crate::support::editing::pair_of;
use crate::support::programs::program;
use crate::support::{Folder, URI, class, fixtures, report, root, row, run_in};

fn omega_with(settings: &str, body: &str) -> Value {
    let folder = Folder::with(&[
        ("cyclens.toml", settings),
        ("A.java", &format!("class A {{ void f() {{ {body} }} }}")),
    ]);
    folder.run("report --format json").functions()[0]["omega"].clone()
}

#[test]
fn every_construct_has_its_marked_pair() {
    let source = std::fs::read_to_string(fixtures().join("Constructs.java")).unwrap();
    let (unit, nesting) =
        (report(&source, "").functions(), report(&source, "--weights nesting").functions());
    assert_eq!((unit.len(), nesting.len()), (62, 62));
    for (unit, nesting) in unit.iter().zip(nesting) {
        let mark = source.lines().nth(unit["line"].as_u64().unwrap() as usize - 2).unwrap();
        assert_eq!(
            mark.trim(),
            format!("// => {} nesting {}", pair_of(unit), nesting["omega"]),
            "{}",
            unit["name"]
        );
    }
}

#[test]
fn every_kind_of_input_gives_its_expected_pairs() {
    let run = run_in(&fixtures().join("inputs"), "report --format json");
    let mut table = "file\tfunction\tnu\tomega\n".to_owned();
    for file in run.json()["files"].as_array().unwrap() {
        for it in file["functions"].as_array().unwrap() {
            table += &format!("{}\t{}\t{}\t{}\n", file["path"], it["name"], it["nu"], it["omega"])
                .replace('"', "");
        }
    }
    assert_eq!(
        (run.code, table),
        (0, std::fs::read_to_string(fixtures().join("inputs/expected.tsv")).unwrap())
    );
}

#[test]
fn recent_and_unusual_java_parses() {
    let run = run_in(&fixtures(), "report --format json Syntax.java");
    assert_eq!(run.stderr, "");
    let source = std::fs::read_to_string(fixtures().join("Syntax.java")).unwrap();
    let marks: Vec<&str> =
        source.lines().filter_map(|line| Some(line.split_once("// ν ")?.1)).collect();
    let functions = run.functions();
    assert_eq!(functions.iter().map(|it| it["nu"].to_string()).collect::<Vec<_>>(), marks);
}

#[test]
fn finds_every_kind_of_function() {
    let source = "int top = a ? 1 : 2, plain = 3;
        void main() { class Local { Local() {} } new Object() { { } }; }
        enum E { A(x ? 1 : 2) { void m() {} }, B; static { } }
        interface I { void none(); default void some() { f(x -> x, y -> y || z); } }";
    let found = report(source, "").functions();
    let found: Vec<String> = found
        .iter()
        .map(|it| format!("{} {} {}", it["kind"], it["container"], it["name"]).replace('"', ""))
        .collect();
    let expected = [
        "field  top",
        "method  main",
        "constructor Local Local",
        "initializer (anonymous) (initializer)",
        "field E A",
        "method E.A m",
        "initializer E (initializer)",
        "method I some",
        "lambda I (lambda)",
    ];
    assert_eq!(found, expected);
}

#[test]
fn penalties_fall_on_their_arcs() {
    assert_eq!(omega_with("penalties.loop = 10", "while (a) x();"), 4 + 10);
    assert_eq!(omega_with("penalties.catch = 10", "try { a(); } catch (E e) { b(); }"), 4 + 10);
    assert_eq!(omega_with("penalties.jump = 10", "while (a) { if (b) break; x(); }"), 8 + 10);
    assert_eq!(
        omega_with(
            "penalties.jump = 10",
            "switch (k) { case 1: a(); break; case 2: { b(); break; } } x();"
        ),
        5
    );
}

#[test]
fn unreachable_code_is_left_out() {
    assert_eq!(omega_with("", "return; if (a) x();"), 1);
    assert_eq!(omega_with("", "do { return; } while (a);"), 1);
}

#[test]
fn rules_warn_from_their_thresholds_on() {
    let loops = format!("void loops() {{ {} x(); }}", "while (a) ".repeat(6));
    let functions =
        report(&class(&[&row("under()", 10), &row("at()", 11), &loops]), "").functions();
    let warnings: Vec<&Value> = functions.iter().map(|it| &it["warnings"]).collect();
    assert_eq!(warnings[0], &json!([]));
    assert_eq!(
        warnings[1],
        &json!([{"rule": "drift", "message": "at is borderline: its drift is 20, at the limit of 20 (11 decisions).", "value": 20, "limit": 20}])
    );
    assert_eq!(
        warnings[2][0]["message"],
        "loops is borderline: its nesting is 36, over the limit of 35 (6 levels deep)."
    );
}

#[test]
fn a_table_is_folded_for_the_rules_and_not_for_the_pair() {
    let arms: String = (0..40).map(|arm| format!("case {arm}: x(); break; ")).collect();
    let function = &report(
        &format!("class A {{ void f() {{ if (a) {{ switch (k) {{ {arms} }} y(); }} }} }}"),
        "",
    )
    .functions()[0];
    assert_eq!((&function["nu"], &function["warnings"]), (&json!(42), &json!([])));
    assert!(function["drift"].as_u64().unwrap() >= 20);
}

#[test]
fn a_warning_that_rests_on_a_bound_says_so() {
    let function = &report(&class(&[&row("f()", 12)]), "--exact-budget 0").functions()[0];
    let message = function["warnings"][0]["message"].as_str().unwrap();
    assert!(
        function["exact"] == false && message.contains('≤') && message.contains("upper bound"),
        "{function}"
    );
}

#[test]
fn generated_programs_have_sound_graphs_whatever_their_layout() {
    let mut client = Client::start();
    for seed in 0..120 {
        let program = program(seed);
        let graph = graph_of_first_function(&mut client, &program.text);
        assert_eq!(graph["nu"], program.decisions + 1, "seed {seed}");

        let number = |block: &Value| block.as_str().unwrap()[1..].parse::<usize>().unwrap();
        let arcs: Vec<(usize, usize)> = graph["edges"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| (number(&it[0]), number(&it[1])))
            .collect();
        assert!(
            arcs.iter().all(|arc| arc.0 != arc.1)
                && arcs.iter().collect::<HashSet<_>>().len() == arcs.len(),
            "seed {seed}"
        );
        let (exit, reversed) =
            (number(&graph["exit"]), arcs.iter().map(|arc| (arc.1, arc.0)).collect::<Vec<_>>());
        assert_eq!([reachable(0, &arcs), reachable(exit, &reversed)], [exit + 1; 2], "seed {seed}");

        let mut random = fastrand::Rng::with_seed(seed);
        let gaps = [" ", "\n", "\r\n\t", " /* if (a) { */ ", " // } while \"\r", "/**/"];
        let scrambled: String = program
            .text
            .split_whitespace()
            .flat_map(|word| [word, gaps[random.usize(..gaps.len())]])
            .collect();
        let other = graph_of_first_function(&mut client, &scrambled);
        assert_eq!(
            (&graph["edges"], &graph["omega"]),
            (&other["edges"], &other["omega"]),
            "seed {seed}"
        );
    }
}

fn graph_of_first_function(client: &mut Client, text: &str) -> Value {
    client.open(URI, text);
    let position = client.lenses(URI)[0]["range"]["start"].clone();
    let graph = client.request(
        "cyclens/graph",
        json!({"textDocument": {"uri": URI}, "position": position, "format": "json"}),
    );
    serde_json::from_str(graph["content"].as_str().unwrap()).unwrap()
}

fn reachable(start: usize, arcs: &[(usize, usize)]) -> usize {
    let (mut seen, mut pending) = (HashSet::new(), vec![start]);
    while let Some(node) = pending.pop() {
        if seen.insert(node) {
            pending.extend(arcs.iter().filter(|arc| arc.0 == node).map(|arc| arc.1));
        }
    }
    seen.len()
}

#[test]
fn the_rules_pages_give_the_pairs_of_their_examples() {
    for rule in ["drift", "nesting"] {
        let page = std::fs::read_to_string(root().join(format!("docs/rules/{rule}.md"))).unwrap();
        let pieces: Vec<&str> = page.split("```").collect();
        for (prose, code, warnings) in [(pieces[0], pieces[1], 1), (pieces[2], pieces[3], 0)] {
            let functions = report(code.strip_prefix("java").unwrap(), "").functions();
            assert!(!functions.is_empty(), "{code}");
            assert!(functions.iter().all(|it| prose.contains(&pair_of(it))), "{functions:?}");
            let warned: Vec<&Value> =
                functions.iter().flat_map(|it| it["warnings"].as_array().unwrap()).collect();
            assert_eq!(warned.len(), warnings);
            assert!(warned.iter().all(|it| it["rule"] == rule && prose.contains(&format!("of {}:", it["value"]))));
        }
    }
}
