//! `cyclens/graph`: the picture of a function, and the code on each of its cycles.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp_server::ls_types::{Position, TextDocumentIdentifier};

use crate::analysis::{Function, Picture};
use crate::render::cycles::plain_cycle;
use crate::render::graph::{self, Format, svg};
use crate::render::words;
use crate::server::capabilities::ClientCapabilities;
use crate::server::proto;
use crate::server::snapshot::Snapshot;
use crate::text::Span;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Params {
    pub text_document: TextDocumentIdentifier,
    position: Position,
    /// From an earlier answer: asks for that function, wherever edits have moved it.
    identity: Option<String>,
    /// Asks for a whole document. Without it the answer has the parts for a page.
    format: Option<Format>,
}

pub fn at(
    snapshot: &Snapshot,
    capabilities: &ClientCapabilities,
    params: &Params,
) -> Option<Value> {
    let (analysis, text) = (&snapshot.analysis, &snapshot.analysis.text);
    let offset = proto::offset(text, params.position, capabilities.encoding);
    let functions = || analysis.functions.iter();
    let known = params.identity.as_ref().and_then(|identity| {
        functions()
            .filter(|it| it.identity() == *identity)
            .min_by_key(|it| it.name_span.start.abs_diff(offset))
    });
    let on_line = || functions().find(|it| text.line_at(offset).contains(it.name_span));
    let function: &Function = known.or_else(|| analysis.function_at(offset)).or_else(on_line)?;
    let standing = snapshot.functions().find(|it| std::ptr::eq(it.0, function))?.2;
    let range = |span| proto::range(text, span, capabilities.encoding);
    let mut answer = json!({
        "identity": function.identity(),
        "name": function.title(),
        "title": words::lens(function, &analysis.metric, standing, None),
        "range": range(function.name_span),
        "stale": function.stale,
    });
    let Some(picture) = Picture::of(analysis, function) else { return Some(answer) };
    let cycles = picture.cycles.iter().map(|cycle| {
        let code = picture.blocks_on(cycle).into_iter().flat_map(|block| picture.code(block));
        // A loop's header reaches to its body, which in Python starts on the next line.
        let code = code.map(|span| {
            Span::new(span.start, span.start + span.of(text.as_str()).trim_end().len())
        });
        let ranges: Vec<_> = code.map(range).collect();
        json!({"weight": cycle.weight, "description": plain_cycle(text, cycle), "ranges": ranges})
    });
    answer["cycles"] = cycles.collect();
    match params.format {
        Some(format) => answer["content"] = graph::render(&picture, format).into(),
        None => {
            answer["parts"] = json!({"css": svg::CSS, "graph": svg::graph(&picture), "plane": svg::plane(&picture)})
        }
    }
    Some(answer)
}
