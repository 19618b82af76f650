//! C#'s `#if`, which may stand between any two tokens. Between members all its branches are read,
//! and elsewhere the first.

use crate::language::lexer::Lexed;
use crate::text::{Span, words};

/// Drops the tokens of the branches that are not read.
pub fn choose_branches(text: &str, lexed: &mut Lexed) {
    let mut directives =
        lexed.comments.iter().filter(|comment| comment.of(text).starts_with('#')).peekable();
    if directives.peek().is_none() {
        return;
    }
    let mut state = State::default();
    lexed.tokens.retain(|token| {
        while let Some(&directive) =
            directives.next_if(|directive| directive.start < token.span().start)
        {
            state.direct(directive, text);
        }
        if state.skipping.is_none() {
            state.place.follow(token.text(text));
        }
        state.skipping.is_none()
    });
    directives.for_each(|&directive| state.direct(directive, text));
    lexed.conditionals = state.conditionals;
}

#[derive(Default)]
struct State {
    place: Place,
    /// Each open `#if`: its index in `conditionals`, and where it stood.
    open: Vec<(usize, Place)>,
    /// How many were open when a branch began that is not read.
    skipping: Option<usize>,
    conditionals: Vec<Span>,
}

impl State {
    fn direct(&mut self, directive: Span, text: &str) {
        match words(directive.of(text)).next().unwrap_or_default() {
            "if" => {
                self.open.push((self.conditionals.len(), self.place));
                self.conditionals.push(directive);
            }
            "elif" | "else" => {
                let is_back = self.open.last().is_some_and(|&(_, place)| place == self.place);
                if !is_back || !self.place.is_between_members() {
                    self.skipping.get_or_insert(self.open.len());
                }
            }
            "endif" => {
                self.skipping.take_if(|depth| *depth == self.open.len());
                if let Some((index, _)) = self.open.pop() {
                    self.conditionals[index].end = directive.end;
                }
            }
            _ => {}
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Place {
    /// The open braces of types and namespaces, and inside those the others.
    types: usize,
    code: usize,
    /// Whether a declaration has begun, and whether it is that of a type or a namespace.
    has_begun: bool,
    declares_type: bool,
    /// In `where T : class` a method has begun already.
    has_constraints: bool,
}

impl Place {
    fn is_between_members(&self) -> bool {
        self.code == 0 && !self.has_begun
    }

    fn follow(&mut self, token: &str) {
        match token {
            "{" if self.code == 0 && self.declares_type => self.types += 1,
            "{" => self.code += 1,
            "}" if self.code > 0 => self.code -= 1,
            "}" => self.types = self.types.saturating_sub(1),
            ";" => {}
            word => {
                self.has_constraints |= word == "where";
                self.declares_type |= !self.has_constraints
                    && matches!(
                        word,
                        "class" | "struct" | "interface" | "record" | "namespace" | "extension"
                    );
                self.has_begun = true;
                return;
            }
        }
        *self = Place { types: self.types, code: self.code, ..Place::default() };
    }
}
