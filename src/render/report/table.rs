//! Every function on a line, worst first, for a person.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::{FileReport, FunctionReport};
use crate::render::for_terminal;
use crate::render::words::count;

const DIM: Style = Style::new().dimmed();
const WARNED: Style = AnsiColor::Yellow.on_default().bold();

/// Lists at most `top` functions. Writes colours, which the caller strips where they are not wanted.
pub fn write(out: &mut impl Write, files: &[FileReport], top: usize) -> io::Result<()> {
    let mut rows: Vec<(&FileReport, &FunctionReport)> =
        files.iter().flat_map(|file| file.functions.iter().map(move |it| (file, it))).collect();
    rows.sort_by_key(|(_, it)| {
        std::cmp::Reverse((!it.warnings.is_empty(), it.severity.to_bits(), it.pair.omega))
    });
    let shown = &rows[..top.min(rows.len())];
    let pair_width =
        shown.iter().map(|(_, it)| it.pair.to_string().chars().count()).max().unwrap_or(0);
    let name_width = shown
        .iter()
        .map(|(_, it)| it.qualified_name().chars().count())
        .max()
        .unwrap_or(0)
        .clamp(8, 44);
    let rule_width = shown.iter().map(|(_, it)| it.rules(", ").len()).max().unwrap_or(0).max(7);
    if !shown.is_empty() {
        writeln!(
            out,
            "{DIM}{:>pair_width$}  drift  {:rule_width$}  {:name_width$}  place{DIM:#}",
            "(ν, ω)", "warning", "function"
        )?;
    }
    for (file, function) in shown {
        let style = if function.warnings.is_empty() { Style::new() } else { WARNED };
        let drift = format!("{}{}", function.pair.bound_sign(), function.drift);
        let (name, path) = (for_terminal(&function.qualified_name()), for_terminal(&file.path));
        let (pair, rules, line) = (function.pair, function.rules(", "), function.line);
        writeln!(
            out,
            "{style}{pair:>pair_width$}  {drift:>5}  {rules:rule_width$}{style:#}  {name:name_width$}  {path}:{line}"
        )?;
        for hint in function.detail.iter().flat_map(|detail| &detail.hints) {
            writeln!(out, "{DIM}{:pair_width$}         {}{DIM:#}", "", hint.message)?;
        }
    }

    let warned = rows.iter().filter(|(_, it)| !it.warnings.is_empty()).count();
    let share = 100.0 * warned as f64 / rows.len().max(1) as f64;
    write!(
        out,
        "\n{} in {}, {warned} warned ({share:.1}%)",
        count(rows.len(), "function"),
        count(files.len(), "file")
    )?;
    let bounds = rows.iter().filter(|(_, it)| !it.pair.exact).count();
    let errors = files.iter().map(|file| file.errors.len()).sum();
    for (number, noun) in
        [(bounds, "upper bound"), (errors, "error")].into_iter().filter(|it| it.0 > 0)
    {
        write!(out, ", {}", count(number, noun))?;
    }
    writeln!(out)
}
