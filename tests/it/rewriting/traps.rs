//! Programs on which a careless edit goes wrong print the same after each fix and each extraction
//! of a run of lines.
//!
//! In `tests/fixtures/edit-traps`, a line `#### NAME` starts a program. An edit may be refused, with
//! two exceptions: the lines between the comments `<` and `>` must be extracted, and a program whose
//! name ends in "must be offered" must get a fix. A line `DEEP` stands for code that is nested
//! deeply enough to get its function warned.

use std::ops::Range;

use super::runners::{self, Family, Runner, assert_same_behaviour};
use super::{Editor, Outcome, Variant};
use crate::support::fixtures;

struct Language {
    fixture: &'static str,
    extension: &'static str,
    runner: Runner,
    preamble: &'static str,
    deep: &'static str,
}

const DEEP_SCRIPT: &str = "\
for (const turn of [0, 1]) {
  for (const step of [0, 1]) {
    if (turn > step) console.log(turn);
  }
}";

#[test]
#[ignore = "needs Python"]
fn python() {
    check(&Language {
        fixture: "python.txt",
        extension: "py",
        runner: runners::python,
        preamble: "",
        deep: "\
for turn in range(2):
    for step in range(2):
        if turn > step:
            print(turn)",
    });
}

#[test]
#[ignore = "needs Node"]
fn javascript() {
    check(&Language {
        fixture: "javascript.txt",
        extension: "js",
        runner: runners::javascript,
        preamble: "",
        deep: DEEP_SCRIPT,
    });
}

#[test]
#[ignore = "needs Node and tsc"]
fn typescript() {
    check(&Language {
        fixture: "typescript.txt",
        extension: "ts",
        runner: runners::typescript,
        preamble: "",
        deep: DEEP_SCRIPT,
    });
}

#[test]
#[ignore = "needs Go"]
fn go() {
    check(&Language {
        fixture: "go.txt",
        extension: "go",
        runner: runners::go,
        preamble: "package subject\nimport \"fmt\"\n",
        deep: "\
for turn := 0; turn < 2; turn++ {
\tfor step := 0; step < turn; step++ {
\t\tfor range \"ab\" {
\t\t\tfmt.Println(turn)
\t\t}
\t}
}",
    });
}

#[test]
#[ignore = "needs rustc and a linker"]
fn rust() {
    check(&Language {
        fixture: "rust.txt",
        extension: "rs",
        runner: runners::rust,
        preamble: "",
        deep: "\
for turn in 0..2 {
    for step in 0..turn {
        for _ in step..2 {
            println!(\"{turn}\");
        }
    }
}",
    });
}

fn check(language: &Language) {
    let path = fixtures().join("edit-traps").join(language.fixture);
    let file = std::fs::read_to_string(path).unwrap();
    let mut editor = Editor::new(language.extension);
    let mut families = Vec::new();
    let mut missing = Vec::new();
    for section in file.split("#### ").skip(1) {
        let trap = Trap::read(language, section);
        editor.open(&trap.text);
        let mut variants = editor.fixes();
        if variants.is_empty() && trap.name.ends_with("must be offered") {
            missing.push(format!("{}: no fix", trap.name));
        }
        match trap.required.map(|lines| editor.extract(lines)) {
            None | Some(Outcome::Extracted(_)) => {}
            Some(outcome) => missing.push(format!("{}: {outcome:?}", trap.name)),
        }
        variants.extend(all_extractions(&mut editor));
        families.push(Family { name: trap.name, original: trap.text, variants });
    }
    assert_same_behaviour(language.runner, &families);
    assert!(missing.is_empty(), "{missing:#?}");
}

/// Most runs of lines are not whole statements, and a user can select those too.
fn all_extractions(editor: &mut Editor) -> Vec<Variant> {
    let count = editor.text.lines().count();
    let runs = (0..count).flat_map(|start| (start + 1..=count).map(move |end| start..end));
    runs.filter_map(|lines| editor.extract(lines).extracted()).collect()
}

struct Trap {
    name: String,
    text: String,
    /// The lines that must be extracted.
    required: Option<Range<usize>>,
}

impl Trap {
    fn read(language: &Language, section: &str) -> Trap {
        let (name, body) = section.split_once('\n').unwrap();
        let mut lines: Vec<String> = language.preamble.lines().map(str::to_owned).collect();
        let mut start = 0;
        let mut required = None;
        for line in body.lines() {
            match line.trim() {
                "#<" | "//<" => start = lines.len(),
                "#>" | "//>" => required = Some(start..lines.len()),
                "DEEP" => {
                    lines.extend(language.deep.lines().map(|deep| line.replace("DEEP", deep)))
                }
                _ => lines.push(line.to_owned()),
            }
        }
        Trap { name: name.to_owned(), text: lines.join("\n") + "\n", required }
    }
}
