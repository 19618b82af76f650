//! The server on the other languages.

use serde_json::json;

use super::{ALL, report};
use crate::support::Folder;
use crate::support::client::{Client, full_capabilities};
use crate::support::cost_of;
use crate::support::editing::{position_of, random_edit, replace, with_action_applied};

#[test]
fn only_the_half_typed_function_goes_stale() {
    let (mut client, folder) = (Client::start(), Folder::with(&[]));
    for syntax in ALL {
        let (uri, valid) = (
            folder.uri(&syntax.name()),
            syntax.between_two(&format!("    y()  ;\n{}", syntax.branch)),
        );
        for typed in [
            "y(",
            "y(a, [",
            "if (b) {",
            "y = \"open",
            "y())",
            "y(a + ;",
            "} }",
            "for (",
            "y = \"\"\" /* `",
        ] {
            client.open(&uri, &valid);
            let mut expected = client.titles(&uri);
            expected[1] += " · stale";
            let broken = valid.replace("y()  ;", typed);
            client.set_text(&uri, &broken);
            assert_eq!(client.titles(&uri), expected, "{broken}");
            assert_eq!(report(&syntax.name(), &broken).names(), ["before", "after"], "{broken}");
        }
    }
}

#[test]
fn a_broken_python_method_leaves_its_class_measured() {
    let valid = "class A:\n    def a(s):\n        if a: b()\n\n    @c\n    def b(s):\n        y()\n\n    def c(s):\n        pass\n";
    for typed in ["if a", "y(", "x = [\n1,", "y()\n      z()", "'''"] {
        let run = report("a.py", &valid.replace("y()", typed));
        assert_eq!((run.names(), run.code), (vec!["a".to_owned(), "c".to_owned()], 2), "{typed}");
    }
}

#[test]
fn after_any_edits_the_measured_functions_are_those_of_a_fresh_server() {
    let (mut client, folder) = (Client::start(), Folder::with(&[]));
    let measured = |client: &mut Client, uri: &str| {
        client.titles(uri).into_iter().filter(|it| !it.ends_with("stale")).collect::<Vec<_>>()
    };
    for (seed, syntax) in (0..120).zip(ALL.iter().cycle()) {
        let (uri, other) =
            (folder.uri(&syntax.name()), folder.uri(&format!("b.{}", syntax.extension)));
        let mut text = syntax.between_two(&syntax.branch.repeat(6));
        // Code outside functions is one more, which moves with the edits above it.
        text += match syntax.extension {
            "py" => "if a: b()\n",
            "js" | "ts" => "if (a) b();\n",
            _ => "",
        };
        let mut random = fastrand::Rng::with_seed(seed);
        client.open(&uri, &text);
        for _ in 0..12 {
            let [edit, undo] = random_edit(&mut random, &text);
            for (range, new) in [edit, undo].into_iter().take(random.usize(1..8)) {
                client.change(&uri, json!([replace(&mut text, range, &new, "utf-16")]));
                client.open(&other, &text);
                assert_eq!(
                    measured(&mut client, &uri),
                    measured(&mut client, &other),
                    "seed {seed}: {text}"
                );
            }
        }
    }
}

#[test]
fn a_warned_function_has_a_hover_marks_and_its_own_comment() {
    let mut capabilities = full_capabilities();
    capabilities["experimental"] = json!({"cyclens": {"commands": ["cyclens.refactor"]}});
    let (mut client, folder) =
        (Client::initialized(json!({"capabilities": capabilities})), Folder::with(&[]));
    for syntax in ALL {
        let (uri, paragraph) = (folder.uri(&syntax.name()), syntax.branch.repeat(6));
        let text = syntax.file(&[&syntax.function("work", &format!("{paragraph}\n{paragraph}"))]);
        client.open(&uri, &text);
        let name = position_of(&text, "work");
        assert!(client.hover(&uri, name.clone()).unwrap().contains("(13, 48)"));
        let all =
            json!({"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}});
        let marks = client
            .request("textDocument/inlayHint", json!({"textDocument": {"uri": uri}, "range": all}));
        let costs = marks.as_array().unwrap().iter().map(|mark| cost_of(mark).1);
        assert_eq!(costs.sum::<u64>(), 22);

        let actions = client.actions(&uri, &json!({"start": name, "end": name}), &[]);
        // Twelve like statements have no cut that a reviewer would merge, so none is a quick fix.
        let quick_fixes = actions.iter().filter(|action| action["kind"] == "quickfix");
        assert_eq!(quick_fixes.count(), 1, "{text}");
        let extracts = ["py", "js", "ts"].iter().any(|start| syntax.extension.starts_with(start));
        assert_eq!(actions[0]["kind"] == "refactor.extract", extracts, "{text}");
        client.set_text(&uri, &with_action_applied(&text, actions.last().unwrap()));
        assert!(client.titles(&uri)[0].ends_with("suppressed"), "{text}");
    }
}

#[test]
fn no_advice_takes_a_cut_that_a_jump_would_leave() {
    let source = |exit: &str| {
        let inner = format!("        if b: x()\n        if c: {exit}\n").repeat(4);
        format!("def f():\n{}    for y in a:\n{inner}    z()\n", "    if a: x()\n".repeat(5))
    };
    let cuts_loop = |exit: &str| {
        let function = report("a.py", &source(exit)).functions().remove(0);
        assert_ne!(function["level"], "fine");
        function["hints"].as_array().is_some_and(|all| all.iter().any(|it| it["end_line"] == 15))
    };
    assert_eq!([cuts_loop("break"), cuts_loop("return 1")], [true, false]);
}

#[test]
fn the_setting_turns_a_language_off_and_an_untitled_buffer_goes_by_its_id() {
    let mut client = Client::with_settings(json!({"languages": ["java", "go"]}));
    for (id, text, lenses) in [("python", "def f(): pass", 0), ("go", "package a\nfunc f() {}", 1)]
    {
        let document = json!({"uri": "untitled:1", "languageId": id, "version": 1, "text": text});
        client.notify("textDocument/didOpen", json!({"textDocument": document}));
        assert_eq!(client.lenses("untitled:1").len(), lenses);
    }
}

#[test]
fn code_outside_functions_keeps_its_graph_while_one_above_it_is_typed() {
    let (mut client, folder) = (Client::start(), Folder::with(&[]));
    let loose = "with a:\n    for b in c or d:\n        try: e()\n        except F: pass\nmatch g:\n    case 1 if h: i()\nif j: k()\n";
    let graphs = [None, Some("def f():\n    x()\n")].map(|before| {
        let (uri, text) = (folder.uri("a.py"), format!("def f():\n    x()\n    y(1, 2)\n{loose}"));
        client.open(&uri, &before.map_or(text.clone(), |it| format!("{it}\n{loose}")));
        client.set_text(&uri, &text);
        client.request(
            "cyclens/graph",
            json!({"textDocument": {"uri": uri}, "position": position_of(&text, "if j")}),
        )
    });
    assert!(graphs[0]["name"] == "(module)" && graphs[0] == graphs[1]);
}

#[test]
fn a_class_whose_header_has_several_lines_keeps_its_other_methods() {
    let source = "class A\n@Inject\nconstructor(a: Int) :\n    B() {\n  fun f() {\n    y(\n  }\n\n  fun g() {}\n}\n";
    assert_eq!(report("a.kt", source).names(), ["g"]);
}
