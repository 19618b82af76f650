//! Clients as they are, and the traps of the framework.

use serde_json::{Value, json};

use crate::support::client::{Client, about, full_capabilities};
use crate::support::editing::position_of;
use crate::support::{ORDERS, SORT, URI, class, row};

fn exit_code(mut client: Client) -> Option<i32> {
    client.process.wait().unwrap().code()
}

fn range(from: (i64, i64), to: (i64, i64)) -> Value {
    json!({"start": {"line": from.0, "character": from.1}, "end": {"line": to.0, "character": to.1}})
}

#[test]
fn malformed_input_is_answered_and_the_server_goes_on() {
    let mut client = Client::start();
    client.open(URI, SORT);
    for (body, code) in [
        ("{\"id\": 1,", -32700),
        ("", -32700),
        ("[1]", -32600),
        ("{}", -32600),
        (r#"{"id": 1.5, "method": "x"}"#, -32600),
    ] {
        client.send_body(body);
        assert_eq!(
            client.wait_for(|it| it.get("error").is_some())["error"]["code"],
            code,
            "{body}"
        );
    }
    for bytes in [
        &b"Content-Length: many\r\n\r\n{}"[..],
        b"Content-Type: x\r\n\r\n",
        b"Content-Length: 2\r\n\r\n\xFF{\"cut\": 1}",
    ] {
        client.write(bytes);
        assert_eq!(client.wait_for(|it| it.get("error").is_some())["error"]["code"], -32700);
        assert_eq!(client.lenses(URI).len(), 3);
    }
    client.send_body(r#"{"id": 77, "error": "odd"}"#);
    for (method, params, code) in [
        ("nonsense", json!({}), -32601),
        ("$/nonsense", json!({}), -32601),
        ("textDocument/hover", json!(7), -32602),
    ] {
        let id = client.ask(method, params);
        assert_eq!(client.response(id)["error"]["code"], code, "{method}");
    }
}

#[test]
fn a_lone_surrogate_keeps_its_column() {
    let mut client = Client::start();
    let item = r#"{"uri": "untitled:Subject", "languageId": "java", "version": null, "text": "class A { /*\ud83d\\ud83d\ud83e\uddee*/ void f() { } }"}"#;
    client.send_body(&format!(r#"{{"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {{"textDocument": {item}}}}}"#));
    assert_eq!(client.lenses(URI)[0]["range"], range((0, 29), (0, 30)));
}

#[test]
fn every_uri_is_answered_in_the_clients_spelling() {
    let mut client = Client::initialized(
        json!({"rootUri": "file:///raw [root]/é", "capabilities": full_capabilities()}),
    );
    for uri in [
        "file:///no where/[x]/größe.java",
        "file:///c%3A/a%20b/A.java",
        "jdt://contents/rt.jar/A.class?=p/<a(A.class",
        "untitled:Untitled-1",
        "",
    ] {
        client.open(uri, ORDERS);
        let warning = client.diagnostics(uri).remove(0);
        assert_eq!(warning["relatedInformation"][0]["location"]["uri"], uri);
        assert_eq!(
            client.actions(uri, &warning["range"], &[])[0]["edit"]["documentChanges"][0]["textDocument"]
                ["uri"],
            uri
        );
    }
    assert_eq!(client.lenses("file:///C:/a b/A.java").len(), 3);
    let hover =
        client.hover("file:///no where/[x]/größe.java", position_of(ORDERS, "shipping")).unwrap();
    assert!(hover.contains("[6](file:///no%20where/%5Bx%5D/gr%C3%B6%C3%9Fe.java#L6)"), "{hover}");
}

#[test]
fn changes_apply_in_order_and_out_of_range_ones_are_clamped() {
    let mut client = Client::start();
    client.open(URI, "");
    let far = 1 << 53;
    client.change(
        URI,
        json!([
            {"text": "class A {\nvoid f() { }"},
            {"range": range((far, far), (far, far)), "text": "\n}"},
            {"range": range((0, 999), (0, 999)), "text": "\n"},
            {"range": range((2, 11), (2, 10)), "text": "if (a) x();"},
            {"range": range((-1, -1), (-1, -1)), "text": "\n"},
        ]),
    );
    assert_eq!(client.titles(URI), ["4: (2, 3) · fine"]);
}

#[test]
fn each_answer_describes_the_text_that_it_was_asked_about() {
    let mut client = Client::start();
    client.open(URI, "class A { void f() {\n} }");
    let ids: Vec<i64> = (0..200)
        .map(|line| {
            client.change(
                URI,
                json!([{"range": range((line + 1, 0), (line + 1, 0)), "text": "if (a) return;\n"}]),
            );
            client.ask("cyclens/functions", about(URI))
        })
        .collect();
    for (id, nu) in ids.into_iter().zip(2..) {
        assert_eq!(client.response(id)["result"][0]["nu"], nu);
    }
}

#[test]
fn unopened_documents_and_cancelled_requests_do_no_harm() {
    let mut client = Client::start();
    client.set_text(URI, SORT);
    client.close(URI);
    assert_eq!(client.request("textDocument/codeLens", about(URI)), Value::Null);

    client.open(URI, &class(&[&row("f()", 5000)]));
    let id = client.ask("textDocument/codeLens", about(URI));
    for cancelled in [id, 9999] {
        client.notify("$/cancelRequest", json!({"id": cancelled}));
    }
    let response = client.response(id);
    assert!(response["error"]["code"] == -32800 || response["result"].is_array(), "{response}");
    assert_eq!(client.lenses(URI).len(), 1);
}

#[test]
fn a_bare_client_gets_nothing_that_it_did_not_offer() {
    let mut client = Client::initialized(
        json!({"capabilities": {"workspace": []}, "rootUri": null, "processId": null}),
    );
    client.open(URI, ORDERS);
    let published = client.notification("textDocument/publishDiagnostics");
    assert_eq!(
        (published.get("version"), published["diagnostics"][0].get("relatedInformation")),
        (None, None)
    );
    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"cyclens": {"weights": "nesting"}}}),
    );
    let hover = client.request(
        "textDocument/hover",
        json!({"textDocument": {"uri": URI}, "position": position_of(ORDERS, "total")}),
    );
    assert!(hover["contents"]["kind"] == "plaintext" && !hover.to_string().contains("**"));
    let declared = client.capabilities["executeCommandProvider"]["commands"][0].clone();
    assert_eq!(client.lenses(URI)[0]["command"]["command"], declared);
    assert_eq!(
        [
            client.capabilities.get("codeActionProvider"),
            client.capabilities.get("inlayHintProvider")
        ],
        [None, None]
    );
    client.request("shutdown", Value::Null);
    assert!(client.inbox.iter().all(|message| message.get("id").is_none()), "{:?}", client.inbox);
}

#[test]
fn requests_outside_the_lifecycle_get_the_specified_errors() {
    let mut client = Client::spawn();
    let early = client.ask("textDocument/codeLens", about(URI));
    assert_eq!(client.response(early)["error"]["code"], -32002);
    // Without waiting for the answer, as scripts do.
    client.ask("initialize", json!({"capabilities": {}}));
    client.open(URI, SORT);
    assert_eq!(client.lenses(URI).len(), 3);
    assert_eq!(client.request("shutdown", json!({})), Value::Null);
    let late = client.ask("textDocument/codeLens", about(URI));
    assert_eq!(client.response(late)["error"]["code"], -32600);
}

#[test]
fn exits_with_the_specified_code_even_with_a_request_unanswered() {
    for (shuts_down, says_exit, code) in
        [(true, true, 0), (false, true, 1), (true, false, 0), (false, false, 1)]
    {
        let mut client =
            Client::initialized(json!({"capabilities": {"workspace": {"configuration": true}}}));
        client.settings = None;
        client.notification("workspace/configuration");
        let shutdown = shuts_down.then(|| client.ask("shutdown", Value::Null));
        if says_exit {
            client.notify("exit", Value::Null);
        } else {
            client.stdin = None;
        }
        assert!(shutdown.is_none_or(|id| client.response(id).get("result").is_some()));
        assert_eq!(exit_code(client), Some(code));
    }
}

#[cfg(unix)]
#[test]
fn exits_when_the_editor_dies() {
    let mut editor = Client::spawn();
    let client = Client::initialized(json!({"capabilities": {}, "processId": editor.process.id()}));
    editor.process.kill().unwrap();
    drop(editor);
    assert_eq!(exit_code(client), Some(1));
}
