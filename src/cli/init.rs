//! `cyclens init`.

use std::io::{BufRead, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::arguments::{SettingFlags, Sources};
use super::run::Run;
use super::{Outcome, Status, output, write_baseline};
use crate::language;
use crate::render::words::count;
use crate::settings::{Edition, FILE_NAME, LanguageName};

const BASELINE: &str = "cyclens-baseline.jsonl";

pub fn run() -> Outcome {
    if Path::new(FILE_NAME).symlink_metadata().is_ok() {
        return Err(format!("{FILE_NAME} is there already, and is left as it is"));
    }
    let flags = SettingFlags {
        edition: Some(Edition::Two),
        languages: Some(vec![LanguageName::all()]),
        ..SettingFlags::default()
    };
    let mut run = Run::over(&Sources::of(PathBuf::from("."), flags))?;
    let mut names = language::names();
    names.retain(|name| run.project.files.iter().any(|file| file.language.name == *name));
    let (_, failing) = run.reports(|_, measured| {
        let failing = measured.report.functions.iter().filter(|it| it.fails()).count();
        Ok((measured.into_complaints(), failing))
    })?;
    let failing: usize = failing.iter().sum();
    let finding = format!("`cyclens check` fails on {}.", count(failing, "tangled function"));

    let wants_baseline = failing > 0
        && agrees(&format!(
            "{finding} Accept today's code in {BASELINE}, so that only what is new or worse fails?"
        ));
    let mut file = std::fs::File::create_new(FILE_NAME)
        .map_err(|error| format!("cannot write {FILE_NAME}: {error}"))?;
    file.write_all(settings(&names, wants_baseline).as_bytes())
        .map_err(|error| format!("cannot write {FILE_NAME}: {error}"))?;
    output::note(&format!(
        "wrote {FILE_NAME} for {}",
        if names.is_empty() { "all languages".to_owned() } else { names.join(", ") }
    ));
    if wants_baseline {
        let sources = Sources::of(PathBuf::from("."), SettingFlags::default());
        return write_baseline::run(Path::new(BASELINE), Run::over(&sources)?, &sources.paths);
    }
    if failing > 0 {
        output::note(&format!(
            "{finding} To accept today's code, so that only what is new or worse fails:\n  run `cyclens check --write-baseline {BASELINE}`\n  and take the # from `baseline` in {FILE_NAME}"
        ));
    }
    Ok(Status::Done)
}

fn settings(languages: &[&str], has_baseline: bool) -> String {
    let languages = if languages.is_empty() { &["all"] } else { languages };
    format!(
        "edition = 2\nlanguages = {languages:?}\n# level = \"tangled\"  # say nothing about borderline functions\n# exclude = [\"**/generated/**\"]\n{}baseline = \"{BASELINE}\"\n",
        if has_baseline { "" } else { "# " }
    )
}

/// Asks only where a person can answer.
fn agrees(question: &str) -> bool {
    let mut answer = String::new();
    std::io::stdin().is_terminal() && std::io::stderr().is_terminal() && {
        let _ = write!(std::io::stderr(), "{question} [y/N] ");
        std::io::stdin().lock().read_line(&mut answer).is_ok()
            && answer.trim().to_lowercase().starts_with('y')
    }
}
