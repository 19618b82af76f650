//! The baselines that let a warning pass.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::Outcome;
use crate::baseline::{Baseline, Record};
use crate::project::SourceFile;
use crate::{files, limits};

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

    pub fn records(&self, file: &SourceFile) -> &[Record] {
        let path = self.flagged.as_ref().or(file.settings.baseline.as_ref());
        path.and_then(|path| self.all.get(path))
            .map_or(&[], |baseline| baseline.records(&file.path))
    }
}
