//! What an edit has to know of the rest of its file. This is the one place that lists the languages.

use super::spelling::Spelling;
use super::{csharp, go, java, javascript, kotlin, python, rust};
use crate::language::Language;
use crate::outline::Outline;
use crate::text::line_ending;

/// While this stays the same, so do the edits of a function that is not changed.
#[derive(PartialEq)]
pub struct Surroundings {
    pub(super) language: &'static Language,
    pub(super) line_ending: &'static str,
    pub(super) file: FileFacts,
}

#[derive(PartialEq)]
pub(super) enum FileFacts {
    Java(Box<java::Declared>),
    Python(python::Module),
    JavaScript(javascript::Module),
    Go,
    Rust,
    Kotlin,
    CSharp { has_not_patterns: bool },
}

impl Surroundings {
    pub fn of<M>(language: &'static Language, text: &str, outline: &Outline<M>) -> Surroundings {
        let file = match language.name {
            "python" => FileFacts::Python(python::Module::of(text)),
            "javascript" => FileFacts::JavaScript(javascript::Module::of(text, false)),
            "typescript" => FileFacts::JavaScript(javascript::Module::of(text, true)),
            "go" => FileFacts::Go,
            "rust" => FileFacts::Rust,
            "kotlin" => FileFacts::Kotlin,
            "csharp" => FileFacts::CSharp { has_not_patterns: text.contains(" is not ") },
            _ => FileFacts::Java(Box::new(java::Declared::of(text, outline))),
        };
        Surroundings { language: language.of_members(), line_ending: line_ending(text), file }
    }

    pub(super) fn spelling(&self) -> &'static Spelling {
        match self.file {
            FileFacts::CSharp { has_not_patterns: true } => &csharp::WITH_NOT_PATTERNS,
            _ => spelling_of(self.language),
        }
    }
}

pub fn spelling_of(language: &Language) -> &'static Spelling {
    match language.name {
        "python" => &python::SPELLING,
        "javascript" | "typescript" => &javascript::SPELLING,
        "go" => &go::SPELLING,
        "rust" => &rust::SPELLING,
        "kotlin" => &kotlin::SPELLING,
        "csharp" => &csharp::SPELLING,
        _ => &java::SPELLING,
    }
}
