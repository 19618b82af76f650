//! "Extract the selection": what is offered, what it promises, and how it refuses.
//! The selection is the text between `«` and `»`.

use super::{Editor, Outcome, select, without_marks};
use crate::support::client::full_capabilities;
use crate::support::editing::pair_of;

/// No function here is warned, even under the low limits of these tests.
const SUMS: [(&str, &str); 3] = [
    (
        "java",
        "\
class Till {
    int total(int[] prices) {
        int cents = 0;
        «for (int price : prices) {
            cents += price;
        }»
        return cents;
    }
}
",
    ),
    (
        "py",
        "\
def total(prices):
    cents = 0
    «for price in prices:
        cents += price»
    return cents
",
    ),
    (
        "js",
        "\
function total(prices) {
  let cents = 0;
  «for (const price of prices) {
    cents += price;
  }»
  return cents;
}
",
    ),
];

/// Each jumps out of the selection on one path only.
const JUMPS: [(&str, &str); 3] = [
    (
        "java",
        "class A {\n  void f() {\n    while (a()) {\n      «if (b()) break;»\n      c();\n    }\n    d();\n  }\n}\n",
    ),
    (
        "py",
        "def f():\n    while a():\n        «if b():\n            break»\n        c()\n    d()\n",
    ),
    ("js", "function f() {\n  while (a()) {\n    «if (b()) break;»\n    c();\n  }\n  d();\n}\n"),
];

#[test]
fn the_title_has_the_pairs_that_are_measured_afterwards() {
    for (extension, marked) in SUMS {
        let mut editor = Editor::new(extension);
        let variant = select(&mut editor, marked).extracted().expect(marked);
        let before = pair_of(&editor.client.functions(&editor.uri)[0]);

        editor.open(&variant.text);
        let mut functions = editor.client.functions(&editor.uri);
        functions.sort_by_key(|function| function["nu"].as_u64());
        let [host, new] = functions.as_slice() else { panic!("{}", variant.text) };
        let title = variant.title;
        assert!(title.ends_with(&format!("{before} → {}", pair_of(host))), "{title}");
        assert!(title.contains(&format!("of {}", pair_of(new))), "{title}");
    }
}

#[test]
fn blanks_around_a_selection_make_no_difference() {
    for (extension, marked) in SUMS {
        let mut editor = Editor::new(extension);
        let exact = select(&mut editor, marked).extracted().expect(marked);

        let (text, selection) = without_marks(marked);
        let start = text[..selection.start].trim_end().len();
        let end = text.len() - text[selection.end..].trim_start().len();
        let loose = editor.extract_bytes(start..end).extracted().expect(marked);
        assert_eq!(loose.text, exact.text);
    }
}

#[test]
fn windows_line_endings_are_kept() {
    for (extension, marked) in SUMS {
        let mut editor = Editor::new(extension);
        let unix = select(&mut editor, marked).extracted().expect(marked);
        let windows = select(&mut editor, &marked.replace('\n', "\r\n")).extracted().expect(marked);
        assert_eq!(windows.text, unix.text.replace('\n', "\r\n"));
    }
}

#[test]
fn a_cursor_is_no_selection() {
    for (extension, marked) in SUMS {
        let cursor = marked.replace('»', "").replace('«', "«»");
        let outcome = select(&mut Editor::new(extension), &cursor);
        assert!(matches!(outcome, Outcome::NotOffered), "{outcome:?}");
    }
}

#[test]
fn half_a_statement_is_not_extracted() {
    for (extension, marked) in SUMS {
        let half = marked.replace('»', "").replace("cents +=", "cents» +=");
        let extracted = select(&mut Editor::new(extension), &half).extracted();
        assert!(extracted.is_none(), "{extracted:?}");
    }
}

#[test]
fn a_refusal_says_why() {
    for (extension, marked) in JUMPS {
        assert_refused(extension, marked, "jump");
    }
}

#[track_caller]
fn assert_refused(extension: &str, marked: &str, words: &str) {
    match select(&mut Editor::new(extension), marked) {
        Outcome::Refused(reason) => assert!(reason.contains(words), "{reason}"),
        outcome => panic!("{outcome:?}"),
    }
}

#[test]
fn a_yield_stays() {
    assert_refused("py", "def f():\n    «if a():\n        yield 1»\n    b()\n", "it yields");
    assert_refused("js", "function* f() {\n  «if (a()) yield 1;»\n  b();\n}\n", "it yields");
}

#[test]
fn an_unwritten_type_is_the_first_reason() {
    let marked =
        "function f() {\n  let a;\n  if (b()) a = c();\n  if (!a) return;\n  «d(a);»\n  e();\n}\n";
    assert_refused("ts", marked, "type is not written");
}

#[test]
fn a_client_that_cannot_show_a_refusal_gets_none() {
    for (extension, marked) in JUMPS {
        let mut editor = Editor::with_capabilities(extension, &full_capabilities());
        let outcome = select(&mut editor, marked);
        assert!(matches!(outcome, Outcome::NotOffered), "{extension}: {outcome:?}");
    }
}
