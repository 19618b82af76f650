//! C#.

mod declarations;
mod directives;
mod tokens;

use super::lower::{Case, Construct, Dialect, Lowered, Lowering, Recognized, unless};
use super::syntax::Node;
use crate::flow::{Arm, Jump, JumpKind, Stmt, StmtKind, Switch, Try};

pub static DIALECT: Dialect = Dialect {
    grammar: &tokens::GRAMMAR,
    separator: ".",
    suppressing_annotations: "",
    declared: declarations::declared,
    construct,
};

fn construct<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Recognized<'t> {
    Ok(Some(match node.kind() {
        "block" => return lowering.sequence(&node.children()),
        "empty_statement" => Construct::Stmt(StmtKind::Block(Vec::new())),
        "parenthesized_expression"
        | "arrow_expression_clause"
        | "global_statement"
        | "checked_statement"
        | "unsafe_statement" => {
            return Ok(node.first_child().map(Construct::Same));
        }
        "attribute_list" => Construct::Inert,
        "if_statement" => lowering.if_chain(node, Some)?.into(),
        "while_statement" => {
            lowering.repeat(node, "while", node.field("condition"), node.field("body"))?.into()
        }
        "do_statement" => {
            lowering.repeat(node, "do", node.field("condition"), node.field("body"))?.into()
        }
        "foreach_statement" => lowering
            .each(node, "foreach", node.field("right").as_slice(), node.field("body"))?
            .into(),
        "for_statement" => lowering
            .counted(
                node,
                &node.fields("initializer"),
                node.field("condition"),
                &node.fields("update"),
            )?
            .into(),
        "switch_statement" => switch_statement(lowering, node)?.into(),
        "switch_expression" => switch_expression(lowering, node)?,
        "try_statement" => return attempt(lowering, node),
        "using_statement" | "lock_statement" | "fixed_statement" => {
            return lowering.locked(node, node.children().pop());
        }
        "labeled_statement" => {
            return lowering.labelled(
                node.first_child().map_or("", Node::text),
                node,
                node.children().pop(),
            );
        }
        "return_statement" => return lowering.jump(JumpKind::Return, None, &node.children()),
        "yield_statement" if node.child("break").is_some() => {
            return lowering.jump(JumpKind::Return, None, &[]);
        }
        "throw_statement" | "throw_expression" => {
            return lowering.jump(JumpKind::Throw, None, &node.children());
        }
        "break_statement" => return lowering.jump(JumpKind::Break, None, &[]),
        "continue_statement" => return lowering.jump(JumpKind::Continue, None, &[]),
        "goto_statement" => {
            let label = match node.child("case").or_else(|| node.child("default")) {
                Some(_) => std::iter::successors(node.parent(), |it| it.parent())
                    .find(|it| it.kind() == "switch_body")
                    .map(|it| case_label(it, node)),
                None => node.first_child().map(|it| it.text().to_owned()),
            };
            return lowering.jump(JumpKind::Goto, label.as_deref(), &[]);
        }
        "binary_expression" | "assignment_expression" => return lowering.binary(node),
        "prefix_unary_expression" if node.text().starts_with('!') => {
            return lowering.negation(node.first_child());
        }
        "conditional_expression" => {
            return lowering.conditional(node);
        }
        _ => return Ok(None),
    }))
}

/// What a section, or a `goto case` to it, is known by within the `body` of its switch.
fn case_label(body: Node, holder: Node) -> String {
    let value = holder.child("case").and(holder.first_child()).map_or("default", Node::written);
    format!("{} {}", body.span().start, value.split_whitespace().collect::<String>())
}

fn matches_anything(pattern: Node) -> bool {
    !is_statement(&pattern) && (pattern.text() == "_" || pattern.text().starts_with("var "))
}

fn is_statement(node: &Node) -> bool {
    node.kind().ends_with("_statement") || node.kind() == "block"
}

fn switch_statement<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Lowered<Switch> {
    let (switch, body) = (
        lowering.switch(node, "switch", node.field("value").as_slice())?,
        lowering.required(node, node.field("body"))?,
    );
    let (sections, mut cases) = (body.children_of("switch_section"), Vec::new());
    for &section in &sections {
        let guard = lowering.guard("when", section.child("when_clause"))?;
        let takes_all = section.text().starts_with("default")
            || section.first_child().is_some_and(matches_anything);
        let body = section.children().into_iter().filter(is_statement).collect();
        cases.push(Case { node: section, takes_all, guard, body });
    }
    let mut switch = lowering.falling_switch(switch, cases)?;
    let mut sections = sections.into_iter().filter(|_| body.text().contains("goto"));
    for arm in &mut switch.arms {
        for section in sections.by_ref().take(arm.keywords.len()).take(crate::limits::NESTING) {
            let inner = std::mem::replace(&mut arm.body.kind, StmtKind::Block(Vec::new()));
            arm.body.kind = StmtKind::Labelled(
                case_label(body, section),
                Box::new(Stmt { span: arm.body.span, kind: inner }),
            );
        }
    }
    Ok(switch)
}

fn switch_expression<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Lowered<Construct<'t>> {
    let mut switch = Switch {
        exhaustive: true,
        ..lowering.switch(node, "switch", node.first_child().as_slice())?
    };
    for arm in node.children_of("switch_expression_arm") {
        let guard = lowering.guard("when", arm.child("when_clause"))?;
        let takes_all = arm.first_child().is_some_and(matches_anything);
        let value = lowering.value(lowering.required(arm, arm.children().pop())?)?;
        switch.arms.push(Arm { takes_all, guard, ..Arm::new(lowering.keyword(arm, "arm"), value) });
    }
    Ok(Construct::Expr(crate::flow::ExprKind::Switch(Box::new(switch))))
}

fn attempt<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Recognized<'t> {
    let (body, mut catches) = (lowering.statement_in(node, "body")?, Vec::new());
    for catch in node.children_of("catch_clause") {
        let mut body = lowering.statement_in(catch, "body")?;
        // A filter reads as a guard that throws again.
        if let Some(filter) = catch.child("catch_filter_clause") {
            let (span, condition) = (
                lowering.span(filter),
                lowering.expression(lowering.required(filter, filter.first_child())?)?,
            );
            let rethrow = Stmt { span, kind: StmtKind::Jump(Jump::bare(JumpKind::Throw)) };
            let guard =
                Stmt { span, kind: unless(lowering.keyword(filter, "when"), condition, rethrow) };
            body = Stmt::block(span.to(body.span), vec![guard, body]);
        }
        catches.push((lowering.keyword(catch, "catch"), body));
    }
    let finally = node
        .child("finally_clause")
        .and_then(Node::first_child)
        .map(|it| lowering.statement(it))
        .transpose()?;
    Ok(Some(Try { finally, ..lowering.attempt(node, body, catches)? }.into()))
}
