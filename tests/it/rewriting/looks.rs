//! What the edits look like in each language.
//!
//! In `tests/fixtures/edit-looks`, a line `#### NAME` starts an example. Its code between `«` and `»`
//! is extracted. Without those, it gets the fix whose title has the words after a colon in NAME.

use expect_test::expect_file;

use super::{Editor, Outcome, select};
use crate::support::fixtures;

#[test]
fn python() {
    check("python", "py");
}

#[test]
fn javascript() {
    check("javascript", "js");
}

#[test]
fn typescript() {
    check("typescript", "ts");
}

#[test]
fn go() {
    check("go", "go");
}

#[test]
fn rust() {
    check("rust", "rs");
}

#[test]
fn kotlin() {
    check("kotlin", "kt");
}

#[test]
fn csharp() {
    check("csharp", "cs");
}

fn check(language: &str, extension: &str) {
    let folder = fixtures().join("edit-looks");
    let examples = std::fs::read_to_string(folder.join(format!("{language}.txt"))).unwrap();
    let mut editor = Editor::new(extension);
    let mut results = String::new();
    for example in examples.split("#### ").skip(1) {
        let (name, code) = example.split_once('\n').unwrap();
        results += &format!("#### {name}\n{}", edited(&mut editor, name, code));
    }
    expect_file![folder.join(format!("{language}.edited.txt"))].assert_eq(&results);
}

fn edited(editor: &mut Editor, name: &str, code: &str) -> String {
    let Some((_, words)) = name.split_once(": ") else {
        return match select(editor, code) {
            Outcome::Extracted(variant) => variant.text,
            outcome => panic!("{name}: {outcome:?}"),
        };
    };
    editor.open(code);
    let fixes = editor.fixes();
    let fix = fixes.iter().find(|fix| fix.title.contains(words));
    fix.unwrap_or_else(|| panic!("{name}: {fixes:#?}")).text.clone()
}
