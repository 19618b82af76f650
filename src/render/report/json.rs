use std::io::{self, Write};

use serde::Serialize;

use super::FileReport;

pub fn write(out: &mut impl Write, files: &[FileReport]) -> io::Result<()> {
    #[derive(Serialize)]
    struct Report<'a> {
        version: u32,
        files: &'a [FileReport],
    }
    serde_json::to_writer(&mut *out, &Report { version: 1, files })?;
    writeln!(out)
}
