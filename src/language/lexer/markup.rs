//! JSX. An element with all elements inside it is one literal, and each `{…}` an interpolation.

use super::{Lexer, is_in_word};

/// How far a closing tag is looked for, to tell `<T>(text)</T>` from `<T>(a: T) => a`.
const LOOKAHEAD_BYTES: usize = 2000;

#[derive(PartialEq)]
enum Tag {
    Opening,
    Closing,
    Empty,
}

impl Tag {
    /// `inside` is what stands between its angles.
    fn of(inside: &str) -> Tag {
        if inside.trim_start().starts_with('/') {
            Tag::Closing
        } else if inside.trim_end().ends_with('/') {
            Tag::Empty
        } else {
            Tag::Opening
        }
    }
}

impl Lexer<'_> {
    /// False if the `<` at `start` opens no element.
    pub(super) fn markup(&mut self, start: usize) -> bool {
        self.patience > 0 && self.literal(start, |lexer| lexer.element_end(start))
    }

    fn element_end(&mut self, start: usize) -> Option<usize> {
        let mut open = 0usize;
        self.at = start;
        loop {
            match self.text.as_bytes().get(self.at)? {
                b'{' => self.at = self.interpolation(self.at, self.at + 1, false)?,
                b'}' => return None,
                b'<' => {
                    let is_first = self.at == start;
                    match self.tag()? {
                        Tag::Opening if is_first && self.has_parameters_next(start) => return None,
                        Tag::Opening => open += 1,
                        Tag::Closing => open = open.checked_sub(1)?,
                        Tag::Empty => {}
                    }
                    if open == 0 {
                        return Some(self.at);
                    }
                }
                _ => self.at += 1,
            }
        }
    }

    fn tag(&mut self) -> Option<Tag> {
        let start = self.at;
        self.at += 1;
        // Inside the type arguments of a component anything may stand.
        let mut angles = 0;
        loop {
            let rest = &self.text.as_bytes()[self.at..];
            self.at += match rest {
                [b'/', b'/' | b'*', ..] | [b'"' | b'\'', ..] => self.comment_or_string_length()?,
                [b'<', ..] => {
                    angles += 1;
                    1
                }
                [b'=', b'>', ..] if angles > 0 => 2,
                [byte, ..] if angles > 0 => {
                    angles -= usize::from(*byte == b'>');
                    1
                }
                [b'{', ..] => {
                    self.interpolation(self.at, self.at + 1, false)?;
                    0
                }
                [b'>', ..] => {
                    self.at += 1;
                    return Some(Tag::of(&self.text[start + 1..self.at - 1]));
                }
                [byte, ..] if is_in_word(*byte) || b" \t\r\n=-.:/".contains(byte) => 1,
                _ => return None,
            };
        }
    }

    fn comment_or_string_length(&mut self) -> Option<usize> {
        match &self.text.as_bytes()[self.at..] {
            rest @ [b'/', b'/', ..] => memchr::memchr2(b'\n', b'\r', rest),
            [b'/', b'*', ..] => self.distance_to(b"*/", 2),
            rest => self.distance_to(rest.get(..1)?, 1),
        }
    }

    /// From here to the end of the next `needle`, which is looked for after `skipped` bytes.
    fn distance_to(&mut self, needle: &[u8], skipped: usize) -> Option<usize> {
        let found = memchr::memmem::find(&self.text.as_bytes()[self.at + skipped..], needle);
        if found.is_none() {
            self.at = self.text.len();
        }
        Some(skipped + found? + needle.len())
    }

    /// Whether the tag at `start`, which was just read, is rather a function's type parameters.
    fn has_parameters_next(&self, start: usize) -> bool {
        let rest = &self.text.as_bytes()[self.at..];
        let closing = ["</", &self.text[start + 1..self.word_end(start + 1)]].concat();
        let near = &rest[..rest.len().min(LOOKAHEAD_BYTES)];
        rest.starts_with(b"(") && memchr::memmem::find(near, closing.as_bytes()).is_none()
    }
}
