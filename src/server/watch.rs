//! Notices changes of settings files, baselines and git's HEAD. Clients cannot be relied on for
//! that: many offer no watcher, and the others look only inside the workspace.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dashmap::DashSet;
use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};

pub struct Watcher {
    inner: Option<RecommendedWatcher>,
    files: Arc<DashSet<PathBuf>>,
    folders: HashSet<PathBuf>,
}

impl Watcher {
    pub fn new(on_change: impl Fn() + Send + 'static) -> Watcher {
        let files = Arc::new(DashSet::<PathBuf>::new());
        let watched = files.clone();
        let inner = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if event.is_ok_and(|it| {
                it.need_rescan()
                    || !it.kind.is_access() && it.paths.iter().any(|path| watched.contains(path))
            }) {
                on_change();
            }
        });
        let inner = inner
            .inspect_err(|error| {
                tracing::warn!("settings files are read again only on save: {error}")
            })
            .ok();
        Watcher { inner, files, folders: HashSet::new() }
    }

    /// The file need not exist. Its folder is watched, since saving often replaces a file.
    pub fn add(&mut self, file: &Path) {
        let (Some(watcher), Some(folder)) = (&mut self.inner, file.parent()) else { return };
        if !self.files.contains(file)
            && (self.folders.contains(folder)
                || watcher.watch(folder, RecursiveMode::NonRecursive).is_ok())
        {
            self.folders.insert(folder.to_owned());
            self.files.insert(file.to_owned());
        }
    }
}
