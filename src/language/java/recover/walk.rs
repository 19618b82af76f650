//! Follows the brackets of one member, token by token.

use super::tokens::Tokens;
use crate::outline::Host;

/// The class body, or the file, whose members are being read.
#[derive(Clone, Copy)]
pub struct Scope<'t> {
    pub name: &'t str,
    /// The indentation of the class's header; `None` for the file.
    pub indent: Option<usize>,
    /// The token that no member reaches past.
    pub end: usize,
    pub host: Host,
    pub depth: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Open {
    Code,
    Class,
    Parentheses,
    ArgumentsOfNew,
}

/// How far a `new` has come.
#[derive(Clone, Copy, PartialEq)]
enum Creation {
    No,
    InType,
    AfterArguments,
}

pub struct Walk<'a> {
    tokens: &'a Tokens<'a>,
    scope: Scope<'a>,
    /// The member's first token after its modifiers.
    header: usize,
    past_the_end: bool,
    open: Vec<Open>,
    has_value: bool,
    creation: Creation,
    /// Of the local type whose body is to come.
    type_name: Option<usize>,
}

impl<'a> Walk<'a> {
    pub fn new(
        tokens: &'a Tokens<'a>,
        scope: Scope<'a>,
        header: usize,
        past_the_end: bool,
    ) -> Walk<'a> {
        Walk {
            tokens,
            scope,
            header,
            past_the_end,
            open: Vec::new(),
            has_value: false,
            creation: Creation::No,
            type_name: None,
        }
    }

    /// Past a member's end, all is read as if it were still in the body.
    pub fn reopen_body(&mut self) {
        if self.past_the_end && self.open.is_empty() {
            self.open.push(Open::Code);
        }
    }

    /// The member's end, if the token at `at` is its `;` or already belongs to its class.
    pub fn end_before(&self, at: usize) -> Option<usize> {
        let is_outermost = self.open.is_empty();
        match self.tokens.text(at) {
            "," | ";" if is_outermost && self.scope.host == Host::EnumConstants => Some(at),
            "}" if !self.open.iter().rev().any(|it| matches!(it, Open::Code | Open::Class)) => {
                Some(at)
            }
            ";" if is_outermost => Some(at + 1),
            _ => None,
        }
    }

    pub fn has_closed_body(&self, at: usize) -> bool {
        self.tokens.text(at) == "}" && self.open.is_empty() && !self.has_value && !self.past_the_end
    }

    /// Whether the token can only be part of another member's header.
    pub fn is_intruder(&self, at: usize) -> bool {
        if self.tokens.declares_type(at) {
            return self.open.is_empty() && at > self.header;
        }
        let in_code = self.open.last().map_or(self.has_value, |it| *it != Open::Class);
        in_code
            && self.creation != Creation::InType
            && self.tokens.is_word(at)
            && self.tokens.betrays_member(at, self.scope.name)
    }

    /// If the token opens the body of a class, gives the name that it may have.
    pub fn follow(&mut self, at: usize) -> Option<Option<usize>> {
        let creation = self.creation;
        if creation == Creation::AfterArguments {
            self.creation = Creation::No;
        }
        match self.tokens.text(at) {
            "=" | "default" => self.has_value |= self.open.is_empty(),
            "new" => self.creation = Creation::InType,
            "[" | ";" => (self.creation, self.type_name) = (Creation::No, None),
            "(" => self.open_parentheses(),
            ")" => self.close_parentheses(),
            "{" => return self.open_braces(creation == Creation::AfterArguments),
            "}" => {
                while matches!(self.open.pop(), Some(Open::Parentheses | Open::ArgumentsOfNew)) {}
            }
            _ => {
                self.type_name = self.tokens.declares_type(at).then_some(at + 1).or(self.type_name)
            }
        }
        None
    }

    fn open_parentheses(&mut self) {
        let is_of_new = std::mem::replace(&mut self.creation, Creation::No) == Creation::InType;
        self.open.push(if is_of_new { Open::ArgumentsOfNew } else { Open::Parentheses });
    }

    fn close_parentheses(&mut self) {
        if self.open.pop_if(|it| matches!(it, Open::Parentheses | Open::ArgumentsOfNew))
            == Some(Open::ArgumentsOfNew)
        {
            self.creation = Creation::AfterArguments;
        }
    }

    fn open_braces(&mut self, follows_new: bool) -> Option<Option<usize>> {
        let is_constant = self.scope.host == Host::EnumConstants && self.open.is_empty();
        let name = self.type_name.take().or(is_constant.then_some(self.header));
        let is_class = follows_new || name.is_some();
        self.open.push(if is_class { Open::Class } else { Open::Code });
        self.creation = Creation::No;
        is_class.then_some(name)
    }
}
