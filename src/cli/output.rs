//! Results go to stdout and all else to stderr. A reader that stops early is no error.

use std::io::{self, BufWriter, Write};

use super::{Outcome, Status};
use crate::render::for_terminal;

type Buffered<'w> = BufWriter<&'w mut dyn Write>;

pub fn plain(write: impl FnOnce(&mut Buffered) -> io::Result<()>) -> Outcome<()> {
    buffered(&mut io::stdout().lock(), write)
}

/// Strips the colours unless stdout is a terminal that wants them.
pub fn coloured(write: impl FnOnce(&mut Buffered) -> io::Result<()>) -> Outcome<()> {
    buffered(&mut anstream::stdout().lock(), write)
}

/// Writes a line to stderr. If that fails, there is nowhere to say so.
pub fn note(message: &str) {
    let lines: Vec<String> = message.split("\n  ").map(for_terminal).collect();
    let _ = writeln!(io::stderr(), "{}", lines.join("\n  "));
}

pub fn warning(message: &str) {
    note(&format!("warning: {message}"));
}

pub fn error(message: &str) -> Status {
    note(&format!("error: {message}"));
    Status::Failed
}

fn buffered(
    stream: &mut dyn Write,
    write: impl FnOnce(&mut Buffered) -> io::Result<()>,
) -> Outcome<()> {
    let mut out = BufWriter::with_capacity(1 << 16, stream);
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the result: {error}"))
        }
        _ => Ok(()),
    }
}
