//! Kotlin's functions and types.

use crate::language::shared::{Declared, Function, Node};
use crate::outline::{ANONYMOUS, FunctionKind, INITIALIZER};

pub fn declared(node: Node, is_in_type: bool) -> Option<Declared> {
    let keyword = |word: &str, name: &str, kind, body| {
        Some(Function::called(name.to_owned(), node.child(word)?.span(), kind, body))
    };
    Some(Declared::Function(match node.kind() {
        "function_declaration" => {
            let function = Function::named(
                node.child("simple_identifier")?,
                FunctionKind::at(is_in_type),
                Some(node.child("function_body")?),
            );
            let receiver = node
                .field("receiver")
                .map(|it| it.label().split('<').next().unwrap_or_default().to_owned());
            Function {
                parameters: parameter_types(node),
                receiver: receiver.unwrap_or_default(),
                ..function
            }
        }
        "secondary_constructor" => Function {
            parameters: parameter_types(node),
            ..keyword(
                "constructor",
                "constructor",
                FunctionKind::Constructor,
                node.child("statements"),
            )?
        },
        "anonymous_initializer" => {
            keyword("init", INITIALIZER, FunctionKind::Initializer, node.child("statements"))?
        }
        "getter" => keyword(
            "get",
            &accessor_name(node, "get"),
            FunctionKind::at(is_in_type),
            Some(node.child("function_body")?),
        )?,
        "setter" => keyword(
            "set",
            &accessor_name(node, "set"),
            FunctionKind::at(is_in_type),
            Some(node.child("function_body")?),
        )?,
        "property_declaration" => {
            let literal = node
                .children()
                .pop()
                .filter(|it| matches!(it.kind(), "lambda_literal" | "anonymous_function"))?;
            Function::named(
                node.child("variable_declaration")?.child("simple_identifier")?,
                FunctionKind::Function,
                body_of(literal),
            )
        }
        "lambda_literal" | "anonymous_function" => Function::lambda(node.head(), body_of(node)),
        "class_declaration" | "object_declaration" | "companion_object" | "object_literal"
        | "enum_entry" => {
            let body = node.child("class_body").or_else(|| node.child("enum_class_body"))?;
            let unnamed = if node.kind() == "companion_object" { "Companion" } else { ANONYMOUS };
            return Some(
                match node.child("type_identifier").or_else(|| node.child("simple_identifier")) {
                    Some(name) => Declared::container(name, Some(body), true),
                    None => Declared::Container {
                        name: unnamed.to_owned(),
                        name_span: node.head(),
                        members: body.children(),
                        is_type: true,
                    },
                },
            );
        }
        _ => return None,
    }))
}

fn body_of(literal: Node) -> Option<Node> {
    literal.child("statements").or_else(|| literal.child("function_body"))
}

/// `size.get`. An accessor stands in its property, or on a line of its own after it.
fn accessor_name(accessor: Node, word: &str) -> String {
    let mut around =
        std::iter::successors(Some(accessor), |it| it.before()).take(4).chain(accessor.parent());
    let property = around
        .find(|it| it.kind() == "property_declaration")
        .and_then(|it| it.child("variable_declaration")?.child("simple_identifier"));
    property.map_or(word.to_owned(), |name| format!("{}.{word}", name.label()))
}

fn parameter_types(function: Node) -> String {
    let parameters = function
        .child("function_value_parameters")
        .map(|it| it.children_of("parameter"))
        .unwrap_or_default();
    let types = parameters.into_iter().filter_map(|it| it.children().pop());
    types.map(|it| it.text().split_whitespace().collect::<String>()).collect::<Vec<_>>().join(",")
}
