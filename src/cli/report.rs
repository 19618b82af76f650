//! `cyclens report`.

use super::arguments::{Report, ReportFormat};
use super::run::Run;
use super::{Outcome, output};
use crate::analysis::{Analysis, Function, Picture};
use crate::baseline::Standing;
use crate::hints;
use crate::render::report::{FunctionReport, csv, html, json, table};
use crate::settings::Metric;

pub fn run(arguments: &Report) -> Outcome {
    let mut run = Run::over(&arguments.sources)?;
    let (files, _) = run.reports(|_, _, analysis| {
        let mut advisor = hints::Advisor::default();
        Ok((
            analysis
                .functions
                .iter()
                .map(|function| describe(arguments, analysis, function, &mut advisor))
                .collect(),
            (),
        ))
    })?;
    match arguments.format {
        ReportFormat::Text => {
            output::coloured(|out| table::write(out, &files, arguments.top.unwrap_or(usize::MAX)))
        }
        ReportFormat::Json => output::plain(|out| json::write(out, &files)),
        ReportFormat::Csv => output::plain(|out| csv::write(out, &files)),
        ReportFormat::Html => {
            let metric =
                run.project.files.first().map_or(Metric::default(), |file| file.settings.metric);
            output::plain(|out| html::write(out, &files, metric.drift_limit))
        }
    }?;
    Ok(run.status)
}

fn describe(
    arguments: &Report,
    analysis: &Analysis,
    function: &Function,
    advisor: &mut hints::Advisor,
) -> FunctionReport {
    let is_html = arguments.format == ReportFormat::Html;
    let hints = advisor.hints(
        analysis,
        function,
        if arguments.hints || is_html { hints::MAX_HINTS } else { 0 },
    );
    let mut report = FunctionReport::of(analysis, function, Standing::New, &hints);
    if let Some(detail) = report.detail.as_mut().filter(|_| is_html)
        && let Some(picture) = Picture::of(analysis, function)
    {
        detail.picture = html::packed(&picture);
    }
    report
}
