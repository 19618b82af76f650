//! `cyclens check`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::arguments::{Check, CheckFormat};
use super::gate::Baselines;
use super::run::Run;
use super::since::Since;
use super::{Outcome, Status, output};
use crate::analysis::Level;
use crate::baseline::{self, Baseline, Comparison, Record, Standing};
use crate::project::{Measured, SourceFile};
use crate::render::report::{
    FileReport, checkstyle, github, gitlab, json, markdown, sarif, snippets,
};
use crate::render::words::count;
use crate::{files, hints, limits, paths};

pub fn run(arguments: &Check) -> Outcome {
    let mut run = Run::over(&arguments.sources)?;
    if let Some(path) = &arguments.write_baseline {
        return write_baseline(path, run, &arguments.sources.paths);
    }
    let gate = Gate::new(arguments, &run)?;
    let (mut files, tallies) = run.reports(|file, measured| gate.check(file, measured))?;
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
    gate.note_unused(&run, &files, &tallies, &arguments.sources.paths);

    let warned: usize = files.iter().map(|file| file.functions.len()).sum();
    let tangled = files
        .iter()
        .flat_map(|file| &file.functions)
        .filter(|it| it.level == Level::Tangled)
        .count();
    let (functions, accepted) =
        tallies.iter().fold((0, 0), |sum, it| (sum.0 + it.functions, sum.1 + it.accepted));
    let accepted = if accepted > 0 {
        format!(", {accepted} more accepted as no worse than before")
    } else {
        String::new()
    };
    output::note(&format!(
        "{} in {}, {warned} warned, {tangled} tangled{accepted}",
        count(functions, "function"),
        count(files.len(), "file")
    ));
    Ok(run.status.max(if warned > 0 { Status::Warnings } else { Status::Done }))
}

/// What lets a warning pass.
struct Gate {
    baselines: Baselines,
    since: Option<Since>,
    /// How many hints the format shows.
    hints: usize,
}

#[derive(Default)]
struct Tally {
    functions: usize,
    accepted: usize,
    unused: Vec<String>,
}

impl Gate {
    fn new(arguments: &Check, run: &Run) -> Outcome<Gate> {
        let since = arguments
            .since
            .as_deref()
            .map(|revision| Since::new(revision, &run.project.files, &arguments.sources.paths))
            .transpose()?;
        Ok(Gate {
            baselines: Baselines::of(arguments.baseline.as_deref(), &run.project.files)?,
            since,
            hints: if arguments.format == CheckFormat::Json { hints::MAX_HINTS } else { 1 },
        })
    }

    /// The report with only the functions that fail.
    fn check(&self, file: &SourceFile, mut measured: Measured) -> Outcome<(FileReport, Tally)> {
        let (report, functions) = (&measured.report, measured.report.functions.len());
        let against =
            |records: &[Record]| baseline::compare_warned(records, report.records(), functions);
        let Comparison { mut standings, unused } = against(self.baselines.records(file));
        let mut failing: Vec<usize> = report.records().map(|(index, _)| index).collect();
        if let Some(since) = self.since.as_ref().filter(|_| !failing.is_empty()) {
            baseline::accept_too(&mut standings, against(&since.records(file, report)?).standings);
        }
        let accepted =
            failing.extract_if(.., |&mut index| standings[index] == Standing::Accepted).count();
        failing.iter().try_for_each(|&index| measured.advise(index, self.hints))?;
        let mut report = measured.finish(self.hints);
        report.functions = failing
            .into_iter()
            .map(|index| report.functions[index].clone().worse_than(standings[index].before()))
            .collect();
        Ok((report, Tally { functions, accepted, unused }))
    }

    fn note_unused(&self, run: &Run, files: &[FileReport], tallies: &[Tally], roots: &[PathBuf]) {
        let mut unused = Vec::new();
        for (file, tally) in files.iter().zip(tallies).filter(|(file, _)| file.errors.is_empty()) {
            unused.extend(
                tally.unused.iter().map(|identity| format!("\n  {}: {identity}", file.path)),
            );
        }
        let here = paths::here();
        for (path, records) in
            self.baselines.all.values().flat_map(|baseline| vanished(baseline, run, roots))
        {
            unused.extend(records.iter().map(|record| {
                format!("\n  {}: {}", paths::relative(&path, &here), record.identity)
            }));
        }
        if !unused.is_empty() {
            output::note(&format!(
                "note: these baseline entries are no longer needed; --write-baseline drops them:{}",
                unused.concat()
            ));
        }
    }
}

/// Entries of files outside `roots`, and of what could not be measured, stay as they are.
pub(super) fn write_baseline(path: &Path, mut run: Run, roots: &[PathBuf]) -> Outcome {
    // A link may be the project's, so it is followed only to what is a baseline already.
    let is_free = path.symlink_metadata().map_or(true, |it| it.is_file() && it.len() == 0);
    let mut baseline = match Baseline::parse(path, files::read(path, limits::DATA_BYTES)) {
        Ok(existing) => existing,
        Err(_) if is_free => Baseline::empty(path),
        Err(message) => {
            return Err(format!(
                "{message}\n  The file is left as it is. Mend or delete it, then write the baseline again."
            ));
        }
    };
    let (files, records) = run.reports(|_, measured| {
        let records: Vec<Record> = measured.report.records().map(|(_, record)| record).collect();
        Ok((measured.into_complaints(), records))
    })?;
    let gone: Vec<PathBuf> =
        vanished(&baseline, &run, roots).into_iter().map(|(path, _)| path).collect();
    gone.iter().for_each(|path| baseline.set(path, Vec::new()));
    for ((file, report), mut records) in run.project.files.iter().zip(files).zip(records) {
        if !report.errors.is_empty() {
            let mut kept = baseline.records(&file.path).to_vec();
            kept.retain(|old| records.iter().all(|new| new.identity != old.identity));
            records.append(&mut kept);
        }
        baseline.set(&file.path, records);
    }
    let entries = baseline
        .write()
        .map_err(|error| format!("{}: cannot write the baseline: {error}", path.display()))?;
    output::note(&format!("{} accepts {}", path.display(), count(entries, "function")));
    Ok(run.status)
}

/// The baseline's files that lie under `roots` and are deleted, ignored or excluded.
fn vanished<'b>(
    baseline: &'b Baseline,
    run: &Run,
    roots: &[PathBuf],
) -> Vec<(PathBuf, &'b [Record])> {
    let roots: Vec<PathBuf> = roots.iter().filter_map(|root| paths::real(root).ok()).collect();
    let present: HashSet<&Path> =
        run.project.files.iter().map(|file| file.path.as_path()).collect();
    // After an error, a file may be missing only because its folder or its settings were not read.
    let is_gone = |path: &Path| {
        !present.contains(path)
            && !run.project.unselected.contains_key(path)
            && (run.status == Status::Done || matches!(path.try_exists(), Ok(false)))
    };
    baseline
        .files()
        .filter(|(path, _)| roots.iter().any(|root| path.starts_with(root)) && is_gone(path))
        .collect()
}
