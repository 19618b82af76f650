//! Reading and writing files that a project may have planted.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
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

/// Gives the file at the real path `target` new contents, unless it no longer holds `expected`.
///
/// It is written in place, since a new file would lack its owner, group, ACL and extended
/// attributes. A draft beside it shows first that there is room, and outlives a crash.
pub fn write(target: &Path, bytes: &[u8], expected: Option<&[u8]>) -> io::Result<()> {
    let folder = target.parent().unwrap_or(target);
    let mut draft = tempfile::Builder::new().prefix(".cyclens-").tempfile_in(folder)?;
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;

    let mut file = File::options()
        .read(true)
        .write(true)
        .create(expected.is_none())
        .truncate(false)
        .open(target)?;
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    if expected.is_some_and(|expected| expected != old) {
        return Err(io::Error::other("it changed meanwhile"));
    }
    let Err(error) = overwrite(&mut file, bytes) else { return Ok(()) };
    if overwrite(&mut file, &old).is_ok() {
        return Err(error);
    }
    let (_, kept) = draft.keep()?;
    Err(io::Error::other(format!(
        "{error}, and it is now damaged; its new contents are in {}",
        kept.display()
    )))
}

fn overwrite(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}
