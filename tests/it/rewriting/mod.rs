//! The edits and the advice in the languages beside Java.

mod advice;
mod generated;
mod looks;
mod programs;
mod runners;
mod selections;
mod traps;

use std::ops::Range;

use serde_json::{Value, json};

use crate::support::Folder;
use crate::support::client::{Client, full_capabilities};
use crate::support::editing::{position, with_action_applied};

/// A program's text after an edit.
#[derive(Debug)]
struct Variant {
    title: String,
    text: String,
}

/// What the server makes of a selection.
#[derive(Debug)]
enum Outcome {
    Extracted(Variant),
    /// With the reason.
    Refused(String),
    NotOffered,
}

impl Outcome {
    fn extracted(self) -> Option<Variant> {
        match self {
            Outcome::Extracted(variant) => Some(variant),
            Outcome::Refused(_) | Outcome::NotOffered => None,
        }
    }
}

/// One document in an editor whose limits are so low that most functions get hints.
struct Editor {
    client: Client,
    uri: String,
    text: String,
    _folder: Folder,
}

impl Editor {
    fn new(extension: &str) -> Editor {
        let mut capabilities = full_capabilities();
        capabilities["textDocument"]["codeAction"]["disabledSupport"] = true.into();
        Editor::with_capabilities(extension, &capabilities)
    }

    fn with_capabilities(extension: &str, capabilities: &Value) -> Editor {
        let settings = json!({"thresholds": {"drift": 3, "nesting": 5}});
        let parameters = json!({"capabilities": capabilities, "initializationOptions": settings});
        let folder = Folder::with(&[]);
        Editor {
            client: Client::initialized(parameters),
            uri: folder.uri(&format!("subject.{extension}")),
            text: String::new(),
            _folder: folder,
        }
    }

    fn open(&mut self, text: &str) {
        self.client.inbox.clear();
        self.client.open(&self.uri, text);
        text.clone_into(&mut self.text);
    }

    /// The result of each edit that a hint offers.
    fn fixes(&mut self) -> Vec<Variant> {
        let actions = self.actions(0..self.text.len(), "refactor");
        let of_hints = actions.iter().filter(|action| !is_for_selection(action));
        of_hints.map(|action| self.applied(action)).collect()
    }

    /// Selects whole lines, which count from 0.
    fn extract(&mut self, lines: Range<usize>) -> Outcome {
        let start_of = |line| self.text.split_inclusive('\n').take(line).map(str::len).sum();
        self.extract_bytes(start_of(lines.start)..start_of(lines.end))
    }

    fn extract_bytes(&mut self, bytes: Range<usize>) -> Outcome {
        let actions = self.actions(bytes, "refactor.extract");
        let Some(action) = actions.iter().find(|action| is_for_selection(action)) else {
            return Outcome::NotOffered;
        };
        match action["disabled"]["reason"].as_str() {
            Some(reason) => Outcome::Refused(reason.to_owned()),
            None => Outcome::Extracted(self.applied(action)),
        }
    }

    fn actions(&mut self, bytes: Range<usize>, kind: &str) -> Vec<Value> {
        let start = position(&self.text, bytes.start, "utf-16");
        let end = position(&self.text, bytes.end, "utf-16");
        self.client.actions(&self.uri, &json!({"start": start, "end": end}), &[kind])
    }

    fn applied(&self, action: &Value) -> Variant {
        Variant { title: title(action).to_owned(), text: with_action_applied(&self.text, action) }
    }
}

fn title(action: &Value) -> &str {
    action["title"].as_str().unwrap()
}

fn is_for_selection(action: &Value) -> bool {
    title(action).starts_with("Extract the selection")
}

/// The text, and the selection between `«` and `»`.
fn without_marks(marked: &str) -> (String, Range<usize>) {
    let (before, rest) = marked.split_once('«').unwrap();
    let (selected, after) = rest.split_once('»').unwrap();
    ([before, selected, after].concat(), before.len()..before.len() + selected.len())
}

fn select(editor: &mut Editor, marked: &str) -> Outcome {
    let (text, selection) = without_marks(marked);
    editor.open(&text);
    editor.extract_bytes(selection)
}
