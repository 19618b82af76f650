use std::io::{self, Write};

use super::FileReport;
use crate::render::escape::for_spreadsheet as text;

pub fn write(out: &mut impl Write, files: &[FileReport]) -> io::Result<()> {
    // The cause is kept, so that a closed pipe is still recognized.
    let as_io = |error: csv::Error| match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    };
    let mut table = csv::Writer::from_writer(out);
    let header = [
        "path",
        "container",
        "name",
        "kind",
        "line",
        "end_line",
        "nu",
        "omega",
        "exact",
        "drift",
        "warnings",
    ];
    table.write_record(header).map_err(as_io)?;
    for file in files {
        for it in &file.functions {
            let names = (text(&file.path), text(&it.container), text(&it.name), it.kind);
            let numbers =
                (it.line, it.end_line, it.pair.nu, it.pair.omega, it.pair.exact, it.drift);
            table.serialize((names, numbers, it.rules(" "))).map_err(as_io)?;
        }
    }
    table.flush()
}
