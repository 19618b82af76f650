//! Entry points for the benchmark and the fuzz targets. No part of the public interface.

use std::sync::Arc;

use serde::Deserialize;
use tower_lsp_server::jsonrpc::{Request, Response};

pub use crate::allocator::install_for_parser;
use crate::analysis::{Analysis, Analyzer, Picture};
use crate::basis::{Basis, Edge, Graph};
pub use crate::hints::Example;
use crate::hints::{Advisor, MAX_HINTS};
use crate::language::{self, FIRST, Language};
use crate::render::graph::svg;
use crate::server::transport::filter::{Filter, FilterAction};
use crate::server::transport::frames;
use crate::settings::Metric;
use crate::text::{self, Encoding, Text};

/// The weight of a minimum basis, with its cycles spelled out.
pub fn minimum_basis(nodes: usize, edges: &[(usize, usize, f64)]) -> f64 {
    let graph = Graph {
        nodes,
        edges: edges.iter().map(|&(from, to, weight)| Edge { from, to, weight }).collect(),
    };
    Basis::minimum(&graph, Metric::default().exact_budget)
        .cycles()
        .iter()
        .map(|cycle| cycle.weight)
        .sum()
}

/// The grammar that a file is parsed with.
pub fn grammar(file: &std::path::Path) -> Option<tree_sitter::Language> {
    Some(Language::of_path(file)?.dialect.grammar.tables.language.clone())
}

/// Whether the source was measured whole and exactly.
pub fn is_exact(source: &str) -> bool {
    let analysis = Analysis::of(text_of(source), FIRST, Metric::default());
    analysis.errors.is_empty()
        && analysis.functions.iter().all(|it| it.pair().exact && it.measure.nesting.exact)
}

/// Analyses the source, and returns a function that draws its largest graph.
pub fn drawer(source: &str) -> impl Fn() -> Option<String> {
    let analysis = Analysis::of(text_of(source), FIRST, Metric::default());
    move || {
        Some(svg::document(&Picture::of(
            &analysis,
            analysis.functions.iter().max_by_key(|it| it.pair().nu)?,
        )?))
    }
}

/// The language of a file, and each move of its function that ends on `last_line` and is named near `line`.
pub fn examples(
    file: &std::path::Path,
    source: &str,
    line: usize,
    last_line: usize,
) -> Option<(&'static str, Vec<Example>)> {
    let language = Language::of_path(file)?;
    let analysis = Analysis::of(text_of(source), language, Metric::default());
    let function = analysis.functions.iter().find(|function| {
        let named_on = analysis.text.line_number(function.name_span.start);
        named_on.abs_diff(line) <= 2 && analysis.text.line_numbers(function.span).1 == last_line
    })?;
    Some((language.name, crate::hints::examples(&analysis, function)))
}

/// Whatever arrives on stdin, the framework gets only messages that it can read.
pub fn fuzz_filter(mut input: &[u8]) {
    let mut filter = Filter::default();
    let whole = frames::Frame::Body(input.to_vec());
    for frame in std::iter::from_fn(|| frames::read(&mut input)).chain([whole]) {
        for action in filter.admit(frame) {
            if let FilterAction::Forward(message) | FilterAction::Initialize(message) = action {
                let reread: serde_json::Result<serde_json::Value> =
                    serde_json::from_str(&message.to_string());
                let is_readable =
                    |it| Response::deserialize(&it).is_ok() || Request::deserialize(&it).is_ok();
                assert!(reread.is_ok_and(is_readable), "{message}");
            }
        }
    }
}

/// Whatever is decoded, each position leads back to its offset.
pub fn fuzz_decoder(bytes: &[u8]) {
    let Ok(text::Decoded { text: string, .. }) = text::decode(bytes.to_vec(), None) else { return };
    let text = Text::new(string.clone());
    for (offset, _) in
        string.char_indices().filter(|&(at, it)| it != '\n' || !string[..at].ends_with('\r'))
    {
        for encoding in [Encoding::Utf8, Encoding::Utf16] {
            assert_eq!(text.offset(text.position(offset, encoding), encoding), offset);
        }
    }
}

/// In each language, any text can be analysed, drawn and advised on, and an edit gives what opening afresh does.
pub fn fuzz_lowering(source: &str) {
    for language in language::ALL {
        check_lowering(source, language);
    }
}

fn check_lowering(source: &str, language: &'static Language) {
    let metric = Metric { drift_limit: 6, nesting_limit: 6, ..Metric::default() };
    let mut analyzer = Analyzer::default();
    // An earlier text without the stretch between two backticks, which then is inserted.
    let pieces: Vec<&str> = source.splitn(3, '`').collect();
    let (earlier, source) = match pieces[..] {
        [before, _, after] => ([before, after].concat(), &*pieces.concat()),
        _ => (source.replacen("if", "while", 1), source),
    };
    analyzer.update(text_of(&earlier), language, metric);
    let (edited, fresh) = (
        analyzer.update(text_of(source), language, metric),
        Analysis::of(text_of(source), language, metric),
    );
    let results = |analysis: &Analysis| {
        let measured = analysis.functions.iter().filter(|it| !it.stale);
        measured.map(|it| (it.identity(), it.name_span, it.measure)).collect::<Vec<_>>()
    };
    assert_eq!(edited.errors.is_empty(), fresh.errors.is_empty());
    assert!(!fresh.errors.is_empty() || results(&edited) == results(&fresh));
    for function in &fresh.functions {
        assert!(
            source.get(function.span.start..function.span.end).is_some()
                && function.span.contains(function.name_span)
        );
        let picture = Picture::of(&fresh, function);
        assert_eq!(picture.as_ref().map(|it| it.cycles.len() as u64), Some(function.pair().nu));
        picture.as_ref().map(svg::document);
        let hints = Advisor::default().hints(&fresh, function, MAX_HINTS);
        assert!(hints.is_ok(), "the search for hints failed");
        for hint in hints.iter().flat_map(|hints| hints.iter()) {
            let Some(located) = hint.edits(&fresh, function) else { continue };
            let fixed =
                Analysis::of(text_of(&text::apply(source, &located.edits)), language, metric);
            let after = fixed.functions.iter().find(|it| it.name_span == function.name_span);
            assert!(!fresh.errors.is_empty() || after.map(|it| it.pair()) == Some(hint.after.pair));
        }
    }
}

fn text_of(source: &str) -> Arc<Text> {
    Arc::new(Text::new(source.to_owned()))
}
