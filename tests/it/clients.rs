//! The server with what other editors offer in `initialize`.

use serde_json::{Value, json};

use crate::support::client::Client;
use crate::support::editing::position_of;
use crate::support::{ORDERS, URI, fixtures};

fn started(editor: &str) -> Client {
    let capabilities = std::fs::read(fixtures().join(format!("clients/{editor}.json"))).unwrap();
    let mut client = Client::initialized(
        json!({"capabilities": serde_json::from_slice::<Value>(&capabilities).unwrap()}),
    );
    client.open(URI, ORDERS);
    client
}

fn pairs_as_hints(client: &mut Client) -> usize {
    let all = json!({"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}});
    let hints = client
        .request("textDocument/inlayHint", json!({"textDocument": {"uri": URI}, "range": all}));
    hints
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it["label"].as_str().unwrap().contains(", "))
        .count()
}

#[test]
fn each_editor_gets_the_pairs_once_and_a_fix_that_it_can_apply() {
    for (editor, lenses, hints) in [("helix", 0, 3), ("sublime", 3, 0), ("lsp-mode", 3, 0)] {
        let mut client = started(editor);
        assert_eq!(
            (client.lenses(URI).len(), pairs_as_hints(&mut client)),
            (lenses, hints),
            "{editor}"
        );
        let name = position_of(ORDERS, "total");
        assert!(client.hover(URI, name.clone()).unwrap().contains("(13, 49)"));
        let fix = client.actions(URI, &json!({"start": name, "end": name}), &[]).remove(0);
        assert!(
            fix["edit"]["documentChanges"][0]["edits"][0]["range"].is_object()
                && fix["command"].is_null(),
            "{editor}: {fix}"
        );
    }
}

#[test]
fn a_lens_has_a_command_that_the_server_declares_and_answers() {
    let mut client = started("sublime");
    let command = client.lenses(URI)[1]["command"].take();
    assert!(
        client.capabilities["executeCommandProvider"]["commands"]
            .as_array()
            .unwrap()
            .contains(&command["command"])
    );
    client.request("workspace/executeCommand", command);
    let message = client.notification("window/showMessage")["message"].take();
    assert!(message.as_str().unwrap().starts_with("total is borderline"), "{message}");
}
