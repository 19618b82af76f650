//! Which files a run is about, their settings, and the work on all of them. Knows neither LSP nor flags.

mod cache;
mod finder;
mod foreign;
mod ignores;
mod measured;
mod search;
mod source;

use std::collections::BTreeMap;
use std::path::PathBuf;

pub use cache::Cache;
pub use finder::Finder;
pub use measured::Measured;
use rayon::prelude::*;
use search::Search;
pub use source::SourceFile;

use crate::language::{self, Language};
use crate::limits;

/// More threads than this only cost memory.
const MAX_JOBS: usize = 256;

pub struct Project {
    /// Sorted by the paths that are shown.
    pub files: Vec<SourceFile>,
    /// What could not be found or read.
    pub errors: Vec<String>,
    /// What the user should know of the choice of files.
    pub warnings: Vec<String>,
    /// The files that are passed over for their language. Each has it if that was no choice of the user's.
    pub unselected: BTreeMap<PathBuf, Option<&'static Language>>,
}

impl Project {
    /// A root that is a file is taken whatever its name.
    pub fn find(roots: &[PathBuf], mut finder: Finder, may_run_git: bool) -> Project {
        let mut search = Search { may_run_git, ..Search::default() };
        let mut named = Vec::new();
        for root in roots {
            match root.metadata() {
                Ok(metadata) if metadata.is_dir() => search.folder(root),
                Ok(_) => named.push(root),
                Err(error) => search.errors.push(format!("{}: {error}", root.display())),
            }
        }
        let mut found: Vec<SourceFile> =
            search.found.iter().filter_map(|path| finder.source_file(path)).collect();
        found
            .retain(|file| !file.is_of_unknown_kind && file.settings.search.takes_name(&file.path));
        let named: Vec<SourceFile> =
            named.into_iter().filter_map(|path| finder.source_file(path)).collect();
        let mut seen_languages = language::ALL.to_vec();
        seen_languages
            .retain(|&language| found.iter().chain(&named).any(|file| file.language == language));

        let mut files = Vec::new();
        let mut unselected = BTreeMap::new();
        let all = found
            .into_iter()
            .map(|file| (file, true))
            .chain(named.into_iter().map(|file| (file, false)));
        for (file, is_found) in all.filter(|(file, _)| !file.settings.excludes(&file.path)) {
            if file.settings.selects(file.language) == Some(false) {
                unselected.insert(file.path, None);
            } else if is_found && file.settings.crowds_out(file.language, &seen_languages) {
                unselected.insert(file.path, Some(file.language));
            } else if !(is_found && is_passed_over_as_derived(&file)) {
                files.push(file);
            }
        }
        files.sort_by(|a, b| a.shown.cmp(&b.shown));
        let mut seen = rustc_hash::FxHashSet::default();
        files.retain(|file| seen.insert(file.path.clone()));
        Project {
            files,
            errors: [search.errors, finder.errors].concat(),
            warnings: search.warnings,
            unselected,
        }
    }

    /// The names of the languages that the search saw and left out by itself.
    pub fn other_languages(&self) -> Option<String> {
        let mut names = language::names();
        names.retain(|name| {
            self.unselected.iter().any(|(path, it)| {
                it.is_some_and(|it| it.name == *name) && !foreign::is_derived(path)
            })
        });
        (!names.is_empty()).then(|| names.join(", "))
    }

    /// What `work` makes of each file, on at most `jobs` threads.
    pub fn map<T: Send>(
        &self,
        jobs: usize,
        work: impl Fn(&SourceFile) -> T + Sync + Send,
    ) -> Result<Vec<T>, String> {
        let jobs = jobs.min(self.files.len()).clamp(1, MAX_JOBS);
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(jobs)
            .stack_size(limits::STACK_BYTES)
            .build();
        let pool = pool.map_err(|error| format!("cannot start {jobs} threads: {error}"))?;
        Ok(pool.install(|| self.files.par_iter().with_max_len(1).map(work).collect()))
    }
}

fn is_passed_over_as_derived(file: &SourceFile) -> bool {
    !file.settings.search.takes_generated(file.language) && foreign::is_derived(&file.path)
}
