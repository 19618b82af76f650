//! Warnings with their source lines, as compilers show them.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::data::{FileReport, warned};
use crate::render::for_terminal;

/// Writes colours, which the caller strips where they are not wanted.
pub fn write(out: &mut impl Write, files: &[FileReport]) -> io::Result<()> {
    for (file, function, detail) in warned(files) {
        let (path, warnings) = (for_terminal(&file.path), function.warnings(false));
        let label = format!("{} {}", for_terminal(&function.title()), function.pair());
        for (index, (warning, message)) in warnings.iter().enumerate() {
            let name = AnnotationKind::Primary.span(detail.snippet.marked.clone()).label(&label);
            let source = Snippet::source(&detail.snippet.line)
                .line_start(function.line)
                .path(&path)
                .annotation(name);
            let mut report =
                vec![Level::WARNING.primary_title(message).id(warning.rule.name()).element(source)];
            report.extend(detail.hints.first().filter(|_| index + 1 == warnings.len()).map(
                |hint| {
                    let start = AnnotationKind::Primary.span(hint.snippet.marked.clone());
                    let source = Snippet::source(&hint.snippet.line)
                        .line_start(hint.line)
                        .path(&path)
                        .annotation(start);
                    Level::HELP.secondary_title(&hint.message).element(source)
                },
            ));
            writeln!(out, "{}\n", Renderer::styled().render(&report))?;
        }
    }
    Ok(())
}
