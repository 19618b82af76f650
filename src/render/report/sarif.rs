//! SARIF 2.1.0.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::data::{FileReport, errors, warned};
use crate::analysis::Rule;
use crate::paths;
use crate::render::escape::JsonWriter;
use crate::render::words;

pub fn write(out: &mut impl Write, files: &[FileReport]) -> io::Result<()> {
    let rules = Rule::WITH_OPTIONAL.map(|rule| {
        let (summary, page) = words::rule_documentation(rule);
        json!({
            "id": rule.name(),
            "shortDescription": {"text": summary},
            "help": {"text": summary, "markdown": page},
            "defaultConfiguration": {"level": "warning"},
        })
    });
    let errors = errors(files).map(|(file, error)| {
        let location = location(&file.path, json!({"startLine": error.line}));
        json!({"level": "error", "message": message(&error.message), "locations": [{"physicalLocation": location}]})
    });
    let errors: Vec<Value> = errors.collect();
    let log = json!({
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "cyclens", "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
            "invocations": [{"executionSuccessful": errors.is_empty(), "toolExecutionNotifications": errors}],
            "columnKind": "utf16CodeUnits",
            "results": results(files),
        }],
    });
    writeln!(JsonWriter(out), "{log:#}")
}

fn results(files: &[FileReport]) -> Vec<Value> {
    let results = warned(files).flat_map(|(file, function, detail)| {
        function.warnings(true).into_iter().map(move |(warning, told)| {
            let pair = function.pair();
            let region = json!({"startLine": function.line, "startColumn": detail.columns.0, "endColumn": detail.columns.1});
            let fingerprint = detail.fingerprint(&file.path, warning.rule);
            json!({
                "ruleId": warning.rule.name(),
                "ruleIndex": warning.rule as usize,
                "level": if function.is_advisory { "note" } else { "warning" },
                "message": message(&told),
                "locations": [{
                    "physicalLocation": location(&file.path, region),
                    "logicalLocations": [{"fullyQualifiedName": detail.identity, "kind": "function"}],
                }],
                // GitHub reads the second alone.
                "partialFingerprints": {"cyclensFunction/v1": fingerprint, "primaryLocationLineHash": format!("{fingerprint}:1")},
                "properties": {"nu": pair.nu, "omega": pair.omega, "exact": pair.exact, "level": function.level, "score": function.measure.score, "load": function.measure.load},
            })
        })
    });
    results.collect()
}

/// Braces would be read as placeholders.
fn message(text: &str) -> Value {
    json!({"text": text.replace('{', "{{").replace('}', "}}")})
}

fn location(path: &str, region: Value) -> Value {
    json!({"artifactLocation": {"uri": paths::as_uri(path)}, "region": region})
}
