//! Routes each message to its handler.

use std::sync::Arc;

use serde::Serialize;
use serde_json::json;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::*;
use tower_lsp_server::{Client, LanguageServer};

use super::document::{Document, Snapshot};
use super::handlers::{actions, diagnostics, graph, hover, lenses};
use super::offer::Offer;
use super::parent;
use super::state::State;
use super::uri::ClientUri;
use crate::settings::{self, Overrides};
use crate::text::Encoding;

/// An answer that is written already; see [`Output::shortcut`](super::transport::Output::shortcut).
type Json = String;

pub struct Backend {
    state: Arc<State>,
}

impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        // The transport has put the client's own parameters here.
        let params = params.initialization_options.unwrap_or_default();
        let offer = self.state.offer.get_or_init(|| Offer::of(&params));
        self.state.set_initial_settings(&params["initializationOptions"]);
        params["processId"].as_i64().into_iter().for_each(parent::exit_with);
        let server_info = ServerInfo {
            name: "cyclens".to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        };
        Ok(InitializeResult {
            capabilities: capabilities(offer),
            server_info: Some(server_info),
            ..Default::default()
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        let offer = self.state.offer();
        if offer.configuration {
            self.state.pull_editor_settings();
        }
        let watchers =
            json!({"watchers": [{"globPattern": format!("**/{}", settings::FILE_NAME)}]});
        let wanted = [
            (
                offer.configuration_registration,
                "workspace/didChangeConfiguration",
                json!({"section": "cyclens"}),
            ),
            (offer.watcher_registration, "workspace/didChangeWatchedFiles", watchers),
        ];
        for (_, method, options) in wanted.into_iter().filter(|it| it.0) {
            let registration = Registration {
                id: method.to_owned(),
                method: method.to_owned(),
                register_options: Some(options),
            };
            let client = self.state.client.clone();
            tokio::spawn(async move { client.register_capability(vec![registration]).await });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        self.state.documents.clear();
        Ok(())
    }

    async fn did_open(
        &self,
        DidOpenTextDocumentParams { text_document: item }: DidOpenTextDocumentParams,
    ) {
        let uri = ClientUri::unwrap(&item.uri);
        self.state
            .documents
            .insert(uri.key(), Document::open(&self.state, uri, item.text, item.version));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        if let Some(mut document) =
            self.state.documents.get_mut(&ClientUri::unwrap(&params.text_document.uri).key())
        {
            document.change(
                params.content_changes,
                params.text_document.version,
                self.state.offer().encoding,
            );
        }
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        let options = self.state.editor_options();
        if let Some(mut document) =
            self.state.documents.get_mut(&ClientUri::unwrap(&params.text_document.uri).key())
        {
            document.reload(options);
        }
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let uri = ClientUri::unwrap(&params.text_document.uri);
        let Some((_, Document { uri, .. })) = self.state.documents.remove(&uri.key()) else {
            return;
        };
        let _in_order = self.state.publishing.lock().await;
        diagnostics::publish(&self.state, &uri, None, Vec::new()).await;
    }

    async fn did_change_configuration(
        &self,
        DidChangeConfigurationParams { settings }: DidChangeConfigurationParams,
    ) {
        match settings.get("cyclens") {
            Some(section) => self.state.set_editor_settings(section),
            None if self.state.offer().configuration => self.state.pull_editor_settings(),
            // Some clients send the section bare, and others the settings of another server.
            None if settings::is_section(&settings) => self.state.set_editor_settings(&settings),
            None => {}
        }
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.state.reload();
    }
}

impl Backend {
    pub fn new(client: Client, overrides: Overrides) -> Backend {
        Backend { state: State::new(client, overrides) }
    }

    pub async fn code_lenses(&self, params: CodeLensParams) -> Result<Json> {
        let uri = ClientUri::unwrap(&params.text_document.uri);
        self.answer(&params.text_document.uri, move |snapshot, offer| {
            lenses::code_lenses(snapshot, offer, &uri)
        })
        .await
    }

    pub async fn inlay_hints(&self, params: InlayHintParams) -> Result<Json> {
        self.answer(&params.text_document.uri, move |snapshot, offer| {
            lenses::inlay_hints(snapshot, offer, params.range)
        })
        .await
    }

    pub async fn hover_at(&self, params: HoverParams) -> Result<Json> {
        let TextDocumentPositionParams { text_document, position } =
            params.text_document_position_params;
        let uri = ClientUri::unwrap(&text_document.uri);
        self.answer(&text_document.uri, move |snapshot, offer| {
            hover::at(snapshot, offer, &uri, position)
        })
        .await
    }

    pub async fn code_actions(&self, params: actions::Params) -> Result<Json> {
        self.answer(&params.text_document.uri.clone(), move |snapshot, offer| {
            actions::at(snapshot, offer, &params)
        })
        .await
    }

    pub async fn functions(&self, params: lenses::FunctionsParams) -> Result<Json> {
        self.answer(&params.text_document.uri, lenses::functions).await
    }

    pub async fn graph(&self, params: graph::Params) -> Result<Json> {
        self.answer(&params.text_document.uri.clone(), move |snapshot, offer| {
            graph::at(snapshot, offer, &params)
        })
        .await
    }

    /// Runs `handler` off the async thread, on the text as it is now. An unopened document gets null.
    async fn answer<T: Serialize>(
        &self,
        uri: &Uri,
        handler: impl FnOnce(&Snapshot, &Offer) -> T + Send + 'static,
    ) -> Result<Json> {
        let pending = self
            .state
            .documents
            .get(&ClientUri::unwrap(uri).key())
            .map(|document| document.pending.clone());
        let Some(pending) = pending else { return Ok("null".to_owned()) };
        let (snapshot, state) =
            (pending.snapshot().await.ok_or_else(Error::internal_error)?, self.state.clone());
        let written = tokio::task::spawn_blocking(move || {
            serde_json::to_string(&handler(&snapshot, state.offer()))
        });
        written.await.ok().and_then(|json| json.ok()).ok_or_else(Error::internal_error)
    }
}

fn capabilities(offer: &Offer) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let actions = CodeActionOptions {
        code_action_kinds: Some(actions::KINDS.to_vec()),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(match offer.encoding {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(sync.into()),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
        inlay_hint_provider: offer.inlay_hints.then_some(OneOf::Left(true)),
        hover_provider: Some(true.into()),
        code_action_provider: offer.action_literals.then(|| actions.into()),
        ..Default::default()
    }
}
