//! Decoding, lines, offsets and edits. Knows neither a language nor LSP.

mod decode;
mod span;

use std::sync::OnceLock;

pub use decode::{Charset, Decoded, decode};
pub use span::Span;

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

/// A zero-based line and column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// A text with its lines, which end in LF, CRLF or a lone CR.
#[derive(Debug)]
pub struct Text {
    string: String,
    line_starts: Vec<usize>,
    /// For each non-ASCII character: its end, and bytes less UTF-16 units up to there.
    surplus: OnceLock<Vec<(usize, usize)>>,
}

impl Text {
    pub fn new(string: String) -> Text {
        let line_starts = std::iter::once(0)
            .chain(line_starts_after(&string, Span::new(0, string.len())))
            .collect();
        Text { string, line_starts, surplus: OnceLock::new() }
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    /// The one-based number of the line that holds `offset`.
    pub fn line_number(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The one-based numbers of the first and last line of `span`.
    pub fn line_numbers(&self, span: Span) -> (usize, usize) {
        (self.line_number(span.start), self.line_number(span.end.saturating_sub(1).max(span.start)))
    }

    /// The line that holds `offset`, without its ending.
    pub fn line_at(&self, offset: usize) -> Span {
        self.line(self.line_number(offset) - 1)
    }

    pub fn position(&self, offset: usize, encoding: Encoding) -> Position {
        let offset = offset.min(self.string.len());
        let line = self.line_number(offset) - 1;
        let start = self.line_starts[line];
        let column = match encoding {
            Encoding::Utf8 => offset - start,
            Encoding::Utf16 => self.utf16_offset(offset).saturating_sub(self.utf16_offset(start)),
        };
        Position { line, column }
    }

    /// The offset of `position`, moved back to the nearest place that exists.
    pub fn offset(&self, position: Position, encoding: Encoding) -> usize {
        let line = self.line(position.line);
        let mut column = 0;
        for (at, character) in line.of(&self.string).char_indices() {
            column += match encoding {
                Encoding::Utf8 => character.len_utf8(),
                Encoding::Utf16 => character.len_utf16(),
            };
            if column > position.column {
                return line.start + at;
            }
        }
        line.end
    }

    pub fn replaced(&self, span: Span, replacement: &str) -> Text {
        let string = apply(&self.string, &[Edit::new(span, replacement)]);
        // The byte before the edit may be a CR that gains or loses its LF.
        let written = Span::new(span.start.saturating_sub(1), span.start + replacement.len());
        let before = &self.line_starts[..self.line_number(written.start)];
        let after = self.line_starts[self.line_number(span.end)..]
            .iter()
            .map(|start| start - span.end + written.end);
        let line_starts = before
            .iter()
            .copied()
            .chain(line_starts_after(&string, written))
            .chain(after)
            .collect();
        Text { string, line_starts, surplus: OnceLock::new() }
    }

    fn line(&self, index: usize) -> Span {
        let Some(&start) = self.line_starts.get(index) else { return Span::at(self.string.len()) };
        let end = self.line_starts.get(index + 1).copied().unwrap_or(self.string.len());
        Span::new(start, start + self.string[start..end].trim_end_matches(['\r', '\n']).len())
    }

    fn utf16_offset(&self, offset: usize) -> usize {
        let surplus = self.surplus.get_or_init(|| {
            if self.string.is_ascii() {
                return Vec::new();
            }
            let wide = self.string.char_indices().filter(|(_, character)| !character.is_ascii());
            wide.scan(0, |total, (at, character)| {
                *total += character.len_utf8() - character.len_utf16();
                Some((at + character.len_utf8(), *total))
            })
            .collect()
        });
        let before = &surplus[..surplus.partition_point(|&(end, _)| end <= offset)];
        offset - before.last().map_or(0, |&(_, total)| total)
    }
}

/// The starts of the lines that follow a line ending in `span`.
fn line_starts_after(text: &str, span: Span) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    let breaks =
        memchr::memchr2_iter(b'\n', b'\r', bytes.get(span.start..span.end).unwrap_or_default());
    breaks
        .map(move |at| span.start + at + 1)
        .filter(|&next| bytes[next - 1] == b'\n' || bytes.get(next) != Some(&b'\n'))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn new(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }
}

/// Applies edits that are in order and do not overlap.
pub fn apply(text: &str, edits: &[Edit]) -> String {
    let mut result = String::with_capacity(text.len() + 64);
    let mut copied = 0;
    for edit in edits {
        result.push_str(Span::new(copied, edit.span.start).of(text));
        result.push_str(&edit.text);
        copied = edit.span.end;
    }
    result + Span::new(copied, text.len()).of(text)
}

/// The one stretch of bytes in which two texts differ.
#[derive(Clone, Copy, Debug)]
pub struct Difference {
    pub start: usize,
    pub old_end: usize,
    pub new_end: usize,
}

impl Difference {
    pub fn between(old: &str, new: &str) -> Difference {
        const CHUNK: usize = 128;
        fn equal<T: PartialEq>(a: impl Iterator<Item = T>, b: impl Iterator<Item = T>) -> usize {
            a.zip(b).take_while(|(a, b)| a == b).count()
        }
        let (old, new) = (old.as_bytes(), new.as_bytes());
        let mut start = CHUNK * equal(old.chunks_exact(CHUNK), new.chunks_exact(CHUNK));
        start += equal(old[start..].iter(), new[start..].iter());
        let (old_rest, new_rest) = (&old[start..], &new[start..]);
        let mut tail = CHUNK * equal(old_rest.rchunks_exact(CHUNK), new_rest.rchunks_exact(CHUNK));
        tail += equal(old_rest.iter().rev().skip(tail), new_rest.iter().rev().skip(tail));
        Difference { start, old_end: old.len() - tail, new_end: new.len() - tail }
    }

    /// Where `span` of the old text stands in the new one, unless it was touched.
    pub fn follow(&self, span: Span) -> Option<Span> {
        if span.end <= self.start {
            return Some(span);
        }
        (span.start >= self.old_end).then(|| span.relative_to(self.old_end).shifted(self.new_end))
    }
}

/// The start of the line that holds `offset`.
pub fn line_start(text: &str, offset: usize) -> usize {
    let before = text.as_bytes().get(..offset).unwrap_or_default();
    memchr::memrchr2(b'\n', b'\r', before).map_or(0, |at| at + 1)
}

/// The end of the line that holds `offset`, before its ending.
pub fn line_end(text: &str, offset: usize) -> usize {
    let after = text.as_bytes().get(offset..).unwrap_or_default();
    memchr::memchr2(b'\n', b'\r', after).map_or(text.len(), |at| offset + at)
}

/// The blanks that open the line which holds `offset`.
pub fn indentation(text: &str, offset: usize) -> &str {
    let line = &text[line_start(text, offset)..];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// The start of the line, if only blanks stand between it and `offset`.
pub fn bare_line_start(text: &str, offset: usize) -> Option<usize> {
    let before = text.get(..offset)?.trim_end_matches([' ', '\t']);
    (before.is_empty() || before.ends_with(['\n', '\r'])).then_some(before.len())
}

/// `span` with the indentation before it.
pub fn indented(text: &str, span: Span) -> Span {
    Span::new(bare_line_start(text, span.start).unwrap_or(span.start), span.end)
}

/// The names, keywords and numbers in `text`.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !(it.is_alphanumeric() || it == '_' || it == '$'))
        .filter(|it| !it.is_empty())
}

pub fn line_breaks(text: &str) -> usize {
    let count = |byte| memchr::memchr_iter(byte, text.as_bytes()).count();
    count(b'\n').max(count(b'\r'))
}

/// The first line ending of `text`, or LF.
pub fn line_ending(text: &str) -> &'static str {
    let rest = &text[line_end(text, 0)..];
    ["\r\n", "\r"].into_iter().find(|ending| rest.starts_with(ending)).unwrap_or("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_ending_ends_one_line() {
        let text = Text::new("a\r\nb\rc\nd".into());
        assert_eq!([0, 3, 5, 7].map(|offset| text.line_number(offset)), [1, 2, 3, 4]);
    }

    #[test]
    fn any_edit_leaves_the_lines_of_a_new_text() {
        let text = Text::new("\na\r\n\r\rb\n".into());
        for span in (0..=8).flat_map(|start| (start..=8).map(move |end| Span::new(start, end))) {
            for typed in ["", "x", "\n", "\r", "\n\r"] {
                let edited = text.replaced(span, typed);
                assert_eq!(
                    edited.line_starts,
                    Text::new(edited.string.clone()).line_starts,
                    "{span:?} {typed:?}"
                );
            }
        }
    }

    #[test]
    fn columns_count_the_chosen_units() {
        let text = Text::new("é\n🧮éx".into());
        for (encoding, column) in [(Encoding::Utf8, 6), (Encoding::Utf16, 3)] {
            assert_eq!(text.position(9, encoding), Position { line: 1, column });
            assert_eq!(text.offset(Position { line: 1, column }, encoding), 9);
        }
    }

    #[test]
    fn positions_that_do_not_exist_move_back() {
        let text = Text::new("🧮\r\nb".into());
        let offset = |line, column| text.offset(Position { line, column }, Encoding::Utf16);
        assert_eq!([offset(0, 1), offset(0, 99), offset(99, 0)], [0, 4, 7]);
    }

    #[test]
    fn a_difference_never_overlaps_itself() {
        let difference = Difference::between(&"a".repeat(300), &"a".repeat(301));
        assert_eq!((difference.start, difference.old_end, difference.new_end), (300, 300, 301));
    }
}
