//! `cyclens check`.

use std::path::PathBuf;

use super::arguments::{Check, CheckFormat};
use super::baselines::{Baselines, vanished};
use super::gate::{Gate, Tally};
use super::run::Run;
use super::since::Since;
use super::{Outcome, Status, output, write_baseline};
use crate::baseline::Record;
use crate::render::report::{
    FileReport, Totals, checkstyle, github, gitlab, json, markdown, sarif, snippets,
};
use crate::render::words::count;
use crate::{hints, paths};

pub fn run(arguments: &Check) -> Outcome {
    let mut run = Run::over(&arguments.sources)?;
    if arguments.format == CheckFormat::Text {
        run.suggest_init();
    }
    if let Some(path) = &arguments.write_baseline {
        return write_baseline::run(path, run, &arguments.sources.paths);
    }
    let gate = gate(arguments, &run)?;
    let (mut files, mut tallies) =
        run.quiet_reports(|file, measured| gate.check(file, measured))?;
    let moved = gate.accept_moved(&run.project.files, &mut files, &mut tallies)?;
    run.complain(&files);
    if !matches!(arguments.format, CheckFormat::Text | CheckFormat::Json) {
        run.root_paths(&mut files);
    }
    match arguments.format {
        CheckFormat::Text => output::coloured(|out| snippets::write(out, &files)),
        CheckFormat::Json => output::plain(|out| json::write(out, &files)),
        CheckFormat::Sarif => output::plain(|out| sarif::write(out, &files)),
        CheckFormat::Github => output::plain(|out| github::write(out, &files)),
        CheckFormat::Gitlab => output::plain(|out| gitlab::write(out, &files)),
        CheckFormat::Checkstyle => output::plain(|out| checkstyle::write(out, &files)),
        CheckFormat::Markdown => output::plain(|out| markdown::write(out, &files)),
    }?;
    note_unused(unused(&gate, &run, &files, &tallies, &arguments.sources.paths), moved);

    let totals = Totals::of(&files);
    let (functions, accepted) =
        tallies.iter().fold((0, 0), |sum, it| (sum.0 + it.functions, sum.1 + it.accepted));
    let accepted = if accepted > 0 {
        format!(", {accepted} more accepted as no worse than before")
    } else {
        String::new()
    };
    output::note(&format!(
        "{} in {}, {totals}{accepted}",
        count(functions, "function"),
        count(files.len(), "file")
    ));
    if totals.failing < totals.warned && arguments.format == CheckFormat::Text {
        output::note("note: borderline does not fail the check. `--level tangled` leaves it out.");
    }
    Ok(run.status.max(if totals.failing > 0 { Status::Warnings } else { Status::Done }))
}

fn gate(arguments: &Check, run: &Run) -> Outcome<Gate> {
    let files = &run.project.files;
    let since = arguments
        .since
        .as_deref()
        .map(|revision| Since::new(revision, files, &arguments.sources.paths));
    Ok(Gate {
        since: since.transpose()?,
        baselines: Baselines::of(arguments.baseline.as_deref(), files)?,
        hints: if arguments.format == CheckFormat::Json { hints::MAX_HINTS } else { 1 },
    })
}

/// The entries that their own files do not need, each with that file's path.
fn unused(
    gate: &Gate,
    run: &Run,
    files: &[FileReport],
    tallies: &[Tally],
    roots: &[PathBuf],
) -> Vec<(String, Record)> {
    let mut unused = Vec::new();
    for (file, tally) in files.iter().zip(tallies).filter(|(file, _)| file.errors.is_empty()) {
        unused.extend(tally.unused.iter().map(|record| (file.path.clone(), record.clone())));
    }
    let here = paths::here();
    for (path, records) in
        gate.baselines.all.values().flat_map(|baseline| vanished(baseline, run, roots))
    {
        unused.extend(records.iter().map(|record| (paths::relative(&path, &here), record.clone())));
    }
    unused
}

fn note_unused(mut unused: Vec<(String, Record)>, moved: Vec<Record>) {
    unused.retain(|(_, record)| !moved.contains(record));
    if !unused.is_empty() {
        let lines: String =
            unused.iter().map(|(path, record)| format!("\n  {path}: {}", record.name())).collect();
        output::note(&format!(
            "note: these baseline entries are no longer needed; --write-baseline drops them:{lines}"
        ));
    }
}
