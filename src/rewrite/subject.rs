//! A function to refactor, in its member and its file.

use super::surroundings::Surroundings;
use crate::language::Language;
use crate::outline::{Definition, Host};

#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub member_text: &'a str,
    pub host: Host,
    pub container: &'a str,
    pub definition: &'a Definition,
    /// The first line of each statement or declaration around the member, outermost first.
    pub outer_headers: &'a [&'a str],
    pub surroundings: &'a Surroundings,
}

impl Subject<'_> {
    pub fn language(&self) -> &'static Language {
        self.surroundings.language
    }

    /// The functions in an edited text of the member. None if it does not parse.
    pub fn definitions_in(&self, member_text: &str) -> Vec<Definition> {
        self.definitions_as(member_text, self.host)
    }

    /// The same for the text of a new function, which may stand inside or outside the class.
    pub fn definitions_in_new(&self, text: &str) -> Vec<Definition> {
        let in_class = self.definitions_as(text, Host::Class);
        if in_class.is_empty() { self.definitions_as(text, Host::Module) } else { in_class }
    }

    fn definitions_as(&self, text: &str, host: Host) -> Vec<Definition> {
        let wrappers = (self.surroundings.spelling().wrappers)(host);
        let mut readings =
            wrappers.iter().map(|&wrapper| self.language().definitions(text, wrapper));
        let is_whole = |definitions: &Vec<Definition>| {
            !definitions.is_empty() && definitions.iter().all(|definition| definition.body.is_ok())
        };
        readings.find(is_whole).unwrap_or_default()
    }
}
