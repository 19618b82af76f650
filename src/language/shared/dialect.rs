//! What a language has to say about itself.

use super::lexer::Lexicon;
use super::lower::{Lowered, Lowering};
use super::node::Node;
use crate::flow::{ExprKind, StmtKind};
use crate::outline::FunctionKind;
use crate::text::{Charset, Edit, Span};

pub struct Dialect {
    pub grammar: Option<fn() -> tree_sitter::Language>,
    /// What to try on a file that this grammar fails on.
    pub fallback: Option<&'static Dialect>,
    pub lexicon: Lexicon,
    /// Words and operators of which each construct and each function holds one. Code without any
    /// is not walked, so one too many costs only time.
    pub markers: &'static [&'static str],
    /// Words that stand before a function's name.
    pub function_words: &'static [&'static str],
    /// Hides from the grammar what it cannot read. Each edit keeps the length of its span.
    pub disguises: fn(&str) -> Vec<Edit>,
    /// Nodes in which an error of the grammar costs nothing, as types do not branch.
    pub harmless: &'static [&'static str],
    /// The ways to parse a function's lines alone, as what stands before and after them. A type is named `X`.
    pub surroundings: &'static [[&'static str; 2]],
    pub declared_encoding: fn(&[u8]) -> Option<Charset>,
    /// What the node declares, if anything. It is told whether the node stands directly in a type.
    pub declared: for<'t> fn(Node<'t>, bool) -> Option<Declared<'t>>,
    /// How control flows through the node, unless it only runs after what it holds.
    pub construct: for<'t> fn(&mut Lowering<'t>, Node<'t>) -> Lowered<Option<Construct<'t>>>,
}

impl Dialect {
    /// The parts that most languages can leave as they are.
    pub const PLAIN: Dialect = Dialect {
        grammar: None,
        fallback: None,
        lexicon: Lexicon::C_LIKE,
        markers: &[],
        function_words: &[],
        disguises: |_| Vec::new(),
        harmless: &[],
        surroundings: &[["", ""], ["class X {\n", "}"]],
        declared_encoding: |_| None,
        declared: |_, _| None,
        construct: |_, _| Ok(None),
    };
}

pub enum Declared<'t> {
    Function(Function<'t>),
    /// A class, module or the like, with what it holds.
    Container {
        name: String,
        name_span: Span,
        members: Vec<Node<'t>>,
        is_type: bool,
    },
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
        Function::called(name.label(), name.span(), kind, body)
    }

    /// A literal that is bound to no name. It is known by `head`, its first tokens.
    pub fn lambda(head: Span, body: impl IntoIterator<Item = Node<'t>>) -> Function<'t> {
        Function::called("(lambda)".to_owned(), head, FunctionKind::Lambda, body)
    }

    pub fn called(
        name: String,
        name_span: Span,
        kind: FunctionKind,
        body: impl IntoIterator<Item = Node<'t>>,
    ) -> Function<'t> {
        Function {
            name,
            name_span,
            kind,
            receiver: String::new(),
            parameters: String::new(),
            body: body.into_iter().collect(),
        }
    }
}

impl<'t> Declared<'t> {
    pub fn container(name: Node, body: Option<Node<'t>>, is_type: bool) -> Declared<'t> {
        let members = body.map(Node::children).unwrap_or_default();
        Declared::Container { name: name.label(), name_span: name.span(), members, is_type }
    }
}

impl FunctionKind {
    /// A method in a type, and a function elsewhere.
    pub fn at(is_in_type: bool) -> FunctionKind {
        if is_in_type { FunctionKind::Method } else { FunctionKind::Function }
    }
}
