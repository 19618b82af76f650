//! One function's syntax to [`flow`](crate::flow). The dialect names the constructs, and all else
//! only runs after whatever branches inside it.

use super::dialect::{Construct, Declared, Dialect};
use crate::flow::{Expr, ExprKind, Keyword, Step, Stmt, StmtKind};
use crate::language::syntax::Node;
use crate::limits;
use crate::outline::{Cause, Problem};
use crate::text::Span;

pub type Lowered<T> = Result<T, Problem>;

/// `None` for a node that is no construct.
pub type Recognized<'t> = Lowered<Option<Construct<'t>>>;

/// These count as no level of nesting, since brackets have a limit of their own.
const BLOCKS: [&str; 5] =
    ["block", "statement_block", "statements", "control_structure_body", "constructor_body"];

pub struct Lowering<'t> {
    dialect: &'t Dialect,
    conditionals: &'t [Span],
    origin: usize,
    depth: usize,
    /// Whether the construct that is being lowered stands where a value is wanted.
    pub gives_value: bool,
    /// The functions and types met, which are no part of this function.
    pub(super) nested: Vec<(Node<'t>, Declared<'t>)>,
}

impl<'t> Lowering<'t> {
    pub(super) fn new(dialect: &'t Dialect, conditionals: &'t [Span], origin: usize) -> Self {
        let inside = &conditionals[conditionals.partition_point(|span| span.start < origin)..];
        Lowering {
            dialect,
            conditionals: inside,
            origin,
            depth: 0,
            gives_value: false,
            nested: Vec::new(),
        }
    }

    pub(super) fn body(&mut self, nodes: &[Node<'t>], span: Span) -> Lowered<Stmt> {
        let may_branch = |node: &Node| {
            if node.text().starts_with('{') { node.may_branch_inside() } else { node.may_branch() }
        };
        match nodes {
            _ if !nodes.iter().any(may_branch) => {
                let own = nodes.iter().map(|node| node.span()).reduce(Span::to);
                Ok(Stmt::simple(self.place(own.unwrap_or(span))))
            }
            [only] => self.value(*only),
            _ => Ok(Stmt::block(self.place(span), self.statements(nodes)?)),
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
        let mut statements = Vec::with_capacity(nodes.len());
        for &node in nodes {
            match self.plain_statements(node) {
                Some(plain) => statements.extend(plain),
                None => statements.push(self.statement(node)?),
            }
        }
        Ok(statements)
    }

    /// The statements that the parser did not see, if `node` stands in for some.
    pub fn plain_statements(&self, node: Node<'t>) -> Option<impl Iterator<Item = Stmt> + use<'t>> {
        let origin = self.origin;
        Some(node.stands_for()?.iter().map(move |span| Stmt::simple(span.relative_to(origin))))
    }

    /// The statements as a block at the end of `node`.
    pub fn block(&mut self, node: Node<'t>, statements: &[Node<'t>]) -> Lowered<Stmt> {
        let span = statements
            .first()
            .map_or(Span::at(node.span().end), |first| first.span().to(node.span()));
        Ok(Stmt::block(self.place(span), self.statements(statements)?))
    }

    pub fn expression(&mut self, node: Node<'t>) -> Lowered<Expr> {
        let span = self.span(node.without_parentheses());
        if !node.may_branch() {
            return Ok(Expr::plain(span));
        }
        let kind = match self.construct(node, true)? {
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
        let mut found = Vec::new();
        let mut pending: Vec<Node> =
            nodes.iter().rev().copied().filter(|node| node.may_branch()).collect();
        while let Some(node) = pending.pop() {
            match self.construct(node, true)? {
                Some(Construct::Expr(kind)) => found.push(Expr { span: self.span(node), kind }),
                Some(Construct::Stmt(kind)) => {
                    let span = self.span(node);
                    found.push(Expr { span, kind: ExprKind::Stmt(Box::new(Stmt { span, kind })) });
                }
                Some(Construct::Same(inner)) => pending.push(inner),
                Some(Construct::Inert) => {}
                None => pending
                    .extend(node.children().into_iter().rev().filter(|child| child.may_branch())),
            }
        }
        Ok(found)
    }

    /// `nodes` as one node of the graph, which stands for the code at `span` of the text.
    pub fn step(&mut self, span: Span, nodes: &[Node<'t>]) -> Lowered<Step> {
        Ok(Step { span: self.place(span), branches: self.branches(nodes)? })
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
        let span = match node.text().starts_with(word) {
            true => node.opening(word),
            false => node.child(word).map_or(Span::at(node.span().start), Node::span),
        };
        Keyword { span: self.place(span), word }
    }

    /// Whether the construct that is being lowered is in no other, blocks aside.
    pub fn is_at_top(&self) -> bool {
        self.depth == 0
    }

    pub fn span(&self, node: Node) -> Span {
        self.place(node.span())
    }

    /// A span of the text as one of the flow.
    pub fn place(&self, span: Span) -> Span {
        span.relative_to(self.origin)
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
            None if node.may_branch() => StmtKind::Simple(self.branches(&node.children())?),
            Some(Construct::Inert) | None => StmtKind::Simple(Vec::new()),
        };
        Ok(Stmt { span, kind })
    }

    fn construct(&mut self, node: Node<'t>, gives_value: bool) -> Recognized<'t> {
        if node.may_branch()
            && let Some(declared) = (self.dialect.declared)(node, false)
        {
            self.nested.push((node, declared));
            return Ok(Some(Construct::Inert));
        }
        let level = usize::from(!BLOCKS.contains(&node.kind()));
        if self.depth + level > limits::NESTING {
            return Err(Problem { offset: self.span(node).start, cause: Cause::TooDeep });
        }
        self.gives_value = gives_value;
        self.depth += level;
        let mut construct = limits::recurse(|| (self.dialect.construct)(self, node));
        self.depth -= level;
        if let Ok(Some(Construct::Stmt(StmtKind::Jump(jump)))) = &mut construct {
            let started = self.conditionals.partition_point(|span| span.start <= node.span().start);
            jump.is_conditional = self.conditionals[..started]
                .iter()
                .rev()
                .take(64)
                .any(|span| span.contains(node.span()));
        }
        construct
    }
}
