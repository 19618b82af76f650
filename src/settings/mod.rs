//! What the user wrote, resolved into what the code reads. Knows no LSP.

mod edition;
mod editor;
mod file;
mod layers;
mod options;
mod overrides;
mod patterns;
mod search;

use std::path::{Path, PathBuf};

pub use edition::Edition;
pub use editor::{from_editor, is_section};
pub use file::{FILE_NAME, read_files};
pub use layers::{Flags, Layer, Layers};
use options::EncodingName;
pub use options::{Display, LanguageName, LeastLevel, Options, Weights, schema};
use patterns::Patterns;
pub use search::{SearchRules, is_component};

use crate::language::Language;
use crate::text::Charset;

/// Twenty times a budget within which all of OpenJDK 17 is exact.
const DEFAULT_BUDGET: u64 = 5_000_000;

/// The settings of one source file. By default they are those of edition 1.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub metric: Metric,
    pub lens: Lens,
    pub baseline: Option<PathBuf>,
    pub encoding: Option<Charset>,
    pub new_only: bool,
    pub search: SearchRules,
    languages: Option<Vec<LanguageName>>,
    exclude: Option<Exclusions>,
}

/// All that a function's numbers and verdict depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Metric {
    pub edition: Edition,
    pub weights: Weights,
    pub least_warned: LeastLevel,
    pub exact_budget: u64,
    pub drift_limit: u32,
    pub nesting_limit: u32,
    pub nu_limit: Option<u32>,
    pub loop_penalty: u32,
    pub catch_penalty: u32,
    pub jump_penalty: u32,
}

impl Default for Metric {
    fn default() -> Metric {
        Metric {
            edition: Edition::One,
            weights: Weights::Unit,
            least_warned: LeastLevel::Borderline,
            exact_budget: DEFAULT_BUDGET,
            drift_limit: 20,
            nesting_limit: 35,
            nu_limit: None,
            loop_penalty: 0,
            catch_penalty: 0,
            jump_penalty: 0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Lens {
    pub enable: bool,
    pub min_nu: u32,
    pub display: Display,
    pub changes: bool,
    pub marks: bool,
}

impl Default for Lens {
    fn default() -> Lens {
        Lens { enable: true, min_nu: 1, display: Display::Auto, changes: true, marks: true }
    }
}

impl Settings {
    /// Takes over what `options` set. They are written in `layer`.
    fn apply(&mut self, options: &Options, layer: &Layer) {
        fn set<T: Copy>(setting: &mut T, option: Option<T>) {
            *setting = option.unwrap_or(*setting);
        }
        set(&mut self.metric.weights, options.weights);
        set(&mut self.metric.exact_budget, options.exact_budget);
        set(&mut self.metric.drift_limit, options.thresholds.drift);
        set(&mut self.metric.nesting_limit, options.thresholds.nesting);
        set(&mut self.metric.loop_penalty, options.penalties.r#loop);
        set(&mut self.metric.catch_penalty, options.penalties.catch);
        set(&mut self.metric.jump_penalty, options.penalties.jump);
        set(&mut self.metric.least_warned, options.level);
        set(&mut self.new_only, options.new_only);
        set(&mut self.lens.marks, options.lens.marks);
        set(&mut self.lens.enable, options.lens.enable);
        set(&mut self.lens.min_nu, options.lens.min_nu);
        set(&mut self.lens.display, options.lens.display);
        set(&mut self.lens.changes, options.lens.changes);
        if let Some(limit) = options.thresholds.nu {
            self.metric.nu_limit = Some(limit);
        }
        if let Some(EncodingName(charset)) = options.encoding {
            self.encoding = charset;
        }
        if let Some(baseline) = options.baseline.as_ref().filter(|path| !path.0.is_empty()) {
            self.baseline = Some(layer.folder.join(&baseline.0));
        }
        if let Some(languages) = &options.languages {
            self.languages = Some(languages.clone());
        }
        if let Some(patterns) = &options.exclude {
            let folder = layer.pattern_folder.clone();
            self.exclude = Some(Exclusions { folder, patterns: patterns.clone() });
        }
    }

    /// Whether `language` is measured, if the settings say.
    pub fn selects(&self, language: &Language) -> Option<bool> {
        Some(self.languages.as_ref()?.iter().any(|name| name.covers(language)))
    }

    /// Whether the file at the absolute `path` is left out.
    pub fn excludes(&self, path: &Path) -> bool {
        self.exclude.as_ref().is_some_and(|exclude| exclude.patterns.matches(&exclude.folder, path))
    }
}

#[derive(Clone, Debug)]
struct Exclusions {
    /// Where the patterns start.
    folder: PathBuf,
    patterns: Patterns,
}
