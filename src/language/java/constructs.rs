//! How control flows through Java's syntax.

use crate::flow::{Arm, ExprKind, JumpKind, Logic, Stmt, StmtKind, Switch, Try};
use crate::language::lower::{Construct, Lowered, Lowering, Recognized};
use crate::language::syntax::Node;

pub fn construct<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Recognized<'t> {
    let label = || node.first_child().map(Node::text);
    let body = || node.field("body");
    Ok(Some(match node.kind() {
        "block" | "constructor_body" => return lowering.sequence(&node.children()),
        ";" => return lowering.sequence(&[]),
        "parenthesized_expression" => return Ok(node.first_child().map(Construct::Same)),
        "modifiers" | "type_arguments" => Construct::Inert,
        "if_statement" => lowering.if_chain(node, Some)?.into(),
        "while_statement" => {
            lowering.repeat(node, "while", node.field("condition"), body())?.into()
        }
        "do_statement" => lowering.repeat(node, "do", node.field("condition"), body())?.into(),
        "enhanced_for_statement" => {
            lowering.each(node, "for", node.field("value").as_slice(), body())?.into()
        }
        "for_statement" => lowering
            .counted(node, &node.fields("init"), node.field("condition"), &node.fields("update"))?
            .into(),
        "try_statement" | "try_with_resources_statement" => return attempt(lowering, node),
        "synchronized_statement" => return lowering.locked(node, body()),
        "switch_expression" if lowering.gives_value => {
            Construct::Expr(ExprKind::Switch(Box::new(switch(lowering, node, true)?)))
        }
        "switch_expression" => switch(lowering, node, false)?.into(),
        // A switch statement with a stray `;` after it.
        "expression_statement" if node.text().starts_with("switch") => {
            match node.child("switch_expression") {
                Some(inner) => switch(lowering, inner, false)?.into(),
                None => return Ok(None),
            }
        }
        "labeled_statement" => {
            return lowering.labelled(
                label().unwrap_or_default(),
                node,
                node.children().get(1).copied(),
            );
        }
        "return_statement" => return lowering.jump(JumpKind::Return, None, &node.children()),
        "throw_statement" => return lowering.jump(JumpKind::Throw, None, &node.children()),
        "yield_statement" => return lowering.jump(JumpKind::Yield, None, &node.children()),
        "break_statement" => return lowering.jump(JumpKind::Break, label(), &[]),
        "continue_statement" => return lowering.jump(JumpKind::Continue, label(), &[]),
        "binary_expression" if node.may_branch() => return lowering.binary(node),
        "unary_expression" if node.text().starts_with('!') => {
            return lowering.negation(node.field("operand"));
        }
        "ternary_expression" => return lowering.conditional(node),
        _ => return Ok(None),
    }))
}

fn attempt<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Recognized<'t> {
    let body = lowering.statement_in(node, "body")?;
    let mut catches = Vec::new();
    for catch in node.children_of("catch_clause") {
        catches.push((lowering.keyword(catch, "catch"), lowering.statement_in(catch, "body")?));
    }
    let finally = node.child("finally_clause").and_then(Node::first_child);
    let finally = finally.map(|block| lowering.statement(block)).transpose()?;
    Ok(Some(Try { finally, ..lowering.attempt(node, body, catches)? }.into()))
}

fn switch<'t>(lowering: &mut Lowering<'t>, node: Node<'t>, gives_value: bool) -> Lowered<Switch> {
    let mut switch = lowering.switch(node, "switch", node.field("condition").as_slice())?;
    switch.exhaustive = gives_value;
    switch.left_by = Some(if gives_value { JumpKind::Yield } else { JumpKind::Break });
    let groups = lowering.required(node, node.field("body"))?.children();
    let mut keywords = Vec::new();
    let mut guard = None;
    for (index, &group) in groups.iter().enumerate() {
        let children = group.children();
        let labels = children.iter().take_while(|child| child.kind() == "switch_label").count();
        for &label in &children[..labels] {
            keywords.push(
                lowering.keyword(
                    label,
                    if label.text().starts_with("case") { "case" } else { "default" },
                ),
            );
            switch.exhaustive |= is_default(label);
            guard = lowering.guard("when", label.child("guard"))?.or(guard);
        }
        // Stacked labels are groups without statements.
        if group.text().ends_with(':') && guard.is_none() && index + 1 < groups.len() {
            continue;
        }
        switch.arms.push(Arm {
            keywords: std::mem::take(&mut keywords),
            takes_all: false,
            guard: guard.take(),
            body: arm_body(lowering, group, &children[labels..], gives_value)?,
            falls_through: group.kind() != "switch_rule",
        });
    }
    Ok(switch)
}

fn arm_body<'t>(
    lowering: &mut Lowering<'t>,
    group: Node<'t>,
    body: &[Node<'t>],
    gives_value: bool,
) -> Lowered<Stmt> {
    match (group.kind(), body) {
        ("switch_rule", &[only]) if gives_value && only.kind() == "expression_statement" => {
            let value = lowering.expression(lowering.required(only, only.first_child())?)?;
            Ok(Stmt { span: lowering.span(only), kind: StmtKind::Value(value) })
        }
        ("switch_rule", &[only]) => lowering.statement(only),
        _ => Ok(Stmt::block(lowering.span(group), lowering.statements(body)?)),
    }
}

pub fn logic_of(node: Node) -> Option<Logic> {
    match (node.kind() == "binary_expression").then(|| node.operator())? {
        "&&" => Some(Logic::And),
        "||" => Some(Logic::Or),
        _ => None,
    }
}

/// In `case null, default` the grammar takes `default` for a name.
pub fn is_default(label: Node) -> bool {
    let text = label.text();
    text == "default"
        || text.ends_with("default") && label.children().iter().any(|it| it.text() == "default")
}
