//! One source file with its settings.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::analysis::Analysis;
use crate::language::{FIRST, Language};
use crate::settings::{self, Options, Overrides, Settings};
use crate::text::{Decoded, Text};
use crate::{files, limits, paths};

pub struct SourceFile {
    pub shown: String,
    /// Resolved, unless it is a stream.
    pub path: PathBuf,
    pub language: &'static Language,
    pub settings: Arc<Settings>,
}

impl SourceFile {
    pub fn read(&self) -> Result<Vec<u8>, String> {
        files::read_named(&self.path, limits::FILE_BYTES)
            .map_err(|error| format!("cannot read the file: {error}"))
    }

    pub fn decode(&self, bytes: Vec<u8>) -> Result<Decoded, String> {
        self.language.decode(bytes, self.settings.encoding)
    }

    /// Analyses `bytes` as this file's contents.
    pub fn analyse(&self, bytes: Vec<u8>) -> Result<Analysis, String> {
        let Decoded { text, form } = self.decode(bytes)?;
        let mut analysis =
            Analysis::of(Arc::new(Text::new(text)), self.language, self.settings.metric);
        if let Some(doubt) = form.doubt() {
            analysis
                .errors
                .iter_mut()
                .filter(|it| !it.is_refusal)
                .for_each(|it| it.message += &doubt);
        }
        Ok(analysis)
    }
}

/// Gives files their settings. Resolves each folder and reads each settings file once.
pub struct Finder {
    overrides: Overrides,
    /// What the settings files are laid over.
    below: Settings,
    flagged: Option<Options>,
    folders: HashMap<PathBuf, (PathBuf, Option<Arc<Settings>>)>,
    settings: HashMap<Option<PathBuf>, Option<Arc<Settings>>>,
    pub errors: Vec<String>,
}

impl Finder {
    pub fn new(overrides: Overrides, below: Settings) -> Result<Finder, String> {
        let read = |path| settings::parse(path, files::read_named(path, limits::SETTINGS_BYTES));
        let flagged = overrides.config.as_deref().map(read).transpose()?;
        Ok(Finder {
            overrides,
            below,
            flagged,
            folders: HashMap::new(),
            settings: HashMap::new(),
            errors: Vec::new(),
        })
    }

    /// The file, whether or not its settings exclude it. `None` if they are bad, which is among the errors.
    pub fn source_file(&mut self, written: &Path) -> Option<SourceFile> {
        let written_folder = written.parent()?;
        if !self.folders.contains_key(written_folder) {
            let folder = paths::resolved(written).parent()?.to_owned();
            let settings = self.settings_in(&folder);
            self.folders.insert(written_folder.to_owned(), (folder, settings));
        }
        let (folder, settings) = &self.folders[written_folder];
        let shown = paths::shown(written.strip_prefix(".").unwrap_or(written));
        let path = if files::is_stream(written) {
            written.to_owned()
        } else {
            paths::as_stored(folder.join(written.file_name()?))
        };
        Some(SourceFile {
            shown,
            language: Language::of_path(&path).unwrap_or(FIRST),
            path,
            settings: settings.clone()?,
        })
    }

    fn settings_in(&mut self, folder: &Path) -> Option<Arc<Settings>> {
        let entry = self.settings.entry(self.overrides.file_for(Some(folder)));
        let settings = entry.or_insert_with_key(|file| {
            let read = |path| match &self.flagged {
                Some(options) => Ok(options.clone()),
                None => settings::parse(path, files::read(path, limits::SETTINGS_BYTES)),
            };
            let options = file.as_deref().map(read).transpose();
            let options = options.map_err(|message| self.errors.push(message)).ok()?;
            Some(Arc::new(
                self.overrides.resolve(self.below.clone(), file.as_deref().zip(options.as_ref())),
            ))
        });
        settings.clone()
    }
}
