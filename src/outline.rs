//! The plain data that any language gives: functions, members and problems.
//!
//! The unit of work is the *member*: a method, field or other declaration, with the lambdas and
//! classes inside it. What a member lowers to depends on its own text alone, and its spans count
//! from its own start, so an edit elsewhere leaves it reusable.

use std::sync::Arc;

use crate::flow::{Sizes, Stmt};
use crate::text::Span;

/// What the caller makes of members, and which ones it has seen before.
pub trait Members {
    type Member: Clone;
    fn reuse(&self, text: &str, heading: &str, host: Host) -> Option<Self::Member>;
    fn adopt(&self, lowered: Lowered) -> Self::Member;
}

/// A file, cut into members. Each list is in source order.
pub struct Outline<M> {
    pub package: String,
    pub members: Vec<Placed<M>>,
    pub broken: Vec<Broken>,
    /// Those that are not inside a member.
    pub types: Vec<Type>,
    pub directives: Vec<Directive>,
    /// Where the text can be cut, so that an edit need not read all of it.
    pub pieces: Vec<Piece>,
    /// The code outside members that is read again after any edit, since its meaning is not local.
    pub anchors: Vec<Span>,
}

impl<M> Default for Outline<M> {
    fn default() -> Self {
        Outline {
            package: String::new(),
            members: Vec::new(),
            broken: Vec::new(),
            types: Vec::new(),
            directives: Vec::new(),
            pieces: Vec::new(),
            anchors: Vec::new(),
        }
    }
}

impl<M> Outline<M> {
    pub fn member_around(&self, span: Span) -> Option<&Placed<M>> {
        let started = self.members.partition_point(|placed| placed.span.start <= span.start);
        self.members[..started].last().filter(|placed| placed.span.contains(span))
    }

    /// The innermost type around `offset`, and the host of its members.
    pub fn container_at(&self, offset: usize) -> (&str, Host) {
        let started = self.types.partition_point(|it| it.declaration.span.start < offset);
        let innermost = self.types[..started].iter().rfind(|it| offset < it.declaration.span.end);
        innermost.map_or(("", Host::Module), |it| (&it.qualified_name, it.host))
    }

    /// What starts within `span`, which has neither broken code nor anchors.
    pub fn part(&self, span: Span) -> Outline<M>
    where
        M: Clone,
    {
        fn within<T: Clone>(all: &[T], span: Span, start_of: fn(&T) -> usize) -> Vec<T> {
            let first_from = |offset| all.partition_point(|item| start_of(item) < offset);
            all[first_from(span.start)..first_from(span.end)].to_vec()
        }
        Outline {
            members: within(&self.members, span, |placed| placed.span.start),
            types: within(&self.types, span, |it| it.declaration.span.start),
            directives: within(&self.directives, span, |directive| directive.span.start),
            pieces: within(&self.pieces, span, |piece| piece.span.start),
            ..Outline::default()
        }
    }

    /// Adds a [`part`](Self::part), and leaves the lists to be sorted.
    pub fn append(&mut self, part: Outline<M>) {
        self.members.extend(part.members);
        self.types.extend(part.types);
        self.directives.extend(part.directives);
        self.pieces.extend(part.pieces);
    }

    pub fn sort(&mut self) {
        self.members.sort_by_key(|placed| placed.span);
        self.types.sort_by_key(|it| it.declaration.span.start);
        self.directives.sort_by_key(|directive| directive.span);
        self.pieces.sort_by_key(|piece| (piece.span.start, piece.depth));
    }

    pub fn move_spans(&mut self, place: &impl Fn(Span) -> Span) {
        let members = self.members.iter_mut().map(|placed| &mut placed.span);
        let pieces = self.pieces.iter_mut().map(|piece| &mut piece.span);
        members.chain(pieces).chain(&mut self.anchors).for_each(|span| *span = place(*span));
        self.types.iter_mut().for_each(|it| it.declaration = it.declaration.moved(place));
        self.broken.iter_mut().for_each(|broken| broken.move_spans(place));
        self.directives.iter_mut().for_each(|directive| directive.move_spans(place));
    }
}

#[derive(Clone)]
pub struct Placed<M> {
    /// Includes the indentation before the member.
    pub span: Span,
    pub host: Host,
    pub container: Arc<str>,
    /// What it is called, which may depend on the code just before it.
    pub heading: Arc<str>,
    pub member: M,
}

impl<M> Placed<M> {
    /// All the code of `text` that is in no other member.
    pub fn loose(text: &str, member: M) -> Placed<M> {
        let span = Span::new(0, text.len());
        Placed {
            span,
            host: Host::File,
            container: Arc::default(),
            heading: Arc::default(),
            member,
        }
    }
}

/// A class, a module or the like.
#[derive(Clone)]
pub struct Type {
    pub declaration: Declaration,
    pub qualified_name: Arc<str>,
    /// Of its members.
    pub host: Host,
}

/// A declaration, statement or entry of a list, outside any member.
#[derive(Clone, Copy)]
pub struct Piece {
    pub span: Span,
    /// How many others it is inside.
    pub depth: usize,
    pub starts_line: bool,
}

/// A comment or annotation that silences rules.
#[derive(Clone)]
pub struct Directive {
    pub span: Span,
    /// Where it applies: at its own place, or for one above code, at that code.
    pub anchors: Vec<usize>,
    pub reach: Reach,
    /// Empty for every rule.
    pub rules: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// The declaration whose header holds the anchor.
    Declaration,
    /// Each declaration that starts on an anchor's line. If there is none, and the comment is the
    /// first line of the body that `opens` at this offset, the function with that body.
    Line {
        opens: Option<usize>,
    },
    File,
}

impl Directive {
    fn move_spans(&mut self, place: &impl Fn(Span) -> Span) {
        self.span = place(self.span);
        let opening = match &mut self.reach {
            Reach::Line { opens } => opens.as_mut(),
            _ => None,
        };
        for offset in self.anchors.iter_mut().chain(opening) {
            *offset = place(Span::at(*offset)).start;
        }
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
    pub fn declaration(&self) -> Declaration {
        Declaration::new(
            self.span,
            self.name.as_ref().map_or(Span::at(self.span.start), |name| name.1),
        )
    }

    fn move_spans(&mut self, place: &impl Fn(Span) -> Span) {
        self.span = place(self.span);
        self.problem.offset = place(Span::at(self.problem.offset)).start;
        self.name.iter_mut().for_each(|(_, span)| *span = place(*span));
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
    Indentation,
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
            Cause::Syntax => write!(f, "a syntax error, or syntax that cyclens does not know"),
            Cause::Indentation => write!(f, "indentation that matches no block"),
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
            definition.sizes.move_spans(place);
            definition.assertions.iter_mut().for_each(|span| *span = place(*span));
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
    /// Its name with the functions, calls and classes around it in its member: `load > then(…)`.
    pub place: String,
    /// The parameter types, without blanks.
    pub parameters: String,
    /// Those of the functions around it.
    pub outer_parameters: String,
    /// Whether it is a literal that has its name through a wrapping call.
    pub is_wrapped: bool,
    /// If it is a lambda, the call that it is given to: `then(…)`.
    pub call: Option<String>,
    pub declaration: Declaration,
    pub body: Result<Stmt, Problem>,
    /// Empty if it does not branch.
    pub sizes: Sizes,
    /// The statements that assert something, and hold a decision.
    pub assertions: Vec<Span>,
}

#[derive(Clone, Copy, Debug)]
pub struct Declaration {
    pub span: Span,
    /// The name, or the first tokens where there is none.
    pub name: Span,
    /// Where the body starts, if it is a function.
    pub body: Option<usize>,
}

impl Declaration {
    pub fn new(span: Span, name: Span) -> Declaration {
        Declaration { span, name, body: None }
    }

    pub fn moved(self, place: &impl Fn(Span) -> Span) -> Declaration {
        let body = self.body.map(|start| place(Span::at(start)).start);
        Declaration { span: place(self.span), name: place(self.name), body }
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
pub const LAMBDA: &str = "(lambda)";
pub const MODULE: &str = "(module)";

/// Between a function and one inside it.
pub const WITHIN: &str = " > ";

/// Joins the names of two nested containers, either of which may be empty.
pub fn joined(outer: &str, separator: &str, inner: &str) -> String {
    [outer, if outer.is_empty() || inner.is_empty() { "" } else { separator }, inner].concat()
}
