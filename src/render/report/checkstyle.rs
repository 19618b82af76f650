//! Checkstyle's XML, which Jenkins and reviewdog read.

use std::io::{self, Write};

use super::data::{FileReport, warned};
use crate::render::escape::for_xml;

pub fn write(out: &mut impl Write, files: &[FileReport]) -> io::Result<()> {
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<checkstyle version="4.3">"#)?;
    for file in files.iter().filter(|it| !it.functions.is_empty() || !it.errors.is_empty()) {
        writeln!(out, r#"  <file name="{}">"#, for_xml(&file.path))?;
        for (_, function, detail) in warned(std::slice::from_ref(file)) {
            let severity = if function.is_advisory { "info" } else { "warning" };
            for (warning, message) in function.warnings(true) {
                entry(
                    out,
                    (function.line, detail.columns.0),
                    severity,
                    &message,
                    warning.rule.name(),
                )?;
            }
        }
        for error in &file.errors {
            entry(out, (error.line, 1), "error", &error.message, "error")?;
        }
        writeln!(out, "  </file>")?;
    }
    writeln!(out, "</checkstyle>")
}

fn entry(
    out: &mut impl Write,
    (line, column): (usize, usize),
    severity: &str,
    message: &str,
    rule: &str,
) -> io::Result<()> {
    let message = for_xml(message);
    writeln!(
        out,
        r#"    <error line="{line}" column="{column}" severity="{severity}" message="{message}" source="cyclens.{rule}"/>"#
    )
}
