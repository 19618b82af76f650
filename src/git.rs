//! Earlier versions of files, from the `git` command.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::text;

/// How a work tree differs from one of its commits.
pub struct Changes {
    root: PathBuf,
    commit: String,
    /// For each changed file, its path in the commit if it was there.
    origins: HashMap<PathBuf, Option<PathBuf>>,
}

pub enum Past {
    Unchanged,
    Absent,
    Was { path: PathBuf, text: String },
}

impl Changes {
    pub fn since(revision: &str, root: &Path) -> Result<Changes, String> {
        let name = format!("{revision}^{{commit}}");
        let commit =
            run(git(root).args(["rev-parse", "--verify", "--quiet", "--end-of-options", &name]))
                .map_err(|_| format!("git knows no commit `{revision}` in {}", root.display()))?;
        let commit = String::from_utf8_lossy(&commit).trim().to_owned();

        // git pairs a deleted file only with one that it tracks, so new files go into a copy of the index.
        let scratch = tempfile::tempdir()
            .map_err(|error| format!("cannot make a temporary folder: {error}"))?;
        let index = scratch.path().join("index");
        let real_index =
            root.join(path_of(&run(git(root).args(["rev-parse", "--git-path", "index"]))?));
        if real_index.exists() {
            copy_with_time(&real_index, &index)
                .map_err(|error| format!("cannot read git's index: {error}"))?;
        }
        let with_copy =
            |arguments: &[&str]| run(git(root).env("GIT_INDEX_FILE", &index).args(arguments));
        if !with_copy(&["ls-files", "--others", "--exclude-standard", "--", "*.java"])?.is_empty() {
            with_copy(&["add", "--intent-to-add", "--ignore-removal", "--", "*.java"])?;
        }
        let tracked = with_copy(&["ls-files", "-z"])?;
        let listing = with_copy(&[
            "diff",
            "--name-status",
            "-z",
            "-M",
            "-l0",
            "--no-ext-diff",
            &commit,
            "--",
        ])?;

        let paths = tracked.split(|&byte| byte == 0).map(path_of);
        let mut origins: HashMap<_, _> = paths.map(|path| (root.join(path), None)).collect();
        let mut fields = listing.split(|&byte| byte == 0);
        while let (Some(status), Some(first)) = (fields.next(), fields.next().map(path_of)) {
            let now = if status.starts_with(b"R") {
                fields.next().map(path_of)
            } else {
                Some(first.clone())
            };
            match now.map(|now| root.join(now)) {
                Some(now) if status == b"A" => drop(origins.remove(&now)),
                Some(now) => drop(origins.insert(now, Some(first))),
                None => {}
            }
        }
        Ok(Changes { root: root.to_owned(), commit, origins })
    }

    /// What the file at the resolved path `file` was in the commit.
    pub fn past(&self, file: &Path) -> Result<Past, String> {
        match self.origins.get(file) {
            None => Ok(Past::Absent),
            Some(None) => Ok(Past::Unchanged),
            Some(Some(path)) => {
                Ok(Past::Was { text: blob(&self.root, &self.commit, path)?, path: path.clone() })
            }
        }
    }
}

/// The resolved top folder of the work tree around `folder`.
pub fn root(folder: &Path) -> Result<PathBuf, String> {
    let root = path_of(&run(git(folder).args(["rev-parse", "--show-toplevel"]))?);
    Ok(root.canonicalize().unwrap_or(root))
}

/// The folder in which git keeps the HEAD of the work tree around `folder`.
pub fn directory(folder: &Path) -> Option<PathBuf> {
    run(git(folder).args(["rev-parse", "--absolute-git-dir"])).ok().map(|output| path_of(&output))
}

pub fn text_at_head(file: &Path) -> Option<String> {
    blob(file.parent()?, "HEAD", Path::new(file.file_name()?)).ok()
}

fn blob(folder: &Path, commit: &str, path: &Path) -> Result<String, String> {
    let mut name = OsString::from(format!("{commit}:./"));
    name.push(path);
    run(git(folder).args(["cat-file", "blob"]).arg(name)).and_then(text::decode)
}

/// git rereads a file that is as young as the index, so a copy must not look younger.
fn copy_with_time(from: &Path, to: &Path) -> std::io::Result<()> {
    std::fs::copy(from, to)?;
    std::fs::File::options().write(true).open(to)?.set_modified(from.metadata()?.modified()?)
}

fn git(folder: &Path) -> Command {
    let mut command = Command::new("git");
    command.arg("-C").arg(folder).stdin(Stdio::null());
    command
}

fn run(command: &mut Command) -> Result<Vec<u8>, String> {
    let output = command.output().map_err(|error| format!("cannot run git: {error}"))?;
    match output.status.success() {
        true => Ok(output.stdout),
        false => Err(format!("git: {}", String::from_utf8_lossy(&output.stderr).trim())),
    }
}

fn path_of(bytes: &[u8]) -> PathBuf {
    crate::paths::from_bytes(bytes.strip_suffix(b"\n").unwrap_or(bytes))
}
