//! One source file with its settings.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::analysis::Analysis;
use crate::language::{self, FIRST, Language};
use crate::settings::{Layers, Settings};
use crate::text::{self, Decoded, Text};
use crate::{files, limits, paths};

pub struct SourceFile {
    pub shown: String,
    /// As the user or the search spelled it.
    pub written: PathBuf,
    /// Resolved, unless it is a stream.
    pub path: PathBuf,
    pub language: &'static Language,
    /// Whether nothing told its language, so that it is only taken for Java.
    pub is_of_unknown_kind: bool,
    pub settings: Settings,
    /// What its settings are made from.
    pub layers: Arc<Layers>,
    /// What was read to tell the language. A stream cannot be read again.
    contents: OnceLock<Result<Vec<u8>, String>>,
}

impl SourceFile {
    pub fn new(written: &Path, path: PathBuf, layers: Arc<Layers>) -> SourceFile {
        let shown = paths::shown(written.strip_prefix(".").unwrap_or(written));
        let contents = OnceLock::new();
        let text = OnceLock::new();
        let decoded = || {
            let bytes = contents.get_or_init(|| read(&path)).clone();
            bytes.and_then(|bytes| text::decode(bytes, None)).map(|it| it.text).unwrap_or_default()
        };
        let language = Language::of_named(&path, || text.get_or_init(decoded));
        let is_of_unknown_kind = language.is_none();
        let language = language.unwrap_or(FIRST);
        let settings = layers.settings(Some(&path), language);
        SourceFile {
            shown,
            written: written.to_owned(),
            path,
            language,
            is_of_unknown_kind,
            settings,
            layers,
            contents,
        }
    }

    pub fn read(&self) -> Result<Vec<u8>, String> {
        self.contents.get().cloned().unwrap_or_else(|| read(&self.path))
    }

    pub fn decode(&self, bytes: Vec<u8>) -> Result<Decoded, String> {
        self.language.decode(bytes, self.settings.encoding)
    }

    /// Analyses `bytes` as this file's contents.
    pub fn analyse(&self, bytes: Vec<u8>) -> Result<Analysis, String> {
        let Decoded { text, form } = self.decode(bytes)?;
        let mut analysis =
            Analysis::of(Arc::new(Text::new(text)), self.language, self.settings.metric);
        let is_java = || !analysis.functions.is_empty() && analysis.types().next().is_some();
        if self.is_of_unknown_kind && !analysis.errors.is_empty() && !is_java() {
            return Err(format!(
                "this is a file of an unknown kind, and it is not Java. cyclens goes by the extension or a shebang, and reads {}",
                language::names().join(", ")
            ));
        }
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

fn read(path: &Path) -> Result<Vec<u8>, String> {
    files::read_named(path, limits::FILE_BYTES)
        .map_err(|error| format!("cannot read the file: {error}"))
}
