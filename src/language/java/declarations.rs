//! Java's functions and types.

use crate::language::lower::{Container, Declared, Function};
use crate::language::syntax::Node;
use crate::outline::{FunctionKind, Host, INITIALIZER};
use crate::text::Span;

pub fn declared(node: Node, is_in_type: bool) -> Option<Declared> {
    let body = || node.field("body");
    let function = match node.kind() {
        "program" => {
            return Some(Container::called("", Span::default(), Some(node), Host::Class).into());
        }
        "lambda_expression" => Function::lambda(node.field("parameters")?.span(), body()),
        "class_body" => return Some(Container::anonymous(node, node).into()),
        kind if declares_type(kind) => return Some(type_declaration(node)?.into()),
        _ if !is_in_type => return None,
        "package_declaration" => {
            return Some(Declared::Package(
                node.children().last()?.text().split_whitespace().collect(),
            ));
        }
        "method_declaration" if body().is_some() => named(node, FunctionKind::Method, body())?,
        "constructor_declaration" | "compact_constructor_declaration" => {
            named(node, FunctionKind::Constructor, body())?
        }
        "static_initializer" => Function::called(
            INITIALIZER,
            node.opening("static"),
            FunctionKind::Initializer,
            node.first_child(),
        ),
        "block" => {
            Function::called(INITIALIZER, node.opening("{"), FunctionKind::Initializer, Some(node))
        }
        "enum_constant" => return enum_constant(node),
        "import_declaration" | "module_declaration" => return None,
        _ => return Some(fields(node)),
    };
    Some(Declared::Function(function))
}

pub fn declares_type(kind: &str) -> bool {
    matches!(
        kind,
        "class_declaration"
            | "interface_declaration"
            | "enum_declaration"
            | "record_declaration"
            | "annotation_type_declaration"
    )
}

fn type_declaration(node: Node) -> Option<Container> {
    let name = node.field("name")?;
    let host =
        if node.kind() == "annotation_type_declaration" { Host::Annotation } else { Host::Class };
    let mut container = Container::called(name.text(), name.span(), node.field("body"), host);
    let after_constants = container.members.pop_if(|last| last.kind() == "enum_body_declarations");
    container.members.extend(after_constants.into_iter().flat_map(Node::children));
    Some(container)
}

fn named<'t>(node: Node<'t>, kind: FunctionKind, body: Option<Node<'t>>) -> Option<Function<'t>> {
    let name = node.field("name")?;
    Some(Function {
        parameters: parameter_types(node),
        ..Function::called(name.text(), name.span(), kind, body)
    })
}

/// A value that branches is a function.
fn field<'t>(node: Node<'t>, value: Option<Node<'t>>) -> Option<(Node<'t>, Declared<'t>)> {
    let value = value.filter(|value| value.may_branch())?;
    Some((node, Declared::Function(named(node, FunctionKind::Field, Some(value))?)))
}

/// Also for a member that has no code at all.
fn fields(node: Node) -> Declared {
    let declarators =
        if node.may_branch() { node.children_of("variable_declarator") } else { Vec::new() };
    let name = declarators
        .first()
        .and_then(|first| first.field("name"))
        .map_or(Span::default(), Node::span);
    let held = declarators
        .into_iter()
        .filter_map(|declarator| field(declarator, declarator.field("value")));
    Declared::Holder { name, held: held.collect(), is_enum_constant: false }
}

fn enum_constant(node: Node) -> Option<Declared> {
    let name = node.field("name")?;
    let class = node
        .field("body")
        .map(|body| Container::called(name.text(), name.span(), Some(body), Host::Class));
    let held = field(node, node.field("arguments"))
        .into_iter()
        .chain(class.map(|class| (node, class.into())));
    Some(Declared::Holder { name: name.span(), held: held.collect(), is_enum_constant: true })
}

fn parameter_types(function: Node) -> String {
    let mut types = String::new();
    for parameter in function.field("parameters").map(Node::children).unwrap_or_default() {
        let suffix = match parameter.kind() {
            "formal_parameter" => parameter.field_text("dimensions"),
            "spread_parameter" => "...",
            _ => continue,
        };
        if !types.is_empty() {
            types.push(',');
        }
        types.extend(
            [parameter.field_text("type"), suffix].into_iter().flat_map(str::split_whitespace),
        );
    }
    types
}
