//! One parsed function with all that Java's rules know of it. Each kind of edit adds its methods.

use super::declared::Declared;
use super::facts::Facts;
use super::walk;
use crate::language::Node;
use crate::outline::FunctionKind;
use crate::rewrite::code::Code;
use crate::rewrite::layout::Layout;
use crate::rewrite::subject::Subject;
use crate::text::Span;

pub struct Refactorer<'s> {
    pub code: &'s Code<'s>,
    pub subject: &'s Subject<'s>,
    pub layout: &'s Layout<'s>,
    pub file: &'s Declared,
    pub function: Node<'s>,
    pub body: Node<'s>,
    pub facts: Facts<'s>,
}

impl<'s> Refactorer<'s> {
    pub fn of(code: &'s Code<'s>, file: &'s Declared) -> Refactorer<'s> {
        let function = code.function;
        let body = match function.kind() {
            "static_initializer" => function.first_child(),
            "variable_declarator" => function.field("value"),
            "enum_constant" => function.field("arguments"),
            _ => function.field("body"),
        };
        // An instance initializer is a bare block.
        let body = body.unwrap_or(function);
        let facts = walk::facts(function, body);
        Refactorer {
            code,
            subject: code.subject,
            layout: &code.layout,
            file,
            function,
            body,
            facts,
        }
    }

    pub fn source(&self, span: Span) -> &'s str {
        self.code.source(span)
    }

    pub fn kind(&self) -> FunctionKind {
        self.subject.definition.kind
    }

    /// The innermost node that is exactly `span`.
    pub fn node_at(&self, span: Span) -> Option<Node<'s>> {
        self.body.path_to(span).pop().filter(|node| node.span() == span)
    }
}
