//! What a declaration says about a local variable.

use crate::language::java::syntax::{Field, Kind, Node};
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
        self.declarator.field(Field::Value).is_some()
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
        Kind::CatchFormalParameter => {
            declaration.child_of_kind(Kind::CatchType).filter(|it| it.children().len() == 1)
        }
        Kind::InstanceofExpression => declaration.field(Field::Right),
        Kind::TypePattern | Kind::RecordPatternComponent => {
            declaration.children().into_iter().nth_back(1)
        }
        _ => declaration.field(Field::Type),
    };
    let base = one_line(base?.text());
    if matches!(base.as_str(), "var" | "lombok.var" | "lombok.experimental.var") || is_val(&base) {
        let initialized = declaration.kind() != Kind::EnhancedForStatement;
        return evident_type(declarator.field(Field::Value).filter(|_| initialized)?);
    }
    let spread = if declaration.kind() == Kind::SpreadParameter { "[]" } else { "" };
    Some(
        base + &declarator.field_text(Field::Dimensions).split_whitespace().collect::<String>()
            + spread,
    )
}

/// The type of an expression that spells it out.
fn evident_type(value: Node) -> Option<String> {
    let written = || Some(one_line(value.field(Field::Type)?.text()));
    match value.kind() {
        Kind::StringLiteral => Some("String".to_owned()),
        Kind::CharacterLiteral => Some("char".to_owned()),
        Kind::True | Kind::False => Some("boolean".to_owned()),
        Kind::DecimalIntegerLiteral | Kind::HexIntegerLiteral => {
            Some(if value.text().ends_with(['l', 'L']) { "long" } else { "int" }.to_owned())
        }
        Kind::ObjectCreationExpression if value.text().starts_with("new") => {
            let is_diamond = |name: &String| name.replace(' ', "").ends_with("<>");
            written()
                .filter(|name| !is_diamond(name) && value.child_of_kind(Kind::ClassBody).is_none())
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
