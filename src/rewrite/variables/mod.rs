//! Who declares, reads, writes and captures each local variable of a function.
//!
//! A language only tells what one name does, as a [`Mention`]. Scopes and the paths between the
//! mentions are worked out here. Python and JavaScript tell it exactly, since their extractions
//! rest on it. The others tell enough to rank cuts and to see a clash of names.

mod crossing;
mod graph;
mod mentions;
mod table;

use std::cell::OnceCell;

pub use crossing::Crossing;
pub use mentions::{Effect, Mention};
pub use table::{Declaration, MentionTable, Scope};

use super::spelling::Spelling;
use super::tokens::Tokens;
use crate::flow::Stmt;
use crate::language::Node;
use crate::text::Span;
use graph::{Graph, States};

/// An index into [`Variables::all`].
pub type VariableId = usize;

pub struct Variables<'s> {
    /// In the order of their declarations. Those of nested functions are left out.
    pub all: Vec<Variable<'s>>,
    /// In the order in which they take effect within a statement.
    accesses: Vec<Access>,
    graph: Graph,
    states: OnceCell<States>,
}

pub struct Variable<'s> {
    pub name: &'s str,
    pub scope: Span,
    /// Its name in its first declaration.
    pub declared: Span,
    pub is_parameter: bool,
    /// Whether there is one of it for the whole call, and not one for each run of a block.
    pub is_function_wide: bool,
    pub written_type: Option<Span>,
    /// The value in its declaration.
    pub value: Option<Span>,
    pub accesses: Vec<Access>,
}

#[derive(Clone, Copy, Debug)]
pub struct Access {
    pub variable: VariableId,
    pub name: Span,
    pub effect: Effect,
    pub declares: bool,
    /// Where it takes effect. An assignment does so after its value.
    pub at: usize,
    /// Whether it stands in a nested function, which may run at any later time.
    pub is_captured: bool,
}

impl<'s> Variables<'s> {
    pub fn of(spelling: &Spelling, tokens: &Tokens, function: Node<'s>, flow: &Stmt) -> Self {
        let (all, accesses) = mentions::resolve(spelling, function, flow.span);
        let graph = Graph::of(flow, &accesses, tokens);
        Variables { all, accesses, graph, states: OnceCell::new() }
    }

    /// The variable whose name starts at `offset`.
    pub fn named_at(&self, offset: usize) -> Option<&Variable<'s>> {
        let access = self.accesses.iter().find(|access| access.name.start == offset)?;
        self.all.get(access.variable)
    }

    fn states(&self) -> &States {
        self.states.get_or_init(|| self.graph.states(&self.all))
    }
}

impl Variable<'_> {
    pub fn inside(&self, span: Span) -> impl Iterator<Item = &Access> {
        self.accesses.iter().filter(move |access| span.contains(access.name))
    }

    pub fn outside(&self, span: Span) -> impl Iterator<Item = &Access> {
        self.accesses.iter().filter(move |access| !span.contains(access.name))
    }
}
