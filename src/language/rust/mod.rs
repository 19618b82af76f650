//! Rust.

use super::shared::{
    Construct, Declared, Dialect, Function, Lexicon, Lowering, Made, Node, Quote, unless,
};
use crate::flow::{Expr, ExprKind, JumpKind, Logic, Stmt, StmtKind, Switch};
use crate::outline::FunctionKind;

const THROWING_MACROS: [&str; 5] = ["panic", "unreachable", "todo", "unimplemented", "bail"];

pub static DIALECT: Dialect = Dialect {
    grammar: Some(|| tree_sitter_rust::LANGUAGE.into()),
    lexicon: Lexicon {
        block_comments: Some(true),
        quotes: &[Quote::over_lines("\"", true)],
        odd_literal,
        ..Lexicon::C_LIKE
    },
    // A jump can stand anywhere in an expression, so each is a marker.
    markers: &[
        "if",
        "for",
        "while",
        "loop",
        "match",
        "else",
        "&&",
        "|",
        "fn",
        "async",
        "return",
        "break",
        "continue",
        "panic",
        "unreachable",
        "todo",
        "unimplemented",
        "bail",
    ],
    function_words: &["fn"],
    surroundings: &[["", ""], ["impl X {\n", "}"]],
    declared,
    construct,
    ..Dialect::PLAIN
};

/// A raw string, or a character. Any other `'` starts a lifetime.
fn odd_literal(text: &str, start: usize) -> Option<usize> {
    let rest = &text[start..];
    if let Some(quoted) = rest.strip_prefix('\'') {
        let inside = quoted.chars().next()?;
        let length = if inside == '\\' {
            rest.bytes().take(14).skip(3).position(|it| it == b'\'')? + 2
        } else {
            inside.len_utf8()
        };
        return rest[1 + length..].starts_with('\'').then_some(start + length + 2);
    }
    let prefix = text[..start].strip_suffix('r')?.trim_end_matches(['b', 'c']);
    let fence = rest.bytes().take(255).take_while(|&it| it == b'#').count();
    (rest[fence..].starts_with('"') && !prefix.ends_with(char::is_alphanumeric)).then_some(())?;
    let closing = ["\"", &rest[..fence]].concat();
    Some(
        rest[fence + 1..]
            .find(&closing)
            .map_or(text.len(), |at| start + fence + 1 + at + closing.len()),
    )
}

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
            return Some(Declared::container(
                node.field("name")?,
                node.field("body"),
                node.kind() == "trait_item",
            ));
        }
        "impl_item" => {
            // `&a::B<C>` is known as `B`.
            let name = std::iter::successors(node.field("type"), |it| {
                it.field("type").or_else(|| it.field("name"))
            })
            .last()?;
            return Some(Declared::container(name, node.field("body"), true));
        }
        _ => return None,
    }))
}

fn construct<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Made<'t> {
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

fn unlabelled<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Made<'t> {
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
            if name.is_some_and(|it| THROWING_MACROS.contains(&it)) {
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
                let guard = pattern.field("condition").map(|it| ("if", pattern, it));
                switch.arms.push(lowering.lone_arm(
                    lowering.keyword(pattern, "arm"),
                    guard,
                    |it| it.statement_in(arm, "value"),
                )?);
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
