//! The baselines that let a warning pass.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use super::run::Run;
use super::{Outcome, Status};
use crate::baseline::{Baseline, Record};
use crate::project::SourceFile;
use crate::{files, limits, paths};

#[derive(Default)]
pub struct Baselines {
    /// From `--baseline`, which counts for every file.
    flagged: Option<PathBuf>,
    pub all: BTreeMap<PathBuf, Baseline>,
}

impl Baselines {
    pub fn of(flagged: Option<&Path>, sources: &[SourceFile]) -> Outcome<Baselines> {
        let read = if flagged.is_some() { files::read_named } else { files::read };
        let mut all = BTreeMap::new();
        let set = sources
            .iter()
            .filter(|_| flagged.is_none())
            .filter_map(|it| it.settings.baseline.as_deref());
        for path in set.chain(flagged) {
            if !all.contains_key(path) {
                all.insert(path.to_owned(), Baseline::parse(path, read(path, limits::DATA_BYTES))?);
            }
        }
        Ok(Baselines { flagged: flagged.map(Path::to_owned), all })
    }

    /// The baseline that counts for `file`.
    pub fn of_file(&self, file: &SourceFile) -> Option<&Baseline> {
        let path = self.flagged.as_ref().or(file.settings.baseline.as_ref())?;
        self.all.get(path)
    }

    pub fn records(&self, file: &SourceFile) -> &[Record] {
        self.of_file(file).map_or(&[], |baseline| baseline.records(&file.path))
    }
}

/// The baseline's files that lie under `roots` and are deleted, ignored or excluded.
pub fn vanished<'b>(
    baseline: &'b Baseline,
    run: &Run,
    roots: &[PathBuf],
) -> Vec<(PathBuf, &'b [Record])> {
    let roots: Vec<PathBuf> = roots.iter().filter_map(|root| paths::real(root).ok()).collect();
    let present: HashSet<&Path> =
        run.project.files.iter().map(|file| file.path.as_path()).collect();
    // After an error, a file may be missing only because its folder or its settings were not read.
    let is_gone = |path: &Path| {
        !present.contains(path)
            && !run.project.unselected.contains_key(path)
            && (run.status == Status::Done || matches!(path.try_exists(), Ok(false)))
    };
    baseline
        .files()
        .filter(|(path, _)| roots.iter().any(|root| path.starts_with(root)) && is_gone(path))
        .collect()
}
