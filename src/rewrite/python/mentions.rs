//! What each name in Python does to a variable.

use crate::language::{Node, is_in};
use crate::rewrite::variables::{Effect, Mention};
use crate::text::Span;

pub const COMPREHENSIONS: &str =
    "list_comprehension set_comprehension dictionary_comprehension generator_expression";
const SCOPES: &str = "function_definition lambda class_definition";
/// The nodes between a statement that assigns and its names.
const TARGET_LISTS: &str = "pattern_list tuple_pattern list_pattern list_splat_pattern tuple list \
    list_splat expression_list parenthesized_expression as_pattern_target dictionary_splat_pattern";
/// These may skip an operand.
const SKIPPING: &str =
    "boolean_operator conditional_expression comparison_operator assert_statement";

/// For the name at the end of `path`, which starts with the function.
pub fn mention(path: &[Node]) -> Option<Mention> {
    let &[.., parent, name] = path else { return None };
    let is_field = |field| parent.field(field) == Some(name);
    match parent.kind() {
        "attribute" if is_field("attribute") => None,
        "keyword_argument" if is_field("name") => None,
        "keyword_pattern" if parent.first_child() == Some(name) => None,
        "function_definition" | "class_definition" if is_field("name") => {
            let outer = path.get(..path.len() - 2).filter(|outer| !outer.is_empty())?;
            Some(assigning(outer, Effect::Write).at_end_of(parent))
        }
        "global_statement" | "nonlocal_statement" => Some(assigning(path, Effect::Disown)),
        "named_expression" if is_field("name") => Some(walrus(path).at_end_of(parent)),
        "aliased_import" => Some(assigning(path, Effect::Write)),
        "dotted_name" => dotted(path),
        "splat_pattern" => Some(assigning(path, Effect::Bind)),
        "as_pattern" if parent.first_child() != Some(name) => Some(assigning(path, Effect::Bind)),
        _ => target(path).or_else(|| read(path)),
    }
}

/// A name in an import or in a pattern.
fn dotted(path: &[Node]) -> Option<Mention> {
    let &[.., holder, dotted, name] = path else { return None };
    if dotted.first_child() != Some(name) {
        return None;
    }
    match holder.kind() {
        "aliased_import" | "relative_import" => None,
        "import_from_statement" if holder.field("module_name") == Some(dotted) => None,
        "import_statement" | "import_from_statement" => Some(assigning(path, Effect::Write)),
        "class_pattern" => read(path),
        _ if dotted.span() == name.span() => Some(assigning(path, Effect::Bind)),
        _ => read(path),
    }
}

/// `None` unless the name is a parameter, or is assigned or deleted.
fn target(path: &[Node]) -> Option<Mention> {
    let index = path[..path.len() - 1].iter().rposition(|it| !is_in(TARGET_LISTS, it.kind()))?;
    let holder = path[index];
    let target = path[index + 1];
    let is_field = |field| holder.field(field) == Some(target);
    let is_alone = index + 2 == path.len();
    let written_type = holder.field("type").filter(|_| is_alone);
    Some(match holder.kind() {
        "parameters" | "lambda_parameters" => assigning(path, Effect::Write),
        "typed_parameter" | "default_parameter" | "typed_default_parameter"
            if holder.first_child() == Some(target) =>
        {
            assigning(path, Effect::Write).with_type(written_type, None)
        }
        "assignment" if is_field("left") => {
            let value = holder.field("right");
            let effect = if value.is_some() { Effect::Write } else { Effect::Nothing };
            assigning(path, effect)
                .at_end_of(holder)
                .with_type(written_type, value.filter(|_| is_alone))
        }
        "augmented_assignment" if is_field("left") => {
            assigning(path, Effect::Update).at_end_of(holder)
        }
        "for_statement" if is_field("left") => assigning(path, Effect::Bind),
        "for_in_clause" if is_field("left") => {
            Mention::new(Effect::Write).declaring(path[index - 1].span())
        }
        "as_pattern" if is_field("alias") => {
            let is_handler = path[index - 1].kind().starts_with("except");
            assigning(path, if is_handler { Effect::Bind } else { Effect::Write })
        }
        "except_clause" if is_field("alias") => assigning(path, Effect::Bind),
        "delete_statement" => assigning(path, Effect::Clear),
        _ => return None,
    })
}

fn walrus(path: &[Node]) -> Mention {
    let may_skip = |pair: &[Node]| {
        let is_first_operand = is_in("boolean_operator comparison_operator", pair[0].kind())
            && pair[0].first_child() == Some(pair[1]);
        is_in(COMPREHENSIONS, pair[0].kind())
            || is_in(SKIPPING, pair[0].kind()) && !is_first_operand
    };
    assigning(path, if path.windows(2).any(may_skip) { Effect::MayWrite } else { Effect::Write })
}

/// A name that is assigned anywhere in a function is a variable of all of it.
fn assigning(path: &[Node], effect: Effect) -> Mention {
    match path.iter().rfind(|node| is_in(SCOPES, node.kind())).or(path.first()) {
        // The attributes of a class hide nothing from its methods, so they count as reads.
        Some(scope) if scope.kind() != "class_definition" => {
            Mention::new(effect).declaring(scope.span())
        }
        _ => Mention::new(Effect::Read),
    }
}

/// Defaults, annotations and the first iterable of a comprehension are looked up outside their scope.
fn read(path: &[Node]) -> Option<Mention> {
    let name = path.last()?.span();
    let mut looked_up_at = name.start;
    for (index, scope) in path.iter().enumerate().rev() {
        let outside = match scope.kind() {
            "function_definition" | "lambda" => {
                Span::new(scope.span().start, scope.field("body")?.span().start)
            }
            kind if is_in(COMPREHENSIONS, kind) => {
                scope.child("for_in_clause")?.field("right")?.span()
            }
            _ => continue,
        };
        if !outside.contains(name) {
            break;
        }
        if index == 0 {
            return None;
        }
        // No scope starts right where another one does, so the byte before is in the outer one.
        looked_up_at = scope.span().start.saturating_sub(1);
    }
    Some(Mention { looked_up_at: Some(looked_up_at), ..Mention::new(Effect::Read) })
}
