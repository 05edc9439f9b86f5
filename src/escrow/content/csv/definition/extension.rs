//! Works out how the tables of an extension's object belong together.

use crate::escrow::content::csv::table::{Link, Table, has_column};
use crate::escrow::content::object::{Field, Kind, Role};

/// Marks the parent table as counted, and links each table's rows to their object.
///
/// The parent is the first table without a `parent` field. Its keys are the fields that the other
/// tables mark as `parent`.
pub(super) fn link_tables(tables: &mut [Table]) {
    let is_child = |table: &Table| table.columns.iter().any(|column| column.is_parent);
    let parent = tables.iter().find(|table| !is_child(table));
    let Some(parent) = parent.or(tables.first()) else {
        return;
    };
    let parent_name = parent.name.clone();
    let keys = keys(parent, tables);
    for table in tables {
        let is_parent_table = table.name == parent_name;
        let role = if is_parent_table {
            Role::Object
        } else {
            Role::Child
        };
        table.is_counted = is_parent_table;
        for column in &mut table.columns {
            if keys.contains(&column.name) && (is_parent_table || column.is_parent) {
                column.link = Some(Link {
                    kind: Kind::Other,
                    role,
                    field: Field::Key,
                });
            }
        }
    }
}

/// The fields of `parent` that other tables refer to, but for those that name a standard object.
fn keys(parent: &Table, tables: &[Table]) -> Vec<String> {
    tables
        .iter()
        .filter(|table| table.name != parent.name)
        .flat_map(|table| &table.columns)
        .filter(|column| column.is_parent && column.link.is_none())
        .filter(|column| has_column(&parent.columns, &column.name))
        .map(|column| column.name.clone())
        .collect()
}
