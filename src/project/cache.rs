//! Files' reports on disk, each under a hash of all that it depends on.
//!
//! Nothing here can fail a run. An entry is written in one step and carries a checksum, so whatever
//! is missing, damaged or half written is a miss.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, SystemTime};

use blake3::{Hash, Hasher, OUT_LEN};
use etcetera::BaseStrategy;

use super::source::SourceFile;
use crate::fault::lock;
use crate::git::Repository;
use crate::render::report::FileReport;
use crate::{files, limits, paths};

/// Entries lie in a folder for the first byte of their key. Each folder has its share of the limit.
const BUCKETS: u64 = 256;

/// What a file takes on disk at least.
const BLOCK_BYTES: u64 = 4096;

/// An entry that is used is marked so this often, and those unused for longest are dropped first.
const MARK_AFTER: Duration = Duration::from_secs(24 * 60 * 60);

const DRAFT: &str = "draft-";

pub struct Cache {
    folder: PathBuf,
    /// Has taken in what all keys share.
    common: Hasher,
    grown: Mutex<BTreeSet<PathBuf>>,
}

impl Cache {
    /// The user's cache, for a run over `roots`. `None` if there is none to be had.
    pub fn open(roots: &[PathBuf]) -> Option<Cache> {
        let chosen =
            std::env::var_os("CYCLENS_CACHE_DIR").filter(|it| !it.is_empty()).map(PathBuf::from);
        let usual = || Some(etcetera::choose_base_strategy().ok()?.cache_dir().join("cyclens"));
        let written = std::path::absolute(chosen.or_else(usual)?).ok()?.join("reports");
        fs::create_dir_all(&written).ok()?;
        let folder = paths::real(&written).ok()?;

        let mut common = Hasher::new();
        match buildid::build_id() {
            Some(id) => common.update(id),
            None => common.update_reader(File::open(std::env::current_exe().ok()?).ok()?).ok()?,
        };
        // A checkout can bring files, but cannot know when the folder for them will be made.
        if is_in_project(&folder, roots) {
            common.update(format!("{:?}", folder.metadata().ok()?.created().ok()?).as_bytes());
        }
        Some(Cache { folder, common, grown: Mutex::default() })
    }

    pub fn key(&self, file: &SourceFile, bytes: &[u8]) -> Hash {
        let read_with = format!(
            "{:?}\0",
            (
                file.language.key(),
                file.is_of_unknown_kind,
                file.settings.metric,
                file.settings.encoding
            )
        );
        self.common.clone().update(read_with.as_bytes()).update(bytes).finalize()
    }

    pub fn get(&self, key: &Hash) -> Option<FileReport> {
        let path = self.path_of(key);
        let entry = files::read(&path, (limits::CACHE_BYTES / BUCKETS) as usize).ok()?;
        let (checksum, stored) = entry.split_first_chunk::<OUT_LEN>()?;
        (blake3::keyed_hash(key.as_bytes(), stored) == *checksum).then_some(())?;
        mark_as_used(&path);
        postcard::from_bytes(stored).ok()
    }

    pub fn put(&self, key: &Hash, report: &FileReport) -> Option<()> {
        let (path, stored) = (self.path_of(key), postcard::to_stdvec(report).ok()?);
        let bucket = path.parent()?;
        if !lock(&self.grown).contains(bucket) {
            let _ = fs::create_dir(bucket);
            bucket.symlink_metadata().ok().filter(|it| it.is_dir())?;
            lock(&self.grown).insert(bucket.to_owned());
        }
        let mut draft = tempfile::Builder::new().prefix(DRAFT).tempfile_in(bucket).ok()?;
        draft
            .write_all(
                &[blake3::keyed_hash(key.as_bytes(), &stored).as_bytes(), &stored[..]].concat(),
            )
            .ok()?;
        draft.persist(path).ok().map(drop)
    }

    fn path_of(&self, key: &Hash) -> PathBuf {
        let name = key.to_hex();
        self.folder.join(&name[..2]).join(name.as_str())
    }
}

impl Drop for Cache {
    fn drop(&mut self) {
        lock(&self.grown).iter().for_each(|bucket| trim(bucket, limits::CACHE_BYTES / BUCKETS));
    }
}

fn is_in_project(folder: &Path, roots: &[PathBuf]) -> bool {
    let mut places = roots.iter().map(|root| paths::followed(root)).chain([paths::here()]);
    places.any(|place| folder.starts_with(Repository::around(&place).map_or(place, |it| it.root)))
}

fn mark_as_used(entry: &Path) -> Option<()> {
    let metadata = entry.symlink_metadata().ok().filter(|it| it.is_file())?;
    (metadata.modified().ok()?.elapsed().ok()? > MARK_AFTER).then_some(())?;
    File::options().write(true).open(entry).ok()?.set_modified(SystemTime::now()).ok()
}

/// Keeps the latest entries that fit into `room` bytes, and touches no file that is not the cache's.
fn trim(bucket: &Path, room: u64) {
    let own = fs::read_dir(bucket).into_iter().flatten().flatten().filter_map(|entry| {
        let name = entry.file_name().into_string().ok()?;
        let metadata = entry
            .metadata()
            .ok()
            .filter(|_| name.starts_with(DRAFT) || Hash::from_hex(&name).is_ok())?;
        Some((
            metadata.modified().ok()?,
            metadata.len().next_multiple_of(BLOCK_BYTES).max(BLOCK_BYTES),
            entry.path(),
        ))
    });
    let (mut entries, mut taken) = (own.collect::<Vec<_>>(), 0);
    entries.sort_unstable();
    for (_, size, path) in entries.into_iter().rev() {
        match taken + size <= room {
            true => taken += size,
            false => drop(fs::remove_file(path)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_bucket_drops_what_was_used_longest_ago() {
        let bucket = tempfile::tempdir().unwrap();
        let names = [
            "a".repeat(64),
            "b".repeat(64),
            "draft-x".to_owned(),
            "c".repeat(64),
            "notes".to_owned(),
        ];
        for (age, name) in (1..).zip(&names) {
            let file = File::create(bucket.path().join(name)).unwrap();
            file.set_modified(SystemTime::now() - 2 * age * MARK_AFTER).unwrap();
        }
        mark_as_used(&bucket.path().join(&names[3]));
        trim(bucket.path(), 2 * BLOCK_BYTES);
        assert_eq!(
            names.map(|name| bucket.path().join(name).exists()),
            [true, false, false, true, true]
        );
    }
}
