//! The client, and what all documents share. Knows no document.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use serde_json::{Value, json};
use tokio::sync::{Notify, Semaphore};
use tower_lsp_server::Client;
use tower_lsp_server::ls_types::MessageType;
use tower_lsp_server::ls_types::notification::Notification;
use tower_lsp_server::ls_types::request::Request;

use super::capabilities::ClientCapabilities;
use super::context::{Context, Files};
use super::transport::Outbox;
use super::uri::ClientUri;
use crate::fault::lock;
use crate::language::Language;
use crate::settings::{Flags, Options};

/// The least time between two requests to refresh.
const REFRESH_PAUSE: Duration = Duration::from_millis(100);

/// What the command line says, which no project can change.
pub struct Start {
    pub flags: Flags,
    pub may_run_git: bool,
    pub may_cache: bool,
}

pub struct Session {
    pub client: Client,
    outbox: Outbox,
    pub capabilities: OnceLock<ClientCapabilities>,
    /// The workspace's folders, resolved.
    pub roots: Mutex<Vec<PathBuf>>,
    /// Held while diagnostics are sent, so that older ones cannot overtake newer ones.
    pub publishing: tokio::sync::Mutex<()>,
    /// Lets one git run at a time. `None` if none may run at all.
    pub git: Option<Semaphore>,
    pub may_cache: bool,
    pub files: Files,
    pub lenses_changed: Notify,
}

impl Session {
    pub fn new(client: Client, outbox: Outbox, start: Start) -> Arc<Session> {
        let Start { flags, may_run_git, may_cache } = start;
        let session = Arc::new(Session {
            client,
            outbox,
            capabilities: OnceLock::new(),
            roots: Mutex::default(),
            publishing: tokio::sync::Mutex::new(()),
            git: may_run_git.then(|| Semaphore::new(1)),
            may_cache,
            files: Files::new(flags),
            lenses_changed: Notify::new(),
        });
        tokio::spawn(session.clone().refresh_lenses());
        session
    }

    pub fn capabilities(&self) -> &ClientCapabilities {
        self.capabilities.get_or_init(ClientCapabilities::default)
    }

    /// Reads files, so it blocks.
    pub fn context(&self, path: Option<&Path>, language: &Language, editor: &Options) -> Context {
        let roots = lock(&self.roots).clone();
        let around = roots.iter().filter(|root| path.is_some_and(|path| path.starts_with(root)));
        let root = around.max().or(roots.first()).map(PathBuf::as_path);
        let mut complaints = Vec::new();
        let context = self.files.context(path, language, root, editor, &mut complaints);
        for complaint in complaints {
            self.show(MessageType::ERROR, format!("cyclens: {complaint}"));
        }
        context
    }

    /// Editors make a link, even one that runs a command, of `[text](target)` in a message.
    pub fn show(&self, kind: MessageType, message: String) {
        let client = self.client.clone();
        tokio::spawn(async move { client.show_message(kind, message.replace("](", "] (")).await });
    }

    pub async fn publish(&self, uri: &ClientUri, version: Option<i32>, diagnostics: Vec<Value>) {
        enum Publish {}
        impl Notification for Publish {
            type Params = Value;
            const METHOD: &str = "textDocument/publishDiagnostics";
        }
        let mut params = json!({"uri": uri});
        params["diagnostics"] = diagnostics.into();
        if let Some(version) = version.filter(|_| self.capabilities().diagnostic_versions) {
            params["version"] = version.into();
        }
        self.client.send_notification::<Publish>(params).await;
    }

    /// It arrives before the response to its request, after which `token` is no longer valid.
    pub fn progress(&self, token: &Value, value: Value) {
        if !token.is_null() {
            self.outbox.notify("$/progress", json!({"token": token, "value": value}));
        }
    }

    /// The framework's own type cannot hold every spelling of a URI. Nothing waits for the answer.
    pub fn select(&self, uri: Value, range: Value) {
        enum ShowDocument {}
        impl Request for ShowDocument {
            type Params = Value;
            type Result = Value;
            const METHOD: &str = "window/showDocument";
        }
        let (client, params) =
            (self.client.clone(), json!({"uri": uri, "selection": range, "takeFocus": true}));
        tokio::spawn(async move { client.send_request::<ShowDocument>(params).await });
    }

    /// Tells the client to ask again when lenses changed without an edit.
    async fn refresh_lenses(self: Arc<Self>) {
        loop {
            self.lenses_changed.notified().await;
            // Nothing waits for the answers, since a client may never give them.
            let (for_lenses, for_inlays) = (self.client.clone(), self.client.clone());
            if self.capabilities().lens_refresh {
                tokio::spawn(async move { for_lenses.code_lens_refresh().await });
            }
            if self.capabilities().inlay_refresh {
                tokio::spawn(async move { for_inlays.inlay_hint_refresh().await });
            }
            tokio::time::sleep(REFRESH_PAUSE).await;
        }
    }
}
