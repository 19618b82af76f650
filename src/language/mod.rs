//! The one table of languages, and the one reader of them all. Knows neither graphs nor LSP.
//!
//! ```text
//! text → lexer → tokens → syntax → lower → outline
//!                   ↘ repair ↗
//! ```
//!
//! A language is a folder here, a row of [`ALL`] and a file of cases. See `docs/architecture.md`.

mod abridge;
#[cfg(feature = "csharp")]
mod csharp;
mod detect;
mod fragment;
#[cfg(feature = "go")]
mod go;
pub mod java;
#[cfg(any(feature = "javascript", feature = "typescript"))]
mod javascript;
#[cfg(feature = "kotlin")]
mod kotlin;
pub mod lexer;
mod lower;
#[cfg(feature = "python")]
mod python;
mod reader;
mod repair;
#[cfg(feature = "rust")]
mod rust;
pub mod suppress;
mod syntax;
mod tokens;

use std::path::Path;

pub use fragment::Wrapper;
pub use reader::Reader;
pub use syntax::Node;
pub use tokens::is_in;

use crate::text::{self, Charset, Decoded};
use lower::Dialect;

pub struct Language {
    /// As settings and reports spell it. Rows share one where a language has several kinds of file.
    pub name: &'static str,
    /// Those that a search of a folder takes.
    extensions: &'static [&'static str],
    /// What editors call it.
    ids: &'static [&'static str],
    /// Whether parameter types tell its functions apart.
    pub has_overloads: bool,
    declared_encoding: fn(&[u8]) -> Option<Charset>,
    pub dialect: &'static Dialect,
}

/// What a file of an unknown kind is read as, and what a search takes alone if it finds some.
pub static FIRST: &Language = &JAVA;

static JAVA: Language =
    Language { has_overloads: true, ..row("java", &["java"], &["java"], &java::DIALECT) };

pub static ALL: &[&Language] = &[
    &JAVA,
    #[cfg(feature = "python")]
    &Language {
        declared_encoding: python::declared_encoding,
        ..row("python", &["py", "pyw"], &["python"], &python::DIALECT)
    },
    #[cfg(feature = "javascript")]
    &row(
        "javascript",
        &["js", "jsx", "mjs", "cjs"],
        &["javascript", "javascriptreact", "jsx"],
        &javascript::WITH_MARKUP,
    ),
    #[cfg(feature = "javascript")]
    &row("javascript", &[], &["vue"], &javascript::COMPONENT),
    #[cfg(feature = "typescript")]
    &row("typescript", &["ts", "mts", "cts"], &["typescript"], &javascript::TYPESCRIPT),
    #[cfg(feature = "typescript")]
    &row("typescript", &["tsx"], &["typescriptreact", "tsx"], &javascript::WITH_MARKUP),
    #[cfg(feature = "typescript")]
    &row("typescript", &[], &["vue"], &javascript::COMPONENT),
    #[cfg(feature = "go")]
    &row("go", &["go"], &["go"], &go::DIALECT),
    #[cfg(feature = "rust")]
    &row("rust", &["rs"], &["rust"], &rust::DIALECT),
    #[cfg(feature = "kotlin")]
    &Language {
        has_overloads: true,
        ..row("kotlin", &["kt", "kts"], &["kotlin"], &kotlin::DIALECT)
    },
    #[cfg(feature = "csharp")]
    &Language {
        has_overloads: true,
        ..row("csharp", &["cs"], &["csharp", "cs", "c-sharp"], &csharp::DIALECT)
    },
];

const fn row(
    name: &'static str,
    extensions: &'static [&'static str],
    ids: &'static [&'static str],
    dialect: &'static Dialect,
) -> Language {
    Language { name, extensions, ids, has_overloads: false, declared_encoding: |_| None, dialect }
}

/// Each language's name, once.
pub fn names() -> Vec<&'static str> {
    let mut names: Vec<&str> = ALL.iter().map(|language| language.name).collect();
    names.dedup();
    names
}

impl Language {
    /// Of a file that a search has found.
    pub fn of_path(path: &Path) -> Option<&'static Language> {
        Language::of_extension(path.extension()?.to_str()?)
    }

    pub fn is_first(&self) -> bool {
        self.name == FIRST.name
    }

    /// Tells the rows apart.
    pub fn key(&self) -> (&'static str, &'static str) {
        (self.name, self.ids[0])
    }

    pub fn lexicon(&self) -> &'static lexer::Lexicon {
        &self.dialect.grammar.phrasing.lexicon
    }

    /// Joins the names of two nested containers, either of which may be empty.
    pub fn qualify(&self, outer: &str, inner: &str) -> String {
        crate::outline::joined(outer, self.dialect.separator, inner)
    }

    /// An encoding that the file declares in its own text counts above the one that is `set`.
    pub fn decode(&self, bytes: Vec<u8>, set: Option<Charset>) -> Result<Decoded, String> {
        let declared = (self.declared_encoding)(&bytes);
        text::decode(bytes, declared.or(set))
    }
}

impl PartialEq for Language {
    fn eq(&self, other: &Language) -> bool {
        self.key() == other.key()
    }
}
