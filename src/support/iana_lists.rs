//! Reads IANA's CSV files of ids, also after a spreadsheet has saved them again.

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::path::Path;

use crate::Error;
use crate::support::userfile;

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// The length of a repository id, in characters (RFC 5730 §4.2, `roidType`).
const REPOSITORY_ID_LENGTH: RangeInclusive<usize> = 1..=8;

/// Takes the id from a cell, if the cell holds one.
type ParseCell = fn(&str) -> Option<String>;

pub(crate) fn repository_ids(path: &Path) -> Result<HashSet<String>, Error> {
    read_column(path, "EPP Repository ID", repository_id)
}

pub(crate) fn registrar_ids(path: &Path) -> Result<HashSet<String>, Error> {
    read_column(path, "ID", registrar_id)
}

/// IANA writes a repository id with its code points: `EXAMPLE, #x0045 #x0058 …`.
fn repository_id(cell: &str) -> Option<String> {
    let id = cell.split([',', ' ', '\n']).next()?;
    let has_known_form = cell == id || cell.contains("#x");
    let is_id = has_known_form && REPOSITORY_ID_LENGTH.contains(&id.chars().count());
    is_id.then(|| id.to_owned())
}

/// A spreadsheet may have written the number 1234 as `1234.0`, `1,234` or `1 234`.
fn registrar_id(cell: &str) -> Option<String> {
    let digits = cell
        .trim_end_matches(".0")
        .replace([',', '.', ' ', '\u{a0}'], "");
    let id: u64 = digits.parse().ok()?;
    Some(id.to_string())
}

/// The ids under a heading, with the first delimiter that yields any.
fn read_column(path: &Path, heading: &str, parse: ParseCell) -> Result<HashSet<String>, Error> {
    let text = userfile::text(path)?;
    for delimiter in DELIMITERS {
        let ids = column(&text, delimiter, heading, parse);
        if !ids.is_empty() {
            return Ok(ids);
        }
    }
    let cause = format!("not IANA's CSV file: it has no values under the heading \"{heading}\"");
    Err(Error::file(path, cause))
}

fn column(text: &str, delimiter: u8, heading: &str, parse: ParseCell) -> HashSet<String> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All)
        .from_reader(text.as_bytes());
    let mut ids = HashSet::new();
    let mut column = None;
    for row in reader.into_records().map_while(Result::ok) {
        match column {
            // A title may stand above the row of headings.
            None => {
                column = row
                    .iter()
                    .position(|cell| cell.eq_ignore_ascii_case(heading))
            }
            Some(column) => ids.extend(row.get(column).and_then(parse)),
        }
    }
    ids
}
