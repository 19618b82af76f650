//! The text that is lexed. Java translates Unicode escapes before it reads anything else (JLS §3.3).

use std::borrow::Cow;

use super::Lexicon;
use super::offsets::OffsetMap;
use crate::text::Span;

pub struct Source<'t> {
    /// As the user wrote it.
    pub written: &'t str,
    pub text: Cow<'t, str>,
    offsets: OffsetMap,
    /// How much of `text` was put before the user's.
    prefix_length: usize,
}

impl<'t> Source<'t> {
    pub fn new(written: &'t str, lexicon: &Lexicon) -> Source<'t> {
        let mut source = Source {
            written,
            text: written.into(),
            offsets: OffsetMap::default(),
            prefix_length: 0,
        };
        if lexicon.follows_java {
            source.translate_escapes();
        }
        source
    }

    /// Puts the text between two others, which take no room in any span.
    pub fn between(self, [prefix, suffix]: [&str; 2]) -> Source<'t> {
        Source {
            text: [prefix, &self.text, suffix].concat().into(),
            prefix_length: prefix.len(),
            ..self
        }
    }

    /// Where an offset of `text` stands in what the user wrote.
    pub fn written_offset(&self, offset: usize) -> usize {
        self.offsets
            .source_offset(offset.saturating_sub(self.prefix_length))
            .min(self.written.len())
    }

    pub fn written_span(&self, span: Span) -> Span {
        Span::new(self.written_offset(span.start), self.written_offset(span.end))
    }

    fn translate_escapes(&mut self) {
        let mut text = String::new();
        let mut copied = 0;
        for start in memchr::memmem::find_iter(self.written.as_bytes(), b"\\u") {
            let Some(before) = self.written.get(copied..start) else { continue };
            let backslashes = before.bytes().rev().take_while(|&byte| byte == b'\\').count();
            let is_itself_escaped = backslashes % 2 == 1;
            if !is_itself_escaped && let Some((character, rest)) = character(&self.written[start..])
            {
                text.push_str(before);
                text.push(character);
                copied = self.written.len() - rest.len();
                self.offsets.align(text.len(), copied);
            }
        }
        if copied > 0 {
            self.text = (text + &self.written[copied..]).into();
        }
    }
}

/// Reads one escape, or the two that make a surrogate pair.
fn character(text: &str) -> Option<(char, &str)> {
    let (first, rest) = code_unit(text)?;
    if let Some(character) = char::from_u32(first.into()) {
        return Some((character, rest));
    }
    let pair = code_unit(rest)
        .and_then(|(second, rest)| Some((char::decode_utf16([first, second]).next()?.ok()?, rest)));
    Some(pair.unwrap_or((char::REPLACEMENT_CHARACTER, rest)))
}

fn code_unit(text: &str) -> Option<(u16, &str)> {
    let (digits, rest) = text.strip_prefix("\\u")?.trim_start_matches('u').split_at_checked(4)?;
    let unit = u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    Some((unit, rest))
}
