//! The pair at each function, as code lenses, as inlay hints and as a list, and the cost marks.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tower_lsp_server::ls_types::{
    InlayHint, InlayHintLabel, InlayHintTooltip, Position, Range, TextDocumentIdentifier,
};

use crate::analysis::{Costs, Function, Level, Pair};
use crate::fault::lock;
use crate::outline::FunctionKind;
use crate::render::words;
use crate::server::capabilities::ClientCapabilities;
use crate::server::proto;
use crate::server::snapshot::Snapshot;
use crate::server::uri::ClientUri;
use crate::settings::Edition;
use crate::text::Span;

const SHOW_GRAPH: &str = "cyclens.showGraph";
pub const SHOW_VERDICT: &str = "cyclens.showVerdict";

/// The protocol's lens, and the level for a client that colours it.
#[derive(Serialize)]
pub struct CodeLens {
    range: Range,
    command: Command,
    data: Verdict,
    level: Level,
}

/// Lighter than the protocol's own type, as a long file has a thousand for each key.
#[derive(Serialize)]
struct Command {
    title: String,
    command: &'static str,
    arguments: (Arc<str>, Position),
}

pub fn code_lenses(
    snapshot: &Snapshot,
    capabilities: &ClientCapabilities,
    uri: &ClientUri,
) -> Vec<CodeLens> {
    // Some clients drop a lens whose command neither they nor the server have.
    let command = if capabilities.has_command(SHOW_GRAPH) { SHOW_GRAPH } else { SHOW_VERDICT };
    let uri: Arc<str> = uri.as_str().into();
    let lenses = shown(snapshot, capabilities, false).map(|Label { function, title, verdict }| {
        let range = proto::range(
            &snapshot.analysis.text,
            first_line(snapshot, function),
            capabilities.encoding,
        );
        let command = Command { title, command, arguments: (uri.clone(), range.start) };
        CodeLens { range, command, data: verdict, level: function.level }
    });
    lenses.collect()
}

pub fn inlay_hints(
    snapshot: &Snapshot,
    capabilities: &ClientCapabilities,
    range: Range,
) -> Vec<InlayHint> {
    let text = &snapshot.analysis.text;
    let visible = proto::span(text, range, capabilities.encoding);
    let hint = |offset, label, tooltip: Option<String>| InlayHint {
        position: proto::position(text, offset, capabilities.encoding),
        label: InlayHintLabel::String(label),
        kind: None,
        text_edits: None,
        tooltip: tooltip.map(InlayHintTooltip::String),
        padding_left: Some(true),
        padding_right: None,
        data: None,
    };
    let mut hints: Vec<_> = shown(snapshot, capabilities, true)
        .map(|it| (text.line_at(it.function.name_span.start).end, it.title, None))
        .collect();
    let is_marked = |it: &(&Function, &[_], _)| {
        snapshot.context.settings.lens.marks && !it.1.is_empty() && it.0.span.touches(visible)
    };
    for (function, ..) in snapshot.functions().filter(is_marked) {
        let Some(warning) = function.marked_warning() else { continue };
        let Some(costs) = Costs::of(function, warning.rule, &snapshot.analysis.metric) else {
            continue;
        };
        let tooltip = format!(
            "This decision's share of the {} of {} in {}",
            warning.rule.name(),
            warning.figure.value,
            function.label()
        );
        for (decision, cost) in costs.marks {
            let label = words::mark(warning.rule, cost);
            hints.push((decision.keyword.span.end, label, Some(tooltip.clone())));
        }
    }
    hints
        .into_iter()
        .filter(|it| visible.touches(Span::at(it.0)))
        .map(|(offset, label, tooltip)| hint(offset, label, tooltip))
        .collect()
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
    level: Level,
    load: u64,
    #[serde(flatten)]
    pair: Pair,
}

/// Every function, worst first, whatever the lens settings are.
pub fn functions(snapshot: &Snapshot, capabilities: &ClientCapabilities) -> Vec<FunctionItem> {
    let mut labels: Vec<Label> = labels(snapshot).collect();
    labels.sort_by_key(|it| {
        std::cmp::Reverse((
            it.verdict == Verdict::Warned,
            it.function.level,
            it.function.measure.rank(),
        ))
    });
    let items = labels.into_iter().map(|Label { function, title, verdict }| {
        let range =
            proto::range(&snapshot.analysis.text, function.name_span, capabilities.encoding);
        FunctionItem {
            name: function.title(),
            kind: function.kind(),
            range,
            title,
            verdict,
            level: function.level,
            load: function.measure.load,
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
    capabilities: &ClientCapabilities,
    as_inlay: bool,
) -> impl Iterator<Item = Label<'s>> + use<'s> {
    let lens = snapshot.context.settings.lens;
    let is_wanted = lens.enable && capabilities.prefers_inlay(lens.display) == as_inlay;
    let labels = is_wanted.then(|| labels(snapshot)).into_iter().flatten();
    let metric = &snapshot.analysis.metric;
    labels.filter(move |Label { function, .. }| {
        // A function that does not branch itself can be over a limit for the lambdas in it.
        let is_over_a_limit = function.measure.warnings(metric).next().is_some();
        function.pair().nu >= u64::from(lens.min_nu)
            || metric.edition == Edition::Two && is_over_a_limit
    })
}

fn labels(snapshot: &Snapshot) -> impl Iterator<Item = Label<'_>> {
    let head = lock(&snapshot.document.head).clone();
    snapshot.functions().zip(head.pairs(&snapshot.analysis)).map(
        |((function, warnings, standing), at_head)| {
            let metric = &snapshot.analysis.metric;
            let verdict = match function.measure.is_near(metric) {
                _ if function.stale => Verdict::Stale,
                _ if !warnings.is_empty() => Verdict::Warned,
                true => Verdict::Near,
                false => Verdict::Fine,
            };
            let at_head = at_head.filter(|_| snapshot.context.settings.lens.changes);
            Label { function, title: words::lens(function, metric, standing, at_head), verdict }
        },
    )
}

/// A lens must not span lines, which a lambda's parameters may.
fn first_line(snapshot: &Snapshot, function: &Function) -> Span {
    let name = function.name_span;
    Span::new(name.start, name.end.min(snapshot.analysis.text.line_at(name.start).end))
}
