//! The language of a file that the user has named or opened. A search of a folder takes fewer.

use std::path::Path;

use super::{ALL, Language};

/// What a shebang's program may start with, and the extension that its scripts would have.
const INTERPRETERS: [(&str, &str); 14] = [
    ("python", "py"),
    ("pypy", "py"),
    ("uv", "py"),
    ("node", "js"),
    ("ts-node", "ts"),
    ("tsx", "ts"),
    ("deno", "ts"),
    ("bun", "ts"),
    ("java", "java"),
    ("jbang", "java"),
    ("kotlin", "kts"),
    ("cargo", "rs"),
    ("rust-script", "rs"),
    ("dotnet", "cs"),
];

impl Language {
    /// `text` is asked for only if the name does not tell.
    pub fn of_named<'t>(path: &Path, text: impl FnOnce() -> &'t str) -> Option<&'static Language> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match extension.as_str() {
            "pyi" => Language::of_extension("py"),
            "vue" | "svelte" => Language::of_component(text()),
            _ => Language::of_extension(&extension).or_else(|| Language::of_shebang(text())),
        }
    }

    /// `id` is what the editor calls the language.
    pub fn of_document(path: Option<&Path>, id: &str, text: &str) -> Option<&'static Language> {
        let by_id = || match id {
            "vue" | "svelte" => Language::of_component(text),
            _ => ALL.iter().copied().find(|language| language.ids.contains(&id)),
        };
        Language::of_named(path.unwrap_or(Path::new("")), || text).or_else(by_id)
    }

    pub(super) fn of_extension(extension: &str) -> Option<&'static Language> {
        ALL.iter().copied().find(|language| language.extensions.contains(&extension))
    }

    fn of_component(text: &str) -> Option<&'static Language> {
        let name = if text.contains("lang=\"ts") || text.contains("lang='ts") {
            "typescript"
        } else {
            "javascript"
        };
        ALL.iter().copied().find(|language| language.name == name && language.ids == ["vue"])
    }

    /// The program may follow `env` and its options.
    fn of_shebang(text: &str) -> Option<&'static Language> {
        let line = text.trim_start_matches('\u{FEFF}').strip_prefix("#!")?.lines().next()?;
        let mut programs = line.split_whitespace().filter_map(|word| word.rsplit('/').next());
        let extension = programs.find_map(|program| {
            let is_version = |rest: &str| {
                rest.chars().all(|it| it.is_ascii_digit() || it == '.') || rest == "js"
            };
            INTERPRETERS.iter().find(|known| program.strip_prefix(known.0).is_some_and(is_version))
        })?;
        Language::of_extension(extension.1)
    }
}
