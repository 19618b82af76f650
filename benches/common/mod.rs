//! What the benchmarks share. Each uses only a part of it.

#![allow(dead_code)]

#[path = "../../tests/it/support/client.rs"]
pub mod client;
#[path = "../../tests/it/support/editing.rs"]
pub mod editing;

use std::path::{Path, PathBuf};

/// The folder of the JDK's sources, and the arguments after it.
pub fn arguments() -> (PathBuf, Vec<String>) {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let Some(sources) =
        arguments.next().map(PathBuf::from).filter(|it| it.join("java.base").is_dir())
    else {
        eprintln!("Give the folder into which OpenJDK 17's src.zip is unpacked, after `--`.");
        std::process::exit(2);
    };
    (sources, arguments.collect())
}

/// In edition 2, as the editors' clients start it.
pub fn start_server() -> client::Client {
    client::Client::with_settings(serde_json::json!({"edition": 2}))
}

pub fn java_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = all_files(folder);
    files.retain(|path| path.extension().is_some_and(|it| it == "java"));
    files
}

pub fn all_files(folder: &Path) -> Vec<PathBuf> {
    let entries = ignore::WalkBuilder::new(folder)
        .standard_filters(false)
        .sort_by_file_name(Ord::cmp)
        .build();
    entries.map(|entry| entry.unwrap().into_path()).filter(|path| path.is_file()).collect()
}
