//! The files of one commit. Nothing here takes a file for unchanged: that is for its bytes to show.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ffi::OsString;
use std::io::{BufRead, BufReader, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Stdio};
use std::sync::{Mutex, OnceLock};

use unicode_normalization::UnicodeNormalization;

use super::Network::{self, MayFetch};
use super::{Repository, fields, run};
use crate::fault::lock;
use crate::{limits, paths};

pub struct Revision {
    repository: Repository,
    commit: String,
    network: Network,
    /// The id of each regular file, by its resolved path.
    blobs: BTreeMap<PathBuf, String>,
    /// The same paths, by their [`folded`] form.
    spellings: OnceLock<HashMap<String, Vec<PathBuf>>>,
    /// One git that is asked for all blobs.
    reader: Mutex<Option<(Child, BufReader<ChildStdout>)>>,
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

    /// Whether nothing has been committed on the current branch yet.
    pub fn is_unborn(&self) -> bool {
        let has_branch = self
            .git(MayFetch)
            .and_then(|mut git| run(git.args(["symbolic-ref", "--quiet", "HEAD"])));
        has_branch.is_ok() && self.commit("HEAD").is_err()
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

impl Revision {
    pub fn new(
        repository: &Repository,
        commit: String,
        network: Network,
    ) -> Result<Revision, String> {
        let listing =
            run(repository.git(network)?.args(["ls-tree", "-r", "-z", "--full-tree", &commit]))?;
        let blob = |entry: &[u8]| {
            let (header, name) = entry.split_at(entry.iter().position(|&byte| byte == b'\t')?);
            let id = str::from_utf8(header).ok()?.strip_prefix("100")?.rsplit(' ').next()?;
            Some((repository.path_of(&name[1..]), id.to_owned()))
        };
        let blobs = fields(&listing).filter_map(blob).collect();
        Ok(Revision {
            repository: repository.clone(),
            commit,
            network,
            blobs,
            spellings: OnceLock::new(),
            reader: Mutex::default(),
        })
    }

    /// What the commit calls the file at a resolved path. On macOS and Windows that may differ
    /// from its name on disk, in case or in Unicode form.
    pub fn path_of(&self, file: &Path) -> Option<&Path> {
        if let Some((path, _)) = self.blobs.get_key_value(file) {
            return Some(path);
        }
        let spellings = self.spellings.get_or_init(|| {
            let mut spellings: HashMap<String, Vec<PathBuf>> = HashMap::new();
            self.blobs
                .keys()
                .for_each(|path| spellings.entry(folded(path)).or_default().push(path.clone()));
            spellings
        });
        let is_no_other_file = |path: &&PathBuf| {
            paths::real(path).map_or(true, |real| real == file) || paths::are_one_file(path, file)
        };
        spellings.get(&folded(file))?.iter().find(is_no_other_file).map(PathBuf::as_path)
    }

    /// The commit's files that are no longer on disk. One that a sparse checkout leaves out is not among them.
    pub fn deleted(&self) -> impl Iterator<Item = &Path> {
        let marked = self
            .repository
            .git(self.network)
            .and_then(|mut git| run(git.args(["ls-files", "-z", "-t"])));
        let marked = marked.unwrap_or_default();
        let skipped = fields(&marked).filter_map(|entry| entry.strip_prefix(b"S "));
        let skipped: HashSet<PathBuf> = skipped.map(|name| self.repository.path_of(name)).collect();
        let paths = self.blobs.keys().map(PathBuf::as_path);
        paths.filter(move |path| !skipped.contains(*path) && matches!(path.try_exists(), Ok(false)))
    }

    /// The commit's files that git takes for changed. It may overlook some.
    pub fn touched(&self) -> Result<Vec<PathBuf>, String> {
        let arguments = [
            "diff-index",
            "-z",
            "--name-only",
            "--no-renames",
            "--ignore-submodules=all",
            &self.commit,
            "--",
        ];
        let listing = run(self.repository.git(self.network)?.args(arguments))?;
        Ok(fields(&listing)
            .map(|name| self.repository.path_of(name))
            .filter(|path| self.blobs.contains_key(path))
            .collect())
    }

    /// The bytes that git has stored for one of the commit's paths. `None` if they are too many.
    pub fn stored(&self, path: &Path) -> Result<Option<Vec<u8>>, String> {
        let Some(id) = self.blobs.get(path) else { return Ok(None) };
        let mut reader = lock(&self.reader);
        if reader.is_none() {
            let mut git = self.repository.git(self.network)?;
            let spawned = git
                .args(["cat-file", "--batch"])
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn();
            let mut child = spawned.map_err(|error| format!("cannot run git: {error}"))?;
            *reader = child.stdout.take().map(|output| (child, BufReader::new(output)));
        }
        let blob = reader.as_mut().and_then(|(child, output)| read_blob(child, output, id).ok());
        blob.ok_or_else(|| format!("git cannot give the file as it was at {}", self.commit))
    }

    /// As [`stored`](Self::stored), but with the encoding, line endings and filters of a checkout.
    pub fn checked_out(&self, path: &Path) -> Result<Vec<u8>, String> {
        let mut name = OsString::from(format!("{}:./", self.commit));
        name.push(paths::from_bytes(&self.repository.name_of(path)));
        run(self.repository.git(self.network)?.args(["cat-file", "--filters"]).arg(name))
    }
}

impl Drop for Revision {
    fn drop(&mut self) {
        // It ends when its input does.
        if let Some((mut child, output)) = lock(&self.reader).take() {
            drop(output);
            let _ = child.wait();
        }
    }
}

fn read_blob(
    git: &mut Child,
    output: &mut BufReader<ChildStdout>,
    id: &str,
) -> std::io::Result<Option<Vec<u8>>> {
    git.stdin.as_mut().ok_or(ErrorKind::BrokenPipe)?.write_all(format!("{id}\n").as_bytes())?;
    let mut header = String::new();
    output.read_line(&mut header)?;
    let size: u64 = header
        .split_whitespace()
        .nth(2)
        .and_then(|size| size.parse().ok())
        .ok_or(ErrorKind::InvalidData)?;
    if size > limits::FILE_BYTES as u64 {
        return std::io::copy(&mut output.take(size + 1), &mut std::io::sink()).map(|_| None);
    }
    // A line ending follows the bytes.
    let mut bytes = vec![0; size as usize + 1];
    output.read_exact(&mut bytes)?;
    bytes.pop();
    Ok(Some(bytes))
}

/// A path without its case and its Unicode form.
fn folded(path: &Path) -> String {
    path.to_string_lossy().nfc().flat_map(char::to_lowercase).collect()
}
