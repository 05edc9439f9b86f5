//! Reads the small files that people save by hand, whatever their editor made of them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::limits::Limits;
use super::words::{MIB, size};
use crate::Error;

/// The most that a configuration, schema or list may hold.
const TEXT_LIMIT: u64 = 64 * MIB;

/// The bytes of a file that may hold `limit` bytes at most.
pub(crate) fn bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    at_most(path, limit, "the limit of")
}

/// The bytes of a file of keys or certificates.
pub(crate) fn key(path: &Path, limits: &Limits) -> Result<Vec<u8>, Error> {
    at_most(path, limits.key_size, "the limit key-size, which is")
}

fn at_most(path: &Path, limit: u64, limit_name: &str) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit.saturating_add(1)).read_to_end(&mut bytes))
        .map_err(|error| Error::file(path, error))?;
    if bytes.len() as u64 > limit {
        return Err(Error::file(
            path,
            format!("larger than {limit_name} {}", size(limit)),
        ));
    }
    Ok(bytes)
}

/// The text of a file in UTF-8 or UTF-16, with LF for every line end.
pub(crate) fn text(path: &Path) -> Result<String, Error> {
    decode(&bytes(path, TEXT_LIMIT)?).map_err(|cause| Error::file(path, cause))
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. A code page is never guessed.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, String> {
    // Without a byte-order mark, UTF-16 shows by the zero in each ASCII character.
    let (encoding, mark_size) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=255, 0, 1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, 0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    let body = &bytes[mark_size..];
    let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(body) else {
        let (lossy, _) = encoding.decode_without_bom_handling(body);
        let sound = lossy
            .chars()
            .take_while(|c| *c != char::REPLACEMENT_CHARACTER);
        let line = 1 + sound.filter(|c| *c == '\n').count();
        return Err(format!(
            "line {line} is not {}; save the file as UTF-8",
            encoding.name()
        ));
    };
    Ok(text
        .trim_start_matches('\u{feff}')
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_usual_way_to_save_gives_the_same_text() {
        let le = |text: &str| {
            text.encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<_>>()
        };
        let be = |text: &str| {
            text.encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect::<Vec<_>>()
        };
        for bytes in [
            b"\xef\xbb\xbfab\r\n\xd0\xb4".to_vec(),
            "ab\rд".into(),
            le("\u{feff}ab\r\nд"),
            be("\u{feff}ab\nд"),
            le("ab\nд"),
            be("ab\nд"),
        ] {
            assert_eq!(decode(&bytes).unwrap(), "ab\nд");
        }
    }

    #[test]
    fn a_code_page_is_refused_by_line() {
        assert!(
            decode(b"a\nb\xe9")
                .unwrap_err()
                .starts_with("line 2 is not UTF-8")
        );
    }
}
