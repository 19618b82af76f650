//! How control leaves a run of statements.

use super::{Jump, JumpKind, Part, Stmt, StmtKind};
use crate::limits::recurse;
use crate::text::Span;

/// A construct that a jump can name, by its span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    /// The end of the function, with nothing to return.
    End,
    /// The end of the function, with a value.
    Result,
    After(Span),
    NextRound(Span),
    /// A label, which no cut is made around.
    Anywhere,
}

/// Each jump of a function other than `throw`, in source order, with its destination.
pub struct Jumps(Vec<(Span, Destination)>);

impl Jumps {
    pub fn of(body: &Stmt) -> Jumps {
        let (mut jumps, mut around) = (Vec::new(), Vec::<Part>::new());
        for part in Part::Stmt(body).descendants() {
            while around.pop_if(|outer| !outer.span().contains(part.span())).is_some() {}
            match part {
                Part::Stmt(Stmt { span, kind: StmtKind::Jump(jump) })
                    if jump.kind != JumpKind::Throw =>
                {
                    jumps.push((*span, destination(jump, *span, &around)));
                }
                Part::Stmt(Stmt { kind: StmtKind::Loop(_) | StmtKind::Labelled(..), .. }) => {
                    around.push(part)
                }
                _ => around.extend(part.switch().map(|_| part)),
            }
        }
        jumps.sort_by_key(|jump| jump.0);
        Jumps(jumps)
    }

    pub fn has_goto(&self) -> bool {
        self.0.iter().any(|jump| jump.1 == Destination::Anywhere)
    }

    pub fn destination(&self, statement: &Stmt) -> Option<Destination> {
        self.0
            .binary_search_by_key(&statement.span, |jump| jump.0)
            .ok()
            .map(|index| self.0[index].1)
    }

    pub fn leaving(&self, region: Span) -> impl Iterator<Item = (Span, Destination)> {
        self.inside(region).filter(move |jump| match jump.1 {
            Destination::End | Destination::Result | Destination::Anywhere => true,
            Destination::After(target) | Destination::NextRound(target) => !region.contains(target),
        })
    }

    /// Whether `statement` can end normally, with every loop taken to be able to.
    pub fn completes(&self, statement: &Stmt) -> bool {
        let is_left =
            || self.inside(statement.span).any(|jump| jump.1 == Destination::After(statement.span));
        recurse(|| match &statement.kind {
            StmtKind::Jump(_) => false,
            StmtKind::Block(statements) => {
                statements.last().is_none_or(|last| self.completes(last))
            }
            StmtKind::If(chain) => {
                chain.otherwise.as_ref().is_none_or(|it| self.completes(it))
                    || chain.clauses.iter().any(|it| self.completes(&it.body))
            }
            StmtKind::Switch(switch) => {
                let ending = switch
                    .arms
                    .iter()
                    .rev()
                    .enumerate()
                    .filter(|(index, arm)| *index == 0 || !arm.falls_through);
                !switch.exhaustive
                    || is_left()
                    || ending.into_iter().any(|(_, arm)| self.completes(&arm.body))
            }
            StmtKind::Try(attempt) => {
                self.completes(&attempt.body)
                    && attempt.otherwise.iter().all(|it| self.completes(it))
                    || attempt.catches.iter().any(|it| self.completes(&it.1))
            }
            StmtKind::Locked(_, body) => self.completes(body),
            _ => true,
        })
    }

    fn inside(&self, region: Span) -> impl Iterator<Item = (Span, Destination)> {
        let first = self.0.partition_point(|jump| jump.0.start < region.start);
        self.0[first..].iter().copied().take_while(move |jump| jump.0.start < region.end)
    }
}

fn destination(jump: &Jump, span: Span, around: &[Part]) -> Destination {
    let found = around.iter().rev().find_map(|&part| match (jump.kind, &jump.label, part) {
        (JumpKind::Yield, _, Part::Expr(switch)) => Some(Destination::After(switch.span)),
        (JumpKind::Break | JumpKind::Continue, label, Part::Stmt(statement)) => {
            let target = match (&statement.kind, label) {
                (StmtKind::Labelled(name, body), Some(label)) if name == label => unlabelled(body),
                // A jump in a loop's `else` belongs to the loop around that one.
                (StmtKind::Loop(repeat), None) if repeat.body.span.contains(span) => statement,
                (StmtKind::Switch(switch), None) if switch.left_by == Some(jump.kind) => statement,
                _ => return None,
            };
            Some(if jump.kind == JumpKind::Break {
                Destination::After(target.span)
            } else {
                Destination::NextRound(target.span)
            })
        }
        _ => None,
    });
    found.unwrap_or(match jump.kind {
        JumpKind::Goto => Destination::Anywhere,
        _ if jump.has_value => Destination::Result,
        _ => Destination::End,
    })
}

fn unlabelled(mut statement: &Stmt) -> &Stmt {
    while let StmtKind::Labelled(_, body) = &statement.kind {
        statement = body;
    }
    statement
}
