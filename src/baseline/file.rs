//! The baseline file: a version line, then one JSON object for each accepted function, sorted.
//! No line depends on another, so git merges the changes of two branches.

use std::collections::BTreeMap;

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::record::{Figures, Record, RecordKind, Twins};
use crate::analysis::{Digest, Pair};
use crate::{files, paths, text};

/// Version 1 has neither the fields from `outer` on nor entries for unreadable code.
const VERSION: u64 = 2;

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
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    nu_warned: bool,
    /// Only edition 2 sets it, where such a function does not fail `check`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    borderline: bool,
    /// The parameter types of the functions around it.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    outer: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    overloaded: bool,
    /// `[2, 3]` for the second of three functions that nothing else tells apart.
    #[serde(skip_serializing_if = "Option::is_none")]
    nth: Option<[usize; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    body: Option<Digest>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct UnreadableEntry {
    path: String,
    unreadable: String,
    text: Digest,
}

impl Entry {
    fn of(path: &str, record: &Record) -> Entry {
        let Figures { pair, folded_nu, drift, nesting, is_nu_warned, is_advisory } = record.figures;
        let Twins { index, count } = record.twins;
        Entry {
            path: path.to_owned(),
            function: record.name(),
            nu: pair.nu,
            omega: pair.omega,
            bound: !pair.exact,
            folded_nu,
            drift,
            nesting,
            nu_warned: is_nu_warned,
            borderline: is_advisory,
            outer: record.outer_parameters.clone(),
            overloaded: record.is_overloaded,
            nth: (count > 1).then_some([index + 1, count]),
            body: record.body,
        }
    }

    fn record(&self) -> Record {
        let pair = Pair { nu: self.nu, omega: self.omega, exact: !self.bound };
        let figures = Figures {
            pair,
            folded_nu: self.folded_nu,
            drift: self.drift,
            nesting: self.nesting,
            is_nu_warned: self.nu_warned,
            is_advisory: self.borderline,
        };
        let (place, parameters) = split_parameters(&self.function);
        Record {
            kind: if self.body.is_some() { RecordKind::Function } else { RecordKind::Former },
            place: place.to_owned(),
            parameters: parameters.map(str::to_owned),
            outer_parameters: self.outer.clone(),
            is_overloaded: self.overloaded,
            twins: self
                .nth
                .map_or(Twins::ALONE, |[nth, count]| Twins { index: nth.saturating_sub(1), count }),
            body: self.body,
            former_identity: self.function.clone(),
            figures,
        }
    }
}

/// `A.f` and `int` of `A.f(int)`. The parentheses of `(lambda)` and `it("adds")` hold no parameters.
pub(super) fn split_parameters(name: &str) -> (&str, Option<&str>) {
    let mut depth = 0;
    let open = name.rfind(|character| {
        depth += i32::from(character == ')') - i32::from(character == '(');
        depth == 0
    });
    let parts = open
        .and_then(|open| Some((&name[..open], name[open..].strip_prefix('(')?.strip_suffix(')')?)));
    let are_parameters = |(place, inside): &(&str, &str)| {
        !place.is_empty() && !place.ends_with(['.', ':', ' ']) && !inside.ends_with(['"', '…'])
    };
    parts.filter(are_parameters).map_or((name, None), |(place, inside)| (place, Some(inside)))
}

fn parse_entry(line: &str) -> serde_json::Result<(String, Record)> {
    if let Ok(UnreadableEntry { path, unreadable, text }) = serde_json::from_str(line) {
        return Ok((path, Record::unreadable(unreadable, text)));
    }
    let entry: Entry = serde_json::from_str(line)?;
    Ok((entry.path.clone(), entry.record()))
}

fn written_entry(path: &str, record: &Record) -> serde_json::Result<String> {
    match (record.kind, record.body) {
        (RecordKind::Unreadable, Some(text)) => serde_json::to_string(&UnreadableEntry {
            path: path.to_owned(),
            unreadable: record.place.clone(),
            text,
        }),
        _ => serde_json::to_string(&Entry::of(path, record)),
    }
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
            Some(Header { version: 1..=VERSION }) => {}
            Some(Header { version }) => {
                return Err(fail(
                    1,
                    format!("this cyclens reads baselines up to version {VERSION}, not {version}"),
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
            let (path, record) = parse_entry(line).map_err(|error| {
                match line.starts_with(['<', '=', '>', '|']) {
                    true => fail(number, "a merge conflict is not resolved".to_owned()),
                    false => fail(
                        number,
                        format!("not a baseline entry: {error}").replace(" line 1 ", " "),
                    ),
                }
            })?;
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

    /// The records of the files that are no longer there.
    pub fn departed(&self) -> Vec<Record> {
        let deleted = self.files().filter(|(path, _)| matches!(path.try_exists(), Ok(false)));
        deleted.flat_map(|(_, records)| records).cloned().collect()
    }

    pub fn set(&mut self, file: &Path, records: Vec<Record>) {
        self.files.insert(paths::relative(file, &self.folder), records);
    }

    /// Returns the number of entries.
    pub fn write(&self) -> std::io::Result<usize> {
        let mut lines = Vec::new();
        for (path, records) in &self.files {
            for record in records {
                lines.push(written_entry(path, record)? + "\n");
            }
        }
        lines.sort();
        let target = paths::real(&self.path).unwrap_or_else(|_| paths::resolved(&self.path));
        let header = serde_json::to_string(&Header { version: VERSION })?;
        files::write(&target, format!("{header}\n{}", lines.concat()).as_bytes(), None)?;
        Ok(lines.len())
    }
}
