//! The open documents, and what makes them read their settings again.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use dashmap::DashMap;
use serde_json::Value;
use tower_lsp_server::ls_types::{ConfigurationItem, MessageType};

use super::document::Document;
use super::session::Session;
use super::uri::DocumentKey;
use super::watch::Look;
use crate::fault::lock;
use crate::settings::{self, Options};

/// Between two looks at the documents' files: without the client's file watching, and with it.
const LOOK_PAUSES: [Duration; 2] = [Duration::from_millis(500), Duration::from_secs(3)];
/// Saving a file takes several steps, and it may be empty between them.
const SETTLE: Duration = Duration::from_millis(100);

pub struct State {
    pub session: Arc<Session>,
    pub documents: DashMap<DocumentKey, Document>,
    editor: Mutex<EditorSettings>,
}

#[derive(Default)]
struct EditorSettings {
    /// From `initializationOptions`. Later settings are laid over them.
    initial: Value,
    options: Arc<Options>,
    complaints: Vec<String>,
}

impl State {
    pub fn new(session: Arc<Session>) -> Arc<State> {
        Arc::new(State { session, documents: DashMap::new(), editor: Mutex::default() })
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
            self.session.show(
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
                state.session.client.configuration(vec![item]).await.unwrap_or_default().first()
            {
                state.set_editor_settings(section);
            }
        });
    }

    /// Has every document read its settings, baseline and HEAD again.
    pub fn reload(&self) {
        let options = self.editor_options();
        self.documents.iter_mut().for_each(|mut document| document.reload(options.clone()));
        if !self.documents.is_empty() {
            self.session.lenses_changed.notify_one();
        }
    }

    /// Reloads whenever a file changes that some document depends on.
    pub async fn follow_files(self: Arc<Self>) {
        loop {
            tokio::time::sleep(
                LOOK_PAUSES[usize::from(self.session.capabilities().watcher_registration)],
            )
            .await;
            let contexts: Vec<_> = self
                .documents
                .iter()
                .filter_map(|it| Some(it.pending.ready()?.context.clone()))
                .collect();
            let look = tokio::task::spawn_blocking(move || {
                let mut now = Look::default();
                contexts.iter().any(|context| context.watched.has_changed(&mut now))
            });
            if look.await.unwrap_or(false) {
                tokio::time::sleep(SETTLE).await;
                self.reload();
            }
        }
    }
}
