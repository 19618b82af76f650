//! The Java files that a command is about, each with its settings, analysed in parallel.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rayon::prelude::*;

use super::arguments::Sources;
use super::{Outcome, Status, output};
use crate::analysis::Analysis;
use crate::render::report::{FileReport, FunctionReport};
use crate::settings::{self, Overrides, Settings};
use crate::text::Text;
use crate::{limits, paths};

/// More threads than this only cost memory.
const MAX_JOBS: usize = 256;

pub struct Project {
    /// Sorted by the paths that are shown.
    pub files: Vec<SourceFile>,
    /// Whether all was found and read so far.
    pub status: Status,
    jobs: usize,
}

pub struct SourceFile {
    pub shown: String,
    pub path: PathBuf,
    pub settings: Arc<Settings>,
}

impl Project {
    pub fn find(sources: &Sources) -> Outcome<Project> {
        let mut finder = Finder::new(sources.flags.overrides())?;
        let mut files: Vec<SourceFile> = Vec::new();
        for root in &sources.paths {
            let found = java_files(root, &mut finder.status);
            files.extend(
                found
                    .iter()
                    .filter_map(|path| finder.source_file(path))
                    .filter(|it| !it.settings.excludes(&it.path)),
            );
        }
        files.sort_by(|a, b| a.shown.cmp(&b.shown));
        let mut seen = rustc_hash::FxHashSet::default();
        files.retain(|file| seen.insert(file.path.clone()));
        if files.is_empty() && finder.status == Status::Done {
            let roots: Vec<_> = sources.paths.iter().map(|path| path.to_string_lossy()).collect();
            output::note(&format!(
                "warning: found no Java file in {}, apart from any ignored or excluded",
                roots.join(", ")
            ));
        }
        let jobs = sources
            .jobs
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, usize::from);
        Ok(Project { jobs: jobs.min(files.len()).clamp(1, MAX_JOBS), files, status: finder.status })
    }

    /// Analyses each file and keeps only what `digest` makes of it, then prints the errors.
    pub fn analyse<T: Default + Send>(
        &mut self,
        digest: impl Fn(&SourceFile, &Analysis) -> Outcome<(Vec<FunctionReport>, T)> + Sync,
    ) -> Outcome<(Vec<FileReport>, Vec<T>)> {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.jobs)
            .stack_size(limits::STACK_BYTES)
            .build();
        let pool = pool.map_err(|error| format!("cannot start {} threads: {error}", self.jobs))?;
        let progress = ProgressBar::with_draw_target(
            Some(self.files.len() as u64),
            ProgressDrawTarget::stderr(),
        );
        if let Ok(style) = ProgressStyle::with_template("{bar:30} {pos}/{len} files") {
            progress.set_style(style);
        }
        let report = |file: &SourceFile| {
            let analysis = file.analyse()?;
            let (functions, extra) = digest(file, &analysis)?;
            Ok((
                FileReport {
                    path: file.shown.clone(),
                    package: analysis.package().to_owned(),
                    errors: analysis.errors,
                    functions,
                },
                extra,
            ))
        };
        let results = self.files.par_iter().with_max_len(1).map(|file| {
            let result = report(file).unwrap_or_else(|message| {
                (FileReport::failed(file.shown.clone(), message), T::default())
            });
            progress.inc(1);
            result
        });
        let (reports, extras): (Vec<FileReport>, Vec<T>) = pool.install(|| results.unzip());
        progress.finish_and_clear();
        for report in &reports {
            for error in &report.errors {
                self.status =
                    output::error(&format!("{}:{}: {}", report.path, error.line, error.message));
            }
        }
        Ok((reports, extras))
    }
}

impl SourceFile {
    /// One file, whether or not its settings exclude it.
    pub fn at(path: &Path, overrides: Overrides) -> Outcome<Option<SourceFile>> {
        Ok(Finder::new(overrides)?.source_file(path))
    }

    pub fn analyse(&self) -> Outcome<Analysis> {
        Ok(Analysis::of(Arc::new(Text::new(paths::read_source(&self.path)?)), self.settings.metric))
    }
}

/// A file that is named is taken whatever its extension. Links to folders are not followed.
fn java_files(root: &Path, status: &mut Status) -> Vec<PathBuf> {
    match root.metadata() {
        Ok(metadata) if metadata.is_dir() => {}
        Ok(_) => return vec![root.to_owned()],
        Err(error) => {
            *status = output::error(&format!("{}: {error}", root.display()));
            return Vec::new();
        }
    }
    // A user's global ignore file is left out, so that every machine finds the same files.
    let walk = ignore::WalkBuilder::new(root).require_git(false).git_global(false).build();
    let entries = walk.filter_map(|entry| {
        entry.map_err(|error| *status = output::error(&error.to_string())).ok()
    });
    let sources = entries.filter(|entry| {
        let is_file = |kind: std::fs::FileType| {
            kind.is_file()
                || kind.is_symlink()
                    && entry.path().metadata().map_or(true, |target| target.is_file())
        };
        entry.path().extension().is_some_and(|it| it == "java")
            && entry.file_type().is_some_and(is_file)
    });
    sources.map(ignore::DirEntry::into_path).collect()
}

/// Resolves each folder and reads each settings file once.
struct Finder {
    overrides: Overrides,
    folders: HashMap<PathBuf, (PathBuf, Option<Arc<Settings>>)>,
    settings: HashMap<Option<PathBuf>, Option<Arc<Settings>>>,
    status: Status,
}

impl Finder {
    fn new(overrides: Overrides) -> Outcome<Finder> {
        overrides.config.as_deref().map(settings::read).transpose()?;
        Ok(Finder {
            overrides,
            folders: HashMap::new(),
            settings: HashMap::new(),
            status: Status::Done,
        })
    }

    /// `None` if its settings are bad, which is reported.
    fn source_file(&mut self, path: &Path) -> Option<SourceFile> {
        let written_folder = path.parent()?;
        if !self.folders.contains_key(written_folder) {
            let folder = paths::resolved(path).parent()?.to_owned();
            let settings = self.settings_in(&folder);
            self.folders.insert(written_folder.to_owned(), (folder, settings));
        }
        let (folder, settings) = &self.folders[written_folder];
        let shown = path.strip_prefix(".").unwrap_or(path).to_string_lossy().into_owned();
        Some(SourceFile {
            shown,
            path: folder.join(path.file_name()?),
            settings: settings.clone()?,
        })
    }

    fn settings_in(&mut self, folder: &Path) -> Option<Arc<Settings>> {
        let entry = self.settings.entry(self.overrides.file_for(Some(folder)));
        let settings = entry.or_insert_with_key(|file| {
            let options = file.as_deref().map(settings::read).transpose();
            let options = options.map_err(|message| self.status = output::error(&message)).ok()?;
            Some(Arc::new(
                self.overrides.resolve(Settings::default(), file.as_deref().zip(options.as_ref())),
            ))
        });
        settings.clone()
    }
}
