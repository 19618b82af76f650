//! Warnings on names, and hints on the code concerned. Syntax errors are the Java server's job.

use serde_json::{Value, json};
use tower_lsp_server::ls_types::DiagnosticSeverity;

use crate::analysis::{Function, Picture, Warning};
use crate::baseline::Standing;
use crate::hints::{Hint, MoveKind};
use crate::render::words;
use crate::server::offer::Offer;
use crate::server::proto;
use crate::server::snapshot::Snapshot;

const RELATED_CYCLES: usize = 3;

pub fn of(snapshot: &Snapshot, offer: &Offer) -> Vec<Value> {
    let mut diagnostics = Vec::new();
    for (function, warnings, standing) in snapshot.functions().filter(|it| !it.1.is_empty()) {
        let hints = snapshot.hints(function);
        let related = offer.related_information.then(|| heaviest_cycles(snapshot, offer, function));
        for warning in warnings {
            let mut diagnostic = for_warning(snapshot, offer, function, warning, standing);
            if let Some(related) = &related {
                diagnostic["relatedInformation"] = related.clone();
            }
            diagnostics.push(diagnostic);
        }
        diagnostics.extend(hints.iter().map(|hint| for_hint(snapshot, offer, function, hint)));
    }
    diagnostics.extend(snapshot.analysis.notices.iter().map(|notice| {
        json!({
            "range": proto::range(&snapshot.analysis.text, notice.span, offer.encoding),
            "severity": DiagnosticSeverity::INFORMATION,
            "source": "cyclens",
            "code": "unknown-rule",
            "message": notice.message,
        })
    }));
    diagnostics
}

pub fn for_warning(
    snapshot: &Snapshot,
    offer: &Offer,
    function: &Function,
    warning: &Warning,
    standing: Standing,
) -> Value {
    let (text, rule) = (&snapshot.analysis.text, warning.rule.name());
    let mut diagnostic = json!({
        "range": proto::range(text, function.name_span, offer.encoding),
        "severity": DiagnosticSeverity::WARNING,
        "source": "cyclens",
        "code": rule,
        "message": words::warning(text, function, warning, standing, &snapshot.hints(function)),
    });
    if let Some(docs) = &offer.rule_docs {
        diagnostic["codeDescription"] =
            json!({"href": format!("{}/{rule}.md", docs.as_str().trim_end_matches('/'))});
    }
    diagnostic
}

pub fn for_hint(snapshot: &Snapshot, offer: &Offer, function: &Function, hint: &Hint) -> Value {
    let text = &snapshot.analysis.text;
    json!({
        "range": proto::range(text, function.place(hint.span), offer.encoding),
        "severity": DiagnosticSeverity::HINT,
        "source": "cyclens",
        "code": match hint.kind {
            MoveKind::Extract(_) => "extract",
            MoveKind::Predicate => "predicate",
            MoveKind::Flatten(_) => "flatten",
            MoveKind::Switch => "switch",
        },
        "message": words::explained_hint(text, function, hint),
    })
}

fn heaviest_cycles(snapshot: &Snapshot, offer: &Offer, function: &Function) -> Value {
    let text = &snapshot.analysis.text;
    let cycles =
        Picture::of(&snapshot.analysis, function).map(|picture| picture.cycles).unwrap_or_default();
    let related = cycles.iter().take(RELATED_CYCLES).map(|cycle| {
        let span = cycle.keywords.first().map_or(function.name_span, |keyword| keyword.span);
        json!({
            "location": {"uri": snapshot.lasting.uri, "range": proto::range(text, span, offer.encoding)},
            "message": format!("Cycle of weight {}: {}", cycle.weight, words::plain_cycle(text, cycle)),
        })
    });
    related.collect()
}
