//! What all handlers and background tasks share.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use dashmap::DashMap;
use serde_json::Value;
use tokio::sync::{Notify, Semaphore};
use tower_lsp_server::Client;
use tower_lsp_server::ls_types::{ConfigurationItem, MessageType};

use super::context::{Context, Files};
use super::document::Document;
use super::offer::Offer;
use super::uri::DocumentKey;
use super::watch::Watcher;
use crate::settings::{self, Options, Overrides};

/// Saving a file is several events, and the file may be empty between them.
const SETTLE: Duration = Duration::from_millis(100);

pub struct State {
    pub client: Client,
    pub offer: OnceLock<Offer>,
    pub documents: DashMap<DocumentKey, Document>,
    /// Held while diagnostics are sent, so that older ones cannot overtake newer ones.
    pub publishing: tokio::sync::Mutex<()>,
    /// Lets one git run at a time.
    pub git: Semaphore,
    editor: Mutex<EditorSettings>,
    files: Mutex<Files>,
    files_changed: Arc<Notify>,
    pub lenses_changed: Notify,
}

#[derive(Default)]
struct EditorSettings {
    /// From `initializationOptions`. Later settings are laid over them.
    initial: Value,
    options: Arc<Options>,
    complaints: Vec<String>,
}

impl State {
    pub fn new(client: Client, overrides: Overrides) -> Arc<State> {
        let files_changed = Arc::new(Notify::new());
        let signal = files_changed.clone();
        let state = Arc::new(State {
            client,
            offer: OnceLock::new(),
            documents: DashMap::new(),
            publishing: tokio::sync::Mutex::new(()),
            git: Semaphore::new(1),
            editor: Mutex::default(),
            files: Mutex::new(Files::new(overrides, Watcher::new(move || signal.notify_one()))),
            files_changed,
            lenses_changed: Notify::new(),
        });
        tokio::spawn(state.clone().follow_files());
        tokio::spawn(state.clone().refresh_lenses());
        state
    }

    pub fn offer(&self) -> &Offer {
        self.offer.get_or_init(Offer::default)
    }

    pub fn editor_options(&self) -> Arc<Options> {
        lock(&self.editor).options.clone()
    }

    pub fn set_initial_settings(&self, options: &Value) {
        lock(&self.editor).initial = options.get("cyclens").unwrap_or(options).clone();
        self.set_editor_settings(&Value::Null);
    }

    pub fn set_editor_settings(&self, section: &Value) {
        let mut editor = lock(&self.editor);
        let (options, complaints) = settings::from_editor(&[&editor.initial, section]);
        if complaints != editor.complaints && !complaints.is_empty() {
            self.show(
                MessageType::WARNING,
                format!("cyclens ignores these settings: {}", complaints.join("; ")),
            );
        }
        editor.complaints = complaints;
        if *editor.options != options {
            editor.options = Arc::new(options);
            drop(editor);
            self.reload();
        }
    }

    /// In a task of its own, since a client may never answer.
    pub fn pull_editor_settings(self: &Arc<Self>) {
        let state = self.clone();
        tokio::spawn(async move {
            let item = ConfigurationItem { scope_uri: None, section: Some("cyclens".to_owned()) };
            if let Some(section) =
                state.client.configuration(vec![item]).await.unwrap_or_default().first()
            {
                state.set_editor_settings(section);
            }
        });
    }

    /// Has every document read its settings, baseline and HEAD again.
    pub fn reload(&self) {
        let options = self.editor_options();
        self.documents.iter_mut().for_each(|mut document| document.reload(options.clone()));
        self.lenses_changed.notify_one();
    }

    /// Reads files, so it blocks.
    pub fn context(&self, path: Option<&Path>, editor: &Options) -> Context {
        let roots = self.offer().roots.iter().map(|root| root.as_path());
        let root = roots
            .clone()
            .filter(|root| path.is_some_and(|path| path.starts_with(root)))
            .max()
            .or(roots.clone().next());
        let mut complaints = Vec::new();
        let context = lock(&self.files).context(path, root, editor, &mut complaints);
        for complaint in complaints {
            self.show(MessageType::ERROR, format!("cyclens: {complaint}"));
        }
        context
    }

    pub fn watch(&self, file: &Path) {
        lock(&self.files).watcher.add(file);
    }

    pub fn show(&self, kind: MessageType, message: String) {
        let client = self.client.clone();
        tokio::spawn(async move { client.show_message(kind, message).await });
    }

    async fn follow_files(self: Arc<Self>) {
        loop {
            self.files_changed.notified().await;
            tokio::time::sleep(SETTLE).await;
            self.reload();
        }
    }

    /// Tells the client to ask again when lenses changed without an edit.
    async fn refresh_lenses(self: Arc<Self>) {
        loop {
            self.lenses_changed.notified().await;
            if self.documents.is_empty() {
                continue;
            }
            // Nothing waits for the answers, since a client may never give them.
            let (for_lenses, for_inlays) = (self.client.clone(), self.client.clone());
            if self.offer().lens_refresh {
                tokio::spawn(async move { for_lenses.code_lens_refresh().await });
            }
            if self.offer().inlay_refresh {
                tokio::spawn(async move { for_inlays.inlay_hint_refresh().await });
            }
            tokio::time::sleep(SETTLE).await;
        }
    }
}

/// A panic under a lock leaves nothing half done here, so poison is ignored.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
