//! URIs in the client's own spelling, however raw.

use std::path::PathBuf;

use percent_encoding::{
    AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode,
};
use tower_lsp_server::ls_types::Uri;

use crate::paths;

const WRAPPER: &str = "client:";

/// What would end or change the target of a Markdown link.
const ENCODED_IN_LINK: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'(')
    .add(b')')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'\\')
    .add(b'"')
    .add(b'`')
    .add(b'#');

#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct ClientUri(String);

/// Equal for all spellings of one document's URI.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum DocumentKey {
    File(PathBuf),
    Other(Vec<u8>),
}

impl ClientUri {
    pub fn new(spelling: &str) -> ClientUri {
        ClientUri(spelling.to_owned())
    }

    pub fn of_path(path: &std::path::Path) -> ClientUri {
        ClientUri(paths::as_uri(&path.to_string_lossy()))
    }

    /// Any text as a valid URI, which the framework lets through.
    pub fn wrap(spelling: &str) -> String {
        format!("{WRAPPER}{}", utf8_percent_encode(spelling, NON_ALPHANUMERIC))
    }

    pub fn unwrap(wrapped: &Uri) -> ClientUri {
        let encoded = wrapped.as_str().strip_prefix(WRAPPER).unwrap_or_default();
        ClientUri(percent_decode_str(encoded).decode_utf8_lossy().into_owned())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn key(&self) -> DocumentKey {
        self.path().map_or_else(
            || DocumentKey::Other(percent_decode_str(&self.0).collect()),
            DocumentKey::File,
        )
    }

    /// `None` unless this is a `file:` URI on this machine, or a Windows share.
    pub fn path(&self) -> Option<PathBuf> {
        let (_, rest) =
            self.0.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
        let local = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
        let local = if local.starts_with('/') { local } else { cfg!(windows).then_some(rest)? };
        let mut bytes: Vec<u8> = percent_decode_str(local).collect();
        if let [b'/', drive, b':', ..] = bytes.as_mut_slice() {
            drive.make_ascii_uppercase();
            bytes.drain(..usize::from(cfg!(windows)));
        }
        Some(paths::from_bytes(&bytes))
    }

    pub fn for_link(&self) -> String {
        utf8_percent_encode(&self.0, ENCODED_IN_LINK).to_string()
    }
}
