//! Which expressions are whole numbers, whose comparisons have plain opposites.

use super::locals::is_integral;
use super::nodes::simple_name;
use super::refactorer::Refactorer;
use crate::language::Node;

impl Refactorer<'_> {
    /// Whether declarations alone show that `expression` is a whole number.
    pub(super) fn is_integral(&self, expression: Node) -> bool {
        let expression = expression.without_parentheses();
        let (file, container) = (self.file, self.subject.container);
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
