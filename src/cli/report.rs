//! `cyclens report`.

use std::io::IsTerminal;

use super::arguments::{Report, ReportFormat};
use super::run::Run;
use super::{Outcome, hotspots, output};
use crate::analysis::Picture;
use crate::hints::MAX_HINTS;
use crate::project::Measured;
use crate::render::report::{FileReport, csv, html, json, table};
use crate::settings::Metric;

/// A longer table would scroll its worst rows, which come first, out of sight.
const TERMINAL_ROWS: usize = 20;

pub fn run(arguments: &Report) -> Outcome {
    let mut run = Run::over(&arguments.sources)?;
    if arguments.format == ReportFormat::Text {
        run.suggest_init();
    }
    let (mut files, _) = run.reports(|_, measured| Ok((describe(arguments, measured)?, ())))?;
    if arguments.hotspots {
        hotspots::add_changes(&run.project.files, &mut files);
    }
    match arguments.format {
        ReportFormat::Text => write_table(arguments, &files),
        ReportFormat::Json => output::plain(|out| json::write(out, &files)),
        ReportFormat::Csv => output::plain(|out| csv::write(out, &files, arguments.hotspots)),
        ReportFormat::Html => {
            let metric =
                run.project.files.first().map_or(Metric::default(), |file| file.settings.metric);
            output::plain(|out| html::write(out, &files, &metric))
        }
    }?;
    Ok(run.status)
}

fn write_table(arguments: &Report, files: &[FileReport]) -> Outcome<()> {
    let is_shortened = arguments.top.is_none() && !arguments.all && std::io::stdout().is_terminal();
    let top = if is_shortened { TERMINAL_ROWS } else { arguments.top.unwrap_or(usize::MAX) };
    output::coloured(|out| table::write(out, files, top))?;
    let rows = table::row_count(files);
    if is_shortened && rows > top {
        output::note(&format!(
            "note: these are the worst {top} of {rows}. Pass --all to see all, or --top N for another number."
        ));
    }
    Ok(())
}

fn describe(arguments: &Report, mut measured: Measured) -> Outcome<FileReport> {
    let is_html = arguments.format == ReportFormat::Html;
    let hints = if arguments.hints || is_html { MAX_HINTS } else { 0 };
    for index in measured.report.warned() {
        measured.advise(index, hints)?;
        if is_html {
            let analysis = measured.analysis()?;
            let picture =
                Picture::of(analysis, &analysis.functions[index]).map(|it| html::packed(&it));
            if let Some(detail) = &mut measured.report.functions[index].detail {
                detail.picture = picture.unwrap_or_default();
            }
        }
    }
    Ok(measured.finish(hints))
}
