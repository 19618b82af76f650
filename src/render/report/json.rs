//! The JSON report. Programs rely on its fields, so they are only ever added to.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::data::{FileReport, HintReport};
use crate::analysis::{Level, Pair, Rule};
use crate::outline::FunctionKind;
use crate::render::escape::JsonWriter;

pub fn write(out: &mut impl Write, files: &[FileReport]) -> io::Result<()> {
    #[derive(Serialize)]
    struct Report<'r> {
        version: u32,
        files: Vec<File<'r>>,
    }
    let files = files.iter().map(|file| File {
        path: &file.path,
        language: &file.language,
        changes: file.changes,
        errors: file
            .errors
            .iter()
            .map(|it| Error { line: it.line, message: &it.message })
            .collect(),
        functions: file,
    });
    serde_json::to_writer(JsonWriter(&mut *out), &Report { version: 1, files: files.collect() })?;
    writeln!(out)
}

#[derive(Serialize)]
struct File<'r> {
    path: &'r str,
    language: &'r str,
    #[serde(skip_serializing_if = "Option::is_none")]
    changes: Option<u64>,
    errors: Vec<Error<'r>>,
    #[serde(serialize_with = "one_by_one")]
    functions: &'r FileReport,
}

#[derive(Serialize)]
struct Error<'r> {
    line: usize,
    message: &'r str,
}

#[derive(Serialize)]
struct Function<'r> {
    name: &'r str,
    container: &'r str,
    #[serde(skip_serializing_if = "Option::is_none")]
    title: Option<&'r str>,
    kind: FunctionKind,
    line: usize,
    end_line: usize,
    nu: u64,
    omega: u64,
    exact: bool,
    drift: u64,
    level: Level,
    judged_drift: u64,
    nesting: u64,
    depth: u32,
    score: u64,
    load: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    hotspot: Option<u64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    suppressed: bool,
    warnings: Vec<Warning>,
    #[serde(skip_serializing_if = "Option::is_none")]
    before: Option<Pair>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    hints: Vec<Hint<'r>>,
}

#[derive(Serialize)]
struct Warning {
    rule: Rule,
    message: String,
    value: u64,
    limit: u32,
}

#[derive(Serialize)]
struct Hint<'r> {
    message: &'r str,
    line: usize,
    end_line: usize,
    after: Pair,
    #[serde(skip_serializing_if = "Option::is_none")]
    extracted: Option<Pair>,
    fixable: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'r str>,
    kind: &'r str,
    #[serde(skip_serializing_if = "Option::is_none")]
    by_hand: Option<&'r str>,
}

fn one_by_one<S: Serializer>(file: &&FileReport, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(file.functions.iter().map(|it| {
        let Pair { nu, omega, exact } = it.pair();
        let warnings = it.warnings(true).into_iter().map(|(it, message)| Warning {
            rule: it.rule,
            message,
            value: it.figure.value,
            limit: it.limit,
        });
        Function {
            name: &it.name,
            container: &it.container,
            title: it.inner_title.as_deref(),
            kind: it.kind,
            line: it.line,
            end_line: it.end_line,
            nu,
            omega,
            exact,
            drift: it.pair().drift(),
            level: it.level,
            judged_drift: it.measure.drift.value,
            nesting: it.measure.nesting.value,
            depth: it.measure.depth,
            score: it.measure.score,
            load: it.measure.load,
            hotspot: file.hotspot(it),
            suppressed: it.is_suppressed,
            warnings: warnings.collect(),
            before: it.detail.as_ref().and_then(|detail| detail.before),
            hints: it.hints().iter().map(hint).collect(),
        }
    }))
}

fn hint(report: &HintReport) -> Hint<'_> {
    let HintReport { line, end_line, after, extracted, .. } = *report;
    let reason = report.refusal.as_deref();
    Hint {
        message: &report.message,
        line,
        end_line,
        after,
        extracted,
        fixable: reason.is_none(),
        reason,
        kind: &report.kind,
        by_hand: report.by_hand.as_deref(),
    }
}
