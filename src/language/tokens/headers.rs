//! What the first tokens of a declaration tell, where no grammar can be asked.

use super::{Range, Tokens, is_in};
use crate::language::lexer::TokenKind;

/// How many items of a header are looked at, which keeps each question here constant in time.
const LOOKAHEAD: usize = 60;

const CONTAINER_WORDS: &str =
    "class struct interface record enum object impl trait mod namespace module";

/// Words that stand before a `(`, or before a name and a `(`, without declaring a method.
const STATEMENT_WORDS: &str = "if else for foreach while do switch case try catch finally return throw \
    assert new await yield typeof void delete in of instanceof synchronized using lock fixed with";

impl Tokens<'_> {
    /// The keyword of the class or the like that is declared from `start` on.
    pub fn container_word(&self, start: usize) -> Option<usize> {
        let mut words =
            self.header(start).take_while(|&at| self.is_word(at) || self.text(at) == "-");
        let is_named = |at: usize| self.is_word(at + 1) || self.text(at + 1) == "<";
        words.find(|&at| is_in(CONTAINER_WORDS, self.text(at)) && is_named(at))
    }

    /// The name of the function that seems to be declared from `start` on.
    pub fn function_name(&self, start: usize) -> Option<usize> {
        let is_keyword =
            |&at: &usize| self.is_word(at) && is_in(self.phrasing.function_words, self.text(at));
        let mut modifiers =
            self.header(start).take_while(|&at| self.kind(at) != Some(TokenKind::Symbol));
        match modifiers.find(is_keyword) {
            Some(keyword) => self.name_after(keyword),
            None if self.phrasing.has_bare_methods => self.bare_method_name(start),
            None => None,
        }
    }

    /// The name before the `=` of the declaration that starts at `start`.
    pub fn assigned_name(&self, start: usize) -> Option<usize> {
        let last = self.header(start).last()?;
        (self.is_word(last) && self.text(last + 1) == "=").then_some(last)
    }

    /// Whether a type or a member starts here, and surely no statement.
    pub fn starts_declaration(&self, start: usize) -> bool {
        let first = self.text(self.after_annotations(start));
        let has_modifier =
            self.phrasing.has_bare_methods && is_in("public protected private static", first);
        has_modifier || self.container_word(start).is_some() || self.function_name(start).is_some()
    }

    /// Each parameter in the parentheses at `open`, without its default value.
    pub fn parameters(&self, open: usize) -> Vec<Range> {
        let mut parameters = Vec::new();
        let mut start = open + 1;
        let mut default = None;
        let mut angles = 0;
        for at in self.items(self.inside(open)).chain([self.partner(open)]) {
            match self.text(at) {
                "<" if self.is_attached(at) => angles += 1,
                ">" if angles > 0 => angles -= 1,
                "=" => default = default.or(Some(at)),
                "," | ")" if angles == 0 => {
                    parameters.push(start..default.take().unwrap_or(at));
                    start = at + 1;
                }
                _ => {}
            }
        }
        parameters.retain(|parameter| !parameter.is_empty());
        parameters
    }

    pub fn without_blanks(&self, range: Range) -> String {
        range.map(|at| self.text(at)).collect()
    }

    /// The items before a declaration's body or value.
    fn header(&self, start: usize) -> impl Iterator<Item = usize> {
        let first = self.after_annotations(start);
        let items = self.items(first..self.list.len()).take(LOOKAHEAD);
        let is_lone_line = move |at: usize| {
            at > first && self.starts_line(at) && self.list[at].indent <= self.list[first].indent
        };
        items.take_while(move |&at| {
            !is_in("{ } ) = ; =>", self.text(at)) && !self.text(at).is_empty() && !is_lone_line(at)
        })
    }

    /// The word before the parameters. Type parameters and a receiver may stand before it.
    fn name_after(&self, keyword: usize) -> Option<usize> {
        let mut name = None;
        let mut angles = 0;
        for at in self.header(keyword).skip(1) {
            match self.text(at) {
                "<" => angles += 1,
                ">" => angles -= 1,
                "(" if angles == 0 && name.is_some() => return name,
                _ if angles == 0 && self.is_word(at) => name = Some(at),
                _ => {}
            }
        }
        name.filter(|&name| name == keyword + 1)
    }

    fn bare_method_name(&self, start: usize) -> Option<usize> {
        let open = self
            .header(start)
            .find(|&at| self.text(at) == "(" && self.is_word(at.wrapping_sub(1)))?;
        let name = open - 1;
        let before = if name > self.after_annotations(start) { self.text_before(name) } else { "" };
        let is_void_method = before == "void" && self.phrasing.function_words.is_empty();
        let is_statement = is_in(STATEMENT_WORDS, self.text(name))
            || is_in(STATEMENT_WORDS, before) && !is_void_method
            || matches!(before, "." | "?." | "->" | ":");
        let has_type = !before.is_empty() && (self.follows_operand(name) || before == ">");
        let has_body = is_in("{ throws", self.text(self.after(open)));
        (!is_statement && (has_type || has_body)).then_some(name)
    }
}
