//! A syntax node whose spans refer to the user's text.

use super::condense::Condensed;
use super::kinds::{field_id, kind_name};
use crate::text::Span;

#[derive(Clone, Copy)]
pub struct Node<'s> {
    raw: tree_sitter::Node<'s>,
    condensed: &'s Condensed,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.raw == other.raw
    }
}

impl<'s> Node<'s> {
    pub(super) fn new(raw: tree_sitter::Node<'s>, condensed: &'s Condensed) -> Node<'s> {
        Node { raw, condensed }
    }

    pub fn kind(self) -> &'static str {
        kind_name(self.raw.kind_id())
    }

    pub fn span(self) -> Span {
        self.source_span(self.raw.start_byte(), self.raw.end_byte())
    }

    /// The span of `token`, which this node starts with.
    pub fn opening(self, token: &str) -> Span {
        self.source_span(self.raw.start_byte(), self.raw.start_byte() + token.len())
    }

    /// The code as the parser saw it: no escapes, no comments, and empty literals.
    pub fn text(self) -> &'s str {
        self.condensed.text.get(self.raw.byte_range()).unwrap_or_default()
    }

    pub fn field(self, field: &str) -> Option<Node<'s>> {
        self.raw.child_by_field_id(field_id(field)).map(|raw| Node { raw, ..self })
    }

    pub fn field_text(self, field: &str) -> &'s str {
        self.field(field).map_or("", Node::text)
    }

    /// All children in a field that repeats.
    pub fn fields(self, field: &str) -> Vec<Node<'s>> {
        let Some(id) = std::num::NonZeroU16::new(field_id(field)) else { return Vec::new() };
        let mut cursor = self.raw.walk();
        self.raw.children_by_field_id(id, &mut cursor).map(|raw| Node { raw, ..self }).collect()
    }

    /// The children other than punctuation and keywords.
    pub fn children(self) -> Vec<Node<'s>> {
        let mut children = Vec::with_capacity(self.raw.named_child_count());
        if children.capacity() > 0 {
            let mut cursor = self.raw.walk();
            children.extend(self.raw.named_children(&mut cursor).map(|raw| Node { raw, ..self }));
        }
        children
    }

    pub fn first_child(self) -> Option<Node<'s>> {
        self.raw.named_child(0).map(|raw| Node { raw, ..self })
    }

    pub fn child_of_kind(self, kind: &str) -> Option<Node<'s>> {
        self.children().into_iter().find(|child| child.kind() == kind)
    }

    /// This node and all inside it, in source order.
    pub fn descendants(self) -> impl Iterator<Item = Node<'s>> {
        let mut cursor = Some(self.raw.walk());
        let all = std::iter::from_fn(move || {
            let walking = cursor.as_mut()?;
            let raw = walking.node();
            if !walking.goto_first_child() {
                while !walking.goto_next_sibling() {
                    if !walking.goto_parent() {
                        cursor = None;
                        break;
                    }
                }
            }
            Some(Node { raw, ..self })
        });
        all.filter(|node| node.raw.is_named())
    }

    /// The nodes that hold all of `span`, from this one inward.
    pub fn path_to(self, span: Span) -> Vec<Node<'s>> {
        let inward =
            |node: &Node<'s>| node.children().into_iter().find(|it| it.span().contains(span));
        std::iter::successors(Some(self), inward).collect()
    }

    pub fn without_parentheses(mut self) -> Node<'s> {
        while self.kind() == "parenthesized_expression"
            && let Some(inner) = self.first_child()
        {
            self = inner;
        }
        self
    }

    pub fn has_modifier(self, modifier: &str) -> bool {
        let modifiers = self.first_child().filter(|child| child.kind() == "modifiers");
        modifiers.is_some_and(|list| list.children().iter().any(|it| it.text() == modifier))
    }

    /// False if nothing in this node branches or defines a function. Costs no walk.
    pub fn may_branch(self) -> bool {
        self.condensed.has_marker(self.raw.start_byte(), self.raw.end_byte())
    }

    /// As [`may_branch`](Self::may_branch), for what is between a block's braces.
    pub fn may_branch_inside(self) -> bool {
        self.condensed.has_marker(self.raw.start_byte() + 1, self.raw.end_byte())
    }

    fn source_span(self, start: usize, end: usize) -> Span {
        Span::new(self.condensed.source_offset(start), self.condensed.source_offset(end))
    }
}
