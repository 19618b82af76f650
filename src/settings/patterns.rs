//! Lists of `.gitignore` patterns. Each is compiled once, when its settings are read.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use schemars::JsonSchema;
use serde::Deserialize;

/// It is checked on its own, so that an error names its line.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub struct Pattern(String);

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(try_from = "Vec<Pattern>")]
#[schemars(with = "Vec<String>")]
pub struct Patterns {
    written: Vec<Pattern>,
    matcher: Arc<Gitignore>,
}

impl Patterns {
    /// Whether they match the absolute `path`, or a folder above it, when they start in `folder`.
    pub fn matches(&self, folder: &Path, path: &Path) -> bool {
        let steps = path.strip_prefix(folder).unwrap_or(path).components();
        let relative: PathBuf = steps.filter(|step| matches!(step, Component::Normal(_))).collect();
        self.matcher.matched_path_or_any_parents(relative, false).is_ignore()
    }
}

impl PartialEq for Patterns {
    fn eq(&self, other: &Patterns) -> bool {
        self.written == other.written
    }
}

impl TryFrom<String> for Pattern {
    type Error = ignore::Error;

    fn try_from(written: String) -> Result<Pattern, ignore::Error> {
        let pattern = Pattern(written);
        compile(std::slice::from_ref(&pattern))?;
        Ok(pattern)
    }
}

impl TryFrom<Vec<Pattern>> for Patterns {
    type Error = ignore::Error;

    fn try_from(written: Vec<Pattern>) -> Result<Patterns, ignore::Error> {
        let matcher = Arc::new(compile(&written)?);
        Ok(Patterns { written, matcher })
    }
}

fn compile(patterns: &[Pattern]) -> Result<Gitignore, ignore::Error> {
    let mut builder = GitignoreBuilder::new("");
    builder.allow_unclosed_class(false);
    for Pattern(pattern) in patterns {
        builder.add_line(None, pattern.strip_prefix("./").unwrap_or(pattern))?;
    }
    builder.build()
}
