//! Moves as rewrites of the flow. They are cheap enough to try many, and need no edit to be safe.

use crate::flow::{
    Arm, Clause, Expr, ExprKind, If, Jump, Keyword, Logic, PartMut, Step, Stmt, StmtKind, Switch,
};
use crate::rewrite::{Exit, Form, Guard, Region, Restructure};
use crate::text::Span;

/// Puts a call in the place of `statements` in `body`, and returns the body of the method called.
pub fn extract(body: &mut Stmt, statements: &[Stmt], cut: &Region) -> Stmt {
    let region = cut.span;
    // The call holds none of the lambdas that the statements held.
    let place = Span::at(region.start);
    let call = if cut.passes_errors {
        error_check(place)
    } else if cut.always_returns() {
        Stmt::returning(place)
    } else {
        Stmt::simple(place)
    };
    PartMut::Stmt(body).change_at(region, |part| {
        let PartMut::Stmt(statement) = part else { return false };
        if statement.span == region {
            **statement = call.clone();
            return true;
        }
        let StmtKind::Block(list) = &mut statement.kind else { return false };
        let Some(first) = list.iter().position(|it| region.contains(it.span)) else { return false };
        let count = list[first..].iter().take_while(|it| region.contains(it.span)).count();
        list.splice(first..first + count, [call.clone()]);
        true
    });
    let mut method = Stmt::block(region, statements.to_vec());
    for &jump in cut.rejoining() {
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

/// `if err != nil { return err }`, which the rules leave out.
fn error_check(place: Span) -> Stmt {
    let keyword = Keyword { span: place, word: "if" };
    let clause = Clause {
        is_routine: true,
        ..Clause::new(keyword, Expr::plain(place), Stmt::returning(place))
    };
    Stmt { span: place, kind: StmtKind::If(If { clauses: vec![clause], otherwise: None }) }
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

/// `body` with one `if` flattened.
pub fn restructured(body: &Stmt, plan: &Restructure) -> Stmt {
    let span = plan.span();
    changed(body, span, |part| {
        let PartMut::Stmt(statement) = part else { return false };
        let is_site = |it: &Stmt| it.span == plan.site && matches!(it.kind, StmtKind::If(_));
        if is_site(statement) {
            **statement = Stmt::block(span, flattened(statement, plan));
            return true;
        }
        let StmtKind::Block(list) = &mut statement.kind else { return false };
        let Some(first) = list.iter().position(is_site) else { return false };
        let count = list[first..].iter().take_while(|it| span.contains(it.span)).count();
        let replacement = flattened(&list[first], plan);
        list.splice(first..first + count, replacement);
        true
    })
}

/// The statements that stand in the place of `site`.
fn flattened(site: &Stmt, plan: &Restructure) -> Vec<Stmt> {
    let lone_if = |clauses: Vec<Clause>, span| Stmt {
        span,
        kind: StmtKind::If(If { clauses, otherwise: None }),
    };
    match &plan.form {
        Form::Guard(guard) => {
            let clause = guard_clause(guard);
            let span = clause.keyword.span.to(clause.condition.span);
            [&[lone_if(vec![clause], span)], guard.work.statements()].concat()
        }
        Form::Merge(pair) => {
            let [outer, inner] = &**pair;
            let operands = vec![outer.condition.clone(), inner.condition.clone()];
            let condition = Expr {
                span: outer.condition.span,
                kind: ExprKind::Logic(Logic::And, "&&", operands),
            };
            let mut clauses = match &site.kind {
                StmtKind::If(chain) => chain.clauses.clone(),
                _ => Vec::new(),
            };
            clauses.pop();
            clauses.push(Clause::new(outer.keyword, condition, inner.body.clone()));
            vec![lone_if(clauses, site.span)]
        }
        Form::DropElse { clauses, rest } => {
            let guards = clauses
                .iter()
                .map(|it| lone_if(vec![it.clone()], it.keyword.span.to(it.body.span)));
            guards.chain(rest.iter().flat_map(|rest| rest.statements()).cloned()).collect()
        }
    }
}

fn guard_clause(guard: &Guard) -> Clause {
    let Clause { keyword, condition, .. } = &guard.clause;
    let exit = guard.exit.map(|exit| match exit {
        Exit::New(kind) => Stmt { span: keyword.span, kind: StmtKind::Jump(Jump::bare(kind)) },
        Exit::Moved(_) | Exit::Repeated(_) => Stmt::returning(keyword.span),
    });
    let branch = guard.branch.iter().flat_map(Stmt::statements).cloned();
    let body = Stmt::block(keyword.span, branch.chain(exit).collect());
    let negated = Expr { span: condition.span, kind: ExprKind::Not(Box::new(condition.clone())) };
    Clause::new(*keyword, if guard.negates { negated } else { condition.clone() }, body)
}

fn changed(body: &Stmt, span: Span, change: impl FnMut(&mut PartMut) -> bool) -> Stmt {
    let mut body = body.clone();
    PartMut::Stmt(&mut body).change_at(span, change);
    body
}
