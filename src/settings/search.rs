//! Which of the files that a folder search finds are measured.

use std::path::Path;

use super::Settings;
use crate::language::Language;

/// What the editions choose differently, beside the default of `languages`.
#[derive(Clone, Copy, Debug)]
pub struct SearchRules {
    /// Generated files of the other languages are never taken.
    pub(super) takes_generated_java: bool,
    /// Vue and Svelte files.
    pub(super) takes_components: bool,
}

impl Default for SearchRules {
    fn default() -> SearchRules {
        SearchRules { takes_generated_java: true, takes_components: false }
    }
}

impl SearchRules {
    /// Whether a file with this name is source code to a search.
    pub fn takes_name(self, path: &Path) -> bool {
        Language::of_path(path).is_some() || self.takes_components && is_component(path)
    }

    pub fn takes_generated(self, language: &Language) -> bool {
        self.takes_generated_java && language.is_first()
    }
}

impl Settings {
    /// Whether a search leaves out `language` because of another one that it has `seen`.
    ///
    /// Where `languages` is unset, as only edition 1 leaves it, Java is taken alone. A gate that was
    /// set up for Java must not start to fail on what lies beside it.
    pub fn crowds_out(&self, language: &Language, seen: &[&Language]) -> bool {
        let has_java = seen.iter().any(|other| other.is_first());
        self.languages.is_none() && has_java && !language.is_first()
    }
}

/// Whether it is a Vue or Svelte file, whose language only its text tells.
pub fn is_component(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "vue" || extension == "svelte")
}
