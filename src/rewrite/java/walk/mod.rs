//! One walk over a function that resolves its local variables and gathers its [`Facts`].

mod expressions;
mod statements;

use super::events::{Event, LocalId};
use super::facts::{Facts, Note, Stretch};
use super::locals::{Local, LocalKind, can_be_constant, declared_type, is_val};
use super::nodes::annotations;
use crate::language::Node;
use crate::limits::recurse;

pub fn facts<'s>(function: Node<'s>, body: Node<'s>) -> Facts<'s> {
    let mut walk = Walk::default();
    walk.ends.push(walk.facts.events.add(Event::Mark));
    let parameters = function.field("parameters").map(Node::children).unwrap_or_default();
    for parameter in parameters {
        let declarator = parameter.child("variable_declarator").unwrap_or(parameter);
        walk.declare(parameter, declarator, LocalKind::Given);
    }
    walk.statement(body);
    walk.facts
}

#[derive(Default)]
struct Walk<'s> {
    facts: Facts<'s>,
    /// The events that the next one follows; empty where the code is unreachable.
    ends: Vec<usize>,
    scope: Vec<LocalId>,
    handler: Option<usize>,
    targets: Vec<Target<'s>>,
}

#[derive(Default)]
struct Target<'s> {
    kind: TargetKind<'s>,
    breaks: Vec<usize>,
    continues: Vec<usize>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum TargetKind<'s> {
    #[default]
    Loop,
    Switch,
    SwitchExpression,
    Label(&'s str),
}

/// What a condition leaves beside its true ends: its false ends, and its pattern variables.
#[derive(Default)]
struct Outcome {
    when_false: Vec<usize>,
    bound_if_true: Vec<LocalId>,
    bound_if_false: Vec<LocalId>,
}

impl<'s> Walk<'s> {
    fn resolve(&self, name: Node) -> Option<LocalId> {
        self.scope.iter().rev().copied().find(|&id| self.facts.locals[id].name == name.text())
    }

    fn declare(&mut self, declaration: Node<'s>, declarator: Node<'s>, kind: LocalKind) {
        let name = match declarator.kind() {
            "type_pattern" | "record_pattern_component" => declarator.children().pop(),
            "identifier" => Some(declarator),
            _ => declarator.field("name"),
        };
        let Some(name) = name else { return };
        let value =
            declarator.field("value").filter(|_| declaration.kind() != "enhanced_for_statement");
        let id = self.facts.locals.len();
        let declared_at = self.emit(Event::Declare(id));
        let (declared_type, is_final) = (
            declared_type(declaration, declarator),
            declaration.has_modifier("final") || is_val(declaration.field_text("type")),
        );
        if annotations(declaration).iter().any(|it| it.0 == "Cleanup") {
            self.note(declaration, Note::MayThrow(declaration));
        }
        let typed_as_constant = is_final && declared_type.as_deref().is_none_or(can_be_constant);
        let local = Local {
            name: name.text(),
            kind,
            declared_type,
            is_final,
            may_be_constant: false,
            declared_at,
            declaration,
            declarator,
            span: name.span(),
            mentions: Vec::new(),
        };
        self.facts.locals.push(local);
        self.scope.push(id);
        if let Some(value) = value {
            self.expression(value);
            self.facts.locals[id].may_be_constant =
                typed_as_constant && self.facts.may_be_constant(value);
        }
        if value.is_some() || kind != LocalKind::Variable {
            self.emit(Event::Write(id));
        }
    }

    fn stretch<T>(&mut self, node: Node, walk: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.emit(Event::Mark);
        let result = recurse(|| walk(self));
        let (events, completes) = (before..=self.emit(Event::Mark), !self.ends.is_empty());
        self.facts
            .stretches
            .insert(node.span(), Stretch { events, completes, handler: self.handler });
        result
    }

    fn scoped<T>(&mut self, bound: &[LocalId], walk: impl FnOnce(&mut Self) -> T) -> T {
        let outer_scope = self.scope.len();
        self.scope.extend(bound);
        let result = walk(self);
        self.scope.truncate(outer_scope);
        result
    }

    fn targeted(&mut self, kind: TargetKind<'s>, walk: impl FnOnce(&mut Self)) -> Target<'s> {
        self.targets.push(Target { kind, ..Target::default() });
        walk(self);
        self.targets.pop().unwrap_or_default()
    }

    fn emit(&mut self, event: Event) -> usize {
        let (at, reachable) = (self.facts.events.add(event), !self.ends.is_empty());
        for end in self.ends.drain(..) {
            self.facts.events.link(end, at);
        }
        if let Some(handler) = self.handler {
            self.facts.events.link(at, handler);
        }
        self.ends.extend(reachable.then_some(at));
        at
    }

    fn note(&mut self, node: Node, note: Note<'s>) {
        self.facts.notes.push((node.span(), note));
    }
}
