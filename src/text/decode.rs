//! Bytes as people save them, to text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// An encoding that the user named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Charset(&'static Encoding);

pub struct Decoded {
    pub text: String,
    pub form: Form,
}

/// How a text was stored.
#[derive(Clone, Copy)]
pub struct Form {
    /// `None` for UTF-32, whose byte order the mark tells.
    encoding: Option<&'static Encoding>,
    mark: &'static [u8],

    is_guess: bool,
}

const UTF_32LE_MARK: &[u8] = b"\xFF\xFE\0\0";
const MARKS: [(&[u8], Option<&Encoding>); 5] = [
    (UTF_32LE_MARK, None),
    (b"\0\0\xFE\xFF", None),
    (b"\xEF\xBB\xBF", Some(UTF_8)),
    (b"\xFF\xFE", Some(UTF_16LE)),
    (b"\xFE\xFF", Some(UTF_16BE)),
];

/// Decodes by the byte-order mark, which is dropped, or else by `charset`. Without either it tries
/// UTF-16, UTF-8, the East Asian code pages, and Windows-1252, which covers Latin-1.
pub fn decode(bytes: Vec<u8>, charset: Option<Charset>) -> Result<Decoded, String> {
    let marked = MARKS.into_iter().find(|(mark, _)| bytes.starts_with(mark));
    let unmarked =
        || Some((&[][..], Some(charset.map(|it| it.0).or_else(|| unmarked_utf16(&bytes))?)));
    let Some((mark, encoding)) = marked.or_else(unmarked) else {
        return Ok(match String::from_utf8(bytes) {
            Ok(text) => {
                Decoded { text, form: Form { encoding: Some(UTF_8), mark: &[], is_guess: false } }
            }
            Err(error) => guess(error.as_bytes()),
        });
    };
    let (form, body) = (Form { encoding, mark, is_guess: false }, &bytes[mark.len()..]);
    let Some(encoding) = encoding else {
        let read = if mark == UTF_32LE_MARK { u32::from_le_bytes } else { u32::from_be_bytes };
        return Ok(Decoded { text: utf32(body, read)?, form });
    };
    let (text, malformed) = encoding.decode_without_bom_handling(body);
    if malformed && mark.is_empty() && charset.is_some() {
        let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        let (line, name) = (before.matches('\n').count() + 1, encoding.name());
        return Err(format!("line {line} is not valid in {name}, which is set as its `encoding`"));
    }
    // A stray byte in UTF-8 spoils one character, but in UTF-16 all that follow.
    if malformed && encoding != UTF_8 {
        return Err(format!("the file starts as {} but is not valid in it", encoding.name()));
    }
    Ok(Decoded { text: text.into_owned(), form })
}

impl Charset {
    /// By a label of the WHATWG Encoding Standard, or as Java and Python spell it.
    pub fn named(name: &str) -> Option<Charset> {
        let name = name.to_ascii_lowercase().replace('_', "-");
        let page = ["cp", "ms", "windows-"].iter().find_map(|it| name.strip_prefix(it));
        let label = match (page, name.as_str()) {
            (Some("932"), _) => "shift_jis",
            (Some("936"), _) => "gbk",
            (Some("949"), _) => "euc-kr",
            (Some("950"), _) => "big5",
            (_, "latin-1") => "latin1",
            (_, "utf-8-sig") => "utf-8",
            (_, label) => label,
        };
        Encoding::for_label_no_replacement(label.as_bytes()).map(Charset)
    }
}

impl Form {
    /// `text` stored in the same way, if the encoding has all its characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let body: Vec<u8> = match self.encoding {
            None if self.mark == UTF_32LE_MARK => {
                text.chars().flat_map(|it| u32::from(it).to_le_bytes()).collect()
            }
            None => text.chars().flat_map(|it| u32::from(it).to_be_bytes()).collect(),
            Some(it) if it == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Some(it) if it == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Some(encoding) => Some(encoding.encode(text)).filter(|it| !it.2)?.0.into_owned(),
        };
        Some([self.mark, &body].concat())
    }

    /// What to add to a syntax error, if a wrong guess may be its cause.
    pub fn doubt(self) -> Option<String> {
        let name = self.encoding.filter(|_| self.is_guess)?.name();
        Some(format!(
            "; the file was read as {name} by a guess, which the setting `encoding` corrects"
        ))
    }
}

/// UTF-8 with a few stray bytes stays UTF-8. Other text is hardly ever valid UTF-8 by chance.
fn guess(bytes: &[u8]) -> Decoded {
    let guessed = |text, encoding| Decoded {
        text,
        form: Form { encoding: Some(encoding), mark: &[], is_guess: true },
    };
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let valid: usize =
        bytes.utf8_chunks().map(|it| it.valid().chars().filter(|it| !it.is_ascii()).count()).sum();
    if valid >= bytes.utf8_chunks().filter(|it| !it.invalid().is_empty()).count() {
        let chunks = bytes.utf8_chunks().flat_map(|it| [it.valid().into(), legacy(it.invalid())]);
        return guessed(chunks.collect(), UTF_8);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    // Only where a character has two bytes can its second one be misread as a quote's backslash.
    let detected =
        Some(detector.guess(None, Utf8Detection::Deny)).filter(|it| !it.is_single_byte());
    match detected
        .and_then(|it| Some((it.decode_without_bom_handling_and_without_replacement(bytes)?, it)))
    {
        Some((text, encoding)) => guessed(text.into_owned(), encoding),
        None => guessed(legacy(bytes).into_owned(), WINDOWS_1252),
    }
}

/// Source code is mostly ASCII, which in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(512)];
    let zeros = |from| head.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let dominates = |many: usize, few: usize| many * 8 > head.len() && many > few * 4;
    [(dominates(odd, even), UTF_16LE), (dominates(even, odd), UTF_16BE)]
        .into_iter()
        .find_map(|(fits, encoding)| fits.then_some(encoding))
}

fn utf32(bytes: &[u8], read: fn([u8; 4]) -> u32) -> Result<String, String> {
    let characters = bytes.chunks(4).map(|unit| char::from_u32(read(unit.try_into().ok()?)));
    characters
        .collect::<Option<String>>()
        .ok_or_else(|| "the file starts as UTF-32 but is not valid in it".to_owned())
}

#[cfg(test)]
mod tests {
    use super::decode;

    const SOURCE: &str = "class Größe { /* € */ }";

    #[test]
    fn reads_each_encoding() {
        let marked = format!("\u{FEFF}{SOURCE}");
        let mut files = vec![SOURCE.into(), marked.clone().into_bytes()];
        files.push(b"class Gr\xF6\xDFe { /* \x80 */ }".to_vec());
        files.push(["class Größe { /* ".as_bytes(), b"\x80 */ }"].concat());
        for text in [SOURCE, &marked] {
            files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        files.push(marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
        files.push(marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect());
        for bytes in files {
            assert_eq!(decode(bytes, None).unwrap().text, SOURCE);
        }
    }

    #[test]
    fn refuses_cut_utf16() {
        assert!(decode(b"\xFF\xFEc\0l".to_vec(), None).err().unwrap().contains("UTF-16LE"));
    }
}
