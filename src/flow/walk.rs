//! Visiting the tree without caring which construct holds what.

use super::{Expr, ExprKind, JumpKind, Step, Stmt, StmtKind, Switch};
use crate::text::Span;

#[derive(Clone, Copy)]
pub enum Part<'f> {
    Stmt(&'f Stmt),
    Expr(&'f Expr),
}

impl<'f> Part<'f> {
    /// This part and all inside it, in source order.
    pub fn descendants(self) -> impl Iterator<Item = Part<'f>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            let first_child = pending.len();
            part.push_children(&mut pending);
            pending[first_child..].reverse();
            Some(part)
        })
    }

    /// This part, and then each part inside it that holds all of `span`.
    pub fn path_to(self, span: Span) -> impl Iterator<Item = Part<'f>> {
        std::iter::successors(Some(self), move |part| {
            let mut children = Vec::new();
            part.push_children(&mut children);
            children.into_iter().find(|child| child.span().contains(span))
        })
    }

    /// Whether control forks anywhere in this part.
    pub fn decides(self) -> bool {
        self.descendants().any(|part| part.own_decisions() > 0)
    }

    /// The forks in this part, reachable or not.
    pub fn decisions(self) -> usize {
        self.descendants().map(Part::own_decisions).sum()
    }

    /// Whether the rules see less of this part itself than the pair does.
    pub fn folds(self) -> bool {
        matches!(self, Part::Stmt(Stmt { kind: StmtKind::If(chain), .. }) if chain.clauses.iter().any(|it| it.is_routine))
            || matches!(self, Part::Expr(Expr { kind: ExprKind::Routine(_), .. }))
            || self.switch().is_some_and(|switch| {
                switch.arms.len() > 2 && switch.folded_arms().len() < switch.arms.len()
            })
    }

    /// Whether `child` of this part stands one level deeper than it does.
    pub fn nests(self, child: Part) -> bool {
        let Part::Stmt(inner) = child else { return false };
        match self {
            Part::Stmt(Stmt { kind: StmtKind::If(_) | StmtKind::Loop(_), .. }) => true,
            Part::Stmt(Stmt { kind: StmtKind::Try(attempt), .. }) => {
                attempt.catches.iter().any(|(_, body)| body.span == inner.span)
            }
            _ => self.switch().is_some(),
        }
    }

    pub fn span(self) -> Span {
        match self {
            Part::Stmt(statement) => statement.span,
            Part::Expr(expression) => expression.span,
        }
    }

    pub fn switch(self) -> Option<&'f Switch> {
        match self {
            Part::Stmt(Stmt { kind: StmtKind::Switch(switch), .. })
            | Part::Expr(Expr { kind: ExprKind::Switch(switch), .. }) => Some(switch),
            _ => None,
        }
    }

    /// Its decisions without those of the parts inside it.
    pub fn own_decisions(self) -> usize {
        if let Some(switch) = self.switch() {
            let guards =
                switch.arms.iter().filter(|arm| arm.guard.is_some() && !arm.takes_all).count();
            return guards + switch.arms.len().saturating_sub(usize::from(switch.exhaustive));
        }
        match self {
            Part::Stmt(statement) => match &statement.kind {
                StmtKind::If(chain) => chain.clauses.len(),
                StmtKind::Loop(_) => 1,
                StmtKind::Try(attempt) => attempt.catches.len(),
                _ => 0,
            },
            Part::Expr(expression) => match &expression.kind {
                ExprKind::Logic(.., operands) => operands.len().saturating_sub(1),
                ExprKind::Choice(_) => 1,
                _ => 0,
            },
        }
    }

    /// Appends the parts directly inside this one.
    pub fn push_children(self, parts: &mut Vec<Part<'f>>) {
        let expressions = |list: &'f [Expr]| list.iter().map(Part::Expr);
        if let Some(switch) = self.switch() {
            parts.extend(expressions(&switch.selector.branches));
            for arm in &switch.arms {
                parts.extend(arm.guard.iter().map(|(_, guard)| Part::Expr(guard)));
                parts.push(Part::Stmt(&arm.body));
            }
        }
        match self {
            Part::Expr(expression) => match &expression.kind {
                ExprKind::Plain(inner) | ExprKind::Logic(.., inner) => {
                    parts.extend(expressions(inner))
                }
                ExprKind::Not(operand) | ExprKind::Routine(operand) => {
                    parts.push(Part::Expr(operand))
                }
                ExprKind::Choice(choice) => parts.extend(expressions(&choice[..])),
                ExprKind::Stmt(statement) => parts.push(Part::Stmt(statement)),
                ExprKind::Switch(_) => {}
            },
            Part::Stmt(statement) => match &statement.kind {
                StmtKind::Simple(branches) => parts.extend(expressions(branches)),
                StmtKind::Jump(jump) => parts.extend(expressions(&jump.branches)),
                StmtKind::Value(value) => parts.push(Part::Expr(value)),
                StmtKind::Block(statements) => parts.extend(statements.iter().map(Part::Stmt)),
                StmtKind::If(chain) => {
                    for clause in &chain.clauses {
                        parts.extend([Part::Expr(&clause.condition), Part::Stmt(&clause.body)]);
                    }
                    parts.extend(chain.otherwise.as_deref().map(Part::Stmt));
                }
                StmtKind::Loop(repeat) => {
                    parts.extend(repeat.setup.iter().flat_map(|step| expressions(&step.branches)));
                    parts.push(Part::Expr(&repeat.condition));
                    parts.extend(repeat.update.iter().flat_map(|step| expressions(&step.branches)));
                    parts.push(Part::Stmt(&repeat.body));
                    parts.extend(repeat.otherwise.iter().map(Part::Stmt));
                }
                StmtKind::Try(attempt) => {
                    parts.extend(expressions(&attempt.head.branches));
                    parts.push(Part::Stmt(&attempt.body));
                    parts.extend(attempt.catches.iter().map(|(_, body)| Part::Stmt(body)));
                    parts.extend(attempt.otherwise.iter().chain(&attempt.finally).map(Part::Stmt));
                }
                StmtKind::Locked(lock, body) => {
                    parts.extend(expressions(&lock.branches).chain([Part::Stmt(body)]));
                }
                StmtKind::Labelled(_, body) => parts.push(Part::Stmt(body)),
                StmtKind::Switch(_) => {}
            },
        }
    }
}

impl Stmt {
    /// How many branches and loop bodies of this statement are around `span`.
    pub fn depth_at(&self, span: Span) -> usize {
        let path: Vec<Part> = Part::Stmt(self).path_to(span).collect();
        path.windows(2).filter(|pair| pair[0].nests(pair[1])).count()
    }

    pub fn move_spans(&mut self, place: &impl Fn(Span) -> Span) {
        let mut pending = vec![PartMut::Stmt(self)];
        while let Some(mut part) = pending.pop() {
            part.own_spans().into_iter().for_each(|span| *span = place(*span));
            part.push_children(&mut pending);
        }
    }

    /// Gives `label` to each `break` without one that leaves this statement.
    pub fn aim_breaks_at(&mut self, label: &str) {
        let mut pending = vec![PartMut::Stmt(self)];
        while let Some(part) = pending.pop() {
            match part {
                PartMut::Stmt(Stmt { kind: StmtKind::Jump(jump), .. })
                    if jump.kind == JumpKind::Break =>
                {
                    jump.label.get_or_insert_with(|| label.to_owned());
                }
                PartMut::Stmt(Stmt { kind: StmtKind::Loop(_) | StmtKind::Switch(_), .. }) => {}
                _ => part.push_children(&mut pending),
            }
        }
    }
}

pub enum PartMut<'f> {
    Stmt(&'f mut Stmt),
    Expr(&'f mut Expr),
}

impl<'f> PartMut<'f> {
    /// Offers `change` each part that overlaps `span`, outermost first, until it returns true.
    pub fn change_at(self, span: Span, mut change: impl FnMut(&mut PartMut) -> bool) {
        let mut pending = vec![self];
        while let Some(mut part) = pending.pop() {
            let here = match &part {
                PartMut::Stmt(statement) => statement.span,
                PartMut::Expr(expression) => expression.span,
            };
            if here.overlaps(span) {
                if change(&mut part) {
                    return;
                }
                part.push_children(&mut pending);
            }
        }
    }

    fn own_spans(&mut self) -> Vec<&mut Span> {
        fn of_switch(switch: &mut Switch) -> Vec<&mut Span> {
            let keywords = switch.arms.iter_mut().flat_map(|arm| {
                arm.keywords.iter_mut().chain(arm.guard.iter_mut().map(|it| &mut it.0))
            });
            keywords
                .map(|it| &mut it.span)
                .chain([&mut switch.keyword.span, &mut switch.selector.span])
                .collect()
        }
        let (span, mut others) = match self {
            PartMut::Expr(Expr { span, kind: ExprKind::Switch(switch) })
            | PartMut::Stmt(Stmt { span, kind: StmtKind::Switch(switch) }) => {
                (span, of_switch(switch))
            }
            PartMut::Stmt(Stmt { span, kind: StmtKind::If(chain) }) => {
                (span, chain.clauses.iter_mut().map(|it| &mut it.keyword.span).collect())
            }
            PartMut::Stmt(Stmt { span, kind: StmtKind::Loop(repeat) }) => {
                let steps =
                    repeat.setup.iter_mut().chain(&mut repeat.update).map(|it| &mut it.span);
                (span, steps.chain([&mut repeat.keyword.span]).collect())
            }
            PartMut::Stmt(Stmt { span, kind: StmtKind::Try(attempt) }) => {
                let catches = attempt.catches.iter_mut().map(|it| &mut it.0.span);
                (span, catches.chain([&mut attempt.keyword.span, &mut attempt.head.span]).collect())
            }
            PartMut::Stmt(Stmt { span, kind: StmtKind::Locked(lock, _) }) => {
                (span, vec![&mut lock.span])
            }
            PartMut::Stmt(Stmt { span, .. }) | PartMut::Expr(Expr { span, .. }) => {
                (span, Vec::new())
            }
        };
        others.push(span);
        others
    }

    pub fn push_children(self, parts: &mut Vec<PartMut<'f>>) {
        let expressions = |list: &'f mut [Expr]| list.iter_mut().map(PartMut::Expr);
        let step = |step: &'f mut Step| expressions(&mut step.branches);
        let mut in_switch = |switch: &'f mut Switch| {
            parts.extend(step(&mut switch.selector));
            for arm in &mut switch.arms {
                parts.extend(arm.guard.iter_mut().map(|(_, guard)| PartMut::Expr(guard)));
                parts.push(PartMut::Stmt(&mut arm.body));
            }
        };
        match self {
            PartMut::Expr(expression) => match &mut expression.kind {
                ExprKind::Plain(inner) | ExprKind::Logic(.., inner) => {
                    parts.extend(expressions(inner))
                }
                ExprKind::Not(operand) | ExprKind::Routine(operand) => {
                    parts.push(PartMut::Expr(operand))
                }
                ExprKind::Choice(choice) => parts.extend(expressions(&mut choice[..])),
                ExprKind::Stmt(statement) => parts.push(PartMut::Stmt(statement)),
                ExprKind::Switch(switch) => in_switch(switch),
            },
            PartMut::Stmt(statement) => match &mut statement.kind {
                StmtKind::Simple(branches) => parts.extend(expressions(branches)),
                StmtKind::Jump(jump) => parts.extend(expressions(&mut jump.branches)),
                StmtKind::Value(value) => parts.push(PartMut::Expr(value)),
                StmtKind::Block(statements) => {
                    parts.extend(statements.iter_mut().map(PartMut::Stmt))
                }
                StmtKind::If(chain) => {
                    for clause in &mut chain.clauses {
                        parts.extend([
                            PartMut::Expr(&mut clause.condition),
                            PartMut::Stmt(&mut clause.body),
                        ]);
                    }
                    parts.extend(chain.otherwise.as_deref_mut().map(PartMut::Stmt));
                }
                StmtKind::Loop(repeat) => {
                    parts.extend(repeat.setup.iter_mut().chain(&mut repeat.update).flat_map(step));
                    parts.extend([
                        PartMut::Expr(&mut repeat.condition),
                        PartMut::Stmt(&mut repeat.body),
                    ]);
                    parts.extend(repeat.otherwise.iter_mut().map(PartMut::Stmt));
                }
                StmtKind::Try(attempt) => {
                    parts.extend(step(&mut attempt.head).chain([PartMut::Stmt(&mut attempt.body)]));
                    let catches = attempt.catches.iter_mut().map(|(_, body)| body);
                    parts.extend(
                        catches
                            .chain(&mut attempt.otherwise)
                            .chain(&mut attempt.finally)
                            .map(PartMut::Stmt),
                    );
                }
                StmtKind::Locked(lock, body) => {
                    parts.extend(step(lock).chain([PartMut::Stmt(body)]))
                }
                StmtKind::Labelled(_, body) => parts.push(PartMut::Stmt(body)),
                StmtKind::Switch(switch) => in_switch(switch),
            },
        }
    }
}
