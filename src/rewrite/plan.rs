//! What to do. `hints` decides it once, on the flow, and the edits only carry it out.

use super::naming::Name;
use crate::flow::{Clause, JumpKind, Stmt};
use crate::text::Span;

/// A rewrite of one `if`, which stays in its function.
#[derive(Clone, Debug)]
pub struct Restructure {
    /// The whole `if`, with its `else`s.
    pub site: Span,
    pub form: Form,
}

#[derive(Clone, Debug)]
pub enum Form {
    Guard(Box<Guard>),
    /// Two nested `if`s as one.
    Merge(Box<[Clause; 2]>),
    /// Each clause as an `if` of its own, and then what the `else` held.
    DropElse {
        clauses: Vec<Clause>,
        rest: Option<Box<Stmt>>,
    },
}

/// An `if` that leaves early, followed by the work that it nested.
#[derive(Clone, Debug)]
pub struct Guard {
    pub clause: Clause,
    /// Whether the guard tests the opposite of the clause's condition.
    pub negates: bool,
    /// The branch that becomes the guard's body, if there is one.
    pub branch: Option<Stmt>,
    /// What the guard ends with, unless its branch leaves already.
    pub exit: Option<Exit>,
    pub work: Stmt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// A bare `return` or `continue`.
    New(JumpKind),
    /// The statement after the `if`, which only the guard would reach.
    Moved(Span),
    /// A plain `return x` after the `if`, which stays there as well.
    Repeated(Span),
}

/// What a reader would call a [`Restructure`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flattening {
    Guard,
    Continue,
    MergeIfs,
    DropElse,
    /// No rewrite of an `if`, but the `return`s that make room for some.
    Returns,
}

/// A run of whole statements in one block, to be extracted.
pub struct Region {
    pub span: Span,
    /// The jumps that leave it, other than `throw`.
    pub leaving: Vec<Span>,
    /// Whether they all go where the run goes when it ends normally.
    pub jumps_rejoin: bool,
    /// Whether its last statement can end normally.
    pub completes: bool,
    /// Whether nothing in the function runs after it.
    pub ends_function: bool,
    /// Whether its jumps only hand on errors, which the call would hand on in turn.
    pub passes_errors: bool,
    /// What the code says that it does.
    pub name: Option<Name>,
}

impl Restructure {
    pub fn kind(&self) -> Flattening {
        match &self.form {
            Form::Guard(guard) if guard.exit == Some(Exit::New(JumpKind::Continue)) => {
                Flattening::Continue
            }
            Form::Guard(_) => Flattening::Guard,
            Form::Merge(_) => Flattening::MergeIfs,
            Form::DropElse { .. } => Flattening::DropElse,
        }
    }

    /// The clauses whose conditions it rewrites or moves.
    pub fn clauses(&self) -> &[Clause] {
        match &self.form {
            Form::Guard(guard) => std::slice::from_ref(&guard.clause),
            Form::Merge(pair) => &pair[..],
            Form::DropElse { clauses, .. } => clauses,
        }
    }

    /// The block whose statements come out into the block around the `if`.
    pub fn hoisted(&self) -> Option<&Stmt> {
        match &self.form {
            Form::Guard(guard) => Some(&guard.work),
            Form::Merge(_) => None,
            Form::DropElse { rest, .. } => rest.as_deref(),
        }
    }

    pub fn exit(&self) -> Option<Exit> {
        match &self.form {
            Form::Guard(guard) => guard.exit,
            _ => None,
        }
    }

    /// All that it replaces.
    pub fn span(&self) -> Span {
        match self.exit() {
            Some(Exit::Moved(jump)) => self.site.to(jump),
            _ => self.site,
        }
    }
}

impl Region {
    /// Whether the function has to return where the call does.
    pub fn always_returns(&self) -> bool {
        let only_throws = !self.completes && self.leaving.is_empty();
        only_throws || !self.jumps_rejoin && !self.passes_errors
    }

    /// The jumps that become the new function's `return`.
    pub fn rejoining(&self) -> &[Span] {
        if self.jumps_rejoin { &self.leaving } else { &[] }
    }
}
