//! Generated programs print the same after each fix, and after each extraction of whole statements.
//! `CYCLENS_TEST_PROGRAMS` sets how many are tried.

use super::programs::{Grammar, JAVASCRIPT, PYTHON, program};
use super::runners::{self, Family, Runner, assert_same_behaviour};
use super::{Editor, Outcome};

#[test]
#[ignore = "needs Python"]
fn python() {
    check(&PYTHON, "py", runners::python);
}

#[test]
#[ignore = "needs Node"]
fn javascript() {
    check(&JAVASCRIPT, "js", runners::javascript);
}

fn check(grammar: &Grammar, extension: &str, runner: Runner) {
    let count = std::env::var("CYCLENS_TEST_PROGRAMS").map_or(150, |count| count.parse().unwrap());
    let mut editor = Editor::new(extension);
    let families: Vec<Family> = (0..count).map(|seed| family(&mut editor, grammar, seed)).collect();
    assert_same_behaviour(runner, &families);

    let made = |words: &str| {
        let variants = families.iter().flat_map(|family| &family.variants);
        variants.filter(|variant| variant.title.contains(words)).count()
    };
    for (words, least) in [
        ("Extract the selection", 5 * families.len()),
        ("guard", families.len() / 30),
        ("Merge the nested", families.len() / 30),
        ("Drop the else", 1),
        ("Name the condition", 1),
    ] {
        assert!(made(words) >= least, "only {} edits say `{words}`", made(words));
    }
}

fn family(editor: &mut Editor, grammar: &Grammar, seed: u64) -> Family {
    let program = program(grammar, seed);
    editor.open(&program.text);
    let mut variants = editor.fixes();
    for lines in program.selections {
        match editor.extract(lines.clone()) {
            Outcome::Extracted(variant) => variants.push(variant),
            Outcome::Refused(_) => {}
            Outcome::NotOffered => panic!("no answer for lines {lines:?} of:\n{}", program.text),
        }
    }
    Family { name: format!("seed {seed}"), original: program.text, variants }
}
