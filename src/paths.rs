//! Paths, treated alike by the command line and the server.

#[cfg(unix)]
use std::os::unix::fs::MetadataExt;
use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

const ENCODED_IN_URI: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

/// `path` without links, and on Windows without the `\\?\` that git cannot read.
pub fn real(path: &Path) -> std::io::Result<PathBuf> {
    dunce::canonicalize(path)
}

/// The resolved working folder.
pub fn here() -> PathBuf {
    real(Path::new(".")).unwrap_or_default()
}

/// Whether opening `path` would make Windows log in to another machine.
pub fn is_remote(path: &Path) -> bool {
    use std::path::Prefix::{Disk, VerbatimDisk};
    matches!(path.components().next(), Some(Component::Prefix(it)) if !matches!(it.kind(), Disk(_) | VerbatimDisk(_)))
}

/// `file` in its real folder: absolute, and without `..` or links above it.
pub fn resolved(file: &Path) -> PathBuf {
    let absolute = std::path::absolute(file).unwrap_or_else(|_| file.to_owned());
    let folder = absolute.parent().and_then(|folder| real(folder).ok());
    folder
        .zip(absolute.file_name())
        .map_or(absolute.clone(), |(folder, name)| as_stored(folder.join(name)))
}

/// `file`, which is in a real folder, with the case that its name has on disk.
pub fn as_stored(file: PathBuf) -> PathBuf {
    let may_differ = cfg!(any(windows, target_os = "macos")) && !file.is_symlink();
    may_differ.then(|| real(&file).ok()).flatten().unwrap_or(file)
}

/// `path` as it is shown, with `/` on every system.
pub fn shown(path: &Path) -> String {
    dunce::simplified(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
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

pub fn from_bytes(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(bytes).into_owned().into();
}

/// The file that holds the text of the resolved `file`: itself, unless it is a link.
pub fn followed(file: &Path) -> PathBuf {
    real(file).unwrap_or_else(|_| file.to_owned())
}

/// Whether two paths are spellings of one file.
pub fn are_one_file(first: &Path, second: &Path) -> bool {
    #[cfg(unix)]
    let id =
        |path: &Path| path.metadata().ok().map(|it| (MetadataExt::dev(&it), MetadataExt::ino(&it)));
    #[cfg(not(unix))]
    let id = |path: &Path| real(path).ok();
    id(first).is_some_and(|first| Some(first) == id(second))
}

/// A `file:` URI for an absolute path, and a relative reference for any other.
pub fn as_uri(path: &str) -> String {
    let path = path.replace(std::path::MAIN_SEPARATOR, "/");
    let (opening, rest) = match path.as_bytes() {
        [drive, b':', b'/', ..] if cfg!(windows) => {
            (format!("file:///{}:", char::from(*drive)), &path[2..])
        }
        [b'/', b'/', ..] if cfg!(windows) => ("file:".to_owned(), &path[..]),
        [b'/', ..] => ("file://".to_owned(), &path[..]),
        _ => (String::new(), &path[..]),
    };
    format!("{opening}{}", utf8_percent_encode(rest, ENCODED_IN_URI))
}
