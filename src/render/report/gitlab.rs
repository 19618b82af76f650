//! GitLab's Code Quality report.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::data::{FileReport, errors, fingerprint, worst_first};
use crate::analysis::Level;
use crate::render::escape::JsonWriter;

pub fn write(out: &mut impl Write, files: &[FileReport]) -> io::Result<()> {
    let mut issues = Vec::new();
    for (file, function, detail) in worst_first(files) {
        let severity = if function.level == Level::Tangled { "major" } else { "minor" };
        for (warning, message) in function.warnings(true) {
            let kind = (warning.rule.name(), severity);
            issues.push(issue(
                kind,
                &message,
                detail.fingerprint(&file.path, warning.rule),
                &file.path,
                function.line,
            ));
        }
    }
    for (file, error) in errors(files) {
        let key = fingerprint(&format!("{}\0{}\0{}", file.path, error.line, error.message));
        issues.push(issue(("error", "critical"), &error.message, key, &file.path, error.line));
    }
    writeln!(JsonWriter(out), "{:#}", Value::from(issues))
}

fn issue(
    (rule, severity): (&str, &str),
    message: &str,
    fingerprint: String,
    path: &str,
    line: usize,
) -> Value {
    json!({
        "check_name": format!("cyclens/{rule}"),
        "description": message,
        "severity": severity,
        "fingerprint": fingerprint,
        "location": {"path": path, "lines": {"begin": line}},
    })
}
