//! Levels, and one number under one name.

use serde_json::{Value, json};

use crate::support::client::{Client, list};
use crate::support::editing::position_of;
use crate::support::programs::program;
use crate::support::{Folder, ORDERS, URI, class, cost_of, report, row};

/// Six `if`s in one another, and `more` in a row in the innermost.
fn deep(name: &str, more: usize) -> String {
    format!(
        "void {name}() {{\n{}{}x();\n{}}}\n",
        "if (a) {\n".repeat(6),
        "if (b) y();\n".repeat(more),
        "}\n".repeat(6)
    )
}

fn marks(client: &mut Client) -> Vec<Value> {
    let range =
        json!({"start": {"line": 0, "character": 0}, "end": {"line": 9999, "character": 0}});
    list(
        client.request(
            "textDocument/inlayHint",
            json!({"textDocument": {"uri": URI}, "range": range}),
        ),
    )
}

#[test]
fn the_level_follows_the_score_and_the_thresholds() {
    let folder = Folder::with(&[(
        "A.java",
        &class(&[&row("fine()", 3), &row("wide()", 11), &deep("deep", 2)]),
    )]);
    let levels = |flags: &str| {
        folder
            .run(&format!("report --format json{flags}"))
            .functions()
            .iter()
            .map(|it| it["level"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(levels(""), ["fine", "borderline", "tangled"]);
    assert_eq!(levels(" --level tangled --weights nesting"), levels(""));
    assert_eq!(
        (folder.warned(""), folder.warned("--level tangled")),
        (vec!["wide".into(), "deep".into()], vec!["deep".into()])
    );
    assert!(folder.run("report").stdout.lines().nth(1).unwrap().starts_with("tangled"));
    // `wide` has a score of 44.
    for (nesting, level) in [(8, "tangled"), (9, "borderline")] {
        folder.write(
            "cyclens.toml",
            format!("level = 'tangled'\nthresholds = {{drift = 10, nesting = {nesting}}}"),
        );
        assert_eq!(levels("")[1], level);
    }
}

#[test]
fn the_lens_shows_the_figures_that_the_rules_judge() {
    let arms: String = (0..30).map(|it| format!("case {it}: x{it}(); break;\n")).collect();
    let table = format!("void table() {{ if (a) return; switch (k) {{ {arms} }} y(); }}\n");
    let source = class(&[
        &table,
        &row("near()", 8),
        &deep("deep", 2),
        "// cyclens: ignore\n",
        &row("silent()", 11),
    ]);
    for weights in ["unit", "nesting"] {
        let mut client = Client::with_settings(json!({"weights": weights}));
        client.open(URI, &source);
        let titles = client.titles(URI);
        let verdicts: Vec<&str> =
            titles.iter().map(|it| it.split_once(") · ").unwrap().1).collect();
        let nesting = &report(&source, "").functions()[2]["warnings"][0]["value"];
        assert_eq!(
            verdicts,
            [
                "fine",
                "fine · drift 14 (limit 20)",
                &format!("tangled · nesting {nesting} (limit 35)"),
                "suppressed"
            ]
        );
        assert!(
            client
                .hover(URI, position_of(&source, "table"))
                .unwrap()
                .contains("tables folded: 28 decisions")
        );
    }
}

#[test]
fn the_marks_add_up_to_the_figure() {
    for thresholds in [json!({"drift": 1, "nesting": 9999}), json!({"drift": 9999, "nesting": 1})] {
        let settings = json!({"thresholds": thresholds, "penalties": {"loop": 1, "jump": 2}});
        let (mut client, mut checked) = (Client::with_settings(settings), 0);
        for seed in 0..25 {
            client.open(URI, &program(seed).text);
            let mut sums = std::collections::HashMap::<String, u64>::new();
            for mark in marks(&mut client) {
                *sums.entry(mark["tooltip"].as_str().unwrap().to_owned()).or_default() +=
                    cost_of(&mark).1;
            }
            for (tooltip, sum) in sums.into_iter().filter(|it| !it.0.ends_with("(lambda)")) {
                assert!(
                    tooltip.contains(&format!(" of {sum} in ")),
                    "seed {seed}: {sum}, {tooltip}"
                );
                checked += 1;
            }
        }
        assert!(checked >= 20);
    }
}

#[test]
fn marks_stand_at_the_keywords_of_warned_functions_and_can_be_switched_off() {
    let mut client = Client::start();
    client.open(URI, ORDERS);
    let shown = marks(&mut client);
    let first_line = shown.iter().filter_map(|mark| mark["position"]["line"].as_u64()).min();
    assert!(first_line > Some(9), "{first_line:?}");
    let mark =
        shown.iter().find(|it| it["position"] == position_of(ORDERS, " (item.fragile())")).unwrap();
    let hover = client.hover(URI, position_of(ORDERS, "if (item.fragile())")).unwrap();
    assert!(
        hover
            .starts_with(&format!("This `if` makes **+{}** of the nesting of 46", cost_of(mark).1)),
        "{hover}"
    );
    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"cyclens": {"lens": {"marks": false}}}}),
    );
    assert_eq!(marks(&mut client), [Value::Null; 0]);
}

#[test]
fn a_decision_on_a_light_cycle_gets_no_negative_mark() {
    // The way out at the first `if` is a cycle of weight 1, which lies below the line.
    let source =
        format!("class A {{ void f() {{\nif (a) {{\n{}}}\n}} }}", "if (b) y();\n".repeat(12));
    let mut client = Client::with_settings(json!({"thresholds": {"nesting": 9999}}));
    client.open(URI, &source);
    let costs: Vec<u64> = marks(&mut client).iter().map(|mark| cost_of(mark).1).collect();
    assert_eq!(costs.iter().sum::<u64>(), report(&source, "").functions()[0]["judged_drift"]);
    assert!(!costs.contains(&0), "{costs:?}");
}

#[test]
fn decisions_in_a_row_share_the_cost_of_the_way_through_them_all() {
    let mut client = Client::start();
    client.open(URI, &class(&[&row("f()", 12)]));
    let mut costs: Vec<u64> = marks(&mut client).iter().map(|mark| cost_of(mark).1).collect();
    costs.sort_unstable();
    assert_eq!(costs, [1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2]);
}

#[test]
fn problems_list_the_largest_mark_as_the_code_shows_it() {
    let source = class(&[&deep("both", 9)]);
    for (rule, drift_limit) in [("drift", 1), ("nesting", 20)] {
        let mut client = Client::with_settings(json!({"thresholds": {"drift": drift_limit}}));
        client.open(URI, &source);
        let shown = marks(&mut client);
        let place = &client.diagnostics(URI)[1]["relatedInformation"][1];
        let end = &place["location"]["range"]["end"];
        let mark = shown.iter().find(|mark| mark["position"] == *end).unwrap();
        let largest = shown.iter().map(|mark| cost_of(mark).1).max().unwrap();
        assert_eq!(cost_of(mark), (rule, largest));
        assert!(place["message"].as_str().unwrap().starts_with(mark["label"].as_str().unwrap()));
    }
}

#[test]
fn two_warnings_share_one_advice_one_list_of_places_and_one_suppression() {
    let (mut client, source) = (Client::start(), class(&[&deep("both", 9)]));
    client.open(URI, &source);
    let all = client.diagnostics(URI);
    let [drift, nesting] = [&all[0], &all[1]];
    let told = |it: &Value| it["message"].as_str().unwrap().to_owned();
    assert!(
        told(drift).starts_with("both is tangled: its drift")
            && !told(drift).contains('→')
            && told(nesting).contains('→')
    );
    assert!(
        [drift, nesting].iter().all(|it| !told(it).split(". ").next().unwrap().contains('`'))
            && drift.get("relatedInformation").is_none()
    );
    assert_eq!(
        nesting["relatedInformation"][0]["message"],
        "The deepest code, 7 levels down: y();"
    );
    let mut suppressions = client.actions(URI, &drift["range"], &[]);
    suppressions.retain(|it| it["title"].as_str().unwrap().starts_with("Suppress"));
    let [only] = &suppressions[..] else { panic!("{suppressions:?}") };
    client.set_text(URI, &crate::support::editing::with_action_applied(&source, only));
    assert_eq!(client.diagnostics(URI), [Value::Null; 0]);
}
