//! What the server holds, and what it does when idle.

use std::path::Path;
use std::time::Duration;

use crate::common;
use crate::common::client::file_uri;

pub fn memory(sources: &Path) {
    let (files, mut client) =
        (common::java_files(&sources.join("java.base/java")), common::start_server());
    let files: Vec<_> = files
        .iter()
        .step_by(files.len() / 200)
        .take(200)
        .map(|it| (file_uri(it), std::fs::read_to_string(it).unwrap()))
        .collect();
    let bytes: usize = files.iter().map(|file| file.1.len()).sum();
    for (uri, text) in &files {
        client.open(uri, text);
        client.diagnostics(uri);
    }
    println!(
        "  {} files of {:.1} MB open: {:.0} MB",
        files.len(),
        bytes as f64 / 1e6,
        client.memory("VmRSS")
    );
    for (uri, text) in &files {
        client.set_text(uri, &format!("{text}\n"));
        client.diagnostics(uri);
    }
    println!(
        "  after an edit in each: {:.0} MB, peak {:.0} MB",
        client.memory("VmRSS"),
        client.memory("VmHWM")
    );

    let ticks = || {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", client.process.id())).unwrap();
        stat.split(' ').skip(13).take(2).map(|it| it.parse::<u64>().unwrap()).sum::<u64>()
    };
    std::thread::sleep(Duration::from_secs(1));
    let before = ticks();
    std::thread::sleep(Duration::from_secs(5));
    println!("  CPU in 5 idle seconds: {} ticks of 10 ms", ticks() - before);
}
