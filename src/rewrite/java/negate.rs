//! The opposite of a condition, as a person would write it.

use super::locals::is_integral;
use super::nodes::simple_name;
use super::refactorer::Refactorer;
use crate::flow::Logic;
use crate::language::Node;
use crate::language::java::logic_of;
use crate::text::{Edit, apply};

impl Refactorer<'_> {
    pub(super) fn negated(&self, condition: Node) -> String {
        let condition = condition.without_parentheses();
        let (text, origin) = (self.source(condition.span()), condition.span().start);
        let edit = |node: Node, text: String| Edit::new(node.span().relative_to(origin), text);
        if let Some(logic) = logic_of(condition) {
            let (mut edits, mut left) = (Vec::new(), condition);
            // De Morgan's law, if no operand would need parentheses afterwards.
            let simple = |operand: Node| {
                let bare = operand.without_parentheses();
                let inner = bare.field("operand").unwrap_or(bare).without_parentheses();
                let needs_parentheses = logic_of(inner).is_some()
                    || matches!(inner.kind(), "ternary_expression" | "assignment_expression");
                (!needs_parentheses).then(|| edit(operand, self.negated(operand)))
            };
            while logic_of(left) == Some(logic)
                && let [Some(next), Some(operator), Some(right)] =
                    ["left", "operator", "right"].map(|it| left.field(it))
            {
                edits.extend([
                    simple(right),
                    Some(edit(operator, if logic == Logic::And { "||" } else { "&&" }.to_owned())),
                ]);
                left = next;
            }
            let edits: Option<Vec<Edit>> = edits.into_iter().chain([simple(left)]).rev().collect();
            return edits.map_or_else(|| format!("!({text})"), |edits| apply(text, &edits));
        }
        match (condition.kind(), condition.field("operator"), condition.field("operand")) {
            ("unary_expression", _, Some(operand)) => {
                self.source(operand.without_parentheses().span()).to_owned()
            }
            ("binary_expression", Some(operator), _) => {
                match self.opposite(condition, operator.text()) {
                    Some(opposite) => apply(text, &[edit(operator, opposite.to_owned())]),
                    None => format!("!({text})"),
                }
            }
            ("identifier" | "method_invocation" | "field_access" | "array_access", ..) => {
                format!("!{text}")
            }
            _ => format!("!({text})"),
        }
    }

    fn opposite(&self, comparison: Node, operator: &str) -> Option<&'static str> {
        // With NaN, `a < b` and `a >= b` are both false.
        let is_ordered =
            || comparison.children().into_iter().all(|operand| self.is_integral(operand));
        match operator {
            "==" => Some("!="),
            "!=" => Some("=="),
            "<" if is_ordered() => Some(">="),
            "<=" if is_ordered() => Some(">"),
            ">" if is_ordered() => Some("<="),
            ">=" if is_ordered() => Some("<"),
            _ => None,
        }
    }

    /// Whether declarations alone show that `expression` is a whole number.
    fn is_integral(&self, expression: Node) -> bool {
        let expression = expression.without_parentheses();
        let (file, container) = (self.subject.file, self.subject.container);
        let own_field = |name: &str| {
            file.field(container, name)
                .filter(|_| self.subject.definition.inner_container.is_empty())
        };
        let type_of = |name: Option<Node>| match name.map(|it| (it, self.facts.local(it))) {
            Some((_, Some(local))) => local.declared_type.as_deref().unwrap_or_default(),
            Some((name, None)) => {
                own_field(name.text().trim_start_matches("this.")).map_or("", |it| &it.type_name)
            }
            None => "",
        };
        match expression.kind() {
            "decimal_integer_literal" | "hex_integer_literal" | "character_literal" => true,
            "identifier" => is_integral(type_of(Some(expression))),
            "cast_expression" => is_integral(expression.field_text("type")),
            "array_access" => {
                type_of(expression.field("array")).strip_suffix("[]").is_some_and(is_integral)
            }
            "field_access" => {
                is_integral(type_of(Some(expression)))
                    || expression.field_text("field") == "length"
                        && type_of(expression.field("object")).ends_with("[]")
            }
            "method_invocation" => {
                let receiver =
                    type_of(expression.field("object")).split('<').next().unwrap_or_default();
                let name = expression.field_text("name");
                let owner = if expression.field("object").is_some() {
                    receiver
                } else {
                    simple_name(container)
                };
                let mut own = file
                    .methods
                    .get(name)
                    .into_iter()
                    .flatten()
                    .filter(|it| simple_name(&it.container) == owner)
                    .peekable();
                match own.peek() {
                    Some(_) => !file.inherits(owner) && own.all(|it| it.is_integral),
                    None => matches!(
                        (receiver, name),
                        (
                            "String" | "CharSequence" | "StringBuilder" | "StringBuffer",
                            "length" | "indexOf" | "lastIndexOf" | "compareTo" | "charAt"
                        ) | (
                            "List"
                                | "ArrayList"
                                | "Set"
                                | "HashSet"
                                | "Map"
                                | "HashMap"
                                | "Collection"
                                | "Vector",
                            "size" | "indexOf"
                        )
                    ),
                }
            }
            "binary_expression"
                if matches!(
                    expression.field_text("operator"),
                    "&" | "|" | "^" | "<<" | ">>" | ">>>"
                ) =>
            {
                true
            }
            "binary_expression" | "unary_expression" => expression
                .children()
                .into_iter()
                .all(|it| crate::limits::recurse(|| self.is_integral(it))),
            _ => false,
        }
    }
}
