//! How the rules read a function. The pair is always that of the function as it is written.
//!
//! Edition 2 puts lambdas into the flow around them, and folds lists of `||` or `&&`.

use std::borrow::Cow;

use super::lambdas::Nesting;
use super::measure::Measure;
use crate::flow::{Expr, ExprKind, JumpKind, Keyword, Loop, Part, PartMut, Sizes, Stmt, StmtKind};
use crate::limits::recurse;
use crate::outline::{Definition, Problem};
use crate::settings::{Edition, Metric};
use crate::text::Span;

/// No identifier is spelled so.
const LAMBDA_LABEL: &str = "(lambda)";

#[derive(Clone, Default)]
pub struct View {
    /// The levels of nesting around the function.
    pub depth: usize,
    pub sizes: Sizes,
    folds_lists: bool,
    assertions: Vec<Span>,
    /// The joined lambdas, each as a loop.
    lambdas: Vec<Stmt>,
}

impl View {
    /// Without the lambdas inside the function.
    pub fn alone(definition: &Definition, depth: usize, metric: &Metric) -> View {
        let as_written = View { sizes: definition.sizes.clone(), ..View::default() };
        match metric.edition {
            Edition::One => as_written,
            Edition::Two => View {
                depth,
                folds_lists: true,
                assertions: definition.assertions.clone(),
                ..as_written
            },
        }
    }

    /// For an edited form of the same function.
    pub fn alone_at_same_depth(&self, definition: &Definition, metric: &Metric) -> View {
        View::alone(definition, self.depth, metric)
    }

    /// With the lambdas that `measures` mark as joined.
    pub(super) fn with_lambdas(
        definitions: &[Definition],
        nesting: &Nesting,
        measures: &[Result<Measure, Problem>],
        index: usize,
        metric: &Metric,
    ) -> View {
        let mut view = View::alone(&definitions[index], nesting.depths[index], metric);
        for &lambda in &nesting.inner[index] {
            let (Ok(body), Ok(Measure { is_joined: true, .. })) =
                (&definitions[lambda].body, measures[lambda])
            else {
                continue;
            };
            let inner =
                recurse(|| View::with_lambdas(definitions, nesting, measures, lambda, metric));
            view.sizes.join(&inner.sizes);
            view.lambdas.push(as_loop(&definitions[lambda], inner.judged(body).into_owned()));
        }
        view
    }

    pub fn has_lambdas(&self) -> bool {
        !self.lambdas.is_empty()
    }

    /// The flow that the rules read for `body`, which is the function's or a changed copy of it.
    pub fn judged<'f>(&self, body: &'f Stmt) -> Cow<'f, Stmt> {
        let mut judged = Cow::Borrowed(body);
        let is_logic =
            |part: Part| matches!(part, Part::Expr(Expr { kind: ExprKind::Logic(..), .. }));
        if self.folds_lists && Part::Stmt(body).descendants().any(is_logic) {
            self.fold(judged.to_mut());
        }
        for lambda in &self.lambdas {
            insert(judged.to_mut(), lambda);
        }
        if self.has_lambdas() {
            make_calls_headers(judged.to_mut());
        }
        judged
    }

    fn fold(&self, body: &mut Stmt) {
        let mut pending = vec![PartMut::Stmt(body)];
        while let Some(mut part) = pending.pop() {
            match &mut part {
                PartMut::Stmt(statement) if self.assertions.contains(&statement.span) => {
                    statement.kind = StmtKind::Simple(Vec::new());
                }
                PartMut::Expr(expression) => {
                    if fold_list(expression) {
                        continue;
                    }
                }
                PartMut::Stmt(_) => {}
            }
            part.push_children(&mut pending);
        }
    }
}

/// Folds `a || b || c`, and tells whether it did. As a value it is then no decision. As a test it
/// keeps two operands, as a table keeps two rows.
fn fold_list(expression: &mut Expr) -> bool {
    let ExprKind::Logic(.., operands) = &mut expression.kind else { return false };
    if operands.iter().any(|operand| Part::Expr(operand).decides()) {
        return false;
    }
    operands.truncate(2);
    let list = std::mem::replace(expression, Expr::plain(expression.span));
    expression.kind = ExprKind::Routine(Box::new(list));
    true
}

/// A lambda may run any number of times. Its `return` only ends one round.
fn as_loop(lambda: &Definition, mut body: Stmt) -> Stmt {
    let mut pending = vec![PartMut::Stmt(&mut body)];
    while let Some(mut part) = pending.pop() {
        if let PartMut::Stmt(Stmt { kind: StmtKind::Jump(jump), .. }) = &mut part
            && jump.kind == JumpKind::Return
        {
            jump.kind = JumpKind::Continue;
            jump.label = Some(LAMBDA_LABEL.to_owned());
        }
        part.push_children(&mut pending);
    }
    let span = lambda.declaration.span;
    let name = lambda.declaration.name;
    let repeat = Loop {
        keyword: Keyword { span: name, word: "lambda" },
        body_first: false,
        setup: None,
        condition: Expr::plain(name),
        update: None,
        body,
        otherwise: None,
    };
    let repeat = Stmt { span, kind: StmtKind::Loop(Box::new(repeat)) };
    Stmt { span, kind: StmtKind::Labelled(LAMBDA_LABEL.to_owned(), Box::new(repeat)) }
}

/// Puts `lambda` before the innermost statement of `body` that holds it, if one does.
fn insert(body: &mut Stmt, lambda: &Stmt) {
    let is_holder = |part: &Part| {
        let Part::Stmt(statement) = part else { return false };
        statement.span.contains(lambda.span) && !matches!(statement.kind, StmtKind::Block(_))
    };
    let Some(holder) =
        Part::Stmt(body).path_to(lambda.span).filter(is_holder).last().map(Part::span)
    else {
        return;
    };
    PartMut::Stmt(body).change_at(lambda.span, |part| match part {
        PartMut::Stmt(statement)
            if statement.span == holder && !matches!(statement.kind, StmtKind::Block(_)) =>
        {
            let own = std::mem::replace(*statement, Stmt::simple(holder));
            **statement = Stmt::block(holder, vec![lambda.clone(), own]);
            true
        }
        _ => false,
    });
}

/// Where a statement only passes a lambda to a call, it is the header of that lambda's loop. Left
/// as a step after the loop, it would lengthen each cycle around it.
fn make_calls_headers(body: &mut Stmt) {
    let mut pending = vec![PartMut::Stmt(body)];
    while let Some(mut part) = pending.pop() {
        if let PartMut::Stmt(Stmt { kind: StmtKind::Block(statements), .. }) = &mut part
            && let [Stmt { kind: StmtKind::Labelled(label, repeat), .. }, call] =
                &mut statements[..]
            && label == LAMBDA_LABEL
            && call.is_expression()
            && !Part::Stmt(call).decides()
        {
            repeat.span = call.span;
            statements.pop();
        }
        part.push_children(&mut pending);
    }
}
