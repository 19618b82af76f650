//! Which files a run is about, their settings, and the work on all of them. Knows neither LSP nor flags.

mod ignores;
mod measured;
mod search;
mod source;

use std::path::PathBuf;

pub use measured::Measured;
use rayon::prelude::*;
use search::Search;
pub use search::is_source;
pub use source::{Finder, SourceFile};

use crate::limits;

/// More threads than this only cost memory.
const MAX_JOBS: usize = 256;

pub struct Project {
    /// Sorted by the paths that are shown.
    pub files: Vec<SourceFile>,
    /// What could not be found or read.
    pub errors: Vec<String>,
    /// What the user should know of the choice of files.
    pub notes: Vec<String>,
}

impl Project {
    /// A root that is a file is taken whatever its name.
    pub fn find(roots: &[PathBuf], mut finder: Finder, may_run_git: bool) -> Project {
        let mut search = Search { may_run_git, ..Search::default() };
        for root in roots {
            match root.metadata() {
                Ok(metadata) if metadata.is_dir() => search.folder(root),
                Ok(_) => search.found.push(root.clone()),
                Err(error) => search.errors.push(format!("{}: {error}", root.display())),
            }
        }
        let mut files: Vec<SourceFile> =
            search.found.iter().filter_map(|it| finder.source_file(it)).collect();
        files.retain(|file| !file.settings.excludes(&file.path));
        files.sort_by(|a, b| a.shown.cmp(&b.shown));
        let mut seen = rustc_hash::FxHashSet::default();
        files.retain(|file| seen.insert(file.path.clone()));
        Project { files, errors: [search.errors, finder.errors].concat(), notes: search.notes }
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
