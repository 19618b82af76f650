//! Kotlin.

mod declarations;
mod tokens;

use super::lower::{Construct, Dialect, Lowered, Lowering, Recognized};
use super::syntax::Node;
use super::tokens::is_in;
use crate::flow::{Arm, Clause, Expr, ExprKind, If, JumpKind, Logic, Stmt, StmtKind, Try};

pub static DIALECT: Dialect = Dialect {
    grammar: &tokens::GRAMMAR,
    separator: ".",
    suppressing_annotations: "Suppress SuppressWarnings",
    declared: declarations::declared,
    construct,
};

fn construct<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Recognized<'t> {
    let body = || node.child("control_structure_body");
    let tested = || node.children().into_iter().rfind(|it| it.kind() != "control_structure_body");
    let mut logic = |logic, word| {
        lowering.logic(node, logic, word, |it| {
            (it.kind() == node.kind()).then(|| it.children().try_into().ok())?
        })
    };
    Ok(Some(match node.kind() {
        "conjunction_expression" => return logic(Logic::And, "&&"),
        "disjunction_expression" => return logic(Logic::Or, "||"),
        "elvis_expression" => return logic(Logic::Or, "?:"),
        "statements" => {
            // Nothing tells whether the last statement of a lambda gives a value.
            lowering.gives_value &= !lowering.is_at_top();
            Construct::Stmt(StmtKind::Block(statements(lowering, &node.children())?))
        }
        "function_body" if !node.text().starts_with('{') => {
            return Ok(node.first_child().map(Construct::Same));
        }
        "function_body" | "control_structure_body" => {
            lowering.gives_value &= node.kind() != "function_body";
            let inside = node.child("statements").map_or_else(|| node.children(), Node::children);
            Construct::Stmt(StmtKind::Block(statements(lowering, &inside)?))
        }
        "parenthesized_expression" => return Ok(node.first_child().map(Construct::Same)),
        // The grammar has taken a keyword for a name, and would lose a decision without a word.
        "simple_identifier" if is_in("fun if when for while try", node.text()) => {
            return lowering.required(node, None);
        }
        "annotation" | "modifiers" => Construct::Inert,
        "if_expression" => {
            let is_chained = |it: &Node| it.kind() == "if_expression";
            let next = |it: Node<'t>| {
                it.first_child()
                    .filter(|inner| is_chained(inner) && inner.span() == it.span())
                    .unwrap_or(it)
            };
            lowering.if_chain(node, |it| Some(next(it)))?.into()
        }
        "for_statement" => lowering.each(node, "for", tested().as_slice(), body())?.into(),
        "while_statement" => lowering.repeat(node, "while", tested(), body())?.into(),
        "do_while_statement" => lowering.repeat(node, "do", tested(), body())?.into(),
        "when_expression" => return when(lowering, node),
        "try_expression" => return attempt(lowering, node),
        "jump_expression" => {
            let (labels, value): (Vec<Node>, Vec<Node>) =
                node.children().into_iter().partition(|it| it.kind() == "label");
            let (kind, label) = match crate::text::words(node.text()).next() {
                Some("break") => (JumpKind::Break, labels.first()),
                Some("continue") => (JumpKind::Continue, labels.first()),
                Some("throw") => (JumpKind::Throw, None),
                _ => (JumpKind::Return, None),
            };
            return lowering.jump(kind, label.map(|it| it.text().trim_matches('@')), &value);
        }
        "prefix_expression" if node.text().starts_with('!') && !node.text().starts_with("!!") => {
            return lowering.negation(node.first_child());
        }
        _ => return Ok(None),
    }))
}

/// A label is a node of its own before its statement. The last statement may give a value.
fn statements<'t>(lowering: &mut Lowering<'t>, nodes: &[Node<'t>]) -> Lowered<Vec<Stmt>> {
    let (mut lowered, mut label, gives_value) = (Vec::new(), None, lowering.gives_value);
    for (index, &node) in nodes.iter().enumerate().filter(|it| it.1.kind() != "annotation") {
        if node.kind() == "label" {
            label = Some(node);
            continue;
        }
        if let Some(plain) = lowering.plain_statements(node) {
            lowered.extend(plain);
            continue;
        }
        lowering.gives_value = gives_value && index + 1 == nodes.len();
        let statement = lowering.arm(node)?;
        lowered.push(match label.take() {
            Some(label) => Stmt {
                span: lowering.span(label).to(statement.span),
                kind: StmtKind::Labelled(
                    label.text().trim_matches('@').to_owned(),
                    Box::new(statement),
                ),
            },
            None => statement,
        });
    }
    Ok(lowered)
}

fn attempt<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Recognized<'t> {
    let gives_value = lowering.gives_value;
    let block = |lowering: &mut Lowering<'t>, holder: Node<'t>| {
        lowering.gives_value = gives_value && holder.kind() != "finally_block";
        holder
            .child("statements")
            .map_or(Ok(Stmt::block(lowering.place(holder.head()), Vec::new())), |it| {
                lowering.arm(it)
            })
    };
    let body = block(lowering, node)?;
    let catches = node
        .children_of("catch_block")
        .into_iter()
        .map(|it| Ok((lowering.keyword(it, "catch"), block(lowering, it)?)));
    let catches = catches.collect::<Lowered<_>>()?;
    let finally = node.child("finally_block").map(|it| block(lowering, it)).transpose()?;
    Ok(Some(Try { finally, ..lowering.attempt(node, body, catches)? }.into()))
}

/// With a subject it is a switch, and without one an else-if chain.
fn when<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Recognized<'t> {
    let (gives_value, entries) = (lowering.gives_value, node.children_of("when_entry"));
    let body = |lowering: &mut Lowering<'t>, entry: Node<'t>| {
        lowering.gives_value = gives_value;
        lowering.arm(lowering.required(entry, entry.child("control_structure_body"))?)
    };
    if let Some(subject) = node.child("when_subject") {
        let mut switch = lowering.switch(node, "when", &[subject])?;
        for entry in entries {
            let takes_all =
                entry.child("when_condition").is_none_or(|condition| condition.written() == "else");
            let guard = lowering.guard("if", entry.child("guard_condition"))?;
            switch.exhaustive |= gives_value || takes_all && guard.is_none();
            switch.arms.push(Arm {
                takes_all,
                guard,
                ..Arm::new(lowering.keyword(entry, "arm"), body(lowering, entry)?)
            });
        }
        return Ok(Some(switch.into()));
    }
    let mut chain = If { clauses: Vec::new(), otherwise: None };
    for entry in entries {
        let conditions =
            entry.children_of("when_condition").into_iter().filter_map(Node::first_child);
        let mut tests: Vec<Expr> =
            conditions.map(|it| lowering.expression(it)).collect::<Lowered<_>>()?;
        let (keyword, body) = (lowering.keyword(entry, "arm"), body(lowering, entry)?);
        match tests.len() {
            0 => chain.otherwise = Some(Box::new(body)),
            1 => chain.clauses.push(Clause::new(keyword, tests.remove(0), body)),
            many => {
                let span = tests[0].span.to(tests[many - 1].span);
                chain.clauses.push(Clause::new(
                    keyword,
                    Expr { span, kind: ExprKind::Logic(Logic::Or, "||", tests) },
                    body,
                ));
            }
        }
    }
    Ok(Some(match chain.clauses.is_empty() {
        true => {
            Construct::Stmt(StmtKind::Block(chain.otherwise.into_iter().map(|it| *it).collect()))
        }
        false => chain.into_table().into(),
    }))
}
