//! Picks the values that the rules need from a row.

use smallvec::SmallVec;

use super::RowLayout;
use super::table::{Column, CsvFile, Table};
use crate::escrow::content::object::{Field, Model, Origin, OriginColumn, Value};

/// The values of one row, which seldom need an allocation.
pub(super) type Values<'t> = SmallVec<[Value<'t>; 16]>;

/// A file as the origin of records, with the columns that have a meaning.
pub(super) fn origin(table: &Table, file: &CsvFile) -> Origin {
    let mut columns = Vec::new();
    for column in &table.columns {
        if let Some(meaning) = column.meaning {
            let name = column.short_name().to_owned();
            columns.push(OriginColumn { meaning, name });
        }
    }
    Origin {
        name: file.name.clone(),
        model: Model::Csv,
        columns,
        layout: RowLayout::of(table),
    }
}

/// Collects the values of one table's rows.
pub(super) struct ValueCollector<'a> {
    columns: &'a [Column],
    /// The column that says whether the row's address is `int` or `loc`.
    postal_type: Option<usize>,
    /// The column that says whether the row's IP address is `v4` or `v6`.
    address_version: Option<usize>,
}

impl<'a> ValueCollector<'a> {
    pub fn new(columns: &'a [Column]) -> Self {
        let position = |name: &str| columns.iter().position(|column| column.name == name);
        Self {
            columns,
            postal_type: position("csvContact:fPostalType"),
            address_version: position("csvHost:fAddrVersion"),
        }
    }

    /// Adds a row's values to `values`. `texts` has each column's collapsed value.
    pub fn collect<'t>(&self, row: u64, texts: &[&'t str], values: &mut Values<'t>) {
        let row_is_int = self.postal_type.is_some_and(|index| texts[index] == "int");
        let version = self.address_version.map(|index| texts[index]);

        let mut origin_column = 0;
        for (index, column) in self.columns.iter().enumerate() {
            let Some(meaning) = column.meaning else {
                continue;
            };
            // RFC 9022 §4.6.3: a field's isLoc overrides the form of its row.
            let is_int = column.is_loc.map_or(row_is_int, |is_loc| !is_loc);
            let field = match (meaning, version) {
                (Field::Address, Some("v4")) => Field::AddressV4,
                (Field::Address, Some("v6")) => Field::AddressV6,
                _ => meaning,
            };
            let text = texts[index];
            if !text.is_empty() && (field != Field::IntText || is_int) {
                values.push(Value {
                    field,
                    text,
                    line: row,
                    column: origin_column,
                    place: index as u32,
                });
            }
            origin_column += 1;
        }
    }
}
