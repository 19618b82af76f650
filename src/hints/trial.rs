//! Moves as rewrites of the flow. They are cheap enough to try many, and need no edit to be safe.

use crate::flow::{Arm, Expr, ExprKind, PartMut, Step, Stmt, StmtKind, Switch};
use crate::text::Span;

/// Puts a call in the place of `statements` in `body`, and returns the body of the method called.
pub fn extract(
    body: &mut Stmt,
    statements: &[Stmt],
    region: Span,
    returns: bool,
    rejoining: &[Span],
) -> Stmt {
    let call = if returns { Stmt::returning(region) } else { Stmt::simple(region) };
    PartMut::Stmt(body).change_at(region, |part| {
        let PartMut::Stmt(statement) = part else { return false };
        if statement.span == region {
            **statement = call.clone();
            return true;
        }
        let StmtKind::Block(list) = &mut statement.kind else { return false };
        let Some(first) = list.iter().position(|it| region.contains(it.span)) else { return false };
        list.splice(first..first + statements.len(), [call.clone()]);
        true
    });
    let mut method = Stmt::block(region, statements.to_vec());
    for &jump in rejoining {
        PartMut::Stmt(&mut method).change_at(jump, |part| match part {
            PartMut::Stmt(statement)
                if statement.span == jump && matches!(statement.kind, StmtKind::Jump(_)) =>
            {
                **statement = Stmt::returning(jump);
                true
            }
            _ => false,
        });
    }
    method
}

/// `body` with a call in the place of `condition`, and the body of the predicate.
pub fn predicate(body: &Stmt, condition: &Expr) -> (Stmt, Stmt) {
    let span = condition.span;
    let rest = changed(body, span, |part| match part {
        PartMut::Expr(expression)
            if expression.span == span && matches!(expression.kind, ExprKind::Logic(..)) =>
        {
            **expression = Expr::plain(span);
            true
        }
        _ => false,
    });
    (rest, Stmt { span, kind: StmtKind::Value(condition.clone()) })
}

/// `body` with the else-if chain at `span` as a switch.
pub fn switch(body: &Stmt, span: Span) -> Stmt {
    changed(body, span, |part| {
        let PartMut::Stmt(statement) = part else { return false };
        let StmtKind::If(chain) = &statement.kind else { return false };
        let Some(first) = chain.clauses.first().filter(|_| statement.span == span) else {
            return false;
        };
        let bodies = chain.clauses.iter().map(|it| &it.body).chain(chain.otherwise.as_deref());
        let arm =
            |body: &Stmt| Arm { keywords: Vec::new(), ..Arm::new(first.keyword, body.clone()) };
        statement.kind = StmtKind::Switch(Box::new(Switch {
            keyword: first.keyword,
            selector: Step { span: first.condition.span, branches: Vec::new() },
            arms: bodies.map(arm).collect(),
            exhaustive: chain.otherwise.is_some(),
            // A `break` in an arm keeps the target that it had in the chain.
            left_by: None,
        }));
        true
    })
}

pub fn changed(body: &Stmt, span: Span, change: impl FnMut(&mut PartMut) -> bool) -> Stmt {
    let mut body = body.clone();
    PartMut::Stmt(&mut body).change_at(span, change);
    body
}
