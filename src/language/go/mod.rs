//! Go.

mod tokens;

use super::lower::{Construct, Declared, Dialect, Function, Lowered, Lowering, Recognized};
use super::syntax::Node;
use crate::flow::{
    Arm, Clause, Expr, ExprKind, If, Jump, JumpKind, Logic, Part, Stmt, StmtKind, Switch,
};
use crate::outline::FunctionKind;
use crate::text::Span;

pub static DIALECT: Dialect = Dialect {
    grammar: &tokens::GRAMMAR,
    separator: ".",
    suppressing_annotations: "",
    declared,
    construct,
};

fn declared(node: Node, _: bool) -> Option<Declared> {
    let bound = |name: &str, value: &str| {
        let (name, value) = (
            only(node.field(name)?)?,
            only(node.field(value)?).filter(|it| it.kind() == "func_literal")?,
        );
        Some(Function::named(
            name.field("field").unwrap_or(name),
            FunctionKind::Function,
            value.field("body"),
        ))
    };
    Some(Declared::Function(match node.kind() {
        "function_declaration" => {
            Function::named(node.field("name")?, FunctionKind::Function, Some(node.field("body")?))
        }
        "method_declaration" => {
            let receiver = receiver_type(node.field("receiver")?)?.to_owned();
            Function {
                receiver,
                ..Function::named(
                    node.field("name")?,
                    FunctionKind::Method,
                    Some(node.field("body")?),
                )
            }
        }
        "short_var_declaration" | "assignment_statement" => bound("left", "right")?,
        "var_spec" => bound("name", "value")?,
        "keyed_element" => bound("key", "value")?,
        "func_literal" => Function::lambda(node.head(), node.field("body")),
        _ => return None,
    }))
}

/// `Set` of `(s *Set[T])`, whose tokens the parser has not seen.
fn receiver_type(parameters: Node<'_>) -> Option<&str> {
    let (tokens, range) = parameters.tokens();
    let mut inside = tokens.inside(range.start);
    while let Some(open) = tokens.items(inside.clone()).find(|&at| tokens.text(at) == "(") {
        inside = tokens.inside(open);
    }
    tokens.items(inside).filter(|&at| tokens.is_word(at)).last().map(|at| tokens.text(at))
}

/// The one expression in a list, or `node` itself.
fn only(node: Node) -> Option<Node> {
    match (node.kind(), &node.children()[..]) {
        ("expression_list" | "literal_element", &[one]) => Some(one),
        ("expression_list", _) => None,
        _ => Some(node),
    }
}

fn construct<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Recognized<'t> {
    let label = || node.first_child().map(Node::text);
    Ok(Some(match node.kind() {
        "block" => return lowering.sequence(&statements_of(node)),
        "empty_statement" => Construct::Stmt(StmtKind::Block(Vec::new())),
        "parenthesized_expression" => return Ok(node.first_child().map(Construct::Same)),
        "if_statement" => if_chain(lowering, node)?.into(),
        "for_statement" => match node.first_child().filter(|it| it.kind() != "block") {
            Some(clause) if clause.kind() == "range_clause" => lowering
                .each(node, "for", clause.field("right").as_slice(), node.field("body"))?
                .into(),
            Some(clause) if clause.kind() == "for_clause" => {
                let (setup, update) = (clause.field("initializer"), clause.field("update"));
                lowering
                    .counted(node, setup.as_slice(), clause.field("condition"), update.as_slice())?
                    .into()
            }
            condition => lowering.repeat(node, "for", condition, node.field("body"))?.into(),
        },
        "expression_switch_statement" if node.field("value").is_none() => {
            Construct::Stmt(tagless(lowering, node)?)
        }
        "expression_switch_statement" | "type_switch_statement" => {
            switch(lowering, node, "switch")?.into()
        }
        "select_statement" => {
            Switch { exhaustive: true, ..switch(lowering, node, "select")? }.into()
        }
        "labeled_statement" => {
            return lowering.labelled(
                label().unwrap_or_default(),
                node,
                node.children().get(1).copied(),
            );
        }
        "return_statement" => return lowering.jump(JumpKind::Return, None, &node.children()),
        "break_statement" => return lowering.jump(JumpKind::Break, label(), &[]),
        "continue_statement" => return lowering.jump(JumpKind::Continue, label(), &[]),
        "goto_statement" => return lowering.jump(JumpKind::Goto, label(), &[]),
        "expression_statement"
            if node
                .first_child()
                .and_then(|it| it.field("function"))
                .is_some_and(|it| it.text() == "panic") =>
        {
            return lowering.jump(JumpKind::Throw, None, &node.children());
        }
        "binary_expression" => return lowering.binary(node),
        "unary_expression" if node.operator() == "!" => {
            return lowering.negation(node.field("operand"));
        }
        _ => return Ok(None),
    }))
}

fn statements_of(holder: Node) -> Vec<Node> {
    holder.child("statement_list").map(Node::children).unwrap_or_default()
}

fn if_chain<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Lowered<If> {
    let mut chain = lowering.if_chain(node, Some)?;
    for (clause, node) in chain
        .clauses
        .iter_mut()
        .zip(std::iter::successors(Some(node), |it| it.field("alternative")))
    {
        run_first(&mut clause.condition, lowering.branches(node.field("initializer").as_slice())?);
    }
    if let ([only], None) = (&mut chain.clauses[..], &chain.otherwise) {
        only.is_routine = node.field("condition").is_some_and(tests_error)
            && !Part::Stmt(&only.body).decides()
            && node
                .field("consequence")
                .and_then(|block| statements_of(block).pop())
                .is_some_and(leaves);
    }
    Ok(chain)
}

/// A jump, or a call that does not return.
fn leaves(statement: Node) -> bool {
    if matches!(
        statement.kind(),
        "return_statement" | "continue_statement" | "break_statement" | "goto_statement"
    ) {
        return true;
    }
    let (tokens, range) = statement.tokens();
    let Some(last) =
        tokens.statements(range).last().filter(|last| tokens.text_before(last.end) == ")")
    else {
        return false;
    };
    let is_assignment = tokens.items(last.clone()).any(|at| tokens.text(at).ends_with('='));
    let callee = tokens.text_before(tokens.partner(last.end - 1));
    !is_assignment && (matches!(callee, "panic" | "Exit") || callee.starts_with("Fatal"))
}

/// `err != nil`, under any name that ends as an error's does.
fn tests_error(condition: Node) -> bool {
    let side = |field| condition.field(field).map_or("", Node::written);
    let name = side("left").trim_end_matches(|it: char| it.is_ascii_digit());
    condition.operator() == "!="
        && side("right") == "nil"
        && (name.ends_with("err") || name.ends_with("Err") || name.starts_with("err"))
}

/// An initializer shares the node of the first test, so only what branches in it shows.
fn run_first(condition: &mut Expr, branches: Vec<Expr>) {
    match &mut condition.kind {
        ExprKind::Not(operand) => run_first(operand, branches),
        ExprKind::Logic(.., operands) => {
            operands.iter_mut().take(1).for_each(|first| run_first(first, branches.clone()))
        }
        ExprKind::Plain(own) => drop(own.splice(..0, branches)),
        _ => {}
    }
}

/// Each case, with its statements and whether it ends in `fallthrough`.
fn cases(switch: Node<'_>) -> impl Iterator<Item = (Node<'_>, Vec<Node<'_>>, bool)> {
    switch.children().into_iter().filter(|it| it.kind().ends_with("_case")).map(|case| {
        let mut body = statements_of(case);
        let falls_through = body.pop_if(|last| last.kind() == "fallthrough_statement").is_some();
        (case, body, falls_through)
    })
}

fn switch<'t>(lowering: &mut Lowering<'t>, node: Node<'t>, word: &'static str) -> Lowered<Switch> {
    let selector: Vec<Node> =
        ["initializer", "value"].into_iter().filter_map(|it| node.field(it)).collect();
    let mut switch =
        Switch { left_by: Some(JumpKind::Break), ..lowering.switch(node, word, &selector)? };
    for (case, body, falls_through) in cases(node) {
        let is_default = case.kind() == "default_case";
        switch.exhaustive |= is_default;
        let keywords = vec![lowering.keyword(case, if is_default { "default" } else { "case" })];
        switch.arms.push(Arm {
            keywords,
            takes_all: false,
            guard: None,
            body: lowering.block(case, &body)?,
            falls_through,
        });
    }
    Ok(switch)
}

/// An else-if chain. A label around it takes its `break`s, and `fallthrough` is a `goto`.
fn tagless<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Lowered<StmtKind> {
    let label = |index: usize| format!("{} {index}", lowering.span(node).start);
    let (end, labels): (String, Vec<String>) =
        (label(0), (1..=cases(node).count() + 1).map(label).collect());
    let (mut chain, mut is_fallen_into) = (If { clauses: Vec::new(), otherwise: None }, false);
    for (index, (case, statements, falls_through)) in cases(node).enumerate() {
        let mut body = lowering.block(case, &statements)?;
        body.aim_breaks_at(&end);
        if let (StmtKind::Block(statements), true) = (&mut body.kind, falls_through) {
            let jump =
                Jump { label: Some(labels[index + 1].clone()), ..Jump::bare(JumpKind::Goto) };
            statements.push(Stmt { span: Span::at(body.span.end), kind: StmtKind::Jump(jump) });
        }
        if std::mem::replace(&mut is_fallen_into, falls_through) {
            body = Stmt {
                span: body.span,
                kind: StmtKind::Labelled(labels[index].clone(), Box::new(body)),
            };
        }
        let Some(list) = case.field("value") else {
            chain.otherwise = Some(Box::new(body));
            continue;
        };
        let mut tests: Vec<Expr> = list
            .children()
            .into_iter()
            .map(|it| lowering.expression(it))
            .collect::<Lowered<_>>()?;
        let condition = if tests.len() == 1 {
            tests.remove(0)
        } else {
            Expr { span: lowering.span(list), kind: ExprKind::Logic(Logic::Or, "||", tests) }
        };
        chain.clauses.push(Clause::new(lowering.keyword(case, "case"), condition, body));
    }
    let (span, before) =
        (lowering.span(node), lowering.branches(node.field("initializer").as_slice())?);
    let kind = match chain.clauses.first_mut() {
        Some(first) => {
            run_first(&mut first.condition, before);
            StmtKind::If(if cases(node).any(|case| case.2) { chain } else { chain.into_table() })
        }
        None => StmtKind::Block(chain.otherwise.into_iter().map(|it| *it).collect()),
    };
    Ok(StmtKind::Labelled(end, Box::new(Stmt { span, kind })))
}
