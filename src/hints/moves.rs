//! The places in a function where a move may help.

use super::exits::{Destination, Jumps};
use crate::flow::{ExprKind, If, Part, Stmt, StmtKind, Switch};
use crate::limits::recurse;
use crate::rewrite::java::{Region, RestructuringKind};
use crate::text::Span;

/// Of a block's deciding statements, at most this many start or end a run.
const MAX_BOUNDARIES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MoveKind {
    Extract(Piece),
    Predicate,
    Restructure(RestructuringKind),
    Switch,
}

/// What a reader would call the statements that are extracted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    Statements,
    Loop,
    LoopBody,
    Branch,
    Arm,
    /// One statement, by its keyword.
    Construct(&'static str),
}

/// A list of statements, and where control goes at its end without running anything.
pub struct List<'f> {
    pub statements: &'f [Stmt],
    piece: Piece,
    onward: Vec<Destination>,
}

/// Some statements of a list, the first and last of which hold decisions.
#[derive(Clone)]
pub struct Run {
    pub list: usize,
    pub range: std::ops::Range<usize>,
    pub decisions: usize,
}

pub struct Places<'f> {
    pub lists: Vec<List<'f>>,
    pub runs: Vec<Run>,
    /// Each outermost `&&` or `||` with three operands or more.
    pub conditions: Vec<Part<'f>>,
    pub ifs: Vec<(&'f Stmt, &'f If)>,
    pub jumps: Jumps,
}

impl<'f> Places<'f> {
    pub fn of(body: &'f Stmt) -> Places<'f> {
        let mut places = Places {
            lists: vec![],
            runs: vec![],
            conditions: vec![],
            ifs: vec![],
            jumps: Jumps::of(body),
        };
        places.list(body, Piece::Statements, vec![Destination::End]);
        places
    }

    /// The statements as a region, if one call can stand for them.
    pub fn region(&self, list: usize, range: std::ops::Range<usize>) -> Option<Region> {
        let statements = self.lists[list].statements.get(range.clone())?;
        let span = statements.first()?.span.to(statements.last()?.span);
        let onward = self.onward(&self.lists[list], range.end);
        let (leaving, destinations): (Vec<Span>, Vec<Destination>) =
            self.jumps.leaving(span).unzip();
        let jumps_rejoin = destinations.iter().all(|it| onward.contains(it));
        let ends_function = onward.contains(&Destination::End);
        // At the end of a function that returns a value, what seems to end normally is an endless loop.
        let only_returns =
            destinations.iter().all(|it| matches!(it, Destination::End | Destination::Result));
        let always_returns =
            only_returns && (ends_function || !self.jumps.completes(statements.last()?));
        (jumps_rejoin || always_returns).then_some(Region {
            span,
            leaving,
            jumps_rejoin,
            ends_function,
        })
    }

    pub fn piece(&self, list: usize, range: std::ops::Range<usize>) -> Piece {
        let List { statements, piece, .. } = &self.lists[list];
        let ends_list = statements[range.end..]
            .iter()
            .all(|it| *piece == Piece::Arm && matches!(it.kind, StmtKind::Jump(_)));
        let mut deciding = statements[range.clone()].iter().filter(|it| Part::Stmt(it).decides());
        match (deciding.next().map(|it| &it.kind), deciding.next()) {
            _ if range.start == 0 && ends_list && *piece != Piece::Statements => *piece,
            (Some(StmtKind::Loop(_)), None) => Piece::Loop,
            (Some(StmtKind::If(_)), None) if range.len() == 1 => Piece::Construct("if"),
            (Some(StmtKind::Switch(_)), None) => Piece::Construct("switch"),
            (Some(StmtKind::Try(_)), None) => Piece::Construct("try"),
            _ => Piece::Statements,
        }
    }

    fn onward(&self, list: &List, next: usize) -> Vec<Destination> {
        match list.statements.get(next) {
            None => list.onward.clone(),
            Some(Stmt { kind: StmtKind::Jump(jump), .. }) if jump.has_value => Vec::new(),
            Some(next) => self.jumps.destination(next).into_iter().collect(),
        }
    }

    fn list(&mut self, body: &'f Stmt, piece: Piece, onward: Vec<Destination>) {
        let statements = body.unwrapped_blocks().statements();
        let index = self.lists.len();
        self.lists.push(List { statements, piece, onward });
        let decisions: Vec<usize> =
            statements.iter().map(|it| Part::Stmt(it).decisions()).collect();
        let deciding: Vec<usize> = (0..statements.len()).filter(|&it| decisions[it] > 0).collect();
        let stride = deciding.len().div_ceil(MAX_BOUNDARIES).max(1);
        for (position, &first) in deciding.iter().enumerate() {
            let lasts = deciding[position..]
                .iter()
                .rev()
                .step_by(stride)
                .filter(|_| position % stride == 0);
            for &last in lasts.filter(|&&last| last != first).chain([&first]) {
                self.runs.push(Run {
                    list: index,
                    range: first..last + 1,
                    decisions: decisions[first..=last].iter().sum(),
                });
            }
            let onward = self.onward(&self.lists[index], first + 1);
            recurse(|| self.statement(&statements[first], onward));
        }
    }

    fn statement(&mut self, statement: &'f Stmt, mut onward: Vec<Destination>) {
        onward.push(Destination::After(statement.span));
        let mut children = Vec::new();
        Part::Stmt(statement).push_children(&mut children);
        self.expressions(
            children.iter().copied().filter(|it| matches!(it, Part::Expr(_))).collect(),
        );
        match &statement.kind {
            StmtKind::Block(_) => self.list(statement, Piece::Statements, onward),
            StmtKind::Labelled(_, body) => recurse(|| self.statement(body, onward)),
            StmtKind::If(chain) => {
                self.ifs.push((statement, chain));
                for body in
                    chain.clauses.iter().map(|it| &it.body).chain(chain.otherwise.as_deref())
                {
                    self.list(body, Piece::Branch, onward.clone());
                }
            }
            StmtKind::Loop(repeat) => self.list(
                &repeat.body,
                Piece::LoopBody,
                vec![Destination::NextRound(statement.span)],
            ),
            StmtKind::Switch(switch) => self.arms(switch, &onward),
            _ => {
                for child in children {
                    if let Part::Stmt(body) = child {
                        self.list(body, Piece::Statements, Vec::new());
                    }
                }
            }
        }
    }

    fn arms(&mut self, switch: &'f Switch, onward: &[Destination]) {
        for (index, arm) in switch.arms.iter().enumerate() {
            let ends_switch = !arm.falls_through || index + 1 == switch.arms.len();
            match arm.body.kind {
                StmtKind::Block(_) => self.list(
                    &arm.body,
                    Piece::Arm,
                    if ends_switch { onward.to_vec() } else { Vec::new() },
                ),
                _ => self.statement(&arm.body, Vec::new()),
            }
        }
    }

    fn expressions(&mut self, mut pending: Vec<Part<'f>>) {
        while let Some(part) = pending.pop() {
            match part {
                Part::Expr(expression) => match &expression.kind {
                    ExprKind::Logic(..) if part.decisions() >= 2 => self.conditions.push(part),
                    ExprKind::Switch(switch) => recurse(|| self.arms(switch, &[])),
                    _ => part.push_children(&mut pending),
                },
                Part::Stmt(_) => {}
            }
        }
    }
}
