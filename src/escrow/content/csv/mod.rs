//! The CSV model (RFC 9022 §4.6): tables that the manifest defines, and the files with their rows.

pub(crate) mod definition;
pub(crate) mod encoding;
pub(crate) mod misnamed;
pub(crate) mod records;
pub(crate) mod rows;
pub(crate) mod standard;
pub(crate) mod stream;
pub(crate) mod xml_model;

use std::collections::HashSet;

pub(crate) use definition::{CsvFile, Table};
pub(super) use stream::read;

use self::definition::CSV_DEFINITION;
use super::{CSV_FILE_MISSING, Manifest};
use crate::escrow::envelope::archive::stays_inside;
use crate::report::Findings;
use crate::support::words::quote;

/// The files to read, by table and by place in it.
pub(super) fn files_to_read(manifest: &Manifest, findings: &mut Findings) -> Vec<(usize, usize)> {
    let (mut seen, mut files): (HashSet<String>, Vec<(usize, usize)>) = Default::default();
    for (table, definition) in manifest.tables.iter().enumerate() {
        for (index, file) in definition.files.iter().enumerate() {
            let at = |fault: &str| {
                manifest.at(
                    file.line,
                    format!("the manifest names {}{fault}", quote(&file.name)),
                )
            };
            if !stays_inside(&file.name) {
                findings.add(&CSV_FILE_MISSING, at(", which lies outside the deposit"));
            } else if !seen.insert(file.name.trim_start_matches("./").to_lowercase()) {
                findings.add(&CSV_DEFINITION, at(" twice"));
            } else if definition.is_usable && file.is_usable {
                files.push((table, index));
            }
        }
    }
    files
}
