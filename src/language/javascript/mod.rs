//! JavaScript and TypeScript, with JSX. Their grammars name all that branches alike.

mod lexicon;

use super::shared::{Case, Construct, Declared, Dialect, Function, Lowering, Made, Node};
use crate::flow::{ExprKind, JumpKind, Logic, Part, StmtKind};
use crate::outline::{ANONYMOUS, FunctionKind, INITIALIZER};

const SCRIPT: Dialect = Dialect {
    lexicon: lexicon::LEXICON,
    markers: &[
        "if", "for", "while", "try", "switch", "?", "&&", "||", "=>", "{", "function", "class",
    ],
    function_words: &["function"],
    surroundings: &[["", ""], ["class X {\n", "}"], ["x = {\n", "}"]],
    declared,
    construct,
    ..Dialect::PLAIN
};

const TYPED: Dialect = Dialect {
    disguises: lexicon::disguises,
    harmless: &[
        "type_annotation",
        "type_parameters",
        "type_arguments",
        "type_alias_declaration",
        "interface_declaration",
        "ambient_declaration",
    ],
    ..SCRIPT
};

/// The grammar of TypeScript reads most of Flow's annotations.
#[cfg(feature = "javascript")]
pub static JAVASCRIPT: Dialect = Dialect {
    grammar: Some(|| tree_sitter_javascript::LANGUAGE.into()),
    fallback: Some(&TSX),
    ..SCRIPT
};
#[cfg(feature = "typescript")]
pub static TYPESCRIPT: Dialect =
    Dialect { grammar: Some(|| tree_sitter_typescript::LANGUAGE_TYPESCRIPT.into()), ..TYPED };
pub static TSX: Dialect =
    Dialect { grammar: Some(|| tree_sitter_typescript::LANGUAGE_TSX.into()), ..TYPED };

fn declared(node: Node, is_in_type: bool) -> Option<Declared> {
    let bound = |name: &str, value: &str| {
        let name = node.field(name).or_else(|| node.field("property"))?;
        let body = literal(node.field(value)?)?.field("body");
        Some(Function::named(
            name.field("property").unwrap_or(name),
            FunctionKind::at(is_in_type),
            body,
        ))
    };
    Some(Declared::Function(match node.kind() {
        "function_declaration" | "generator_function_declaration" => {
            Function::named(node.field("name")?, FunctionKind::Function, node.field("body"))
        }
        "method_definition" => {
            let name = node.field("name")?;
            let is_constructor = is_in_type && name.text() == "constructor";
            Function::named(
                name,
                if is_constructor { FunctionKind::Constructor } else { FunctionKind::Method },
                node.field("body"),
            )
        }
        "variable_declarator" | "field_definition" | "public_field_definition" => {
            bound("name", "value")?
        }
        "pair" => bound("key", "value")?,
        "assignment_expression" => bound("left", "right")?,
        "function_expression" | "generator_function" | "arrow_function" => match node.field("name")
        {
            Some(name) => Function::named(name, FunctionKind::Function, node.field("body")),
            None => Function::lambda(
                node.field("parameters").map_or(node.head(), Node::span),
                node.field("body"),
            ),
        },
        "class_static_block" => Function::called(
            INITIALIZER.to_owned(),
            node.head(),
            FunctionKind::Initializer,
            node.field("body"),
        ),
        "class_declaration"
        | "abstract_class_declaration"
        | "class"
        | "internal_module"
        | "module" => {
            let (body, is_type) = (node.field("body")?, node.kind().contains("class"));
            return Some(match node.field("name") {
                Some(name) => Declared::container(name, Some(body), is_type),
                None => Declared::Container {
                    name: ANONYMOUS.to_owned(),
                    name_span: node.head(),
                    members: body.children(),
                    is_type,
                },
            });
        }
        _ => return None,
    }))
}

/// The function literal that `value` is, under any parentheses and assertions of its type.
fn literal(mut value: Node) -> Option<Node> {
    while matches!(
        value.kind(),
        "parenthesized_expression" | "as_expression" | "satisfies_expression"
    ) {
        value = value.first_child()?;
    }
    matches!(value.kind(), "function_expression" | "generator_function" | "arrow_function")
        .then_some(value)
}

fn construct<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Made<'t> {
    let label = || node.field("label").map(Node::text);
    Ok(Some(match node.kind() {
        "statement_block" => return lowering.sequence(&node.children()),
        "empty_statement" => Construct::Stmt(StmtKind::Block(Vec::new())),
        "parenthesized_expression" => return Ok(node.first_child().map(Construct::Same)),
        "jsx_expression" => return markup(lowering, node),
        "type_annotation"
        | "type_arguments"
        | "type_alias_declaration"
        | "interface_declaration"
        | "ambient_declaration" => Construct::Inert,
        "if_statement" => lowering.if_chain(node, Node::first_child)?.into(),
        "while_statement" => {
            lowering.repeat(node, "while", node.field("condition"), node.field("body"))?.into()
        }
        "do_statement" => {
            lowering.repeat(node, "do", node.field("condition"), node.field("body"))?.into()
        }
        "for_in_statement" => {
            lowering.each(node, "for", node.field("right").as_slice(), node.field("body"))?.into()
        }
        "for_statement" => {
            let part =
                |field| node.fields(field).into_iter().find(|it| it.kind() != "empty_statement");
            lowering
                .counted(
                    node,
                    part("initializer").as_slice(),
                    part("condition"),
                    part("increment").as_slice(),
                )?
                .into()
        }
        "switch_statement" => {
            let switch = lowering.switch(node, "switch", node.field("value").as_slice())?;
            let cases = lowering.required(node, node.field("body"))?.children().into_iter();
            let cases = cases.map(|it| Case {
                node: it,
                is_default: it.kind() == "switch_default",
                guard: None,
                body: it.fields("body"),
            });
            lowering.falling_switch(switch, cases.collect())?.into()
        }
        "try_statement" => {
            let body = lowering.statement_in(node, "body")?;
            let catch = node
                .field("handler")
                .map(|it| Ok((lowering.keyword(it, "catch"), lowering.statement_in(it, "body")?)))
                .transpose()?;
            let finally =
                node.field("finalizer").map(|it| lowering.statement_in(it, "body")).transpose()?;
            return lowering.attempt(node, body, catch.into_iter().collect(), finally);
        }
        "with_statement" => return lowering.locked(node, node.field("body")),
        "labeled_statement" => {
            return lowering.labelled(label().unwrap_or_default(), node, node.field("body"));
        }
        "return_statement" => return lowering.jump(JumpKind::Return, None, &node.children()),
        "throw_statement" => return lowering.jump(JumpKind::Throw, None, &node.children()),
        "break_statement" => return lowering.jump(JumpKind::Break, label(), &[]),
        "continue_statement" => return lowering.jump(JumpKind::Continue, label(), &[]),
        "binary_expression" | "augmented_assignment_expression" => return lowering.binary(node),
        "unary_expression" if node.operator() == "!" => {
            return lowering.negation(node.field("argument"));
        }
        "ternary_expression" => {
            return lowering.choice(
                node,
                ["condition", "consequence", "alternative"].map(|it| node.field(it)),
            );
        }
        _ => return Ok(None),
    }))
}

/// In `{a && <B />}` and `{a ? <B /> : null}` a part of the page is there or not, as a row of a
/// table is. So the rules leave it out, unless the part has decisions of its own.
fn markup<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Made<'t> {
    let Some(inner) = node.first_child() else { return Ok(None) };
    let is_optional = inner.operator() == "&&"
        || inner.field("alternative").is_some_and(|it| matches!(it.kind(), "null" | "undefined"));
    if !is_optional {
        return Ok(None);
    }
    let value = lowering.expression(inner)?;
    let part = match &value.kind {
        ExprKind::Logic(Logic::And, _, operands) => operands.last(),
        ExprKind::Choice(choice) => Some(&choice[1]),
        _ => None,
    };
    let is_row = part.is_some_and(|it| !Part::Expr(it).decides());
    Ok(Some(Construct::Expr(if is_row {
        ExprKind::Routine(Box::new(value))
    } else {
        ExprKind::Plain(vec![value])
    })))
}
