//! A function is the same one to a baseline, to `--since` and to a fingerprint.

use crate::support::{Folder, class, decisions, row};

type Files<'a> = &'a [(&'a str, String)];

/// Checks how many functions fail once `before` has become `after`, by a baseline and by `--since`.
#[track_caller]
fn check(before: Files, after: Files, failing: usize) {
    let folder = Folder::with(&[]);
    before.iter().for_each(|(name, text)| folder.write(name, text));
    assert_eq!(folder.run("check --write-baseline accepted").code, 0);
    folder.commit_all();
    before.iter().for_each(|(name, _)| std::fs::remove_file(folder.path(name)).unwrap());
    after.iter().for_each(|(name, text)| folder.write(name, text));
    for gate in ["--baseline accepted", "--since HEAD"] {
        let warned = folder.warned(gate);
        assert_eq!(warned.len(), failing, "{gate}: {warned:?}");
    }
}

#[track_caller]
fn check_file(name: &str, before: &[String], after: &[String], failing: usize) {
    let text = |parts: &[String]| match name.ends_with(".java") || name.ends_with(".cs") {
        true => class(&[&parts.concat()]),
        false => parts.concat(),
    };
    check(&[(name, text(before))], &[(name, text(after))], failing);
}

fn function(name: &str, size: usize) -> String {
    format!("function {name}(a) {{\n{}}}\n", decisions(size))
}

fn callback(call: &str, size: usize) -> String {
    format!("{call}(a) => {{\n{}}});\n", decisions(size))
}

#[test]
fn other_parameters_make_no_new_function() {
    check_file("A.java", &[row("f(int a)", 12)], &[row("f(int a, long b)", 12)], 0);
    check_file("A.cs", &[row("f(string a)", 12)], &[row("f(string? a)", 12)], 0);
    check_file("A.java", &[row("f(int a)", 13)], &[row("f(long a)", 12)], 0);
    check_file("A.java", &[row("f(int a)", 12)], &[row("f(long a)", 13)], 1);
}

#[test]
fn parameters_tell_overloads_apart() {
    let before = [row("f(int a)", 20), row("f(long a)", 12)];
    check_file("A.java", &before, &[row("f(long a)", 12), row("f(int a)", 20)], 0);
    check_file("A.java", &before, &[row("f(int a)", 2), row("f(long a)", 15)], 1);
    check_file("A.java", &before[..1], &[row("f(char a)", 12), row("f(int a)", 20)], 1);
}

#[test]
fn a_renamed_function_is_known_by_its_body_and_a_copy_is_new() {
    let old = [function("old", 12)];
    check_file("a.js", &old, &[function("renamed", 12)], 0);
    check_file("a.js", &old, &[function("renamed", 12).replace("  ", "\t")], 0);
    check_file("a.js", &old, &[function("renamed", 13)], 1);
    check_file("a.js", &old, &[function("copy", 12), function("old", 12)], 1);
    check_file("a.js", &old, &[function("one", 12), function("two", 12)], 1);
    check_file("a.js", &old, &[function("old", 2), function("copy", 12)], 1);
}

#[test]
fn a_function_may_move_to_another_file_but_not_be_copied_there() {
    let (warned, fine) = (function("f", 12), function("g", 1));
    let before = [("x/a.js", warned.clone() + &fine)];
    check(&before, &[("y/a.js", warned.clone() + &fine)], 0);
    check(&before, &[("x/a.js", fine.clone()), ("y/b.js", warned.clone())], 0);
    check(&before, &[("x/a.js", warned.clone()), ("y/b.js", warned.clone())], 1);
    check(&before, &[("y/a.js", warned.clone()), ("y/b.js", warned)], 1);
}

#[test]
fn no_callback_gets_worse_under_the_entry_of_another() {
    for calls in [
        ["const save = useCallback(", "const load = useCallback("],
        ["it('saves', ", "it('loads', "],
        ["run(", "run("],
    ] {
        let both = |first, second| [callback(calls[0], first), callback(calls[1], second)];
        check_file("a.tsx", &both(12, 20), &both(19, 2), 1);
        check_file("a.tsx", &both(12, 20), &both(12, 19), 0);
    }
}

#[test]
fn no_inner_function_gets_worse_under_the_entry_of_another() {
    let outer = |name: &str, size| format!("function {name}() {{\n{}}}\n", function("walk", size));
    let both = |first, second| [outer("read", first), outer("write", second)];
    check_file("a.js", &both(12, 20), &both(19, 2), 1);
}

#[test]
fn a_new_callback_does_not_inherit_from_one_that_went() {
    let before = [callback("run(", 20)];
    check_file("a.js", &before, &[callback("run(", 15), callback("run(", 20)], 1);
    check_file("a.js", &before, &[callback("run(", 15), callback("run(", 2)], 1);
}

#[test]
fn code_that_cannot_be_read_is_accepted_while_its_text_stays() {
    let broken =
        |name: &str, call: &str| format!("function {name}(a) {{\n  if (a) else {call}();\n}}\n");
    let folder = Folder::with(&[("a.ts", &broken("f", "g"))]);
    folder.commit_all();
    assert_eq!(folder.run("check").code, 2);
    assert_eq!(folder.run("check --write-baseline accepted").code, 0);
    for (text, code) in [
        (function("added", 1) + &broken("f", "g"), 0),
        (broken("f", "other"), 2),
        (broken("f", "g") + &broken("copy", "g"), 2),
    ] {
        folder.write("a.ts", &text);
        for gate in ["check --baseline accepted", "check --since HEAD"] {
            assert_eq!(folder.run(gate).code, code, "{gate}: {text}");
        }
    }
}

#[test]
fn a_baseline_of_version_1_still_matches_lambdas_by_their_former_names() {
    let entry =
        r#"{"path":"a.js","function":"(lambda)","nu":13,"omega":48,"folded-nu":13,"drift":22}"#;
    let stored = format!("{{\"cyclens-baseline\":1}}\n{entry}\n{entry}\n");
    let sources = callback("const Card = memo(", 12) + &callback("it('saves', ", 12);
    let folder = Folder::with(&[("a.js", &sources), ("accepted", &stored)]);
    assert_eq!(folder.warned("--baseline accepted").len(), 0);
    folder.write("a.js", sources + &callback("run(", 12));
    assert_eq!(folder.warned("--baseline accepted").len(), 1);
}

/// Those of the warnings, in source order.
fn fingerprints(name: &str, text: &str) -> Vec<String> {
    let issues = Folder::with(&[(name, text)]).run("check --format gitlab").json();
    let mut issues = issues.as_array().unwrap().clone();
    issues.sort_by_key(|issue| issue["location"]["lines"]["begin"].as_u64());
    issues.iter().map(|issue| issue["fingerprint"].to_string()).collect()
}

#[test]
fn a_fingerprint_stays_with_its_function() {
    for (new, old) in [("it('new', ", "it('old', "), ("run(", "run(")] {
        let before = fingerprints("a.js", &callback(old, 14));
        let after = fingerprints("a.js", &(callback(new, 20) + &callback(old, 14)));
        assert_eq!((after.len(), &after[1]), (2, &before[0]));
        assert_ne!(after[0], after[1]);
    }
    let method = |header, size| fingerprints("A.java", &class(&[&row(header, size)]));
    assert_eq!(method("f(int a)", 12), method("f(int a, int b)", 13));
}
