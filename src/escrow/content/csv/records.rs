//! Splits UTF-8 text into records by strict RFC 4180. The `csv` crate forgives wrong quoting.

use std::io::{self, BufRead, Read};
use std::ops::Range;

pub(super) struct Records<R> {
    input: R,
    separator: String,
    limit: u64,
    raw: Vec<u8>,
    unquoted: String,
    fields: Vec<Range<usize>>,
}

pub(super) struct Row<'a> {
    /// As written, without its line end.
    pub raw: &'a str,
    text: &'a str,
    fields: &'a [Range<usize>],
}

/// Why a record cannot be read. Unless stated, a number is that of the field concerned, from 0.
#[derive(Debug, PartialEq)]
pub(super) enum Flaw {
    NotUtf8,
    Empty,
    /// A spreadsheet's first line, such as `sep=;`.
    SeparatorHint,
    /// With the number of its values, which is not that of the table's fields.
    Length(usize),
    QuoteInside(usize),
    TextAfterQuote(usize),
    BareCarriageReturn(usize),
    /// This and the next end the file.
    QuoteLeftOpen(usize),
    /// With whether a quote was open.
    TooLong(bool),
}

impl<'a> Row<'a> {
    pub fn value(&self, index: usize) -> &'a str {
        &self.text[self.fields[index].clone()]
    }

    pub fn values(&self) -> impl ExactSizeIterator<Item = &'a str> + Clone + use<'a> {
        let text = self.text;
        self.fields.iter().map(move |field| &text[field.clone()])
    }
}

impl<R: BufRead> Records<R> {
    pub fn new(input: R, separator: char, limit: u64) -> Self {
        Self {
            input,
            separator: separator.to_string(),
            limit,
            raw: Vec::new(),
            unquoted: String::new(),
            fields: Vec::new(),
        }
    }

    pub fn next(&mut self) -> io::Result<Option<Result<Row<'_>, Flaw>>> {
        self.raw.clear();
        let (mut quoted, mut start) = (false, 0);
        loop {
            let room = (self.limit.saturating_add(1)).saturating_sub(start as u64);
            let length = self
                .input
                .by_ref()
                .take(room)
                .read_until(b'\n', &mut self.raw)?;
            quoted = self.is_quoted_after(start, quoted);
            if self.raw.len() as u64 > self.limit {
                return Ok(Some(Err(Flaw::TooLong(quoted))));
            }
            if !quoted || length == 0 {
                return Ok((!self.raw.is_empty()).then(|| self.split()));
            }
            start = self.raw.len();
        }
    }

    /// Another usual separator, by which the last record would have `expected` values.
    pub fn other_separator(&self, expected: usize) -> Option<char> {
        [',', ';', '|', '\t'].into_iter().find(|other| {
            !self.separator.contains(*other)
                && expected > 1
                && matches!(
                    Records::new(&self.raw[..], *other, self.limit).next(),
                    Ok(Some(Ok(row))) if row.values().len() == expected
                )
        })
    }

    /// Whether a quoted value is open at the end of the line that begins at `start`. A quote
    /// opens one only at the start of a field, so that a stray quote spoils one record only.
    fn is_quoted_after(&self, start: usize, mut quoted: bool) -> bool {
        let mut closed_at = None;
        for at in memchr::memchr_iter(b'"', &self.raw[start..]).map(|at| start + at) {
            if quoted {
                (quoted, closed_at) = (false, Some(at));
            } else {
                quoted = at == 0
                    || closed_at == Some(at - 1)
                    || self.raw[..at].ends_with(self.separator.as_bytes());
            }
        }
        quoted
    }

    fn split(&mut self) -> Result<Row<'_>, Flaw> {
        let raw = std::str::from_utf8(&self.raw).map_err(|_| Flaw::NotUtf8)?;
        let raw = raw
            .strip_suffix('\n')
            .map_or(raw, |line| line.strip_suffix('\r').unwrap_or(line));
        self.fields.clear();
        if let ([separator], None) = (
            self.separator.as_bytes(),
            memchr::memchr2(b'"', b'\r', raw.as_bytes()),
        ) {
            let mut start = 0;
            for end in memchr::memchr_iter(*separator, raw.as_bytes()).chain([raw.len()]) {
                self.fields.push(start..end);
                start = end + 1;
            }
            return Ok(Row {
                raw,
                text: raw,
                fields: &self.fields,
            });
        }
        self.unquoted.clear();
        let mut rest = raw;
        loop {
            let (start, field) = (self.unquoted.len(), self.fields.len());
            if let Some(mut inside) = rest.strip_prefix('"') {
                rest = loop {
                    let (text, after) = inside.split_once('"').ok_or(Flaw::QuoteLeftOpen(field))?;
                    self.unquoted.push_str(text);
                    let Some(more) = after.strip_prefix('"') else {
                        break after;
                    };
                    self.unquoted.push('"');
                    inside = more;
                };
            } else {
                let value;
                (value, rest) = rest.split_at(rest.find(&self.separator).unwrap_or(rest.len()));
                match value.bytes().find(|byte| matches!(byte, b'"' | b'\r')) {
                    Some(b'"') => return Err(Flaw::QuoteInside(field)),
                    Some(_) => return Err(Flaw::BareCarriageReturn(field)),
                    None => self.unquoted.push_str(value),
                }
            }
            self.fields.push(start..self.unquoted.len());
            if rest.is_empty() {
                return Ok(Row {
                    raw,
                    text: &self.unquoted,
                    fields: &self.fields,
                });
            }
            rest = rest
                .strip_prefix(&self.separator)
                .ok_or(Flaw::TextAfterQuote(field))?;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, separator: char) -> Vec<Result<Vec<String>, Flaw>> {
        let (mut records, mut rows) = (Records::new(text.as_bytes(), separator, 40), Vec::new());
        while let Some(row) = records.next().unwrap() {
            rows.push(row.map(|row| row.values().map(str::to_owned).collect()));
        }
        rows
    }

    fn row(values: &[&str]) -> Result<Vec<String>, Flaw> {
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
    fn a_stray_quote_spoils_its_own_record_only() {
        assert_eq!(
            read("a,b\"c\nd\n", ','),
            [Err(Flaw::QuoteInside(1)), row(&["d"])]
        );
        assert_eq!(
            read("\"a\"b\nd\n", ','),
            [Err(Flaw::TextAfterQuote(0)), row(&["d"])]
        );
        assert_eq!(read("a\rb\n", ','), [Err(Flaw::BareCarriageReturn(0))]);
        assert_eq!(read("a,\"b\nc\n", ','), [Err(Flaw::QuoteLeftOpen(1))]);
    }
}
