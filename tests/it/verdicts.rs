//! What tangled and borderline lead to in each edition.

use serde_json::{Value, json};

use crate::support::client::Client;
use crate::support::editing::position_of;
use crate::support::{Folder, URI, class, row};

const WARNING: u64 = 2;
const INFORMATION: u64 = 3;

/// Over both limits. The `statements` at its deepest level change nothing but its load.
fn deep(name: &str, statements: usize) -> String {
    let opening = "while (a) {\n".repeat(5);
    let body = "work(a, b);\n".repeat(statements);
    let tail = "if (b) y();\n".repeat(12);
    format!("void {name}() {{\n{opening}{body}{}{tail}}}\n", "}\n".repeat(5))
}

fn both_levels() -> String {
    class(&[&deep("heavy", 30), &deep("light", 1)])
}

/// The severity and the code of each diagnostic that is no hint.
fn problems(settings: Value, source: &str) -> Vec<(u64, String)> {
    let mut client = Client::with_settings(settings);
    client.open(URI, source);
    let all = client.diagnostics(URI).into_iter();
    let all = all.map(|it| (it["severity"].as_u64().unwrap(), it["code"].as_str().unwrap().into()));
    all.filter(|(severity, _)| *severity <= INFORMATION).collect()
}

#[test]
fn a_function_gets_one_diagnostic_whose_severity_is_its_level() {
    let expected = [(WARNING, "drift".into()), (INFORMATION, "drift".into())];
    assert_eq!(problems(json!({"edition": 2}), &both_levels()), expected);
    let only_tangled = json!({"edition": 2, "level": "tangled"});
    assert_eq!(problems(only_tangled, &both_levels()), expected[..1]);
}

#[test]
fn edition_1_warns_once_for_each_rule_and_goes_by_the_score() {
    let expected = ["drift", "nesting", "drift", "nesting"].map(|rule| (WARNING, rule.into()));
    assert_eq!(problems(Value::Null, &both_levels()), expected);
    let folder = Folder::with(&[("A.java", &both_levels())]);
    assert_eq!(folder.warned("--level tangled"), ["heavy", "light"]);
}

#[test]
fn the_one_message_names_both_figures_and_the_load() {
    let folder = Folder::with(&[("A.java", &both_levels())]);
    let functions = folder.run("report --format json --edition 2").functions();
    let messages = functions.iter().flat_map(|function| function["warnings"].as_array().unwrap());
    let messages: String = messages.map(|warning| format!("{}\n", warning["message"])).collect();
    expect_test::expect![[r#"
        "heavy is tangled: its drift is 24, over the limit of 20 (17 decisions), and its nesting is 37, over the limit of 35 (5 levels deep), and its load is 221 (tangled starts at 99)."
        "light is borderline: its drift is 24, over the limit of 20 (17 decisions), and its nesting is 37, over the limit of 35 (5 levels deep), but its load is 81 (tangled starts at 99)."
    "#]].assert_eq(&messages);
}

#[test]
fn check_lists_borderline_but_fails_only_on_tangled() {
    let light = class(&[&deep("light", 1)]);
    let folder = Folder::with(&[("cyclens.toml", "edition = 2"), ("A.java", &light)]);
    let run = folder.run("check");
    assert_eq!(run.code, 0);
    assert!(run.stdout.starts_with("info[drift]: light is borderline"), "{}", run.stdout);
    assert!(run.stderr.contains("0 tangled, 1 borderline\n"), "{}", run.stderr);
    assert_eq!(folder.run("check --edition 1").code, 1);

    folder.write("A.java", both_levels());
    let run = folder.run("check");
    let titles = run.stdout.lines().filter_map(|line| Some(line.split_once("]: ")?.0));
    assert_eq!(titles.collect::<Vec<_>>(), ["info[drift", "warning[drift"]);
    assert_eq!(run.code, 1);
}

#[test]
fn each_format_for_ci_has_its_own_word_for_borderline() {
    let folder = Folder::with(&[("cyclens.toml", "edition = 2"), ("A.java", &both_levels())]);
    for (format, words) in [
        ("sarif", ["\"level\": \"tangled\"", "\"level\": \"note\""]),
        ("github", ["::warning file", "::notice file"]),
        ("gitlab", ["\"major\"", "\"minor\""]),
        ("checkstyle", ["severity=\"warning\"", "severity=\"info\""]),
        ("markdown", ["| tangled |", "| borderline |"]),
    ] {
        let written = folder.run(&format!("check --format {format}")).stdout;
        assert_eq!(words.map(|word| written.matches(word).count()), [1, 1], "{written}");
    }
}

#[test]
fn the_limit_on_nu_fails_a_borderline_function() {
    let source = class(&[&row("f()", 12)]);
    let settings = json!({"edition": 2, "thresholds": {"nu": 13}});
    assert_eq!(problems(settings, &source), [(WARNING, "nu".into())]);
    let toml = "edition = 2\nthresholds.nu = 13";
    assert_eq!(Folder::with(&[("cyclens.toml", toml), ("A.java", &source)]).warned(""), ["f"]);
}

#[test]
fn a_borderline_function_that_becomes_tangled_is_worse() {
    let folder = Folder::with(&[("cyclens.toml", "edition = 2"), ("A.java", &both_levels())]);
    folder.run("check --write-baseline accepted.jsonl");
    folder.commit_all();
    for (statements, failing) in [(2, &[][..]), (30, &["light"])] {
        folder.write("A.java", class(&[&deep("heavy", 31), &deep("light", statements)]));
        assert_eq!(folder.warned("--baseline accepted.jsonl"), failing);
        assert_eq!(folder.warned("--since HEAD"), failing);
    }
}

#[test]
fn a_baseline_of_edition_1_still_accepts_in_edition_2() {
    let folder = Folder::with(&[("A.java", &both_levels())]);
    folder.run("check --write-baseline accepted.jsonl");
    assert!(!folder.read("accepted.jsonl").contains("borderline"));
    assert_eq!(folder.warned("--edition 2 --level tangled"), ["heavy"]);
    assert_eq!(folder.warned("--edition 2 --baseline accepted.jsonl"), [""; 0]);
}

#[test]
fn the_worst_by_load_come_first_in_both_editions() {
    // The first has the higher score.
    let wide = deep("wide", 30).replace("if (b) y();", "if (b && c) y();");
    let source = class(&[&wide, &deep("full", 90)]);
    let folder = Folder::with(&[("A.java", &source)]);
    for edition in [1, 2] {
        let table = folder.run(&format!("report --edition {edition}")).stdout;
        assert!(table.lines().nth(1).unwrap().contains("A.full"), "{table}");
        let mut client = Client::with_settings(json!({"edition": edition}));
        client.open(URI, &source);
        assert_eq!(client.functions(URI)[0]["name"], "A.full");
    }
    let functions = folder.run("report --format json").functions();
    assert!(functions[0]["score"].as_u64() > functions[1]["score"].as_u64());
}

#[test]
fn the_hover_says_why_in_a_sentence_then_what_to_do_and_the_basis_last() {
    let silenced = format!("// cyclens: ignore\n{}", row("silenced()", 11));
    let source = class(&[&deep("heavy", 30), &deep("light", 1), &row("brief()", 3), &silenced]);
    let mut sentences = String::new();
    for edition in [2, 1] {
        let mut client = Client::with_settings(json!({"edition": edition}));
        client.open(URI, &source);
        for name in ["heavy", "light", "brief", "silenced"] {
            let hover = client.hover(URI, position_of(&source, name)).unwrap();
            let sections: Vec<&str> = hover.split("\n\n").collect();
            sentences += &format!("{}\n", sections[0]);
            assert_eq!(
                sections[1].starts_with("**What to do:**"),
                name == "heavy" || name == "light"
            );
            assert!(sections[sections.len() - 2].starts_with("**Cycle basis**"), "{hover}");
        }
    }
    expect_test::expect![[r#"
        `heavy` is **tangled**: many decisions follow one another (drift 24, limit 20), its decisions lie deep inside one another (nesting 37, limit 35), and its branches hold much code (load 221, tangled from 99).
        `light` is **borderline**: many decisions follow one another (drift 24, limit 20), its decisions lie deep inside one another (nesting 37, limit 35), but its branches do not hold enough code to make it tangled (load 81, tangled from 99).
        `brief` is **fine**: its decisions are neither too many in a row (drift 4, limit 20) nor too deep (nesting 3, limit 35).
        `silenced` is **suppressed**: many decisions follow one another (drift 20, limit 20), but the code says to ignore that.
        `heavy` is **tangled**: many decisions follow one another (drift 24, limit 20), its decisions lie deep inside one another (nesting 37, limit 35), and ω times its depth is high (score 300, tangled from 145).
        `light` is **tangled**: many decisions follow one another (drift 24, limit 20), its decisions lie deep inside one another (nesting 37, limit 35), and ω times its depth is high (score 300, tangled from 145).
        `brief` is **fine**: its decisions are neither too many in a row (drift 4, limit 20) nor too deep (nesting 3, limit 35).
        `silenced` is **suppressed**: many decisions follow one another (drift 20, limit 20), but the code says to ignore that.
    "#]].assert_eq(&sentences);
}
