//! JavaScript and TypeScript, with JSX. TypeScript's grammars read both, and so most of Flow's types too.

mod component;
mod tokens;
mod types;

use std::sync::LazyLock;

use tree_sitter_typescript::{LANGUAGE_TSX, LANGUAGE_TYPESCRIPT};

use super::lexer::Lexicon;
use super::lower::{Case, Construct, Container, Declared, Dialect, Function, Lowering, Recognized};
use super::syntax::{Grammar, Node, Shorthand, Spelling, Tables};
use super::tokens::{Phrasing, Tokens, is_in};
use crate::flow::{ExprKind, JumpKind, Logic, Part, StmtKind, Try};
use crate::outline::{FunctionKind, Host, INITIALIZER};

pub static TYPESCRIPT: Dialect = dialect(&TYPESCRIPT_GRAMMAR);
pub static WITH_MARKUP: Dialect = dialect(&MARKUP_GRAMMAR);
pub static COMPONENT: Dialect = dialect(&COMPONENT_GRAMMAR);

static TYPESCRIPT_GRAMMAR: Grammar =
    grammar(&tokens::TYPESCRIPT, || Tables::of(LANGUAGE_TYPESCRIPT));
static MARKUP_GRAMMAR: Grammar = grammar(&tokens::WITH_MARKUP, || Tables::of(LANGUAGE_TSX));
static COMPONENT_GRAMMAR: Grammar = grammar(&SCRIPTS, || Tables::of(LANGUAGE_TSX));
static SCRIPTS: Phrasing = Phrasing {
    lexicon: Lexicon { code: component::scripts, ..tokens::WITH_MARKUP.lexicon },
    ..tokens::WITH_MARKUP
};

const fn dialect(grammar: &'static Grammar) -> Dialect {
    Dialect { grammar, separator: ".", suppressing_annotations: "", declared, construct }
}

const fn grammar(phrasing: &'static Phrasing, tables: fn() -> Tables) -> Grammar {
    let shorthand = Shorthand {
        // Without the `;` it may also be all that an object holds.
        stand_in: |tokens, first, is_alone| {
            if is_alone && tokens.text(first.end - 1) != ";" { "x" } else { "x;" }
        },
        filler: |tokens, open| {
            let keyword = if tokens.text_before(open) == "await" { open - 1 } else { open };
            (tokens.text_before(keyword) != "for").then_some("x")
        },
        interpolated: ["`", "${", "}"],
        adds_semicolons: false,
    };
    Grammar {
        phrasing,
        tables: LazyLock::new(tables),
        shorthand: Some(shorthand),
        respell,
        misplaced: |_| None,
    }
}

fn respell(tokens: &Tokens, at: usize) -> Option<Spelling> {
    // An assertion leaves a `!`, so that the expression still ends where it did.
    let is_assertion = matches!(tokens.text(at), "as" | "satisfies");
    if (is_assertion || matches!(tokens.text(at), ":" | "?:" | "<" | "!"))
        && let Some(end) = types::end(tokens, at).filter(|&end| tokens.is_plain(at..end))
    {
        return Some(Spelling::Until(end, if is_assertion { "!" } else { "" }));
    }
    let spelling = match tokens.text(at) {
        // The grammar would take `a < b && c > (d)` for a call with type arguments.
        "<" if !tokens.is_attached(at)
            && !tokens.is_attached(at + 1)
            && tokens.follows_operand(at) =>
        {
            "=="
        }
        // Flow's keywords for two kinds of function.
        "component" | "hook"
            if tokens.is_word(at + 1)
                && !tokens.starts_line(at + 1)
                && is_in("( <", tokens.text(at + 2))
                && !is_in("in of as instanceof", tokens.text(at + 1)) =>
        {
            "function"
        }
        _ => return None,
    };
    Some(Spelling::Until(at + 1, spelling))
}

fn declared(node: Node, is_in_type: bool) -> Option<Declared> {
    let bound = |name: &str, value: &str| {
        let name = node.field(name)?;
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
        "variable_declarator" | "public_field_definition" => bound("name", "value")?,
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
            INITIALIZER,
            node.head(),
            FunctionKind::Initializer,
            node.field("body"),
        ),
        "class_declaration"
        | "abstract_class_declaration"
        | "class"
        | "internal_module"
        | "module" => {
            let body = node.field("body")?;
            let host = if node.kind().contains("class") { Host::Class } else { Host::Module };
            let named = node.field("name").map(|name| Container::named(name, Some(body), host));
            return Some(named.unwrap_or_else(|| Container::anonymous(node, body)).into());
        }
        _ => return None,
    }))
}

/// The function literal that `value` is, under any parentheses and assertions of its type.
fn literal(mut value: Node) -> Option<Node> {
    while matches!(value.kind(), "parenthesized_expression" | "non_null_expression") {
        value = value.first_child()?;
    }
    matches!(value.kind(), "function_expression" | "generator_function" | "arrow_function")
        .then_some(value)
}

fn construct<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Recognized<'t> {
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
                takes_all: it.kind() == "switch_default",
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
            return Ok(Some(
                Try { finally, ..lowering.attempt(node, body, catch.into_iter().collect())? }
                    .into(),
            ));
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
            return lowering.conditional(node);
        }
        _ => return Ok(None),
    }))
}

/// In `{a && <B />}` and `{a ? <B /> : null}` a part of the page is there or not, as a row of a
/// table is. So the rules leave it out, unless the part has decisions of its own.
fn markup<'t>(lowering: &mut Lowering<'t>, node: Node<'t>) -> Recognized<'t> {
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
