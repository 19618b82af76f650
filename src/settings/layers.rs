//! The places where settings are written, and the order in which they count.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Edition, Options, Settings, file};
use crate::language::Language;

/// What the command line says, which counts above all else.
#[derive(Clone, Debug, Default)]
pub struct Flags {
    pub options: Options,
    pub config: Option<PathBuf>,
}

impl Flags {
    /// The settings file for the source files in the resolved `folder`.
    pub fn file_for(&self, folder: Option<&Path>) -> Option<PathBuf> {
        self.config.clone().or_else(|| file::nearest(folder?))
    }
}

/// The settings of one file, or of the editor.
#[derive(Clone, Debug, Default)]
pub struct Layer {
    pub(super) options: Arc<Options>,
    /// Where its paths start.
    pub(super) folder: PathBuf,
    /// Where its patterns start. It differs only for an extended file that lies beside the code.
    pub(super) pattern_folder: PathBuf,
}

impl Layer {
    pub fn new(options: Options, folder: &Path) -> Layer {
        Layer {
            options: Arc::new(options),
            folder: folder.to_owned(),
            pattern_folder: folder.to_owned(),
        }
    }
}

/// All that is written for the source files of one folder, from lowest to highest.
#[derive(Debug)]
pub struct Layers {
    pub editor: Layer,
    /// The settings file comes last, after those that it extends.
    pub files: Vec<Layer>,
    pub flags: Options,
}

impl Layers {
    /// The settings of the source file at the absolute `path`, or of a document that is not saved.
    pub fn settings(&self, path: Option<&Path>, language: &Language) -> Settings {
        let mut settings = self.edition().defaults();
        // Files that extend one another count as one, so an inherited override still holds
        // against a general setting of the file that inherits it.
        for layers in [std::slice::from_ref(&self.editor), &self.files] {
            for layer in layers {
                settings.apply(&layer.options, layer);
            }
            for layer in layers {
                for entry in layer.options.overrides.iter().flatten() {
                    if entry.is_for(&layer.pattern_folder, path, language) {
                        settings.apply(&entry.options(), layer);
                    }
                }
            }
        }
        // No flag holds a path, so it does not matter where one would start.
        settings.apply(&self.flags, &self.editor);
        settings
    }

    /// Whether neither a settings file nor a flag chooses the edition.
    pub fn lack_edition(&self) -> bool {
        self.files.is_empty() && self.flags.edition.is_none()
    }

    /// The editor's edition counts only without a settings file. A file that names none is of
    /// edition 1 in the editor too, so that the editor and CI agree.
    fn edition(&self) -> Edition {
        let written = match self.files.is_empty() {
            true => self.editor.options.edition,
            false => self.files.iter().rev().find_map(|file| file.options.edition),
        };
        self.flags.edition.or(written).unwrap_or(Edition::One)
    }
}
