//! How often each file was changed.

use std::collections::HashMap;
use std::path::PathBuf;

use super::Network::MayFetch;
use super::{Repository, fields, run};

impl Repository {
    /// For each resolved path, the commits of the last year that changed the file under any of its names.
    pub fn changes_last_year(&self) -> Result<HashMap<PathBuf, u64>, String> {
        let oldest_first =
            ["log", "--since=1.year.ago", "--topo-order", "--reverse", "--no-merges", "--root"];
        let listing = ["--format=", "--name-status", "-z", "-M", "-l10000", "--no-relative"];
        let plain =
            ["--no-ext-diff", "--no-textconv", "--no-show-signature", "--no-notes", "--no-color"];
        let log = run(self.git(MayFetch)?.args(oldest_first).args(listing).args(plain))?;
        Ok(tally(&log).into_iter().map(|(name, changes)| (self.path_of(name), changes)).collect())
    }

    pub fn is_shallow(&self) -> bool {
        let answer = self
            .git(MayFetch)
            .and_then(|mut git| run(git.args(["rev-parse", "--is-shallow-repository"])));
        answer.is_ok_and(|it| it.starts_with(b"true"))
    }
}

fn tally(log: &[u8]) -> HashMap<&[u8], u64> {
    // A branch may still change a file under the name that another has taken from it.
    let mut files: HashMap<&[u8], usize> = HashMap::new();
    let (mut changes, mut log) = (Vec::new(), fields(log));
    while let (Some(status), Some(name)) = (log.next().map(<[u8]>::trim_ascii), log.next()) {
        if status == b"A" {
            files.remove(name);
        }
        let file = *files.entry(name).or_insert(changes.len());
        changes.resize(changes.len().max(file + 1), 0);
        changes[file] += u64::from(status != b"R100");
        if status.starts_with(b"R") {
            files.extend(log.next().map(|new_name| (new_name, file)));
        }
    }
    files.into_iter().map(|(name, file)| (name, changes[file])).collect()
}
