//! `cyclens graph`.

use super::arguments::Graph;

use super::{Outcome, Status};
use crate::analysis::{Analysis, Function, Picture};
use crate::project::Finder;
use crate::render::graph;
use crate::settings::Layer;

const MAX_CANDIDATES: usize = 20;

pub fn run(arguments: &Graph) -> Outcome {
    let mut finder = Finder::new(arguments.flags.to_flags(), Layer::default())?;
    let Some(file) = finder.source_file(&arguments.file) else {
        return Err(finder
            .errors
            .pop()
            .unwrap_or_else(|| format!("{} is no file", arguments.file.display())));
    };
    let analysis = file
        .read()
        .and_then(|bytes| file.analyse(bytes))
        .map_err(|message| format!("{}: {message}", file.shown))?;
    let function =
        choose(&analysis, arguments).map_err(|message| format!("{}: {message}", file.shown))?;
    let picture = Picture::of(&analysis, function).ok_or("the function has no graph")?;
    super::print(graph::render(&picture, arguments.format).as_bytes()).map(|_| Status::Done)
}

fn choose<'a>(analysis: &'a Analysis, arguments: &Graph) -> Outcome<&'a Function> {
    let wanted: String = arguments.function.split_whitespace().collect();
    let line_of = |function: &Function| analysis.text.line_number(function.name_span.start);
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
    if let Some(line) = arguments.line {
        let holds_line = |function: &Function| {
            let (first, last) = analysis.text.line_numbers(function.span);
            (first..=last).contains(&line)
        };
        let names_line = matching.iter().any(|it| line_of(it) == line);
        matching.retain(|it| if names_line { line_of(it) == line } else { holds_line(it) });
    }
    let (problem, mut candidates) = match (matching.as_slice(), arguments.line) {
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
    candidates.sort_by_cached_key(|it| {
        std::cmp::Reverse(strsim::jaro_winkler(it.name(), &wanted).to_bits())
    });
    let listed = candidates
        .iter()
        .take(MAX_CANDIDATES)
        .map(|it| format!("\n  {} at line {}", it.identity(), line_of(it)));
    let more = candidates
        .len()
        .checked_sub(MAX_CANDIDATES + 1)
        .map(|more| format!("\n  and {} more", more + 1));
    let errors = analysis
        .errors
        .iter()
        .take(MAX_CANDIDATES)
        .map(|error| format!("\n  line {}: {}", error.line, error.message));
    Err(problem + ":" + &listed.chain(more).chain(errors).collect::<String>())
}
