//! The CSV model (RFC 9022 §4.6): tables that the manifest defines, and the files with their rows.
//!
//! `definition` reads a `Table` from the manifest. Each of its files then passes through `stream`
//! (checksum, gzip, encoding), `batches` (threads), `records` (quoting) and `rows` (types), and
//! comes out as records.

mod batches;
pub(super) mod checksum;
pub(super) mod definition;
pub(super) mod encoding;
mod fields;
mod header_row;
mod layout;
pub(super) mod malformed;
pub(super) mod misnamed;
mod plain;
mod records;
mod requirements;
pub(super) mod row_faults;
mod rows;
mod standard;
mod stream;
mod table;
mod values;
pub(crate) mod xml_model;

pub(crate) use layout::RowLayout;
pub(super) use stream::read;
pub(crate) use table::{CsvFile, Table};
