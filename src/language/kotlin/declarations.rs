//! Kotlin's functions and types.

use crate::language::lower::{Container, Declared, Function, label};
use crate::language::syntax::Node;
use crate::language::tokens::is_in;
use crate::outline::{ANONYMOUS, FunctionKind, Host, INITIALIZER};

pub fn declared(node: Node, is_in_type: bool) -> Option<Declared> {
    let keyword = |word: &str, name: &str, kind, body| {
        Some(Function::called(name, node.child(word)?.span(), kind, body))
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
                .map(|it| label(it.written()).split('<').next().unwrap_or_default().to_owned());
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
            let name = node.child("type_identifier").or_else(|| node.child("simple_identifier"));
            let named = name.map(|name| Container::named(name, Some(body), Host::Class));
            return Some(
                named
                    .unwrap_or_else(|| {
                        Container::called(unnamed, node.head(), Some(body), Host::Class)
                    })
                    .into(),
            );
        }
        _ => return None,
    }))
}

fn body_of(literal: Node) -> Option<Node> {
    literal.child("statements").or_else(|| literal.child("function_body"))
}

/// `size.get`. An accessor follows the name of its property.
fn accessor_name(accessor: Node, word: &str) -> String {
    let (tokens, range) = accessor.tokens();
    let keyword = tokens
        .items_before(range.start)
        .take(200)
        .find(|&at| matches!(tokens.text(at), "val" | "var"));
    let mut angles = 0;
    let header = keyword.into_iter().flat_map(|keyword| tokens.items(keyword + 1..range.start));
    let name = header.take_while(|&at| {
        angles += i32::from(tokens.text(at) == "<") - i32::from(tokens.text(at) == ">");
        angles > 0 || !is_in(": = by", tokens.text(at)) && !tokens.starts_line(at)
    });
    name.last().map_or(word.to_owned(), |at| format!("{}.{word}", label(tokens.text(at))))
}

fn parameter_types(function: Node) -> String {
    let Some(list) = function.child("function_value_parameters") else { return String::new() };
    let (tokens, range) = list.tokens();
    let types = tokens.parameters(range.start).into_iter().filter_map(|parameter| {
        let start = tokens.after_annotations(parameter.start);
        let colon = tokens.items(start..parameter.end).find(|&at| tokens.text(at) == ":")?;
        let first = tokens.after_annotations(colon + 1).min(parameter.end);
        let first = first + usize::from(tokens.text(first) == "suspend");
        Some(tokens.without_blanks(first..parameter.end))
    });
    types.collect::<Vec<_>>().join(",")
}
