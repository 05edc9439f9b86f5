//! Splits the usual row in one pass: printable ASCII, with no quote and no white space to collapse.

use std::ops::Range;

use crate::support::bytes::{equal, find_unusual};

const DELETE: u8 = 0x7f;

/// How long a plain row is.
pub(super) struct PlainRow {
    pub length: usize,
    pub with_line_end: usize,
}

/// Puts the places of the values of the first row in `fields`. It gives `None` unless the row is
/// plain, and may do so in the last few bytes of the text.
#[inline]
pub(super) fn split(
    text: &[u8],
    separator: u8,
    fields: &mut Vec<Range<usize>>,
) -> Option<PlainRow> {
    let test = |word: u64| equal(word, separator) | equal(word, DELETE);
    let mut start = 0;
    let mut at = 0;
    fields.clear();
    let line_end = loop {
        at += find_unusual(&text[at..], b'"', test)?;
        match text[at..] {
            [b'\n', ..] => break "\n".len(),
            [b'\r', b'\n', ..] => break "\r\n".len(),
            [b'"' | b'\r', ..] => return None,
            [byte, ..] if byte == separator => {
                fields.push(start..at);
                start = at + 1;
            }
            // One space between two words is not collapsed.
            [b' ', next, ..] if at > start && next > b' ' && next != separator => {}
            _ => return None,
        }
        at += 1;
    };
    fields.push(start..at);
    Some(PlainRow {
        length: at,
        with_line_end: at + line_end,
    })
}

#[cfg(test)]
mod tests {
    fn values(row: &str) -> Option<Vec<&str>> {
        let text = format!("{row}the next row");
        let mut fields = Vec::new();
        let plain = super::split(text.as_bytes(), b',', &mut fields)?;
        assert_eq!(
            (plain.length, plain.with_line_end),
            (row.trim_end().len(), row.len())
        );
        Some(fields.into_iter().map(|field| &row[field]).collect())
    }

    #[test]
    fn only_a_row_that_needs_no_change_is_plain() {
        assert_eq!(
            values("a b,,a-long-value,\r\n").unwrap(),
            ["a b", "", "a-long-value", ""]
        );
        assert_eq!(values("\n").unwrap(), [""]);
        for row in [
            " a\n", "a \n", "a ,b\n", "a, b\n", "a  b\n", "a\tb\n", "a\rb\n", "a\"\n", "é\n",
            "\x7f\n", "a",
        ] {
            assert_eq!(values(row), None, "{row:?}");
        }
    }
}
