//! The server on the whole project.

use serde_json::{Value, json};

use crate::support::client::{Client, full_capabilities};
use crate::support::{Folder, class, row, warned_file};

const WORKSPACE: &str = "cyclens/workspace";

fn client_in(folder: &Folder, settings: Value) -> Client {
    Client::initialized(
        json!({"capabilities": full_capabilities(), "rootUri": folder.uri(""), "initializationOptions": settings}),
    )
}

fn listed(client: &mut Client, params: Value) -> Vec<String> {
    let answer = client.request(WORKSPACE, params);
    answer["functions"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| format!("{} {}", it["name"], it["title"]).replace('"', ""))
        .collect()
}

#[test]
fn the_worst_come_first_from_the_files_that_check_takes() {
    let folder = Folder::with(&[
        ("a b/A.java", &warned_file("f").replace("void", "/* é */ void")),
        ("B.java", &class(&[&row("worst()", 40), &row("fine()", 1), "void broken( {"])),
        ("out/A.java", &warned_file("ignored")),
        ("old/A.java", &warned_file("excluded")),
        (".gitignore", "out"),
        ("a.py", "def f(): pass"),
    ]);
    let mut client = client_in(&folder, json!({"exclude": ["/old"]}));
    assert_eq!(
        listed(&mut client, json!({})),
        ["A.worst (41, 160) · tangled", "A.f (12, 44) · borderline"]
    );
    let answer = client.request(WORKSPACE, json!({"workDoneToken": 7}));
    assert_eq!(answer["functions"][1]["uri"], folder.uri("a%20b/A.java"));
    assert_eq!(answer["functions"][1]["range"]["start"], json!({"line": 1, "character": 17}));
    let notes = answer["notes"].to_string();
    assert!(
        notes.contains("1 file could not be measured whole") && notes.contains("python"),
        "{notes}"
    );
    for kind in ["begin", "end"] {
        client.wait_for(|it| it["params"]["token"] == 7 && it["params"]["value"]["kind"] == kind);
    }
    let answer = client.request(WORKSPACE, json!({"limit": 1}));
    assert_eq!((answer["functions"].as_array().unwrap().len(), &answer["total"]), (1, &json!(2)));
    assert_eq!(listed(&mut client, json!({"folders": [folder.uri("a b")]})).len(), 1);
}

#[test]
fn an_open_document_counts_as_it_is_typed() {
    let folder = Folder::with(&[("A.java", &warned_file("saved")), ("B.java", "class B {}")]);
    let mut client = client_in(&folder, Value::Null);
    client.open(&folder.uri("A.java"), &warned_file("typed"));
    assert_eq!(listed(&mut client, json!({})), ["A.typed (12, 44) · borderline"]);
    folder.write("B.java", class(&[&row("other()", 12)]));
    client.close(&folder.uri("A.java"));
    assert_eq!(listed(&mut client, json!({"reuse": true})), ["A.saved (12, 44) · borderline"]);
    assert_eq!(listed(&mut client, json!({})).len(), 2);
}

#[test]
fn a_scan_can_be_cancelled() {
    let folder = Folder::with(&[]);
    (0..200).for_each(|index| {
        folder.write(&format!("slow/A{index}.java"), class(&[&row("f()", 20_000 + index)]))
    });
    folder.write("quick/A.java", warned_file("f"));
    let mut client = client_in(&folder, Value::Null);
    let id = client.ask(WORKSPACE, json!({"workDoneToken": "t"}));
    client.wait_for(|it| it["params"]["value"]["kind"] == "report");
    client.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(client.response(id)["error"]["code"], -32800);
    client.wait_for(|it| it["params"]["value"]["kind"] == "end");
    assert_eq!(listed(&mut client, json!({"folders": [folder.uri("quick")]})).len(), 1);
}

#[test]
fn new_only_warns_on_what_is_new_or_worse_than_head() {
    let folder = Folder::with(&[("A.java", &class(&[&row("same()", 11), &row("worse()", 11)]))]);
    folder.commit_all();
    let (mut client, uri) = (client_in(&folder, json!({"newOnly": true})), folder.uri("A.java"));
    let text = class(&[&row("same()", 11), &row("worse()", 12), &row("fresh()", 11)]);
    client.open(&uri, &text);
    let warnings = |client: &mut Client| {
        let warnings = client.diagnostics(&uri).into_iter().filter(|it| it["severity"] == 2);
        warnings
            .map(|it| it["message"].as_str().unwrap().split(' ').next().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(warnings(&mut client), ["worse", "fresh"]);
    assert!(client.titles(&uri)[0].ends_with("accepted"));
    folder.write("A.java", text);
    folder.commit_all();
    while !warnings(&mut client).is_empty() {}
}

#[test]
fn it_needs_no_parameters() {
    let folder = Folder::with(&[("A.java", &warned_file("f"))]);
    let mut client = client_in(&folder, json!({}));
    client.send_body(&json!({"jsonrpc": "2.0", "id": 900, "method": WORKSPACE}).to_string());
    assert_eq!(client.response(900)["result"]["total"], 1);
}

#[test]
fn a_progress_ends_before_its_response() {
    let folder = Folder::with(&[("A.java", "class A {}")]);
    let mut client = client_in(&folder, json!({}));
    for token in 0..200 {
        let id = client.ask(WORKSPACE, json!({"workDoneToken": token}));
        let is_end =
            |it: &Value| it["params"]["token"] == token && it["params"]["value"]["kind"] == "end";
        let first = client.wait_for(|it| is_end(it) || it["id"] == id && it["method"].is_null());
        assert!(is_end(&first), "{first}");
        client.response(id);
    }
}
