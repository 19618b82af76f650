//! The code by which a reader knows each decision, such as `if (a > b)` or `case RED`.

use rustc_hash::FxHashMap;

use super::function::Function;
use crate::flow::{Expr, ExprKind, Keyword, Part, Stmt, StmtKind};
use crate::text::Span;

/// With spans of the document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Decision {
    pub keyword: Keyword,
    /// From its keyword to its body, or else the operand that an operator tests.
    pub code: Span,
}

pub struct Decisions {
    origin: usize,
    headers: FxHashMap<Keyword, Span>,
    /// An operator is known by the end of the operand before it.
    operands: FxHashMap<usize, Span>,
}

impl Decisions {
    pub fn of(function: &Function, body: &Stmt) -> Decisions {
        let mut all = Decisions {
            origin: function.member_span.start,
            headers: FxHashMap::default(),
            operands: FxHashMap::default(),
        };
        for part in Part::Stmt(body).descendants() {
            if let Some(switch) = part.switch() {
                all.headers.insert(switch.keyword, switch.selector.span);
                for arm in &switch.arms {
                    let first =
                        arm.body.statements().first().map_or(arm.body.span.end, |it| it.span.start);
                    let ends = arm.keywords.iter().skip(1).map(|it| it.span.start).chain([first]);
                    arm.keywords.iter().zip(ends).for_each(|(&label, end)| all.add(label, end));
                    arm.guard.iter().for_each(|(keyword, _)| all.add(*keyword, first));
                }
            }
            match part {
                Part::Stmt(statement) => all.add_statement(statement),
                Part::Expr(Expr { kind: ExprKind::Logic(.., operands), .. }) => {
                    all.add_operands(operands)
                }
                Part::Expr(Expr { kind: ExprKind::Choice(choice), .. }) => {
                    all.add_operands(&choice[..1])
                }
                Part::Expr(_) => {}
            }
        }
        all
    }

    /// For a keyword of the function's body.
    pub fn get(&self, keyword: Keyword) -> Decision {
        let code = self
            .headers
            .get(&keyword)
            .or(self.operands.get(&keyword.span.start))
            .unwrap_or(&keyword.span);
        Decision {
            keyword: Keyword { span: keyword.span.shifted(self.origin), ..keyword },
            code: code.shifted(self.origin),
        }
    }

    fn add_statement(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::If(chain) => {
                for clause in &chain.clauses {
                    // The body comes first in a comprehension and in Python's conditional.
                    self.add(clause.keyword, clause.body.span.start.max(clause.condition.span.end));
                }
            }
            StmtKind::Loop(repeat) if repeat.body_first => {
                self.headers.insert(repeat.keyword, repeat.condition.span);
            }
            StmtKind::Loop(repeat) => {
                self.add(repeat.keyword, repeat.body.span.start.max(repeat.condition.span.end))
            }
            StmtKind::Try(attempt) => attempt
                .catches
                .iter()
                .for_each(|(keyword, body)| self.add(*keyword, body.span.start)),
            _ => {}
        }
    }

    fn add_operands(&mut self, operands: &[Expr]) {
        self.operands.extend(operands.iter().map(|it| (it.span.end, it.span)));
    }

    fn add(&mut self, keyword: Keyword, end: usize) {
        self.headers.insert(keyword, Span::new(keyword.span.start, end.max(keyword.span.end)));
    }
}
