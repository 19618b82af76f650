//! The edits that refactor a function, behind the one interface that `hints` calls.
//! Knows neither ranking nor LSP. All spans count from the member's start.

mod comments;
mod fix;
mod interface;
mod java;
mod layout;

pub use fix::{Fix, Located};
pub use interface::{Flattening, Refusal, Region, Rewriter};

use crate::language::Language;
use crate::outline::{Definition, Host, Lowered, Outline};

/// What a file declares beside the function that is refactored. Nothing, in a language without edits.
#[derive(PartialEq)]
pub struct Surroundings(Option<java::Declared>);

/// A function to refactor.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub member_text: &'a str,
    pub host: Host,
    pub container: &'a str,
    pub definition: &'a Definition,
    pub surroundings: &'a Surroundings,
}

impl Surroundings {
    pub fn of<M>(language: &Language, text: &str, outline: &Outline<M>) -> Surroundings {
        Surroundings((language.name == "java").then(|| java::Declared::of(text, outline)))
    }
}

impl Subject<'_> {
    pub fn has_edits(&self) -> bool {
        self.surroundings.0.is_some()
    }

    /// Parses the function, and lends `work` a rewriter for it.
    pub fn rewrite<T>(&self, work: impl FnOnce(&dyn Rewriter) -> T) -> Option<T> {
        let Subject { member_text, host, container, definition, surroundings } = *self;
        match &surroundings.0 {
            Some(file) => {
                java::with(&java::Source { member_text, host, container, definition, file }, work)
            }
            None => Some(work(&interface::NoEdits)),
        }
    }

    /// The functions in an edited text of the member.
    pub fn lower(&self, member_text: &str) -> Option<Lowered> {
        crate::language::FIRST.lower_members(member_text, self.host)
    }
}
