//! One parsed function with all that is known of it. Each kind of edit adds its methods.

use super::declared::Declared;
use super::facts::Facts;
use super::walk;
use crate::language::Node;
use crate::outline::{Definition, FunctionKind, Host};
use crate::rewrite::layout::Layout;
use crate::text::Span;

pub struct Source<'a> {
    pub member_text: &'a str,
    pub host: Host,
    pub container: &'a str,
    pub definition: &'a Definition,
    pub file: &'a Declared,
}

pub struct Refactorer<'s> {
    pub subject: &'s Source<'s>,
    pub function: Node<'s>,
    pub body: Node<'s>,
    pub facts: Facts<'s>,
    pub layout: Layout<'s>,
}

impl<'s> Refactorer<'s> {
    pub fn of(subject: &'s Source<'s>, member: Node<'s>) -> Option<Refactorer<'s>> {
        let span = subject.definition.declaration.span;
        let function = member
            .path_to(span)
            .into_iter()
            .rfind(|node| node.span() == span && body_of(*node).is_some())?;
        let body = body_of(function)?;
        let facts = walk::facts(function, body);
        let layout = Layout::of(
            subject.member_text,
            subject.file.line_ending,
            function,
            body,
            &facts.branches,
        );
        Some(Refactorer { subject, function, body, facts, layout })
    }

    pub fn source(&self, span: Span) -> &'s str {
        span.of(self.subject.member_text)
    }

    pub fn kind(&self) -> FunctionKind {
        self.subject.definition.kind
    }
}

fn body_of(function: Node) -> Option<Node> {
    match function.kind() {
        "block" => Some(function),
        "static_initializer" => function.first_child(),
        "variable_declarator" => function.field("value"),
        "enum_constant" => function.field("arguments"),
        _ => function.field("body"),
    }
}
