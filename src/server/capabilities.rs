//! What the client declared in `initialize`. The server uses nothing else.

use serde_json::Value;

use super::uri::ClientUri;
use crate::settings::Display;
use crate::text::Encoding;

#[derive(Default)]
pub struct ClientCapabilities {
    pub encoding: Encoding,

    lenses: bool,
    pub inlay_hints: bool,
    pub lens_refresh: bool,
    pub inlay_refresh: bool,
    pub markdown: bool,
    pub line_links: bool,
    pub related_information: bool,
    pub diagnostic_versions: bool,
    pub action_literals: bool,
    pub preferred_actions: bool,
    pub disabled_actions: bool,
    pub document_changes: bool,
    pub show_document: bool,
    pub snippet_edits: bool,
    pub configuration: bool,
    pub configuration_registration: bool,
    pub watcher_registration: bool,
    /// The client's own commands that the server may put in lenses and code actions.
    pub commands: Vec<String>,
    /// The folder in which the client keeps the rules' pages.
    pub rule_docs: Option<ClientUri>,
}

impl ClientCapabilities {
    pub fn of(params: &Value) -> ClientCapabilities {
        let at = |path: &str| params["capabilities"].pointer(path).filter(|value| !value.is_null());
        let flag = |path: &str| at(path).and_then(Value::as_bool).unwrap_or(false);
        let list = |path: &str| {
            at(path).and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_str)
        };
        let preferred_encoding =
            list("/general/positionEncodings").find(|it| matches!(*it, "utf-8" | "utf-16"));
        let rule_docs =
            at("/experimental/cyclens/ruleDocs").and_then(Value::as_str).map(ClientUri::new);
        ClientCapabilities {
            encoding: if preferred_encoding == Some("utf-8") {
                Encoding::Utf8
            } else {
                Encoding::Utf16
            },

            // Emacs's lsp-mode declares them under `workspace` alone.
            lenses: at("/textDocument/codeLens").or(at("/workspace/codeLens")).is_some(),
            show_document: flag("/window/showDocument/support"),
            inlay_hints: at("/textDocument/inlayHint").is_some(),
            lens_refresh: flag("/workspace/codeLens/refreshSupport"),
            inlay_refresh: flag("/workspace/inlayHint/refreshSupport"),
            markdown: list("/textDocument/hover/contentFormat").next() == Some("markdown"),
            line_links: at("/experimental/cyclens/lineLinks") != Some(&Value::Bool(false)),
            related_information: flag("/textDocument/publishDiagnostics/relatedInformation"),
            diagnostic_versions: flag("/textDocument/publishDiagnostics/versionSupport"),
            action_literals: at("/textDocument/codeAction/codeActionLiteralSupport").is_some(),
            preferred_actions: flag("/textDocument/codeAction/isPreferredSupport"),
            disabled_actions: flag("/textDocument/codeAction/disabledSupport"),
            document_changes: flag("/workspace/workspaceEdit/documentChanges"),
            snippet_edits: flag("/workspace/workspaceEdit/documentChanges")
                && flag("/workspace/workspaceEdit/snippetEditSupport"),
            configuration: flag("/workspace/configuration"),
            configuration_registration: flag(
                "/workspace/didChangeConfiguration/dynamicRegistration",
            ),
            watcher_registration: flag("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            commands: list("/experimental/cyclens/commands").map(str::to_owned).collect(),
            rule_docs: rule_docs.filter(|docs| {
                flag("/textDocument/publishDiagnostics/codeDescriptionSupport")
                    && docs.path().is_some_and(|it| it.join("drift.md").is_file())
            }),
        }
    }

    /// Whether pairs go into inlay hints. Otherwise they go into lenses, and never into both.
    pub fn prefers_inlay(&self, display: Display) -> bool {
        self.inlay_hints && (display == Display::Inlay || display == Display::Auto && !self.lenses)
    }

    pub fn has_command(&self, name: &str) -> bool {
        self.commands.iter().any(|command| command == name)
    }
}
