//! One function's syntax to [`flow`](crate::flow). The dialect names the constructs, and all else
//! only runs after whatever branches inside it.

use super::dialect::{Construct, Declared, Dialect};
use super::lexer::is_in_word;
use super::node::Node;
use crate::flow::{Expr, ExprKind, Keyword, Step, Stmt, StmtKind};
use crate::limits;
use crate::outline::{Cause, Problem};
use crate::text::Span;

pub type Lowered<T> = Result<T, Problem>;

/// Where a text has a word or an operator that may start a branch or a function.
pub struct Markers(Vec<usize>);

impl Markers {
    pub fn of(text: &str, markers: &[&str]) -> Markers {
        let mut by_first_byte: [Vec<&[u8]>; 128] = std::array::from_fn(|_| Vec::new());
        markers
            .iter()
            .for_each(|it| by_first_byte[usize::from(it.as_bytes()[0])].push(it.as_bytes()));
        let (bytes, mut places, mut at) = (text.as_bytes(), Vec::new(), 0);
        while let Some(&first) = bytes.get(at) {
            let rest = &bytes[at..];
            let candidates = by_first_byte.get(usize::from(first)).map_or(&[][..], Vec::as_slice);
            // A byte-order mark or a wide blank is no part of the word after it.
            let length = rest.iter().take_while(|&&it| it < 128 && is_in_word(it)).count();
            if candidates
                .iter()
                .any(|&it| if length > 0 { it == &rest[..length] } else { rest.starts_with(it) })
            {
                places.push(at);
            }
            at += length.max(1);
        }
        Markers(places)
    }
}

pub struct Lowering<'t> {
    dialect: &'t Dialect,
    markers: &'t Markers,
    origin: usize,
    depth: usize,
    /// Whether the construct that is being lowered stands where a value is wanted.
    pub gives_value: bool,
    /// The functions and types met, which are no part of this function.
    pub(super) nested: Vec<(Node<'t>, Declared<'t>)>,
}

impl<'t> Lowering<'t> {
    pub(super) fn new(dialect: &'t Dialect, markers: &'t Markers, origin: usize) -> Self {
        Lowering { dialect, markers, origin, depth: 0, gives_value: false, nested: Vec::new() }
    }

    pub(super) fn body(&mut self, nodes: &[Node<'t>], span: Span) -> Lowered<Stmt> {
        match nodes {
            [only] if self.may_branch(*only) => self.value(*only),
            _ if nodes.iter().any(|&it| self.may_branch(it)) => {
                Ok(Stmt::block(span.relative_to(self.origin), self.statements(nodes)?))
            }
            _ => Ok(Stmt::simple(span.relative_to(self.origin))),
        }
    }

    pub fn statement(&mut self, node: Node<'t>) -> Lowered<Stmt> {
        self.placed(node, false)
    }

    /// A statement, or an expression that stands as a body and gives its value.
    pub fn value(&mut self, node: Node<'t>) -> Lowered<Stmt> {
        self.placed(node, true)
    }

    pub fn statements(&mut self, nodes: &[Node<'t>]) -> Lowered<Vec<Stmt>> {
        nodes.iter().map(|&node| self.statement(node)).collect()
    }

    /// The statements as a block at the place of `node`.
    pub fn block(&mut self, node: Node<'t>, statements: &[Node<'t>]) -> Lowered<Stmt> {
        let span = statements
            .first()
            .map_or(Span::at(node.span().end), |first| first.span().to(node.span()));
        Ok(Stmt::block(span.relative_to(self.origin), self.statements(statements)?))
    }

    pub fn expression(&mut self, node: Node<'t>) -> Lowered<Expr> {
        let span = self.span(node);
        let kind = match if self.may_branch(node) {
            self.construct(node, true)?
        } else {
            Some(Construct::Inert)
        } {
            Some(Construct::Expr(kind)) => kind,
            Some(Construct::Stmt(kind)) => ExprKind::Stmt(Box::new(Stmt { span, kind })),
            Some(Construct::Same(inner)) => return limits::recurse(|| self.expression(inner)),
            Some(Construct::Inert) => ExprKind::Plain(Vec::new()),
            None => ExprKind::Plain(self.branches(&node.children())?),
        };
        Ok(Expr { span, kind })
    }

    /// The outermost expressions that branch in `nodes`, left to right. Keeps its own stack,
    /// because a concatenation or a chain of calls is as deep as it is long.
    pub fn branches(&mut self, nodes: &[Node<'t>]) -> Lowered<Vec<Expr>> {
        let (mut found, mut pending) =
            (Vec::new(), nodes.iter().rev().copied().collect::<Vec<_>>());
        while let Some(node) = pending.pop() {
            if !self.may_branch(node) {
                continue;
            }
            let span = self.span(node);
            match self.construct(node, true)? {
                Some(Construct::Expr(kind)) => found.push(Expr { span, kind }),
                Some(Construct::Stmt(kind)) => {
                    found.push(Expr { span, kind: ExprKind::Stmt(Box::new(Stmt { span, kind })) })
                }
                Some(Construct::Same(inner)) => pending.push(inner),
                Some(Construct::Inert) => {}
                None => pending.extend(node.children().into_iter().rev()),
            }
        }
        Ok(found)
    }

    /// `nodes` as one node of the graph, which stands for the code at `span` of the text.
    pub fn step(&mut self, span: Span, nodes: &[Node<'t>]) -> Lowered<Step> {
        Ok(Step { span: span.relative_to(self.origin), branches: self.branches(nodes)? })
    }

    pub fn statement_in(&mut self, node: Node<'t>, field: &str) -> Lowered<Stmt> {
        self.statement(self.required(node, node.field(field))?)
    }

    pub fn expression_in(&mut self, node: Node<'t>, field: &str) -> Lowered<Expr> {
        self.expression(self.required(node, node.field(field))?)
    }

    pub fn required<T>(&self, parent: Node, child: Option<T>) -> Lowered<T> {
        child.ok_or_else(|| Problem { offset: self.span(parent).start, cause: Cause::Syntax })
    }

    /// The keyword `word` of `node`, or else an empty one at its start.
    pub fn keyword(&self, node: Node, word: &'static str) -> Keyword {
        let start = node.span().start;
        let span = match node.text().starts_with(word) {
            true => Span::new(start, start + word.len()),
            false => node.child(word).map_or(Span::at(start), Node::span),
        };
        Keyword { span: span.relative_to(self.origin), word }
    }

    /// Whether the construct that is being lowered is the whole body of its function.
    pub fn is_at_top(&self) -> bool {
        self.depth == 1
    }

    pub fn span(&self, node: Node) -> Span {
        self.place(node.span())
    }

    /// A span of the text as one of the flow.
    pub fn place(&self, span: Span) -> Span {
        span.relative_to(self.origin)
    }

    /// False if nothing in this node branches, jumps or defines a function. Costs no walk.
    fn may_branch(&self, node: Node) -> bool {
        let (span, all) = (node.span(), &self.markers.0);
        all.get(all.partition_point(|&at| at < span.start)).is_some_and(|&at| at < span.end)
    }

    fn placed(&mut self, node: Node<'t>, gives_value: bool) -> Lowered<Stmt> {
        let span = self.span(node);
        let kind = match self.construct(node, gives_value)? {
            Some(Construct::Stmt(kind)) => kind,
            Some(Construct::Expr(kind)) if gives_value => StmtKind::Value(Expr { span, kind }),
            Some(Construct::Expr(kind)) => StmtKind::Simple(vec![Expr { span, kind }]),
            Some(Construct::Same(inner)) => {
                return limits::recurse(|| self.placed(inner, gives_value));
            }
            None if self.may_branch(node) => StmtKind::Simple(self.branches(&node.children())?),
            Some(Construct::Inert) | None => StmtKind::Simple(Vec::new()),
        };
        Ok(Stmt { span, kind })
    }

    fn construct(&mut self, node: Node<'t>, gives_value: bool) -> Lowered<Option<Construct<'t>>> {
        if let Some(declared) =
            self.may_branch(node).then(|| (self.dialect.declared)(node, false)).flatten()
        {
            self.nested.push((node, declared));
            return Ok(Some(Construct::Inert));
        }
        // A construct and its block are two levels, so the bound is twice the limit.
        if self.depth > 2 * limits::NESTING {
            return Err(Problem { offset: self.span(node).start, cause: Cause::TooDeep });
        }
        (self.depth, self.gives_value) = (self.depth + 1, gives_value);
        let construct = limits::recurse(|| (self.dialect.construct)(self, node));
        self.depth -= 1;
        construct
    }
}
