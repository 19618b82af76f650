//! `[[overrides]]`: other settings for some of the files. The doc comments become the JSON schema.

use std::path::Path;

use schemars::JsonSchema;
use serde::Deserialize;

use super::options::{EncodingName, LensOptions, Penalties, Thresholds};
use super::patterns::Patterns;
use super::{LanguageName, LeastLevel, Options, Weights};
use crate::language::Language;

/// Settings for the files that match both `paths` and `languages`.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
pub struct Override {
    /// The files that it is for, as .gitignore patterns. If unset, any path matches.
    paths: Option<Patterns>,
    /// The languages that it is for. If unset, any language matches.
    languages: Option<Vec<LanguageName>>,
    weights: Option<Weights>,
    level: Option<LeastLevel>,
    exact_budget: Option<u64>,
    encoding: Option<EncodingName>,
    new_only: Option<bool>,
    thresholds: Thresholds,
    penalties: Penalties,
    lens: LensOptions,
}

impl Override {
    /// Its patterns start in `folder`. A document that is not saved has no `path`, and matches no pattern.
    pub(super) fn is_for(&self, folder: &Path, path: Option<&Path>, language: &Language) -> bool {
        let matches_path = match &self.paths {
            Some(patterns) => path.is_some_and(|path| patterns.matches(folder, path)),
            None => true,
        };
        let matches_language = match &self.languages {
            Some(names) => names.iter().any(|name| name.covers(language)),
            None => true,
        };
        matches_path && matches_language
    }

    /// What it sets.
    pub(super) fn options(&self) -> Options {
        Options {
            weights: self.weights,
            level: self.level,
            exact_budget: self.exact_budget,
            encoding: self.encoding,
            new_only: self.new_only,
            thresholds: self.thresholds.clone(),
            penalties: self.penalties.clone(),
            lens: self.lens.clone(),
            ..Options::default()
        }
    }
}
