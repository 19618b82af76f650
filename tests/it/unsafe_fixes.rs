//! On files where a careless fix goes wrong, each fix that is offered compiles and prints the same.

use std::path::Path;
use std::process::Command;

use serde_json::json;

use crate::support::client::Client;
use crate::support::editing::with_action_applied;
use crate::support::{Folder, URI, fixtures};

/// Where Debian's `liblombok-java` puts it.
const LOMBOK: &str = "/usr/share/java/lombok.jar";

fn fixes_of(name: &str) -> (String, Vec<String>) {
    let source =
        std::fs::read_to_string(fixtures().join(format!("unsafe-fixes/{name}.java"))).unwrap();
    let mut client = Client::with_settings(json!({"thresholds": {"drift": 3, "nesting": 5}}));
    client.open(URI, &source);
    let everything =
        json!({"start": {"line": 0, "character": 0}, "end": {"line": 999, "character": 0}});
    let fixes = client
        .actions(URI, &everything, &["refactor"])
        .iter()
        .map(|it| with_action_applied(&source, it))
        .collect();
    (source, fixes)
}

#[test]
#[ignore = "needs a JDK and Lombok"]
fn every_fix_compiles_and_prints_the_same() {
    assert!(Path::new(LOMBOK).exists());
    let names = "DefaultMethodName EnclosingMethodName GenericCondition GuardTrailingComment LombokCleanupExtract LombokVal \
        MergedPatternNames NullableDropped ObjectMethodName SneakyThrowsMethod SplitMarkerComments";
    let (folder, mut sources, mut programs) = (Folder::with(&[]), Vec::new(), Vec::new());
    let audited = std::fs::read_to_string(fixtures().join("unsafe-fixes/Audited.java")).unwrap();
    for name in names.split_whitespace() {
        let (source, fixes) = fixes_of(name);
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
    for name in ["LombokCleanupExtract", "LombokVal", "NullableDropped", "SneakyThrowsMethod"] {
        assert!(programs.contains(&(name, 1)), "{name} gets no fix to try");
    }
}

#[test]
fn comments_stay_with_their_code() {
    let (_, fixes) = fixes_of("GuardTrailingComment");
    assert!(
        !fixes.is_empty()
            && fixes.iter().all(|it| it.contains("return null; // there was no list"))
    );
    let (_, fixes) = fixes_of("SplitMarkerComments");
    let is_paired = |text: &String| {
        text.split("CHECKSTYLE:OFF")
            .nth(1)
            .unwrap()
            .split("void")
            .next()
            .unwrap()
            .contains("CHECKSTYLE:ON")
    };
    assert!(fixes.iter().all(is_paired), "{fixes:?}");
}

#[test]
fn a_switch_that_may_be_exhaustive_stays_at_the_end_of_its_method() {
    let (_, fixes) = fixes_of("SealedEnumSwitch");
    assert!(
        fixes.iter().all(|it| it.split("private").next().unwrap().contains("switch (step)")),
        "{fixes:?}"
    );
}
