//! Takes a deposit's files as the envelope yields them, and gives each to the reader of its kind.

use std::io::{self, BufRead};

use super::files::{self, UnreadFiles};
use super::{Manifest, Sink, csv, document, manifest};
use crate::escrow::config::setup::ContentOptions;
use crate::escrow::deposit::name::FileName;
use crate::report::Findings;

/// The reading of one deposit.
///
/// Only the XML file says which CSV files there are, and how to read them. A CSV file that is
/// offered before it is ignored, and `unread` then tells the caller to offer it again.
pub(crate) struct Content<'a, S> {
    options: &'a ContentOptions,
    name: FileName,
    sink: &'a mut S,
    manifest: Manifest,
    findings: Findings,
    unread: UnreadFiles,
}

impl<'a, S: Sink> Content<'a, S> {
    pub fn new(name: FileName, options: &'a ContentOptions, sink: &'a mut S) -> Self {
        Self {
            options,
            name,
            sink,
            manifest: Manifest::default(),
            findings: Findings::new(options.max_findings),
            unread: UnreadFiles::default(),
        }
    }

    /// Reads the deposit's one XML file.
    pub fn read_xml(&mut self, file: &str, data: &mut dyn BufRead) -> io::Result<()> {
        self.manifest.file = file.to_owned();
        document::read(
            data,
            self.options,
            &mut self.manifest,
            self.sink,
            &mut self.findings,
        )?;
        if self.manifest.complete {
            self.unread = UnreadFiles::of(&self.manifest, &mut self.findings);
        }
        Ok(())
    }

    /// The names of the CSV files that the manifest calls for and that have not been read.
    pub fn unread(&self) -> impl Iterator<Item = &str> {
        let indexes = self.unread.in_order().into_iter();
        indexes.map(|index| index.file(&self.manifest).name.as_str())
    }

    /// Reads a file if the manifest calls for it.
    pub fn read_csv(&mut self, name: &str, data: &mut dyn BufRead) -> io::Result<()> {
        let Some(index) = self.unread.take(name) else {
            return Ok(());
        };
        tracing::debug!(file = ?name, "reading a CSV file");
        let table = index.table(&self.manifest);
        let file = index.file(&self.manifest);
        let rows = csv::read(
            table,
            file,
            data,
            self.options,
            self.sink,
            &mut self.findings,
        )?;
        if table.is_counted {
            let object_type = table.object_type;
            self.manifest.object_types[object_type].count += rows;
        }
        Ok(())
    }

    /// Reports that a file which the manifest calls for cannot be had.
    pub fn refuse(&mut self, name: &str, reason: &str) {
        self.unread
            .refuse(name, reason, &self.manifest, &mut self.findings);
    }

    /// Reports the members of the tar that the manifest has no use for.
    pub fn note_members(&mut self, members: &[String]) {
        files::check_members(members, &self.manifest, &mut self.findings);
    }

    /// Reports the files that never came, and checks the manifest as a whole.
    pub fn finish(mut self) -> (Manifest, Findings) {
        let missing: Vec<String> = self.unread().map(str::to_owned).collect();
        for name in missing {
            self.refuse(&name, "is missing");
        }
        manifest::checks::check(
            &self.manifest,
            &self.name,
            &self.options.schema,
            &mut self.findings,
        );
        (self.manifest, self.findings)
    }
}
