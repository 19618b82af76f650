//! `cyclens.toml`, and the files that it extends.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::Layer;
use super::options::{Options, explain};
use crate::text::{self, Text};
use crate::{limits, paths};

pub const FILE_NAME: &str = "cyclens.toml";

/// The settings file in `folder`, or in the nearest folder above it.
pub fn nearest(folder: &Path) -> Option<PathBuf> {
    folder
        .ancestors()
        .map(|folder| folder.join(FILE_NAME))
        .find(|path| path.exists() && !path.is_dir())
}

/// The settings file at `path` and those that it extends, with that file last. `read` gives the
/// bytes of each. An error names the file and the line.
pub fn read_files(
    path: &Path,
    mut read: impl FnMut(&Path) -> Result<Vec<u8>, String>,
) -> Result<Vec<Layer>, String> {
    let bytes = read(path).map_err(|error| format!("{}: {error}", path.display()))?;
    let mut file = SettingsFile::parse(path, bytes)?;
    let mut chain = vec![paths::resolved(path)];
    let mut layers = vec![file.layer.clone()];
    while let Some(extend) = &file.layer.options.extend {
        let fail = |problem: String| {
            let place = format!("{}:{}", file.path.display(), file.line_of_extend());
            format!("{place}: cannot extend `{}`: {problem}", extend.0)
        };
        let next_path = paths::resolved(&file.layer.folder.join(&extend.0));
        if let Some(start) = chain.iter().position(|earlier| *earlier == next_path) {
            return Err(fail(describe_cycle(&chain[start..])));
        }
        if chain.len() == limits::SETTINGS_FILES {
            return Err(fail(format!("more than {} files extend one another", chain.len())));
        }
        let bytes =
            read(&next_path).map_err(|error| fail(format!("{}: {error}", next_path.display())))?;
        let mut next = SettingsFile::parse(&next_path, bytes)?;
        // The patterns of a shared file beside the code would else match none of that code.
        if !file.layer.pattern_folder.starts_with(&next.layer.folder) {
            next.layer.pattern_folder = file.layer.pattern_folder.clone();
        }
        chain.push(next_path);
        layers.push(next.layer.clone());
        file = next;
    }
    layers.reverse();
    Ok(layers)
}

fn describe_cycle(files: &[PathBuf]) -> String {
    let round = files.iter().chain(files.first());
    let names: Vec<String> = round.map(|path| path.display().to_string()).collect();
    format!("the files form a cycle: {}", names.join(" → "))
}

struct SettingsFile {
    path: PathBuf,
    text: Text,
    layer: Layer,
}

impl SettingsFile {
    fn parse(path: &Path, bytes: Vec<u8>) -> Result<SettingsFile, String> {
        let decoded =
            text::decode(bytes, None).map_err(|error| format!("{}: {error}", path.display()))?;
        let text = Text::new(decoded.text);
        let options: Options = toml::from_str(text.as_str()).map_err(|error| {
            let line = text.line_number(error.span().map_or(0, |span| span.start));
            format!("{}:{line}: {}", path.display(), explain(error.message()))
        })?;
        let layer = Layer::new(options, paths::resolved(path).parent().unwrap_or(path));
        Ok(SettingsFile { path: path.to_owned(), text, layer })
    }

    /// [`Options`] cannot keep it, since they are also read from an editor's JSON.
    fn line_of_extend(&self) -> usize {
        #[derive(Deserialize)]
        struct Place {
            extend: toml::Spanned<String>,
        }
        let place = toml::from_str::<Place>(self.text.as_str());
        self.text.line_number(place.map_or(0, |place| place.extend.span().start))
    }
}
