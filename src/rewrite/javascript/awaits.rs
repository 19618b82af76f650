//! Whether code awaits on every path. Only such code can move into an async function.

use super::JavaScript;
use crate::flow::{If, Loop, Stmt, StmtKind};
use crate::language::Node;
use crate::limits::recurse;
use crate::rewrite::refusal::Refusal;
use crate::text::Span;

/// These may skip an operand, or a default.
const SKIPPING: &str = "&& || ?? ? ?. &&= ||= ??=";

impl JavaScript<'_> {
    /// Whether the code awaits. A call that is awaited always takes a turn, so the code must too.
    pub(super) fn awaits(&self, span: Span) -> Result<bool, Refusal> {
        let code = self.code;
        let is_waiting =
            |node: &Node| node.kind() == "await_expression" || node.child("await").is_some();
        if !code.own_nodes(span).iter().any(is_waiting) {
            return Ok(false);
        }
        let innermost = code.statements().filter(|statement| statement.span.contains(span)).last();
        let statements: Vec<&Stmt> = match innermost {
            Some(only) if only.span == span => vec![only],
            Some(Stmt { kind: StmtKind::Block(list), .. }) => {
                list.iter().filter(|it| span.contains(it.span)).collect()
            }
            _ => Vec::new(),
        };
        if self.always_awaits(statements) { Ok(true) } else { Err(Refusal::AwaitsOnSomePaths) }
    }

    /// Whether one of `statements` awaits before any can jump.
    fn always_awaits<'f>(&self, statements: impl IntoIterator<Item = &'f Stmt>) -> bool {
        for statement in statements {
            if recurse(|| self.is_sure_to_await(statement)) {
                return true;
            }
            if self.code.tokens.has_any(statement.span, "return break continue throw") {
                return false;
            }
        }
        false
    }

    fn is_sure_to_await(&self, statement: &Stmt) -> bool {
        match &statement.kind {
            StmtKind::Block(statements) => self.always_awaits(statements),
            StmtKind::If(chain) => self.chain_awaits(chain),
            StmtKind::Loop(repeat) => self.loop_awaits(statement.span, repeat),
            StmtKind::Try(attempt) => self.always_awaits([&attempt.body]),
            StmtKind::Simple(_) | StmtKind::Value(_) | StmtKind::Jump(_) => {
                self.starts_with_await(statement.span)
            }
            _ => false,
        }
    }

    fn chain_awaits(&self, If { clauses, otherwise }: &If) -> bool {
        let Some(first) = clauses.first() else { return false };
        if self.starts_with_await(Span::new(first.keyword.span.start, first.body.span.start)) {
            return true;
        }
        let Some(otherwise) = otherwise.as_deref() else { return false };
        let mut bodies = clauses.iter().map(|clause| &clause.body).chain([otherwise]);
        bodies.all(|body| self.always_awaits([body]))
    }

    fn loop_awaits(&self, span: Span, repeat: &Loop) -> bool {
        if repeat.body_first {
            return self.always_awaits([&repeat.body]);
        }
        let skippable = repeat.update.as_ref().map_or(repeat.body.span, |update| update.span);
        let head = Span::new(span.start, skippable.start);
        self.code.source(head).starts_with("for await") || self.starts_with_await(head)
    }

    /// Whether `span` has an `await` of its own before anything that could skip it.
    fn starts_with_await(&self, span: Span) -> bool {
        let nodes = self.code.own_nodes(span);
        let first = nodes.iter().find(|node| node.kind() == "await_expression");
        first.is_some_and(|first| {
            !self.code.tokens.has_any(Span::new(span.start, first.span().start), SKIPPING)
        })
    }
}
