//! `cyclens report` against parsing alone, and against other tools.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use rayon::prelude::*;

use crate::{CYCLENS, common, median_seconds, medians_in_turns, parser_for, seconds};

const FOLDER: &str = "java.base/java";
pub const REPORT: [&str; 5] = ["report", "--format", "json", "--jobs", "2"];

pub fn report(sources: &Path) {
    let folder = sources.join(FOLDER);
    let (some, all) = (common::java_files(&folder), common::java_files(sources));
    let mut memory = 0.0;
    let [floor, ours, whole_floor, time] = medians_in_turns(5, |index| match index {
        0 => parse_alone(&some),
        1 => run(CYCLENS, &REPORT, &folder).unwrap().0,
        2 => parse_alone(&all),
        _ => run(CYCLENS, &REPORT, sources).inspect(|it| memory = it.1.max(memory)).unwrap().0,
    });
    println!(
        "  {FOLDER}, {} files, {:.1} MB: {ours:.2} s; parsing alone {floor:.2} s; ratio {:.2}",
        some.len(),
        megabytes(&some),
        ours / floor
    );

    let per_byte = |all_time: f64, some_time: f64| {
        (all_time / megabytes(&all)) / (some_time / megabytes(&some))
    };
    println!(
        "  everything, {} files, {:.1} MB: {time:.2} s, peak {memory:.0} MB; time per byte {:.2} of the above",
        all.len(),
        megabytes(&all),
        per_byte(time, ours)
    );
    println!(
        "  everything, parsing alone: {whole_floor:.2} s; time per byte {:.2} of the above; ratio {:.2}",
        per_byte(whole_floor, floor),
        time / whole_floor
    );
}

pub fn cache(sources: &Path) {
    for (name, rounds) in [(FOLDER, 9), ("", 3)] {
        let (folder, mut cache) = (sources.join(name), tempfile::tempdir().unwrap());
        let [report, uncached, cold, warm] = medians_in_turns(rounds, |index| {
            if index < 3 {
                cache = tempfile::tempdir().unwrap();
            }
            let arguments: &[&str] =
                [&["report"][..], &["check", "--no-cache"], &["check"], &["check"]][index];
            let mut command = common::client::cyclens();
            command.args(arguments).arg(&folder).env("CYCLENS_CACHE_DIR", cache.path());
            seconds(|| command.output().unwrap())
        });
        let entries = common::all_files(cache.path());
        println!(
            "  {}: check cold {cold:.2} s, which is {:.2} of --no-cache and {:.2} of report; warm {warm:.3} s, {:.1} times as fast; {:.0} MB of entries",
            folder.display(),
            cold / uncached,
            cold / report,
            cold / warm,
            megabytes(&entries)
        );
    }
}

pub fn peers(sources: &Path) {
    let (folder, scratch) = (sources.join(FOLDER), tempfile::tempdir().unwrap());
    let config = scratch.path().join("checkstyle.xml");
    let doctype = r#"<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN" "configuration_1_3.dtd">"#;
    let modules = r#"<module name="Checker"><property name="haltOnException" value="false"/>
        <module name="TreeWalker"><module name="CyclomaticComplexity"/></module></module>"#;
    std::fs::write(&config, [doctype, modules].concat()).unwrap();
    let ours = median_seconds(5, || run(CYCLENS, &REPORT, &folder));
    println!("  cyclens: {ours:.2} s, peak {:.0} MB", run(CYCLENS, &REPORT, &folder).unwrap().1);
    for (peer, arguments) in [
        ("lizard", &["-t", "2", "-l", "java"][..]),
        ("bca", &["metrics", "-O", "json", "-j", "2", "--paths"]),
        ("checkstyle", &["-c", config.to_str().unwrap()]),
    ] {
        match run(peer, arguments, &folder) {
            Some((time, memory)) => println!(
                "  {peer} {}: {time:.2} s, peak {memory:.0} MB; cyclens is {:.1} times as fast",
                arguments.join(" "),
                time / ours
            ),
            None => println!("  {peer} is not installed"),
        }
    }
}

/// Reads and parses the files as they are, on two threads.
pub fn parse_alone(files: &[PathBuf]) -> f64 {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    let parse = |parser: &mut tree_sitter::Parser, path: &PathBuf| {
        parser.set_language(&grammar_of(path)).unwrap();
        drop(parser.parse(std::fs::read(path).unwrap(), None))
    };
    seconds(|| {
        pool.install(|| {
            files.par_iter().with_max_len(8).for_each_init(|| parser_for(&files[0]), parse)
        })
    })
}

/// cyclens reads JavaScript with the grammar of TSX, but others would take its own.
fn grammar_of(path: &Path) -> tree_sitter::Language {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("js" | "jsx" | "mjs" | "cjs") => tree_sitter_javascript::LANGUAGE.into(),
        _ => cyclens::internals::grammar(path).unwrap(),
    }
}

/// Seconds and peak megabytes with an empty cache, or `None` if there is no such program.
pub fn run(program: &str, arguments: &[&str], path: &Path) -> Option<(f64, f64)> {
    let (mut command, mut output) = (Command::new("/usr/bin/time"), None);
    let cache = tempfile::tempdir().unwrap();
    command.env("CYCLENS_CACHE_DIR", cache.path());
    command.args(["-f", "%M", program]).args(arguments).arg(path).stdout(Stdio::null());
    let time = seconds(|| output = Some(command.output().expect("GNU time is installed")));
    let output = output.filter(|it| it.status.code() != Some(127))?;
    assert!(program != CYCLENS || matches!(output.status.code(), Some(0 | 2)));
    Some((
        time,
        String::from_utf8_lossy(&output.stderr).lines().last()?.parse::<f64>().ok()? * 1024.0 / 1e6,
    ))
}

pub fn megabytes(files: &[PathBuf]) -> f64 {
    files.iter().map(|path| path.metadata().unwrap().len()).sum::<u64>() as f64 / 1e6
}
