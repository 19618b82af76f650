//! Cuts a tree into members, and finds the functions of each.
//!
//! A member is an outermost function or field with all inside it. The *loose* code around the
//! members is one more.

use std::rc::Rc;
use std::sync::Arc;

use super::dialect::{Container, Declared, Dialect, Function};
use super::lowering::Lowering;
use super::names::{bound_name, call_around, is_assertion, label};
use super::sizes::sizes;
use crate::fault::isolate;
use crate::flow::{Part, Sizes, Stmt};
use crate::language::repair::Hole;
use crate::language::syntax::Node;
use crate::outline::{
    Broken, Cause, Declaration, Definition, FunctionKind, Host, INITIALIZER, Lowered, MODULE,
    Members, Outline, Placed, Problem, Type, WITHIN, joined,
};
use crate::text::{Span, indented, words};

/// What a text holds, with its loose code not yet made a member.
pub struct Found<M> {
    pub outline: Outline<M>,
    pub loose: Lowered,
}

pub fn functions<M: Members>(
    root: Node,
    dialect: &Dialect,
    holes: &[Hole],
    conditionals: &[Span],
    members: &M,
) -> Found<M::Member> {
    let text = root.tokens().0.source.written;
    let mut finder = Finder::new(dialect, holes, conditionals);
    let mut outline = Outline::default();
    let mut loose = Lowered::default();
    let top = Rc::new(Scope::default());
    let mut pending = match (dialect.declared)(root, false) {
        Some(Declared::Container(file)) => finder.container_members(file, &top, &mut loose),
        _ => finder.loose_code(&root.children(), &top, Host::File, &mut loose),
    };
    while let Some(item) = pending.pop() {
        match item.declared {
            Declared::Package(name) => outline.package = name,
            Declared::Container(container) => {
                let scope = item.scope.inside(&container.name, dialect);
                let declaration = Declaration::new(item.span, container.name_span);
                outline.types.push(Type {
                    declaration,
                    qualified_name: scope.container.clone(),
                    host: container.host,
                });
                pending.extend(finder.container_members(container, &scope, &mut loose));
            }
            _ => {
                let span = indented(text, item.span);
                let host = item.host;
                let container = item.scope.container.clone();
                let heading = item.heading();
                let reusable = members
                    .reuse(span.of(text), &heading, host)
                    .filter(|_| finder.holes_in(span).is_empty());
                let member =
                    reusable.unwrap_or_else(|| members.adopt(finder.member(item, span.start)));
                outline.members.push(Placed { span, host, container, heading, member });
            }
        }
    }
    outline.anchors = std::mem::take(&mut finder.anchors);
    outline.sort();
    outline.broken = finder.broken(&outline, text);
    Found { outline, loose }
}

/// The flow of the function at `span`, whose body is `nodes`.
pub fn body(nodes: &[Node], span: Span, dialect: &Dialect) -> Option<Stmt> {
    Lowering::new(dialect, &[], 0).body(nodes, span).ok()
}

/// What is around a declaration.
#[derive(Default)]
struct Scope {
    /// The classes and the like.
    container: Arc<str>,
    /// The same with the functions between them, up to the innermost function.
    outer_functions: String,
    /// The containers inside that function.
    inner_containers: String,
    /// The parameter types of the functions.
    outer_parameters: String,
    /// Whether it is directly in a function of Java's that cannot be read, which takes its lambdas
    /// with it. In the other languages they are still measured.
    breaks_lambdas: bool,
}

impl Scope {
    fn inside(&self, container: &str, dialect: &Dialect) -> Rc<Scope> {
        Rc::new(Scope {
            container: joined(&self.container, dialect.separator, container).into(),
            outer_functions: self.outer_functions.clone(),
            inner_containers: joined(&self.inner_containers, dialect.separator, container),
            outer_parameters: self.outer_parameters.clone(),
            breaks_lambdas: false,
        })
    }
}

/// A declaration that waits to be read.
struct Item<'t> {
    span: Span,
    declared: Declared<'t>,
    scope: Rc<Scope>,
    host: Host,
    /// If it is a lambda, the call that it is given to: `then(…)`.
    call: Option<String>,
    /// Whether it is a literal that has its name through a wrapping call, and so is no lambda.
    is_wrapped: bool,
}

impl<'t> Item<'t> {
    fn new(node: Node<'t>, declared: Declared<'t>, scope: &Rc<Scope>, host: Host) -> Item<'t> {
        let is_constant = matches!(declared, Declared::Holder { is_enum_constant: true, .. });
        let host = if is_constant { Host::EnumConstants } else { host };
        let mut item = Item {
            span: node.span(),
            declared,
            scope: scope.clone(),
            host,
            call: None,
            is_wrapped: false,
        };
        let Declared::Function(function @ Function { kind: FunctionKind::Lambda, .. }) =
            &mut item.declared
        else {
            return item;
        };
        let (tokens, range) = node.tokens();
        let may_take_name = tokens.phrasing.lexicon.names_wrapped_lambdas;
        match bound_name(tokens, range.start).filter(|_| may_take_name) {
            Some(name) => {
                function.name = label(tokens.written(name..name + 1));
                function.name_span = tokens.written_span(name..name + 1);
                function.kind = FunctionKind::at(host == Host::Class);
                item.span = function.name_span.to(item.span);
                item.is_wrapped = true;
            }
            None => item.call = call_around(tokens, range.start),
        }
        item
    }

    /// What it is called, which may depend on code outside it.
    fn heading(&self) -> Arc<str> {
        match &self.declared {
            Declared::Function(function) => self.call.as_deref().unwrap_or(&function.name).into(),
            _ => Arc::default(),
        }
    }
}

struct Finder<'t> {
    dialect: &'t Dialect,
    holes: &'t [Hole],
    conditionals: &'t [Span],
    /// Where the spans of what is being lowered count from.
    origin: usize,
    /// The functions that cannot be read for a hole in them, with their containers within their members.
    owners: Vec<Broken>,
    is_owned: Vec<bool>,
    anchors: Vec<Span>,
}

impl<'t> Finder<'t> {
    fn new(dialect: &'t Dialect, holes: &'t [Hole], conditionals: &'t [Span]) -> Finder<'t> {
        let is_owned = vec![false; holes.len()];
        Finder {
            dialect,
            holes,
            conditionals,
            origin: 0,
            owners: Vec::new(),
            is_owned,
            anchors: Vec::new(),
        }
    }

    fn member(&mut self, outermost: Item<'t>, origin: usize) -> Lowered {
        self.origin = origin;
        let mut lowered = Lowered::default();
        // A list and no recursion, since lambdas nest without brackets and so without limit.
        let mut pending = vec![Item { scope: Rc::default(), ..outermost }];
        while let Some(Item { span, declared, scope, host, call, is_wrapped }) = pending.pop() {
            pending.extend(match declared {
                Declared::Function(function) => {
                    self.function(span, function, call, is_wrapped, &scope, &mut lowered)
                }
                Declared::Container(container) => {
                    lowered.declarations.push(self.declaration(span, container.name_span));
                    let scope = scope.inside(&container.name, self.dialect);
                    self.container_members(container, &scope, &mut lowered)
                }
                Declared::Holder { name, held, .. } => {
                    lowered
                        .declarations
                        .extend((!held.is_empty()).then(|| self.declaration(span, name)));
                    held.into_iter()
                        .map(|(node, declared)| Item::new(node, declared, &scope, host))
                        .collect()
                }
                Declared::Package(_) => Vec::new(),
            });
        }
        lowered.definitions.sort_by_key(|definition| definition.declaration.name);
        self.origin = 0;
        lowered
    }

    fn container_members(
        &mut self,
        container: Container<'t>,
        scope: &Rc<Scope>,
        lowered: &mut Lowered,
    ) -> Vec<Item<'t>> {
        let mut items = Vec::new();
        let mut code = Vec::new();
        for node in container.members {
            match (self.dialect.declared)(node, container.host != Host::Module) {
                Some(declared) => items.push(Item::new(node, declared, scope, container.host)),
                None => code.push(node),
            }
        }
        items.extend(self.loose_code(&code, scope, container.host, lowered));
        items
    }

    /// Adds the function to `lowered`, and returns the declarations inside it.
    fn function(
        &mut self,
        span: Span,
        function: Function<'t>,
        call: Option<String>,
        is_wrapped: bool,
        scope: &Scope,
        lowered: &mut Lowered,
    ) -> Vec<Item<'t>> {
        let Function { name, name_span, kind, receiver, parameters, body } = function;
        let separator = self.dialect.separator;
        let own_place = joined(
            &joined(&scope.inner_containers, separator, &receiver),
            separator,
            call.as_deref().unwrap_or(&name),
        );
        let place = joined(&scope.outer_functions, WITHIN, &own_place);
        let inner_container = joined(&scope.container, separator, &receiver);
        let mut declaration = self.declaration(span, name_span);
        declaration.body = body.first().map(|first| first.span().start - self.origin);
        lowered.declarations.push(declaration);

        let (flow, nested) = self.lower(&body, span);
        let is_strict = self.dialect.grammar.is_strict();
        let is_lambda = kind == FunctionKind::Lambda;
        let is_own = |hole: &Hole| {
            is_strict || !nested.iter().any(|inner| inner.0.span().contains(hole.span))
        };
        let own_holes: Vec<usize> =
            self.holes_in(span).filter(|&index| is_own(&self.holes[index])).collect();
        let breaks_lambdas =
            is_strict && (!own_holes.is_empty() || is_lambda && scope.breaks_lambdas);
        let inside = Rc::new(Scope {
            container: scope.container.clone(),
            outer_functions: if nested.is_empty() { String::new() } else { shortened(&place) },
            inner_containers: String::new(),
            outer_parameters: shortened(&joined(&scope.outer_parameters, WITHIN, &parameters)),
            breaks_lambdas,
        });
        if is_lambda && breaks_lambdas {
            // It is neither measured nor reported. The code around it answers for the hole.
        } else if let Some(&first) = own_holes.first() {
            own_holes.iter().for_each(|&index| self.is_owned[index] = true);
            let problem = self.holes[first].problem;
            self.owners.push(Broken {
                span,
                container: inner_container,
                name: Some((name, name_span)),
                problem,
            });
        } else {
            let definition = Definition {
                name,
                kind,
                inner_container,
                place,
                parameters,
                outer_parameters: scope.outer_parameters.clone(),
                is_wrapped,
                call,
                declaration,
                sizes: self.sizes(&flow, &body, &nested, |_| true),
                assertions: self.assertions(&flow, &body),
                body: flow,
            };
            lowered.definitions.push(definition);
        }
        nested
            .into_iter()
            .map(|(node, declared)| Item::new(node, declared, &inside, Host::Module))
            .collect()
    }

    /// Code that belongs to no function is one of its own, if it branches.
    fn loose_code(
        &mut self,
        nodes: &[Node<'t>],
        scope: &Rc<Scope>,
        host: Host,
        lowered: &mut Lowered,
    ) -> Vec<Item<'t>> {
        let name = if host == Host::File { MODULE } else { INITIALIZER };
        let Some((first, last)) = nodes.first().zip(nodes.last()) else { return Vec::new() };
        let all = first.span().to(last.span());
        let (mut flow, nested) = self.lower(nodes, all);
        let mut span = flow.as_ref().err().map(|problem| Span::at(problem.offset));
        if let Ok(body) = &mut flow {
            body.join_plain_statements();
            let steering = body.statements().iter().filter(|statement| !statement.is_plain());
            self.anchors
                .extend(steering.filter(|_| self.origin == 0).map(|statement| statement.span));
            let deciding =
                body.statements().iter().filter(|statement| Part::Stmt(statement).decides());
            span = deciding.map(|statement| statement.span).reduce(Span::to);
        }
        // What a hole held is unknown, unless it looks like a function.
        let is_known = |hole: &Hole| {
            hole.name.is_some() || nested.iter().any(|inner| inner.0.span().contains(hole.span))
        };
        if let Some(span) = span.filter(|_| self.holes[self.holes_in(all)].iter().all(is_known)) {
            let code = span.shifted(self.origin).of(first.tokens().0.source.written);
            let word = words(code).next().filter(|word| code.starts_with(word)).unwrap_or_default();
            let name_span = Span::new(span.start, span.start + word.len());
            // A comment above it is about this code, and not about the functions in between.
            lowered.declarations.push(Declaration::new(name_span, name_span));
            let own_place = joined(&scope.inner_containers, self.dialect.separator, name);
            lowered.definitions.push(Definition {
                name: name.to_owned(),
                kind: FunctionKind::Initializer,
                inner_container: scope.container.to_string(),
                place: joined(&scope.outer_functions, WITHIN, &own_place),
                parameters: String::new(),
                outer_parameters: scope.outer_parameters.clone(),
                is_wrapped: false,
                call: None,
                // After an edit, only the statements that steer are read again.
                sizes: self.sizes(&flow, nodes, &nested, |statement| !statement.is_plain()),
                assertions: self.assertions(&flow, nodes),
                declaration: Declaration::new(span, name_span),
                body: flow,
            });
        }
        let host = if host == Host::File { Host::Module } else { host };
        nested.into_iter().map(|(node, declared)| Item::new(node, declared, scope, host)).collect()
    }

    /// The flow of some code, and the declarations inside it.
    fn lower(
        &self,
        nodes: &[Node<'t>],
        span: Span,
    ) -> (Result<Stmt, Problem>, Vec<(Node<'t>, Declared<'t>)>) {
        let mut lowering = Lowering::new(self.dialect, self.conditionals, self.origin);
        let bug = Problem { offset: span.relative_to(self.origin).start, cause: Cause::Bug };
        let flow = isolate(|| lowering.body(nodes, span)).unwrap_or(Err(bug));
        (flow, lowering.nested)
    }

    /// The sizes of the outermost statements of `flow` that are `wanted`, and of all inside them.
    fn sizes(
        &self,
        flow: &Result<Stmt, Problem>,
        nodes: &[Node],
        nested: &[(Node, Declared)],
        wanted: fn(&&Stmt) -> bool,
    ) -> Sizes {
        let (Ok(body), Some(node)) = (flow, nodes.first()) else { return Sizes::default() };
        // Code without a decision has no load, unless it is joined with lambdas that decide.
        if nested.is_empty() && !Part::Stmt(body).decides() {
            return Sizes::default();
        }
        let statements: Vec<&Stmt> = body.statements().iter().filter(wanted).collect();
        let functions: Vec<Span> = nested.iter().map(|(node, _)| node.span()).collect();
        sizes(&statements, &functions, node.tokens().0, self.origin)
    }

    /// The statements of `flow` that assert something and decide. `nodes` are its syntax.
    fn assertions(&self, flow: &Result<Stmt, Problem>, nodes: &[Node]) -> Vec<Span> {
        let (Ok(body), Some(node)) = (flow, nodes.first()) else { return Vec::new() };
        let text = node.tokens().0.source.written;
        let branching = Part::Stmt(body).descendants().filter_map(|part| match part {
            Part::Stmt(statement) if statement.is_expression() && !statement.is_plain() => {
                Some(statement.span)
            }
            _ => None,
        });
        branching.filter(|span| is_assertion(span.shifted(self.origin).of(text))).collect()
    }

    fn holes_in(&self, span: Span) -> std::ops::Range<usize> {
        let first = self.holes.partition_point(|hole| hole.span.start < span.start);
        first..self.holes.partition_point(|hole| hole.span.start < span.end).max(first)
    }

    fn declaration(&self, span: Span, name: Span) -> Declaration {
        Declaration::new(span.relative_to(self.origin), name.relative_to(self.origin))
    }

    /// The functions that have a hole, and the holes that are in no function.
    fn broken<M>(self, outline: &Outline<M>, text: &str) -> Vec<Broken> {
        let unowned = self.holes.iter().zip(self.is_owned).filter(|(_, is_owned)| !is_owned).map(
            |(hole, _)| Broken {
                span: hole.span,
                container: String::new(),
                name: hole.name.map(|name| (label(name.of(text)), name)),
                problem: hole.problem,
            },
        );
        let mut broken: Vec<Broken> = self.owners.into_iter().chain(unowned).collect();
        for piece in &mut broken {
            piece.container = joined(
                outline.container_at(piece.span.start).0,
                self.dialect.separator,
                &piece.container,
            );
        }
        broken.sort_by_key(|piece| piece.span);
        broken
    }
}

/// Each function's place holds those of all around it. Without a bound, thousands of lambdas in
/// one another would take quadratic memory.
fn shortened(outer: &str) -> String {
    const MAX_BYTES: usize = 2000;
    outer[..outer.floor_char_boundary(MAX_BYTES)].to_owned()
}
