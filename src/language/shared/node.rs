//! A syntax node with the user's text.

use crate::text::Span;

/// A name is cut at this many characters.
const MAX_LABEL: usize = 80;

#[derive(Clone, Copy)]
pub struct Node<'t> {
    raw: tree_sitter::Node<'t>,
    text: &'t str,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.raw == other.raw
    }
}

impl<'t> Node<'t> {
    pub(super) fn new(raw: tree_sitter::Node<'t>, text: &'t str) -> Node<'t> {
        Node { raw, text }
    }

    pub fn kind(self) -> &'t str {
        self.raw.kind()
    }

    pub fn span(self) -> Span {
        Span::new(self.raw.start_byte(), self.raw.end_byte())
    }

    pub fn text(self) -> &'t str {
        self.span().of(self.text)
    }

    /// Its text as a name: on one line, without quotes, and not too long.
    pub fn label(self) -> String {
        let characters = self.text().trim_matches(['"', '\'', '`']).chars();
        characters.map(|it| if it.is_whitespace() { ' ' } else { it }).take(MAX_LABEL).collect()
    }

    /// The span of its first token.
    pub fn head(self) -> Span {
        let first =
            std::iter::successors(Some(self.raw), |it| it.child(0)).last().unwrap_or(self.raw);
        Node { raw: first, ..self }.span()
    }

    pub fn field(self, name: &str) -> Option<Node<'t>> {
        self.raw.child_by_field_name(name).map(|raw| Node { raw, ..self })
    }

    /// All children in a field that repeats, other than punctuation.
    pub fn fields(self, name: &str) -> Vec<Node<'t>> {
        let mut cursor = self.raw.walk();
        self.raw
            .children_by_field_name(name, &mut cursor)
            .filter(|it| it.is_named())
            .map(|raw| Node { raw, ..self })
            .collect()
    }

    /// The children other than punctuation, keywords and comments.
    pub fn children(self) -> Vec<Node<'t>> {
        let mut children = Vec::with_capacity(self.raw.named_child_count());
        if children.capacity() > 0 {
            let mut cursor = self.raw.walk();
            children.extend(
                self.raw
                    .named_children(&mut cursor)
                    .filter(|it| !it.is_extra())
                    .map(|raw| Node { raw, ..self }),
            );
        }
        children
    }

    pub fn first_child(self) -> Option<Node<'t>> {
        let first = self.raw.named_child(0)?;
        if first.is_extra() {
            self.children().first().copied()
        } else {
            Some(Node { raw: first, ..self })
        }
    }

    /// The first child of this kind, which may also be a keyword or punctuation.
    pub fn child(self, kind: &str) -> Option<Node<'t>> {
        let mut cursor = self.raw.walk();
        self.raw.children(&mut cursor).find(|it| it.kind() == kind).map(|raw| Node { raw, ..self })
    }

    pub fn children_of(self, kind: &str) -> Vec<Node<'t>> {
        let mut children = self.children();
        children.retain(|it| it.kind() == kind);
        children
    }

    /// These two search from the root, so they are for rare nodes only.
    pub fn parent(self) -> Option<Node<'t>> {
        self.raw.parent().map(|raw| Node { raw, ..self })
    }

    pub fn before(self) -> Option<Node<'t>> {
        self.raw.prev_named_sibling().map(|raw| Node { raw, ..self })
    }

    pub fn operator(self) -> &'t str {
        self.field("operator").map_or("", Node::kind)
    }
}
