//! The plain data that any language gives: functions, members and problems.
//!
//! The unit of work is the *member*: a method, field or other declaration, with the lambdas and
//! classes inside it. What a member lowers to depends on its own text alone, and its spans count
//! from its own start, so an edit elsewhere leaves it reusable.

use crate::flow::Stmt;
use crate::text::Span;

/// What the caller makes of members, and which ones it has seen before.
pub trait Members {
    type Member: Clone;
    fn reuse(&self, text: &str, host: Host) -> Option<Self::Member>;
    fn adopt(&self, lowered: Lowered) -> Self::Member;
}

/// A file, cut into members.
pub struct Outline<M> {
    pub package: String,
    /// In source order.
    pub members: Vec<Placed<M>>,
    pub broken: Vec<Broken>,
    /// The named types that are not inside a member.
    pub types: Vec<Declaration>,
}

impl<M> Default for Outline<M> {
    fn default() -> Self {
        Outline { package: String::new(), members: vec![], broken: vec![], types: vec![] }
    }
}

#[derive(Clone)]
pub struct Placed<M> {
    /// Includes the indentation before the member.
    pub span: Span,
    pub host: Host,
    pub container: std::sync::Arc<str>,
    pub member: M,
}

impl<M> Placed<M> {
    /// All the code of `text` that is in no other member.
    pub fn loose(text: &str, member: M) -> Placed<M> {
        Placed { span: Span::new(0, text.len()), host: Host::File, container: "".into(), member }
    }
}

/// Where a member stands, as far as that changes its grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Host {
    Class,
    EnumConstants,
    Annotation,
    /// Outside any type.
    Module,
    /// The member is all the code that is in no other.
    File,
}

/// A stretch of a file that is not valid code, or is past a limit.
#[derive(Clone)]
pub struct Broken {
    pub span: Span,
    pub container: String,
    /// The name of the function that it seems to be.
    pub name: Option<(String, Span)>,
    pub problem: Problem,
}

impl Broken {
    pub fn moved(self, place: &impl Fn(Span) -> Span) -> Broken {
        let problem =
            Problem { offset: place(Span::at(self.problem.offset)).start, ..self.problem };
        Broken {
            span: place(self.span),
            name: self.name.map(|(name, span)| (name, place(span))),
            problem,
            ..self
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Problem {
    pub offset: usize,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Syntax,
    /// A bracket, string or comment, named by its opening.
    Unclosed(&'static str),
    Unopened(&'static str),
    TooDeep,
    TooManyAngles,
    TooSlow,
    Bug,
}

impl std::fmt::Display for Cause {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        use crate::limits::{NESTING, OPEN_ANGLES};
        match self {
            Cause::Syntax => write!(f, "syntax error"),
            Cause::Unclosed(opening) => write!(f, "unclosed `{opening}`"),
            Cause::Unopened(closing) => write!(f, "unmatched `{closing}`"),
            Cause::TooSlow => write!(f, "code that the parser would take too long to read"),
            Cause::Bug => write!(f, "internal error in cyclens"),
            Cause::TooDeep => write!(f, "nesting deeper than the limit of {NESTING}"),
            Cause::TooManyAngles => write!(f, "more open `<` than the limit of {OPEN_ANGLES}"),
        }
    }
}

/// What one member holds.
#[derive(Clone, Default)]
pub struct Lowered {
    /// In the order of their names.
    pub definitions: Vec<Definition>,
    /// Everything in the member that can carry an annotation and hold a function.
    pub declarations: Vec<Declaration>,
}

impl Lowered {
    pub fn move_spans(&mut self, place: &impl Fn(Span) -> Span) {
        for it in
            self.definitions.iter_mut().map(|it| &mut it.declaration).chain(&mut self.declarations)
        {
            *it = it.moved(place);
        }
        for definition in &mut self.definitions {
            match &mut definition.body {
                Ok(body) => body.move_spans(place),
                Err(problem) => problem.offset = place(Span::at(problem.offset)).start,
            }
        }
    }
}

/// A function as it is written.
#[derive(Clone)]
pub struct Definition {
    pub name: String,
    pub kind: FunctionKind,
    /// The local and anonymous classes around it, within its member.
    pub inner_container: String,
    /// The parameter types, without blanks.
    pub parameters: String,
    pub declaration: Declaration,
    pub body: Result<Stmt, Problem>,
}

#[derive(Clone, Copy, Debug)]
pub struct Declaration {
    pub span: Span,
    /// The name, or the first tokens where there is none.
    pub name: Span,
}

impl Declaration {
    pub fn moved(self, place: &impl Fn(Span) -> Span) -> Declaration {
        Declaration { span: place(self.span), name: place(self.name) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FunctionKind {
    Method,
    Constructor,
    Initializer,
    Lambda,
    Field,
    /// One that belongs to no type.
    Function,
}

pub const ANONYMOUS: &str = "(anonymous)";
pub const INITIALIZER: &str = "(initializer)";

/// Joins the names of two nested containers, either of which may be empty.
pub fn joined(outer: &str, separator: &str, inner: &str) -> String {
    [outer, if outer.is_empty() || inner.is_empty() { "" } else { separator }, inner].concat()
}

pub fn qualify(outer: &str, inner: &str) -> String {
    joined(outer, ".", inner)
}
