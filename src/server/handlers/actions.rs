//! The fixes of a warned function, the comment that silences it, and the extraction of a selection.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::ls_types::{CodeActionKind, Range, TextDocumentIdentifier, TextEdit};

use super::{diagnostics, naming};
use crate::analysis::{Function, Warning};

use crate::hints::{Advisor, Hint};
use crate::language::suppress::suppressing_comment;
use crate::render::moves;
use crate::rewrite::spelling_of;
use crate::server::capabilities::ClientCapabilities;
use crate::server::proto;
use crate::server::snapshot::Snapshot;
use crate::server::uri::ClientUri;
use crate::text::{Edit, Span};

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

pub fn at(
    snapshot: &Snapshot,
    capabilities: &ClientCapabilities,
    params: &Params,
) -> Option<Vec<Value>> {
    if !capabilities.action_literals {
        return None;
    }
    let text = &snapshot.analysis.text;
    let selection = proto::span(text, params.range, capabilities.encoding);
    let menu =
        Menu { snapshot, capabilities, params, uri: ClientUri::unwrap(&params.text_document.uri) };
    let mut actions = Vec::new();
    for (function, warnings, standing) in snapshot
        .functions()
        .filter(|(function, warnings, _)| !warnings.is_empty() && !function.stale)
    {
        let on_header = selection.touches(text.line_at(function.name_span.start));
        if !on_header && !selection.touches(function.span) {
            continue;
        }
        let solved: Vec<(&Warning, Value)> = warnings
            .iter()
            .map(|it| {
                (it, diagnostics::for_warning(snapshot, capabilities, function, it, standing))
            })
            .collect();
        let hints = snapshot.hints(function).unwrap_or_default();
        let here = hints
            .iter()
            .enumerate()
            .filter(|(_, hint)| on_header || selection.touches(function.place(hint.span)));
        actions.extend(here.filter_map(|(rank, hint)| {
            menu.fix(function, hint, rank, &solved).or_else(|| menu.advice(function, hint))
        }));
        if menu.wants(&CodeActionKind::REFACTOR_EXTRACT)
            || menu.wants(&CodeActionKind::REFACTOR_REWRITE)
        {
            let lesser = snapshot.lesser_moves(function);
            let here = lesser
                .iter()
                .filter(|hint| on_header || selection.touches(function.place(hint.span)));
            actions.extend(here.filter_map(|hint| {
                menu.refactoring(
                    function,
                    hint,
                    moves::title(text, function, hint),
                    lowered(function, hint, &solved),
                )
            }));
        }
        if on_header {
            actions.extend(menu.suppression(function, &solved));
        }
    }
    actions.extend(menu.selection(selection));
    Some(actions)
}

/// The diagnostics of those `warnings` whose figure the move lowers.
fn lowered(function: &Function, hint: &Hint, warnings: &[(&Warning, Value)]) -> Vec<Value> {
    let lowered =
        warnings.iter().filter(|(warning, _)| hint.lowers(warning.rule, &function.measure));
    lowered.map(|(_, diagnostic)| diagnostic.clone()).collect()
}

fn refactoring_kind(hint: &Hint) -> CodeActionKind {
    if hint.extracted.is_empty() {
        CodeActionKind::REFACTOR_REWRITE
    } else {
        CodeActionKind::REFACTOR_EXTRACT
    }
}

struct Menu<'a> {
    snapshot: &'a Snapshot,
    capabilities: &'a ClientCapabilities,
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
        let refactoring = refactoring_kind(hint);
        let kind =
            [CodeActionKind::QUICKFIX, refactoring].into_iter().find(|kind| self.wants(kind))?;
        let located = hint.edits(analysis, function)?;
        let mut solved = lowered(function, hint, warnings);
        solved.push(diagnostics::for_hint(self.snapshot, self.capabilities, function, hint));
        let mut action = self.action(
            moves::title(&analysis.text, function, hint),
            &kind,
            &located.edits,
            solved,
        );
        if rank == 0 && self.capabilities.preferred_actions {
            action["isPreferred"] = true.into();
        }
        naming::add(&mut action, &analysis.text, &located, self.capabilities, &self.uri);
        Some(action)
    }

    /// Where cyclens cannot extract, the action selects the code for the editor's own refactorings.
    /// No editor has one that flattens.
    fn advice(&self, function: &Function, hint: &Hint) -> Option<Value> {
        let text = &self.snapshot.analysis.text;
        let has_own_command = self.capabilities.has_command(REFACTOR);
        let can_select = has_own_command || self.capabilities.show_document;
        let can_hand_over =
            hint.extracted.len() == 1 && spelling_of(function.language).editors_extract;
        if hint.fix.is_ok()
            || !can_select
            || !can_hand_over
            || !self.wants(&CodeActionKind::QUICKFIX)
        {
            return None;
        }
        let range = proto::range(text, function.place(hint.span), self.capabilities.encoding);
        let title = format!("Select to refactor: {}", moves::title(text, function, hint));
        let name = if has_own_command { REFACTOR } else { SELECT };
        let command = json!({"title": title, "command": name, "arguments": [self.uri, range]});
        let diagnostics = [diagnostics::for_hint(self.snapshot, self.capabilities, function, hint)];
        Some(
            json!({"title": title, "kind": CodeActionKind::QUICKFIX, "diagnostics": diagnostics, "command": command}),
        )
    }

    /// The extraction of what the user has selected, or the reason why there is none.
    fn selection(&self, selection: Span) -> Option<Value> {
        let analysis = &self.snapshot.analysis;
        let kind = CodeActionKind::REFACTOR_EXTRACT;
        let code = selection.of(analysis.text.as_str());
        if code.trim().is_empty() || !self.wants(&kind) {
            return None;
        }
        let trimmed = Span::new(
            selection.end - code.trim_start().len(),
            selection.start + code.trim_end().len(),
        );
        let around = analysis.functions.iter().filter(|function| {
            function.span.overlaps(trimmed) && function.name_span.start < trimmed.start
        });
        // A comment after the last statement may lie outside the function.
        let function =
            around.filter(|it| trimmed.start < it.span.end).min_by_key(|it| it.span.len())?;
        let extraction = Advisor::selection(analysis, function, trimmed)?;
        let title =
            moves::selection_title(function, extraction.as_ref().map_err(|refusal| *refusal));
        let hint = match extraction {
            Ok(hint) => hint,
            Err(refusal) => {
                let reason = format!("This cannot be extracted safely: {refusal}.");
                // VS Code's menu shows only the title.
                let title = format!("{title} (refused: {refusal})");
                let disabled =
                    json!({"title": title, "kind": kind, "disabled": {"reason": reason}});
                return self.capabilities.disabled_actions.then_some(disabled);
            }
        };
        self.refactoring(function, &hint, title, Vec::new())
    }

    /// An edit that is no quick fix.
    fn refactoring(
        &self,
        function: &Function,
        hint: &Hint,
        title: String,
        solved: Vec<Value>,
    ) -> Option<Value> {
        let analysis = &self.snapshot.analysis;
        let kind = refactoring_kind(hint);
        let located = hint.edits(analysis, function).filter(|_| self.wants(&kind))?;
        let mut action = self.action(title, &kind, &located.edits, solved);
        naming::add(&mut action, &analysis.text, &located, self.capabilities, &self.uri);
        Some(action)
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
        mut diagnostics: Vec<Value>,
    ) -> Value {
        // In edition 2, all the warnings of a function share one diagnostic.
        diagnostics.dedup();
        let range = |edit: &Edit| {
            proto::range(&self.snapshot.analysis.text, edit.span, self.capabilities.encoding)
        };
        let edits: Vec<TextEdit> =
            edits.iter().map(|edit| TextEdit::new(range(edit), edit.text.clone())).collect();
        let edit = match self.capabilities.document_changes {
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
