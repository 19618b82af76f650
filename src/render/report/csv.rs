use std::io::{self, Write};

use super::data::FileReport;
use crate::render::escape::for_spreadsheet as text;

pub fn write(out: &mut impl Write, files: &[FileReport], has_hotspots: bool) -> io::Result<()> {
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
        "level",
        "judged_drift",
        "nesting",
        "depth",
        "score",
        "language",
    ];
    // A new column comes last, so that the others keep their numbers.
    let more = if has_hotspots { &["changes", "hotspot"][..] } else { &[] };
    table.write_record(header.iter().chain(more).chain(&["load"])).map_err(as_io)?;
    for file in files {
        for it in &file.functions {
            let names = (text(&file.path), text(&it.container), text(&it.name), it.kind);
            let (pair, measure) = (it.pair(), it.measure);
            let numbers = (it.line, it.end_line, pair.nu, pair.omega, pair.exact, pair.drift());
            let rules: Vec<&str> = it.warnings(false).iter().map(|it| it.0.rule.name()).collect();
            let verdict = (
                it.level,
                measure.drift.value,
                measure.nesting.value,
                measure.depth,
                measure.score,
            );
            let more = &[file.changes, file.hotspot(it)][..more.len()];
            table
                .serialize((
                    names,
                    numbers,
                    rules.join(" "),
                    verdict,
                    &file.language,
                    more,
                    measure.load,
                ))
                .map_err(as_io)?;
        }
    }
    table.flush()
}
