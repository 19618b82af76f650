//! The places in a function where a move may help.

use rustc_hash::FxHashMap;

use crate::flow::{Destination, ExprKind, If, Jumps, Part, Stmt, StmtKind, Switch};
use crate::limits::recurse;
use crate::rewrite::{Code, Region};
use crate::text::Span;

/// What a reader would call the statements that are extracted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    Statements,
    Loop,
    LoopBody,
    Branch,
    Arm,
    /// What a `try`, a `catch`, a lock or bare braces hold.
    Block,
    /// One statement, by its keyword.
    Construct(&'static str),
}

impl Piece {
    pub fn is_whole_list(self) -> bool {
        matches!(self, Piece::LoopBody | Piece::Branch | Piece::Arm | Piece::Block)
    }
}

/// A list of statements, and where control goes at its end without running anything.
pub struct List<'f> {
    pub statements: &'f [Stmt],
    /// What all of them together are.
    pub piece: Piece,
    /// The statement or switch that it is a branch, an arm or the body of.
    pub owner: Option<Span>,
    /// Of each statement.
    pub decisions: Vec<usize>,
    onward: Vec<Destination>,
}

impl List<'_> {
    /// How many statements it has, without a jump that only closes it.
    pub fn body_length(&self) -> usize {
        let closes = matches!(self.statements.last(), Some(Stmt { kind: StmtKind::Jump(jump), .. }) if !jump.has_value);
        self.statements.len() - usize::from(closes)
    }

    pub fn span(&self, range: std::ops::Range<usize>) -> Option<Span> {
        let statements = self.statements.get(range)?;
        Some(statements.first()?.span.to(statements.last()?.span))
    }
}

pub struct Places<'f> {
    pub lists: Vec<List<'f>>,

    /// Each outermost `&&` or `||` with three operands or more.
    pub conditions: Vec<Part<'f>>,
    /// Each else-if chain of three tests or more.
    pub chains: Vec<(Span, &'f If)>,
    pub jumps: Jumps,
    by_owner: FxHashMap<Option<Span>, Vec<usize>>,
}

impl<'f> Places<'f> {
    pub fn of(body: &'f Stmt) -> Places<'f> {
        let mut places = Places {
            lists: vec![],
            conditions: vec![],
            chains: vec![],
            jumps: Jumps::of(body),
            by_owner: FxHashMap::default(),
        };
        places.list(body, Piece::Statements, None, vec![Destination::End]);
        places
    }

    /// The lists that belong to one construct, in order.
    pub fn lists_of(&self, owner: Option<Span>) -> &[usize] {
        self.by_owner.get(&owner).map_or(&[], Vec::as_slice)
    }

    /// The list and the range of the statements that are exactly `span`.
    pub fn run_at(&self, span: Span) -> Option<(usize, std::ops::Range<usize>)> {
        self.lists.iter().enumerate().find_map(|(index, list)| {
            let first = list.statements.iter().position(|it| it.span.start == span.start)?;
            let last = list.statements.iter().position(|it| it.span.end == span.end)?;
            Some((index, first..last + 1))
        })
    }

    /// The statements as a region, if one call can stand for them.
    pub fn region(
        &self,
        code: &Code,
        list: usize,
        range: std::ops::Range<usize>,
    ) -> Option<Region> {
        let statements = self.lists[list].statements.get(range.clone())?;
        let span = statements.first()?.span.to(statements.last()?.span);
        let is_label = |part| matches!(part, Part::Stmt(Stmt { kind: StmtKind::Labelled(..), .. }));
        if self.jumps.has_goto()
            && statements.iter().flat_map(|it| Part::Stmt(it).descendants()).any(is_label)
        {
            return None;
        }
        let onward = self.onward(&self.lists[list], range.end);
        let (leaving, destinations): (Vec<Span>, Vec<Destination>) =
            self.jumps.leaving(span).unzip();
        let jumps_rejoin =
            destinations.iter().all(|it| onward.contains(it) && *it != Destination::Anywhere);
        let ends_function = onward.contains(&Destination::End);
        // At the end of a function that returns a value, what seems to end normally is an endless loop.
        let only_returns =
            destinations.iter().all(|it| matches!(it, Destination::End | Destination::Result));
        let completes = self.jumps.completes(statements.last()?);
        let can_be_returned = only_returns && (ends_function || !completes);
        let only_fails =
            leaving.iter().all(|&jump| (code.spelling.passes_error)(code.source(jump)));
        let passes_errors = !jumps_rejoin && !can_be_returned && only_fails;
        let region = Region {
            span,
            leaving,
            jumps_rejoin,
            completes,
            ends_function,
            passes_errors,
            name: None,
        };
        (jumps_rejoin || can_be_returned || passes_errors).then_some(region)
    }

    pub fn piece(&self, list: usize, range: std::ops::Range<usize>) -> Piece {
        let list = &self.lists[list];
        let is_whole = range.start == 0 && range.end >= list.body_length();
        let mut deciding =
            range.clone().filter(|&it| list.decisions[it] > 0).map(|it| &list.statements[it]);
        match (deciding.next().map(|it| &it.kind), deciding.next()) {
            _ if is_whole && list.piece != Piece::Statements => list.piece,
            (Some(StmtKind::Loop(_)), None) => Piece::Loop,
            (Some(StmtKind::If(_)), None) => Piece::Construct("if"),
            (Some(StmtKind::Switch(_)), None) => Piece::Construct("switch"),
            (Some(StmtKind::Try(_)), None) => Piece::Construct("try"),
            _ => Piece::Statements,
        }
    }

    pub fn onward(&self, list: &List, next: usize) -> Vec<Destination> {
        match list.statements.get(next) {
            None => list.onward.clone(),
            Some(Stmt { kind: StmtKind::Jump(jump), .. }) if jump.has_value => Vec::new(),
            Some(next) => self.jumps.destination(next).into_iter().collect(),
        }
    }

    fn list(
        &mut self,
        body: &'f Stmt,
        piece: Piece,
        owner: Option<Span>,
        onward: Vec<Destination>,
    ) {
        let statements = body.unwrapped_blocks().statements();
        let index = self.lists.len();
        let decisions: Vec<usize> =
            statements.iter().map(|it| Part::Stmt(it).decisions()).collect();
        self.by_owner.entry(owner).or_default().push(index);
        self.lists.push(List { statements, piece, owner, decisions, onward });
        for (position, statement) in statements.iter().enumerate().filter(|(_, it)| !it.is_plain())
        {
            let onward = self.onward(&self.lists[index], position + 1);
            recurse(|| self.statement(statement, onward));
        }
    }

    fn statement(&mut self, statement: &'f Stmt, mut onward: Vec<Destination>) {
        onward.push(Destination::After(statement.span));
        let mut children = Vec::new();
        Part::Stmt(statement).push_children(&mut children);
        self.expressions(
            children.iter().copied().filter(|it| matches!(it, Part::Expr(_))).collect(),
        );
        let owner = Some(statement.span);
        match &statement.kind {
            StmtKind::Block(_) => self.list(statement, Piece::Block, owner, onward),
            StmtKind::Labelled(_, body) => recurse(|| self.statement(body, onward)),
            StmtKind::If(chain) => {
                self.chains.extend((chain.clauses.len() >= 3).then_some((statement.span, chain)));
                for body in
                    chain.clauses.iter().map(|it| &it.body).chain(chain.otherwise.as_deref())
                {
                    self.list(body, Piece::Branch, owner, onward.clone());
                }
            }
            StmtKind::Loop(repeat) => self.list(
                &repeat.body,
                Piece::LoopBody,
                owner,
                vec![Destination::NextRound(statement.span)],
            ),
            StmtKind::Switch(switch) => self.arms(switch, &onward),
            _ => {
                for child in children {
                    if let Part::Stmt(body) = child {
                        self.list(body, Piece::Block, owner, Vec::new());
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
                    Some(switch.keyword.span),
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
                    // A comprehension has no statements to move.
                    ExprKind::Stmt(statement) if !matches!(statement.kind, StmtKind::Loop(_)) => {
                        recurse(|| self.statement(statement, Vec::new()))
                    }
                    _ => part.push_children(&mut pending),
                },
                Part::Stmt(_) => {}
            }
        }
    }
}
