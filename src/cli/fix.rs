//! `cyclens fix`.

use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::arguments::Fix;
use super::baselines::Baselines;
use super::run::Run;
use super::{Outcome, links, output};
use crate::analysis::Analysis;
use crate::baseline::{self, Record, Standing};
use crate::git::Repository;
use crate::project::SourceFile;
use crate::render::diff;
use crate::render::words::count;
use crate::{files, hints, paths};

#[derive(Default)]
struct Fixed {
    diff: Vec<u8>,
    moves: usize,
    /// The functions that are warned before and after.
    warned: (usize, usize),
    /// The warned functions that are left alone, since the baseline accepts them.
    accepted: usize,
}

pub fn run(arguments: &Fix) -> Outcome {
    let mut run = Run::over(&arguments.sources)?;
    run.suggest_init();
    let roots: Vec<PathBuf> = arguments
        .sources
        .paths
        .iter()
        .map(|it| paths::followed(it))
        .filter(|it| it.is_dir())
        .collect();
    keep_one_name_each(&mut run.project.files, &roots);
    let top = top_of_patch(&run.project.files);
    let baselines = match arguments.no_baseline {
        true => Baselines::default(),
        false => Baselines::of(arguments.baseline.as_deref(), &run.project.files)?,
    };
    let (_, results) = run.reports(|file, mut measured| {
        let bytes = measured.bytes.clone();
        let warned = measured.report.warned().len();
        let mut fixed = match warned {
            0 => Fixed::default(),
            _ => fix(arguments, &baselines, &top, file, &bytes, measured.analysis()?)?,
        };
        fixed.accepted = warned.saturating_sub(fixed.warned.0);
        Ok((measured.into_complaints(), fixed))
    })?;
    if !arguments.write {
        output::plain(|out| results.iter().try_for_each(|fixed| out.write_all(&fixed.diff)))?;
        if top != paths::here() && results.iter().any(|fixed| !fixed.diff.is_empty()) {
            output::note(&format!("note: apply the diff in {}", top.display()));
        }
    }
    let total = |of: fn(&Fixed) -> usize| results.iter().map(of).sum::<usize>();
    let (verb, more) = (
        if arguments.write { "made" } else { "would make" },
        total(|it| it.warned.1) > 0 && !arguments.extract,
    );
    output::note(&format!(
        "{verb} {} in {}; warned functions: {} before, {} after{}",
        count(total(|it| it.moves), "move"),
        count(total(|it| usize::from(it.moves > 0)), "file"),
        total(|it| it.warned.0),
        total(|it| it.warned.1),
        if more { "; --extract also extracts functions" } else { "" },
    ));
    note_accepted(arguments, &baselines, &run.project.files, &results);
    Ok(run.status)
}

/// Names each baseline that kept warned functions from being fixed.
fn note_accepted(arguments: &Fix, baselines: &Baselines, files: &[SourceFile], results: &[Fixed]) {
    let mut accepted_by: BTreeMap<&Path, usize> = BTreeMap::new();
    for (file, fixed) in files.iter().zip(results).filter(|(_, fixed)| fixed.accepted > 0) {
        if let Some(baseline) = baselines.of_file(file) {
            *accepted_by.entry(&baseline.path).or_default() += fixed.accepted;
        }
    }
    let here = paths::here();
    let remedy =
        if arguments.baseline.is_some() { "--no-baseline in its place" } else { "--no-baseline" };
    for (path, accepted) in accepted_by {
        output::note(&format!(
            "note: the baseline {} accepts {}, which fix leaves alone. To fix what it accepts, pass {remedy}.",
            paths::shown(path.strip_prefix(&here).unwrap_or(path)),
            count(accepted, "warned function"),
        ));
    }
}

/// A file is fixed once however many links lead to it, and no link leads a fix out of its project.
fn keep_one_name_each(files: &mut Vec<SourceFile>, roots: &[PathBuf]) {
    let mut reported = HashSet::new();
    files.retain(|file| {
        let link = links::leading_out(&file.written, roots);
        if let Some(link) = link.as_ref().filter(|&link| reported.insert(link.clone())) {
            output::warning(&format!(
                "{} is a link out of the project, and is left alone",
                paths::shown(link)
            ));
        }
        link.is_none()
    });
    let mut taken: HashSet<PathBuf> = files.iter().map(|file| file.path.clone()).collect();
    files.retain(|file| {
        let real = paths::followed(&file.path);
        real == file.path || taken.insert(real)
    });
}

/// Where a diff's paths start. None may hold `..`, so it is the working folder only if all files
/// are below that, and else the top of their repository or the nearest folder around them.
fn top_of_patch(files: &[SourceFile]) -> PathBuf {
    let here = paths::here();
    let reals: Vec<PathBuf> = files.iter().map(|file| paths::followed(&file.path)).collect();
    let Some(first) = reals.first() else { return here };
    let of_repository = Repository::around(first).map(|repository| repository.root);
    let around = first.ancestors().skip(1).map(Path::to_owned);
    let mut candidates = [here.clone()].into_iter().chain(of_repository).chain(around);
    candidates.find(|top| reals.iter().all(|real| real.starts_with(top))).unwrap_or(here)
}

fn fix(
    arguments: &Fix,
    baselines: &Baselines,
    top: &Path,
    file: &SourceFile,
    bytes: &[u8],
    analysis: &Analysis,
) -> Outcome<Fixed> {
    let is_open = |analysis: &Analysis| -> Vec<bool> {
        let standings =
            baseline::compare(baselines.records(file), &Record::all(analysis)).standings;
        analysis
            .functions
            .iter()
            .zip(standings)
            .map(|(it, standing)| !it.warnings.is_empty() && standing != Standing::Accepted)
            .collect()
    };
    let warned = |analysis| is_open(analysis).into_iter().filter(|&it| it).count();
    let before = warned(analysis);
    // In a file with errors, what was read as a member may not be one.
    if before == 0 || !analysis.errors.is_empty() {
        return Ok(Fixed { warned: (before, before), ..Fixed::default() });
    }
    let hints::Repeated { analysis: after, moves, failed } =
        hints::repeat(analysis, arguments.extract, is_open);
    for function in failed {
        output::warning(&format!("{}: {} in `{function}`", file.shown, hints::Failure));
    }
    let mut fixed = Fixed { moves, warned: (before, warned(&after)), ..Fixed::default() };
    if moves > 0 {
        let (form, old, new) =
            (file.decode(bytes.to_vec())?.form, analysis.text.as_str(), after.text.as_str());
        let stored = form
            .encode(new)
            .filter(|_| form.encode(old).as_deref() == Some(bytes) && after.errors.is_empty());
        let stored = stored.ok_or("the file is left as it is, since not all its bytes could be kept; check its `encoding`")?;
        let real = paths::followed(&file.path);
        if arguments.write {
            write(&real, bytes, &stored)
                .map_err(|error| format!("the file is left as it is: {error}"))?;
        } else if bytes.contains(&0) {
            output::warning(&format!(
                "{} is left out, since no patch can change UTF-16 or UTF-32; --write can",
                file.shown
            ));
            return Ok(Fixed { warned: (before, before), ..Fixed::default() });
        } else {
            fixed.diff = diff::unified(real.strip_prefix(top).unwrap_or(&real), bytes, &stored);
        }
    }
    Ok(fixed)
}

fn write(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    let metadata = path.metadata()?;
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::nlink(&metadata) > 1 {
        return Err(io::Error::other(
            "it is a hard link, whose other names may lie outside the project",
        ));
    }
    files::write(path, new, Some(old))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_file_that_changed_meanwhile_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("A.java");
        std::fs::write(&path, "two").unwrap();
        assert_eq!(
            super::write(&path, b"one", b"fixed").unwrap_err().to_string(),
            "it changed meanwhile"
        );
        assert_eq!(std::fs::read(&path).unwrap(), b"two");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
