//! Paths and files, treated alike by the command line and the server.

use std::io::Read;
use std::path::{Component, Path, PathBuf};

use crate::{limits, text};

/// `file` in its real folder: absolute, and without `..` or links above it.
pub fn resolved(file: &Path) -> PathBuf {
    let absolute = std::path::absolute(file).unwrap_or_else(|_| file.to_owned());
    let folder = absolute.parent().and_then(|folder| folder.canonicalize().ok());
    folder.zip(absolute.file_name()).map_or(absolute.clone(), |(folder, name)| folder.join(name))
}

/// The way from `folder` to `file`, with `/` on every system. Both are resolved.
pub fn relative(file: &Path, folder: &Path) -> String {
    let shared = file.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let steps = up.chain(file.components().skip(shared));
    steps.map(|step| step.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// The inverse of [`relative`].
pub fn joined(folder: &Path, relative: &str) -> PathBuf {
    let mut path = folder.to_owned();
    for step in relative.split('/') {
        match step {
            ".." => drop(path.pop()),
            _ => path.push(step),
        }
    }
    path
}

pub fn read_text(path: &Path) -> Result<String, String> {
    std::fs::read(path).map_err(|error| error.to_string()).and_then(text::decode)
}

/// Reads a source file, but never more of it than the limit allows.
pub fn read_source(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| {
        bytes.reserve(file.metadata()?.len().min(limits::FILE_BYTES as u64) as usize + 1);
        file.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)
    });
    match read {
        Ok(length) if length > limits::FILE_BYTES => Err(limits::file_too_large()),
        Ok(_) => text::decode(bytes),
        Err(error) => Err(format!("cannot read the file: {error}")),
    }
}

pub fn from_bytes(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(bytes).into_owned().into();
}
