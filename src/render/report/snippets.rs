//! Warnings with their source lines, as compilers show them.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::{FileReport, warned};
use crate::render::for_terminal;

/// Writes colours, which the caller strips where they are not wanted.
pub fn write(out: &mut impl Write, files: &[FileReport]) -> io::Result<()> {
    for (file, function, detail) in warned(files) {
        let path = for_terminal(&file.path);
        let mut helped = None;
        for warning in &function.warnings {
            let best = detail.hints.iter().find(|hint| warning.message.ends_with(&hint.message));
            let title = best
                .and_then(|hint| warning.message.strip_suffix(&hint.message))
                .unwrap_or(&warning.message);
            let name = AnnotationKind::Primary
                .span(detail.snippet.marked.start..detail.snippet.marked.end);
            let label = format!("{} {}", for_terminal(&function.qualified_name()), function.pair);
            let source = Snippet::source(&detail.snippet.line)
                .line_start(function.line)
                .path(&path)
                .annotation(name.label(label));
            let mut report = vec![
                Level::WARNING
                    .primary_title(title.trim_end())
                    .id(warning.rule.name())
                    .element(source),
            ];
            // Two warnings often share their best move.
            let unseen = best.filter(|hint| helped.replace(&hint.message) != Some(&hint.message));
            report.extend(unseen.map(|hint| {
                let start = AnnotationKind::Primary
                    .span(hint.snippet.marked.start..hint.snippet.marked.end);
                let source = Snippet::source(&hint.snippet.line)
                    .line_start(hint.line)
                    .path(&path)
                    .annotation(start);
                Level::HELP.secondary_title(&hint.message).element(source)
            }));
            writeln!(out, "{}\n", Renderer::styled().render(&report))?;
        }
    }
    Ok(())
}
