//! `cyclens.toml`.

use std::path::{Path, PathBuf};

use super::options::{Options, explain};
use crate::paths;
use crate::text::Text;

pub const FILE_NAME: &str = "cyclens.toml";

/// The settings file in `folder`, or in the nearest folder above it.
pub fn nearest(folder: &Path) -> Option<PathBuf> {
    folder.ancestors().map(|folder| folder.join(FILE_NAME)).find(|path| path.is_file())
}

/// An error names the file and the line.
pub fn read(path: &Path) -> Result<Options, String> {
    let source = paths::read_text(path).map_err(|error| format!("{}: {error}", path.display()))?;
    toml::from_str(&source).map_err(|error| {
        let line = Text::new(source.clone()).line_number(error.span().map_or(0, |span| span.start));
        format!("{}:{line}: {}", path.display(), explain(error.message()))
    })
}
