//! C#'s functions and types.

use crate::language::shared::{Declared, Function, Node};
use crate::outline::FunctionKind;

pub fn declared(node: Node, is_in_type: bool) -> Option<Declared> {
    let function = match node.kind() {
        "method_declaration" | "local_function_statement" => Function::named(
            node.field("name")?,
            FunctionKind::at(is_in_type),
            Some(node.field("body")?),
        ),
        "constructor_declaration" => {
            let body =
                node.child("constructor_initializer").into_iter().chain(Some(node.field("body")?));
            Function::named(node.field("name")?, FunctionKind::Constructor, body)
        }
        "destructor_declaration" => method(
            format!("~{}", node.field("name")?.label()),
            node.field("name")?,
            node.field("body")?,
        ),
        "operator_declaration" | "conversion_operator_declaration" => {
            let what = node.field("operator").or_else(|| node.field("type"))?.label();
            method(format!("operator {what}"), node.child("operator")?, node.field("body")?)
        }
        "property_declaration" | "indexer_declaration" | "event_declaration" => {
            let name = node.field("name").or_else(|| node.child("this"))?;
            match node.field("value").filter(|it| it.kind() == "arrow_expression_clause") {
                Some(value) => Function::named(name, FunctionKind::Method, Some(value)),
                // Its accessors stand in it as methods do in a class: `Size.get`.
                None => {
                    let members = node
                        .field("accessors")?
                        .children()
                        .into_iter()
                        .chain(node.field("value"))
                        .collect();
                    return Some(Declared::Container {
                        name: name.label(),
                        name_span: name.span(),
                        members,
                        is_type: true,
                    });
                }
            }
        }
        "accessor_declaration" => {
            Function::named(node.field("name")?, FunctionKind::Method, Some(node.field("body")?))
        }
        "variable_declarator" => Function::named(
            node.field("name")?,
            FunctionKind::Function,
            Some(literal_body(node.children().pop()?)?),
        ),
        "lambda_expression" | "anonymous_method_expression" => Function::lambda(
            node.field("parameters").map_or(node.head(), Node::span),
            literal_body(node),
        ),
        "class_declaration"
        | "struct_declaration"
        | "interface_declaration"
        | "record_declaration" => {
            return Some(Declared::container(node.field("name")?, node.field("body"), true));
        }
        // Like a package, it is no part of a container's name.
        "namespace_declaration" => {
            let members = node.field("body")?.children();
            return Some(Declared::Container {
                name: String::new(),
                name_span: node.field("name")?.span(),
                members,
                is_type: false,
            });
        }
        _ => return None,
    };
    Some(Declared::Function(Function { parameters: parameter_types(node), ..function }))
}

fn method<'t>(name: String, at: Node, body: Node<'t>) -> Function<'t> {
    Function::called(name, at.span(), FunctionKind::Method, Some(body))
}

fn literal_body(literal: Node) -> Option<Node> {
    match literal.kind() {
        "lambda_expression" => literal.field("body"),
        "anonymous_method_expression" => literal.child("block"),
        _ => None,
    }
}

fn parameter_types(function: Node) -> String {
    let parameters = function.field("parameters").map(Node::children).unwrap_or_default();
    let types = parameters
        .into_iter()
        .filter_map(|it| it.field("type").or((it.kind() == "array_type").then_some(it)));
    types.map(|it| it.text().split_whitespace().collect::<String>()).collect::<Vec<_>>().join(",")
}
