//! Small questions about syntax.

use crate::language::Node;

/// Whether statements can be added beside the children of `node`.
pub fn holds_statements(node: Node) -> bool {
    matches!(node.kind(), "block" | "constructor_body" | "switch_block_statement_group")
}

pub fn is_loop(node: Node) -> bool {
    matches!(
        node.kind(),
        "while_statement" | "for_statement" | "enhanced_for_statement" | "do_statement"
    )
}

/// The annotations of a declaration, each with its simple name.
pub fn annotations<'s>(declaration: Node<'s>) -> Vec<(&'s str, Node<'s>)> {
    let modifiers =
        declaration.first_child().filter(|it| it.kind() == "modifiers" && it.text().contains('@'));
    let named =
        modifiers.into_iter().flat_map(Node::children).filter(|it| it.text().starts_with('@'));
    named.filter_map(|it| Some((it.field_text("name").rsplit('.').next()?.trim(), it))).collect()
}

/// A type without its arguments and its qualifiers.
pub fn simple_name(type_name: &str) -> &str {
    let bare = type_name.split('<').next().unwrap_or(type_name);
    bare.rsplit('.').next().unwrap_or(bare).trim()
}

/// The value of an `int` or `char` literal, as it is written in the source.
pub fn whole_number(literal: &str) -> Option<i64> {
    if let Some(quoted) = literal.strip_prefix('\'').and_then(|it| it.strip_suffix('\'')) {
        return match quoted.chars().collect::<Vec<_>>()[..] {
            [only] => Some(u32::from(only).into()),
            ['\\', escaped] => {
                "btnfr0\"'\\".find(escaped).map(|at| b"\x08\t\n\x0C\r\0\"'\\"[at].into())
            }
            _ => None,
        };
    }
    let (sign, digits) = literal.strip_prefix('-').map_or((1, literal), |it| (-1, it.trim_start()));
    let value = match digits.strip_prefix("0x") {
        Some(hexadecimal) => i32::from_str_radix(hexadecimal, 16).ok(),
        None => digits.parse().ok().filter(|_| digits == "0" || !digits.starts_with('0')),
    };
    Some(sign * i64::from(value?))
}
