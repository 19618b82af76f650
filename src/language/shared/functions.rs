//! Cuts a tree into members, and finds the functions of each.
//!
//! A member is an outermost function with all inside it. The code around them is one more.

use std::sync::Arc;

use super::dialect::{Declared, Dialect, Function};
use super::lower::{Lowering, Markers};
use super::node::Node;
use super::recover::Hole;
use crate::fault::isolate;
use crate::flow::{Part, Stmt};
use crate::outline::{
    Broken, Cause, Declaration, Definition, FunctionKind, Host, INITIALIZER, Lowered, Members,
    Outline, Placed, Problem, joined,
};
use crate::text::{Span, indented};

const MODULE: &str = "(module)";

/// Also gives the code that is in no function.
pub fn outline<M: Members>(
    root: Node,
    text: &str,
    dialect: &Dialect,
    separator: &str,
    holes: &[Hole],
    members: &M,
) -> (Outline<M::Member>, Lowered) {
    let markers = Markers::of(text, dialect.markers);
    let mut finder = Finder {
        text,
        dialect,
        markers: &markers,
        separator,
        holes,
        owners: vec![None; holes.len()],
        types: Vec::new(),
    };
    let (mut outline, mut loose) = (Outline::default(), Lowered::default());
    let mut pending = finder.loose_code(&root.children(), MODULE, &Arc::from(""), 0, &mut loose);
    while let Some(item) = pending.pop() {
        let Declared::Function(function) = &item.declared else {
            pending.extend(finder.visit(item, 0, &mut loose, true));
            continue;
        };
        let span = indented(text, item.node.span());
        let (container, host) =
            (item.container.clone(), if item.is_in_type { Host::Class } else { Host::Module });
        // An accessor may have its name from the code before it.
        let is_own_text = function.name.starts_with('(') || span.of(text).contains(&function.name);
        let is_whole = !holes.iter().any(|hole| hole.span.touches(span));
        let reusable = members.reuse(span.of(text), host).filter(|_| is_own_text && is_whole);
        let member = reusable.unwrap_or_else(|| members.adopt(finder.member(item, span.start)));
        outline.members.push(Placed { span, host, container, member });
    }
    if !loose.definitions.is_empty() {
        outline.members.push(Placed::loose(text, members.adopt(loose.clone())));
    }
    outline.members.sort_by_key(|placed| placed.span);
    for (hole, owner) in holes.iter().zip(finder.owners) {
        let own =
            || (hole.span, String::new(), hole.name.map(|name| (name.of(text).to_owned(), name)));
        let (span, container, name) = owner.unwrap_or_else(own);
        outline.broken.push(Broken { span, container, name, problem: hole.problem });
    }
    outline.broken.dedup_by_key(|broken| broken.span);
    (Outline { types: finder.types, ..outline }, loose)
}

/// A declaration that waits to be read.
struct Item<'t> {
    node: Node<'t>,
    declared: Declared<'t>,
    container: Arc<str>,
    is_in_type: bool,
}

/// The span, container and name of the function that a hole lies in.
type Owner = (Span, String, Option<(String, Span)>);

struct Finder<'t> {
    text: &'t str,
    dialect: &'t Dialect,
    markers: &'t Markers,
    separator: &'t str,
    holes: &'t [Hole],
    owners: Vec<Option<Owner>>,
    types: Vec<Declaration>,
}

impl<'t> Finder<'t> {
    fn member(&mut self, outermost: Item<'t>, origin: usize) -> Lowered {
        let (mut lowered, mut pending) =
            (Lowered::default(), vec![Item { container: Arc::from(""), ..outermost }]);
        while let Some(item) = pending.pop() {
            pending.extend(self.visit(item, origin, &mut lowered, false));
        }
        lowered.definitions.sort_by_key(|definition| definition.declaration.name);
        lowered
    }

    /// Adds what `item` itself defines to `lowered`, and returns the declarations inside it.
    fn visit(
        &mut self,
        item: Item<'t>,
        origin: usize,
        lowered: &mut Lowered,
        is_outermost: bool,
    ) -> Vec<Item<'t>> {
        let Item { node, declared, container, .. } = item;
        match declared {
            Declared::Container { name, name_span, members, is_type } => {
                let declaration = Declaration {
                    span: node.span().relative_to(origin),
                    name: name_span.relative_to(origin),
                };
                if is_outermost { &mut self.types } else { &mut lowered.declarations }
                    .push(declaration);
                let container: Arc<str> = joined(&container, self.separator, &name).into();
                let (mut items, mut code) = (Vec::new(), Vec::new());
                for node in members {
                    match (self.dialect.declared)(node, is_type) {
                        Some(declared) => items.push(Item {
                            node,
                            declared,
                            container: container.clone(),
                            is_in_type: is_type,
                        }),
                        None => code.push(node),
                    }
                }
                items.extend(self.loose_code(&code, INITIALIZER, &container, origin, lowered));
                items
            }
            Declared::Function(function) => {
                self.function(node.span(), function, &container, origin, lowered)
            }
        }
    }

    fn function(
        &mut self,
        span: Span,
        function: Function<'t>,
        container: &Arc<str>,
        origin: usize,
        lowered: &mut Lowered,
    ) -> Vec<Item<'t>> {
        let Function { name, name_span, kind, receiver, parameters, body } = function;
        let (body, inside) = self.lower(&body, span, container, origin);
        let inner_container = joined(container, self.separator, &receiver);
        let declaration =
            Declaration { span: span.relative_to(origin), name: name_span.relative_to(origin) };
        lowered.declarations.push(declaration);
        // Without braces, a function does not reach over a hole at its end. Its indentation tells.
        let holds = |outer: Span, hole: &Hole| {
            let margin = |offset: usize| crate::text::indentation(self.text, offset).len();
            let follows = || {
                Span::new(outer.end, hole.span.start)
                    .of(self.text)
                    .lines()
                    .all(|it| it.trim().is_empty() || it.trim_start().starts_with('#'))
            };
            outer.contains(hole.span)
                || self.dialect.lexicon.is_indented
                    && outer.start < hole.span.start
                    && margin(hole.span.start) > margin(outer.start)
                    && follows()
        };
        let is_own =
            |hole: &Hole| holds(span, hole) && !inside.iter().any(|it| holds(it.node.span(), hole));
        let own: Vec<usize> = (0..self.holes.len()).filter(|&it| is_own(&self.holes[it])).collect();
        for &hole in &own {
            self.owners[hole] =
                Some((span, inner_container.clone(), Some((name.clone(), name_span))));
        }
        if own.is_empty() {
            lowered.definitions.push(Definition {
                name,
                kind,
                inner_container,
                parameters,
                declaration,
                body,
            });
        }
        inside
    }

    /// Code that belongs to no function is one of its own, if it branches.
    fn loose_code(
        &mut self,
        nodes: &[Node<'t>],
        name: &str,
        container: &Arc<str>,
        origin: usize,
        lowered: &mut Lowered,
    ) -> Vec<Item<'t>> {
        let Some(all) =
            nodes.first().zip(nodes.last()).map(|(first, last)| first.span().to(last.span()))
        else {
            return Vec::new();
        };
        let (body, inside) = self.lower(nodes, all, container, origin);
        let deciding = |body: &Stmt| {
            let mut spans =
                body.statements().iter().filter(|it| Part::Stmt(it).decides()).map(|it| it.span);
            spans.next().map(|first| first.to(spans.next_back().unwrap_or(first)))
        };
        let span = body.as_ref().map_or_else(|problem| Some(Span::at(problem.offset)), deciding);
        // What a hole held is unknown, unless it looks like a function.
        let is_whole = self.holes.iter().all(|hole| {
            hole.name.is_some()
                || !all.touches(hole.span)
                || inside.iter().any(|it| it.node.span().contains(hole.span))
        });
        if let Some(span) = span.filter(|_| is_whole) {
            let word =
                crate::text::words(span.shifted(origin).of(self.text)).next().unwrap_or_default();
            let length =
                if span.shifted(origin).of(self.text).starts_with(word) { word.len() } else { 0 };
            let name_span = Span::new(span.start, span.start + length);
            // A comment above it is about this code, and not about the functions in between.
            lowered.declarations.push(Declaration { span: name_span, name: name_span });
            lowered.definitions.push(Definition {
                name: name.to_owned(),
                kind: FunctionKind::Initializer,
                inner_container: container.to_string(),
                parameters: String::new(),
                declaration: Declaration { span, name: name_span },
                body,
            });
        }
        inside
    }

    fn lower(
        &self,
        nodes: &[Node<'t>],
        span: Span,
        container: &Arc<str>,
        origin: usize,
    ) -> (Result<Stmt, Problem>, Vec<Item<'t>>) {
        let mut lowering = Lowering::new(self.dialect, self.markers, origin);
        let bug = Problem { offset: span.relative_to(origin).start, cause: Cause::Bug };
        let body = isolate(|| lowering.body(nodes, span)).unwrap_or(Err(bug));
        let inside = lowering.nested.into_iter().map(|(node, declared)| Item {
            node,
            declared,
            container: container.clone(),
            is_in_type: false,
        });
        (body, inside.collect())
    }
}
