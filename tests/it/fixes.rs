//! Every fix that the server offers compiles, keeps behaviour, and gives the pair that it promised.

use std::process::Command;

use serde_json::json;

use crate::support::client::Client;
use crate::support::editing::{pair_of, promised_pair, with_action_applied};
use crate::support::programs::program;
use crate::support::{Folder, URI, fixtures};

const ROUNDS: usize = 3;

/// Prints the package of each variant whose trace differs from its original's.
const DRIVER: &str = r#"public class Driver {
    static Object trace(String name) throws Exception {
        return Class.forName(name + ".Subject").getMethod("run").invoke(null);
    }

    public static void main(String[] originals) throws Exception {
        for (String original : originals) {
            String[] nameAndCount = original.split(":");
            Object expected = trace(nameAndCount[0] + "v0");
            for (int i = 1; i < Integer.parseInt(nameAndCount[1]); i++) {
                if (!expected.equals(trace(nameAndCount[0] + "v" + i))) System.out.println(nameAndCount[0] + "v" + i);
            }
        }
    }
}"#;

/// The text, and the text after each fix that it is offered. The last of a round is fixed further.
fn variants(
    client: &mut Client,
    original: String,
    rounds: usize,
    titles: &mut String,
) -> Vec<String> {
    let mut variants = vec![original];
    for _ in 0..rounds {
        let text = variants.last().unwrap().clone();
        client.open(URI, &text);
        let everything =
            json!({"start": {"line": 0, "character": 0}, "end": {"line": 9999, "character": 0}});
        for action in client.actions(URI, &everything, &["refactor"]) {
            let fixed = with_action_applied(&text, &action);
            client.set_text(URI, &fixed);
            let function = client
                .functions(URI)
                .into_iter()
                .find(|it| it["range"] == action["diagnostics"][0]["range"])
                .unwrap();
            assert_eq!(pair_of(&function), promised_pair(&action), "{fixed}");
            *titles += action["title"].as_str().unwrap();
            variants.push(fixed);
        }
        client.inbox.clear();
    }
    variants
}

/// Returns the titles of the fixes.
fn check_behaviour(originals: Vec<String>, rounds: usize) -> String {
    let mut client = Client::with_settings(json!({"thresholds": {"drift": 1, "nesting": 1}}));
    let (folder, mut titles) = (Folder::with(&[("Driver.java", DRIVER)]), String::new());
    let (mut sources, mut counts) = (vec!["Driver.java".to_owned()], Vec::new());
    for (number, original) in originals.into_iter().enumerate() {
        let variants = variants(&mut client, original, rounds, &mut titles);
        counts.push(format!("p{number}:{}", variants.len()));
        for (variant, text) in variants.iter().enumerate() {
            sources.push(format!("p{number}v{variant}/Subject.java"));
            folder.write(sources.last().unwrap(), format!("package p{number}v{variant}; {text}"));
        }
    }
    let run = |program: &str, flags: &[&str], arguments: &[String]| {
        let output = Command::new(program)
            .args(flags)
            .args(arguments)
            .current_dir(folder.path(""))
            .output()
            .expect("a JDK is installed");
        let printed =
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        let culprit = printed
            .split(['/', '\n'])
            .next()
            .filter(|it| it.starts_with('p'))
            .map(|it| folder.read(&format!("{it}/Subject.java")));
        assert!(
            output.status.success() && printed.is_empty(),
            "{program}: {printed}\n{}",
            culprit.unwrap_or_default()
        );
    };
    run("javac", &["-nowarn", "-Xmaxerrs", "5", "-encoding", "UTF-8"], &sources);
    run("java", &["-cp", ".", "Driver"], &counts);
    titles
}

#[test]
#[ignore = "needs a JDK"]
fn fixes_keep_the_behaviour_of_generated_programs() {
    let count = std::env::var("CYCLENS_TEST_PROGRAMS").map_or(60, |it| it.parse().unwrap());
    let titles = check_behaviour((0..count).map(|seed| program(seed).text).collect(), ROUNDS);
    for kind in [
        "Extract the statements",
        "Extract the loop body",
        "Extract the branch",
        "Name the condition",
    ] {
        assert!(titles.contains(kind), "no fix of the kind: {kind}");
    }
}

#[test]
#[ignore = "needs a JDK"]
fn fixes_keep_the_behaviour_of_code_with_traps() {
    let titles =
        check_behaviour(vec![std::fs::read_to_string(fixtures().join("Traps.java")).unwrap()], 1);
    for kind in [
        "guard clause",
        "guard that continues",
        "Merge the nested",
        "Drop the else",
        "into a switch",
    ] {
        assert!(titles.contains(kind), "no fix of the kind: {kind}");
    }
}
