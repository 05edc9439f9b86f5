//! Finds a field in a row as it was written, to show it in a finding.

use std::ops::Range;

use super::Table;
use super::malformed::Malformed;
use super::records::SyntaxError;
use crate::support::excerpt::{Excerpt, Location, MASK};

/// RFC 9022 has no field for a password. An extension's field is taken for one by these words.
const SECRET_WORDS: [&str; 4] = ["authinfo", "authcode", "password", "pw"];

/// What it takes to find the fields in a table's rows.
#[derive(Debug, Clone, Default)]
pub(crate) struct RowLayout {
    separator: char,
    field_count: usize,
    /// The indexes of the fields that hold passwords.
    secrets: Vec<usize>,
}

impl RowLayout {
    pub(super) fn of(table: &Table) -> Self {
        let is_secret = |index: &usize| {
            let column = &table.columns[*index];
            let name = column.short_name().to_ascii_lowercase();
            !column.is_standard && SECRET_WORDS.iter().any(|word| name.contains(word))
        };
        Self {
            separator: table.separator,
            field_count: table.columns.len(),
            secrets: (0..table.columns.len()).filter(is_secret).collect(),
        }
    }

    pub(super) fn is_secret(&self, index: usize) -> bool {
        self.secrets.contains(&index)
    }

    pub fn locate_row(&self, row: &str) -> Location {
        self.locate(row, 0..row.len())
    }

    pub fn locate_field(&self, row: &str, index: usize) -> Location {
        let field = self.fields(row).nth(index);
        self.locate(row, field.unwrap_or(row.len()..row.len()))
    }

    /// Where a row goes wrong that yields no record. `raw` may have its line end.
    pub(super) fn locate_malformed(&self, raw: &[u8], malformed: &Malformed) -> Option<Location> {
        // In such a row, a password may stand anywhere.
        if !self.secrets.is_empty() {
            return None;
        }
        let text = String::from_utf8_lossy(raw);
        let row = text.trim_end_matches(['\r', '\n']);
        let character_at = |start: usize| {
            let character = row.get(start..)?.chars().next()?;
            Some(self.locate(row, start..start + character.len_utf8()))
        };
        match malformed {
            Malformed::EmptyLine => None,
            Malformed::NotAscii => character_at(raw.iter().position(|byte| !byte.is_ascii())?),
            Malformed::Syntax(SyntaxError::NotUtf8) => {
                character_at(std::str::from_utf8(raw).err()?.valid_up_to())
            }
            Malformed::OtherSeparator(other) => character_at(row.find(*other)?),
            Malformed::WrongLength(_) => {
                let surplus = self.fields(row).nth(self.field_count);
                let start = surplus.map_or(row.len(), |field| field.start);
                Some(self.locate(row, start..row.len()))
            }
            _ => Some(match malformed.column() {
                Some(index) => self.locate_field(row, index),
                None => self.locate_row(row),
            }),
        }
    }

    /// The column counts from the start of the row, even if a quoted value breaks the line.
    fn locate(&self, row: &str, mark: Range<usize>) -> Location {
        let excerpt = Excerpt::new(
            &self.masked(row, 0..mark.start),
            &self.masked(row, mark.clone()),
            &self.masked(row, mark.end..row.len()),
        );
        Location {
            column: row[..mark.start].chars().count() as u64 + 1,
            excerpt,
        }
    }

    /// A range of whole fields, with a mask in place of each password.
    fn masked(&self, row: &str, range: Range<usize>) -> String {
        let mut text = String::new();
        let mut at = range.start;
        for index in &self.secrets {
            if let Some(field) = self.fields(row).nth(*index)
                && !field.is_empty()
                && range.contains(&field.start)
            {
                text += &row[at..field.start];
                text += MASK;
                at = field.end;
            }
        }
        text + &row[at..range.end]
    }

    /// The fields of a row, with their quotes. Wrong quoting is taken as it comes.
    fn fields(&self, row: &str) -> impl Iterator<Item = Range<usize>> {
        let mut start = 0;
        std::iter::from_fn(move || {
            let rest = row.get(start..)?;
            let has_quotes = rest.starts_with('"');
            let mut is_quoted = false;
            let length = rest.find(|character: char| {
                is_quoted ^= has_quotes && character == '"';
                character == self.separator && !is_quoted
            });
            let field = start..start + length.unwrap_or(rest.len());
            start = field.end + self.separator.len_utf8();
            Some(field)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_password_is_masked_and_a_malformed_row_with_one_is_not_shown() {
        let layout = RowLayout {
            separator: ',',
            field_count: 3,
            secrets: vec![1],
        };
        let location = layout.locate_field("å,\"a,b\",bad", 2);
        assert_eq!(location.column, 9);
        assert_eq!(location.excerpt.text(), "å,********,bad");
        let short = Malformed::WrongLength(2);
        assert_eq!(layout.locate_malformed(b"secret,bad", &short), None);
    }
}
