//! Notices changes of settings files, baselines and git's HEAD.
//!
//! A client that watches files tells of most changes at once. For other clients, and for files
//! outside the workspace, each open document's files are looked at in turns. Unlike a watcher of
//! the system that holds no folder open, and it outlasts a folder that is deleted and made again.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// Files that need not exist, each as it was before it was read.
#[derive(Default)]
pub struct Watched(Vec<(PathBuf, Option<Stamp>)>);

/// How files are now. Documents share most of theirs.
#[derive(Default)]
pub struct Look(HashMap<PathBuf, Option<Stamp>>);

#[derive(Clone, Copy, PartialEq)]
struct Stamp {
    modified: Option<SystemTime>,
    length: u64,
    identity: u64,
}

impl Watched {
    pub fn add(&mut self, file: PathBuf) {
        let stamp = Stamp::of(&file);
        self.0.push((file, stamp));
    }

    pub fn has_changed(&self, now: &mut Look) -> bool {
        self.0.iter().any(|(file, then)| {
            *now.0.entry(file.clone()).or_insert_with(|| Stamp::of(file)) != *then
        })
    }
}

impl Stamp {
    /// Of a folder, only that it is there.
    fn of(file: &Path) -> Option<Stamp> {
        let metadata = file.metadata().ok()?;
        #[cfg(unix)]
        let identity = std::os::unix::fs::MetadataExt::ino(&metadata);
        #[cfg(not(unix))]
        let identity = 0;
        Some(match metadata.is_dir() {
            true => Stamp { modified: None, length: 0, identity },
            false => Stamp { modified: metadata.modified().ok(), length: metadata.len(), identity },
        })
    }
}
