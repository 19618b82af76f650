//! `check --since`: the functions of a file as they were at a git revision.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::{Outcome, output};
use crate::baseline::{self, Record};
use crate::git::{Network, Repository, Revision};
use crate::paths;
use crate::project::SourceFile;
use crate::render::report::FileReport;

/// A new file is a deleted one under another name if they have this share of their lines in common.
const RENAME_LIKENESS: f64 = 0.5;

pub struct Since {
    /// One for each work tree. `None` for one that had no commit then.
    revisions: Vec<Option<Revision>>,
    origins: HashMap<PathBuf, Origin>,
}

/// Where a file was.
struct Origin {
    revision: usize,
    path: PathBuf,
}

impl Since {
    pub fn new(revision: &str, files: &[SourceFile], roots: &[PathBuf]) -> Outcome<Since> {
        let asked = roots.iter().filter_map(|root| paths::real(root).ok()).chain([paths::here()]);
        let tops: Vec<PathBuf> = asked
            .filter_map(|path| Some(Repository::around(&path)?.confirmed().ok()?.root))
            .collect();
        let mut since = Since { revisions: Vec::new(), origins: HashMap::new() };
        for (index, (repository, files)) in by_work_tree(files)?.into_iter().enumerate() {
            let commit = commit_of(&repository, revision, &tops)?;
            let revision = commit
                .map(|commit| Revision::new(&repository, commit, Network::MayFetch))
                .transpose()?;
            if let Some(revision) = &revision {
                for (file, path) in origins(revision, &files)? {
                    since.origins.insert(file, Origin { revision: index, path });
                }
            }
            since.revisions.push(revision);
        }
        Ok(since)
    }

    /// The records that the file had, whose contents are now `bytes`.
    pub fn records(
        &self,
        file: &SourceFile,
        bytes: &[u8],
        now: &FileReport,
    ) -> Outcome<Vec<Record>> {
        let Some(Origin { revision, path }) = self.origins.get(&file.path) else {
            return Ok(Vec::new());
        };
        let Some(revision) = &self.revisions[*revision] else { return Ok(Vec::new()) };
        let Some(stored) = revision.stored(path)? else { return Ok(Vec::new()) };
        if differ_only_in_line_endings(&stored, bytes) {
            return Ok(now.records.clone());
        }
        let mut then = records_of(file, revision.checked_out(path)?);
        // A class is renamed with its file, unless it is still there under its old name.
        let real = paths::followed(&file.path);
        let [old, new] =
            [path, &real].map(|path| path.file_stem().unwrap_or_default().to_string_lossy());
        if !now.types.iter().any(|name| *name == old) && now.types.iter().any(|name| *name == new) {
            for record in &mut then {
                let texts = [&mut record.place, &mut record.outer_parameters]
                    .into_iter()
                    .chain(&mut record.parameters);
                texts.for_each(|text| *text = renamed(text, &old, &new));
            }
        }
        Ok(then)
    }

    /// The functions that have left their files. Those that are no part of the run are read as `like` is.
    pub fn gone(&self, files: &[SourceFile], like: &SourceFile) -> Outcome<Vec<Record>> {
        let successors: HashMap<&Path, &SourceFile> = files
            .iter()
            .filter_map(|file| Some((self.origins.get(&file.path)?.path.as_path(), file)))
            .collect();
        let mut gone = Vec::new();
        for revision in self.revisions.iter().flatten() {
            let mut changed: BTreeSet<PathBuf> = revision.touched()?.into_iter().collect();
            changed.extend(revision.deleted().map(Path::to_owned));
            for path in changed.iter().filter(|path| like.settings.search.takes_name(path)) {
                let unlisted = SourceFile::new(path, path.clone(), like.layers.clone());
                let file = successors.get(path.as_path()).copied().unwrap_or(&unlisted);
                if revision.stored(path)?.is_some() {
                    gone.extend(left(file, records_of(file, revision.checked_out(path)?)));
                }
            }
        }
        Ok(gone)
    }
}

/// Of the records that a file had, those whose functions are surely no longer in it.
pub fn left(file: &SourceFile, then: Vec<Record>) -> Vec<Record> {
    if matches!(file.path.try_exists(), Ok(false)) {
        return then;
    }
    let now = file.read().and_then(|bytes| file.analyse(bytes)).ok();
    let whole = now.filter(|now| {
        now.errors.iter().all(|error| {
            error
                .unreadable
                .as_ref()
                .is_some_and(|code| then.iter().any(|old| old.body == Some(code.text)))
        })
    });
    whole.map(|now| baseline::compare(&then, &Record::all(&now)).gone).unwrap_or_default()
}

/// What cannot be decoded any more accepts nothing.
fn records_of(file: &SourceFile, bytes: Vec<u8>) -> Vec<Record> {
    file.analyse(bytes).map(|analysis| Record::all(&analysis)).unwrap_or_default()
}

fn differ_only_in_line_endings(first: &[u8], second: &[u8]) -> bool {
    fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
        bytes.split(|&byte| byte == b'\n').map(|line| line.strip_suffix(b"\r").unwrap_or(line))
    }
    first == second || lines(first).eq(lines(second))
}

fn by_work_tree(files: &[SourceFile]) -> Outcome<Vec<(Repository, Vec<&SourceFile>)>> {
    let mut marked: BTreeMap<PathBuf, (Repository, Vec<&SourceFile>)> = BTreeMap::new();
    for file in files {
        Repository::around(&file.path)
            .ok_or_else(|| format!("--since needs {} in a git work tree", file.shown))?;
        // What a link leads to outside any work tree has no past, and so counts as new.
        if let Some(repository) = Repository::around(&paths::followed(&file.path)) {
            marked.entry(repository.root.clone()).or_insert((repository, Vec::new())).1.push(file);
        }
    }
    let mut confirmed: BTreeMap<PathBuf, (Repository, Vec<&SourceFile>)> = BTreeMap::new();
    for (repository, files) in marked.into_values() {
        let repository = repository.confirmed()?;
        confirmed
            .entry(repository.root.clone())
            .or_insert((repository, Vec::new()))
            .1
            .extend(files);
    }
    Ok(confirmed.into_values().collect())
}

/// `tops` are the work trees that were asked about. In a submodule of one, the revision stands for
/// the commit that it recorded there.
fn commit_of(repository: &Repository, revision: &str, tops: &[PathBuf]) -> Outcome<Option<String>> {
    let outer = repository
        .root
        .parent()
        .and_then(Repository::around)
        .and_then(|outer| outer.confirmed().ok());
    let outer = outer.filter(|outer| tops.iter().any(|top| outer.root.starts_with(top)));
    if let Some(outer) = outer.as_ref().filter(|outer| outer.has_submodule(repository)) {
        return commit_of(outer, revision, tops)?
            .map_or(Ok(None), |commit| outer.recorded(&commit, repository));
    }
    match repository.commit(revision) {
        Ok(commit) => Ok(Some(commit)),
        Err(_) if matches!(revision, "HEAD" | "@") && repository.is_unborn() => Ok(None),
        Err(_) if outer.is_some() => {
            let clone = repository.root.display();
            output::note(&format!(
                "note: {clone} is a repository of its own, and is compared with its HEAD"
            ));
            Ok(repository.commit("HEAD").ok())
        }
        Err(message) => Err(message),
    }
}

/// Each file that the revision has, with its path there.
fn origins(revision: &Revision, files: &[&SourceFile]) -> Outcome<Vec<(PathBuf, PathBuf)>> {
    let mut origins = Vec::new();
    let mut added = Vec::new();
    for &file in files {
        match revision.path_of(&paths::followed(&file.path)) {
            Some(path) => origins.push((file.path.clone(), path.to_owned())),
            None => added.push(file),
        }
    }
    if !added.is_empty() {
        let taken: HashSet<&Path> = origins.iter().map(|(_, path)| path.as_path()).collect();
        let has_kin =
            |path: &&Path| added.iter().any(|file| file.path.extension() == path.extension());
        let deleted: Vec<&Path> =
            revision.deleted().filter(|path| !taken.contains(path)).filter(has_kin).collect();
        let renamed = renames(revision, &deleted, &added)?;
        origins.extend(renamed);
    }
    Ok(origins)
}

/// Pairs added files with deleted ones, the most alike first. Each is in one pair at most.
fn renames(
    revision: &Revision,
    deleted: &[&Path],
    added: &[&SourceFile],
) -> Outcome<Vec<(PathBuf, PathBuf)>> {
    let lines_of = |bytes: &[u8]| -> HashSet<Vec<u8>> {
        bytes.split(|&byte| byte == b'\n').map(|line| line.trim_ascii().to_vec()).collect()
    };
    // The deleted files that have each line, and how many lines each has.
    let mut holders: HashMap<Vec<u8>, Vec<usize>> = HashMap::new();
    let mut sizes = Vec::new();
    for (index, path) in deleted.iter().enumerate() {
        let lines = lines_of(&revision.stored(path)?.unwrap_or_default());
        sizes.push(lines.len());
        lines.into_iter().for_each(|line| holders.entry(line).or_default().push(index));
    }
    let mut candidates = Vec::new();
    for file in added.iter().filter(|_| !deleted.is_empty()) {
        let lines = lines_of(&file.read().unwrap_or_default());
        let mut shared = vec![0; deleted.len()];
        lines
            .iter()
            .filter_map(|line| holders.get(line))
            .flatten()
            .for_each(|&index| shared[index] += 1);
        let likeness =
            |index: usize| f64::from(shared[index]) / sizes[index].max(lines.len()) as f64;
        let alike = (0..deleted.len()).filter(|&index| likeness(index) >= RENAME_LIKENESS);
        candidates
            .extend(alike.map(|index| (likeness(index), file.path.as_path(), deleted[index])));
    }
    candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut paired = HashSet::new();
    let mut pairs = Vec::new();
    for (_, new, old) in candidates {
        if !paired.contains(new) && !paired.contains(old) {
            paired.extend([new, old]);
            pairs.push((new.to_owned(), old.to_owned()));
        }
    }
    Ok(pairs)
}

fn renamed(text: &str, old: &str, new: &str) -> String {
    let is_separator = |character: char| ".,()<>[] ".contains(character);
    let rename = |piece: &str| {
        if piece.trim_end_matches(is_separator) == old {
            piece.replacen(old, new, 1)
        } else {
            piece.to_owned()
        }
    };
    text.split_inclusive(is_separator).map(rename).collect()
}
