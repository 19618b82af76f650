//! Gives files their settings. Resolves each folder and reads each settings file once.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::source::SourceFile;
use crate::settings::{self, Flags, Layer, Layers};
use crate::{files, limits, paths};

pub struct Finder {
    flags: Flags,
    editor: Layer,
    /// By the folder as it was written: the resolved folder, and its layers.
    folders: HashMap<PathBuf, (PathBuf, Option<Arc<Layers>>)>,
    /// By the settings file, if there is one. Those of a bad file are `None`.
    layers: HashMap<Option<PathBuf>, Option<Arc<Layers>>>,
    pub errors: Vec<String>,
}

impl Finder {
    /// Fails if the flags name a bad settings file.
    pub fn new(flags: Flags, editor: Layer) -> Result<Finder, String> {
        let config = flags.config.clone();
        let mut finder = Finder {
            flags,
            editor,
            folders: HashMap::new(),
            layers: HashMap::new(),
            errors: Vec::new(),
        };
        if config.is_some() {
            let layers = finder.read_layers(config.as_deref())?;
            finder.layers.insert(config, Some(layers));
        }
        Ok(finder)
    }

    /// The file, whether or not its settings exclude it. `None` if they are bad, which is among the errors.
    pub fn source_file(&mut self, written: &Path) -> Option<SourceFile> {
        let written_folder = written.parent()?;
        if !self.folders.contains_key(written_folder) {
            let folder = paths::resolved(written).parent()?.to_owned();
            let layers = self.layers_in(&folder);
            self.folders.insert(written_folder.to_owned(), (folder, layers));
        }
        let (folder, layers) = &self.folders[written_folder];
        let path = if files::is_stream(written) {
            written.to_owned()
        } else {
            paths::as_stored(folder.join(written.file_name()?))
        };
        Some(SourceFile::new(written, path, layers.clone()?))
    }

    fn layers_in(&mut self, folder: &Path) -> Option<Arc<Layers>> {
        let file = self.flags.file_for(Some(folder));
        if let Some(known) = self.layers.get(&file) {
            return known.clone();
        }
        let layers = self.read_layers(file.as_deref());
        if let Err(message) = &layers
            && !self.errors.contains(message)
        {
            self.errors.push(message.clone());
        }
        let layers = layers.ok();
        self.layers.insert(file, layers.clone());
        layers
    }

    fn read_layers(&self, file: Option<&Path>) -> Result<Arc<Layers>, String> {
        let read = |path: &Path| {
            // Only a file that the user has named may be a stream.
            match self.flags.config.as_deref() == Some(path) {
                true => files::read_named(path, limits::SETTINGS_BYTES),
                false => files::read(path, limits::SETTINGS_BYTES),
            }
        };
        let files = match file {
            Some(path) => settings::read_files(path, read)?,
            None => Vec::new(),
        };
        Ok(Arc::new(Layers {
            editor: self.editor.clone(),
            files,
            flags: self.flags.options.clone(),
        }))
    }
}
