//! Bytes as people save them, to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes by the byte-order mark, which is dropped. Without one, tries UTF-16, then UTF-8,
/// then Windows-1252, which holds all printable characters of Latin-1.
pub fn decode(bytes: Vec<u8>) -> Result<String, String> {
    if let Some(body) = bytes.strip_prefix(b"\xFF\xFE\0\0") {
        return utf32(body, u32::from_le_bytes);
    }
    if let Some(body) = bytes.strip_prefix(b"\0\0\xFE\xFF") {
        return utf32(body, u32::from_be_bytes);
    }
    let marked = Encoding::for_bom(&bytes);
    let Some((encoding, mark)) = marked.or_else(|| Some((unmarked_utf16(&bytes)?, 0))) else {
        return Ok(String::from_utf8(bytes).unwrap_or_else(|error| not_utf8(error.as_bytes())));
    };
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    // A stray byte in UTF-8 spoils one character, but in UTF-16 all that follow.
    if malformed && encoding != UTF_8 {
        return Err(format!("the file starts as {} but is not valid in it", encoding.name()));
    }
    Ok(text.into_owned())
}

/// UTF-8 with a few stray bytes stays UTF-8. Other text is hardly ever valid UTF-8 by chance.
fn not_utf8(bytes: &[u8]) -> String {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let valid: usize =
        bytes.utf8_chunks().map(|it| it.valid().chars().filter(|it| !it.is_ascii()).count()).sum();
    if valid < bytes.utf8_chunks().filter(|it| !it.invalid().is_empty()).count() {
        return legacy(bytes).into_owned();
    }
    bytes.utf8_chunks().flat_map(|it| [it.valid().into(), legacy(it.invalid())]).collect()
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
            assert_eq!(decode(bytes).unwrap(), SOURCE);
        }
    }

    #[test]
    fn refuses_cut_utf16() {
        assert!(decode(b"\xFF\xFEc\0l".to_vec()).unwrap_err().contains("UTF-16LE"));
    }
}
