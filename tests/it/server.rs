//! Lenses, hovers, diagnostics and code actions.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::client::{Client, file_uri, full_capabilities, list};
use crate::support::editing::{position_of, replace, with_action_applied};
use crate::support::{ORDERS, SORT, URI, class, root, row};

fn opened(text: &str) -> Client {
    let mut client = Client::start();
    client.open(URI, text);
    client
}

fn warnings(diagnostics: Vec<Value>) -> Vec<Value> {
    diagnostics.into_iter().filter(|it| it["severity"] == 2).collect()
}

#[test]
fn lenses_follow_an_edit() {
    let (mut client, mut text) = (opened(SORT), SORT.to_owned());
    assert_eq!(client.titles(URI), ["3: (4, 11) · fine", "16: (1, 1)", "23: (4, 8) · fine"]);
    let at = text.find("int kept").unwrap();
    client.change(URI, json!([replace(&mut text, at..at, "if (a == b) return;\n", "utf-16")]));
    assert_eq!(client.titles(URI), ["3: (4, 11) · fine", "16: (2, 3) · fine", "24: (4, 8) · fine"]);
}

#[test]
fn positions_are_in_the_agreed_encoding() {
    for (offered, chosen, column) in
        [(json!(["utf-8", "utf-16"]), "utf-8", 25), (json!(["utf-32"]), "utf-16", 23)]
    {
        let mut client = Client::initialized(
            json!({"capabilities": {"general": {"positionEncodings": offered}}}),
        );
        client.open(URI, "class A { /*🧮*/ void  \\u0066() { } }");
        assert_eq!(client.capabilities["positionEncoding"], chosen);
        let range = json!({"start": {"line": 0, "character": column}, "end": {"line": 0, "character": column + 6}});
        assert_eq!(client.lenses(URI)[0]["range"], range);
    }
}

#[test]
fn pairs_go_into_lenses_or_inlay_hints_and_never_both() {
    let both = json!({"codeLens": {}, "inlayHint": {}});
    for (offer, display, counts) in [
        (&both, "auto", [3, 0]),
        (&both, "inlay", [0, 3]),
        (&json!({"inlayHint": {}}), "auto", [0, 3]),
    ] {
        let mut client = Client::initialized(
            json!({"capabilities": {"textDocument": offer}, "initializationOptions": {"lens": {"display": display}}}),
        );
        client.open(URI, SORT);
        let range =
            json!({"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}});
        let hints = list(client.request(
            "textDocument/inlayHint",
            json!({"textDocument": {"uri": URI}, "range": range}),
        ));
        assert_eq!([client.lenses(URI).len(), hints.len()], counts);
        assert!(
            hints
                .first()
                .is_none_or(|it| it["label"] == "(4, 11) · fine" && it["position"]["line"] == 2)
        );
    }
}

#[test]
fn hover_tells_the_cycles_in_the_codes_terms() {
    let mut client = opened(SORT);
    let mut hover = |needle| client.hover(URI, position_of(SORT, needle));
    expect![[r#"
        `bubble` is **fine**: its decisions are neither too many in a row (drift 3, limit 20) nor too deep (nesting 12, limit 35).

        **(4, 11)**: ν = 4 is its cyclomatic complexity, the number of independent cycles in its control flow. ω = 11 is the least that they weigh together. Drift is ω − 2ν, and nesting is what depth would add to ω. Load, here 20, weighs ω and depth with how much code the branches hold.

        **Cycle basis**, by weight

        - **3:** from start to end, through `do … while (moved)` at [5](untitled:Subject#L5)
        - **3:** round `do … while (moved)` at [5](untitled:Subject#L5), through `for (int i = 1; i < values.length; i++)` at [7](untitled:Subject#L7)
        - **3:** round `for (int i = 1; i < values.length; i++)` at [7](untitled:Subject#L7), through `if (values[i - 1] > values[i])` at [8](untitled:Subject#L8) (true)
        - **2:** round `for (int i = 1; i < values.length; i++)` at [7](untitled:Subject#L7), through `if (values[i - 1] > values[i])` at [8](untitled:Subject#L8) (false)"#]].assert_eq(&hover("bubble(").unwrap());
    expect![[r#"
        This `if` makes **+1** of the drift of 3 and **+6** of the nesting of 12 in `bubble`.

        2 cycles through it, by weight

        - **3:** round `for (int i = 1; i < values.length; i++)` at [7](untitled:Subject#L7), through `if (values[i - 1] > values[i])` at [8](untitled:Subject#L8) (true)
        - **2:** round `for (int i = 1; i < values.length; i++)` at [7](untitled:Subject#L7), through `if (values[i - 1] > values[i])` at [8](untitled:Subject#L8) (false)"#]].assert_eq(&hover("if (").unwrap());
    assert!(hover("for (").unwrap().starts_with("This `for` makes"));
    assert!(hover("case 2").unwrap().contains("1 cycle through it"));
    assert_eq!([hover("moved;"), hover("swap(values"), hover("Sort {")], [None, None, None]);
}

#[test]
fn hover_knows_a_catch_and_a_stacked_label() {
    let source =
        "class A { void f() { try { a(); } catch (E e) { switch (k) { case 1: case 2: b(); } } } }";
    let mut client = opened(source);
    for (needle, keyword) in [("catch", "`catch`"), ("case 2", "`case`")] {
        let hover = client.hover(URI, position_of(source, needle)).unwrap();
        assert!(
            hover.starts_with(&format!("This {keyword}")) && !hover.contains("0 cycles"),
            "{hover}"
        );
    }
}

#[test]
fn a_long_basis_is_summarized() {
    let source = class(&[&row("f()", 10)]);
    let hover = opened(&source).hover(URI, position_of(&source, "f()")).unwrap();
    assert!(hover.ends_with("\n- and 5 more of weight 3 or less, together 15"), "{hover}");
}

#[test]
fn a_warning_sits_on_the_name_and_clears_when_fixed_and_on_close() {
    let mut client = opened(&class(&[&row("tangled()", 11)]));
    let warning = warnings(client.diagnostics(URI)).remove(0);
    assert_eq!(
        (&warning["source"], &warning["code"], warning.get("codeDescription")),
        (&json!("cyclens"), &json!("drift"), None)
    );
    assert_eq!(
        warning["range"],
        json!({"start": {"line": 1, "character": 9}, "end": {"line": 1, "character": 16}})
    );
    expect!["tangled is borderline: its drift is 20, at the limit of 20 (11 decisions)."]
        .assert_eq(warning["message"].as_str().unwrap());
    assert_eq!(warning["relatedInformation"][0]["message"], "‹drift 2› if (a)");

    client.set_text(URI, &class(&[&row("tangled()", 10)]));
    assert_eq!(client.diagnostics(URI), [Value::Null; 0]);
    client.set_text(URI, ORDERS);
    assert_eq!(warnings(client.diagnostics(URI)).len(), 2);
    client.close(URI);
    assert_eq!(
        client.notification("textDocument/publishDiagnostics"),
        json!({"uri": URI, "diagnostics": []})
    );
}

#[test]
fn a_warning_links_to_its_page_only_where_there_is_one() {
    for (folder, links) in [("docs/rules", true), ("docs/none", false)] {
        let (mut capabilities, docs) =
            (full_capabilities(), file_uri(&std::path::absolute(root().join(folder)).unwrap()));
        capabilities["experimental"] = json!({"cyclens": {"ruleDocs": docs}});
        let mut client = Client::initialized(json!({"capabilities": capabilities}));
        client.open(URI, ORDERS);
        assert_eq!(
            client.diagnostics(URI)[0]["codeDescription"]["href"] == format!("{docs}/drift.md"),
            links
        );
    }
}

#[test]
fn hints_and_actions_are_for_warned_functions_only() {
    let mut client = opened(ORDERS);
    let messages: String = client
        .diagnostics(URI)
        .iter()
        .map(|it| format!("{} {}\n", it["code"], it["message"]))
        .collect();
    expect![[r#"
        drift total is borderline: its drift is 23, over the limit of 20 (12 decisions). Extract the loop over `items` at lines 11–20 as a method of (4, 13), which clears the warning: (13, 49) → (10, 36)
        extract In total: Extract the loop over `items` at lines 11–20 as a method of (4, 13), which clears the warning: (13, 49) → (10, 36)
        extract In total: Extract the statements setting `cents` at lines 11–23 as a method of (6, 20), which clears the warning: (13, 49) → (8, 29)
        extract In total: Extract the if setting `price` at lines 13–18 as a method of (3, 7), which clears the warning: (13, 49) → (11, 40)
        nesting restock is borderline: its nesting is 46, over the limit of 35 (6 levels deep). Flatten lines 43–52 with guard clauses and merged ifs, which lowers nesting from 46 to 27 and clears the warning: (7, 20) → (7, 20)
        flatten In restock: Flatten lines 43–52 with guard clauses and merged ifs, which lowers nesting from 46 to 27 and clears the warning: (7, 20) → (7, 20)
        extract In restock: Extract the branch on `item` at lines 46–52 as a method of (3, 7), which clears the warning: (7, 20) → (5, 12)
    "#]].assert_eq(&messages.replace('"', ""));
    let at =
        |needle| json!({"start": position_of(ORDERS, needle), "end": position_of(ORDERS, needle)});
    assert_eq!(client.actions(URI, &at("shipping"), &[]), [Value::Null; 0]);
    assert_eq!(client.actions(URI, &at("total"), &["source"]), [Value::Null; 0]);
    assert!(client.hover(URI, position_of(ORDERS, "total")).unwrap().contains("as a method of"));
    assert_eq!(
        client.actions(URI, &at("total"), &["refactor.extract"])[0]["kind"],
        "refactor.extract"
    );
}

#[test]
fn a_client_with_snippet_edits_gets_the_name_as_linked_places() {
    let (mut capabilities, source) =
        (full_capabilities(), ORDERS.replace("cents += price;", "cents += price; // $1 \\"));
    let at = json!({"start": position_of(&source, "total"), "end": position_of(&source, "total")});
    let plain = with_action_applied(&source, &opened(&source).actions(URI, &at, &["refactor"])[0]);
    capabilities["workspace"]["workspaceEdit"]["snippetEditSupport"] = true.into();
    let mut client = Client::initialized(json!({"capabilities": capabilities}));
    client.open(URI, &source);
    let mut action = client.actions(URI, &at, &["refactor"]).remove(0);
    let edit = &mut action["edit"]["documentChanges"][0]["edits"][0];
    let snippet = edit["snippet"]["value"].as_str().unwrap().to_owned();
    assert_eq!(snippet.matches("${1:computeCents}").count(), 2);
    let text = snippet.replace("${1:computeCents}", "computeCents");
    edit["newText"] = text.replace("\\}", "}").replace("\\$", "$").replace("\\\\", "\\").into();
    assert_eq!(with_action_applied(&source, &action), plain);
}

#[test]
fn a_client_with_a_command_for_naming_is_told_where_the_name_stands() {
    for (command, pointer) in
        [("cyclens.rename", "/arguments/1"), ("cyclens.linkNames", "/arguments/1/0/0/start")]
    {
        let mut capabilities = full_capabilities();
        capabilities["experimental"] = json!({"cyclens": {"commands": [command]}});
        let mut client = Client::initialized(json!({"capabilities": capabilities}));
        client.open(URI, ORDERS);
        let at =
            json!({"start": position_of(ORDERS, "total"), "end": position_of(ORDERS, "total")});
        let action = client.actions(URI, &at, &["refactor"]).remove(0);
        assert_eq!(
            action["command"].pointer(pointer),
            Some(&position_of(&with_action_applied(ORDERS, &action), "computeCents"))
        );
    }
}

#[test]
fn a_hint_without_an_edit_says_why() {
    let chain: Vec<String> = (0..9).map(|it| format!("if (k == {it}) x{it}();")).collect();
    let mut client =
        opened(&format!("class A {{ void f(Integer k) {{ {} }} }}", chain.join(" else ")));
    let [warning, hint] = &client.diagnostics(URI)[..] else { panic!() };
    let reason = "(10, 41) → (10, 19). No automatic fix: only the types can show that a switch behaves the same.";
    assert!(hint["message"].as_str().unwrap().ends_with(reason), "{hint}");
    assert_eq!(client.actions(URI, &warning["range"], &["refactor"]), [Value::Null; 0]);
}

#[test]
fn the_suppressing_action_silences_the_warning_and_keeps_the_lens() {
    let source = class(&["    @Override\n", &row("f()", 11)]).replace('\n', "\r\n");
    let mut client = opened(&source);
    let range = client.diagnostics(URI)[0]["range"].clone();
    let silenced = with_action_applied(&source, client.actions(URI, &range, &[]).last().unwrap());
    assert!(
        silenced.starts_with("class A {\r\n    // cyclens: ignore drift\r\n    @Override"),
        "{silenced}"
    );
    client.set_text(URI, &silenced);
    assert_eq!(
        (client.diagnostics(URI), client.titles(URI)),
        (vec![], vec!["4: (12, 44) · suppressed".to_owned()])
    );
}

#[test]
fn a_lit_loop_header_ends_on_its_own_line() {
    let source = "def f(a):\n    for b in a:\n        g(b)\n";
    let uri = crate::support::Folder::with(&[]).uri("a.py");
    let mut client = Client::start();
    client.open(&uri, source);
    let params = json!({"textDocument": {"uri": uri}, "position": position_of(source, "f(")});
    let cycles = list(client.request("cyclens/graph", params)["cycles"].take());
    let mut ranges = cycles.iter().flat_map(|cycle| cycle["ranges"].as_array().unwrap());
    let header = ranges.find(|range| range["start"]["line"] == 1).unwrap();
    assert_eq!(header["end"], position_of(source, "\n        g"));
}
