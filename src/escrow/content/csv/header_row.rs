//! Recognises a first row that names the columns, as a spreadsheet would write it.

use super::records::Row;
use super::table::Column;
use crate::xml::ValueChecker;

/// Whether a row repeats the fields' names, or is all words that their types refuse. One refused
/// word is enough if some value resembles its field's name; otherwise it takes two.
pub(super) fn is_header_row(
    row: &Row<'_>,
    columns: &[Column],
    checker: &mut ValueChecker<'_>,
) -> bool {
    let cells = || columns.iter().zip(row.values());
    if cells().all(|(column, value)| is_name_of(column, value)) {
        return true;
    }
    if !row.values().all(is_word) {
        return false;
    }
    let mut refused = 0;
    for (column, value) in cells() {
        if let Some(value_type) = &column.value_type
            && checker.check(value_type, value).is_err()
        {
            refused += 1;
        }
    }
    match refused {
        0 => false,
        1 => cells().any(|(column, value)| letters(value).ends_with(&stem(column))),
        _ => true,
    }
}

fn is_name_of(column: &Column, value: &str) -> bool {
    value == column.name || value == column.short_name() || letters(value) == stem(column)
}

fn is_word(value: &str) -> bool {
    // Street lines are numbered.
    let value = value.strip_suffix(['0', '1', '2', '3']).unwrap_or(value);
    let is_word_character = |c: char| c.is_ascii_alphabetic() || "_: ".contains(c);
    !value.is_empty() && value.chars().all(is_word_character)
}

/// The letters of a column's name without the `f` that they all start with: `crdate` for `fCrDate`.
fn stem(column: &Column) -> String {
    letters(column.short_name().trim_start_matches('f'))
}

/// The letters and digits of a text, in lower case.
fn letters(text: &str) -> String {
    text.replace(|c: char| !c.is_alphanumeric(), "")
        .to_lowercase()
}
