//! The client's side of positions and edits, written apart from the server's.

use serde_json::{Value, json};

fn line_starts(text: &str) -> Vec<usize> {
    let bytes = text.as_bytes();
    let ends = (0..bytes.len()).filter(|&at| {
        bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')
    });
    std::iter::once(0).chain(ends.map(|at| at + 1)).collect()
}

pub fn position(text: &str, offset: usize, encoding: &str) -> Value {
    let starts = line_starts(text);
    let line = starts.partition_point(|&start| start <= offset) - 1;
    let before = &text[starts[line]..offset];
    json!({"line": line, "character": if encoding == "utf-8" { before.len() } else { before.encode_utf16().count() }})
}

/// The UTF-16 position of the first `needle`.
pub fn position_of(text: &str, needle: &str) -> Value {
    position(text, text.find(needle).expect(needle), "utf-16")
}

/// The offset of a UTF-16 position.
pub fn offset(text: &str, position: &Value) -> usize {
    let start = line_starts(text)[position["line"].as_u64().unwrap() as usize];
    let mut units = position["character"].as_u64().unwrap() as usize;
    let characters = text[start..]
        .chars()
        .take_while(|it| units.checked_sub(it.len_utf16()).map(|left| units = left).is_some());
    start + characters.map(char::len_utf8).sum::<usize>()
}

/// Edits `text`, and returns the change that tells the server so.
pub fn replace(
    text: &mut String,
    range: std::ops::Range<usize>,
    new: &str,
    encoding: &str,
) -> Value {
    let change = json!({"range": {"start": position(text, range.start, encoding), "end": position(text, range.end, encoding)}, "text": new});
    text.replace_range(range, new);
    change
}

pub fn with_action_applied(text: &str, action: &Value) -> String {
    let mut result = text.to_owned();
    for edit in action["edit"]["documentChanges"][0]["edits"].as_array().unwrap().iter().rev() {
        let range = offset(text, &edit["range"]["start"])..offset(text, &edit["range"]["end"]);
        result.replace_range(range, edit["newText"].as_str().unwrap());
    }
    result
}

/// The pair that an action's title ends with.
pub fn promised_pair(action: &Value) -> &str {
    action["title"].as_str().unwrap().rsplit_once(" → ").unwrap().1
}

/// The pair of an item of `cyclens/functions` or of a report.
pub fn pair_of(function: &Value) -> String {
    format!("({}, {})", function["nu"], function["omega"])
}

/// A random edit as a person half-way through typing makes it, and the edit that undoes it.
pub fn random_edit(
    random: &mut fastrand::Rng,
    text: &str,
) -> [(std::ops::Range<usize>, String); 2] {
    const TYPED: [&str; 22] = [
        "{", "}", "(", ")", "\"", "'", "/*", "*/", "//", ";", "\n", "\r\n", "\r", " ", "é", "🧮",
        "x", "if (a) ", " && b", "\\u007b", "\"\"\"\n", "",
    ];
    let is_place = |at: usize| {
        text.is_char_boundary(at) && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
    };
    loop {
        let start = random.usize(..=text.len());
        let end = text.len().min(start + [0, 0, 1, 3, 40][random.usize(..5)]);
        let new = TYPED[random.usize(..TYPED.len())];
        // A position cannot stand between CR and LF, before the edit or after it.
        let joins_lines = |left: &str, right: &str| left.ends_with('\r') && right.starts_with('\n');
        if is_place(start)
            && is_place(end)
            && !joins_lines(&text[..start], &[new, &text[end..]].concat())
            && !joins_lines(new, &text[end..])
        {
            return [
                (start..end, new.to_owned()),
                (start..start + new.len(), text[start..end].to_owned()),
            ];
        }
    }
}
