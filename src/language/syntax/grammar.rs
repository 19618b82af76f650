//! A tree-sitter grammar, and how to write for it.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use tree_sitter::Language;

use crate::language::tokens::{Phrasing, Range, Tokens};

pub struct Grammar {
    pub phrasing: &'static Phrasing,
    pub tables: LazyLock<Tables>,
    /// `None` if the parser sees plain code too, and so checks all syntax.
    pub shorthand: Option<Shorthand>,
    /// Hides from the grammar what it is known to misread.
    pub respell: fn(&Tokens, usize) -> Option<Spelling>,
    /// The offset of a node that the grammar allows below the root, and the language does not.
    pub misplaced: fn(tree_sitter::Node) -> Option<usize>,
}

impl Grammar {
    /// Whether repair is strict, as it is for Java. The parser sees all the code, so no gap is
    /// closed, and a hole breaks every function around it.
    pub fn is_strict(&self) -> bool {
        self.shorthand.is_none()
    }
}

/// What the parser gets in the place of plain code.
pub struct Shorthand {
    /// For a run of plain statements. It gets the first, and whether that is all in its braces.
    pub stand_in: fn(&Tokens, Range, bool) -> &'static str,
    /// For what the round or square bracket at this index holds. `None` keeps that.
    pub filler: fn(&Tokens, usize) -> Option<&'static str>,
    /// The opening of a string with code in it, then those two of an interpolation.
    pub interpolated: [&'static str; 3],
    /// Whether each statement gets a `;`, as the grammar is unsure where one ends.
    pub adds_semicolons: bool,
}

pub enum Spelling {
    /// The token is a name, though the grammar would take it for a keyword.
    Name,
    /// This text stands for the tokens up to this index.
    Until(usize, &'static str),
}

/// The filler of most brackets.
pub fn any_name(_: &Tokens, _: usize) -> Option<&'static str> {
    Some("x")
}

/// The names of a grammar's node kinds and fields, in a form that is quick to ask.
pub struct Tables {
    pub language: Language,
    kinds: Vec<Box<str>>,
    fields: FxHashMap<Box<str>, u16>,
}

impl Tables {
    pub fn of(language: impl Into<Language>) -> Tables {
        let language: Language = language.into();
        let kind_ids = (0..=u16::MAX).take(language.node_kind_count());
        let kinds = kind_ids.map(|id| language.node_kind_for_id(id).unwrap_or_default().into());
        let field_ids = (1..=u16::MAX).take(language.field_count());
        let fields = field_ids.filter_map(|id| Some((language.field_name_for_id(id)?.into(), id)));
        Tables { kinds: kinds.collect(), fields: fields.collect(), language }
    }

    pub fn kind(&self, id: u16) -> &str {
        self.kinds.get(usize::from(id)).map_or("", |kind| kind)
    }

    pub fn field(&self, name: &str) -> Option<u16> {
        self.fields.get(name).copied()
    }
}
