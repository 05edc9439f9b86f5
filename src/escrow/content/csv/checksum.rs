//! Computes a CSV file's checksum as it is read, and compares it with the manifest's.

use std::io::{self, Read};

use sha2::{Digest, Sha256};

use super::CsvFile;
use crate::escrow::cases::{pdt, rst2};
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::words::clip;

pub(crate) static RULES: &[&Rule] = &[&CSV_CHECKSUM];

static CSV_CHECKSUM: Rule = Rule {
    code: "RDE_CSV_CHECKSUM_MISMATCH",
    severity: Severity::Error,
    statement: "A CSV file matches the cksum in the manifest. For a compressed file, the checksum may be of the compressed or the uncompressed data.",
    source: "RFC 9022 §4.4",
    remedy: "Compute the checksum from the finished file.",
    cases: &[In(&pdt::CONTENT), ErrorAs(&rst2::RDE_04, "RDE_INVALID_CSV")],
};

/// A checksum that the manifest states, in upper-case hexadecimal digits.
#[derive(Debug, Clone)]
pub(crate) enum Checksum {
    Crc32(String),
    Sha256(String),
}

/// Compares the stated checksum with that of the file as stored, and with that of its inflated
/// form.
pub(super) fn check(file: &CsvFile, stored: &str, inflated: Option<&str>, findings: &mut Findings) {
    let Some(Checksum::Crc32(stated) | Checksum::Sha256(stated)) = &file.checksum else {
        return;
    };
    if stated == stored || Some(stated.as_str()) == inflated {
        return;
    }
    let message = format!(
        "the checksum of {} is {stored}, but the manifest says {}",
        clip(&file.name),
        clip(stated)
    );
    findings.add_with(&CSV_CHECKSUM, || Detail::new(message).file(&file.name));
}

/// Passes bytes on, and sums them by the algorithm that the manifest names for the file.
pub(super) struct ChecksumReader<R> {
    inner: R,
    hasher: Option<Hasher>,
}

enum Hasher {
    Crc32(crc32fast::Hasher),
    Sha256(Sha256),
}

impl<R> ChecksumReader<R> {
    pub fn new(inner: R, file: &CsvFile) -> Self {
        let hasher = file.checksum.as_ref().map(|checksum| match checksum {
            Checksum::Crc32(_) => Hasher::Crc32(crc32fast::Hasher::new()),
            Checksum::Sha256(_) => Hasher::Sha256(Sha256::new()),
        });
        Self { inner, hasher }
    }

    /// The checksum of all that was read. It is empty if the manifest states none.
    pub fn finish(self) -> String {
        match self.hasher {
            Some(Hasher::Crc32(hasher)) => format!("{:08X}", hasher.finalize()),
            Some(Hasher::Sha256(hasher)) => format!("{:X}", hasher.finalize()),
            None => String::new(),
        }
    }
}

impl<R: Read> Read for ChecksumReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        match &mut self.hasher {
            Some(Hasher::Crc32(hasher)) => hasher.update(&buffer[..length]),
            Some(Hasher::Sha256(hasher)) => hasher.update(&buffer[..length]),
            None => {}
        }
        Ok(length)
    }
}
