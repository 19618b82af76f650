//! One function's graph with its basis.

mod layout;
mod plane;
pub mod svg;

use serde_json::json;

use super::cycles::{self, plain_cycle};
use super::escape::{for_dot, for_mermaid};
use crate::analysis::Picture;
use crate::cfg::{Arc, Outcome};

/// A block shows this many lines of code, each this long.
const MAX_ROWS: usize = 4;
const MAX_COLUMNS: usize = 44;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    #[default]
    Svg,
    Dot,
    Mermaid,
    Json,
}

pub fn render(picture: &Picture, format: Format) -> String {
    match format {
        Format::Svg => svg::document(picture),
        Format::Dot => dot(picture),
        Format::Mermaid => mermaid(picture),
        Format::Json => super::escape::for_json(&format!("{:#}\n", as_json(picture))),
    }
}

fn dot(picture: &Picture) -> String {
    let mut dot = format!("digraph {{\n  label=\"{}\";\n  labelloc=t;\n", for_dot(&title(picture)));
    dot += "  node [shape=box, fontname=monospace];\n";
    for block in 0..picture.weighted.nodes {
        let label: String =
            rows(picture, block).iter().map(|row| for_dot(&row.to_string()) + "\\l").collect();
        dot += &format!("  b{block} [label=\"{label}\"];\n");
    }
    for (from, to, arc) in arcs(picture) {
        let style = arc.map_or("style=dashed, constraint=false".to_owned(), |arc| {
            format!("label=\"{}\"", for_dot(&told_label(picture, arc)))
        });
        dot += &format!("  b{from} -> b{to} [{style}];\n");
    }
    dot + &cycle_comments(picture, "//") + "}\n"
}

fn mermaid(picture: &Picture) -> String {
    let mut chart = "flowchart TD\n".to_owned();
    for block in 0..picture.weighted.nodes {
        let rows: Vec<String> =
            rows(picture, block).iter().map(|row| for_mermaid(&row.to_string())).collect();
        chart += &format!("  b{block}[\"{}\"]\n", rows.join("<br/>"));
    }
    for (from, to, arc) in arcs(picture) {
        chart += &match arc.map(|arc| told_label(picture, arc)).as_deref() {
            None => format!("  b{from} -.-> b{to}\n"),
            Some("") => format!("  b{from} --> b{to}\n"),
            Some(label) => format!("  b{from} -->|\"{}\"| b{to}\n", for_mermaid(label)),
        };
    }
    chart + &cycle_comments(picture, "%%")
}

/// The form that `cyclens basis` reads, and what the numbers in it stand for.
fn as_json(picture: &Picture) -> serde_json::Value {
    let (text, pair) = (&picture.analysis.text, picture.function.pair());
    let name = |block: usize| format!("b{block}");
    let real_arcs = &picture.weighted.edges[..picture.cfg.graph.edge_count()];
    let blocks = (0..picture.weighted.nodes).map(|block| {
        let lines: Vec<_> = picture.code(block).map(|span| text.line_numbers(span)).collect();
        json!({"id": name(block), "lines": lines, "code": rows(picture, block).iter().map(|row| &row.code).collect::<Vec<_>>()})
    });
    json!({
        "function": picture.function.identity(),
        "nu": pair.nu,
        "omega": pair.omega,
        "exact": pair.exact,
        "entry": name(0),
        "exit": name(picture.weighted.nodes - 1),
        "edges": real_arcs.iter().map(|it| json!([name(it.from), name(it.to), it.weight as u64])).collect::<Vec<_>>(),
        "labels": picture.cfg.graph.edge_weights().map(|&arc| label(arc)).collect::<Vec<_>>(),
        "blocks": blocks.collect::<Vec<_>>(),
        "cycles": picture.cycles.iter().map(|cycle| &cycle.arcs).collect::<Vec<_>>(),
        "descriptions": picture.cycles.iter().map(|cycle| plain_cycle(text, cycle)).collect::<Vec<_>>(),
    })
}

fn cycle_comments(picture: &Picture, marker: &str) -> String {
    // Mermaid reads `%%{` as a directive even in a comment, and Graphviz joins lines at a backslash.
    let told = |cycle| plain_cycle(&picture.analysis.text, cycle).replace("%%", "% %") + " ";
    picture
        .cycles
        .iter()
        .map(|cycle| format!("  {marker} cycle of weight {}: {}\n", cycle.weight, told(cycle)))
        .collect()
}

fn title(picture: &Picture) -> String {
    format!("{} {}", picture.function.title(), picture.function.pair())
}

/// Each arc with its ends, then the virtual arc as `None`.
fn arcs<'p>(picture: &'p Picture) -> impl Iterator<Item = (usize, usize, Option<Arc>)> + 'p {
    let kinds = picture.cfg.graph.edge_weights().copied().map(Some).chain([None]);
    picture.weighted.edges.iter().zip(kinds).map(|(edge, arc)| (edge.from, edge.to, arc))
}

fn label(arc: Arc) -> &'static str {
    match arc.fork {
        Some((_, Outcome::True)) => "true",
        Some((_, Outcome::False)) => "false",
        Some((_, Outcome::Unmatched)) => "no match",
        Some((keyword, _)) => keyword.word,
        None => "",
    }
}

/// As [`label`], with the code of a `case` or a `catch`.
fn told_label(picture: &Picture, arc: Arc) -> String {
    arm_label(picture, arc).unwrap_or_else(|| label(arc).to_owned())
}

fn arm_label(picture: &Picture, arc: Arc) -> Option<String> {
    let (keyword, _) = arc.fork.filter(|it| matches!(it.1, Outcome::Selected | Outcome::Caught))?;
    Some(cycles::code(&picture.analysis.text, picture.decisions.get(keyword)))
}

/// A line of a block's label.
struct Row {
    line: Option<usize>,
    code: String,
}

impl std::fmt::Display for Row {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.line {
            Some(line) => write!(f, "{line}  {}", self.code),
            None => f.write_str(&self.code),
        }
    }
}

/// The code of a block, cut in the middle if it is long. A test is shown with its keyword.
fn rows(picture: &Picture, block: usize) -> Vec<Row> {
    let text = &picture.analysis.text;
    let row = |span: crate::text::Span, prefix: &str, suffix: &str| {
        let words =
            span.of(text.as_str()).split_whitespace().flat_map(|word| word.chars().chain([' ']));
        let mut code: Vec<char> =
            prefix.chars().chain(words).chain(suffix.chars()).take(MAX_COLUMNS + 2).collect();
        code.pop();
        if code.len() > MAX_COLUMNS {
            code.splice(MAX_COLUMNS - 1.., ['…']);
        }
        Row { line: Some(text.line_number(span.start)), code: code.into_iter().collect() }
    };
    let note = |code: String| Row { line: None, code };
    let spans: Vec<_> = picture.code(block).collect();
    let mut rows: Vec<Row> = (block == 0).then(|| note("entry".to_owned())).into_iter().collect();
    let entering = picture
        .cfg
        .graph
        .edges_directed(petgraph::graph::NodeIndex::new(block), petgraph::Incoming);
    rows.extend(entering.filter_map(|arc| arm_label(picture, *arc.weight())).take(1).map(note));
    if let Some((&last, others)) = spans.split_last() {
        let shown = if others.len() < MAX_ROWS { others.len() } else { MAX_ROWS - 2 };
        rows.extend(others[..shown].iter().map(|&span| row(span, "", "")));
        rows.extend(
            (shown < others.len()).then(|| note(format!("… {} more", others.len() - shown))),
        );
        let mut forks = picture
            .cfg
            .graph
            .edges(petgraph::graph::NodeIndex::new(block))
            .filter_map(|it| it.weight().fork);
        let tested_by = forks.find(|(keyword, outcome)| {
            matches!(outcome, Outcome::True)
                && picture.function.place(keyword.span).start != last.start
        });
        rows.push(match tested_by.map(|(keyword, _)| keyword.word) {
            None => row(last, "", ""),
            Some("do") => row(last, "while ", ""),
            Some("?") => row(last, "", "? "),
            Some(operator @ ("&&" | "||" | "??" | "and" | "or")) => {
                row(last, "", &format!("{operator} "))
            }
            Some(word) => row(last, &format!("{word} "), ""),
        });
    }
    rows.extend((block + 1 == picture.weighted.nodes).then(|| note("exit".to_owned())));
    rows
}
