//! A table as the manifest defines it: its columns, and the files that hold its rows.

use encoding_rs::Encoding;

use super::checksum::Checksum;
use super::requirements::Requirement;
use crate::escrow::content::object::{Field, Kind, Role};
use crate::xml::{ValueType, split_qname};

#[derive(Debug, Clone)]
pub(crate) struct Table {
    pub name: String,
    pub line: u64,
    pub kind: Kind,
    /// `None` for a table that RFC 9022 does not define.
    pub role: Option<Role>,
    /// Whether each row is one of the objects that the header counts.
    pub is_counted: bool,
    /// The index of the element that holds it, among the manifest's object types.
    pub object_type: usize,
    pub separator: char,
    pub columns: Vec<Column>,
    /// What the XML model requires of a row, and the definition does not.
    pub requirements: Vec<Requirement>,
    pub files: Vec<CsvFile>,
    /// Whether the definition is sound enough to read rows by.
    pub is_usable: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Column {
    /// The name of its field, with the prefix that RFC 9022 uses if it is one of that RFC's.
    pub name: String,
    pub line: u64,
    /// Whether RFC 9022 says what it holds, as it does not for `fCustom` or an extension's field.
    pub is_standard: bool,
    pub value_type: Option<ValueType>,
    /// Its type in the XML model, where that may refuse what `value_type` admits.
    pub xml_type: Option<ValueType>,
    pub is_required: bool,
    /// `isRequired` as the manifest states it.
    pub stated_required: Option<bool>,
    /// Whether it holds the key of a row in another table.
    pub is_parent: bool,
    /// `isLoc`: whether it holds the localized form of an address, if the definition tells.
    pub is_loc: Option<bool>,
    pub meaning: Option<Field>,
    pub link: Option<Link>,
}

/// In a table that RFC 9022 does not define, how a column links each row to an object.
///
/// The rules know nothing else of such a row. They get a record that holds this one value.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Link {
    pub kind: Kind,
    pub role: Role,
    pub field: Field,
}

#[derive(Debug, Clone)]
pub(crate) struct CsvFile {
    pub name: String,
    pub line: u64,
    pub is_gzip: bool,
    /// The encoding as declared, in upper case.
    pub label: String,
    pub encoding: &'static Encoding,
    pub checksum: Option<Checksum>,
    /// Whether its compression, encoding and checksum are all ones that we can apply.
    pub is_usable: bool,
}

impl Table {
    /// Whether its rows delete objects.
    pub(super) fn has_deletions(&self) -> bool {
        let links = self.columns.iter().filter_map(|column| column.link);
        let mut roles = links.map(|link| link.role).chain(self.role);
        roles.any(|role| role == Role::Deletion)
    }
}

impl Column {
    /// The name without its prefix, as findings give it.
    pub fn short_name(&self) -> &str {
        split_qname(&self.name).1
    }
}

/// Whether one of the columns has this name.
pub(super) fn has_column(columns: &[Column], name: &str) -> bool {
    columns.iter().any(|column| column.name == name)
}
