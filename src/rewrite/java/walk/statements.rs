//! How control flows through statements.

use std::mem::{replace, take};

use super::{Outcome, TargetKind, Walk};
use crate::language::Node;
use crate::language::java::is_default;
use crate::rewrite::java::events::Event;
use crate::rewrite::java::facts::Note;
use crate::rewrite::java::locals::LocalKind;

/// A `finally` is walked twice, so nested ones could double the events without end.
const MAX_EVENTS: usize = 200_000;

impl<'s> Walk<'s> {
    pub(super) fn statement(&mut self, node: Node<'s>) {
        self.stretch(node, |walk| match node.kind() {
            "block" | "constructor_body" => {
                walk.scoped(&[], |walk| walk.statements(node.children()))
            }
            "local_variable_declaration" => {
                for declarator in
                    node.children().into_iter().filter(|it| it.kind() == "variable_declarator")
                {
                    walk.declare(node, declarator, LocalKind::Variable);
                }
            }
            "if_statement" => walk.branch(node),
            "while_statement" | "for_statement" | "enhanced_for_statement" | "do_statement" => {
                walk.repeat(node);
            }
            "switch_expression" => walk.switch(node, TargetKind::Switch),
            "expression_statement" => match node.first_child() {
                Some(switch) if switch.kind() == "switch_expression" => {
                    walk.switch(switch, TargetKind::Switch)
                }
                _ => walk.expression(node),
            },
            "try_statement" | "try_with_resources_statement" => walk.attempt(node),
            "synchronized_statement" => {
                node.first_child().into_iter().for_each(|lock| walk.expression(lock));
                walk.statements(node.field("body"));
            }
            "labeled_statement" => {
                let label = TargetKind::Label(node.first_child().map_or("", Node::text));
                let target = walk
                    .targeted(label, |walk| walk.statements(node.children().into_iter().skip(1)));
                walk.ends.extend(target.breaks);
            }
            "break_statement" | "continue_statement" | "yield_statement" => walk.jump(node),
            "return_statement" | "throw_statement" => walk.leave(node),
            "assert_statement" => {
                let when_disabled = walk.ends.clone();
                walk.expression(node);
                walk.ends.extend(when_disabled);
            }
            _ => walk.expression(node),
        });
    }

    fn statements(&mut self, nodes: impl IntoIterator<Item = Node<'s>>) {
        nodes.into_iter().for_each(|node| self.statement(node));
    }

    fn branch(&mut self, node: Node<'s>) {
        let outcome = self.condition_in(node, "condition");
        self.scoped(&outcome.bound_if_true, |walk| walk.statements(node.field("consequence")));
        let after_then = replace(&mut self.ends, outcome.when_false);
        self.scoped(&outcome.bound_if_false, |walk| walk.statements(node.field("alternative")));
        match (after_then.is_empty(), self.ends.is_empty()) {
            (true, false) => self.scope.extend(outcome.bound_if_false),
            (false, true) => self.scope.extend(outcome.bound_if_true),
            _ => {}
        }
        self.ends.extend(after_then);
    }

    fn repeat(&mut self, node: Node<'s>) {
        let outer_scope = self.scope.len();
        let (body_first, each) = (node.kind() == "do_statement", node.field("value"));
        self.statements(node.fields("init"));
        each.into_iter().for_each(|iterated| self.expression(iterated));
        let head = self.emit(Event::Mark);
        let mut outcome =
            if body_first { Outcome::default() } else { self.condition_in(node, "condition") };
        if each.is_some() {
            outcome.when_false = self.ends.clone();
            self.declare(node, node, LocalKind::Given);
        }
        self.scope.append(&mut outcome.bound_if_true);
        let target = self.targeted(TargetKind::Loop, |walk| walk.statements(node.field("body")));
        self.ends.extend(target.continues);
        node.fields("update").into_iter().for_each(|update| self.expression(update));
        if body_first {
            outcome = self.condition_in(node, "condition");
        }
        for end in take(&mut self.ends) {
            self.facts.events.link(end, head);
        }
        match node.field("condition").map(Node::without_parentheses) {
            Some(condition) if condition.kind() == "true" => outcome.when_false.clear(),
            Some(condition)
                if condition.kind() != "false"
                    && target.breaks.is_empty()
                    && self.facts.may_be_constant(condition) =>
            {
                self.note(node, Note::MaybeEndless);
            }
            _ => {}
        }
        self.scope.truncate(outer_scope);
        if target.breaks.is_empty() {
            self.scope.extend(outcome.bound_if_false);
        }
        self.ends = [outcome.when_false, target.breaks].concat();
    }

    pub(super) fn switch(&mut self, node: Node<'s>, kind: TargetKind<'s>) {
        node.field("condition").into_iter().for_each(|selector| self.expression(selector));
        let (selector, outer_scope) = (take(&mut self.ends), self.scope.len());
        let mut has_qualified_label = false;
        let (mut exhaustive, mut after) = (kind == TargetKind::SwitchExpression, Vec::new());
        let target = self.targeted(kind, |walk| {
            for group in node.field("body").map(Node::children).unwrap_or_default() {
                walk.ends.extend(&selector);
                for child in group.children() {
                    match child.kind() {
                        "switch_label" => {
                            exhaustive |= walk.label(child);
                            has_qualified_label |= child.text().contains('.');
                        }
                        "expression_statement" if group.kind() == "switch_rule" => {
                            walk.expression(child)
                        }
                        _ => walk.statement(child),
                    }
                }
                if group.kind() == "switch_rule" {
                    after.append(&mut walk.ends);
                }
                // Variables stay in scope for later groups, and pattern variables do not.
                let declared = walk.scope.split_off(outer_scope);
                let locals = &walk.facts.locals;
                walk.scope.extend(
                    declared.into_iter().filter(|&id| locals[id].kind != LocalKind::Pattern),
                );
            }
        });
        self.scope.truncate(outer_scope);
        // Qualified enum constants may cover a sealed type.
        if has_qualified_label
            && !exhaustive
            && self.ends.is_empty()
            && after.is_empty()
            && target.breaks.is_empty()
        {
            self.note(node, Note::MaybeEndless);
        }
        self.ends.extend(
            after
                .into_iter()
                .chain(target.breaks)
                .chain(selector.into_iter().filter(|_| !exhaustive)),
        );
    }

    /// Returns whether the label makes its switch exhaustive.
    fn label(&mut self, label: Node<'s>) -> bool {
        let mut exhaustive = is_default(label);
        for part in label.children() {
            exhaustive |= matches!(part.kind(), "pattern" | "null_literal");
            let bound = match (part.kind(), part.first_child()) {
                ("pattern", _) => self.bind(part),
                ("guard", Some(guard)) => self.condition(guard).bound_if_true,
                _ => {
                    self.expression(part);
                    continue;
                }
            };
            self.scope.extend(bound);
        }
        exhaustive
    }

    fn attempt(&mut self, node: Node<'s>) {
        self.facts.attempts.push(node);
        let children = node.children();
        let catches: Vec<Node> =
            children.iter().copied().filter(|it| it.kind() == "catch_clause").collect();
        let finally = node.child("finally_clause").and_then(Node::first_child);
        let outer = self.handler;
        let unwinding = finally.map(|_| self.facts.events.add(Event::Mark));
        let catching = (!catches.is_empty()).then(|| self.facts.events.add(Event::Mark));

        self.handler = catching.or(unwinding).or(outer);
        self.emit(Event::Mark);
        self.scoped(&[], |walk| {
            for resource in node.field("resources").map(Node::children).unwrap_or_default() {
                walk.note(resource, Note::MayThrow(resource));
                match resource.field("name") {
                    Some(_) => walk.declare(resource, resource, LocalKind::Given),
                    None => walk.expression(resource),
                }
            }
            walk.statements(node.field("body"));
        });
        let mut normal = take(&mut self.ends);

        self.handler = unwinding.or(outer);
        for catch in catches {
            self.ends.extend(catching);
            self.scoped(&[], |walk| {
                if let Some(parameter) = catch.first_child() {
                    walk.declare(parameter, parameter, LocalKind::Caught);
                }
                walk.statements(catch.field("body"));
            });
            normal.append(&mut self.ends);
        }

        // Once on the way of exceptions and jumps, and once on the normal way.
        self.handler = outer;
        if let Some(finally) = finally {
            self.note(finally, Note::Finally);
            self.ends.extend(unwinding);
            self.statement(finally);
            self.facts.unreliable |=
                self.ends.is_empty() || self.facts.events.events.len() > MAX_EVENTS;
        }
        self.ends = normal;
        if !self.ends.is_empty() && !self.facts.unreliable {
            self.statements(finally);
        }
    }

    fn jump(&mut self, node: Node<'s>) {
        let yields = node.kind() == "yield_statement";
        let continues = node.kind() == "continue_statement";
        if yields {
            self.expression(node);
        }
        let label = node.first_child().map(Node::text);
        let mut index = self.targets.iter().rposition(|target| match target.kind {
            TargetKind::SwitchExpression => yields,
            TargetKind::Label(name) => !yields && label == Some(name),
            TargetKind::Loop => label.is_none(),
            TargetKind::Switch => label.is_none() && !continues,
        });
        if continues {
            index = index.and_then(|from| {
                (from..self.targets.len()).find(|&it| self.targets[it].kind == TargetKind::Loop)
            });
        }
        match index.map(|index| &mut self.targets[index]) {
            Some(target) if continues => target.continues.append(&mut self.ends),
            Some(target) => target.breaks.append(&mut self.ends),
            None => self.facts.unreliable = true,
        }
    }

    fn leave(&mut self, node: Node<'s>) {
        self.expression(node);
        if node.kind() == "throw_statement" {
            self.note(node, Note::MayThrow(node));
            let thrown = node.first_child().and_then(|it| self.resolve(it.without_parentheses()));
            if let Some(caught) =
                thrown.filter(|&id| self.facts.locals[id].kind == LocalKind::Caught)
            {
                self.note(node, Note::Rethrow(caught));
            }
        }
        self.ends.clear();
    }
}
