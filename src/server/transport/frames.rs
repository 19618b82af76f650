//! The base protocol: a header with a length, a blank line, and a body.

use std::io::{self, BufRead, Read};

use crate::limits;

const LENGTH: &[u8] = b"content-length:";
/// Input is searched for a header in pieces of this size.
const LINE_BYTES: u64 = 1 << 16;
/// Of a message that is too long, this much is kept from each end.
const SAMPLE_BYTES: u64 = 4096;

pub enum Frame {
    Body(Vec<u8>),
    /// The two ends of a message past the limit.
    TooLong(Vec<u8>),
    BadHeader,
}

/// `None` at the end of input. After a bad frame it finds the next header, even in mid-line.
pub fn read(input: &mut impl BufRead) -> Option<Frame> {
    let (mut length, mut in_header, mut line) = (None::<u64>, false, Vec::new());
    loop {
        // A header may straddle two pieces of a long line.
        let kept = if line.ends_with(b"\n") { 0 } else { line.len().min(64) };
        line.drain(..line.len() - kept);
        if input.take(LINE_BYTES).read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        line.make_ascii_lowercase();
        if let Some(at) = memchr::memmem::rfind(&line, LENGTH) {
            length = str::from_utf8(&line[at + LENGTH.len()..])
                .ok()
                .and_then(|it| it.trim().parse().ok());
        }
        match line.trim_ascii().is_empty() {
            true if in_header => break,
            is_blank => in_header = !is_blank,
        }
    }
    let Some(length) = length else { return Some(Frame::BadHeader) };
    let mut body = Vec::new();
    if length > limits::MESSAGE_BYTES as u64 {
        input.take(SAMPLE_BYTES).read_to_end(&mut body).ok()?;
        io::copy(&mut input.take(length - 2 * SAMPLE_BYTES), &mut io::sink()).ok()?;
        input.take(SAMPLE_BYTES).read_to_end(&mut body).ok()?;
        return Some(Frame::TooLong(body));
    }
    (input.take(length).read_to_end(&mut body).ok()? as u64 == length).then_some(Frame::Body(body))
}

pub fn framed(body: &str) -> Vec<u8> {
    format!("Content-Length: {}\r\n\r\n{body}", body.len()).into_bytes()
}
