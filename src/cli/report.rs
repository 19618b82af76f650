//! `cyclens report`.

use super::arguments::{Report, ReportFormat};
use super::run::Run;
use super::{Outcome, hotspots, output};
use crate::analysis::Picture;
use crate::hints::MAX_HINTS;
use crate::project::Measured;
use crate::render::report::{FileReport, csv, html, json, table};
use crate::settings::Metric;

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
        ReportFormat::Text => {
            output::coloured(|out| table::write(out, &files, arguments.top.unwrap_or(usize::MAX)))
        }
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
