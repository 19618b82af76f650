//! The labelled functions, each with its moves and whether a reviewer would merge them.

use std::collections::BTreeSet;
use std::path::Path;

use cyclens::internals::{Example, examples};
use serde::Deserialize;

/// Model-labelled: one reading of each function by a language model that saw no metric or hint.
const LABELS: &str = include_str!("../data/seams.jsonl");

/// Its ranges count from the line of the function's name as 1.
#[derive(Deserialize)]
struct Label {
    path: String,
    line: usize,
    lines: usize,
    /// Each `if` where a guard, a merge or a dropped `else` would be merged.
    flatten: Vec<(usize, usize)>,
    /// Each extraction that would be merged as the only change.
    cuts: Vec<Cut>,
}

#[derive(Deserialize)]
struct Cut {
    ranges: Vec<(usize, usize)>,
}

pub struct Function {
    /// The project that it comes from.
    pub source: String,
    pub language: &'static str,
    pub moves: Vec<Move>,
}

pub struct Move {
    pub example: Example,
    /// Whether it is a labelled cut, or rewrites the very `if` that is labelled.
    pub is_labelled: bool,
    /// The same, but any overlap with a labelled `if` counts.
    pub is_accepted: bool,
}

pub fn functions(sources: &Path) -> Vec<Function> {
    let labels = LABELS.lines().map(|line| serde_json::from_str::<Label>(line).unwrap());
    labels.filter_map(|label| function(sources, &label)).collect()
}

fn function(sources: &Path, label: &Label) -> Option<Function> {
    let path = sources.join(&label.path);
    let bytes = std::fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let text = String::from_utf8_lossy(&bytes);
    let (language, examples) = examples(&path, &text, label.line, label.line + label.lines - 1)?;
    let lines: Vec<&str> = text.split('\n').skip(label.line - 1).take(label.lines).collect();
    let moves = examples.into_iter().map(|example| judged(example, label, &lines)).collect();
    Some(Function { source: label.path.split('/').next()?.to_owned(), language, moves })
}

fn judged(example: Example, label: &Label, lines: &[&str]) -> Move {
    let first = (example.lines.0 + 1).saturating_sub(label.line);
    let last = (example.lines.1 + 1).saturating_sub(label.line);
    if !example.is_cut {
        let is_labelled = label.flatten.iter().any(|&(start, _)| start.abs_diff(first) <= 1);
        let is_accepted = label.flatten.iter().any(|&(start, end)| start <= last && first <= end);
        return Move { example, is_labelled, is_accepted };
    }
    let taken = code_lines(lines, first, last);
    // A cut may differ from a labelled one by a tenth of its lines of code, or by one.
    let is_match = |cut: &Cut| {
        let start = cut.ranges.iter().map(|range| range.0).min().unwrap();
        let end = cut.ranges.iter().map(|range| range.1).max().unwrap();
        let wanted = code_lines(lines, start, end);
        let tolerance = (wanted.len() as f64 / 10.0).round_ties_even().max(1.0);
        taken.symmetric_difference(&wanted).count() as f64 <= tolerance
    };
    let is_labelled = label.cuts.iter().any(is_match);
    Move { example, is_labelled, is_accepted: is_labelled }
}

fn code_lines(lines: &[&str], first: usize, last: usize) -> BTreeSet<usize> {
    (first.max(1)..=last.min(lines.len())).filter(|&number| is_code(lines[number - 1])).collect()
}

/// Brackets, comments and a lone `else` are no code.
fn is_code(line: &str) -> bool {
    let line = line.trim();
    let rest = line.trim_start_matches(['{', '}', '(', ')', ';']).trim_start();
    let is_comment = rest.starts_with("//")
        || rest.starts_with('#')
        || line.starts_with('*')
        || line.starts_with("/*");
    !rest.is_empty() && !is_comment && rest.trim_end_matches([':', '{']).trim_end() != "else"
}
