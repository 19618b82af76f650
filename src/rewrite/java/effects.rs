//! Whether code changes anything that its caller can see. A name must not hide that it does.

use super::nodes::{is_in, root_of};
use super::refactorer::Refactorer;
use crate::language::Node;
use crate::text::Span;

/// A method whose name starts with one of these is taken to only answer a question.
const QUERIES: &str = "abs as bit can ceil char class code compare contains copy empty ends equals floor format get has hash \
    index int is key last length long matches max min name of ordinal pow region round signum size split sqrt starts \
    strip substring to trim value values";

/// A call without arguments that gives a value is taken to be an accessor, unless it starts so.
const ADVANCING: &str = "accept acquire advance allocate await begin build call clear close connect consume create decrement \
    dequeue do drain end execute expect fetch fill finish flush increment init load lock make new next open parse peek poll \
    pop process pull push read receive refresh release remove reset resolve run scan select skip start step stop take try \
    unlock update write";

impl Refactorer<'_> {
    /// Whether `nodes` change only local variables, and objects that they made themselves.
    pub(super) fn is_pure(&self, nodes: &[Node], region: Span) -> bool {
        let is_own = |node: Node| {
            let root = root_of(node);
            let is_new = |it: Node| {
                matches!(it.kind(), "object_creation_expression" | "array_creation_expression")
            };
            is_new(root)
                || self.facts.local(root).is_some_and(|local| {
                    region.contains(local.declarator.span())
                        && local.declarator.field("value").is_some_and(is_new)
                })
        };
        nodes.iter().flat_map(|it| it.descendants()).all(|node| match node.kind() {
            "assignment_expression" | "update_expression" => node
                .first_child()
                .is_some_and(|target| self.facts.local(target).is_some() || is_own(target)),
            "expression_statement" => {
                node.first_child().is_none_or(|it| it.kind() != "method_invocation" || is_own(it))
            }
            "method_invocation" => {
                let name = node.field_text("name");
                let is_accessor = node.field_text("arguments") == "()"
                    && node.field("object").is_some()
                    && !is_in(ADVANCING, first_word(name));
                (is_accessor || is_in(QUERIES, first_word(name))) && !name.contains("And")
                    || is_own(node)
            }
            _ => true,
        })
    }
}

/// `get` of `getName`.
pub fn first_word(name: &str) -> &str {
    name.split(|it: char| !it.is_lowercase()).next().unwrap_or(name)
}
