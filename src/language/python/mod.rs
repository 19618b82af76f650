//! Python.

mod tokens;

use super::lower::{
    Construct, Container, Declared, Dialect, Function, Lowered, Lowering, Recognized, when,
};
use super::syntax::Node;
use crate::flow::{Arm, Clause, If, JumpKind, Loop, Stmt, StmtKind, Try};
use crate::outline::{FunctionKind, Host};
use crate::text::Charset;

pub static DIALECT: Dialect = Dialect {
    grammar: &tokens::GRAMMAR,
    separator: ".",
    suppressing_annotations: "",
    declared,
    construct,
};

/// A comment with `coding:` or `coding=` on one of the first two lines (PEP 263).
pub fn declared_encoding(bytes: &[u8]) -> Option<Charset> {
    let comments = bytes
        .split(|&it| it == b'\n')
        .take(2)
        .filter(|line| line.trim_ascii_start().starts_with(b"#"));
    comments.map(String::from_utf8_lossy).find_map(|line| {
        let name = line.split_once("coding")?.1.strip_prefix([':', '='])?.trim_start();
        Charset::named(
            name.split(|it: char| !(it.is_ascii_alphanumeric() || "-_.".contains(it))).next()?,
        )
    })
}

fn declared(node: Node, is_in_type: bool) -> Option<Declared> {
    Some(Declared::Function(match node.kind() {
        "decorated_definition" => return declared(node.field("definition")?, is_in_type),
        "class_definition" => {
            return Some(
                Container::named(node.field("name")?, node.field("body"), Host::Class).into(),
            );
        }
        "function_definition" => {
            let name = node.field("name")?;
            let is_constructor = is_in_type && name.text() == "__init__";
            Function::named(
                name,
                if is_constructor {
                    FunctionKind::Constructor
                } else {
                    FunctionKind::at(is_in_type)
                },
                node.field("body"),
            )
        }
        "assignment" => {
            let lambda = node.field("right").filter(|it| it.kind() == "lambda")?;
            let target = node.field("left")?;
            Function::named(
                target.field("attribute").unwrap_or(target),
                FunctionKind::Function,
                lambda.field("body"),
            )
        }
        "lambda" => Function::lambda(node.head(), node.field("body")),
        _ => return None,
    }))
}

fn construct<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Recognized<'t> {
    let otherwise = |lowering: &mut Lowering<'t>| {
        node.field("alternative").map(|it| lowering.statement_in(it, "body")).transpose()
    };
    Ok(Some(match node.kind() {
        "block" => return lowering.sequence(&node.children()),
        "pass_statement" => Construct::Stmt(StmtKind::Block(Vec::new())),
        "parenthesized_expression" => return Ok(node.first_child().map(Construct::Same)),
        "type" => Construct::Inert,
        "if_statement" => if_chain(lowering, node)?.into(),
        "while_statement" => {
            let repeat =
                lowering.repeat(node, "while", node.field("condition"), node.field("body"))?;
            Loop { otherwise: otherwise(lowering)?, ..repeat }.into()
        }
        "for_statement" => {
            let repeat =
                lowering.each(node, "for", node.field("right").as_slice(), node.field("body"))?;
            Loop { otherwise: otherwise(lowering)?, ..repeat }.into()
        }
        "try_statement" => return attempt(lowering, node),
        "with_statement" => return lowering.locked(node, node.field("body")),
        "match_statement" => return matching(lowering, node),
        "return_statement" => return lowering.jump(JumpKind::Return, None, &node.children()),
        "raise_statement" => return lowering.jump(JumpKind::Throw, None, &node.children()),
        "break_statement" => return lowering.jump(JumpKind::Break, None, &[]),
        "continue_statement" => return lowering.jump(JumpKind::Continue, None, &[]),
        "boolean_operator" => return lowering.binary(node),
        "not_operator" => return lowering.negation(node.field("argument")),
        "conditional_expression" => {
            let parts = node.children();
            return lowering.choice(node, [1, 0, 2].map(|index| parts.get(index).copied()));
        }
        "list_comprehension"
        | "set_comprehension"
        | "dictionary_comprehension"
        | "generator_expression" => Construct::Stmt(comprehension(lowering, node)?.kind),
        _ => return Ok(None),
    }))
}

fn if_chain<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Lowered<If> {
    let mut chain = If { clauses: Vec::new(), otherwise: None };
    for part in [node].into_iter().chain(node.fields("alternative")) {
        if part.kind() == "else_clause" {
            chain.otherwise = Some(Box::new(lowering.statement_in(part, "body")?));
        } else {
            let keyword = lowering.keyword(part, if part == node { "if" } else { "elif" });
            chain.clauses.push(Clause::new(
                keyword,
                lowering.expression_in(part, "condition")?,
                lowering.statement_in(part, "consequence")?,
            ));
        }
    }
    Ok(chain)
}

fn attempt<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Recognized<'t> {
    let body = lowering.statement_in(node, "body")?;
    let mut otherwise = None;
    let mut catches = Vec::new();
    let mut finally = None;
    for clause in node.children().into_iter().skip(1) {
        let block = lowering.statement(lowering.required(clause, clause.child("block"))?)?;
        match clause.kind() {
            "else_clause" => otherwise = Some(block),
            "finally_clause" => finally = Some(block),
            _ => catches.push((lowering.keyword(clause, "except"), block)),
        }
    }
    Ok(Some(Try { otherwise, finally, ..lowering.attempt(node, body, catches)? }.into()))
}

fn matching<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Recognized<'t> {
    let mut switch = lowering.switch(node, "match", &node.fields("subject"))?;
    for case in lowering.required(node, node.field("body"))?.children_of("case_clause") {
        let is_capture = |text: &str| {
            !matches!(text, "None" | "True" | "False")
                && text.starts_with(|it: char| !it.is_ascii_digit())
                && text.chars().all(|it| it.is_alphanumeric() || it == '_')
        };
        let takes_all =
            matches!(case.children_of("case_pattern")[..], [only] if is_capture(only.written()));
        let guard = lowering.guard("if", case.field("guard"))?;
        switch.exhaustive |= takes_all && guard.is_none();
        let body = lowering.statement_in(case, "consequence")?;
        switch.arms.push(Arm {
            takes_all,
            guard,
            ..Arm::new(lowering.keyword(case, "case"), body)
        });
    }
    Ok(Some(switch.into()))
}

/// Its loops and `if`s around its element.
fn comprehension<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Lowered<Stmt> {
    let (element, span) = (lowering.required(node, node.field("body"))?, lowering.span(node));
    let clauses: Vec<Node> = node.children().into_iter().filter(|it| *it != element).collect();
    lowering.required(node, (clauses.len() < crate::limits::NESTING).then_some(()))?;
    let mut inner = Stmt {
        span: lowering.span(element),
        kind: StmtKind::Simple(lowering.branches(&[element])?),
    };
    for clause in clauses.into_iter().rev() {
        let kind = if clause.kind() == "if_clause" {
            when(
                lowering.keyword(clause, "if"),
                lowering.expression(lowering.required(clause, clause.first_child())?)?,
                inner,
            )
        } else {
            let repeat = lowering.each(clause, "for", &clause.fields("right"), None)?;
            StmtKind::Loop(Box::new(Loop { body: inner, ..repeat }))
        };
        inner = Stmt { span, kind };
    }
    Ok(inner)
}
