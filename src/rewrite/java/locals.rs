//! What a declaration says about a local variable.

use crate::language::Node;
use crate::text::Span;

pub struct Local<'s> {
    pub name: &'s str,
    pub kind: LocalKind,
    /// `None` where no type is written and none is evident.
    pub declared_type: Option<String>,
    pub is_final: bool,
    /// Whether it may be a constant variable, which means more than its value (JLS §4.12.4).
    pub may_be_constant: bool,
    pub declared_at: usize,
    /// The same node, unless a statement declares it.
    pub declaration: Node<'s>,
    pub declarator: Node<'s>,
    /// Of its name in the declaration, and where each other use of the name starts, in order.
    pub span: Span,
    pub mentions: Vec<usize>,
}

impl Local<'_> {
    pub fn has_value(&self) -> bool {
        self.declarator.field("value").is_some()
    }
}

/// Lombok's `val` is a final `var`.
pub fn is_val(type_name: &str) -> bool {
    matches!(type_name, "val" | "lombok.val")
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LocalKind {
    /// Declared by a statement, and perhaps not assigned yet.
    Variable,
    /// A parameter, a resource or the variable of a for-each loop.
    Given,
    Caught,
    Pattern,
}

/// The type of `declarator` in `declaration`, which may be one node.
pub fn declared_type(declaration: Node, declarator: Node) -> Option<String> {
    let base = match declaration.kind() {
        "catch_formal_parameter" => {
            declaration.child("catch_type").filter(|it| it.children().len() == 1)
        }
        "instanceof_expression" => declaration.field("right"),
        "type_pattern" | "record_pattern_component" => {
            declaration.children().into_iter().nth_back(1)
        }
        _ => declaration.field("type"),
    };
    let base = one_line(base?.text());
    if matches!(base.as_str(), "var" | "lombok.var" | "lombok.experimental.var") || is_val(&base) {
        let initialized = declaration.kind() != "enhanced_for_statement";
        return evident_type(declarator.field("value").filter(|_| initialized)?);
    }
    let spread = if declaration.kind() == "spread_parameter" { "[]" } else { "" };
    Some(
        base + &declarator.field_text("dimensions").split_whitespace().collect::<String>() + spread,
    )
}

/// The type of an expression that spells it out.
fn evident_type(value: Node) -> Option<String> {
    let written = || Some(one_line(value.field("type")?.text()));
    match value.kind() {
        "string_literal" => Some("String".to_owned()),
        "character_literal" => Some("char".to_owned()),
        "true" | "false" => Some("boolean".to_owned()),
        "decimal_integer_literal" | "hex_integer_literal" => {
            Some(if value.text().ends_with(['l', 'L']) { "long" } else { "int" }.to_owned())
        }
        "object_creation_expression" if value.text().starts_with("new") => {
            let is_diamond = |name: &String| name.replace(' ', "").ends_with("<>");
            written().filter(|name| !is_diamond(name) && value.child("class_body").is_none())
        }
        _ => None,
    }
}

pub fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub fn is_integral(type_name: &str) -> bool {
    matches!(type_name, "byte" | "short" | "char" | "int" | "long")
}

/// Whether a constant variable can have this type.
pub fn can_be_constant(type_name: &str) -> bool {
    is_integral(type_name)
        || matches!(type_name, "boolean" | "float" | "double" | "String" | "java.lang.String")
}
