//! The places where settings are written, and the order in which they count.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Edition, Options, Settings, file};
use crate::paths;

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
    /// Where its paths and patterns start.
    pub(super) folder: PathBuf,
}

impl Layer {
    pub fn new(options: Options, folder: &Path) -> Layer {
        Layer { options: Arc::new(options), folder: folder.to_owned() }
    }

    pub fn of_file(options: Options, path: &Path) -> Layer {
        Layer::new(options, paths::resolved(path).parent().unwrap_or(path))
    }
}

/// All that is written for the source files of one folder, from lowest to highest.
#[derive(Debug)]
pub struct Layers {
    pub editor: Layer,
    pub files: Vec<Layer>,
    pub flags: Options,
}

impl Layers {
    pub fn settings(&self) -> Settings {
        let mut settings = self.edition().defaults();
        settings.apply(&self.editor);
        for file in &self.files {
            settings.apply(file);
        }
        settings.apply(&Layer::new(self.flags.clone(), Path::new("")));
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
