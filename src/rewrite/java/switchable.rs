//! Recognizes an else-if chain that tests one value.

use super::{Refactorer, words};
use crate::flow::Logic;
use crate::language::java::lower::logic_of;
use crate::language::java::syntax::{Field, Kind, Node};
use crate::text::Span;

impl<'s> Refactorer<'s> {
    /// Whether each condition of the chain at `span` compares the same value with constants.
    pub fn tests_one_value(&self, span: Span) -> bool {
        let first = self.body.path_to(span).pop();
        let chain = std::iter::successors(first, |node| node.field(Field::Alternative));
        let mut pending: Vec<Node> = chain
            .take_while(|it| it.kind() == Kind::IfStatement)
            .filter_map(|it| it.field(Field::Condition))
            .collect();
        let mut subject = None;
        while let Some(test) = pending.pop().map(Node::without_parentheses) {
            if logic_of(test) == Some(Logic::Or) {
                pending.extend(test.children());
            } else if self.subject_of(test).is_none_or(|it| *subject.get_or_insert(it) != it) {
                return false;
            }
        }
        subject.is_some()
    }

    /// The value that `test` compares, and whether it does so by type.
    fn subject_of(&self, test: Node<'s>) -> Option<(&'s str, bool)> {
        let (a, b) = match test.kind() {
            Kind::InstanceofExpression => return Some((test.field_text(Field::Left), true)),
            Kind::BinaryExpression if test.field_text(Field::Operator) == "==" => {
                (test.field(Field::Left)?, test.field(Field::Right)?)
            }
            Kind::MethodInvocation if test.field_text(Field::Name) == "equals" => {
                (test.field(Field::Object)?, test.field(Field::Arguments)?.first_child()?)
            }
            _ => return None,
        };
        let subject = if is_constant(b) { a } else { is_constant(a).then_some(b)? };
        let type_name = self.facts.local(subject).and_then(|local| local.declared_type.as_deref());
        let has_no_switch = type_name.is_some_and(|it| {
            matches!(it, "long" | "float" | "double" | "Object") || it.starts_with("Class")
        });
        (!has_no_switch).then_some((subject.text(), false))
    }
}

/// A literal, or a name spelled as constants are.
fn is_constant(node: Node) -> bool {
    match node.kind() {
        Kind::DecimalIntegerLiteral
        | Kind::HexIntegerLiteral
        | Kind::CharacterLiteral
        | Kind::StringLiteral => true,
        Kind::UnaryExpression => {
            node.first_child().is_some_and(|it| it.kind() == Kind::DecimalIntegerLiteral)
        }
        Kind::Identifier | Kind::FieldAccess => words(node.text())
            .last()
            .is_some_and(|name| !name.contains(char::is_lowercase) && name != "TYPE"),
        _ => false,
    }
}
