//! The server, through stdio.

use std::path::Path;
use std::time::{Duration, Instant};

use serde_json::json;

use crate::common::client::{Client, file_uri};
use crate::common::editing::{offset, replace};
use crate::{common, java_parser, percentile};

const LONG_FILE: &str = "java.desktop/java/awt/Component.java";
/// Most of its prefixes are broken code.
const TYPED: &str = "if (count > limit(\"a\")) { count = 0; } ";
const KEY_INTERVAL: Duration = Duration::from_millis(100);

pub fn typing(sources: &Path) {
    let path = sources.join(LONG_FILE);
    let (uri, mut text, mut parser) =
        (file_uri(&path), std::fs::read_to_string(&path).unwrap(), java_parser());
    let parses = (0..15).map(|_| {
        let (start, _tree) = (Instant::now(), parser.parse(&text, None));
        start.elapsed().as_secs_f64()
    });
    let parse = percentile(parses.collect(), 50);
    let show = |what: &str, time: f64| {
        println!("  {what}: {:.1} ms, {:.2} of one parse", 1e3 * time, time / parse)
    };
    println!(
        "  {LONG_FILE}, {} lines: one parse takes {:.1} ms",
        text.lines().count(),
        1e3 * parse
    );

    let mut started = Vec::new();
    let start = (0..15).map(|_| {
        started.clear();
        let (start, mut client) = (Instant::now(), Client::start());
        client.open(&uri, &text);
        client.lenses(&uri);
        let time = client.arrival - start;
        started.push(client);
        time.as_secs_f64()
    });
    show("start to first lenses", percentile(start.collect(), 50));

    let client = &mut started[0];
    for (place, verdict) in [("an ordinary method", "fine"), ("the worst method", "warned")] {
        let function = client
            .functions(&uri)
            .into_iter()
            .find(|it| it["verdict"] == verdict && it["kind"] == "method")
            .unwrap();
        let name = offset(&text, &function["range"]["end"]);
        let at = name + text[name..].find('{').unwrap() + 1;
        let mut times = Vec::new();
        for _ in 0..2 {
            let keys =
                (0..TYPED.len()).map(|index| (at + index..at + index, &TYPED[index..=index]));
            let backspaces = (0..TYPED.len()).rev().map(|index| (at + index..at + index + 1, ""));
            for (range, typed) in keys.chain(backspaces) {
                let change = json!([replace(&mut text, range, typed, "utf-16")]);
                let start = Instant::now();
                client.change(&uri, change);
                client.lenses(&uri);
                times.push((client.arrival - start).as_secs_f64());
                std::thread::sleep(KEY_INTERVAL);
                client.inbox.clear();
            }
        }
        show(&format!("a key to fresh lenses in {place}, median"), percentile(times.clone(), 50));
        show(&format!("a key to fresh lenses in {place}, p95"), percentile(times, 95));
    }
}

pub fn memory(sources: &Path) {
    let (files, mut client) =
        (common::java_files(&sources.join("java.base/java")), Client::start());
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
