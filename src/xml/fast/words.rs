//! Compares and searches short texts a machine word at a time.
//!
//! Names and values are too short for a call to `memcmp` or `memchr` to pay.

/// The low bit of each byte of a word.
const LOW_BITS: u64 = u64::from_le_bytes([0x01; 8]);
/// The high bit of each byte of a word. A test marks a byte by setting it.
const HIGH_BITS: u64 = u64::from_le_bytes([0x80; 8]);

/// Whether there are `bytes`, and they equal `text`.
#[inline(always)]
pub(super) fn same(bytes: Option<&[u8]>, text: &str) -> bool {
    let Some(bytes) = bytes.filter(|bytes| bytes.len() == text.len()) else {
        return false;
    };
    // Two words from either end cover most names, without a call to memcmp.
    fn ends<const N: usize>(bytes: &[u8]) -> (Option<&[u8; N]>, Option<&[u8; N]>) {
        (bytes.first_chunk(), bytes.last_chunk())
    }
    match bytes.len() {
        0 => true,
        2..4 => ends::<2>(bytes) == ends(text.as_bytes()),
        4..8 => ends::<4>(bytes) == ends(text.as_bytes()),
        8..16 => ends::<8>(bytes) == ends(text.as_bytes()),
        16..=32 => ends::<16>(bytes) == ends(text.as_bytes()),
        _ => bytes == text.as_bytes(),
    }
}

/// The place of the first byte that `test` marks. Bytes after the last whole word are not looked
/// at.
#[inline]
pub(super) fn find(bytes: &[u8], test: impl Fn(u64) -> u64) -> Option<usize> {
    let (words, _) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let marks = test(u64::from_le_bytes(*word));
        if marks != 0 {
            return Some(index * 8 + marks.trailing_zeros() as usize / 8);
        }
    }
    None
}

/// Marks the first byte that is less than `bound`, and none before it.
#[inline]
pub(super) fn below(word: u64, bound: u8) -> u64 {
    word.wrapping_sub(LOW_BITS * u64::from(bound)) & !word & HIGH_BITS
}

/// Marks the first byte that equals `byte`, and none before it.
#[inline]
pub(super) fn equal(word: u64, byte: u8) -> u64 {
    below(word ^ (LOW_BITS * u64::from(byte)), 1)
}

/// Marks the first byte that is `first` or one of the next three, and none before it. `first` is a
/// multiple of four.
#[inline]
pub(super) fn one_of_four(word: u64, first: u8) -> u64 {
    equal(word & !(LOW_BITS * 0b11), first)
}

/// Marks the bytes that are not ASCII.
#[inline]
pub(super) fn non_ascii(word: u64) -> u64 {
    word & HIGH_BITS
}
