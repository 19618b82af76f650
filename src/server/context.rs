//! What a document's results depend on beside its text: settings, a baseline, and git's HEAD.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::watch::Watcher;
use crate::analysis::{Analysis, Pair};
use crate::baseline::{Baseline, Record};
use crate::settings::{self, Metric, Options, Overrides, Settings};
use crate::text::Text;
use crate::{git, paths};

#[derive(Default)]
pub struct Context {
    pub settings: Settings,
    pub excluded: bool,
    /// The document's entries in the baseline.
    pub accepted: Vec<Record>,
}

/// Reads the files behind contexts. All of it blocks.
pub struct Files {
    overrides: Overrides,
    settings: HashMap<PathBuf, LastGood<Options>>,
    baselines: HashMap<PathBuf, LastGood<Baseline>>,
    pub watcher: Watcher,
}

/// A file's last valid contents, which stay in force while it is broken.
struct LastGood<T> {
    value: Option<T>,
    /// Of the bytes last read, so that they are parsed and complained about once.
    hash: Option<u64>,
}

impl Files {
    pub fn new(overrides: Overrides, watcher: Watcher) -> Files {
        Files { overrides, settings: HashMap::new(), baselines: HashMap::new(), watcher }
    }

    /// The context of the document at the resolved `path`, or of one without a file in the
    /// workspace `root`. A new complaint about a file is added to `complaints`.
    pub fn context(
        &mut self,
        path: Option<&Path>,
        root: Option<&Path>,
        editor: &Options,
        complaints: &mut Vec<String>,
    ) -> Context {
        let folder = path.and_then(Path::parent).or(root);
        let candidates =
            folder.into_iter().flat_map(Path::ancestors).map(|it| it.join(settings::FILE_NAME));
        for candidate in candidates.chain(self.overrides.config.as_deref().map(paths::resolved)) {
            self.watcher.add(&candidate);
        }
        let file = self.overrides.file_for(folder);
        let options = file
            .as_deref()
            .and_then(|file| LastGood::load(&mut self.settings, file, settings::read, complaints));
        let below = Settings::default().overlaid(editor, root.or(folder).unwrap_or(Path::new("")));
        let settings = self.overrides.resolve(below, file.as_deref().zip(options));

        let baseline = settings.baseline.as_deref().and_then(|baseline| {
            self.watcher.add(&paths::resolved(baseline));
            LastGood::load(&mut self.baselines, baseline, Baseline::read, complaints)
        });
        let accepted = baseline
            .zip(path)
            .map(|(baseline, path)| baseline.records(path).to_vec())
            .unwrap_or_default();
        Context { excluded: path.is_some_and(|path| settings.excludes(path)), accepted, settings }
    }
}

impl<T> LastGood<T> {
    fn load<'a>(
        known: &'a mut HashMap<PathBuf, LastGood<T>>,
        path: &Path,
        read: fn(&Path) -> Result<T, String>,
        complaints: &mut Vec<String>,
    ) -> Option<&'a T> {
        let last = known.entry(path.to_owned()).or_insert(LastGood { value: None, hash: None });
        let hash = Some(hash_of(&std::fs::read(path).ok()));
        if std::mem::replace(&mut last.hash, hash) != hash {
            match read(path) {
                Ok(value) => last.value = Some(value),
                Err(complaint) => {
                    last.value.take_if(|_| !path.exists());
                    complaints.push(complaint);
                }
            }
        }
        last.value.as_ref()
    }
}

/// The pairs of a file's functions at git's HEAD.
#[derive(Default)]
pub struct Head {
    /// The pairs of each identity, in source order.
    pairs: HashMap<String, Vec<Pair>>,
    source: Option<(u64, Metric)>,
}

impl Head {
    /// `None` if `self` is still right. Runs git.
    pub fn reloaded(&self, path: &Path, now: &Analysis) -> Option<Head> {
        let text = git::text_at_head(path);
        let source = text.as_ref().map(|text| (hash_of(text), now.metric));
        (source != self.source).then(|| {
            let changed = text.filter(|text| text != now.text.as_str());
            let then = changed.map(|text| Analysis::of(Arc::new(Text::new(text)), now.metric));
            let pairs = source.map(|_| pairs_by_identity(then.as_ref().unwrap_or(now)));
            Head { pairs: pairs.unwrap_or_default(), source }
        })
    }

    /// For each function of `now`, its pair at HEAD. Namesakes are matched only while none came or went.
    pub fn pairs(&self, now: &Analysis) -> Vec<Option<Pair>> {
        if self.pairs.is_empty() {
            return vec![None; now.functions.len()];
        }
        let identities: Vec<String> =
            now.functions.iter().map(|function| function.identity()).collect();
        let mut namesakes: HashMap<&str, Vec<usize>> = HashMap::new();
        identities
            .iter()
            .enumerate()
            .for_each(|(index, identity)| namesakes.entry(identity).or_default().push(index));
        let mut pairs = vec![None; identities.len()];
        for (identity, indices) in namesakes {
            let then = self.pairs.get(identity).filter(|then| then.len() == indices.len());
            indices
                .into_iter()
                .zip(then.into_iter().flatten())
                .for_each(|(index, pair)| pairs[index] = Some(*pair));
        }
        pairs
    }
}

fn pairs_by_identity(analysis: &Analysis) -> HashMap<String, Vec<Pair>> {
    let mut pairs: HashMap<String, Vec<Pair>> = HashMap::new();
    analysis
        .functions
        .iter()
        .for_each(|function| pairs.entry(function.identity()).or_default().push(function.pair()));
    pairs
}

fn hash_of(value: &impl Hash) -> u64 {
    let mut hasher = std::hash::DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
