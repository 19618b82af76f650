//! What is known of a function's local variables and statements.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::events::{Events, LocalId};
use super::locals::Local;
use crate::language::Node;
use crate::text::Span;

#[derive(Default)]
pub struct Facts<'s> {
    pub locals: Vec<Local<'s>>,
    pub events: Events,
    /// Of each statement, and of each `&&` or `||` expression.
    pub stretches: FxHashMap<Span, Stretch>,
    /// The local that each name refers to, by where the name starts.
    pub references: FxHashMap<usize, LocalId>,
    pub notes: Vec<(Span, Note<'s>)>,
    /// Each `try` statement.
    pub attempts: Vec<Node<'s>>,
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

#[derive(Clone, Copy, PartialEq)]
pub enum Note<'s> {
    /// A call, a `new` or a `throw`: anything that may throw a checked exception.
    MayThrow(Node<'s>),
    /// `throw e` of a catch parameter, which throws only what the `try` did (JLS §11.2.2).
    Rethrow(LocalId),
    FieldWrite(&'s str),
    LocalType(&'s str),
    /// A loop whose condition may be a constant, or a switch that may be exhaustive: only types
    /// can tell whether it completes.
    MaybeEndless,
    ConstructorCall,
    Finally,
}

impl<'s> Facts<'s> {
    pub fn notes_in(&self, span: Span) -> impl Iterator<Item = Note<'s>> {
        self.notes.iter().filter(move |note| span.contains(note.0)).map(|note| note.1)
    }

    /// Where the name of a local starts in `span`, in order.
    pub fn mentions(&self, id: LocalId, span: Span) -> impl Iterator<Item = usize> {
        let all = &self.locals[id].mentions;
        all[all.partition_point(|&at| at < span.start)..]
            .iter()
            .copied()
            .take_while(move |&at| at < span.end)
    }

    pub fn refer(&mut self, name: Node, id: LocalId) {
        let (at, mentions) = (name.span().start, &mut self.locals[id].mentions);
        self.references.insert(at, id);
        if let Err(index) = mentions.binary_search(&at) {
            mentions.insert(index, at);
        }
    }

    pub fn completes(&self, statement: Node) -> bool {
        self.stretches.get(&statement.span()).is_none_or(|stretch| stretch.completes)
    }

    pub fn local(&self, name: Node) -> Option<&Local<'s>> {
        let id = self.references.get(&name.span().start).filter(|_| name.kind() == "identifier")?;
        self.locals.get(*id)
    }

    /// False if the expression is certainly not a constant expression (JLS §15.29).
    pub fn may_be_constant(&self, expression: Node) -> bool {
        !expression.descendants().any(|node| match node.kind() {
            "identifier" => match self.local(node) {
                Some(local) => !local.may_be_constant,
                None => self.notes.iter().any(|note| note.1 == Note::FieldWrite(node.text())),
            },
            "method_invocation"
            | "object_creation_expression"
            | "array_access"
            | "assignment_expression"
            | "update_expression"
            | "instanceof_expression"
            | "switch_expression"
            | "null_literal"
            | "this" => true,
            _ => false,
        })
    }
}
