//! A unified diff, as `git apply` and `patch -p1` read it.

use std::path::Path;

use similar::{Algorithm, DiffTag, capture_diff_slices, group_diff_ops};

const CONTEXT_LINES: usize = 3;

/// `path` is relative, and has no `..` in it.
pub fn unified(path: &Path, old: &[u8], new: &[u8]) -> Vec<u8> {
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
fn header_name(side: &str, path: &Path) -> String {
    let steps = path.iter().map(|step| step.as_encoded_bytes());
    let name = [side.as_bytes()].into_iter().chain(steps).collect::<Vec<_>>().join(&b'/');
    let is_plain = |character: char| !character.is_control() && !matches!(character, '"' | '\\');
    if let Some(name) = str::from_utf8(&name).ok().filter(|name| name.chars().all(is_plain)) {
        return format!("{name}{}", if name.contains(' ') { "\t" } else { "" });
    }
    let escaped = name.iter().map(|&byte| match byte.is_ascii() && is_plain(byte.into()) {
        true => char::from(byte).to_string(),
        false => format!("\\{byte:03o}"),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
