//! One walk over a function that resolves its local variables and builds its [`Events`].

use std::mem::{replace, take};
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::events::{Event, Events, LocalId};
use super::locals::{Local, LocalKind, can_be_constant, declared_type};
use crate::flow::Logic;
use crate::java::lower::{is_default, logic_of};
use crate::java::syntax::{Field, Kind, Node};
use crate::limits::recurse;
use crate::text::Span;

/// A `finally` is walked twice, so nested ones could double the events without end.
const MAX_EVENTS: usize = 200_000;

#[derive(Default)]
pub struct Facts<'s> {
    pub locals: Vec<Local<'s>>,
    pub events: Events,
    /// Of each statement, and of each `&&` or `||` expression.
    pub stretches: FxHashMap<Span, Stretch>,
    /// The local that each name refers to, by where the name starts.
    pub references: FxHashMap<usize, LocalId>,
    pub notes: Vec<(Span, Note<'s>)>,
    /// Whether control flows in a way that the events do not model.
    pub unreliable: bool,
}

#[derive(Clone)]
pub struct Stretch {
    pub events: RangeInclusive<usize>,
    /// Whether it can complete normally (JLS §14.22).
    pub completes: bool,
    /// Where an exception thrown in it goes, if not out of the function.
    pub handler: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Note<'s> {
    /// A call, a `new` or a `throw`: anything that may throw a checked exception.
    MayThrow,
    /// `throw e` of a catch parameter, which throws only what the `try` did (JLS §11.2.2).
    Rethrow(LocalId),
    FieldWrite(&'s str),
    LocalType(&'s str),
    /// A loop that would never end if its condition were a constant, as it may be.
    MaybeEndless,
    ConstructorCall,
    Finally,
}

impl<'s> Facts<'s> {
    pub fn of(function: Node<'s>, body: Node<'s>) -> Facts<'s> {
        let mut walk = Walk::default();
        walk.ends.push(walk.facts.events.add(Event::Mark));
        let parameters = function.field(Field::Parameters).map(Node::children).unwrap_or_default();
        for parameter in parameters {
            let declarator = parameter.child_of_kind(Kind::VariableDeclarator).unwrap_or(parameter);
            walk.declare(parameter, declarator, LocalKind::Given);
        }
        walk.statement(body);
        walk.facts
    }

    pub fn notes_in(&self, span: Span) -> impl Iterator<Item = Note<'s>> {
        self.notes.iter().filter(move |note| span.contains(note.0)).map(|note| note.1)
    }

    pub fn completes(&self, statement: Node) -> bool {
        self.stretches.get(&statement.span()).is_none_or(|stretch| stretch.completes)
    }

    pub fn local(&self, name: Node) -> Option<&Local<'s>> {
        let id =
            self.references.get(&name.span().start).filter(|_| name.kind() == Kind::Identifier)?;
        self.locals.get(*id)
    }

    /// False if the expression is certainly not a constant expression (JLS §15.29).
    pub fn may_be_constant(&self, expression: Node) -> bool {
        !expression.descendants().any(|node| match node.kind() {
            Kind::Identifier => match self.local(node) {
                Some(local) => !local.may_be_constant,
                None => self.notes.iter().any(|note| note.1 == Note::FieldWrite(node.text())),
            },
            Kind::MethodInvocation
            | Kind::ObjectCreationExpression
            | Kind::ArrayAccess
            | Kind::AssignmentExpression
            | Kind::UpdateExpression
            | Kind::InstanceofExpression
            | Kind::SwitchExpression
            | Kind::NullLiteral
            | Kind::This => true,
            _ => false,
        })
    }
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
    fn statement(&mut self, node: Node<'s>) {
        self.stretch(node, |walk| match node.kind() {
            Kind::Block | Kind::ConstructorBody => {
                walk.scoped(&[], |walk| walk.statements(node.children()))
            }
            Kind::LocalVariableDeclaration => {
                for declarator in
                    node.children().into_iter().filter(|it| it.kind() == Kind::VariableDeclarator)
                {
                    walk.declare(node, declarator, LocalKind::Variable);
                }
            }
            Kind::IfStatement => walk.branch(node),
            Kind::WhileStatement
            | Kind::ForStatement
            | Kind::EnhancedForStatement
            | Kind::DoStatement => {
                walk.repeat(node);
            }
            Kind::SwitchExpression => walk.switch(node, TargetKind::Switch),
            Kind::ExpressionStatement => match node.first_child() {
                Some(switch) if switch.kind() == Kind::SwitchExpression => {
                    walk.switch(switch, TargetKind::Switch)
                }
                _ => walk.expression(node),
            },
            Kind::TryStatement | Kind::TryWithResourcesStatement => walk.attempt(node),
            Kind::SynchronizedStatement => {
                node.first_child().into_iter().for_each(|lock| walk.expression(lock));
                walk.statements(node.field(Field::Body));
            }
            Kind::LabeledStatement => {
                let label = TargetKind::Label(node.first_child().map_or("", Node::text));
                let target = walk
                    .targeted(label, |walk| walk.statements(node.children().into_iter().skip(1)));
                walk.ends.extend(target.breaks);
            }
            Kind::BreakStatement | Kind::ContinueStatement | Kind::YieldStatement => {
                walk.jump(node)
            }
            Kind::ReturnStatement | Kind::ThrowStatement => walk.leave(node),
            Kind::AssertStatement => {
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
        let outcome = self.condition_in(node, Field::Condition);
        self.scoped(&outcome.bound_if_true, |walk| walk.statements(node.field(Field::Consequence)));
        let after_then = replace(&mut self.ends, outcome.when_false);
        self.scoped(&outcome.bound_if_false, |walk| {
            walk.statements(node.field(Field::Alternative))
        });
        match (after_then.is_empty(), self.ends.is_empty()) {
            (true, false) => self.scope.extend(outcome.bound_if_false),
            (false, true) => self.scope.extend(outcome.bound_if_true),
            _ => {}
        }
        self.ends.extend(after_then);
    }

    fn repeat(&mut self, node: Node<'s>) {
        let outer_scope = self.scope.len();
        let (body_first, each) = (node.kind() == Kind::DoStatement, node.field(Field::Value));
        self.statements(node.fields(Field::Init));
        each.into_iter().for_each(|iterated| self.expression(iterated));
        let head = self.emit(Event::Mark);
        let mut outcome =
            if body_first { Outcome::default() } else { self.condition_in(node, Field::Condition) };
        if each.is_some() {
            outcome.when_false = self.ends.clone();
            self.declare(node, node, LocalKind::Given);
        }
        self.scope.append(&mut outcome.bound_if_true);
        let target =
            self.targeted(TargetKind::Loop, |walk| walk.statements(node.field(Field::Body)));
        self.ends.extend(target.continues);
        node.fields(Field::Update).into_iter().for_each(|update| self.expression(update));
        if body_first {
            outcome = self.condition_in(node, Field::Condition);
        }
        for end in take(&mut self.ends) {
            self.facts.events.link(end, head);
        }
        match node.field(Field::Condition).map(Node::without_parentheses) {
            Some(condition) if condition.kind() == Kind::True => outcome.when_false.clear(),
            Some(condition)
                if condition.kind() != Kind::False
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

    fn switch(&mut self, node: Node<'s>, kind: TargetKind<'s>) {
        node.field(Field::Condition).into_iter().for_each(|selector| self.expression(selector));
        let (selector, outer_scope) = (take(&mut self.ends), self.scope.len());
        let (mut exhaustive, mut after) = (kind == TargetKind::SwitchExpression, Vec::new());
        let target = self.targeted(kind, |walk| {
            for group in node.field(Field::Body).map(Node::children).unwrap_or_default() {
                walk.ends.extend(&selector);
                for child in group.children() {
                    match child.kind() {
                        Kind::SwitchLabel => exhaustive |= walk.label(child),
                        Kind::ExpressionStatement if group.kind() == Kind::SwitchRule => {
                            walk.expression(child)
                        }
                        _ => walk.statement(child),
                    }
                }
                if group.kind() == Kind::SwitchRule {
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
            exhaustive |= matches!(part.kind(), Kind::Pattern | Kind::NullLiteral);
            let bound = match (part.kind(), part.first_child()) {
                (Kind::Pattern, _) => self.bind(part),
                (Kind::Guard, Some(guard)) => self.condition(guard).bound_if_true,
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
        let children = node.children();
        let catches: Vec<Node> =
            children.iter().copied().filter(|it| it.kind() == Kind::CatchClause).collect();
        let finally = node.child_of_kind(Kind::FinallyClause).and_then(Node::first_child);
        let outer = self.handler;
        let unwinding = finally.map(|_| self.facts.events.add(Event::Mark));
        let catching = (!catches.is_empty()).then(|| self.facts.events.add(Event::Mark));

        self.handler = catching.or(unwinding).or(outer);
        self.emit(Event::Mark);
        self.scoped(&[], |walk| {
            for resource in node.field(Field::Resources).map(Node::children).unwrap_or_default() {
                walk.note(resource, Note::MayThrow);
                match resource.field(Field::Name) {
                    Some(_) => walk.declare(resource, resource, LocalKind::Given),
                    None => walk.expression(resource),
                }
            }
            walk.statements(node.field(Field::Body));
        });
        let mut normal = take(&mut self.ends);

        self.handler = unwinding.or(outer);
        for catch in catches {
            self.ends.extend(catching);
            self.scoped(&[], |walk| {
                if let Some(parameter) = catch.first_child() {
                    walk.declare(parameter, parameter, LocalKind::Caught);
                }
                walk.statements(catch.field(Field::Body));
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
        let yields = node.kind() == Kind::YieldStatement;
        let continues = node.kind() == Kind::ContinueStatement;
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
        if node.kind() == Kind::ThrowStatement {
            self.note(node, Note::MayThrow);
            let thrown = node.first_child().and_then(|it| self.resolve(it.without_parentheses()));
            if let Some(caught) =
                thrown.filter(|&id| self.facts.locals[id].kind == LocalKind::Caught)
            {
                self.note(node, Note::Rethrow(caught));
            }
        }
        self.ends.clear();
    }

    fn condition_in(&mut self, node: Node<'s>, field: Field) -> Outcome {
        node.field(field).map(|condition| self.condition(condition)).unwrap_or_default()
    }

    fn condition(&mut self, node: Node<'s>) -> Outcome {
        let node = node.without_parentheses();
        if let Some(logic) = logic_of(node) {
            return self.stretch(node, |walk| walk.short_circuit(node, logic));
        }
        if node.kind() == Kind::UnaryExpression && node.text().starts_with('!') {
            let inner = recurse(|| self.condition_in(node, Field::Operand));
            return self.negated(inner);
        }
        let mut bound_if_true = Vec::new();
        if node.kind() == Kind::InstanceofExpression {
            node.field(Field::Left).into_iter().for_each(|tested| self.expression(tested));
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
        let left = self.condition_in(node, Field::Left);
        let mut left = flip(self, left);
        let right = self.scoped(&left.bound_if_true, |walk| walk.condition_in(node, Field::Right));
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

    fn expression(&mut self, node: Node<'s>) {
        recurse(|| match node.kind() {
            // `(a) - b` and `a::b` may parse as if `a` were a type.
            Kind::Identifier | Kind::TypeIdentifier => self.read(node),
            Kind::AssignmentExpression | Kind::UpdateExpression => self.assign(node),
            Kind::InstanceofExpression => self.boolean_value(node),
            Kind::BinaryExpression if logic_of(node).is_some() => self.boolean_value(node),
            Kind::TernaryExpression => {
                let outcome = self.condition_in(node, Field::Condition);
                let arm = |walk: &mut Self, field| {
                    node.field(field).into_iter().for_each(|it| walk.expression(it))
                };
                self.scoped(&outcome.bound_if_true, |walk| arm(walk, Field::Consequence));
                let after_first = replace(&mut self.ends, outcome.when_false);
                self.scoped(&outcome.bound_if_false, |walk| arm(walk, Field::Alternative));
                self.ends.extend(after_first);
            }
            Kind::SwitchExpression => self.switch(node, TargetKind::SwitchExpression),
            Kind::LambdaExpression | Kind::ClassBody => self.capture(node),
            kind if kind.declares_type() => {
                self.note(node, Note::LocalType(node.field_text(Field::Name)));
                self.capture(node);
            }
            kind => {
                match kind {
                    Kind::MethodInvocation | Kind::ObjectCreationExpression => {
                        self.note(node, Note::MayThrow)
                    }
                    Kind::ExplicitConstructorInvocation => self.note(node, Note::ConstructorCall),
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
        if local.is_none() || node.field_text(Field::Operator) != "=" {
            self.expression(target);
        }
        node.field(Field::Right).into_iter().for_each(|value| self.expression(value));
        match (local, target.kind()) {
            (Some(local), _) => drop(self.emit(Event::Write(local))),
            (None, Kind::Identifier) => self.note(node, Note::FieldWrite(target.text())),
            (None, Kind::FieldAccess) if target.field_text(Field::Object) == "this" => {
                self.note(node, Note::FieldWrite(target.field_text(Field::Member)));
            }
            _ => {}
        }
    }

    /// A lambda or class reads each variable that it names, where it is created.
    fn capture(&mut self, node: Node<'s>) {
        let mut members = rustc_hash::FxHashSet::default();
        for inner in node.descendants() {
            members.extend(member_named_by(inner).map(Node::span));
            if matches!(inner.kind(), Kind::Identifier | Kind::TypeIdentifier)
                && !members.contains(&inner.span())
            {
                self.read(inner);
            }
        }
    }

    fn read(&mut self, name: Node<'s>) {
        if let Some(local) = self.resolve(name) {
            self.facts.references.insert(name.span().start, local);
            self.emit(Event::Read(local));
        }
    }

    fn resolve(&self, name: Node) -> Option<LocalId> {
        self.scope.iter().rev().copied().find(|&id| self.facts.locals[id].name == name.text())
    }

    /// Declares the variables of a pattern. They come into scope where the pattern matched.
    fn bind(&mut self, pattern: Node<'s>) -> Vec<LocalId> {
        let outer_scope = self.scope.len();
        let tested = pattern.field(Field::Left);
        let parts = pattern
            .children()
            .into_iter()
            .filter(|it| Some(*it) != tested)
            .flat_map(Node::descendants);
        for part in
            parts.filter(|it| matches!(it.kind(), Kind::TypePattern | Kind::RecordPatternComponent))
        {
            self.declare(part, part, LocalKind::Pattern);
        }
        self.declare(pattern, pattern, LocalKind::Pattern);
        self.scope.split_off(outer_scope)
    }

    fn declare(&mut self, declaration: Node<'s>, declarator: Node<'s>, kind: LocalKind) {
        let name = match declarator.kind() {
            Kind::TypePattern | Kind::RecordPatternComponent => declarator.children().pop(),
            Kind::Identifier => Some(declarator),
            _ => declarator.field(Field::Name),
        };
        let Some(name) = name else { return };
        let value = declarator
            .field(Field::Value)
            .filter(|_| declaration.kind() != Kind::EnhancedForStatement);
        let id = self.facts.locals.len();
        let declared_at = self.emit(Event::Declare(id));
        let (declared_type, is_final) =
            (declared_type(declaration, declarator), declaration.has_modifier("final"));
        let typed_as_constant = is_final && declared_type.as_deref().is_none_or(can_be_constant);
        let local = Local {
            name: name.text(),
            kind,
            declared_type,
            is_final,
            may_be_constant: false,
            declared_at,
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

/// The child of `node` that names a field or method, and so no variable.
fn member_named_by(node: Node) -> Option<Node> {
    match node.kind() {
        Kind::FieldAccess => node.field(Field::Member),
        Kind::MethodInvocation | Kind::MethodDeclaration => node.field(Field::Name),
        Kind::MethodReference => node.children().into_iter().skip(1).last(),
        _ => None,
    }
}
