//! Reading and writing files that a project may have planted.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use crate::limits;

/// Reads a regular file of at most `limit` bytes. A pipe or a device could block, or never end.
pub fn read(path: &Path, limit: usize) -> Result<Vec<u8>, String> {
    let size = |metadata: io::Result<std::fs::Metadata>| match metadata {
        Ok(metadata) if metadata.is_file() => Ok(metadata.len()),
        Ok(_) => Err("it is not a regular file".to_owned()),
        Err(error) => Err(error.to_string()),
    };
    // Opening a device can have effects of its own, and the path may change before it is opened.
    size(path.metadata())?;
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(
        &mut options,
        rustix::fs::OFlags::NONBLOCK.bits() as i32,
    );
    let file = options.read(true).open(path).map_err(|error| error.to_string())?;
    let expected = size(file.metadata())?;
    read_all(file, expected, limit)
}

/// As [`read`] for a path that the user typed, which may also be a stream such as `/dev/stdin`.
pub fn read_named(path: &Path, limit: usize) -> Result<Vec<u8>, String> {
    match is_stream(path) {
        true => read_all(File::open(path).map_err(|error| error.to_string())?, 0, limit),
        false => read(path, limit),
    }
}

pub fn is_stream(path: &Path) -> bool {
    ["/dev/stdin", "/dev/null", "/dev/fd", "/proc/self/fd"].iter().any(|it| path.starts_with(it))
}

pub fn read_all(source: impl Read, expected: u64, limit: usize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::with_capacity(expected.min(limit as u64) as usize + 1);
    match source.take(limit as u64 + 1).read_to_end(&mut bytes) {
        Ok(length) if length > limit => Err(limits::too_large(limit)),
        Ok(_) => Ok(bytes),
        Err(error) => Err(error.to_string()),
    }
}

/// Replaces the file at the real path `target` in one step, keeping its owner and permissions.
/// `confirm` has the last word, once the new contents are on disk.
pub fn replace(
    target: &Path,
    bytes: &[u8],
    confirm: impl FnOnce() -> io::Result<()>,
) -> io::Result<()> {
    let folder = target.parent().unwrap_or(target);
    let mut draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Ok(existing) = target.metadata() {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only a privileged user may give a file away, and for any other it stays theirs.
            let _ = fchown(draft.as_file(), Some(existing.uid()), Some(existing.gid()));
        }
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    confirm()?;
    let mut draft = draft.into_temp_path();
    std::fs::rename(&draft, target)?;
    draft.disable_cleanup(true);
    Ok(())
}
