//! Comments that come in pairs, such as `CHECKSTYLE:OFF` and `CHECKSTYLE:ON`.

use super::layout::Layout;
use crate::rewrite::refusal::Refusal;
use crate::text::Span;

const OPENING: [&str; 12] = [
    ":off",
    ": off",
    "-off",
    "checkstyle.off",
    "csoff",
    "region ",
    "<editor-fold",
    "begin ",
    "tag::",
    "@start ",
    "[start ",
    "codeql-off",
];
const CLOSING: [&str; 12] = [
    ":on",
    ": on",
    "-on",
    "checkstyle.on",
    "cson",
    "endregion",
    "</editor-fold",
    "end ",
    "end::",
    "@end ",
    "[end ",
    "codeql-on",
];

/// `moved` with the marker that closes a pair in it, unless it would part a pair or leave one.
pub fn with_whole_pairs(layout: &Layout, mut moved: Span) -> Result<Span, Refusal> {
    let markers: Vec<(Span, isize)> =
        layout.comments().filter_map(|(span, text)| Some((span, marker(text)?))).collect();
    // Prose such as "end of the loop" pairs with nothing, so it takes an opening to make a pair.
    let mut open = Vec::new();
    for (span, step) in markers {
        if step > 0 {
            open.push(span);
        } else if let Some(opening) = open.pop() {
            if moved.contains(opening)
                && span.start >= moved.end
                && layout.is_blank(Span::new(moved.end, span.start))
            {
                moved.end = span.end;
            }
            if opening.to(span).overlaps(moved) && !moved.contains(opening.to(span)) {
                return Err(Refusal::BetweenMarkers);
            }
        }
    }
    Ok(moved)
}

/// 1 for a comment that opens a pair, and -1 for one that closes it.
fn marker(comment: &str) -> Option<isize> {
    let text = comment
        .trim_matches(['/', '*', ' ', '\t', '#', '$'])
        .chars()
        .take(40)
        .collect::<String>()
        .to_lowercase()
        + " ";
    let has = |mark: &&str| match mark.starts_with([':', '-']) {
        true => text.split_once(mark).is_some_and(|(tool, rest)| {
            !tool.contains(' ') && !rest.starts_with(char::is_alphabetic)
        }),
        false => text.starts_with(mark),
    };
    CLOSING.iter().any(has).then_some(-1).or(OPENING.iter().any(has).then_some(1))
}
