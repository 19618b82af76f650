//! Workflow commands, which GitHub Actions shows as annotations.

use std::io::{self, Write};

use super::data::{FileReport, errors, worst_first};
use crate::render::escape::for_terminal_keeping;

/// GitHub shows the first this many warnings of a step, and leaves the others in the log.
const SHOWN: usize = 10;

pub fn write(out: &mut impl Write, files: &[FileReport]) -> io::Result<()> {
    let worst_first = worst_first(files);
    let failing = worst_first.iter().filter(|it| it.1.fails());
    let total: usize = failing.map(|it| it.1.warnings(false).len()).sum();
    if total > SHOWN {
        writeln!(
            out,
            "::notice title=cyclens::GitHub shows the worst {SHOWN} of {total} warnings. The step's log has all."
        )?;
    }
    for (file, function, detail) in worst_first {
        let (path, line, (column, end_column)) =
            (property(&file.path), function.line, detail.columns);
        let command = if function.is_advisory { "notice" } else { "warning" };
        for (warning, message) in function.warnings(true) {
            let title = property(&format!(
                "cyclens {}: {} {}",
                warning.rule.name(),
                function.title(),
                function.pair()
            ));
            let message = data(&message);
            writeln!(
                out,
                "::{command} file={path},line={line},col={column},endColumn={end_column},title={title}::{message}"
            )?;
        }
    }
    for (file, error) in errors(files) {
        writeln!(
            out,
            "::error file={},line={},title=cyclens::{}",
            property(&file.path),
            error.line,
            data(&error.message)
        )?;
    }
    Ok(())
}

fn data(text: &str) -> String {
    for_terminal_keeping(text, &['\r', '\n'])
        .replace('%', "%25")
        .replace('\r', "%0D")
        .replace('\n', "%0A")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
