//! What the `git` command knows of a work tree. Every call goes through [`Repository::git`], which
//! keeps a project's files from choosing what runs.

mod history;
mod revision;

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub use revision::Revision;

use crate::{files, limits, paths};

/// What a hook exports, which would point git away from the work tree that it is asked about.
const REDIRECTING: [&str; 10] = [
    "GIT_DIR",
    "GIT_WORK_TREE",
    "GIT_INDEX_FILE",
    "GIT_COMMON_DIR",
    "GIT_PREFIX",
    "GIT_OBJECT_DIRECTORY",
    "GIT_IMPLICIT_WORK_TREE",
    "GIT_GLOB_PATHSPECS",
    "GIT_NOGLOB_PATHSPECS",
    "GIT_ICASE_PATHSPECS",
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repository {
    /// The resolved top folder of the work tree.
    pub root: PathBuf,
    /// Whether it has no `.git`, and is known from `GIT_DIR` and `GIT_WORK_TREE` alone.
    is_from_environment: bool,
}

/// Whether git may fetch what a partial clone lacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Network {
    Offline,
    MayFetch,
}

impl Repository {
    /// The work tree around the resolved `path`. git never checks out an entry named `.git`, so
    /// unlike git's own search this cannot end in a committed folder that looks like a repository.
    pub fn around(path: &Path) -> Option<Repository> {
        path.ancestors().find_map(Repository::at).or_else(|| {
            let root = std::env::var_os("GIT_DIR").and(std::env::var_os("GIT_WORK_TREE"))?;
            let root = paths::real(Path::new(&root)).ok().filter(|it| path.starts_with(it))?;
            Some(Repository { root, is_from_environment: true })
        })
    }

    /// The work tree whose top is `folder`.
    pub fn at(folder: &Path) -> Option<Repository> {
        let own = folder.join(".git");
        let is_marked = own.is_file() || own.join("HEAD").exists();
        is_marked.then(|| Repository { root: folder.to_owned(), is_from_environment: false })
    }

    /// This one or, if git does not take its `.git` for a repository, the nearest around it.
    pub fn confirmed(self) -> Result<Repository, String> {
        let Err(message) = run(self.git(Network::Offline)?.args(["rev-parse", "--git-dir"])) else {
            return Ok(self);
        };
        let outer =
            self.root.parent().and_then(Repository::around).filter(|outer| outer.root != self.root);
        outer.and_then(|outer| outer.confirmed().ok()).ok_or(message)
    }

    /// Whether git stores the file as UTF-8, and checks it out in another encoding.
    pub fn converts_encoding(&self, file: &Path) -> bool {
        let name = paths::from_bytes(&self.name_of(file));
        let answer = self.git(Network::Offline).and_then(|mut git| {
            run(git.args(["check-attr", "-z", "working-tree-encoding", "--"]).arg(name))
        });
        answer.is_ok_and(|answer| {
            fields(&answer).nth(2).is_some_and(|value| !matches!(value, b"unspecified" | b"unset"))
        })
    }

    /// The resolved paths in the index.
    pub fn tracked(&self) -> Result<BTreeSet<PathBuf>, String> {
        let listing = run(self.git(Network::Offline)?.args(["ls-files", "-z"]))?;
        Ok(fields(&listing).map(|path| self.path_of(path)).collect())
    }

    pub fn bytes_at_head(&self, file: &Path) -> Option<Vec<u8>> {
        let mut name = OsString::from("HEAD:./");
        name.push(paths::from_bytes(&self.name_of(file)));
        let ask = |what: &str| {
            run(self.git(Network::Offline).ok()?.args(["cat-file", what]).arg(&name)).ok()
        };
        let size: usize = String::from_utf8_lossy(&ask("-s")?).trim().parse().ok()?;
        if size <= limits::FILE_BYTES { ask("blob") } else { None }
    }

    /// Files of which one changes whenever HEAD comes to name another commit. Runs no git.
    pub fn head_files(&self) -> Vec<PathBuf> {
        let pointed = |folder: &Path, name: &str, prefix: &str| {
            let bytes = files::read(&folder.join(name), 1 << 12).ok()?;
            Some(paths::from_bytes(bytes.strip_prefix(prefix.as_bytes())?.trim_ascii()))
        };
        let own = self.root.join(pointed(&self.root, ".git", "gitdir:").unwrap_or(".git".into()));
        let common = own.join(pointed(&own, "commondir", "").unwrap_or_default());
        let branch = pointed(&own, "HEAD", "ref:");
        let shared = ["packed-refs", "reftable/tables.list"].map(PathBuf::from).into_iter();
        let own_files = ["HEAD", "reftable/tables.list"].map(|name| own.join(name));
        shared.chain(branch).map(|name| common.join(name)).chain(own_files).collect()
    }

    fn git(&self, network: Network) -> Result<Command, String> {
        let mut command = Command::new(program().ok_or("cannot run git: it is not on PATH")?);
        command.arg("-C").arg(&self.root).stdin(Stdio::null());
        // git looks for filters and helpers on PATH, and would go on to a repository further up.
        command.env("PATH", std::env::join_paths(absolute_path_entries()).unwrap_or_default());
        command.env("GIT_CEILING_DIRECTORIES", self.root.parent().unwrap_or(&self.root));
        command.args(["--literal-pathspecs", "--no-optional-locks", "--no-pager"]);
        for setting in
            ["safe.bareRepository=explicit", "core.fsmonitor=", "core.hooksPath=/dev/null"]
        {
            command.args(["-c", setting]);
        }
        if network == Network::Offline {
            command.env("GIT_NO_LAZY_FETCH", "1").env("GIT_ALLOW_PROTOCOL", "");
        }
        for name in REDIRECTING {
            command.env_remove(name);
        }
        if self.is_from_environment {
            let folder = std::env::var_os("GIT_DIR").and_then(|it| std::path::absolute(it).ok());
            command.env("GIT_DIR", folder.unwrap_or_default()).env("GIT_WORK_TREE", &self.root);
        }
        Ok(command)
    }

    /// The resolved path of a name that git printed.
    fn path_of(&self, name: &[u8]) -> PathBuf {
        let mut path = self.root.clone();
        path.extend(paths::from_bytes(name).components());
        path
    }

    /// What git calls the file at a resolved path.
    fn name_of(&self, file: &Path) -> Vec<u8> {
        let steps = file.strip_prefix(&self.root).unwrap_or(file).iter();
        steps.map(|step| step.as_encoded_bytes()).collect::<Vec<_>>().join(&b'/')
    }
}

fn program() -> Option<PathBuf> {
    let name = format!("git{}", std::env::consts::EXE_SUFFIX);
    absolute_path_entries().into_iter().map(|folder| folder.join(&name)).find(|path| path.is_file())
}

/// A relative entry of PATH would let the project supply a program.
fn absolute_path_entries() -> Vec<PathBuf> {
    let folders = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&folders).filter(|folder| folder.is_absolute()).collect()
}

fn run(command: &mut Command) -> Result<Vec<u8>, String> {
    stdout_of(command.output())
}

/// For a command that reads all its input before it writes much.
fn run_with_input(command: &mut Command, input: &[u8]) -> Result<Vec<u8>, String> {
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    stdout_of(child.and_then(|mut child| {
        // If git ends early, its own message says why.
        let _ = child.stdin.take().map(|mut stdin| stdin.write_all(input));
        child.wait_with_output()
    }))
}

fn stdout_of(output: std::io::Result<std::process::Output>) -> Result<Vec<u8>, String> {
    let output = output.map_err(|error| format!("cannot run git: {error}"))?;
    match output.status.success() {
        true => Ok(output.stdout),
        false => Err(format!("git: {}", String::from_utf8_lossy(&output.stderr).trim())),
    }
}

/// The fields of what git wrote with `-z`.
fn fields(output: &[u8]) -> impl Iterator<Item = &[u8]> {
    output.split(|&byte| byte == 0).filter(|field| !field.is_empty())
}
