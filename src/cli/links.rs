//! Keeps a project's links from leading a write out of it.

use std::path::{Path, PathBuf};

use crate::git::Repository;
use crate::paths;

/// The link on the way to `written` that leads out of its project, if there is one.
///
/// A link's project is the work tree around it, or else the working folder or the one of `roots`
/// that holds it. A link that is in none of these is the user's own. `roots` are resolved.
pub fn leading_out(written: &Path, roots: &[PathBuf]) -> Option<PathBuf> {
    let here = paths::here();
    let is_leading_out = |link: &&Path| {
        let place = paths::resolved(link);
        let folder = place.parent().unwrap_or(&place);
        let work_tree = Repository::around(folder).map(|repository| repository.root);
        let projects: Vec<&PathBuf> = match &work_tree {
            Some(top) => vec![top],
            None => roots.iter().chain([&here]).filter(|root| folder.starts_with(root)).collect(),
        };
        let is_inside = |target: &Path, project: &Path| {
            target
                .strip_prefix(project)
                .is_ok_and(|below| below.iter().all(|step| !step.eq_ignore_ascii_case(".git")))
        };
        let stays = paths::real(link)
            .is_ok_and(|target| projects.iter().any(|project| is_inside(&target, project)));
        !projects.is_empty() && !stays
    };
    let steps: PathBuf = written.components().collect();
    steps.ancestors().filter(|step| step.is_symlink()).find(is_leading_out).map(Path::to_owned)
}
