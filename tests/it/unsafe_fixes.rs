//! On files where a careless fix goes wrong, each fix that is offered compiles and prints the same.

use std::path::Path;
use std::process::Command;

use serde_json::json;

use crate::support::client::Client;
use crate::support::editing::with_action_applied;
use crate::support::{Folder, URI, fixtures};

/// Where Debian's `liblombok-java` puts it.
const LOMBOK: &str = "/usr/share/java/lombok.jar";

fn fixture(name: &str) -> String {
    std::fs::read_to_string(fixtures().join(format!("unsafe-fixes/{name}.java"))).unwrap()
}

/// The text after each fix that is offered.
fn fixes_of(source: &str) -> Vec<String> {
    let mut client = Client::with_settings(json!({"thresholds": {"drift": 3, "nesting": 5}}));
    client.open(URI, source);
    let everything =
        json!({"start": {"line": 0, "character": 0}, "end": {"line": 999, "character": 0}});
    let actions = client.actions(URI, &everything, &["refactor"]);
    actions.iter().map(|action| with_action_applied(source, action)).collect()
}

/// Fails also if there is no fix, since nothing would then be checked.
#[track_caller]
fn check_each_fix(source: &str, is_right: impl Fn(&str) -> bool) {
    let fixes = fixes_of(source);
    assert!(!fixes.is_empty(), "no fix is offered");
    for fixed in fixes {
        assert!(is_right(&fixed), "{fixed}");
    }
}

#[test]
#[ignore = "needs a JDK and Lombok"]
fn every_fix_compiles_and_prints_the_same() {
    assert!(Path::new(LOMBOK).exists());
    let names = "DefaultMethodName EnclosingMethodName GenericCondition GuardTrailingComment LombokCleanupExtract LombokVal \
        MergedPatternNames NullableDropped ObjectMethodName SneakyThrowsMethod SplitMarkerComments";
    let (folder, mut sources, mut programs) = (Folder::with(&[]), Vec::new(), Vec::new());
    let audited = fixture("Audited");
    for name in names.split_whitespace() {
        let source = fixture(name);
        let fixes = fixes_of(&source);
        for (number, text) in [source].into_iter().chain(fixes).enumerate() {
            for (file, text) in [(name, &text), ("Audited", &audited)] {
                sources.push(format!("{name}{number}/{file}.java"));
                folder.write(sources.last().unwrap(), format!("package {name}{number}; {text}"));
            }
            programs.push((name, number));
        }
    }
    let output_of = |command: &mut Command| {
        let output = command.current_dir(folder.path("")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    };
    output_of(Command::new("javac").args(["-cp", LOMBOK, "-processorpath", LOMBOK]).args(sources));
    let printed =
        |name, number| output_of(Command::new("java").arg(format!("{name}{number}.{name}")));
    for &(name, number) in programs.iter().filter(|it| it.1 > 0) {
        assert_eq!(
            printed(name, number),
            printed(name, 0),
            "{}",
            folder.read(&format!("{name}{number}/{name}.java"))
        );
    }
    let without_fix: Vec<&str> =
        names.split_whitespace().filter(|&name| !programs.contains(&(name, 1))).collect();
    assert_eq!(without_fix, ["EnclosingMethodName", "MergedPatternNames"]);
}

#[test]
fn comments_stay_with_their_code() {
    check_each_fix(&fixture("GuardTrailingComment"), |fixed| {
        fixed.contains("return null; // there was no list")
    });
    check_each_fix(&fixture("SplitMarkerComments"), |fixed| {
        let (_, after_opening) = fixed.split_once("CHECKSTYLE:OFF").unwrap();
        let (same_method, _) = after_opening.split_once("void").unwrap();
        same_method.contains("cell * 42") && same_method.contains("CHECKSTYLE:ON")
    });
}

#[test]
fn a_switch_that_may_be_exhaustive_stays_at_the_end_of_its_method() {
    let keeps_switch =
        |fixed: &str| fixed.split("private").next().unwrap().contains("switch (step)");
    let source = fixture("SealedEnumSwitch");
    check_each_fix(&source, keeps_switch);
    // With a default there is no doubt, and then it does move.
    let fixes = fixes_of(&source.replace("case Move.DOWN", "default"));
    assert!(fixes.iter().any(|fixed| !keeps_switch(fixed)), "{fixes:?}");
}
