//! Half-typed code.

use serde_json::{Value, json};

use crate::support::client::{Client, full_capabilities};
use crate::support::editing::{position_of, random_edit, replace};
use crate::support::{ORDERS, URI};

/// `@n` marks a place in the body of the function with the nth lens.
const MARKED: &str = r#"package a;

class A {
    int field = 1;

    @Deprecated
    A() {
        @0 if (a) x();
    }

    static {
        @1 while (a) x();
    }

    <T> java.util.List<T> generic(T a)
            throws E {
        if (a) {
            @2 x("text");
        }
        return null;
    }

    enum E {
        ONE {
            void inConstant() {
                @3 x();
            }
        },
        TWO;

        int last() {
            @4 return a ? 1 : 2;
        }
    }

    void withBlock() {
        @5 x("""
            if (a) {
            """);
    }

    int[] end() {
        @6 return null;
    }
}
"#;

fn typed_at(place: usize, typed: &str) -> String {
    (0..7).fold(MARKED.replace(&format!("@{place} "), typed), |text, other| {
        text.replace(&format!("@{other} "), "")
    })
}

fn check_only_this_is_stale(client: &mut Client, valid: &str, broken: &str, stale: &[usize]) {
    client.open(URI, valid);
    let mut expected = client.titles(URI);
    stale.iter().for_each(|&index| expected[index] += " · stale");
    client.set_text(URI, broken);
    assert_eq!(client.titles(URI), expected, "{broken}");

    client.open(URI, broken);
    expected.retain(|title| !title.ends_with("stale"));
    assert_eq!(client.titles(URI), expected, "opened as {broken}");
}

#[test]
fn only_the_broken_function_goes_stale() {
    let mut client = Client::start();
    let half_typed = [
        "if (b) { ",
        "{ { ",
        "} ",
        "f(a, ",
        ") ",
        "s = \"open ",
        "c = ' ",
        "a[ ",
        "/* ",
        "int y = a. ; ",
        "for (int ",
        "f(() -> { ",
        "new B() { ",
        "# ",
        "else ",
    ];
    for place in 0..7 {
        for typed in half_typed {
            check_only_this_is_stale(
                &mut client,
                &typed_at(place, ""),
                &typed_at(place, typed),
                &[place],
            );
        }
    }
}

#[test]
fn an_unclosed_text_block_does_not_reach_the_next_one() {
    check_only_this_is_stale(
        &mut Client::start(),
        &typed_at(0, "\n"),
        &typed_at(0, "s = \"\"\"\n"),
        &[0],
    );
}

#[test]
fn code_without_indentation_is_cut_at_the_headers() {
    let mut client = Client::start();
    let flat =
        |text: String| text.lines().map(|line| line.trim().to_owned() + "\n").collect::<String>();
    for (place, typed) in [(0, "if (b) { "), (0, "} "), (1, "f( "), (2, "{ "), (5, "{ "), (6, "{ ")]
    {
        check_only_this_is_stale(
            &mut client,
            &flat(typed_at(place, "")),
            &flat(typed_at(place, typed)),
            &[place],
        );
    }
}

#[test]
fn a_broken_header_or_a_new_member_leaves_the_others_alone() {
    let (mut client, valid) = (Client::start(), typed_at(0, ""));
    for (old, new, stale) in [
        ("generic(T a)", "generic(T a, ", &[2][..]),
        ("withBlock() {", "withBlock() ", &[5]),
        ("return null;\n    }\n}", "return null;\n}", &[6]),
        ("int field = 1;", "int field = ", &[]),
        ("int field = 1;", "public voi", &[]),
        ("int field = 1;", "void fresh() {", &[]),
        ("package a;", "import java.", &[]),
        ("package a;", "imp", &[]),
        ("    }\n}\n", "    }\n", &[]),
    ] {
        check_only_this_is_stale(&mut client, &valid, &valid.replace(old, new), stale);
    }
}

#[test]
fn sloppy_indentation_does_not_spread_the_damage() {
    let mut client = Client::start();
    let valid = "class A {\n   void shallow() {\n        a();\n    }\n\n    void crossed() {\n        if (a) {\n            b();\n    }\n        }\n\n    void last() { }\n}";
    for (statement, stale) in [("a();", 0), ("b();", 1)] {
        for typed in [" f(a", " s = \"", " a."] {
            check_only_this_is_stale(
                &mut client,
                valid,
                &valid.replace(statement, &[statement, typed].concat()),
                &[stale],
            );
        }
    }
    check_only_this_is_stale(&mut client, valid, &valid.replace("a();", "a(); } c();"), &[0]);
}

#[test]
fn the_sibling_of_a_broken_anonymous_method_is_measured() {
    let valid = include_str!("../fixtures/inputs/AnonymousClassInMethod.java");
    check_only_this_is_stale(
        &mut Client::start(),
        valid,
        &valid.replace("return left >", "if (a) { return left >"),
        &[0, 1],
    );
}

#[test]
fn a_comment_may_take_the_next_member_on_its_line() {
    let mut client = Client::start();
    client.open(URI, "class A { void e() { a(); } void f() {\n if (b) c(); } }");
    client.set_text(URI, "class A { void e() { // a(); } void f() {\n if (b) c(); } }");
    assert_eq!(client.titles(URI), ["1: (2, 3) · fine"]);
}

#[test]
fn an_edit_inside_a_member_may_reach_past_it() {
    let mut client = Client::start();
    let valid = "class A {\n class B {\n  void e() { a(); }\n  void f() { b(); /* */ }\n }\n}";
    for (old, new) in [
        ("a();", "/* a();"),
        ("a();", "} void g() {"),
        ("b();", "} } { { if (c) d();"),
        ("b();", "} } class C { void g() {"),
        ("void e()", "class E { void e()"),
        ("e() { a();", "e() { } // a();"),
    ] {
        let edited = valid.replace(old, new);
        client.open(URI, &edited);
        let fresh = client.titles(URI);
        client.open(URI, valid);
        client.set_text(URI, &edited);
        assert_eq!(client.titles(URI), fresh, "{edited}");
    }
}

#[test]
fn warnings_stay_in_place_and_no_syntax_error_is_reported() {
    let mut client = Client::start();
    client.open(URI, ORDERS);
    let broken = format!("\n\n{}", ORDERS.replace("int cents = 0;", "if (cents) {"));
    client.set_text(URI, &broken);
    let diagnostics = client.diagnostics(URI);
    let starts: Vec<&Value> = diagnostics
        .iter()
        .filter(|it| it["severity"] != 4)
        .map(|it| &it["range"]["start"])
        .collect();
    assert_eq!(starts, [&position_of(&broken, "total"), &position_of(&broken, "restock")]);
    assert!(client.hover(URI, position_of(&broken, "total")).unwrap().contains("stale"));
    assert_eq!(client.actions(URI, &diagnostics[0]["range"], &[]), [Value::Null; 0]);
}

#[test]
fn after_any_edits_valid_code_gives_what_it_gives_when_opened() {
    for (seed, encoding) in (0..24).zip(["utf-8", "utf-16"].into_iter().cycle()) {
        let mut capabilities = full_capabilities();
        capabilities["general"] = json!({"positionEncodings": [encoding]});
        let mut client = Client::initialized(json!({"capabilities": capabilities}));
        let (mut random, mut text) =
            (fastrand::Rng::with_seed(seed), ORDERS.replace("crate", "🧮 é"));
        client.open(URI, &text);
        for _ in 0..4 {
            // Random edits and their undoing, then one valid edit that lasts.
            let mut undo = Vec::new();
            for _ in 0..random.usize(1..6) {
                let [(range, new), inverse] = random_edit(&mut random, &text);
                client.change(URI, json!([replace(&mut text, range, &new, encoding)]));
                undo.push(inverse);
            }
            let mut changes: Vec<Value> = undo
                .into_iter()
                .rev()
                .map(|(range, old)| replace(&mut text, range, &old, encoding))
                .collect();
            let places: Vec<usize> = text
                .match_indices("    for (")
                .chain(text.match_indices("    return "))
                .map(|it| it.0)
                .collect();
            let (at, new) = (
                random.choice(places).unwrap(),
                ["if (é) f(\"🧮\");", "// cyclens: ignore\r", "f(() -> a || b);\n"]
                    [random.usize(..3)],
            );
            changes.push(replace(&mut text, at..at, new, encoding));
            client.change(URI, changes.into());
        }
        let edited = (client.lenses(URI), client.diagnostics(URI));
        client.open(URI, &text);
        assert_eq!(edited, (client.lenses(URI), client.diagnostics(URI)), "seed {seed}");
    }
}

#[test]
fn whatever_is_broken_elsewhere_an_edit_gives_what_a_fresh_server_does() {
    let methods = |first: usize, indent: &str| -> String {
        let method = |at: usize| match at % 4 {
            0 => format!("\n/** Doc. */\nvoid m{at}() {{\n    if (a) x();\n}}\n"),
            1 => format!("int f{at} = a ? 1 : 2;\n"),
            2 => format!(
                "\n@Override\npublic void m{at}() {{\n    while (a) {{\n        x(\"{{\");\n    }}\n}}\n"
            ),
            _ => format!("\nint m{at}() {{ return a || b; }}\n"),
        };
        (first..first + 14)
            .map(method)
            .collect::<String>()
            .lines()
            .map(|it| format!("{indent}{it}\n"))
            .collect()
    };
    let (outer, inner) = ("    ", "        ");
    let valid = format!(
        "import a.B;\n\nclass A {{\n{}\n    class B {{\n{}    }}\n{}}}\n",
        methods(0, outer),
        methods(20, inner),
        methods(40, outer)
    );
    let mut client = Client::start();
    let measured = |client: &mut Client, uri: &str| {
        client.functions(uri).into_iter().filter(|it| it["verdict"] != "stale").collect::<Vec<_>>()
    };
    for seed in 0..100 {
        let (mut random, mut text) = (fastrand::Rng::with_seed(seed), valid.clone());
        client.open(URI, &text);
        for _ in 0..8 {
            let [(range, new), _] = random_edit(&mut random, &text);
            client.change(URI, json!([replace(&mut text, range, &new, "utf-16")]));
            client.open("untitled:fresh", &text);
            assert_eq!(
                measured(&mut client, URI),
                measured(&mut client, "untitled:fresh"),
                "seed {seed}: {text}"
            );
        }
    }
}
