//! From the names in a function's tree to its variables.

use rustc_hash::FxHashMap;

use super::{Access, Variable};
use crate::language::{Node, is_in};
use crate::limits::recurse;
use crate::rewrite::spelling::Spelling;
use crate::text::Span;

/// What one name in the code does.
#[derive(Clone, Copy)]
pub struct Mention {
    pub effect: Effect,
    /// The scope in which it declares the name, if it does.
    pub declares: Option<Span>,
    /// Where it takes effect, if not at the name itself.
    pub at: Option<usize>,
    /// Where the name is looked up, if not at its own place.
    pub looked_up_at: Option<usize>,
    pub written_type: Option<Span>,
    pub value: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Read,
    Write,
    /// A write that its statement may skip.
    MayWrite,
    /// A read and then a write, as in `n += 1`.
    Update,
    /// A write as a loop, a handler or an arm enters its body.
    Bind,
    /// Leaves it without a value, as `let x;` and `del x` do.
    Clear,
    /// A declaration that does nothing when it runs.
    Nothing,
    /// Says that the name is not a variable of its scope, as `global x` does.
    Disown,
}

impl Mention {
    pub fn new(effect: Effect) -> Mention {
        Mention {
            effect,
            declares: None,
            at: None,
            looked_up_at: None,
            written_type: None,
            value: None,
        }
    }

    pub fn declaring(self, scope: Span) -> Mention {
        Mention { declares: Some(scope), ..self }
    }

    /// Takes effect once all of `node` has run.
    pub fn at_end_of(self, node: Node) -> Mention {
        Mention { at: Some(node.span().end.saturating_sub(1)), ..self }
    }

    pub fn with_type(self, written_type: Option<Node>, value: Option<Node>) -> Mention {
        Mention { written_type: written_type.map(Node::span), value: value.map(Node::span), ..self }
    }
}

impl Effect {
    pub fn reads(self) -> bool {
        matches!(self, Effect::Read | Effect::Update)
    }

    pub fn writes(self) -> bool {
        matches!(self, Effect::Write | Effect::MayWrite | Effect::Update | Effect::Bind)
    }

    /// Whether the value from before is gone afterwards, unread.
    pub fn replaces(self) -> bool {
        matches!(self, Effect::Write | Effect::Bind | Effect::Clear)
    }
}

struct Found<'s> {
    name: &'s str,
    span: Span,
    mention: Mention,
    /// The outermost nested function around it.
    closure: Option<Span>,
}

/// The variables of `function`, and all accesses to them in the order in which they take effect.
pub fn resolve<'s>(
    spelling: &Spelling,
    function: Node<'s>,
    body: Span,
) -> (Vec<Variable<'s>>, Vec<Access>) {
    let mut found = Vec::new();
    collect(spelling, &mut vec![function], None, &mut found);
    let scopes = scopes_by_name(&found);

    let mut variables: Vec<Variable> = Vec::new();
    let mut ids = FxHashMap::default();
    for Found { name, span, mention, closure } in &found {
        let Some(scope) = mention.declares else { continue };
        let is_nested = closure.is_some_and(|closure| closure.contains(scope));
        if is_nested || !scopes.get(name).is_some_and(|all| all.contains(&scope)) {
            continue;
        }
        let id = *ids.entry((*name, scope)).or_insert(variables.len());
        if id == variables.len() {
            variables.push(Variable {
                name,
                scope,
                declared: *span,
                is_parameter: span.end <= body.start,
                is_function_wide: scope.contains(body),
                written_type: mention.written_type,
                value: mention.value,
                accesses: Vec::new(),
            });
        }
    }

    let mut accesses = Vec::new();
    for Found { name, span, mention, closure } in &found {
        let scope = scopes.get(name).and_then(|all| scope_of(mention, *span, all));
        let Some(&variable) = scope.and_then(|scope| ids.get(&(*name, scope))) else { continue };
        let access = Access {
            variable,
            name: *span,
            effect: mention.effect,
            declares: mention.declares.is_some(),
            at: mention.at.unwrap_or(span.start),
            is_captured: closure.is_some(),
        };
        variables[variable].accesses.push(access);
        accesses.push(access);
    }
    accesses.sort_by_key(|access| (access.at, access.effect != Effect::Read));
    (variables, accesses)
}

fn collect<'s>(
    spelling: &Spelling,
    path: &mut Vec<Node<'s>>,
    closure: Option<Span>,
    found: &mut Vec<Found<'s>>,
) {
    let Some(&parent) = path.last() else { return };
    let is_nested_function = path.len() > 1 && is_in(spelling.kinds.functions, parent.kind());
    for child in parent.children() {
        // The name of a nested function belongs to the code around it.
        let enters_closure = is_nested_function && parent.field("name") != Some(child);
        let closure = closure.or(enters_closure.then(|| parent.span()));
        path.push(child);
        if !is_in(spelling.kinds.names, child.kind()) {
            recurse(|| collect(spelling, path, closure, found));
        } else if let Some(mention) = (spelling.mention)(path) {
            found.push(Found { name: child.written(), span: child.span(), mention, closure });
        }
        path.pop();
    }
}

fn scopes_by_name<'s>(found: &[Found<'s>]) -> FxHashMap<&'s str, Vec<Span>> {
    let mut scopes: FxHashMap<&str, Vec<Span>> = FxHashMap::default();
    for Found { name, mention, .. } in found {
        let known = scopes.entry(name).or_default();
        known.extend(mention.declares.filter(|scope| !known.contains(scope)));
    }
    for Found { name, mention, .. } in found.iter().filter(|it| it.mention.effect == Effect::Disown)
    {
        scopes.entry(name).or_default().retain(|scope| Some(*scope) != mention.declares);
    }
    scopes
}

/// Which of the `scopes` that declare its name a mention means.
fn scope_of(mention: &Mention, name: Span, scopes: &[Span]) -> Option<Span> {
    if let Some(own) = mention.declares.filter(|scope| scopes.contains(scope)) {
        return Some(own);
    }
    let place = mention.looked_up_at.unwrap_or(name.start);
    let around = scopes.iter().filter(|scope| scope.start <= place && place < scope.end);
    around.min_by_key(|scope| scope.len()).copied()
}
