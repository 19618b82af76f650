//! What a document's results depend on beside its text: settings and a baseline.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, Weak};

use super::watch::Watched;
use crate::baseline::{Baseline, Record};
use crate::fault::lock;
use crate::git::Repository;
use crate::language::Language;
use crate::settings::{self, Flags, Layer, Layers, Options, Settings};
use crate::{files, limits, paths};

#[derive(Default)]
pub struct Context {
    pub settings: Settings,
    pub excluded: bool,
    /// What the baseline knows.
    pub accepted: Past,
    /// The files that it was made from, and those that tell of a commit.
    pub watched: Watched,
    /// What was read is remembered for as long as some document holds it.
    settings_files: Option<Held<Vec<Layer>>>,
    baseline: Option<Held<Baseline>>,
}

/// The records that a document is compared with.
#[derive(Default)]
pub struct Past {
    pub own: Vec<Record>,
    /// Those of files that have gone, from which its functions may have come.
    pub departed: Vec<Record>,
}

impl Past {
    pub fn is_empty(&self) -> bool {
        self.own.is_empty() && self.departed.is_empty()
    }
}

/// Reads the files behind contexts. It blocks, but never while it holds a lock.
pub struct Files {
    pub flags: Flags,
    settings: FileCache<Vec<Layer>>,
    baselines: FileCache<Baseline>,
}

struct FileCache<T> {
    files: Mutex<HashMap<PathBuf, Weak<Mutex<LastGood<T>>>>>,
}

type Held<T> = Arc<Mutex<LastGood<T>>>;

/// A file's last valid contents, which stay in force while it is broken.
struct LastGood<T> {
    value: Option<Arc<T>>,
    /// Of the bytes last read, so that they are parsed and complained about once.
    hash: Option<u64>,
}

impl Files {
    pub fn new(flags: Flags) -> Files {
        Files { flags, settings: FileCache::new(), baselines: FileCache::new() }
    }

    /// The context of the document at the resolved `path`, or of one without a file in the
    /// workspace `root`. A new complaint about a file is added to `complaints`.
    pub fn context(
        &self,
        path: Option<&Path>,
        language: &Language,
        root: Option<&Path>,
        editor: &Options,
        complaints: &mut Vec<String>,
    ) -> Context {
        let folder = path.and_then(Path::parent).or(root);
        let mut context = Context { watched: self.watched(path, folder), ..Context::default() };
        if let Some(file) = self.flags.file_for(folder) {
            context.settings_files =
                Some(self.load_settings(&file, &mut context.watched, complaints));
        }
        let files = context.settings_files.as_ref().and_then(|held| lock(held).value.clone());
        let layers = Layers {
            editor: Layer::new(editor.clone(), root.or(folder).unwrap_or(Path::new(""))),
            files: files.as_deref().cloned().unwrap_or_default(),
            flags: self.flags.options.clone(),
        };
        context.settings = layers.settings(path, language);
        context.excluded = path.is_some_and(|path| context.settings.excludes(path));

        if let Some(file) = &context.settings.baseline {
            context.watched.add(file.clone());
            context.baseline = Some(self.load_baseline(file, complaints));
        }
        let baseline = context.baseline.as_ref().and_then(|held| lock(held).value.clone());
        if let Some((baseline, path)) = baseline.zip(path) {
            context.accepted =
                Past { own: baseline.records(path).to_vec(), departed: baseline.departed() };
        }
        context
    }

    /// The files that it extends are added to `watched`, even one that is missing.
    fn load_settings(
        &self,
        path: &Path,
        watched: &mut Watched,
        complaints: &mut Vec<String>,
    ) -> Held<Vec<Layer>> {
        let mut hashes = Vec::new();
        let layers = settings::read_files(path, |file| {
            watched.add(file.to_owned());
            let bytes = files::read(file, limits::SETTINGS_BYTES);
            hashes.push(hash_of(&(file, &bytes)));
            bytes
        });
        self.settings.load(path, hash_of(&hashes), || layers, complaints)
    }

    fn load_baseline(&self, path: &Path, complaints: &mut Vec<String>) -> Held<Baseline> {
        let bytes = files::read(path, limits::DATA_BYTES);
        self.baselines.load(path, hash_of(&bytes), || Baseline::parse(path, bytes), complaints)
    }

    /// Each place where a settings file or a repository would count, up to the nearest that is there.
    fn watched(&self, path: Option<&Path>, folder: Option<&Path>) -> Watched {
        let mut watched = Watched::default();
        self.flags.config.iter().for_each(|file| watched.add(file.clone()));
        for name in [settings::FILE_NAME, ".git"] {
            for candidate in folder.into_iter().flat_map(Path::ancestors).map(|it| it.join(name)) {
                watched.add(candidate.clone());
                if candidate.exists() {
                    break;
                }
            }
        }
        let repository = path.and_then(|path| Repository::around(&paths::followed(path)));
        repository.iter().flat_map(Repository::head_files).for_each(|file| watched.add(file));
        watched
    }
}

impl<T> FileCache<T> {
    fn new() -> FileCache<T> {
        FileCache { files: Mutex::default() }
    }

    /// Calls `parse` only if `hash`, which is of the bytes that were read, has changed.
    fn load(
        &self,
        path: &Path,
        hash: u64,
        parse: impl FnOnce() -> Result<T, String>,
        complaints: &mut Vec<String>,
    ) -> Held<T> {
        let held = {
            let mut files = lock(&self.files);
            files.retain(|_, file| file.strong_count() > 0);
            let held = files.get(path).and_then(Weak::upgrade);
            let held =
                held.unwrap_or_else(|| Arc::new(Mutex::new(LastGood { value: None, hash: None })));
            files.insert(path.to_owned(), Arc::downgrade(&held));
            held
        };
        let hash = Some(hash);
        if lock(&held).hash != hash {
            let parsed = parse();
            let is_gone = !path.exists();
            let mut last = lock(&held);
            let is_news = std::mem::replace(&mut last.hash, hash) != hash;
            match parsed {
                Ok(value) => last.value = Some(Arc::new(value)),
                Err(complaint) => {
                    last.value.take_if(|_| is_gone);
                    complaints.extend(is_news.then_some(complaint));
                }
            }
        }
        held
    }
}

pub fn hash_of(value: &impl Hash) -> u64 {
    let mut hasher = std::hash::DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
