//! How a work tree differs from one of its commits.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::Network::MayFetch;
use super::{Repository, fields, run, run_with_input};
use crate::paths;

pub struct Changes {
    repository: Repository,
    commit: String,
    /// For each file that was in the commit, its path there if it may have changed since.
    origins: HashMap<PathBuf, Option<PathBuf>>,
}

pub enum Past {
    Unchanged,
    Absent,
    Was { path: PathBuf, bytes: Vec<u8> },
}

impl Repository {
    /// The id of the commit that `revision` names.
    pub fn commit(&self, revision: &str) -> Result<String, String> {
        let name = format!("{revision}^{{commit}}");
        let verify = ["rev-parse", "--verify", "--quiet", "--end-of-options", &name];
        match run(self.git(MayFetch)?.args(verify)) {
            Ok(id) => Ok(String::from_utf8_lossy(&id).trim().to_owned()),
            Err(message) if message == "git: " => {
                Err(format!("git knows no commit `{revision}` in {}", self.root.display()))
            }
            Err(message) => Err(format!("cannot find the commit `{revision}`: {message}")),
        }
    }

    /// Whether `inner` is one of this repository's submodules.
    pub fn has_submodule(&self, inner: &Repository) -> bool {
        let name = paths::from_bytes(&self.name_of(&inner.root));
        let entry = self
            .git(MayFetch)
            .and_then(|mut git| run(git.args(["ls-files", "-s", "--"]).arg(name)));
        entry.is_ok_and(|entry| entry.starts_with(b"160000 "))
    }

    /// The commit of the submodule `inner` that `commit` records, if it had that submodule.
    pub fn recorded(&self, commit: &str, inner: &Repository) -> Result<Option<String>, String> {
        let name = paths::from_bytes(&self.name_of(&inner.root));
        let entry = run(self.git(MayFetch)?.args(["ls-tree", commit, "--"]).arg(name))?;
        let entry = String::from_utf8_lossy(&entry);
        let id = entry.strip_prefix("160000 commit ").and_then(|it| it.split('\t').next());
        id.map(|id| inner.commit(id)).transpose()
    }
}

impl Changes {
    /// `files` are the resolved paths that will be asked about.
    pub fn since(
        repository: &Repository,
        commit: String,
        files: &[&Path],
    ) -> Result<Changes, String> {
        let mut origins = HashMap::new();
        for entry in fields(&run(repository.git(MayFetch)?.args(["ls-files", "-z", "-v"]))?) {
            let path = repository.path_of(entry.get(2..).unwrap_or_default());
            // git does not look at a file that is marked as skipped or as assumed unchanged.
            origins.insert(path.clone(), (!entry.starts_with(b"H")).then_some(path));
        }
        let untracked = files.iter().filter(|file| !origins.contains_key(**file));
        let untracked: Vec<Vec<u8>> = untracked.map(|file| repository.name_of(file)).collect();
        let listing = differences(repository, &commit, &untracked)?;
        origins.extend(untracked.iter().map(|name| (repository.path_of(name), None)));

        let mut listing = fields(&listing);
        while let (Some(status), Some(first)) = (listing.next(), listing.next()) {
            let now =
                if status.starts_with(b"R") { listing.next().unwrap_or(first) } else { first };
            match status {
                b"A" => origins.remove(&repository.path_of(now)),
                _ => origins.insert(repository.path_of(now), Some(repository.path_of(first))),
            };
        }
        Ok(Changes { repository: repository.clone(), commit, origins })
    }

    /// What the file at the resolved path `file` was in the commit.
    pub fn past(&self, file: &Path) -> Result<Past, String> {
        Ok(match self.origins.get(file) {
            None => Past::Absent,
            Some(None) => Past::Unchanged,
            Some(Some(path)) => Past::Was {
                bytes: self.repository.blob(&self.commit, path, MayFetch)?,
                path: path.clone(),
            },
        })
    }
}

/// git pairs a deleted file only with one that it tracks, so new files go into a copy of the index.
fn differences(
    repository: &Repository,
    commit: &str,
    untracked: &[Vec<u8>],
) -> Result<Vec<u8>, String> {
    let scratch =
        tempfile::tempdir().map_err(|error| format!("cannot make a temporary folder: {error}"))?;
    let index = scratch.path().join("index");
    let real_index = run(repository.git(MayFetch)?.args(["rev-parse", "--git-path", "index"]))?;
    let real_index = repository.root.join(paths::from_bytes(real_index.trim_ascii_end()));
    if real_index.exists() {
        copy_with_time(&real_index, &index)
            .map_err(|error| format!("cannot read git's index: {error}"))?;
    }
    let with_copy = |arguments: &[&str], input: &[u8]| {
        let mut git = repository.git(MayFetch)?;
        git.env("GIT_INDEX_FILE", &index).args([
            "-c",
            "core.splitIndex=false",
            "-c",
            "core.sparseCheckout=false",
        ]);
        run_with_input(git.args(arguments), input)
    };
    if !untracked.is_empty() {
        let add =
            ["add", "--intent-to-add", "--force", "--pathspec-from-file=-", "--pathspec-file-nul"];
        with_copy(&add, &untracked.join(&0))?;
    }
    let plain = ["--no-ext-diff", "--no-textconv", "--ignore-submodules=all"];
    with_copy(
        &[&["diff", "--name-status", "-z", "-M", "-l0"], &plain[..], &[commit, "--"]].concat(),
        &[],
    )
}

/// git rereads a file that is as young as the index, so a copy must not look younger.
fn copy_with_time(from: &Path, to: &Path) -> std::io::Result<()> {
    std::fs::copy(from, to)?;
    std::fs::File::options().write(true).open(to)?.set_modified(from.metadata()?.modified()?)
}
