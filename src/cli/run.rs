//! A command's pass over its files, with a progress bar and with all complaints on stderr.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::arguments::Sources;
use super::{Outcome, Status, output};

use crate::git::Repository;
use crate::language::FIRST;
use crate::paths;
use crate::project::{Cache, Finder, Measured, Project, SourceFile};
use crate::render::for_terminal;
use crate::render::report::FileReport;
use crate::settings::Layer;

pub struct Run {
    pub project: Project,
    /// Whether all was found and read so far.
    pub status: Status,
    jobs: usize,
    cache: Option<Cache>,
}

impl Run {
    pub fn over(sources: &Sources) -> Outcome<Run> {
        let finder = Finder::new(sources.flags.to_flags(), Layer::default())?;
        let project = Project::find(&sources.paths, finder, true);
        project.warnings.iter().for_each(|it| output::warning(&for_terminal(it)));
        if let Some(others) = project.other_languages() {
            output::note(&format!(
                "note: only {} is measured here. To take {others} too, set `languages` or pass --languages all.",
                FIRST.name
            ));
        }
        let status = project.errors.iter().map(|it| output::error(&for_terminal(it))).max();
        if project.files.is_empty() && status.is_none() {
            let roots: Vec<_> = sources.paths.iter().map(|path| path.to_string_lossy()).collect();
            output::warning(&format!(
                "found no source file in {}, apart from any ignored or excluded",
                roots.join(", ")
            ));
        }
        let jobs = sources.jobs.or_else(|| std::thread::available_parallelism().ok());
        Ok(Run {
            project,
            status: status.unwrap_or(Status::Done),
            jobs: jobs.map_or(1, usize::from),
            cache: (!sources.no_cache).then(|| Cache::open(&sources.paths)).flatten(),
        })
    }

    /// Points to `init` if nothing chooses the edition. It is for output that a person reads.
    pub fn suggest_init(&self) {
        let files = &self.project.files;
        if !files.is_empty() && files.iter().all(|file| file.layers.lack_edition()) {
            output::note(
                "note: without a cyclens.toml, edition 1 applies. `cyclens init` writes one for edition 2.",
            );
        }
    }

    pub fn map<T: Send>(&self, work: impl Fn(&SourceFile) -> T + Sync + Send) -> Outcome<Vec<T>> {
        let length = Some(self.project.files.len() as u64);
        let progress = ProgressBar::with_draw_target(length, ProgressDrawTarget::stderr());
        if let Ok(style) = ProgressStyle::with_template("{bar:30} {pos}/{len} files") {
            progress.set_style(style);
        }
        let results = self.project.map(self.jobs, |file| (work(file), progress.inc(1)).0);
        progress.finish_and_clear();
        results
    }

    /// Measures each file and keeps only what `digest` makes of it, then prints the errors.
    pub fn reports<T: Default + Send>(
        &mut self,
        digest: impl Fn(&SourceFile, Measured) -> Outcome<(FileReport, T)> + Sync + Send,
    ) -> Outcome<(Vec<FileReport>, Vec<T>)> {
        let (reports, extras) = self.quiet_reports(digest)?;
        self.complain(&reports);
        Ok((reports, extras))
    }

    pub fn quiet_reports<T: Default + Send>(
        &self,
        digest: impl Fn(&SourceFile, Measured) -> Outcome<(FileReport, T)> + Sync + Send,
    ) -> Outcome<(Vec<FileReport>, Vec<T>)> {
        let results = self.map(|file| {
            let digested = Measured::of(file, self.cache.as_ref()).and_then(|it| digest(file, it));
            let (report, extra) =
                digested.unwrap_or_else(|message| (FileReport::failed(message), T::default()));
            (
                FileReport {
                    path: file.shown.clone(),
                    language: file.language.name.to_owned(),
                    edition: file.settings.metric.edition,
                    ..report
                },
                extra,
            )
        })?;
        Ok(results.into_iter().unzip())
    }

    pub fn complain(&mut self, reports: &[FileReport]) {
        for report in reports {
            let at = |line, message| for_terminal(&format!("{}:{line}: {message}", report.path));
            report.notices.iter().for_each(|(line, message)| output::warning(&at(*line, message)));
            for error in &report.errors {
                self.status = output::error(&at(error.line, &error.message));
            }
        }
    }

    /// Gives each report its path from the repository's top, as a forge knows the file.
    pub fn root_paths(&self, reports: &mut [FileReport]) {
        let here = paths::here();
        let own = Repository::around(&here);
        for (file, report) in self.project.files.iter().zip(reports) {
            let own = own.clone().filter(|it| file.path.starts_with(&it.root));
            let top = own.or_else(|| Repository::around(&file.path)).map(|it| it.root);
            report.path = match top.or_else(|| file.path.starts_with(&here).then(|| here.clone())) {
                Some(top) => paths::relative(&file.path, &top),
                None => paths::shown(&file.path),
            };
        }
    }
}
