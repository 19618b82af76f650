//! Java's facts and edits for refactoring.
//!
//! There is no type checker here. Every edit is derived from declarations, and whatever cannot be
//! shown to compile and to keep behaviour is refused. All spans count from the member's start.

mod events;
mod extract;
mod facts;

mod layout;
mod locals;
mod method;
mod names;
mod negate;
mod restructure;
mod switchable;
mod variables;
mod walk;

pub use super::{Fix, Located};
pub use extract::Region;
pub use restructure::RestructuringKind;

use crate::language::java::syntax::{Field, Kind, Node, Parser};
use crate::outline::{Definition, FunctionKind, Host};
use crate::text::Span;
use facts::Facts;
use layout::Layout;

/// Why a move has no edit. It completes "no automatic fix: …".
pub type Refusal = &'static str;

/// A function to refactor, and the little that matters about the file around it.
pub struct Subject<'a> {
    pub member_text: &'a str,
    pub host: Host,
    pub definition: &'a Definition,
    /// The fields of its class that are not final.
    pub mutable_fields: &'a [String],
    pub line_ending: &'static str,
}

pub struct Refactorer<'s> {
    subject: &'s Subject<'s>,
    function: Node<'s>,
    body: Node<'s>,
    facts: Facts<'s>,
    layout: Layout<'s>,
}

impl Refactorer<'_> {
    /// Parses the subject and lends `work` a refactorer for it.
    pub fn with<T>(subject: &Subject, work: impl FnOnce(&Refactorer) -> T) -> Option<T> {
        let syntax = Parser::parse_member(subject.member_text, subject.host, None).ok()?;
        let span = subject.definition.declaration.span;
        let path = syntax.members().first()?.path_to(span);
        let function =
            path.into_iter().rfind(|node| node.span() == span && body_of(*node).is_some())?;
        let body = body_of(function)?;
        let facts = walk::facts(function, body);
        let layout = Layout::of(subject.member_text, subject.line_ending, function, body);
        Some(work(&Refactorer { subject, function, body, facts, layout }))
    }
}

impl<'s> Refactorer<'s> {
    fn source(&self, span: Span) -> &'s str {
        span.of(self.subject.member_text)
    }

    fn kind(&self) -> FunctionKind {
        self.subject.definition.kind
    }
}

fn body_of(function: Node) -> Option<Node> {
    match function.kind() {
        Kind::Block => Some(function),
        Kind::StaticInitializer => function.first_child(),
        Kind::VariableDeclarator => function.field(Field::Value),
        Kind::EnumConstant => function.field(Field::Arguments),
        _ => function.field(Field::Body),
    }
}

/// The names, keywords and numbers in `text`.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !(it.is_alphanumeric() || it == '_' || it == '$'))
        .filter(|it| !it.is_empty())
}

/// Whether statements can be added beside the children of `node`.
fn holds_statements(node: Node) -> bool {
    matches!(node.kind(), Kind::Block | Kind::ConstructorBody | Kind::SwitchBlockStatementGroup)
}
