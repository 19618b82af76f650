//! Every function on a line, worst first, for a person.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use super::data::{FileReport, FunctionReport};
use super::totals::Totals;
use crate::analysis::{Level, Measure, Rule};
use crate::render::for_terminal;
use crate::render::words::{count, figure};
use crate::settings::Edition;

const DIM: Style = Style::new().dimmed();
const BORDERLINE: Style = AnsiColor::Yellow.on_default();
const TANGLED: Style = AnsiColor::Red.on_default().bold();

/// Lists at most `top` functions, or only the hotspots if changes are known. Writes colours, which
/// the caller strips where they are not wanted.
pub fn write(out: &mut impl Write, files: &[FileReport], top: usize) -> io::Result<()> {
    let mut rows: Vec<(&FileReport, &FunctionReport)> =
        files.iter().flat_map(|file| file.functions.iter().map(move |it| (file, it))).collect();
    rows.sort_by_key(|(file, it)| std::cmp::Reverse((file.hotspot(it), it.rank())));
    let has_hotspots = files.iter().any(|file| file.changes.is_some());
    // Only in edition 1 does the score decide a level.
    let has_scores = files.iter().any(|file| file.edition == Edition::One);
    let shown = &rows[..row_count(files).min(top)];
    let pair_width =
        shown.iter().map(|(_, it)| it.pair().to_string().chars().count()).max().unwrap_or(0);
    let name_width =
        shown.iter().map(|(_, it)| it.title().chars().count()).max().unwrap_or(0).clamp(8, 44);
    if !shown.is_empty() {
        let hotspot = if has_hotspots { " hotspot  changes  " } else { "" };
        let score = if has_scores { "  score" } else { "" };
        writeln!(
            out,
            "{DIM}{hotspot}level     {score}   load  {:>pair_width$}  drift  nesting  {:name_width$}  place{DIM:#}",
            "(ν, ω)", "function"
        )?;
    }
    for (file, function) in shown {
        let (style, level) = match function.level {
            Level::Fine if function.is_suppressed => (DIM, "suppressed"),
            Level::Fine => (Style::new(), Level::Fine.name()),
            Level::Borderline => (BORDERLINE, Level::Borderline.name()),
            Level::Tangled => (TANGLED, Level::Tangled.name()),
        };
        let [drift, nesting] = Rule::ALL.map(|rule| figure(rule, function.measure.figure(rule)));
        let (name, path) = (for_terminal(&function.title()), for_terminal(&file.path));
        if let Some((hotspot, changes)) = file.hotspot(function).zip(file.changes) {
            write!(out, "{hotspot:>8}  {changes:>7}  ")?;
        }
        write!(out, "{style}{level:10}{style:#}")?;
        if has_scores {
            write!(out, " {:>6}", function.measure.score)?;
        }
        let Measure { pair, load, .. } = function.measure;
        let line = function.line;
        writeln!(
            out,
            " {load:>6}  {pair:>pair_width$}  {drift:>5}  {nesting:>7}  {name:name_width$}  {path}:{line}"
        )?;
        for hint in function.hints() {
            writeln!(out, "{DIM}{:12}{}{DIM:#}", "", for_terminal(&hint.with_variables()))?;
        }
    }

    totals(out, files, &rows)
}

/// How many functions the table lists when it is not shortened.
pub fn row_count(files: &[FileReport]) -> usize {
    let has_hotspots = files.iter().any(|file| file.changes.is_some());
    let functions = files.iter().flat_map(|file| &file.functions);
    functions.filter(|function| !has_hotspots || function.is_warned()).count()
}

fn totals(
    out: &mut impl Write,
    files: &[FileReport],
    rows: &[(&FileReport, &FunctionReport)],
) -> io::Result<()> {
    write!(out, "\n{} in {}, ", count(rows.len(), "function"), count(files.len(), "file"))?;
    let totals = Totals::of(files);
    if totals.is_by_level {
        write!(out, "{totals}")?;
    } else {
        let share = 100.0 * totals.warned as f64 / rows.len().max(1) as f64;
        write!(out, "{} warned ({share:.1}%), {} tangled", totals.warned, totals.tangled)?;
    }
    let bounds = rows.iter().filter(|(_, it)| !it.pair().exact).count();
    let errors = files.iter().map(|file| file.errors.len()).sum();
    for (number, noun) in
        [(bounds, "upper bound"), (errors, "error")].into_iter().filter(|it| it.0 > 0)
    {
        write!(out, ", {}", count(number, noun))?;
    }
    writeln!(out)
}
