//! What each name in JavaScript does to a variable.

use super::{DECLARING_FUNCTIONS, SPELLING};
use crate::language::{Node, is_in};
use crate::rewrite::variables::{Effect, Mention};
use crate::text::Span;

const BLOCK_SCOPES: &str = "statement_block for_statement for_in_statement switch_body program";
/// These run their operands whenever they run.
const UNCONDITIONAL: &str = "assignment_expression sequence_expression parenthesized_expression";

/// For the name at the end of `path`, which starts with the function.
pub fn mention(path: &[Node]) -> Option<Mention> {
    let &[.., parent, name] = path else { return None };
    let is_own_name = parent.field("name") == Some(name);
    let outer = &path[..path.len() - 2];
    let mention = match parent.kind() {
        _ if is_own_name && outer.is_empty() => return None,
        kind if is_own_name && is_in(DECLARING_FUNCTIONS, kind) => {
            return Some(Mention::new(Effect::Nothing).declaring(block_scope(outer)));
        }
        "class_declaration" | "abstract_class_declaration" | "enum_declaration" if is_own_name => {
            Mention::new(Effect::Write).declaring(block_scope(outer)).at_end_of(parent)
        }
        "function_expression" | "generator_function" | "class" if is_own_name => {
            Mention::new(Effect::Nothing).declaring(parent.span())
        }
        _ => target(path).unwrap_or(Mention::new(Effect::Read)),
    };
    // A declared function can be called before the place where it stands.
    let is_hoisted = path[1..].iter().any(|node| is_in(DECLARING_FUNCTIONS, node.kind()));
    Some(if is_hoisted { Mention { at: Some(path[0].span().start), ..mention } } else { mention })
}

/// `None` unless the name is declared or assigned.
fn target(path: &[Node]) -> Option<Mention> {
    let index =
        (0..path.len() - 1).rfind(|&index| !passes_on_target(path[index], path[index + 1]))?;
    let holder = path[index];
    let around = &path[..=index];
    let is_field = |field| holder.field(field) == Some(path[index + 1]);
    let write = Mention::new(Effect::Write);
    Some(match holder.kind() {
        "formal_parameters" => write.declaring(function_scope(around)),
        "arrow_function" if is_field("parameter") => write.declaring(holder.span()),
        "catch_clause" if is_field("parameter") => {
            Mention::new(Effect::Bind).declaring(holder.span())
        }
        "variable_declarator" if is_field("name") => {
            let value = holder.field("value");
            let is_var = path[index - 1].kind() == "variable_declaration";
            let (scope, unassigned) = match is_var {
                true => (function_scope(around), Effect::Nothing),
                false => (block_scope(around), Effect::Clear),
            };
            let effect = if value.is_some() { Effect::Write } else { unassigned };
            let own_value = value.filter(|_| index + 2 == path.len());
            Mention::new(effect).declaring(scope).at_end_of(holder).with_type(None, own_value)
        }
        "for_in_statement" if is_field("left") => match holder.field_text("kind") {
            "" => Mention::new(Effect::Bind),
            "var" => Mention::new(Effect::Bind).declaring(function_scope(around)),
            _ => Mention::new(Effect::Bind).declaring(holder.span()),
        },
        "assignment_expression" if is_field("left") => {
            let effect = if always_runs(around) { Effect::Write } else { Effect::MayWrite };
            Mention::new(effect).at_end_of(holder)
        }
        "augmented_assignment_expression" if is_field("left") => {
            Mention::new(Effect::Update).at_end_of(holder)
        }
        "update_expression" => Mention::new(Effect::Update),
        _ => return None,
    })
}

/// Whether `child` is a target if `parent` is one.
fn passes_on_target(parent: Node, child: Node) -> bool {
    let field = match parent.kind() {
        "array_pattern"
        | "object_pattern"
        | "rest_pattern"
        | "parenthesized_expression"
        | "non_null_expression" => return true,
        "pair_pattern" => "value",
        "assignment_pattern" | "object_assignment_pattern" => "left",
        "required_parameter" | "optional_parameter" => "pattern",
        _ => return false,
    };
    parent.field(field) == Some(child)
}

/// Whether the expression at the end of `path` runs whenever its statement does.
fn always_runs(path: &[Node]) -> bool {
    let Some(index) = path.iter().rposition(|node| !is_in(UNCONDITIONAL, node.kind())) else {
        return false;
    };
    let holder = path[index];
    holder.kind() == "expression_statement"
        || holder.field("initializer").as_ref() == path.get(index + 1)
}

fn block_scope(path: &[Node]) -> Span {
    let block = path.iter().rfind(|node| is_in(BLOCK_SCOPES, node.kind()));
    block.or(path.first()).map_or(Span::default(), |node| node.span())
}

fn function_scope(path: &[Node]) -> Span {
    let function = path.iter().rfind(|node| is_in(SPELLING.kinds.functions, node.kind()));
    function.or(path.first()).map_or(Span::default(), |node| node.span())
}
