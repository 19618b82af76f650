//! Unicode escapes, which Java translates before it reads anything else (JLS §3.3).

use std::borrow::Cow;

use super::offsets::OffsetMap;

pub struct Unescaped<'t> {
    pub text: Cow<'t, str>,
    pub offsets: OffsetMap,
}

impl<'t> Unescaped<'t> {
    pub fn of(source: &'t str) -> Unescaped<'t> {
        let (mut text, mut offsets, mut copied) = (String::new(), OffsetMap::default(), 0);
        for start in memchr::memmem::find_iter(source.as_bytes(), b"\\u") {
            let Some(before) = source.get(copied..start) else { continue };
            let is_itself_escaped =
                before.bytes().rev().take_while(|&it| it == b'\\').count() % 2 == 1;
            if !is_itself_escaped && let Some((character, rest)) = character(&source[start..]) {
                text.push_str(before);
                text.push(character);
                copied = source.len() - rest.len();
                offsets.mark(text.len(), copied);
            }
        }
        let text = if copied == 0 { source.into() } else { (text + &source[copied..]).into() };
        Unescaped { text, offsets }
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
