//! Huge and hostile input is answered or refused. How fast is the benchmark's business.

use serde_json::json;

use crate::support::client::{Client, about};
use crate::support::editing::pair_of;
use crate::support::{SORT, URI, class, report};

fn between_two_methods(body: &str) -> String {
    class(&[
        "    void before() { }\n",
        &format!("    void f() {{\n        {body}\n    }}\n"),
        "    void after() { }\n",
    ])
}

#[test]
fn past_a_limit_one_function_is_refused() {
    for (body, cause) in [
        ("{".repeat(50_000) + &"}".repeat(50_000), "nesting deeper than the limit of 1000"),
        (format!("x = {}1{};", "(".repeat(100_000), ")".repeat(100_000)), "nesting deeper"),
        ("if (a) ".repeat(2000) + ";", "nesting deeper"),
        (format!("x = {}1;", "a ? 1 : ".repeat(2000)), "nesting deeper"),
        (format!("x = {};", "a<".repeat(50_000)), "more open `<` than the limit of 64"),
        (format!("f({};", "a<b, ".repeat(20_000)), "more open `<`"),
        (format!("x = {};", "a<@B(1) ".repeat(20_000)), "more open `<`"),
        ("/* ".repeat(50_000), "unclosed `/*`"),
        ("\\\"\"\"\n".repeat(50_000), "unclosed `\"\"\"`"),
    ] {
        let run = report(&between_two_methods(&body), "");
        run.fails_with(&format!("A.java:3: `f` is not measured: {cause}"));
        assert_eq!(run.names(), ["before", "after"]);
    }
}

#[test]
fn long_flat_code_and_nesting_below_the_limit_are_exact() {
    let n = 10_000;
    for (body, nu, omega) in [
        ("if (a) x();".repeat(n), n + 1, 4 * n),
        ("if (a) return;".repeat(n) + "x();", n + 1, 3 * n),
        (vec!["if (a) x();"; n].join(" else "), n + 1, 5 * n - 4),
        (format!("switch (k) {{ {} }}", "case 1 -> x();".repeat(n)), n + 1, 2 * n + 1),
        (format!("return {}a;", "a || ".repeat(n)), n + 1, 3 * n),
        (format!("return (a ? b : c){};", " + d.e()".repeat(n)), 2, 4),
        ("while (a) {".repeat(990) + "x();" + &"}".repeat(990), 991, 1982),
    ] {
        let function = &report(&between_two_methods(&body), "--hints").functions()[1];
        assert_eq!(
            (pair_of(function), &function["exact"]),
            (format!("({nu}, {omega})"), &json!(true))
        );
    }
}

#[test]
fn a_graph_past_the_budget_gets_a_bound() {
    let function =
        &report(&between_two_methods(&"if (a && b || c) x(); else y();".repeat(2000)), "")
            .functions()[1];
    assert_eq!((&function["nu"], &function["exact"]), (&json!(6001), &json!(false)));
}

#[test]
fn a_file_or_a_message_past_its_limit_is_refused_aloud() {
    let huge = " ".repeat((8 << 20) + 1);
    report(&huge, "").fails_with("larger than the limit of 8 MiB");
    let mut client = Client::start();
    client.open(URI, &huge);
    assert!(
        client.notification("window/showMessage")["message"]
            .as_str()
            .unwrap()
            .contains("limit of 8 MiB")
    );
    client.set_text(URI, SORT);
    assert_eq!(client.lenses(URI).len(), 3);

    let change = format!(
        r#"{{"textDocument": {{"uri": "{URI}", "version": 9}}, "contentChanges": [{{"text": "{}"}}]}}"#,
        huge.repeat(8)
    );
    client.send_body(&format!(
        r#"{{"jsonrpc": "2.0", "method": "textDocument/didChange", "params": {change}}}"#
    ));
    assert!(
        client.notification("window/showMessage")["message"]
            .as_str()
            .unwrap()
            .contains("limit of 64 MiB")
    );
    assert_eq!(client.lenses(URI).len(), 0);
}

#[test]
fn a_slow_document_does_not_hold_up_another() {
    let mut client = Client::start();
    client.open("untitled:slow", &between_two_methods(&"if (a) x();".repeat(100_000)));
    let slow: Vec<i64> =
        (0..20).map(|_| client.ask("textDocument/codeLens", about("untitled:slow"))).collect();
    client.open(URI, SORT);
    assert_eq!(client.lenses(URI).len(), 3);
    assert!(client.inbox.iter().all(|message| !slow.iter().any(|id| message["id"] == *id)));
}

#[test]
fn the_title_of_a_very_deep_lambda_stays_bounded() {
    let source = format!("class A {{ void f() {{ x = {}b ? 1 : 2; }} }}", "a -> ".repeat(900));
    let functions = crate::support::report(&source, "").functions();
    let title = functions[1]["title"].as_str().unwrap();
    assert!(title.starts_with("A.f > ") && title.len() < 2100, "{}", title.len());
}
