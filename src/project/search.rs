//! Finds the source files in a folder: those that git tracks, and those that it would offer to add.
//!
//! Only ignore files that are part of the project count, so that every machine finds the same
//! files: none above the repository, nor `.git/info/exclude`, nor the user's global one.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::foreign;
use super::ignores::Ignores;
use crate::git::Repository;
use crate::language::Language;
use crate::{paths, settings};

#[derive(Default)]
pub struct Search {
    pub may_run_git: bool,
    /// As the root was written.
    pub found: Vec<PathBuf>,
    pub errors: Vec<String>,
    pub warnings: Vec<String>,
}

/// What holds inside one folder.
#[derive(Clone, Default)]
struct Scope {
    git_ignores: Ignores,
    /// `.ignore` speaks to tools, so it counts above `.gitignore` and for tracked files too.
    tool_ignores: Ignores,
    /// Whether git ignores the folder, so that only what is tracked counts in it.
    is_ignored: bool,
    is_vendored: bool,
    index: Option<Rc<(Repository, OnceCell<BTreeSet<PathBuf>>)>>,
}

impl Search {
    /// Links to folders are not followed.
    pub fn folder(&mut self, root: &Path) {
        let real = paths::real(root).unwrap_or_else(|_| root.to_owned());
        let mut pending = vec![(root.to_owned(), Scope::above(&real), real)];
        while let Some((written, outer, real)) = pending.pop() {
            let entries = std::fs::read_dir(&real).and_then(Iterator::collect::<Result<Vec<_>, _>>);
            let entries = entries.unwrap_or_else(|error| {
                self.errors.push(format!("{}: {error}", written.display()));
                Vec::new()
            });
            let names: Vec<_> = entries.iter().map(std::fs::DirEntry::file_name).collect();
            let has = |name: &str| names.iter().any(|it| it == name);
            if written != root && foreign::ENVIRONMENT_MARKS.into_iter().any(has) {
                continue;
            }
            let scope = outer.inside(&real, has);
            for entry in entries {
                let (name, path) = (entry.file_name(), entry.path());
                let is_folder = entry.file_type().is_ok_and(|it| it.is_dir());
                let is_candidate = match is_folder {
                    true => !foreign::is_installed(&path),
                    false => is_source_file(&entry, scope.is_vendored),
                };
                if !is_candidate {
                    continue;
                }
                match self.admit(&scope, &path, is_folder) {
                    Some(is_ignored) if is_folder => {
                        pending.push((
                            written.join(name),
                            Scope {
                                is_ignored,
                                is_vendored: scope.is_vendored || foreign::is_vendored(&path),
                                ..scope.clone()
                            },
                            path,
                        ));
                    }
                    Some(_) => self.found.push(written.join(name)),
                    None => {}
                }
            }
        }
    }

    /// `None` if `path` is passed over, and else whether git would ignore it were it not tracked.
    fn admit(&mut self, scope: &Scope, path: &Path, is_folder: bool) -> Option<bool> {
        if path.file_name()?.eq_ignore_ascii_case(".git") {
            return None;
        }
        if let Some(is_ignored) = scope.tool_ignores.verdict(path, is_folder) {
            return (!is_ignored).then_some(false);
        }
        let verdict = scope.git_ignores.verdict(path, is_folder);
        if path.file_name()?.as_encoded_bytes().starts_with(b".") && verdict != Some(false) {
            return None;
        }
        let is_ignored = scope.is_ignored || verdict == Some(true);
        (!is_ignored || self.is_tracked(scope, path)).then_some(is_ignored)
    }

    /// Whether git tracks `path`, or anything below it.
    fn is_tracked(&mut self, scope: &Scope, path: &Path) -> bool {
        let Some((repository, tracked)) = scope.index.as_deref().filter(|_| self.may_run_git)
        else {
            return false;
        };
        let tracked = tracked.get_or_init(|| {
            repository.tracked().unwrap_or_else(|error| {
                let root = repository.root.display();
                self.warnings.push(format!(
                    "all that .gitignore lists in {root} is passed over, tracked or not: {error}"
                ));
                BTreeSet::new()
            })
        });
        tracked.range(path.to_owned()..).next().is_some_and(|first| first.starts_with(path))
    }
}

impl Scope {
    /// What the folders above `root` say, up to its repository's top or else the working folder.
    /// Those that would ignore `root` itself say nothing, since the user asked for it.
    fn above(root: &Path) -> Scope {
        let top = Repository::around(root).map_or_else(paths::here, |repository| repository.root);
        let way: Vec<&Path> = root.ancestors().take_while(|it| it.starts_with(&top)).collect();
        let mut scope = Scope::default();
        for step in way.windows(2).rev() {
            scope = scope.inside(step[1], |name| step[1].join(name).exists());
            for ignores in [&mut scope.git_ignores, &mut scope.tool_ignores] {
                if ignores.verdict(step[0], true) == Some(true) {
                    *ignores = Ignores::default();
                }
            }
        }
        scope
    }

    fn inside(mut self, folder: &Path, has: impl Fn(&str) -> bool) -> Scope {
        if let Some(repository) = has(".git").then(|| Repository::at(folder)).flatten() {
            let index = Some(Rc::new((repository, OnceCell::new())));
            self = Scope {
                index,
                tool_ignores: self.tool_ignores,
                is_vendored: self.is_vendored,
                ..Scope::default()
            };
        }
        for (name, ignores) in
            [(".gitignore", &mut self.git_ignores), (".ignore", &mut self.tool_ignores)]
        {
            if has(name) {
                ignores.add(&folder.join(name));
            }
        }
        self
    }
}

/// A link that leads nowhere counts, so that it is reported.
fn is_source_file(entry: &std::fs::DirEntry, is_vendored: bool) -> bool {
    let name = PathBuf::from(entry.file_name());
    let is_source = Language::of_path(&name).is_some() || settings::is_component(&name);
    let is_foreign = is_vendored && foreign::may_be_vendored(&name);
    is_source
        && !is_foreign
        && entry.file_type().is_ok_and(|kind| {
            kind.is_file()
                || kind.is_symlink() && entry.path().metadata().map_or(true, |it| it.is_file())
        })
}
