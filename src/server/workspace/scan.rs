//! Measures the project's files as the commands do, in the time that typing leaves.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use crate::project::{Cache, Finder, Measured, Project, SourceFile};
use crate::render::report::{FileReport, FunctionReport};
use crate::render::words::count;
use crate::server::session::Session;
use crate::settings::{Layer, Options};

pub struct Scan {
    pub roots: Vec<PathBuf>,
    /// Each file by its resolved path, with the functions that are not fine.
    pub files: BTreeMap<PathBuf, Vec<FunctionReport>>,
    /// What the list lacks, for the user.
    pub notes: Vec<String>,
}

#[derive(Default)]
pub struct Progress {
    pub done: AtomicUsize,
    pub total: AtomicUsize,
    pub is_cancelled: AtomicBool,
}

impl Scan {
    pub fn of(
        session: &Session,
        roots: Vec<PathBuf>,
        editor: &Options,
        progress: &Progress,
    ) -> Scan {
        let cache = session.may_cache.then(|| Cache::open(&roots)).flatten();
        let mut scan = Scan { roots: roots.clone(), files: BTreeMap::new(), notes: Vec::new() };
        if roots.is_empty() {
            scan.notes.push("no folder is open".to_owned());
        }
        for root in &roots {
            let added = scan.add(session, root, editor, cache.as_ref(), progress);
            scan.notes.extend(added.err());
        }
        scan
    }

    fn add(
        &mut self,
        session: &Session,
        root: &Path,
        editor: &Options,
        cache: Option<&Cache>,
        progress: &Progress,
    ) -> Result<(), String> {
        let finder = Finder::new(session.files.flags.clone(), Layer::new(editor.clone(), root))?;
        let project = Project::find(&[root.to_owned()], finder, session.git.is_some());
        progress.total.fetch_add(project.files.len(), Relaxed);
        let spare_cores = std::thread::available_parallelism().map_or(1, usize::from) - 1;
        let reports = project.map(spare_cores, |file| measure(file, cache, progress))?;

        let mut incomplete =
            project.files.iter().zip(&reports).filter(|it| !it.1.errors.is_empty());
        if let Some((file, _)) = incomplete.next() {
            let files = count(1 + incomplete.count(), "file");
            self.notes.push(format!("{files} could not be measured whole, such as {}", file.shown));
        }
        self.notes.extend(
            project.other_languages().map(|it| format!("to list {it} too, set `languages`")),
        );
        self.notes.extend(project.errors.into_iter().chain(project.warnings));
        self.files.extend(
            project
                .files
                .into_iter()
                .zip(reports)
                .map(|(file, report)| (file.path, report.functions)),
        );
        Ok(())
    }
}

fn measure(file: &SourceFile, cache: Option<&Cache>, progress: &Progress) -> FileReport {
    if progress.is_cancelled.load(Relaxed) {
        return FileReport::default();
    }
    // Only on Linux does a thread have a priority of its own.
    #[cfg(target_os = "linux")]
    let _ = rustix::process::setpriority_process(None, 10);
    let mut report = Measured::of(file, cache).map_or_else(FileReport::failed, |it| it.finish(0));
    report.functions.retain(|it| it.detail.is_some());
    report.functions.shrink_to_fit();
    progress.done.fetch_add(1, Relaxed);
    report
}
