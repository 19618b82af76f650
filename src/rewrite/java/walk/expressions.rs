//! What expressions read and write, and which pattern variables they bind.

use std::mem::replace;

use super::{Outcome, TargetKind, Walk};
use crate::flow::Logic;
use crate::language::Node;
use crate::language::java::declares_type;
use crate::language::java::logic_of;
use crate::limits::recurse;
use crate::rewrite::java::events::{Event, LocalId};
use crate::rewrite::java::facts::Note;
use crate::rewrite::java::locals::LocalKind;
use crate::rewrite::java::nodes::annotations;

impl<'s> Walk<'s> {
    pub(super) fn condition_in(&mut self, node: Node<'s>, field: &str) -> Outcome {
        node.field(field).map(|condition| self.condition(condition)).unwrap_or_default()
    }

    pub(super) fn condition(&mut self, node: Node<'s>) -> Outcome {
        let node = node.without_parentheses();
        if let Some(logic) = logic_of(node) {
            return self.stretch(node, |walk| walk.short_circuit(node, logic));
        }
        if node.kind() == "unary_expression" && node.text().starts_with('!') {
            let inner = recurse(|| self.condition_in(node, "operand"));
            return self.negated(inner);
        }
        let mut bound_if_true = Vec::new();
        if node.kind() == "instanceof_expression" {
            node.field("left").into_iter().for_each(|tested| self.expression(tested));
            bound_if_true = self.bind(node);
        } else {
            self.expression(node);
        }
        Outcome { when_false: self.ends.clone(), bound_if_true, bound_if_false: Vec::new() }
    }

    /// `a || b` is `!(!a && !b)`.
    fn short_circuit(&mut self, node: Node<'s>, logic: Logic) -> Outcome {
        let flip = |walk: &mut Self, outcome| {
            if logic == Logic::Or { walk.negated(outcome) } else { outcome }
        };
        let left = self.condition_in(node, "left");
        let mut left = flip(self, left);
        let right = self.scoped(&left.bound_if_true, |walk| walk.condition_in(node, "right"));
        let right = flip(self, right);
        left.when_false.extend(right.when_false);
        left.bound_if_true.extend(right.bound_if_true);
        flip(self, Outcome { bound_if_false: Vec::new(), ..left })
    }

    fn negated(&mut self, outcome: Outcome) -> Outcome {
        Outcome {
            when_false: replace(&mut self.ends, outcome.when_false),
            bound_if_true: outcome.bound_if_false,
            bound_if_false: outcome.bound_if_true,
        }
    }

    pub(super) fn expression(&mut self, node: Node<'s>) {
        recurse(|| match node.kind() {
            // `(a) - b` and `a::b` may parse as if `a` were a type.
            "identifier" | "type_identifier" => self.read(node),
            "assignment_expression" | "update_expression" => self.assign(node),
            "instanceof_expression" => self.boolean_value(node),
            "binary_expression" if logic_of(node).is_some() => self.boolean_value(node),
            "ternary_expression" => {
                let outcome = self.condition_in(node, "condition");
                let arm = |walk: &mut Self, field| {
                    node.field(field).into_iter().for_each(|it| walk.expression(it))
                };
                self.scoped(&outcome.bound_if_true, |walk| arm(walk, "consequence"));
                let after_first = replace(&mut self.ends, outcome.when_false);
                self.scoped(&outcome.bound_if_false, |walk| arm(walk, "alternative"));
                self.ends.extend(after_first);
            }
            "switch_expression" => self.switch(node, TargetKind::SwitchExpression),
            "lambda_expression" | "class_body" => self.capture(node),

            kind if declares_type(kind) => {
                self.note(node, Note::LocalType(node.field_text("name")));
                // Lombok lets the rest of the function call a helper's methods as if they were its own.
                self.facts.unreliable |= annotations(node).iter().any(|it| it.0 == "Helper");
                self.capture(node);
            }
            kind => {
                match kind {
                    "method_invocation" | "object_creation_expression" => {
                        self.note(node, Note::MayThrow(node))
                    }
                    "explicit_constructor_invocation" => self.note(node, Note::ConstructorCall),
                    _ => {}
                }
                let member = member_named_by(node);
                node.children()
                    .into_iter()
                    .filter(|it| Some(*it) != member)
                    .for_each(|it| self.expression(it));
            }
        });
    }

    fn boolean_value(&mut self, node: Node<'s>) {
        let outcome = self.condition(node);
        self.ends.extend(outcome.when_false);
    }

    fn assign(&mut self, node: Node<'s>) {
        let Some(target) = node.first_child().map(Node::without_parentheses) else { return };
        let local = self.resolve(target);
        if local.is_none() || node.field_text("operator") != "=" {
            self.expression(target);
        }
        node.field("right").into_iter().for_each(|value| self.expression(value));
        match (local, target.kind()) {
            (Some(local), _) => {
                self.facts.refer(target, local);
                self.emit(Event::Write(local));
            }
            (None, "identifier") => self.note(node, Note::FieldWrite(target.text())),
            (None, "field_access") if target.field_text("object") == "this" => {
                self.note(node, Note::FieldWrite(target.field_text("field")));
            }
            _ => {}
        }
    }

    /// A lambda or class reads each variable that it names, where it is created.
    fn capture(&mut self, node: Node<'s>) {
        let mut members = rustc_hash::FxHashSet::default();
        for inner in node.descendants() {
            members.extend(member_named_by(inner).map(Node::span));
            if matches!(inner.kind(), "identifier" | "type_identifier")
                && !members.contains(&inner.span())
            {
                self.read(inner);
            }
        }
    }

    fn read(&mut self, name: Node<'s>) {
        if let Some(local) = self.resolve(name) {
            self.facts.refer(name, local);
            self.emit(Event::Read(local));
        }
    }

    /// Declares the variables of a pattern. They come into scope where the pattern matched.
    pub(super) fn bind(&mut self, pattern: Node<'s>) -> Vec<LocalId> {
        let outer_scope = self.scope.len();
        let tested = pattern.field("left");
        let parts = pattern
            .children()
            .into_iter()
            .filter(|it| Some(*it) != tested)
            .flat_map(Node::descendants);
        for part in
            parts.filter(|it| matches!(it.kind(), "type_pattern" | "record_pattern_component"))
        {
            self.declare(part, part, LocalKind::Pattern);
        }
        self.declare(pattern, pattern, LocalKind::Pattern);
        self.scope.split_off(outer_scope)
    }
}

/// The child of `node` that names a field or method, and so no variable.
fn member_named_by(node: Node) -> Option<Node> {
    match node.kind() {
        "field_access" => node.field("field"),
        "method_invocation" | "method_declaration" => node.field("name"),
        "method_reference" => node.children().into_iter().skip(1).last(),
        _ => None,
    }
}
