//! Reads the list of files in a table's definition.

use encoding_rs::{Encoding, UTF_8};

use super::{DefinitionReader, RDE_CSV};
use crate::escrow::content::csv::CsvFile;
use crate::escrow::content::csv::checksum::Checksum;
use crate::support::words::quote;
use crate::xml::Element;

impl DefinitionReader<'_> {
    pub(super) fn files(&mut self) -> Vec<CsvFile> {
        let Some(list) = self.csv.child("files") else {
            return Vec::new();
        };
        list.children()
            .filter(|child| child.is(RDE_CSV, "file"))
            .map(|file| self.file(file))
            .collect()
    }

    fn file(&mut self, file: Element<'_>) -> CsvFile {
        let faults_before = self.faults;
        let is_gzip = self.is_gzip(file);
        let label = match file.attribute("encoding") {
            Some(label) => label.to_ascii_uppercase(),
            None => "UTF-8".to_owned(),
        };
        let encoding = self.encoding(file, &label);
        let checksum = self.checksum(file);
        CsvFile {
            name: file.text().to_owned(),
            line: file.line(),
            is_gzip,
            label,
            encoding,
            checksum,
            is_usable: self.faults == faults_before,
        }
    }

    fn is_gzip(&mut self, file: Element<'_>) -> bool {
        let compression = file.attribute("compression").unwrap_or_default();
        match compression.to_ascii_lowercase().as_str() {
            "gzip" => true,
            "none" | "" => false,
            other => {
                let message = format!(
                    "the compression {} is not supported; only gzip is",
                    quote(other)
                );
                self.fault(file, message);
                false
            }
        }
    }

    fn encoding(&mut self, file: Element<'_>, label: &str) -> &'static Encoding {
        let find = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
        let encoding = find(label).or_else(|| find(&label.replace('-', "")));
        if encoding.is_none() {
            self.fault(file, format!("the encoding {} is not known", quote(label)));
        }
        encoding.unwrap_or(UTF_8)
    }

    fn checksum(&mut self, file: Element<'_>) -> Option<Checksum> {
        let algorithm = file
            .attribute("cksumAlg")
            .map(|name| name.to_ascii_uppercase().replace('-', ""));
        let Some(sum) = file.attribute("cksum") else {
            if algorithm.is_some() {
                self.fault(file, "cksumAlg is given without a cksum".to_owned());
            }
            return None;
        };
        let sum = sum.to_ascii_uppercase();
        match algorithm.as_deref() {
            None | Some("CRC32") => Some(Checksum::Crc32(format!("{sum:0>8}"))),
            Some("SHA256") => Some(Checksum::Sha256(sum)),
            Some(other) => {
                let message = format!(
                    "the checksum algorithm {} is not supported; only CRC32 and SHA256 are",
                    quote(other)
                );
                self.fault(file, message);
                None
            }
        }
    }
}
