//! Warnings on names, and hints on the code concerned. Syntax errors are the language's own server's job.

use serde_json::{Value, json};
use tower_lsp_server::ls_types::DiagnosticSeverity;

use crate::analysis::{Costs, Function, Rule, Warning};
use crate::baseline::Standing;
use crate::hints::{Hint, MoveKind};
use crate::render::{cycles, moves, words};
use crate::server::capabilities::ClientCapabilities;
use crate::server::proto;
use crate::server::snapshot::Snapshot;
use crate::text::Span;

const RELATED_PLACES: usize = 2;

/// Looking for hints takes a core from the next key, so it ends with `None` once nothing `is_wanted`.
pub fn of(
    snapshot: &Snapshot,
    capabilities: &ClientCapabilities,
    is_wanted: impl Fn() -> bool,
) -> Option<Vec<Value>> {
    let mut diagnostics = Vec::new();
    for (function, _, standing) in snapshot.functions().filter(|it| !it.1.is_empty()) {
        if !is_wanted() {
            return None;
        }
        for warning in function.diagnosed_warnings(&snapshot.analysis.metric) {
            diagnostics.push(for_warning(snapshot, capabilities, function, warning, standing));
        }
        if let Some(last) = diagnostics.last_mut().filter(|_| capabilities.related_information) {
            last["relatedInformation"] = related_places(snapshot, capabilities, function).into();
        }
        diagnostics.extend(
            snapshot
                .hints(function)
                .unwrap_or_default()
                .iter()
                .map(|hint| for_hint(snapshot, capabilities, function, hint)),
        );
    }
    let notices = snapshot.analysis.notices.iter();
    diagnostics.extend(notices.map(|it| {
        diagnostic(
            snapshot,
            capabilities,
            it.span,
            (DiagnosticSeverity::INFORMATION, "unknown-rule"),
            &it.message,
        )
    }));
    Some(diagnostics)
}

/// The diagnostic that tells of `warning`. Of a function's diagnostics, the last has the advice.
pub fn for_warning(
    snapshot: &Snapshot,
    capabilities: &ClientCapabilities,
    function: &Function,
    warning: &Warning,
    standing: Standing,
) -> Value {
    let metric = &snapshot.analysis.metric;
    let diagnosed = function.diagnosed_warnings(metric);
    let warning = if let [for_all] = diagnosed { for_all } else { warning };
    let rule = warning.rule.name();
    let mut message = words::warning(function, warning, metric);
    if diagnosed.last() == Some(warning) {
        let advice = snapshot
            .hints(function)
            .unwrap_or_default()
            .first()
            .map(|hint| moves::title(&snapshot.analysis.text, function, hint));
        message += &words::sequel(standing.before(), function.pair(), advice.as_deref());
    }
    let severity = if function.is_advisory {
        DiagnosticSeverity::INFORMATION
    } else {
        DiagnosticSeverity::WARNING
    };
    let mut diagnostic =
        diagnostic(snapshot, capabilities, function.name_span, (severity, rule), &message);
    if let Some(docs) = &capabilities.rule_docs {
        diagnostic["codeDescription"] =
            json!({"href": format!("{}/{rule}.md", docs.as_str().trim_end_matches('/'))});
    }
    diagnostic
}

pub fn for_hint(
    snapshot: &Snapshot,
    capabilities: &ClientCapabilities,
    function: &Function,
    hint: &Hint,
) -> Value {
    let code = match hint.kind {
        MoveKind::Extract(_) => "extract",
        MoveKind::Predicate => "predicate",
        MoveKind::Flatten(_) => "flatten",
        MoveKind::Switch => "switch",
    };
    let message = format!(
        "In {}: {}",
        function.label(),
        moves::explained(&snapshot.analysis.text, function, hint)
    );
    diagnostic(
        snapshot,
        capabilities,
        function.place(hint.span),
        (DiagnosticSeverity::HINT, code),
        &message,
    )
}

fn diagnostic(
    snapshot: &Snapshot,
    capabilities: &ClientCapabilities,
    span: Span,
    (severity, code): (DiagnosticSeverity, &str),
    message: &str,
) -> Value {
    let range = proto::range(&snapshot.analysis.text, span, capabilities.encoding);
    json!({"range": range, "severity": severity, "source": "cyclens", "code": code, "message": message})
}

/// The deepest code for a nesting warning, and the decisions with the largest cost marks.
fn related_places(
    snapshot: &Snapshot,
    capabilities: &ClientCapabilities,
    function: &Function,
) -> Vec<Value> {
    let text = &snapshot.analysis.text;
    let marked_rule = function.marked_warning().map(|warning| warning.rule);
    let mut places = Vec::new();
    let mut marks = Vec::new();
    for warning in &function.warnings {
        let Some(costs) = Costs::of(function, warning.rule, &snapshot.analysis.metric) else {
            continue;
        };
        if let Some(span) = costs.deepest.filter(|_| costs.rule == Rule::Nesting) {
            let depth = function.measure.depth;
            let code = cycles::excerpt(text, span);
            places.push((span, format!("The deepest code, {depth} levels down: {code}")));
        }
        if Some(costs.rule) == marked_rule {
            marks.extend(
                costs.marks.into_iter().map(|(decision, cost)| (decision, costs.rule, cost)),
            );
        }
    }
    marks.sort_by_key(|&(_, _, cost)| std::cmp::Reverse(cost));
    for (decision, rule, cost) in marks.into_iter().take(RELATED_PLACES - places.len()) {
        let message = format!("{} {}", words::mark(rule, cost), cycles::code(text, decision));
        places.push((decision.keyword.span, message));
    }
    let related = places.into_iter().map(|(span, message)| {
        json!({"location": {"uri": snapshot.document.uri, "range": proto::range(text, span, capabilities.encoding)}, "message": message})
    });
    related.collect()
}
