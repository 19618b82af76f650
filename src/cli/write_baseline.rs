//! `cyclens check --write-baseline`.

use std::path::{Path, PathBuf};

use super::baselines::vanished;
use super::run::Run;
use super::{Outcome, links, output};
use crate::baseline::{Baseline, Record, RecordKind};
use crate::render::report::FileReport;
use crate::render::words::count;
use crate::{files, limits, paths};

/// Entries of files outside `roots`, and of what could not be measured, stay as they are.
pub fn run(path: &Path, mut run: Run, roots: &[PathBuf]) -> Outcome {
    let mut baseline = opened(path, roots).map_err(|message| {
        format!("{message}\n  The file is left as it is. Mend or delete it, then write the baseline again.")
    })?;
    let (mut reports, _) = run.quiet_reports(|_, measured| Ok((measured.finish(0), ())))?;
    let mut entries = Vec::new();
    for (file, report) in run.project.files.iter().zip(&mut reports) {
        entries.push(entries_of(report, baseline.records(&file.path)));
    }
    run.complain(&reports);

    let gone: Vec<PathBuf> =
        vanished(&baseline, &run, roots).into_iter().map(|(path, _)| path).collect();
    gone.iter().for_each(|path| baseline.set(path, Vec::new()));
    for (file, records) in run.project.files.iter().zip(entries) {
        baseline.set(&file.path, records);
    }
    let written = baseline
        .write()
        .map_err(|error| format!("{}: cannot write the baseline: {error}", path.display()))?;
    output::note(&format!("{} accepts {}", path.display(), count(written, "function")));
    Ok(run.status)
}

/// A link may be the project's, so it is followed only to a baseline, and never out of the project.
fn opened(path: &Path, roots: &[PathBuf]) -> Outcome<Baseline> {
    let roots: Vec<PathBuf> = roots.iter().map(|root| paths::followed(root)).collect();
    if let Some(link) = links::leading_out(path, &roots) {
        return Err(format!("{} is a link out of the project", link.display()));
    }
    let is_free = path.symlink_metadata().map_or(true, |it| it.is_file() && it.len() == 0);
    Baseline::parse(path, files::read(path, limits::DATA_BYTES))
        .or_else(|message| if is_free { Ok(Baseline::empty(path)) } else { Err(message) })
}

/// The entries of one file. The errors that they accept become notices.
fn entries_of(report: &mut FileReport, old: &[Record]) -> Vec<Record> {
    let is_measured = |entry: &Record| {
        report
            .records
            .iter()
            .any(|new| new.kind == RecordKind::Function && new.name() == entry.name())
    };
    let has_errors = !report.errors.is_empty();
    let may_be_hidden =
        |entry: &&Record| has_errors && entry.kind != RecordKind::Unreadable && !is_measured(entry);
    let mut entries: Vec<Record> = old.iter().filter(may_be_hidden).cloned().collect();
    let hidden = entries.len();
    entries.extend(
        report
            .records
            .iter()
            .filter(|record| record.kind == RecordKind::Function && record.is_flagged())
            .cloned(),
    );

    for error in std::mem::take(&mut report.errors) {
        // A bracket that is missing from a function which was measured before is a slip.
        let was_measured = |name: &str| {
            !name.is_empty() && entries[..hidden].iter().any(|entry| entry.place.ends_with(name))
        };
        match error
            .unreadable
            .as_ref()
            .filter(|code| !(code.is_unbalanced && was_measured(&code.name)))
        {
            Some(code) => {
                entries.push(Record::unreadable(code.name.clone(), code.text));
                report.notices.push((
                    error.line,
                    "this code cannot be read, and is accepted while its text stays as it is"
                        .to_owned(),
                ));
            }
            None => report.errors.push(error),
        }
    }
    entries
}
