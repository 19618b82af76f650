//! A document's functions as they are at git's HEAD.

use std::path::Path;
use std::sync::Arc;

use super::context::{Context, Past, hash_of};
use crate::analysis::{Analysis, Pair};
use crate::baseline::{self, Record};
use crate::git::{Network, Repository, Revision};
use crate::language::Language;
use crate::settings::Metric;
use crate::text::{Charset, Text};

/// How many deleted files are searched for the functions that have moved from them.
const MAX_DELETED: usize = 200;

#[derive(Default)]
pub struct Head {
    pub past: Past,
    /// A hash of the texts that it was read from.
    source: Option<(u64, Metric)>,
}

impl Head {
    /// `None` if `self` is still right. Runs git.
    pub fn reloaded(&self, real_path: &Path, context: &Context, now: &Analysis) -> Option<Head> {
        let (own, deleted) = texts_at_head(real_path, context, now.language).unwrap_or_default();
        let source = (own.is_some() || !deleted.is_empty())
            .then(|| (hash_of(&(&own, &deleted)), now.metric));
        if source == self.source {
            return None;
        }
        let records = |text: String| match text == now.text.as_str() {
            true => Record::all(now),
            false => {
                Record::all(&Analysis::of(Arc::new(Text::new(text)), now.language, now.metric))
            }
        };
        let departed = deleted.into_iter().flat_map(records).filter(Record::is_flagged).collect();
        Some(Head { past: Past { own: own.map(records).unwrap_or_default(), departed }, source })
    }

    /// For each function of `now`, its pair at HEAD.
    pub fn pairs(&self, now: &Analysis) -> Vec<Option<Pair>> {
        let then = &self.past.own;
        if then.is_empty() {
            return vec![None; now.functions.len()];
        }
        let origins = baseline::compare(then, &Record::all(now)).origins;
        origins.into_iter().map(|origin| Some(then[origin?].figures.pair)).collect()
    }
}

/// The file's own text, and for `new-only` those of the files of its language that have been deleted.
fn texts_at_head(
    file: &Path,
    context: &Context,
    language: &Language,
) -> Option<(Option<String>, Vec<String>)> {
    let repository = Repository::around(file)?;
    let text_of = |path: &Path| {
        let bytes = repository.bytes_at_head(path)?;
        // git stores a file with a `working-tree-encoding` as UTF-8.
        let is_converted =
            context.settings.encoding.is_some() && repository.converts_encoding(path);
        let encoding =
            if is_converted { Charset::named("utf-8") } else { context.settings.encoding };
        Some(language.decode(bytes, encoding).ok()?.text)
    };
    let own = text_of(file);
    if !context.settings.new_only {
        return Some((own, Vec::new()));
    }
    let revision = Revision::new(&repository, "HEAD".to_owned(), Network::Offline).ok()?;
    let own = own.or_else(|| text_of(revision.path_of(file)?));
    let is_alike = |path: &&Path| match Language::of_path(path) {
        Some(other) => other.name == language.name,
        None => context.settings.search.takes_name(path) && path.extension() == file.extension(),
    };
    let deleted =
        revision.deleted().filter(is_alike).filter(|&path| Some(path) != revision.path_of(file));
    Some((own, deleted.take(MAX_DELETED).filter_map(text_of).collect()))
}
