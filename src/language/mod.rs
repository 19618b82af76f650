//! The one table of languages, and what they share. Knows neither graphs nor LSP.
//!
//! A language is a folder here, a row of [`ALL`] and a file of cases. See `docs/architecture.md`.

#[cfg(feature = "csharp")]
mod csharp;
#[cfg(feature = "go")]
mod go;
pub mod java;
#[cfg(any(feature = "javascript", feature = "typescript"))]
mod javascript;
#[cfg(feature = "kotlin")]
mod kotlin;
#[cfg(feature = "python")]
mod python;
#[cfg(feature = "rust")]
mod rust;
mod shared;
pub mod suppress;
mod trees;

use std::path::Path;

use crate::outline::{Members, Outline};
use crate::text::{self, Charset, Decoded};
use shared::Dialect;
use suppress::Directive;

pub struct Language {
    /// As settings and reports spell it. Two rows share one where a language has two grammars.
    pub name: &'static str,
    extensions: &'static [&'static str],
    /// What editors call it.
    ids: &'static [&'static str],
    pub line_comment: &'static str,
    /// Between a container and what it holds.
    pub separator: &'static str,
    /// Whether parameter types are part of a function's identity.
    pub has_overloads: bool,
    /// `None` for Java, which has a faster reader of its own.
    dialect: Option<&'static Dialect>,
}

/// What a file of an unknown kind is read as, and what a search takes alone if it finds some.
pub static FIRST: &Language = &JAVA;

static JAVA: Language = Language { has_overloads: true, ..row("java", &["java"], &["java"], None) };

pub static ALL: &[&Language] = &[
    &JAVA,
    #[cfg(feature = "python")]
    &Language {
        line_comment: "#",
        ..row("python", &["py", "pyw"], &["python"], Some(&python::DIALECT))
    },
    #[cfg(feature = "javascript")]
    &row(
        "javascript",
        &["js", "jsx", "mjs", "cjs"],
        &["javascript", "javascriptreact", "jsx"],
        Some(&javascript::JAVASCRIPT),
    ),
    #[cfg(feature = "typescript")]
    &row("typescript", &["ts", "mts", "cts"], &["typescript"], Some(&javascript::TYPESCRIPT)),
    #[cfg(feature = "typescript")]
    &row("typescript", &["tsx"], &["typescriptreact", "tsx"], Some(&javascript::TSX)),
    #[cfg(feature = "go")]
    &row("go", &["go"], &["go"], Some(&go::DIALECT)),
    #[cfg(feature = "rust")]
    &Language { separator: "::", ..row("rust", &["rs"], &["rust"], Some(&rust::DIALECT)) },
    #[cfg(feature = "kotlin")]
    &Language {
        has_overloads: true,
        ..row("kotlin", &["kt", "kts"], &["kotlin"], Some(&kotlin::DIALECT))
    },
    #[cfg(feature = "csharp")]
    &Language {
        has_overloads: true,
        ..row("csharp", &["cs"], &["csharp", "cs", "c-sharp"], Some(&csharp::DIALECT))
    },
];

const fn row(
    name: &'static str,
    extensions: &'static [&'static str],
    ids: &'static [&'static str],
    dialect: Option<&'static Dialect>,
) -> Language {
    Language {
        name,
        extensions,
        ids,
        line_comment: "//",
        separator: ".",
        has_overloads: false,
        dialect,
    }
}

/// Each language's name, once.
pub fn names() -> Vec<&'static str> {
    let mut names: Vec<&str> = ALL.iter().map(|language| language.name).collect();
    names.dedup();
    names
}

impl Language {
    pub fn of_path(path: &Path) -> Option<&'static Language> {
        let extension = path.extension()?.to_str()?;
        ALL.iter().copied().find(|language| language.extensions.contains(&extension))
    }

    pub fn of_id(id: &str) -> Option<&'static Language> {
        ALL.iter().copied().find(|language| language.ids.contains(&id))
    }

    pub fn is_first(&self) -> bool {
        self.name == FIRST.name
    }

    /// Tells the rows apart.
    pub fn key(&self) -> &'static str {
        self.extensions[0]
    }

    /// Joins the names of two nested containers, either of which may be empty.
    pub fn qualify(&self, outer: &str, inner: &str) -> String {
        crate::outline::joined(outer, self.separator, inner)
    }

    /// An encoding that the file declares in its own text counts above the one that is `set`.
    pub fn decode(&self, bytes: Vec<u8>, set: Option<Charset>) -> Result<Decoded, String> {
        let declared = self.dialect.and_then(|dialect| (dialect.declared_encoding)(&bytes));
        text::decode(bytes, declared.or(set))
    }

    #[cfg(feature = "internals")]
    pub fn grammar(&self) -> Option<tree_sitter::Language> {
        self.dialect
            .map_or(Some(tree_sitter_java_orchard::LANGUAGE.into()), |it| Some(it.grammar?()))
    }

    pub fn directives(&self, text: &str) -> Vec<Directive> {
        self.dialect
            .map_or_else(|| java::directives(text), |dialect| shared::directives(text, dialect))
    }
}

impl PartialEq for Language {
    fn eq(&self, other: &Language) -> bool {
        self.key() == other.key()
    }
}

/// Reads the successive texts of one document. Each parse starts from an earlier tree.
#[derive(Default)]
pub struct Reader {
    java: java::Reader,
    others: shared::Reader,
}

impl Reader {
    /// `previous` is the last text, with its outline.
    pub fn read<M: Members>(
        &mut self,
        language: &Language,
        text: &str,
        previous: Option<(&str, &Outline<M::Member>)>,
        members: &M,
    ) -> Outline<M::Member> {
        match language.dialect {
            None => self.java.read(text, previous, members),
            Some(dialect) => self.others.read(dialect, language.separator, text, previous, members),
        }
    }
}
