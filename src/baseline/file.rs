//! The baseline file: a version line, then one JSON object for each accepted function, sorted.
//! No line depends on another, so git merges the changes of two branches.

use std::collections::BTreeMap;

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Record;
use crate::analysis::Pair;
use crate::{files, paths, text};

const VERSION: u64 = 1;

pub struct Baseline {
    pub path: PathBuf,
    /// The entries' paths start here.
    folder: PathBuf,
    files: BTreeMap<String, Vec<Record>>,
}

#[derive(Serialize, Deserialize)]
struct Header {
    #[serde(rename = "cyclens-baseline")]
    version: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Entry {
    path: String,
    function: String,
    nu: u64,
    omega: u64,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    bound: bool,
    folded_nu: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    drift: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nesting: Option<u64>,
}

impl Baseline {
    pub fn empty(path: &Path) -> Baseline {
        let folder = paths::resolved(path).parent().map(Path::to_owned).unwrap_or_default();
        Baseline { path: path.to_owned(), folder, files: BTreeMap::new() }
    }

    /// Reads what was found at `path`. An error names the file and the line.
    pub fn parse(path: &Path, bytes: Result<Vec<u8>, String>) -> Result<Baseline, String> {
        let text = (bytes.and_then(|bytes| text::decode(bytes, None)))
            .map_err(|error| format!("{}: cannot read the baseline: {error}", path.display()))?
            .text;
        let fail = |line: usize, problem: String| format!("{}:{line}: {problem}", path.display());
        let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
        match lines.next().and_then(|(_, line)| serde_json::from_str::<Header>(line).ok()) {
            Some(Header { version: VERSION }) => {}
            Some(Header { version }) => {
                return Err(fail(
                    1,
                    format!("this cyclens reads baselines of version {VERSION}, not {version}"),
                ));
            }
            None => {
                return Err(fail(
                    1,
                    "not a cyclens baseline; write one with `check --write-baseline`".to_owned(),
                ));
            }
        }
        let mut baseline = Baseline::empty(path);
        for (number, line) in lines {
            let entry: Entry = serde_json::from_str(line).map_err(|error| {
                match line.starts_with(['<', '=', '>', '|']) {
                    true => fail(number, "a merge conflict is not resolved".to_owned()),
                    false => fail(
                        number,
                        format!("not a baseline entry: {error}").replace(" line 1 ", " "),
                    ),
                }
            })?;
            let Entry { path, function: identity, nu, omega, bound, folded_nu, drift, nesting } =
                entry;
            let record = Record {
                identity,
                pair: Pair { nu, omega, exact: !bound },
                folded_nu,
                drift,
                nesting,
            };
            baseline.files.entry(path).or_default().push(record);
        }
        Ok(baseline)
    }

    /// The records of the file at the resolved path `file`.
    pub fn records(&self, file: &Path) -> &[Record] {
        self.files.get(&paths::relative(file, &self.folder)).map_or(&[], Vec::as_slice)
    }

    /// Each file that has records, by its resolved path.
    pub fn files(&self) -> impl Iterator<Item = (PathBuf, &[Record])> {
        self.files
            .iter()
            .map(|(path, records)| (paths::joined(&self.folder, path), records.as_slice()))
    }

    pub fn set(&mut self, file: &Path, records: Vec<Record>) {
        self.files.insert(paths::relative(file, &self.folder), records);
    }

    /// Replaces the file in one step, and returns the number of entries.
    pub fn write(&self) -> std::io::Result<usize> {
        let mut lines = Vec::new();
        for (path, records) in &self.files {
            for Record { identity, pair, folded_nu, drift, nesting } in records.iter().cloned() {
                let (path, Pair { nu, omega, exact }) = (path.clone(), pair);
                let entry = Entry {
                    path,
                    function: identity,
                    nu,
                    omega,
                    bound: !exact,
                    folded_nu,
                    drift,
                    nesting,
                };
                lines.push(serde_json::to_string(&entry)? + "\n");
            }
        }
        lines.sort();
        let target = paths::real(&self.path).unwrap_or_else(|_| paths::resolved(&self.path));
        let header = serde_json::to_string(&Header { version: VERSION })?;
        files::replace(&target, format!("{header}\n{}", lines.concat()).as_bytes(), || Ok(()))?;
        Ok(lines.len())
    }
}
