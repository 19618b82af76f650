//! A unified diff, as `git apply` and `patch -p1` read it.

use similar::{Algorithm, DiffTag, capture_diff_slices, group_diff_ops};

const CONTEXT_LINES: usize = 3;

pub fn unified(path: &str, old: &[u8], new: &[u8]) -> Vec<u8> {
    // To those tools only LF ends a line.
    let [old, new] =
        [old, new].map(|bytes| bytes.split_inclusive(|&it| it == b'\n').collect::<Vec<_>>());
    let mut diff =
        format!("--- {}\n+++ {}\n", header_name("a", path), header_name("b", path)).into_bytes();
    for hunk in group_diff_ops(capture_diff_slices(Algorithm::Patience, &old, &new), CONTEXT_LINES)
    {
        let Some((first, last)) = hunk.first().zip(hunk.last()) else { continue };
        let lines = |start: usize, end: usize| {
            format!("{},{}", start + usize::from(end > start), end - start)
        };
        let (before, after) = (
            lines(first.old_range().start, last.old_range().end),
            lines(first.new_range().start, last.new_range().end),
        );
        diff.extend(format!("@@ -{before} +{after} @@\n").bytes());
        for step in hunk {
            let is_kept = step.tag() == DiffTag::Equal;
            let taken =
                old[step.old_range()].iter().map(|line| (if is_kept { b' ' } else { b'-' }, line));
            for (sign, line) in taken
                .chain(new[step.new_range()].iter().filter(|_| !is_kept).map(|line| (b'+', line)))
            {
                diff.push(sign);
                diff.extend(*line);
                if !line.ends_with(b"\n") {
                    diff.extend(b"\n\\ No newline at end of file\n");
                }
            }
        }
    }
    diff
}

/// Quoted as git does it, where the name could otherwise end the line or be misread.
fn header_name(side: &str, path: &str) -> String {
    let name =
        format!("{side}/{}", path.replace(std::path::MAIN_SEPARATOR, "/").trim_start_matches('/'));
    let needs_escape = |byte: u8| byte.is_ascii_control() || matches!(byte, b'"' | b'\\');
    if !name.bytes().any(needs_escape) {
        return if name.contains(' ') { name + "\t" } else { name };
    }
    let escaped = name.bytes().map(|it| {
        if needs_escape(it) || !it.is_ascii() {
            format!("\\{it:03o}")
        } else {
            char::from(it).to_string()
        }
    });
    format!("\"{}\"", escaped.collect::<String>())
}
