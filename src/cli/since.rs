//! `check --since`: the functions of a file as they were at a git revision.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Outcome;
use super::project::SourceFile;
use crate::analysis::Analysis;
use crate::baseline::Record;
use crate::git::{self, Changes, Past};
use crate::text::Text;

/// The changes of each work tree that holds one of the files.
pub struct Since(HashMap<PathBuf, Changes>);

impl Since {
    pub fn new(revision: &str, files: &[SourceFile]) -> Outcome<Since> {
        let mut since = Since(HashMap::new());
        for file in files {
            if since.changes(&file.path).is_none() {
                let root = git::root(file.path.parent().unwrap_or(&file.path));
                let root = root.map_err(|error| {
                    format!("--since needs {} in a git work tree: {error}", file.shown)
                })?;
                since.0.insert(root.clone(), Changes::since(revision, &root)?);
            }
        }
        Ok(since)
    }

    pub fn records(&self, file: &SourceFile, now: &Analysis) -> Outcome<Vec<Record>> {
        let records =
            |analysis: &Analysis| analysis.functions.iter().map(Record::of).collect::<Vec<_>>();
        Ok(
            match self
                .changes(&file.path)
                .map_or(Ok(Past::Absent), |changes| changes.past(&file.path))?
            {
                Past::Absent => Vec::new(),
                Past::Unchanged => records(now),
                Past::Was { path, text } => {
                    let mut then = records(&Analysis::of(Arc::new(Text::new(text)), now.metric));
                    // A class is renamed with its file, unless it is still there under its old name.
                    let [old, new] = [&path, &file.path]
                        .map(|path| path.file_stem().unwrap_or_default().to_string_lossy());
                    if !now.types().iter().any(|it| it.name.of(now.text.as_str()) == old) {
                        then.iter_mut().for_each(|record| {
                            record.identity = renamed(&record.identity, &old, &new)
                        });
                    }
                    then
                }
            },
        )
    }

    fn changes(&self, file: &Path) -> Option<&Changes> {
        file.ancestors().find_map(|folder| self.0.get(folder))
    }
}

fn renamed(identity: &str, old: &str, new: &str) -> String {
    let is_separator = |character: char| ".,()<>[]".contains(character);
    let pieces = identity.split_inclusive(is_separator);
    pieces
        .map(|piece| {
            if piece.trim_end_matches(is_separator) == old {
                piece.replacen(old, new, 1)
            } else {
                piece.to_owned()
            }
        })
        .collect()
}
