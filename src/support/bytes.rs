//! Compares and searches texts a machine word at a time.
//!
//! Names and values are too short for a call to `memcmp` or `memchr` to pay.

use simdutf8::compat::from_utf8;

/// A test marks a byte of a word by setting its high bit.
pub(crate) const HIGH_BITS: u64 = every_byte(0x80);

/// Whether two texts are equal. It is quickest for those of up to 64 bytes.
#[inline(always)]
pub(crate) fn short_equal(one: &[u8], other: &[u8]) -> bool {
    // A piece from either end covers a text of up to twice that size.
    #[inline(always)]
    fn same_ends<const N: usize>(one: &[u8], other: &[u8]) -> bool {
        one.first_chunk::<N>() == other.first_chunk() && one.last_chunk::<N>() == other.last_chunk()
    }
    if one.len() != other.len() {
        return false;
    }
    match one.len() {
        33..=64 => same_ends::<32>(one, other),
        16..=32 => same_ends::<16>(one, other),
        8..16 => same_ends::<8>(one, other),
        4..8 => same_ends::<4>(one, other),
        2..4 => same_ends::<2>(one, other),
        0 => true,
        _ => one == other,
    }
}

/// The longest start of `bytes` that is UTF-8.
pub(crate) fn utf8_start(bytes: &[u8]) -> &str {
    from_utf8(bytes)
        .or_else(|error| from_utf8(&bytes[..error.valid_up_to()]))
        .unwrap_or_default()
}

/// The place of the first byte that is not above `floor`, that is not ASCII, or that `test` marks.
/// Bytes after the last whole word are not looked at.
#[inline(always)]
pub(crate) fn find_unusual(bytes: &[u8], floor: u8, test: impl Fn(u64) -> u64) -> Option<usize> {
    let (words, _) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(*word);
        // A subtraction marks the first byte that is too small for it, and none before that.
        let too_low = word.wrapping_sub(every_byte(floor + 1));
        let marks = (word | too_low | test(word)) & HIGH_BITS;
        if marks != 0 {
            return Some(index * 8 + marks.trailing_zeros() as usize / 8);
        }
    }
    None
}

/// Marks the first byte of an ASCII word that equals `byte`, and none before it.
#[inline(always)]
pub(crate) fn equal(word: u64, byte: u8) -> u64 {
    (word ^ every_byte(byte)).wrapping_sub(every_byte(1))
}

pub(crate) const fn every_byte(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_unusual_byte_is_found_in_any_place() {
        for byte in 0..=u8::MAX {
            let is_unusual = byte <= b'&' || !byte.is_ascii() || byte == b'<';
            for place in 0..16 {
                let mut text = *b"'=?;~az09AZ-.:@/<<<<<<<<";
                text[place] = byte;
                let found = super::find_unusual(&text, b'&', |word| super::equal(word, b'<'));
                assert_eq!(found, Some(if is_unusual { place } else { 16 }), "{byte}");
            }
        }
    }

    #[test]
    fn a_difference_shows_at_any_place_and_length() {
        for length in 0..70 {
            let text = vec![b'a'; length];
            assert!(super::short_equal(&text, &text));
            assert!(!super::short_equal(&text, &vec![b'a'; length + 1]));
            for place in 0..length {
                let mut other = text.clone();
                other[place] = b'b';
                assert!(!super::short_equal(&text, &other), "{place} of {length}");
            }
        }
    }
}
