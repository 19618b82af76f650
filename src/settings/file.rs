//! `cyclens.toml`.

use std::path::{Path, PathBuf};

use super::Layer;
use super::options::{Options, explain};
use crate::text::{self, Text};

pub const FILE_NAME: &str = "cyclens.toml";

/// The settings file in `folder`, or in the nearest folder above it.
pub fn nearest(folder: &Path) -> Option<PathBuf> {
    folder
        .ancestors()
        .map(|folder| folder.join(FILE_NAME))
        .find(|path| path.exists() && !path.is_dir())
}

/// Reads what was found at `path`. An error names the file and the line.
pub fn parse(path: &Path, bytes: Result<Vec<u8>, String>) -> Result<Layer, String> {
    let source = bytes.and_then(|bytes| text::decode(bytes, None));
    let source = source.map_err(|error| format!("{}: {error}", path.display()))?.text;
    let options: Options = toml::from_str(&source).map_err(|error| {
        let line = Text::new(source.clone()).line_number(error.span().map_or(0, |span| span.start));
        format!("{}:{line}: {}", path.display(), explain(error.message()))
    })?;
    Ok(Layer::of_file(options, path))
}
