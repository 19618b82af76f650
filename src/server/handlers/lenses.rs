//! The pair at each function: as code lenses, as inlay hints, and as a list.

use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_lsp_server::ls_types::{
    CodeLens, Command, InlayHint, InlayHintLabel, Range, TextDocumentIdentifier,
};

use crate::analysis::{Function, Pair};
use crate::fault::lock;
use crate::outline::FunctionKind;
use crate::render::words;
use crate::server::offer::Offer;
use crate::server::proto;
use crate::server::snapshot::Snapshot;
use crate::server::uri::ClientUri;
use crate::text::Span;

const SHOW_GRAPH: &str = "cyclens.showGraph";
/// From this share of a limit on, a function is near it.
const NEAR: f64 = 0.5;

pub fn code_lenses(snapshot: &Snapshot, offer: &Offer, uri: &ClientUri) -> Vec<CodeLens> {
    let lenses = shown(snapshot, offer, false).map(|Label { function, title, verdict }| {
        let range =
            proto::range(&snapshot.analysis.text, first_line(snapshot, function), offer.encoding);
        // Without a command that the client has, the lens is only a label.
        let command = match offer.has_command(SHOW_GRAPH) {
            true => Command::new(
                title,
                SHOW_GRAPH.to_owned(),
                Some(vec![json!(uri), json!(range.start)]),
            ),
            false => Command::new(title, String::new(), None),
        };
        CodeLens { range, command: Some(command), data: Some(json!(verdict)) }
    });
    lenses.collect()
}

pub fn inlay_hints(snapshot: &Snapshot, offer: &Offer, range: Range) -> Vec<InlayHint> {
    let text = &snapshot.analysis.text;
    let visible = proto::span(text, range, offer.encoding);
    let hints = shown(snapshot, offer, true).filter_map(|Label { function, title, .. }| {
        let line = text.line_at(function.name_span.start);
        visible.touches(Span::at(line.end)).then(|| InlayHint {
            position: proto::position(text, line.end, offer.encoding),
            label: InlayHintLabel::String(title),
            kind: None,
            text_edits: None,
            tooltip: None,
            padding_left: Some(true),
            padding_right: None,
            data: None,
        })
    });
    hints.collect()
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct FunctionsParams {
    pub text_document: TextDocumentIdentifier,
}

#[derive(Serialize)]
pub struct FunctionItem {
    name: String,
    kind: FunctionKind,
    range: Range,
    title: String,
    verdict: Verdict,
    #[serde(flatten)]
    pair: Pair,
}

/// Every function, worst first, whatever the lens settings are.
pub fn functions(snapshot: &Snapshot, offer: &Offer) -> Vec<FunctionItem> {
    let mut labels: Vec<Label> = labels(snapshot).collect();
    labels.sort_by_key(|it| {
        let severity = it.function.measure.severity(&snapshot.analysis.metric);
        std::cmp::Reverse((
            it.verdict == Verdict::Warned,
            severity.to_bits(),
            it.function.pair().omega,
        ))
    });
    let items = labels.into_iter().map(|Label { function, title, verdict }| {
        let range = proto::range(&snapshot.analysis.text, function.name_span, offer.encoding);
        FunctionItem {
            name: function.qualified_name(),
            kind: function.kind(),
            range,
            title,
            verdict,
            pair: function.pair(),
        }
    });
    items.collect()
}

struct Label<'s> {
    function: &'s Function,
    title: String,
    verdict: Verdict,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Verdict {
    Fine,
    Near,
    Warned,
    Stale,
}

fn shown<'s>(
    snapshot: &'s Snapshot,
    offer: &Offer,
    as_inlay: bool,
) -> impl Iterator<Item = Label<'s>> + use<'s> {
    let lens = snapshot.context.settings.lens;
    let is_wanted = lens.enable && offer.prefers_inlay(lens.display) == as_inlay;
    let labels = is_wanted.then(|| labels(snapshot)).into_iter().flatten();
    labels.filter(move |label| label.function.pair().nu >= u64::from(lens.min_nu))
}

fn labels(snapshot: &Snapshot) -> impl Iterator<Item = Label<'_>> {
    let head = lock(&snapshot.lasting.head).clone();
    snapshot.functions().zip(head.pairs(&snapshot.analysis)).map(
        |((function, warnings, _), at_head)| {
            let verdict = match function.measure.severity(&snapshot.analysis.metric) {
                _ if function.stale => Verdict::Stale,
                _ if !warnings.is_empty() => Verdict::Warned,
                NEAR..1.0 => Verdict::Near,
                _ => Verdict::Fine,
            };
            let at_head = at_head.filter(|_| snapshot.context.settings.lens.changes);
            Label { function, title: words::lens(function, warnings, at_head), verdict }
        },
    )
}

/// A lens must not span lines, which a lambda's parameters may.
fn first_line(snapshot: &Snapshot, function: &Function) -> Span {
    let name = function.name_span;
    Span::new(name.start, name.end.min(snapshot.analysis.text.line_at(name.start).end))
}
