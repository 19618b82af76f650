//! `cyclens report` against parsing alone, and against other tools.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use rayon::prelude::*;

use crate::{CYCLENS, common, json_of, median_seconds, medians_in_turns, parser_for, seconds};

const FOLDER: &str = "java.base/java";
const SETTINGS: [&str; 6] = ["--edition", "2", "--languages", "java", "--jobs", "2"];
const REPORT: [&str; 3] = ["report", "--format", "json"];

/// Times all commands in turns, so that any two of its figures can be compared.
pub fn commands(sources: &Path) {
    for (name, rounds) in [(FOLDER, 9), ("", 3)] {
        let folder = sources.join(name);
        let files = measured_files(&folder);
        let mut cache = tempfile::tempdir().unwrap();
        let commands: [&[&str]; 4] = [&REPORT, &["check", "--no-cache"], &["check"], &["check"]];
        let [report, uncached, cold, warm, floor] = medians_in_turns(rounds, |index| {
            let Some(arguments) = commands.get(index) else { return parse_alone(&files) };
            // The last `check` finds the cache of the one before it.
            if index + 1 < commands.len() {
                cache = tempfile::tempdir().unwrap();
            }
            let mut command = common::client::cyclens();
            command.args(*arguments).args(SETTINGS).arg(&folder);
            command.env("CYCLENS_CACHE_DIR", cache.path()).stdout(Stdio::null());
            seconds(|| command.output().unwrap())
        });
        let (_, memory) = run(CYCLENS, &[&REPORT[..], &SETTINGS].concat(), &folder).unwrap();
        println!("  {}: {} files, {:.1} MB", folder.display(), files.len(), megabytes(&files));
        println!("    parsing alone: {floor:.2} s");
        println!(
            "    report: {report:.2} s, {:.2} of parsing alone; peak {memory:.0} MB",
            report / floor
        );
        println!("    check: {cold:.2} s, {:.2} of report", cold / report);
        println!("    check --no-cache: {uncached:.2} s");
        println!("    check, warm: {warm:.3} s, {:.1} times as fast", cold / warm);
        println!("    the cache: {:.0} MB", megabytes(&common::all_files(cache.path())));
    }
}

/// Those that cyclens takes, which leaves out generated ones.
fn measured_files(folder: &Path) -> Vec<PathBuf> {
    let mut report = json_of(&[&["report"][..], &SETTINGS].concat(), folder);
    let files = common::client::list(report["files"].take());
    files.iter().map(|file| file["path"].as_str().unwrap().into()).collect()
}

pub fn peers(sources: &Path) {
    let (folder, scratch) = (sources.join(FOLDER), tempfile::tempdir().unwrap());
    let config = scratch.path().join("checkstyle.xml");
    let doctype = r#"<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN" "configuration_1_3.dtd">"#;
    let modules = r#"<module name="Checker"><property name="haltOnException" value="false"/>
        <module name="TreeWalker"><module name="CyclomaticComplexity"/></module></module>"#;
    std::fs::write(&config, [doctype, modules].concat()).unwrap();
    // Edition 1 takes generated files too, as the peers do.
    let arguments = [&REPORT[..], &["--edition", "1", "--jobs", "2"]].concat();
    let report = || run(CYCLENS, &arguments, &folder).unwrap();
    let ours = median_seconds(5, report);
    println!("  cyclens: {ours:.2} s, peak {:.0} MB", report().1);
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
