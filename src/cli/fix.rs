//! `cyclens fix`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::arguments::Fix;
use super::gate::Baselines;
use super::run::Run;
use super::{Outcome, output};
use crate::analysis::Analysis;
use crate::baseline::{self, Standing};
use crate::project::SourceFile;
use crate::render::words::count;
use crate::render::{diff, for_terminal};
use crate::{files, hints, paths};

#[derive(Default)]
struct Fixed {
    diff: Vec<u8>,
    moves: usize,
    /// The functions that are warned before and after.
    warned: (usize, usize),
}

pub fn run(arguments: &Fix) -> Outcome {
    let mut run = Run::over(&arguments.sources)?;
    let roots: Vec<PathBuf> = arguments
        .sources
        .paths
        .iter()
        .map(|it| paths::followed(it))
        .filter(|it| it.is_dir())
        .collect();
    keep_one_name_each(&mut run.project.files, &[roots, vec![paths::here()]].concat());
    let baselines = Baselines::of(arguments.baseline.as_deref(), &run.project.files)?;
    let (_, results) = run.reports(|file, mut measured| {
        let bytes = measured.bytes.clone();
        let fixed = match measured.report.records().count() {
            0 => Fixed::default(),
            _ => fix(arguments, &baselines, file, &bytes, measured.analysis()?)?,
        };
        Ok((measured.into_complaints(), fixed))
    })?;
    if !arguments.write {
        output::plain(|out| results.iter().try_for_each(|fixed| out.write_all(&fixed.diff)))?;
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
        if more { "; --extract also takes out methods" } else { "" },
    ));
    Ok(run.status)
}

/// A file is fixed once however many links lead to it, and no link leads a fix out of `roots`.
fn keep_one_name_each(files: &mut Vec<SourceFile>, roots: &[PathBuf]) {
    let mut taken: std::collections::HashSet<PathBuf> =
        files.iter().map(|file| file.path.clone()).collect();
    files.retain(|file| {
        let real = paths::followed(&file.path);
        let is_inside = real == file.path || roots.iter().any(|root| real.starts_with(root));
        if !is_inside {
            output::warning(&for_terminal(&format!(
                "{} is a link out of the project, and is left alone",
                file.shown
            )));
        }
        is_inside && (real == file.path || taken.insert(real))
    });
}

fn fix(
    arguments: &Fix,
    baselines: &Baselines,
    file: &SourceFile,
    bytes: &[u8],
    analysis: &Analysis,
) -> Outcome<Fixed> {
    let is_open = |analysis: &Analysis| -> Vec<bool> {
        let standings = baseline::compare(baselines.records(file), analysis).standings;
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
    let mut fixed = Fixed { diff: Vec::new(), moves, warned: (before, warned(&after)) };
    if moves > 0 {
        let (form, old, new) =
            (file.decode(bytes.to_vec())?.form, analysis.text.as_str(), after.text.as_str());
        let stored = form
            .encode(new)
            .filter(|_| form.encode(old).as_deref() == Some(bytes) && after.errors.is_empty());
        let stored = stored.ok_or("the file is left as it is, since not all its bytes could be kept; check its `encoding`")?;
        // A patch needs the file's own bytes, but those of UTF-16 and UTF-32 make no lines.
        let sides =
            if bytes.contains(&0) { [old.as_bytes(), new.as_bytes()] } else { [bytes, &stored] };
        fixed.diff = diff::unified(&file.shown, sides[0], sides[1]);
        if arguments.write {
            write(&paths::followed(&file.path), bytes, &stored)
                .map_err(|error| format!("the file is left as it is: {error}"))?;
        }
    }
    Ok(fixed)
}

fn write(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    if path.metadata()?.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    files::replace(path, new, || match files::read(path, old.len()) {
        Ok(now) if now == old => Ok(()),
        _ => Err(io::Error::other("it changed meanwhile")),
    })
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
