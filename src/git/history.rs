//! How often each file was changed.

use std::collections::HashMap;
use std::path::PathBuf;
use std::time::UNIX_EPOCH;

use super::Network::MayFetch;
use super::{Repository, fields, run, run_with_input};

const SECONDS_IN_A_YEAR: u64 = 365 * 24 * 60 * 60;

impl Repository {
    /// For each resolved path, the commits of the last year that changed the file under any of its names.
    pub fn changes_last_year(&self) -> Result<HashMap<PathBuf, u64>, String> {
        // `--since` would end at the first commit with an old date, whatever lies behind it.
        let oldest_first =
            ["rev-list", "--timestamp", "--topo-order", "--reverse", "--no-merges", "HEAD", "--"];
        let all = run(self.git(MayFetch)?.args(oldest_first))?;
        let a_year_ago =
            UNIX_EPOCH.elapsed().unwrap_or_default().as_secs().saturating_sub(SECONDS_IN_A_YEAR);
        let all = String::from_utf8_lossy(&all);
        let dated = all.lines().filter_map(|line| line.split_once(' '));
        let recent =
            dated.filter(|(time, _)| time.parse().is_ok_and(|time: u64| time >= a_year_ago));
        let commits: String = recent.map(|(_, id)| format!("{id}\n")).collect();
        if commits.is_empty() {
            return Ok(HashMap::new());
        }
        let just_those = ["log", "--no-walk=unsorted", "--stdin", "--root"];
        let listing = ["--format=", "--name-status", "-z", "-M", "-l10000", "--no-relative"];
        let plain =
            ["--no-ext-diff", "--no-textconv", "--no-show-signature", "--no-notes", "--no-color"];
        let log = run_with_input(
            self.git(MayFetch)?.args(just_those).args(listing).args(plain),
            commits.as_bytes(),
        )?;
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
