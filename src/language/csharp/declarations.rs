//! C#'s functions and types.

use crate::language::lower::{Container, Declared, Function, label};
use crate::language::syntax::Node;
use crate::language::tokens::is_in;
use crate::outline::{FunctionKind, Host};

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
            format!("~{}", label(node.field("name")?.written())),
            node.field("name")?,
            node.field("body")?,
        ),
        "operator_declaration" | "conversion_operator_declaration" => {
            let what = label(node.field("operator").or_else(|| node.field("type"))?.written());
            method(format!("operator {what}"), node.child("operator")?, node.field("body")?)
        }
        "property_declaration" | "indexer_declaration" | "event_declaration" => {
            let name = node.field("name").or_else(|| node.child("this"))?;
            match node.field("value").filter(|it| it.kind() == "arrow_expression_clause") {
                Some(value) => Function::named(name, FunctionKind::Method, Some(value)),
                // Its accessors stand in it as methods do in a class: `Size.get`.
                None => {
                    let mut property =
                        Container::named(name, Some(node.field("accessors")?), Host::Class);
                    property.members.extend(node.field("value"));
                    return Some(property.into());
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
        // Its members belong to the class around it.
        "class_declaration" if node.written().starts_with("extension") => {
            return Some(
                Container::called("", node.opening("class"), node.field("body"), Host::Class)
                    .into(),
            );
        }
        "class_declaration"
        | "struct_declaration"
        | "interface_declaration"
        | "record_declaration" => {
            return Some(
                Container::named(node.field("name")?, node.field("body"), Host::Class).into(),
            );
        }
        // Like a package, it is no part of a container's name.
        "namespace_declaration" => {
            return Some(
                Container::called("", node.field("name")?.span(), node.field("body"), Host::Module)
                    .into(),
            );
        }
        _ => return None,
    };
    Some(Declared::Function(Function { parameters: parameter_types(node), ..function }))
}

fn method<'t>(name: String, at: Node, body: Node<'t>) -> Function<'t> {
    Function::called(&name, at.span(), FunctionKind::Method, Some(body))
}

fn literal_body(literal: Node) -> Option<Node> {
    match literal.kind() {
        "lambda_expression" => literal.field("body"),
        "anonymous_method_expression" => literal.child("block"),
        _ => None,
    }
}

fn parameter_types(function: Node) -> String {
    let Some(list) = function.field("parameters") else { return String::new() };
    let (tokens, range) = list.tokens();
    let is_modifier =
        |&at: &usize| is_in("[ this ref out in scoped readonly params", tokens.text(at));
    let types = tokens.parameters(range.start).into_iter().filter_map(|parameter| {
        let first = tokens.items(parameter.clone()).find(|at| !is_modifier(at))?;
        let name =
            parameter.end - 1 - usize::from(tokens.text(parameter.end.wrapping_sub(2)) == "@");
        (first < name).then(|| tokens.without_blanks(first..name))
    });
    types.collect::<Vec<_>>().join(",")
}
