//! Splits UTF-8 text into records by strict RFC 4180. The `csv` crate forgives wrong quoting.

use std::ops::Range;

use super::plain;
use crate::support::bytes::utf8_start;

/// The separators that a file is tried with, when its own does not fit.
const USUAL_SEPARATORS: [char; 4] = [',', ';', '|', '\t'];

/// What the end of a text means.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    /// A record that has not ended there is left unread.
    MayGoOn,
    EndsFile,
}

pub(super) struct Records<'t> {
    unread: &'t [u8],
    /// As much of `unread` as is known to be UTF-8.
    valid: &'t str,
    ending: Ending,
    separator: String,
    /// The most bytes that a record may take.
    limit: u64,
    /// The last record as written.
    raw: &'t [u8],
    /// Its values without their quotes, one after the other, if it needed unquoting.
    unquoted: String,
    fields: Vec<Range<usize>>,
}

/// A record that has been split into its values.
pub(super) struct Row<'a> {
    /// As written, without its line end.
    pub raw: &'a str,
    /// The text that `fields` are ranges of.
    text: &'a str,
    fields: &'a [Range<usize>],
    /// Whether it is known to be printable ASCII with no white space to collapse, as most rows are.
    pub is_plain: bool,
}

/// Why a record cannot be split. Fields are numbered from 0.
#[derive(Debug, PartialEq)]
pub(super) enum SyntaxError {
    NotUtf8,
    QuoteInside {
        field: usize,
    },
    TextAfterQuote {
        field: usize,
    },
    BareCarriageReturn {
        field: usize,
    },
    /// The file ends inside a quoted value.
    QuoteLeftOpen {
        field: usize,
    },
    /// The record passes the limit.
    TooLong,
    /// The record passes the limit inside a quoted value.
    TooLongInQuotes,
}

impl SyntaxError {
    pub fn field(&self) -> Option<usize> {
        match *self {
            Self::QuoteInside { field }
            | Self::TextAfterQuote { field }
            | Self::BareCarriageReturn { field }
            | Self::QuoteLeftOpen { field } => Some(field),
            Self::NotUtf8 | Self::TooLong | Self::TooLongInQuotes => None,
        }
    }
}

impl<'a> Row<'a> {
    pub fn values(&self) -> impl ExactSizeIterator<Item = &'a str> + Clone + use<'a> {
        let text = self.text;
        self.fields.iter().map(move |field| &text[field.clone()])
    }
}

impl<'t> Records<'t> {
    pub fn new(text: &'t [u8], ending: Ending, separator: char, limit: u64) -> Self {
        Self {
            unread: text,
            valid: utf8_start(text),
            ending,
            separator: separator.to_string(),
            limit,
            raw: &[],
            unquoted: String::new(),
            fields: Vec::new(),
        }
    }

    /// Reads a record, which takes several lines if a quoted value holds a line end.
    #[inline]
    pub fn next(&mut self) -> Option<Result<Row<'_>, SyntaxError>> {
        if let [separator] = *self.separator.as_bytes()
            && let Some(row) = plain::split(self.valid.as_bytes(), separator, &mut self.fields)
            && row.with_line_end as u64 <= self.limit
        {
            let raw = &self.valid[..row.length];
            self.advance(row.with_line_end);
            return Some(Ok(Row {
                raw,
                text: raw,
                fields: &self.fields,
                is_plain: true,
            }));
        }
        self.next_unusual()
    }

    /// Makes the next bytes the last record.
    fn advance(&mut self, length: usize) {
        (self.raw, self.unread) = self.unread.split_at(length);
        self.valid = self
            .valid
            .get(length..)
            .unwrap_or_else(|| utf8_start(self.unread));
    }

    fn next_unusual(&mut self) -> Option<Result<Row<'_>, SyntaxError>> {
        // One byte past the limit shows that a record is too long.
        let room = self.limit.saturating_add(1).min(self.unread.len() as u64);
        let text = &self.unread[..room as usize];
        let mut quoted = false;
        let mut start = 0;
        loop {
            let line_end = memchr::memchr(b'\n', &text[start..]);
            self.raw = line_end.map_or(text, |line_end| &text[..=start + line_end]);
            quoted = self.is_quoted_after(start, quoted);
            if self.raw.len() as u64 > self.limit {
                let error = if quoted {
                    SyntaxError::TooLongInQuotes
                } else {
                    SyntaxError::TooLong
                };
                return Some(Err(error));
            }
            if line_end.is_none() && (self.ending == Ending::MayGoOn || text.is_empty()) {
                return None;
            }
            if line_end.is_none() || !quoted {
                self.advance(self.raw.len());
                return Some(self.split());
            }
            start = self.raw.len();
        }
    }

    /// How many bytes follow the last record.
    pub fn unread(&self) -> usize {
        self.unread.len()
    }

    /// The last record as written, with its line end.
    pub fn raw(&self) -> &[u8] {
        self.raw
    }

    /// Another usual separator, by which the last record would have `expected` values.
    pub fn other_separator(&self, expected: usize) -> Option<char> {
        if expected <= 1 {
            return None;
        }
        let fits = |separator: char| {
            let mut records = Records::new(self.raw, Ending::EndsFile, separator, self.limit);
            matches!(records.next(), Some(Ok(row)) if row.values().len() == expected)
        };
        USUAL_SEPARATORS
            .into_iter()
            .find(|other| !self.separator.contains(*other) && fits(*other))
    }

    /// Whether a quoted value is open at the end of the line that begins at `start`. A quote
    /// opens one only at the start of a field, so that a stray quote spoils one record only.
    fn is_quoted_after(&self, start: usize, mut quoted: bool) -> bool {
        let mut closed_at = None;
        for at in memchr::memchr_iter(b'"', &self.raw[start..]).map(|at| start + at) {
            if quoted {
                quoted = false;
                closed_at = Some(at);
            } else {
                let is_doubled = at > 0 && closed_at == Some(at - 1);
                quoted =
                    at == 0 || is_doubled || self.raw[..at].ends_with(self.separator.as_bytes());
            }
        }
        quoted
    }

    fn split(&mut self) -> Result<Row<'_>, SyntaxError> {
        let raw = std::str::from_utf8(self.raw).map_err(|_| SyntaxError::NotUtf8)?;
        let raw = raw
            .strip_suffix('\n')
            .map_or(raw, |line| line.strip_suffix('\r').unwrap_or(line));
        self.fields.clear();
        self.unquoted.clear();
        let mut rest = raw;
        loop {
            let start = self.unquoted.len();
            let field = self.fields.len();
            rest = match rest.strip_prefix('"') {
                Some(inside) => take_quoted(inside, field, &mut self.unquoted)?,
                None => take_unquoted(rest, &self.separator, field, &mut self.unquoted)?,
            };
            self.fields.push(start..self.unquoted.len());
            if rest.is_empty() {
                return Ok(Row {
                    raw,
                    text: &self.unquoted,
                    fields: &self.fields,
                    is_plain: false,
                });
            }
            rest = rest
                .strip_prefix(&self.separator)
                .ok_or(SyntaxError::TextAfterQuote { field })?;
        }
    }
}

/// Appends a quoted value to `out`, from after its opening quote. Gives what follows the value.
fn take_quoted<'t>(
    mut inside: &'t str,
    field: usize,
    out: &mut String,
) -> Result<&'t str, SyntaxError> {
    loop {
        let Some((text, after)) = inside.split_once('"') else {
            return Err(SyntaxError::QuoteLeftOpen { field });
        };
        out.push_str(text);
        // Two quotes stand for one, and the value goes on.
        let Some(more) = after.strip_prefix('"') else {
            return Ok(after);
        };
        out.push('"');
        inside = more;
    }
}

/// Appends a value that has no quotes to `out`. Gives what follows the value.
fn take_unquoted<'t>(
    text: &'t str,
    separator: &str,
    field: usize,
    out: &mut String,
) -> Result<&'t str, SyntaxError> {
    let (value, rest) = text.split_at(text.find(separator).unwrap_or(text.len()));
    match value.bytes().find(|byte| matches!(byte, b'"' | b'\r')) {
        Some(b'"') => Err(SyntaxError::QuoteInside { field }),
        Some(_) => Err(SyntaxError::BareCarriageReturn { field }),
        None => {
            out.push_str(value);
            Ok(rest)
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn read(text: &str, separator: char) -> Vec<Result<Vec<String>, SyntaxError>> {
        let mut records = Records::new(text.as_bytes(), Ending::EndsFile, separator, 40);
        let mut rows = Vec::new();
        while let Some(row) = records.next() {
            rows.push(row.map(|row| row.values().map(str::to_owned).collect()));
        }
        rows
    }

    fn row(values: &[&str]) -> Result<Vec<String>, SyntaxError> {
        Ok(values.iter().map(|value| value.to_string()).collect())
    }

    #[test]
    fn quotes_protect_separators_quotes_and_line_ends() {
        let rows = read("a,\"b,\"\"\r\nc\",\r\n\"\",d\ne", ',');
        assert_eq!(
            rows,
            [row(&["a", "b,\"\r\nc", ""]), row(&["", "d"]), row(&["e"])]
        );
        assert_eq!(read("a§\"§\n\"§\n", '§'), [row(&["a", "§\n", ""])]);
    }

    #[test]
    fn a_plain_row_is_split_as_any_other_would_be() {
        let config = ProptestConfig {
            cases: 5000,
            rng_seed: RngSeed::Fixed(4180),
            failure_persistence: None,
            ..ProptestConfig::default()
        };
        let plain_rows = std::cell::Cell::new(0);
        let line = "[ab,; ]{0,12}[\t\r\"\u{7f}é]?[ab|]{0,12}\r?\n";
        proptest!(config, |(line in line, separator in prop::sample::select(&[',', ' ', '\t', 'b']))| {
            let text = format!("{line}the next row\n");
            let records = || Records::new(text.as_bytes(), Ending::EndsFile, separator, 20);
            let mut usual = records();
            let mut general = records();
            if let Some(Ok(plain)) = usual.next() && plain.is_plain {
                let row = general.next_unusual().unwrap().unwrap();
                prop_assert_eq!(plain.raw, row.raw);
                prop_assert!(plain.values().eq(row.values()));
                prop_assert!(row.values().all(|value| crate::xml::collapse(value) == value));
                prop_assert!(row.raw.is_ascii());
                prop_assert_eq!(usual.unread(), general.unread());
                plain_rows.set(plain_rows.get() + 1);
            }
        });
        assert!(plain_rows.get() > 500, "{plain_rows:?}");
    }

    #[test]
    fn a_stray_quote_spoils_its_own_record_only() {
        assert_eq!(
            read("a,b\"c\nd\n", ','),
            [Err(SyntaxError::QuoteInside { field: 1 }), row(&["d"])]
        );
        assert_eq!(
            read("\"a\"b\nd\n", ','),
            [Err(SyntaxError::TextAfterQuote { field: 0 }), row(&["d"])]
        );
        assert_eq!(
            read("a\rb\n", ','),
            [Err(SyntaxError::BareCarriageReturn { field: 0 })]
        );
        assert_eq!(
            read("a,\"b\nc\n", ','),
            [Err(SyntaxError::QuoteLeftOpen { field: 1 })]
        );
    }
}
