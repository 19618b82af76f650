//! `check --since`: the functions of a file as they were at a git revision.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use super::Outcome;
use crate::analysis::Analysis;
use crate::baseline::Record;
use crate::git::{Changes, Past, Repository};
use crate::paths;
use crate::project::SourceFile;
use crate::render::report::FileReport;

pub struct Since {
    /// `None` for a submodule that the revision did not have.
    changes: Vec<Option<Changes>>,
    /// For each file, its index into `changes` and the file that holds its text.
    places: HashMap<PathBuf, (usize, PathBuf)>,
}

impl Since {
    pub fn new(revision: &str, files: &[SourceFile], roots: &[PathBuf]) -> Outcome<Since> {
        let mut work_trees: BTreeMap<PathBuf, (Repository, Vec<_>)> = BTreeMap::new();
        for file in files {
            let outside = || format!("--since needs {} in a git work tree", file.shown);
            Repository::around(&file.path).ok_or_else(outside)?;
            // What a link leads to outside any work tree has no past, and so counts as new.
            let real = paths::followed(&file.path);
            if let Some(repository) = Repository::around(&real) {
                let entry = work_trees.entry(repository.root.clone());
                entry.or_insert((repository, Vec::new())).1.push((&file.path, real));
            }
        }
        let asked = roots.iter().filter_map(|root| paths::real(root).ok()).chain([paths::here()]);
        let tops: Vec<PathBuf> =
            asked.filter_map(|it| Some(Repository::around(&it)?.root)).collect();
        let mut since = Since { changes: Vec::new(), places: HashMap::new() };
        for (index, (repository, files)) in work_trees.into_values().enumerate() {
            let real: Vec<&Path> = files.iter().map(|file| file.1.as_path()).collect();
            let commit = commit_of(&repository, revision, &tops)?;
            since
                .changes
                .push(commit.map(|it| Changes::since(&repository, it, &real)).transpose()?);
            since
                .places
                .extend(files.into_iter().map(|(path, real)| (path.to_owned(), (index, real))));
        }
        Ok(since)
    }

    pub fn records(&self, file: &SourceFile, now: &FileReport) -> Outcome<Vec<Record>> {
        let records =
            |analysis: &Analysis| analysis.functions.iter().map(Record::of).collect::<Vec<_>>();
        let place = self.places.get(&file.path);
        let Some((Some(changes), real)) = place.map(|(index, real)| (&self.changes[*index], real))
        else {
            return Ok(Vec::new());
        };
        Ok(match changes.past(real)? {
            Past::Absent => Vec::new(),
            Past::Unchanged => now.records().map(|(_, record)| record).collect(),
            Past::Was { path, bytes } => {
                // What cannot be decoded any more accepts nothing.
                let mut then = file.analyse(bytes).map(|it| records(&it)).unwrap_or_default();
                // A class is renamed with its file, unless it is still there under its old name.
                let [old, new] = [&path, real]
                    .map(|path| path.file_stem().unwrap_or_default().to_string_lossy());
                if !now.types.iter().any(|it| *it == old) {
                    then.iter_mut()
                        .for_each(|record| record.identity = renamed(&record.identity, &old, &new));
                }
                then
            }
        })
    }
}

/// In a submodule of one of `tops`, the revision stands for the commit that it recorded there.
fn commit_of(repository: &Repository, revision: &str, tops: &[PathBuf]) -> Outcome<Option<String>> {
    let outer = repository.root.parent().and_then(Repository::around);
    let is_asked = |outer: &Repository| tops.iter().any(|top| outer.root.starts_with(top));
    match outer.filter(|outer| is_asked(outer) && outer.has_submodule(repository)) {
        Some(outer) => commit_of(&outer, revision, tops)?
            .map_or(Ok(None), |it| outer.recorded(&it, repository)),
        None => repository.commit(revision).map(Some),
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
