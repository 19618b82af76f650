//! The ignore files between a repository's top and a folder, read as git reads them.

use std::path::Path;
use std::rc::Rc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::{files, limits};

/// The files of one name, outermost first.
#[derive(Clone, Default)]
pub struct Ignores(Vec<Rc<Gitignore>>);

impl Ignores {
    /// Adds the patterns in `file`. Like git, it follows no link and skips what it cannot read.
    pub fn add(&mut self, file: &Path) {
        let (Some(folder), false) = (file.parent(), file.is_symlink()) else { return };
        let Ok(bytes) = files::read(file, limits::SETTINGS_BYTES) else { return };
        let mut builder = GitignoreBuilder::new(folder);
        for line in String::from_utf8_lossy(&bytes).trim_start_matches('\u{FEFF}').lines() {
            // Braces are a choice to the matcher, and plain characters to git.
            let is_gits = file.ends_with(".gitignore");
            let _ = builder
                .add_line(None, &if is_gits { with_plain_braces(line) } else { line.to_owned() });
        }
        self.0.extend(builder.build().ok().map(Rc::new));
    }

    /// Whether the nearest pattern that matches the resolved `path` ignores it.
    pub fn verdict(&self, path: &Path, is_folder: bool) -> Option<bool> {
        let mut matches = self.0.iter().rev().map(|patterns| patterns.matched(path, is_folder));
        matches.find(|found| !found.is_none()).map(|found| found.is_ignore())
    }
}

fn with_plain_braces(line: &str) -> String {
    let (mut pattern, mut is_escaped) = (String::new(), false);
    for character in line.chars() {
        if matches!(character, '{' | '}') && !is_escaped {
            pattern.push('\\');
        }
        is_escaped = character == '\\' && !is_escaped;
        pattern.push(character);
    }
    pattern
}
