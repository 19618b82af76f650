//! What a language has to say about its syntax tree.

use super::lowering::{Lowering, Recognized};
use super::names::label;
use crate::flow::{ExprKind, StmtKind};
use crate::language::syntax::{Grammar, Node};
use crate::outline::{ANONYMOUS, FunctionKind, Host, LAMBDA};
use crate::text::Span;

pub struct Dialect {
    pub grammar: &'static Grammar,
    /// Between a container and what it holds.
    pub separator: &'static str,
    /// The annotations that silence a rule, with blanks between them.
    pub suppressing_annotations: &'static str,
    /// What the node declares, if anything. It is told whether the node stands directly in a type.
    pub declared: for<'t> fn(Node<'t>, bool) -> Option<Declared<'t>>,
    /// How control flows through the node, unless it only runs after what it holds.
    pub construct: for<'t> fn(&mut Lowering<'t>, Node<'t>) -> Recognized<'t>,
}

pub enum Declared<'t> {
    Function(Function<'t>),
    Container(Container<'t>),
    /// A member that is no function itself, such as Java's field, with its name and what it holds.
    Holder {
        name: Span,
        held: Vec<(Node<'t>, Declared<'t>)>,
        is_enum_constant: bool,
    },
    Package(String),
}

/// A class, a module or the like.
pub struct Container<'t> {
    pub name: String,
    pub name_span: Span,
    pub members: Vec<Node<'t>>,
    /// Of its members.
    pub host: Host,
}

pub struct Function<'t> {
    pub name: String,
    pub name_span: Span,
    pub kind: FunctionKind,
    /// The type that it belongs to without standing in it, as with a receiver.
    pub receiver: String,
    /// The parameter types, without blanks, in a language that has overloads.
    pub parameters: String,
    /// Its statements, or the one expression that gives its value.
    pub body: Vec<Node<'t>>,
}

pub enum Construct<'t> {
    Stmt(StmtKind),
    Expr(ExprKind),
    /// It reads as this node inside it, as parentheses do.
    Same(Node<'t>),
    /// Nothing in it runs.
    Inert,
}

impl<'t> Function<'t> {
    pub fn named(
        name: Node,
        kind: FunctionKind,
        body: impl IntoIterator<Item = Node<'t>>,
    ) -> Function<'t> {
        Function::called(&label(name.written()), name.span(), kind, body)
    }

    /// A literal that is bound to no name. It is known by `head`, its first tokens.
    pub fn lambda(head: Span, body: impl IntoIterator<Item = Node<'t>>) -> Function<'t> {
        Function::called(LAMBDA, head, FunctionKind::Lambda, body)
    }

    pub fn called(
        name: &str,
        name_span: Span,
        kind: FunctionKind,
        body: impl IntoIterator<Item = Node<'t>>,
    ) -> Function<'t> {
        Function {
            name: name.to_owned(),
            name_span,
            kind,
            receiver: String::new(),
            parameters: String::new(),
            body: body.into_iter().collect(),
        }
    }
}

impl<'t> Container<'t> {
    pub fn named(name: Node, body: Option<Node<'t>>, host: Host) -> Container<'t> {
        Container::called(&label(name.written()), name.span(), body, host)
    }

    pub fn anonymous(node: Node, body: Node<'t>) -> Container<'t> {
        Container::called(ANONYMOUS, node.head(), Some(body), Host::Class)
    }

    pub fn called(
        name: &str,
        name_span: Span,
        body: Option<Node<'t>>,
        host: Host,
    ) -> Container<'t> {
        let members = body.map(Node::children).unwrap_or_default();
        Container { name: name.to_owned(), name_span, members, host }
    }
}

impl<'t> From<Container<'t>> for Declared<'t> {
    fn from(container: Container<'t>) -> Self {
        Declared::Container(container)
    }
}

impl FunctionKind {
    /// A method in a type, and a function elsewhere.
    pub fn at(is_in_type: bool) -> FunctionKind {
        if is_in_type { FunctionKind::Method } else { FunctionKind::Function }
    }
}
