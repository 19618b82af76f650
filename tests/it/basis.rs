use serde_json::{Value, json};

use crate::support::{Folder, fixtures, run_in};

#[test]
fn gives_the_values_of_the_papers_graphs() {
    let folder = fixtures().join("graphs");
    let names: Vec<String> = folder
        .read_dir()
        .unwrap()
        .map(|it| it.unwrap().file_name().into_string().unwrap())
        .collect();
    assert_eq!(names.len(), 10);
    for name in names {
        let graph: Value =
            serde_json::from_slice(&std::fs::read(folder.join(&name)).unwrap()).unwrap();
        let result = run_in(&folder, &format!("basis {name} --format json")).json();
        let expected = graph["expected"].as_object().unwrap();
        assert!(!expected.is_empty(), "{name}");
        for (key, value) in expected {
            assert_eq!(&result[key], value, "{name}: {key}");
        }
        assert_eq!(
            (&result["exact"], &json!(result["cycles"].as_array().unwrap().len())),
            (&json!(true), &result["nu"])
        );
    }
}

#[test]
fn a_budget_of_zero_gives_the_bound_and_marks_it() {
    let run = |flags| {
        run_in(&fixtures(), &format!("basis graphs/bubble-sort.json --exact-budget 0{flags}"))
    };
    assert!(run("").stdout.starts_with("(4, ≤12)\n"));
    assert_eq!(run(" --format json").json()["exact"], false);
}

#[test]
fn takes_fractions_self_loops_and_numbered_nodes() {
    let folder = Folder::with(&[(
        "g.json",
        r#"{"edges": [[1, 2, 0.5], [2, 1, 0.25], [2, 2, 0]], "entry": 1, "exit": 2}"#,
    )]);
    let expected = json!({"nu": 3, "omega": 0.75, "exact": true, "bound": 0.75, "cycles": [[0, 3], [1, 3], [2]]});
    assert_eq!(folder.run("basis g.json --format json").json(), expected);
    assert!(folder.run("basis g.json").stdout.contains("0.5  1 – 2 – 1\n"));
}

#[test]
fn names_what_is_wrong_with_a_graph() {
    for (graph, message) in [
        (r#"{"edges": [["a", "b"], ["c", "d"]]}"#, "disconnected: no path joins `a` and `c`"),
        (
            r#"{"edges": [["a", "b"], ["b", "a", -1]]}"#,
            r#"edge 1, ["b","a",-1], has a negative weight"#,
        ),
        (r#"{"edges": [["a", "b"], ["b", "c"]], "tree": [0]}"#, "`tree` does not span"),
        (r#"{"edges": [["a", "b"], ["b", "a"]], "tree": [0, 1]}"#, "has 2 edges, not 1"),
        (r#"{"edges": [["a", "b"]], "tree": [7]}"#, "lists edge 7"),
        (r#"{"edges": [["a", "b"]], "entry": "a"}"#, "together"),
        (r#"{"edges": [["a", "b"]], "entry": "a", "exit": "z"}"#, "`exit` is \"z\""),
        (r#"{"edges": [["a", "b", 1e308], ["a", "b", 1e308]]}"#, "too large"),
        (r#"{"edges": [["a"]]}"#, "edge 0"),
        (r#"{"edges": []}"#, "no edges"),
        ("{\n\"edges\": [", "line 2"),
    ] {
        Folder::with(&[("g.json", graph)]).run("basis g.json").fails_with(message);
    }
}
