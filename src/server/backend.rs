//! Routes each message to its handler.

use std::sync::Arc;

use serde::Serialize;
use serde_json::json;
use tower_lsp_server::LanguageServer;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::*;

use super::capabilities::ClientCapabilities;
use super::document::Document;
use super::handlers::{actions, graph, hover, lenses};
use super::parent;
use super::session::Session;
use super::snapshot::Snapshot;
use super::state::State;
use super::transport::Written;
use super::uri::ClientUri;
use super::workspace::{self, Workspace};
use crate::fault::lock;
use crate::text::Encoding;
use crate::{paths, settings};

/// What a client is asked to watch. Changes to other files are noticed a little later.
const WATCHED: [&str; 5] = [
    settings::FILE_NAME,
    "*baseline*.jsonl",
    ".git/HEAD",
    ".git/logs/HEAD",
    ".git/reftable/tables.list",
];

pub struct Backend {
    state: Arc<State>,
    session: Arc<Session>,
    workspace: Workspace,
}

impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        // The transport has put the client's own parameters here.
        let params = params.initialization_options.unwrap_or_default();
        let capabilities =
            self.session.capabilities.get_or_init(|| ClientCapabilities::of(&params));
        let folders =
            params["workspaceFolders"].as_array().into_iter().flatten().map(|it| &it["uri"]);
        let folders = folders.chain([&params["rootUri"]]).filter_map(|uri| uri.as_str());
        self.change_roots(folders.map(ClientUri::new), std::iter::empty());
        tokio::spawn(self.state.clone().follow_files());
        self.state.set_initial_settings(&params["initializationOptions"]);
        params["processId"].as_i64().into_iter().for_each(parent::exit_with);
        let server_info = ServerInfo {
            name: "cyclens".to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        };
        Ok(InitializeResult {
            capabilities: server_capabilities(capabilities),
            server_info: Some(server_info),
            ..Default::default()
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        let capabilities = self.session.capabilities();
        if capabilities.configuration {
            self.state.pull_editor_settings();
        }
        let watchers =
            json!({"watchers": WATCHED.map(|name| json!({"globPattern": format!("**/{name}")}))});
        let wanted = [
            (
                capabilities.configuration_registration,
                "workspace/didChangeConfiguration",
                json!({"section": "cyclens"}),
            ),
            (capabilities.watcher_registration, "workspace/didChangeWatchedFiles", watchers),
        ];
        for (_, method, options) in wanted.into_iter().filter(|it| it.0) {
            let registration = Registration {
                id: method.to_owned(),
                method: method.to_owned(),
                register_options: Some(options),
            };
            let client = self.session.client.clone();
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
        self.state.documents.insert(
            uri.key(),
            Document::open(&self.session, self.state.editor_options(), uri, item),
        );
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        if let Some(mut document) =
            self.state.documents.get_mut(&ClientUri::unwrap(&params.text_document.uri).key())
        {
            document.change(
                params.content_changes,
                params.text_document.version,
                self.session.capabilities().encoding,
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
        let _in_order = self.session.publishing.lock().await;
        self.session.publish(&uri, None, Vec::new()).await;
    }

    async fn did_change_configuration(
        &self,
        DidChangeConfigurationParams { settings }: DidChangeConfigurationParams,
    ) {
        match settings.get("cyclens") {
            Some(section) => self.state.set_editor_settings(section),
            None if self.session.capabilities().configuration => self.state.pull_editor_settings(),
            // Some clients send the section bare, and others the settings of another server.
            None if settings::is_section(&settings) => self.state.set_editor_settings(&settings),
            None => {}
        }
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<LSPAny>> {
        let ([uri, place], command) = (&params.arguments[..], params.command.as_str()) else {
            return Err(Error::invalid_params("a command takes a URI, and a position or a range"));
        };
        let pending = self
            .state
            .documents
            .get(&ClientUri::new(uri.as_str().unwrap_or_default()).key())
            .map(|it| it.pending.clone());
        match (command, pending, serde_json::from_value(place.clone())) {
            (actions::SELECT, Some(_), _) => self.session.select(uri.clone(), place.clone()),
            (lenses::SHOW_VERDICT, Some(pending), Ok(position)) => {
                let verdict = pending
                    .snapshot()
                    .await
                    .and_then(|it| hover::verdict(&it, self.session.capabilities(), position));
                verdict.into_iter().for_each(|it| self.session.show(MessageType::INFO, it));
            }
            _ => {
                return Err(Error::invalid_params(format!(
                    "`{command}` is no command for an open document"
                )));
            }
        }
        Ok(None)
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let [added, removed] = [params.event.added, params.event.removed]
            .map(|folders| folders.into_iter().map(|folder| ClientUri::unwrap(&folder.uri)));
        self.change_roots(added, removed);
        self.state.reload();
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.state.reload();
    }
}

impl Backend {
    pub fn new(session: Arc<Session>) -> Backend {
        Backend { state: State::new(session.clone()), session, workspace: Workspace::default() }
    }

    fn change_roots(
        &self,
        added: impl Iterator<Item = ClientUri>,
        removed: impl Iterator<Item = ClientUri>,
    ) {
        let resolved = |uri: ClientUri| Some(paths::followed(&uri.path()?));
        let removed: Vec<_> = removed.filter_map(resolved).collect();
        let added: Vec<_> = added.filter_map(resolved).collect();
        let mut roots = lock(&self.session.roots);
        roots.retain(|root| !removed.contains(root));
        for root in added {
            if !roots.contains(&root) {
                roots.push(root);
            }
        }
    }

    pub async fn code_lenses(&self, params: CodeLensParams) -> Result<Written> {
        let uri = ClientUri::unwrap(&params.text_document.uri);
        self.answer(&params.text_document.uri, move |snapshot, capabilities| {
            lenses::code_lenses(snapshot, capabilities, &uri)
        })
        .await
    }

    pub async fn inlay_hints(&self, params: InlayHintParams) -> Result<Written> {
        self.answer(&params.text_document.uri, move |snapshot, capabilities| {
            lenses::inlay_hints(snapshot, capabilities, params.range)
        })
        .await
    }

    pub async fn hover_at(&self, params: HoverParams) -> Result<Written> {
        let TextDocumentPositionParams { text_document, position } =
            params.text_document_position_params;
        let uri = ClientUri::unwrap(&text_document.uri);
        self.answer(&text_document.uri, move |snapshot, capabilities| {
            hover::at(snapshot, capabilities, &uri, position)
        })
        .await
    }

    pub async fn code_actions(&self, params: actions::Params) -> Result<Written> {
        self.answer(&params.text_document.uri.clone(), move |snapshot, capabilities| {
            actions::at(snapshot, capabilities, &params)
        })
        .await
    }

    pub async fn functions(&self, params: lenses::FunctionsParams) -> Result<Written> {
        self.answer(&params.text_document.uri, lenses::functions).await
    }

    pub async fn graph(&self, params: graph::Params) -> Result<Written> {
        self.answer(&params.text_document.uri.clone(), move |snapshot, capabilities| {
            graph::at(snapshot, capabilities, &params)
        })
        .await
    }

    pub async fn workspace(&self, params: workspace::Params) -> Result<serde_json::Value> {
        self.workspace.worst(&self.state, params).await.ok_or_else(Error::internal_error)
    }

    /// Runs `handler` off the async thread, on the text as it is now. An unopened document gets null.
    async fn answer<T: Serialize>(
        &self,
        uri: &Uri,
        handler: impl FnOnce(&Snapshot, &ClientCapabilities) -> T + Send + 'static,
    ) -> Result<Written> {
        let pending = self
            .state
            .documents
            .get(&ClientUri::unwrap(uri).key())
            .map(|document| document.pending.clone());
        let Some(pending) = pending else {
            return Written::of(&()).map_err(|_| Error::internal_error());
        };
        let (snapshot, session) =
            (pending.snapshot().await.ok_or_else(Error::internal_error)?, self.session.clone());
        let written = tokio::task::spawn_blocking(move || {
            Written::of(&handler(&snapshot, session.capabilities()))
        });
        written.await.ok().and_then(|json| json.ok()).ok_or_else(Error::internal_error)
    }
}

fn server_capabilities(capabilities: &ClientCapabilities) -> ServerCapabilities {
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
        position_encoding: Some(match capabilities.encoding {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(sync.into()),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
        inlay_hint_provider: capabilities.inlay_hints.then_some(OneOf::Left(true)),
        hover_provider: Some(true.into()),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: [lenses::SHOW_VERDICT, actions::SELECT].map(str::to_owned).into(),
            ..Default::default()
        }),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            ..Default::default()
        }),
        code_action_provider: capabilities.action_literals.then(|| actions.into()),
        ..Default::default()
    }
}
