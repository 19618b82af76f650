//! Warnings with their source lines, as compilers show them.

use std::io::{self, Write};

use annotate_snippets::{Annotation, AnnotationKind, Level, Renderer, Snippet};

use super::data::{FileReport, SourceLine, warned};
use crate::render::escape::{for_terminal, for_terminal_keeping};

/// Writes colours, which the caller strips where they are not wanted.
pub fn write(out: &mut impl Write, files: &[FileReport]) -> io::Result<()> {
    let mut warned: Vec<_> = warned(files).collect();
    // The end of a long output is what stays in sight, so what fails comes last.
    warned.sort_by_key(|(_, function, _)| function.fails());
    for (file, function, detail) in warned {
        let path = for_terminal(&file.path);
        let label = format!("{} {}", for_terminal(&function.title()), function.pair());
        let warnings = function.warnings(false);
        for (index, (warning, message)) in warnings.iter().enumerate() {
            let level = if function.is_advisory { Level::INFO } else { Level::WARNING };
            let title = level.primary_title(for_terminal(message)).id(warning.rule.name());
            let source = snippet(&detail.snippet, Some(&label)).line_start(function.line);
            let mut report = vec![title.element(source.path(&path))];
            let is_last = index + 1 == warnings.len();
            if is_last && let Some(hint) = detail.hints.first() {
                let title = Level::HELP.secondary_title(for_terminal(&hint.with_variables()));
                let source = snippet(&hint.snippet, None).line_start(hint.line);
                report.push(title.element(source.path(&path)));
            }
            writeln!(out, "{}\n", Renderer::styled().render(&report))?;
        }
    }
    Ok(())
}

fn snippet<'a>(source: &SourceLine, label: Option<&'a str>) -> Snippet<'a, Annotation<'a>> {
    let escaped = |text: &str| for_terminal_keeping(text, &['\t']);
    let moved = |offset: usize| escaped(source.line.get(..offset).unwrap_or(&source.line)).len();
    let marked = moved(source.marked.start)..moved(source.marked.end);
    Snippet::source(escaped(&source.line))
        .annotation(AnnotationKind::Primary.span(marked).label(label))
}
