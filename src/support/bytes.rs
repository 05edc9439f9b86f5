//! Compares short texts without a call to `memcmp`, which would take longer than the comparison.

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

#[cfg(test)]
mod tests {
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
