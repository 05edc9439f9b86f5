//! Searches a value a machine word at a time. Values are too short for a call to `memchr` to pay.

/// The low bit of each byte of a word.
const LOW_BITS: u64 = u64::from_le_bytes([0x01; 8]);
/// The high bit of each byte of a word. A test marks a byte by setting it.
const HIGH_BITS: u64 = u64::from_le_bytes([0x80; 8]);

/// The place of the first byte that is not plain: white space, one of `!"#$%&<>`, or one that is not
/// printable ASCII. Bytes after the last whole word are not looked at.
#[inline(always)]
pub(super) fn find_special(bytes: &[u8]) -> Option<usize> {
    let (words, _) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(*word);
        // The two angle brackets differ in one bit.
        let without_brackets = (word | every_byte(b'<' ^ b'>')) ^ every_byte(b'>');
        // A subtraction marks the first byte that is too small for it, and none before that.
        let too_low = word.wrapping_sub(every_byte(b'&' + 1));
        let is_bracket = without_brackets.wrapping_sub(every_byte(1));
        let marks = (word | too_low | is_bracket) & HIGH_BITS;
        if marks != 0 {
            return Some(index * 8 + marks.trailing_zeros() as usize / 8);
        }
    }
    None
}

const fn every_byte(byte: u8) -> u64 {
    LOW_BITS * byte as u64
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_special_byte_is_found_in_any_place() {
        for byte in 0..=u8::MAX {
            let is_special = byte <= b'&' || !byte.is_ascii() || b"<>".contains(&byte);
            for place in 0..16 {
                let mut text = *b"'=?;~az09AZ-.:@/<<<<<<<<";
                text[place] = byte;
                let expected = if is_special { place } else { 16 };
                assert_eq!(super::find_special(&text), Some(expected), "{byte}");
            }
        }
    }
}
