//! The fixes of a warned function, and the comment that silences it.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::ls_types::{CodeActionKind, Range, TextDocumentIdentifier, TextEdit};

use super::{diagnostics, naming};
use crate::analysis::{Function, Warning};

use crate::hints::Hint;
use crate::language::suppress::suppressing_comment;
use crate::render::moves;
use crate::server::capabilities::ClientCapabilities;
use crate::server::proto;
use crate::server::snapshot::Snapshot;
use crate::server::uri::ClientUri;
use crate::text::Edit;

pub const KINDS: [CodeActionKind; 3] =
    [CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_EXTRACT, CodeActionKind::REFACTOR_REWRITE];

/// The client's own, which also opens its refactorings. Without it, the server has the client select.
const REFACTOR: &str = "cyclens.refactor";
pub const SELECT: &str = "cyclens.select";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Params {
    pub text_document: TextDocumentIdentifier,
    range: Range,
    #[serde(default)]
    context: Value,
}

pub fn at(snapshot: &Snapshot, offer: &ClientCapabilities, params: &Params) -> Option<Vec<Value>> {
    offer.action_literals.then_some(())?;
    let text = &snapshot.analysis.text;
    let selection = proto::span(text, params.range, offer.encoding);
    let menu = Menu { snapshot, offer, params, uri: ClientUri::unwrap(&params.text_document.uri) };
    let mut actions = Vec::new();
    for (function, warnings, standing) in
        snapshot.functions().filter(|it| !it.1.is_empty() && !it.0.stale)
    {
        let on_header = selection.touches(text.line_at(function.name_span.start));
        if !on_header && !selection.touches(function.span) {
            continue;
        }
        let solved: Vec<(&Warning, Value)> = warnings
            .iter()
            .map(|it| (it, diagnostics::for_warning(snapshot, offer, function, it, standing)))
            .collect();
        let hints = snapshot.hints(function).unwrap_or_default();
        let here = hints
            .iter()
            .enumerate()
            .filter(|(_, hint)| on_header || selection.touches(function.place(hint.span)));
        actions.extend(here.filter_map(|(rank, hint)| {
            menu.fix(function, hint, rank, &solved).or_else(|| menu.advice(function, hint))
        }));
        if on_header {
            actions.extend(menu.suppression(function, &solved));
        }
    }
    Some(actions)
}

struct Menu<'a> {
    snapshot: &'a Snapshot,
    offer: &'a ClientCapabilities,
    params: &'a Params,
    uri: ClientUri,
}

impl Menu<'_> {
    /// A fix is a quick fix, and also a refactoring for a client that asks only for those.
    fn fix(
        &self,
        function: &Function,
        hint: &Hint,
        rank: usize,
        warnings: &[(&Warning, Value)],
    ) -> Option<Value> {
        let analysis = &self.snapshot.analysis;
        let refactoring = if !hint.extracted.is_empty() {
            CodeActionKind::REFACTOR_EXTRACT
        } else {
            CodeActionKind::REFACTOR_REWRITE
        };
        let kind =
            [CodeActionKind::QUICKFIX, refactoring].into_iter().find(|kind| self.wants(kind))?;
        let located = hint.edits(analysis, function)?;
        let lowered =
            warnings.iter().filter(|(warning, _)| hint.lowers(warning.rule, &function.measure));
        let solved = lowered.map(|it| it.1.clone()).chain([diagnostics::for_hint(
            self.snapshot,
            self.offer,
            function,
            hint,
        )]);
        let mut action = self.action(
            moves::title(&analysis.text, function, hint),
            &kind,
            &located.edits,
            solved.collect(),
        );
        if rank == 0 && self.offer.preferred_actions {
            action["isPreferred"] = true.into();
        }
        naming::add(&mut action, &analysis.text, &located, self.offer, &self.uri);
        Some(action)
    }

    /// Where cyclens has no edit, the action selects the code for the editor's own refactorings.
    fn advice(&self, function: &Function, hint: &Hint) -> Option<Value> {
        let (text, has_own) = (&self.snapshot.analysis.text, self.offer.has_command(REFACTOR));
        let is_wanted = hint.fix.is_err()
            && (has_own || self.offer.show_document)
            && self.wants(&CodeActionKind::QUICKFIX);
        is_wanted.then(|| {
            let range = proto::range(text, function.place(hint.span), self.offer.encoding);
            let title = format!("Select to refactor: {}", moves::title(text, function, hint));
            let command = json!({"title": title, "command": if has_own { REFACTOR } else { SELECT }, "arguments": [self.uri, range]});
            let diagnostics = [diagnostics::for_hint(self.snapshot, self.offer, function, hint)];
            json!({"title": title, "kind": CodeActionKind::QUICKFIX, "diagnostics": diagnostics, "command": command})
        })
    }

    fn suppression(&self, function: &Function, warnings: &[(&Warning, Value)]) -> Option<Value> {
        self.wants(&CodeActionKind::QUICKFIX).then(|| {
            let rules: Vec<&str> = warnings.iter().map(|it| it.0.rule.name()).collect();
            let edit = suppressing_comment(
                self.snapshot.analysis.text.as_str(),
                function.span.start,
                &rules.join(", "),
                function.language.lexicon().line_comment,
            );
            let title =
                format!("Suppress {} for {} with a comment", rules.join(" and "), function.label());
            self.action(
                title,
                &CodeActionKind::QUICKFIX,
                &[edit],
                warnings.iter().map(|it| it.1.clone()).collect(),
            )
        })
    }

    fn action(
        &self,
        title: String,
        kind: &CodeActionKind,
        edits: &[Edit],
        diagnostics: Vec<Value>,
    ) -> Value {
        let range = |edit: &Edit| {
            proto::range(&self.snapshot.analysis.text, edit.span, self.offer.encoding)
        };
        let edits: Vec<TextEdit> =
            edits.iter().map(|edit| TextEdit::new(range(edit), edit.text.clone())).collect();
        let edit = match self.offer.document_changes {
            true => {
                json!({"documentChanges": [{"textDocument": {"uri": self.uri, "version": self.snapshot.version}, "edits": edits}]})
            }
            false => json!({"changes": {self.uri.as_str(): edits}}),
        };
        json!({"title": title, "kind": kind, "diagnostics": diagnostics, "edit": edit})
    }

    fn wants(&self, kind: &CodeActionKind) -> bool {
        let is_under = |wanted: &str| {
            wanted.is_empty()
                || kind
                    .as_str()
                    .strip_prefix(wanted)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        let only = self.params.context["only"].as_array().filter(|only| !only.is_empty());
        only.is_none_or(|only| only.iter().filter_map(Value::as_str).any(is_under))
    }
}
