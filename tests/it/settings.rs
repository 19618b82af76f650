use serde_json::{Value, json};

use crate::support::client::{Client, full_capabilities};
use crate::support::{Folder, SORT, URI, class, root, row, run_in};

#[test]
fn the_nearest_file_counts_and_flags_count_above_it() {
    let folder = Folder::with(&[
        ("cyclens.toml", "\u{FEFF}weights = 'nesting'\r\nexclude = ['**/generated/**']"),
        ("inner/cyclens.toml", ""),
        ("A.java", SORT),
        ("inner/B.java", SORT),
        ("x/generated/C.java", SORT),
    ]);
    let omegas = |flags: &str| {
        let functions = folder.run(&format!("report --format json{flags}")).functions();
        functions
            .iter()
            .filter(|it| it["name"] == "bubble")
            .map(|it| it["omega"].as_u64().unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(omegas(""), [23, 11]);
    assert_eq!(omegas(" --weights unit"), [11, 11]);
    assert_eq!(omegas(" --config cyclens.toml"), [23, 23]);
}

#[test]
fn a_bad_setting_is_named_with_its_line() {
    for (toml, message) in [
        ("\n[thresholds]\ndrfit = 3", "cyclens.toml:3: unknown key `drfit`; did you mean `drift`?"),
        ("exact_budget = 3", "did you mean `exact-budget`?"),
        ("drift = 3", "did you mean `thresholds.drift`?"),
        ("weights = 'nested'", "cyclens.toml:1: unknown value `nested`; did you mean `nesting`?"),
        (
            "[penalties]\nloop = -1",
            "cyclens.toml:2: invalid value: integer `-1`, expected a whole number of 0 or more",
        ),
        ("\nexclude = ['a{']", "cyclens.toml:2: error parsing glob 'a{'"),
        ("[lens", "cyclens.toml:1: "),
    ] {
        Folder::with(&[("cyclens.toml", toml), ("A.java", SORT)]).run("check").fails_with(message);
    }
    Folder::with(&[]).run("report --config none.toml").fails_with("none.toml");
}

#[test]
fn the_schema_and_vs_codes_settings_are_those_of_the_code() {
    let read =
        |path| serde_json::from_slice::<Value>(&std::fs::read(root().join(path)).unwrap()).unwrap();
    let schema = run_in(root(), "schema").json();
    assert_eq!(
        read("docs/cyclens.schema.json"),
        schema,
        "run `cyclens schema > docs/cyclens.schema.json`"
    );

    let manifest = read("editors/vscode/package.json");
    let mut pending = vec![("cyclens".to_owned(), &schema)];
    while let Some((key, setting)) = pending.pop() {
        match setting["properties"].as_object() {
            // Only a file can extend another.
            None if key == "cyclens.extend" => {}
            Some(table) => {
                pending.extend(table.iter().map(|(name, inner)| (format!("{key}.{name}"), inner)))
            }
            None => {
                let mut offered =
                    manifest["contributes"]["configuration"]["properties"][&key].clone();
                // Null stands for a default that depends on the edition.
                if offered["default"].is_null() {
                    assert_eq!(offered["type"][1], "null", "{key}");
                    offered["type"] = offered["type"][0].take();
                }
                for field in ["type", "enum", "default", "description"]
                    .into_iter()
                    .filter(|it| setting.get(it).is_some())
                {
                    assert_eq!(offered[field], setting[field], "{key}");
                }
            }
        }
    }
}

#[test]
fn editor_settings_apply_at_once_however_partial() {
    let mut client = Client::with_settings(json!({"lens": {"minNu": 4}}));
    client.open(URI, SORT);
    assert_eq!(client.titles(URI).len(), 2);
    let mut set = |settings: Value| {
        client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
        client.titles(URI).first().cloned()
    };
    assert_eq!(
        set(json!({"cyclens": {"weights": "nesting", "thresholds": null, "path": "x"}})).unwrap(),
        "3: (4, 23) · fine"
    );
    assert_eq!(set(Value::Null).unwrap(), "3: (4, 23) · fine");
    assert_eq!(set(json!({"java": {"home": 1}})).unwrap(), "3: (4, 23) · fine");
    assert_eq!(
        set(json!({"cyclens": {"thresholds": {"drift": 3, "nesting": "high"}}})).unwrap(),
        "3: ⚠ (4, 11) · borderline · drift 3 (limit 3)"
    );
    assert_eq!(set(json!({"lens": {"enable": false}})), None);
    assert!(
        client.notification("window/showMessage")["message"]
            .as_str()
            .unwrap()
            .contains("cyclens.thresholds.nesting")
    );
}

#[test]
fn settings_are_pulled_from_a_client_that_offers_them() {
    let mut capabilities = full_capabilities();
    capabilities["workspace"]["configuration"] = true.into();
    let mut client = Client::initialized(json!({"capabilities": capabilities}));
    client.open(URI, SORT);
    client.notification("workspace/configuration");
    client.settings = Some(json!({"exact-budget": 0}));
    client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    client.await_title(URI, "3: (4, ≤12) · fine");
}

#[test]
fn the_server_follows_the_file_and_keeps_the_last_good_one() {
    let folder = Folder::with(&[("src/A.java", SORT), ("src/B.java", SORT)]);
    let (a, b) = (folder.uri("src/A.java"), folder.uri("src/B.java"));
    let mut client = Client::with_settings(json!({"weights": "unit"}));
    client.open(&a, SORT);
    client.open(&b, SORT);
    assert_eq!(client.titles(&a)[0], "3: (4, 11) · fine");

    folder.write("cyclens.toml", "weights = 'nesting'");
    client.await_title(&a, "3: (4, 23) · fine");
    folder.write("draft", "\nweigths = 'unit'");
    std::fs::rename(folder.path("draft"), folder.path("cyclens.toml")).unwrap();
    assert!(
        client.notification("window/showMessage")["message"]
            .as_str()
            .unwrap()
            .ends_with("cyclens.toml:2: unknown key `weigths`; did you mean `weights`?")
    );
    assert_eq!([&client.titles(&a)[0], &client.titles(&b)[0]], ["3: (4, 23) · fine"; 2]);
    assert!(client.inbox.iter().all(|it| it["method"] != "window/showMessage"));

    folder.write("cyclens.toml", "exclude = ['B.java']");
    client.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
    assert_eq!([client.titles(&a).len(), client.titles(&b).len()], [3, 0]);
}

#[test]
fn the_editor_is_quiet_about_what_the_baseline_accepts() {
    let source = class(&[&row("f()", 11), &row("g()", 11)]);
    let folder = Folder::with(&[("A.java", &source), ("cyclens.toml", "baseline = 'accepted'")]);
    folder.run("check --write-baseline accepted");
    let (mut client, uri) = (Client::start(), folder.uri("A.java"));
    client.open(&uri, &source);
    assert_eq!(client.diagnostics(&uri), [Value::Null; 0]);

    let worse = class(&[&row("f()", 11), &row("g()", 12)]);
    client.set_text(&uri, &worse);
    folder.write("A.java", worse);
    let in_ci = folder.run("check --format json").functions();
    assert_eq!(client.diagnostics(&uri)[0]["message"], in_ci[0]["warnings"][0]["message"]);
    assert_eq!(
        client.titles(&uri),
        [
            "2: (12, 44) · borderline · drift 20 (limit 20) · accepted",
            "15: ⚠ (13, 48) · borderline · drift 22 (limit 20)"
        ]
    );
}

#[test]
fn a_lens_shows_the_change_against_head_until_it_is_committed() {
    let folder = Folder::with(&[("A.java", &class(&[&row("f()", 2)]))]);
    folder.commit_all();
    let (mut client, uri, changed) =
        (Client::start(), folder.uri("A.java"), class(&[&row("f()", 3)]));
    client.open(&uri, &changed);
    client.await_title(&uri, "2: (4, 12) · fine · was (3, 8)");
    folder.write("A.java", changed);
    folder.commit_all();
    client.await_title(&uri, "2: (4, 12) · fine");
}
