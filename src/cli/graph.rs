//! `cyclens graph`.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use super::arguments::Graph;
use super::{Outcome, Status};
use crate::analysis::{Analysis, Function, Picture};
use crate::project::Finder;
use crate::render::graph;
use crate::settings::Layer;

const MAX_CANDIDATES: usize = 20;

pub fn run(arguments: &Graph) -> Outcome {
    let (path, written_line) = split_place(&arguments.file);
    if written_line.is_some() && arguments.line.is_some() {
        return Err(format!("{} names a line, so leave out --line", arguments.file.display()));
    }
    let line = written_line.or(arguments.line);
    let mut finder = Finder::new(arguments.flags.to_flags(), Layer::default())?;
    let Some(file) = finder.source_file(&path) else {
        return Err(finder
            .errors
            .pop()
            .unwrap_or_else(|| format!("{} is no file", path.display())));
    };
    let in_file = |message: String| format!("{}: {message}", file.shown);
    let analysis = file.read().and_then(|bytes| file.analyse(bytes)).map_err(in_file)?;
    let function = match (&arguments.function, line) {
        (Some(name), _) => named(&analysis, name, line),
        (None, Some(line)) => at_line(&analysis, line),
        (None, None) => {
            let problem = "choose a function with FILE:LINE or --function";
            Err(with_candidates(problem, &analysis, analysis.functions.iter().collect()))
        }
    };
    let function = function.map_err(in_file)?;
    let picture = Picture::of(&analysis, function).ok_or("the function has no graph")?;
    super::print(graph::render(&picture, arguments.format).as_bytes()).map(|_| Status::Done)
}

/// The file and the line of `FILE:LINE`, or of `FILE:LINE:COLUMN` as `check` prints it. A file
/// that really has such a name is taken whole.
fn split_place(place: &Path) -> (PathBuf, Option<usize>) {
    let mut path = place;
    let mut line = None;
    for _ in 0..2 {
        let Some((before, after)) = path.to_str().and_then(|text| text.rsplit_once(':')) else {
            break;
        };
        if path.exists() || after.parse::<usize>().is_err() {
            break;
        }
        path = Path::new(before);
        line = after.parse().ok();
    }
    (path.to_owned(), line)
}

/// The heaviest function whose name is on `line`, or else the innermost one around that line.
fn at_line(analysis: &Analysis, line: usize) -> Outcome<&Function> {
    let functions = || analysis.functions.iter();
    let starting = functions().filter(|function| line_of(analysis, function) == line);
    if let Some(heaviest) = starting.min_by_key(|function| Reverse(function.pair().omega)) {
        return Ok(heaviest);
    }
    let around = functions().filter(|function| holds_line(analysis, function, line));
    if let Some(innermost) = around.min_by_key(|function| function.span.len()) {
        return Ok(innermost);
    }
    let mut nearest: Vec<&Function> = functions().collect();
    nearest.sort_by_key(|function| line_of(analysis, function).abs_diff(line));
    Err(with_candidates(&format!("no function is at line {line}"), analysis, nearest))
}

fn named<'a>(analysis: &'a Analysis, name: &str, line: Option<usize>) -> Outcome<&'a Function> {
    let wanted: String = name.split_whitespace().collect();
    let is_named = |function: &&Function| {
        let ends_with_wanted = |name: String| {
            name.strip_suffix(&wanted)
                .is_some_and(|rest| rest.is_empty() || rest.ends_with(['.', ':', '>']))
        };
        let title = function.title().split_whitespace().collect();
        [function.qualified_name(), function.identity(), title].into_iter().any(ends_with_wanted)
    };
    let named: Vec<&Function> = analysis.functions.iter().filter(is_named).collect();
    let mut matching = named.clone();
    if let Some(line) = line {
        if matching.iter().any(|function| line_of(analysis, function) == line) {
            matching.retain(|function| line_of(analysis, function) == line);
        } else {
            matching.retain(|function| holds_line(analysis, function, line));
        }
    }
    let (problem, mut candidates) = match (matching.as_slice(), line) {
        (&[only], _) => return Ok(only),
        ([], Some(line)) if !named.is_empty() => {
            (format!("no `{wanted}` is at line {line}; there is"), named)
        }
        ([], _) if analysis.functions.is_empty() => {
            (format!("no function is named `{wanted}`, and none was measured"), named)
        }
        ([], _) => (
            format!("no function is named `{wanted}`; the likeliest are"),
            analysis.functions.iter().collect(),
        ),
        _ => {
            (format!("`{wanted}` is ambiguous; choose with --line or by parameter types"), matching)
        }
    };
    candidates.sort_by_cached_key(|it| Reverse(strsim::jaro_winkler(it.name(), &wanted).to_bits()));
    Err(with_candidates(&problem, analysis, candidates))
}

fn line_of(analysis: &Analysis, function: &Function) -> usize {
    analysis.text.line_number(function.name_span.start)
}

fn holds_line(analysis: &Analysis, function: &Function, line: usize) -> bool {
    let (first, last) = analysis.text.line_numbers(function.span);
    (first..=last).contains(&line)
}

/// The file's errors are listed too, since one of them may hide the function that was meant.
fn with_candidates(problem: &str, analysis: &Analysis, candidates: Vec<&Function>) -> String {
    let mut lines = Vec::new();
    for function in candidates.iter().take(MAX_CANDIDATES) {
        lines.push(format!("{} at line {}", function.identity(), line_of(analysis, function)));
    }
    if candidates.len() > MAX_CANDIDATES {
        lines.push(format!("and {} more", candidates.len() - MAX_CANDIDATES));
    }
    for error in analysis.errors.iter().take(MAX_CANDIDATES) {
        lines.push(format!("line {}: {}", error.line, error.message));
    }
    if lines.is_empty() {
        return problem.to_owned();
    }
    format!("{problem}:\n  {}", lines.join("\n  "))
}
