//! One self-contained page. The data goes in as JSON, and the page's script only ever sets text.

use std::io::{self, Write};

use base64::Engine;
use serde_json::json;

use super::FileReport;
use crate::analysis::Picture;
use crate::render::graph::svg;

/// Writes the page, with the warning threshold drawn at `drift_limit`.
pub fn write(out: &mut impl Write, files: &[FileReport], drift_limit: u32) -> io::Result<()> {
    // Rows are arrays, since field names would be most of the page.
    let files = files.iter().map(|file| {
        let functions = file.functions.iter().map(|it| {
            let detail = it.detail.as_ref().map(|detail| json!({"warnings": it.warnings, "hints": detail.hints, "picture": detail.picture}));
            json!([it.qualified_name(), it.line, it.pair.nu, it.pair.omega, it.pair.exact, (it.severity * 100.0).round(), detail])
        });
        json!({"path": file.path, "package": file.package, "errors": file.errors, "functions": functions.collect::<Vec<_>>()})
    });
    let data = json!({"driftLimit": drift_limit, "files": files.collect::<Vec<_>>()});
    write!(
        out,
        include_str!("page/page.html"),
        style = [include_str!("page/page.css"), svg::CSS].concat(),
        // No `<` is left that could end the element.
        data = data.to_string().replace('<', "\\u003c"),
        script = include_str!("page/page.js"),
    )
}

/// The picture's parts as gzipped JSON in Base64. Plain, they would make the page six times larger.
pub fn packed(picture: &Picture) -> String {
    let cycles = picture
        .cycles
        .iter()
        .map(|it| (it.weight, crate::render::words::plain_cycle(&picture.analysis.text, it)));
    let parts = json!({"graph": svg::graph(picture), "cycles": cycles.collect::<Vec<_>>()});
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    let bytes = packer.write_all(parts.to_string().as_bytes()).and_then(|()| packer.finish());
    base64::engine::general_purpose::STANDARD.encode(bytes.unwrap_or_default())
}
