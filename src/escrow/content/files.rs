//! Matches the files that the manifest names with those that the deposit holds.

use std::collections::{HashMap, HashSet};

use super::Manifest;
use super::csv::definition::CSV_DEFINITION;
use super::csv::{CsvFile, Table};
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::envelope::archive::stays_inside;
use crate::report::Reported::In;
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::words::quote;

pub(super) static RULES: &[&Rule] = &[&CSV_FILE_MISSING, &FILE_NOT_NAMED];

static CSV_FILE_MISSING: Rule = Rule {
    code: "RDE_MISSING_FILES",
    severity: Severity::Error,
    statement: "Every file that the manifest names is in the tar. For a plain manifest, it is in the same folder.",
    source: "RFC 9022 §4.6.2.1",
    remedy: "Send each CSV file with the manifest, under the name that the manifest gives it.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

static FILE_NOT_NAMED: Rule = Rule {
    code: "RDE_FILE_NOT_IN_MANIFEST",
    severity: Severity::Warning,
    statement: "The tar contains only the XML file and the files that it names.",
    source: "RFC 9022 §4.6.2.1",
    remedy: "Remove the file from the tar, or name it in the manifest.",
    cases: &[In(&pdt::CONTENT)],
};

/// Where a CSV file stands in the manifest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct FileIndex {
    table: usize,
    /// Its place among the table's files.
    file: usize,
}

impl FileIndex {
    pub fn table(self, manifest: &Manifest) -> &Table {
        &manifest.tables[self.table]
    }

    pub fn file(self, manifest: &Manifest) -> &CsvFile {
        &self.table(manifest).files[self.file]
    }
}

/// The CSV files that are still to be read, by their normalized names.
#[derive(Default)]
pub(super) struct UnreadFiles(HashMap<String, FileIndex>);

impl UnreadFiles {
    /// All the files of a manifest that can be read. A name that cannot be used is reported.
    pub fn of(manifest: &Manifest, findings: &mut Findings) -> Self {
        let mut unread = HashMap::new();
        let mut seen = HashSet::new();
        for (table_index, table) in manifest.tables.iter().enumerate() {
            for (file_index, file) in table.files.iter().enumerate() {
                let name = normalized_name(&file.name);
                if !stays_inside(&file.name) {
                    let reason = "lies outside the deposit";
                    report_missing(&file.name, file.line, reason, manifest, findings);
                } else if !seen.insert(name.clone()) {
                    let message = format!("the manifest names {} twice", quote(&file.name));
                    findings.add_of_kind(&CSV_DEFINITION, "named twice", || {
                        manifest.at(file.line, message)
                    });
                } else if table.is_usable && file.is_usable {
                    let index = FileIndex {
                        table: table_index,
                        file: file_index,
                    };
                    unread.insert(name, index);
                }
            }
        }
        Self(unread)
    }

    /// The files, in the order of the manifest.
    pub fn in_order(&self) -> Vec<FileIndex> {
        let mut indexes: Vec<FileIndex> = self.0.values().copied().collect();
        indexes.sort_unstable();
        indexes
    }

    /// Takes a file off the list, if it is on it.
    pub fn take(&mut self, name: &str) -> Option<FileIndex> {
        self.0.remove(&normalized_name(name))
    }

    /// Takes a file off the list, and reports that it cannot be had.
    pub fn refuse(
        &mut self,
        name: &str,
        reason: &str,
        manifest: &Manifest,
        findings: &mut Findings,
    ) {
        if let Some(index) = self.take(name) {
            let line = index.file(manifest).line;
            report_missing(name, line, reason, manifest, findings);
        }
    }
}

fn report_missing(
    name: &str,
    line: u64,
    reason: &str,
    manifest: &Manifest,
    findings: &mut Findings,
) {
    findings.add_of_kind(&CSV_FILE_MISSING, reason, || {
        let message = format!("the manifest names {}, which {reason}", quote(name));
        manifest.at(line, message)
    });
}

/// Reports the members of the tar that the manifest does not name.
pub(super) fn check_members(members: &[String], manifest: &Manifest, findings: &mut Findings) {
    // The part of the manifest that was not read may name any of them.
    if !manifest.complete {
        return;
    }
    let named: HashSet<String> = manifest
        .csv_files()
        .map(|file| normalized_name(&file.name))
        .collect();
    for member in members {
        if *member != manifest.file && !named.contains(&normalized_name(member)) {
            findings.add_with(&FILE_NOT_NAMED, || {
                Detail::new("the XML file does not name this file").file(member)
            });
        }
    }
}

/// Whether two names mean the same file.
pub(crate) fn same_file(one: &str, other: &str) -> bool {
    normalized_name(one) == normalized_name(other)
}

/// A file's name in the form that is compared: in lower case, and without a leading `./`.
pub(crate) fn normalized_name(name: &str) -> String {
    name.trim_start_matches("./").to_lowercase()
}
