//! A syntax node whose spans refer to the user's text.

use super::Syntax;
use crate::language::tokens::{Range, Tokens};
use crate::text::Span;

#[derive(Clone, Copy)]
pub struct Node<'s> {
    raw: tree_sitter::Node<'s>,
    syntax: &'s Syntax<'s>,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.raw == other.raw
    }
}

impl<'s> Node<'s> {
    pub(super) fn new(raw: tree_sitter::Node<'s>, syntax: &'s Syntax<'s>) -> Node<'s> {
        Node { raw, syntax }
    }

    pub fn kind(self) -> &'static str {
        self.syntax.grammar.tables.kind(self.raw.kind_id())
    }

    pub fn span(self) -> Span {
        self.written_span(self.condensed_span())
    }

    /// The code as the parser saw it: no escapes, no comments, and empty literals.
    pub fn text(self) -> &'s str {
        self.condensed_span().of(&self.syntax.condensed.text)
    }

    /// The code as the user wrote it.
    pub fn written(self) -> &'s str {
        self.span().of(self.syntax.tokens.source.written)
    }

    /// The file's tokens, and which of them are this node's.
    pub fn tokens(self) -> (&'s Tokens<'s>, Range) {
        (self.syntax.tokens, self.syntax.tokens.within(self.lexed_span(self.condensed_span())))
    }

    /// The span of `token`, which this node starts with.
    pub fn opening(self, token: &str) -> Span {
        self.written_span(Span::new(0, token.len()).shifted(self.raw.start_byte()))
    }

    /// The span of its first token.
    pub fn head(self) -> Span {
        let first = std::iter::successors(Some(self.raw), |node| node.child(0)).last();
        self.with(first.unwrap_or(self.raw)).span()
    }

    pub fn field(self, name: &str) -> Option<Node<'s>> {
        let id = self.syntax.grammar.tables.field(name)?;
        self.raw.child_by_field_id(id).map(|raw| self.with(raw))
    }

    pub fn field_text(self, name: &str) -> &'s str {
        self.field(name).map_or("", Node::text)
    }

    /// All children in a field that repeats, other than punctuation.
    pub fn fields(self, name: &str) -> Vec<Node<'s>> {
        let id = self.syntax.grammar.tables.field(name).and_then(std::num::NonZeroU16::new);
        let Some(id) = id else { return Vec::new() };
        let mut cursor = self.raw.walk();
        let children = self.raw.children_by_field_id(id, &mut cursor);
        children.filter(|raw| raw.is_named()).map(|raw| self.with(raw)).collect()
    }

    /// The children other than punctuation and keywords.
    pub fn children(self) -> Vec<Node<'s>> {
        let mut children = Vec::with_capacity(self.raw.named_child_count());
        if children.capacity() > 0 {
            let mut cursor = self.raw.walk();
            children.extend(self.raw.named_children(&mut cursor).map(|raw| self.with(raw)));
        }
        children
    }

    pub fn first_child(self) -> Option<Node<'s>> {
        self.raw.named_child(0).map(|raw| self.with(raw))
    }

    /// The first child of this kind, which may also be a keyword or punctuation.
    pub fn child(self, kind: &str) -> Option<Node<'s>> {
        let mut cursor = self.raw.walk();
        self.raw.children(&mut cursor).map(|raw| self.with(raw)).find(|child| child.kind() == kind)
    }

    pub fn children_of(self, kind: &str) -> Vec<Node<'s>> {
        let mut children = self.children();
        children.retain(|child| child.kind() == kind);
        children
    }

    /// This searches from the root, so it is for rare nodes only.
    pub fn parent(self) -> Option<Node<'s>> {
        self.raw.parent().map(|raw| self.with(raw))
    }

    /// This node and all inside it, in source order.
    pub fn descendants(self) -> impl Iterator<Item = Node<'s>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children().into_iter().rev());
            Some(node)
        })
    }

    /// The nodes that hold all of `span`, from this one inward.
    pub fn path_to(self, span: Span) -> Vec<Node<'s>> {
        let inward =
            |node: &Node<'s>| node.children().into_iter().find(|child| child.span().contains(span));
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

    pub fn operator(self) -> &'s str {
        self.field_text("operator")
    }

    pub fn has_modifier(self, modifier: &str) -> bool {
        let modifiers = self.first_child().filter(|child| child.kind() == "modifiers");
        modifiers.is_some_and(|list| list.children().iter().any(|it| it.text() == modifier))
    }

    /// False if nothing in this node branches or defines a function. Costs no walk.
    pub fn may_branch(self) -> bool {
        self.syntax.condensed.has_marker(self.raw.start_byte(), self.raw.end_byte())
    }

    /// As [`may_branch`](Self::may_branch), for what follows a block's opening brace.
    pub fn may_branch_inside(self) -> bool {
        self.syntax.condensed.has_marker(self.raw.start_byte() + 1, self.raw.end_byte())
    }

    /// The plain statements that the parser did not see, if this node stands in for some.
    pub fn stands_for(self) -> Option<&'s [Span]> {
        self.syntax.condensed.stood_for(self.condensed_span())
    }

    /// Some grammars count a line's end to the statement on it.
    fn condensed_span(self) -> Span {
        let bytes = self.syntax.condensed.text.as_bytes().get(self.raw.byte_range());
        let length = bytes.unwrap_or_default().trim_ascii_end().len();
        Span::new(0, length).shifted(self.raw.start_byte())
    }

    fn written_span(self, span: Span) -> Span {
        self.syntax.tokens.source.written_span(self.lexed_span(span))
    }

    fn lexed_span(self, span: Span) -> Span {
        let offsets = &self.syntax.condensed.offsets;
        Span::new(offsets.source_offset(span.start), offsets.source_offset(span.end))
    }

    fn with(self, raw: tree_sitter::Node<'s>) -> Node<'s> {
        Node { raw, syntax: self.syntax }
    }
}
