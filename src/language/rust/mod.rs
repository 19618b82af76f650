//! Rust.

mod tokens;

use super::lower::{
    Construct, Container, Declared, Dialect, Function, Lowering, Recognized, unless,
};
use super::syntax::Node;
use super::tokens::is_in;
use crate::flow::{Arm, Expr, ExprKind, JumpKind, Logic, Stmt, StmtKind, Switch};
use crate::outline::{FunctionKind, Host};

pub static DIALECT: Dialect = Dialect {
    grammar: &tokens::GRAMMAR,
    separator: "::",
    suppressing_annotations: "",
    declared,
    construct,
};

fn declared(node: Node, is_in_type: bool) -> Option<Declared> {
    Some(Declared::Function(match node.kind() {
        "function_item" => {
            Function::named(node.field("name")?, FunctionKind::at(is_in_type), node.field("body"))
        }
        "let_declaration" | "field_initializer" => {
            let closure = node.field("value").filter(|it| it.kind() == "closure_expression")?;
            Function::named(
                node.field("pattern").or_else(|| node.field("field"))?,
                FunctionKind::Function,
                closure.field("body"),
            )
        }
        "closure_expression" => {
            Function::lambda(node.field("parameters")?.span(), node.field("body"))
        }
        // A `return` in it ends the block, and not the function around it.
        "async_block" => Function::lambda(node.head(), node.child("block")),
        "mod_item" | "trait_item" => {
            let host = if node.kind() == "trait_item" { Host::Class } else { Host::Module };
            return Some(Container::named(node.field("name")?, node.field("body"), host).into());
        }
        "impl_item" => {
            // `&a::B<C>` is known as `B`.
            let name = std::iter::successors(node.field("type"), |it| {
                it.field("type").or_else(|| it.field("name"))
            })
            .last()?;
            return Some(Container::named(name, node.field("body"), Host::Class).into());
        }
        _ => return None,
    }))
}

fn construct<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Recognized<'t> {
    let construct = match node.kind() {
        "block" => {
            let statements = node.children().into_iter().filter(|it| {
                !matches!(it.kind(), "label" | "attribute_item" | "inner_attribute_item")
            });
            lowering.sequence(&statements.collect::<Vec<_>>())?
        }
        "while_expression" => Some(
            lowering.repeat(node, "while", node.field("condition"), node.field("body"))?.into(),
        ),
        "loop_expression" => Some(lowering.repeat(node, "loop", None, node.field("body"))?.into()),
        "for_expression" => Some(
            lowering.each(node, "for", node.field("value").as_slice(), node.field("body"))?.into(),
        ),
        _ => return unlabelled(lowering, node),
    };
    Ok(match (construct, node.first_child().filter(|it| it.kind() == "label")) {
        (Some(Construct::Stmt(kind)), Some(label)) => Some(Construct::Stmt(StmtKind::Labelled(
            label.text().to_owned(),
            Box::new(Stmt { span: lowering.span(node), kind }),
        ))),
        (construct, _) => construct,
    })
}

/// Whether a pattern holds nothing but `_`, bindings and tuples of them.
fn matches_anything(pattern: Node) -> bool {
    let (tokens, range) = pattern.tokens();
    let mut before_guard = range.map(|at| tokens.text(at)).take_while(|&text| text != "if");
    let is_binding = |word: &str| {
        word.starts_with(|first: char| first.is_lowercase() || first == '_')
            && !is_in("true false", word)
    };
    before_guard.all(|text| is_binding(text) || is_in("( ) , & @", text))
}

fn unlabelled<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Recognized<'t> {
    let mut jump = |kind| {
        let (labels, value): (Vec<Node>, Vec<Node>) =
            node.children().into_iter().partition(|it| it.kind() == "label");
        lowering.jump(kind, labels.first().map(|it| it.text()), &value)
    };
    Ok(Some(match node.kind() {
        "return_expression" => return jump(JumpKind::Return),
        "break_expression" => return jump(JumpKind::Break),
        "continue_expression" => return jump(JumpKind::Continue),
        "macro_invocation" => {
            let name = node.field("macro").and_then(|it| it.text().rsplit(':').next());
            if name.is_some_and(|it| is_in(tokens::THROWING_MACROS, it)) {
                return lowering.jump(JumpKind::Throw, None, &[]);
            }
            Construct::Inert
        }
        "macro_definition" | "attribute_item" | "type_arguments" => Construct::Inert,
        "empty_statement" => Construct::Stmt(StmtKind::Block(Vec::new())),
        "expression_statement" | "parenthesized_expression" | "unsafe_block" | "const_block" => {
            return Ok(node.first_child().map(Construct::Same));
        }
        "if_expression" => lowering.if_chain(node, Node::first_child)?.into(),
        "let_chain" => {
            let operands = node.children().into_iter().map(|it| lowering.expression(it));
            Construct::Expr(ExprKind::Logic(Logic::And, "&&", operands.collect::<Result<_, _>>()?))
        }
        "let_declaration" if node.field("alternative").is_some() => {
            let value = lowering.step(
                node.span().to(lowering.required(node, node.field("value"))?.span()),
                node.field("value").as_slice(),
            )?;
            let test = Expr { span: value.span, kind: ExprKind::Plain(value.branches) };
            Construct::Stmt(unless(
                lowering.keyword(node, "let"),
                test,
                lowering.statement_in(node, "alternative")?,
            ))
        }
        "match_expression" => {
            let mut switch = Switch {
                exhaustive: true,
                ..lowering.switch(node, "match", node.field("value").as_slice())?
            };
            for arm in lowering.required(node, node.field("body"))?.children_of("match_arm") {
                let pattern = lowering.required(arm, arm.field("pattern"))?;
                let guard = lowering.guard("if", pattern.field("condition").and(Some(pattern)))?;
                let body = lowering.statement_in(arm, "value")?;
                let takes_all = matches_anything(pattern);
                switch.arms.push(Arm {
                    takes_all,
                    guard,
                    ..Arm::new(lowering.keyword(pattern, "arm"), body)
                });
            }
            switch.into()
        }
        "binary_expression" => return lowering.binary(node),
        "unary_expression" if node.text().starts_with('!') => {
            return lowering.negation(node.first_child());
        }
        _ => return Ok(None),
    }))
}
