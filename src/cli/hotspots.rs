//! `report --hotspots`: how often the warned functions' files change.

use std::collections::HashMap;
use std::path::PathBuf;

use super::output;
use crate::git::Repository;
use crate::paths;
use crate::project::SourceFile;
use crate::render::report::FileReport;

/// Asks each repository once, and says where the history is not whole.
pub fn add_changes(files: &[SourceFile], reports: &mut [FileReport]) {
    let mut histories = HashMap::new();
    for (file, report) in files.iter().zip(reports) {
        let real = paths::followed(&file.path);
        let repository = Repository::around(&real);
        let history = histories
            .entry(repository.clone().map(|it| it.root))
            .or_insert_with(|| history(repository, &file.shown));
        report.changes = Some(history.get(&real).copied().unwrap_or(0));
    }
}

fn history(repository: Option<Repository>, file: &str) -> HashMap<PathBuf, u64> {
    let changes = repository.ok_or_else(|| format!("{file} is in no git repository")).and_then(|it| {
        if it.is_shallow() {
            let root = it.root.display();
            output::warning(&format!("{root} is a shallow clone, so changes are missing; `git fetch --unshallow` brings them"));
        }
        it.changes_last_year()
    });
    changes.unwrap_or_else(|cause| {
        output::warning(&format!("{cause}, so no changes are known and level and load alone rank"));
        HashMap::new()
    })
}
