//! One self-contained page. The data goes in as JSON, and the page's script only ever sets text.

use std::io::{self, Write};

use base64::Engine;
use serde_json::{Value, json};

use super::data::{FileReport, FunctionReport};
use crate::analysis::{Gauge, Measure, Picture};
use crate::language::FIRST;
use crate::render::cycles::plain_cycle;
use crate::render::escape::for_json;
use crate::render::graph::svg;
use crate::settings::Metric;

/// Writes the page, which explains its terms with the limits of `metric`.
pub fn write(out: &mut impl Write, files: &[FileReport], metric: &Metric) -> io::Result<()> {
    let gauge = Gauge::of(metric.edition);
    let limits = json!({
        "drift": metric.drift_limit,
        "nesting": metric.nesting_limit,
        "tangled": gauge.tangled_from(metric),
    });
    let files: Vec<Value> = files.iter().map(file).collect();
    let data = json!({"limits": limits, "gauge": gauge.name(), "files": files});
    write!(
        out,
        include_str!("page/page.html"),
        style = [include_str!("page/page.css"), svg::CSS].concat(),
        // No `<` is left that could end the element.
        data = for_json(&data.to_string()).replace('<', "\\u003c"),
        script = include_str!("page/page.js"),
    )
}

fn file(file: &FileReport) -> Value {
    // Where a language has no packages, folders stand for them.
    let folder = std::path::Path::new(&file.path).parent().filter(|_| file.language != FIRST.name);
    let package = folder.map_or(file.package.as_str().into(), |folder| folder.to_string_lossy());
    let functions: Vec<Value> = file.functions.iter().map(function).collect();
    json!({
        "path": file.path,
        "package": package,
        "changes": file.changes,
        "errors": file.errors,
        "functions": functions,
    })
}

/// An array, since field names would be most of the page.
fn function(function: &FunctionReport) -> Value {
    let detail = function.detail.as_ref().filter(|_| function.is_warned()).map(|detail| {
        let warnings: Vec<String> = function.warnings(false).into_iter().map(|it| it.1).collect();
        let hints: Vec<_> = detail.hints.iter().map(|it| (&it.message, &it.refusal)).collect();
        json!({"warnings": warnings, "hints": hints, "picture": detail.picture})
    });
    let Measure { pair, drift, nesting, score, load, .. } = function.measure;
    json!([
        function.title(),
        function.line,
        pair.nu,
        pair.omega,
        pair.exact,
        drift.value,
        nesting.value,
        score,
        load,
        function.level as u8,
        detail
    ])
}

/// The picture's parts as gzipped JSON in Base64. Plain, they would make the page six times larger.
pub fn packed(picture: &Picture) -> String {
    let cycles =
        picture.cycles.iter().map(|it| (it.weight, plain_cycle(&picture.analysis.text, it)));
    let parts = json!({"graph": svg::graph(picture), "cycles": cycles.collect::<Vec<_>>()});
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    let bytes = packer.write_all(parts.to_string().as_bytes()).and_then(|()| packer.finish());
    base64::engine::general_purpose::STANDARD.encode(bytes.unwrap_or_default())
}
