//! What a document's results depend on beside its text: settings and a baseline.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, Weak};

use super::watch::Watched;
use crate::baseline::{Baseline, Record};
use crate::fault::lock;
use crate::git::Repository;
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
    options: Option<Held<Layer>>,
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
    settings: FileCache<Layer>,
    baselines: FileCache<Baseline>,
}

struct FileCache<T> {
    files: Mutex<HashMap<PathBuf, Weak<Mutex<LastGood<T>>>>>,
    limit: usize,
    parse: Parse<T>,
}

type Parse<T> = fn(&Path, Result<Vec<u8>, String>) -> Result<T, String>;
type Held<T> = Arc<Mutex<LastGood<T>>>;

/// A file's last valid contents, which stay in force while it is broken.
struct LastGood<T> {
    value: Option<Arc<T>>,
    /// Of the bytes last read, so that they are parsed and complained about once.
    hash: Option<u64>,
}

impl Files {
    pub fn new(flags: Flags) -> Files {
        let settings = FileCache {
            files: Mutex::default(),
            limit: limits::SETTINGS_BYTES,
            parse: settings::parse,
        };
        let baselines = FileCache {
            files: Mutex::default(),
            limit: limits::DATA_BYTES,
            parse: Baseline::parse,
        };
        Files { flags, settings, baselines }
    }

    /// The context of the document at the resolved `path`, or of one without a file in the
    /// workspace `root`. A new complaint about a file is added to `complaints`.
    pub fn context(
        &self,
        path: Option<&Path>,
        root: Option<&Path>,
        editor: &Options,
        complaints: &mut Vec<String>,
    ) -> Context {
        let folder = path.and_then(Path::parent).or(root);
        let mut context = Context { watched: self.watched(path, folder), ..Context::default() };
        let file = self.flags.file_for(folder);
        context.options = file.as_deref().map(|file| self.settings.load(file, complaints));
        let options = context.options.as_ref().and_then(|held| lock(held).value.clone());
        let layers = Layers {
            editor: Layer::new(editor.clone(), root.or(folder).unwrap_or(Path::new(""))),
            files: options.as_deref().cloned().into_iter().collect(),
            flags: self.flags.options.clone(),
        };
        context.settings = layers.settings();
        context.excluded = path.is_some_and(|path| context.settings.excludes(path));

        if let Some(file) = &context.settings.baseline {
            context.watched.add(file.clone());
            context.baseline = Some(self.baselines.load(file, complaints));
        }
        let baseline = context.baseline.as_ref().and_then(|held| lock(held).value.clone());
        if let Some((baseline, path)) = baseline.zip(path) {
            context.accepted =
                Past { own: baseline.records(path).to_vec(), departed: baseline.departed() };
        }
        context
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
    fn load(&self, path: &Path, complaints: &mut Vec<String>) -> Held<T> {
        let held = {
            let mut files = lock(&self.files);
            files.retain(|_, file| file.strong_count() > 0);
            let held = files.get(path).and_then(Weak::upgrade);
            let held =
                held.unwrap_or_else(|| Arc::new(Mutex::new(LastGood { value: None, hash: None })));
            files.insert(path.to_owned(), Arc::downgrade(&held));
            held
        };
        let bytes = files::read(path, self.limit);
        let hash = Some(hash_of(&bytes));
        if lock(&held).hash != hash {
            let (parsed, is_gone) = ((self.parse)(path, bytes), !path.exists());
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
