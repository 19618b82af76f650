//! A summary for a pull request.

use std::io::{self, Write};

use super::data::{FileReport, Warned, errors, worst_first};
use super::totals::Totals;
use crate::render::escape::as_code_span;
use crate::render::words::{count, figure};

/// Keeps the summary within what forges allow a comment.
const MAX_ROWS: usize = 50;

pub fn write(out: &mut impl Write, files: &[FileReport]) -> io::Result<()> {
    let warned = worst_first(files);
    let totals = Totals::of(files);
    match warned.len() {
        0 => writeln!(out, "### cyclens: no warnings in {}", count(files.len(), "file"))?,
        many => {
            let summary = match totals.is_by_level {
                true => totals.to_string(),
                false => format!("{} warned, {} tangled", count(many, "function"), totals.tangled),
            };
            writeln!(out, "### cyclens: {summary}\n")?;
            writeln!(
                out,
                "| level | function | place | (ν, ω) | load | why | what to do |\n{}|",
                "| --- ".repeat(7)
            )?;
            list(out, warned.into_iter().map(row).collect())?;
            writeln!(
                out,
                "\nDrift grows when decisions follow one another, and nesting when they lie inside one another. Load also counts how much code the branches hold."
            )?;
        }
    }
    let errors: Vec<String> = errors(files)
        .map(|(file, it)| {
            format!("- {}", as_code_span(&format!("{}:{}: {}", file.path, it.line, it.message)))
        })
        .collect();
    if !errors.is_empty() {
        writeln!(out, "\n**Not measured**\n")?;
    }
    list(out, errors)
}

fn list(out: &mut impl Write, lines: Vec<String>) -> io::Result<()> {
    lines.iter().take(MAX_ROWS).try_for_each(|line| writeln!(out, "{line}"))?;
    match lines.len().saturating_sub(MAX_ROWS) {
        0 => Ok(()),
        more => writeln!(out, "\n… and {more} more."),
    }
}

fn row((file, function, detail): Warned) -> String {
    // A table is cut into cells before code spans are read, and a backslash would undo the escape.
    let code = |text: &str| as_code_span(text).replace("\\|", "\\ |").replace('|', "\\|");
    let why = function.warnings(false).into_iter().map(|(it, _)| {
        format!("{} {} (limit {})", it.rule.name(), figure(it.rule, it.figure), it.limit)
    });
    let cells = [
        function.level.name().to_owned(),
        code(&function.title()),
        code(&format!("{}:{}", file.path, function.line)),
        function.pair().to_string()
            + &detail.before.map(|it| format!(", was {it}")).unwrap_or_default(),
        function.measure.load.to_string(),
        why.collect::<Vec<_>>().join(", "),
        detail.hints.first().map(|it| it.message.clone()).unwrap_or_default(),
    ];
    format!("| {} |", cells.join(" | "))
}
