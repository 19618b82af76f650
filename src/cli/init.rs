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
    let (_, warned) = run.reports(|_, measured| {
        let warned = measured.report.warned().len();
        Ok((measured.into_complaints(), warned))
    })?;
    let warned: usize = warned.iter().sum();

    let wants_baseline = warned > 0
        && agrees(&format!(
            "{} warned. Accept them in {BASELINE}, so that only new ones fail?",
            count(warned, "function")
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
    if warned > 0 {
        output::note(&format!(
            "{} warned. To accept them, so that only new ones fail:\n  run `cyclens check --write-baseline {BASELINE}`\n  and take the # from `baseline` in {FILE_NAME}",
            count(warned, "function")
        ));
    }
    Ok(Status::Done)
}

fn settings(languages: &[&str], has_baseline: bool) -> String {
    let languages = if languages.is_empty() { &["all"] } else { languages };
    format!(
        "edition = 2\nlanguages = {languages:?}\n# level = \"tangled\"  # warn only where it is clearly so\n# exclude = [\"**/generated/**\"]\n{}baseline = \"{BASELINE}\"\n",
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
