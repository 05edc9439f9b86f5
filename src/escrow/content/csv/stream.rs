//! A CSV file's bytes on their way to rows: checksum, gzip and encoding.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{UTF_8, UTF_16BE};
use flate2::read::MultiGzDecoder;
use sha2::{Digest, Sha256};

use super::definition::{Checksum, CsvFile, Table};
use super::encoding::{Converted, HEAD, evident, is_utf32};
use super::rows::Rows;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::setup::ContentOptions;
use crate::escrow::content::CONTENT_LIMIT;
use crate::escrow::content::object::Sink;
use crate::escrow::deposit::magic::Magic;
use crate::escrow::envelope::Metered;
use crate::escrow::envelope::decrypt::too_large;
use crate::report::Reported::{ErrorAs, In};
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::words::clip;

pub(crate) static RULES: &[&Rule] = &[&CSV_CHECKSUM, &CSV_ENCODING, &CSV_BYTE_ORDER_MARK];

static CSV_CHECKSUM: Rule = Rule {
    code: "RDE_CSV_CHECKSUM_MISMATCH",
    severity: Severity::Error,
    statement: "A file matches its cksum, which for a compressed file may be of either form.",
    source: "RFC 9022 §4.4",
    remedy: "Compute the checksum from the finished file.",
    cases: &[In(&pdt::CONTENT), ErrorAs(&rst2::RDE_04, "RDE_INVALID_CSV")],
};

pub(crate) static CSV_ENCODING: Rule = Rule {
    code: "RDE_INVALID_CSV",
    severity: Severity::Error,
    statement: "A file has the encoding and the compression that the manifest declares.",
    source: "RFC 9022 §4.6.2.1",
    remedy: "Write the file as declared, or correct its encoding and compression attributes.",
    cases: &[In(&pdt::CONTENT), In(&rst2::RDE_04)],
};

static CSV_BYTE_ORDER_MARK: Rule = Rule {
    code: "RDE_CSV_BYTE_ORDER_MARK",
    severity: Severity::Warning,
    statement: "A UTF-8 file has no byte-order mark, which some readers take for part of the first value.",
    source: "RFC 4180 §2",
    remedy: "Write UTF-8 without a byte-order mark.",
    cases: &[In(&pdt::CONTENT)],
};

/// Checks one file and hands its rows to `sink`. Gives the number of rows; an error is `data`'s own.
pub(in crate::escrow::content) fn read(
    table: &Table,
    file: &CsvFile,
    data: &mut dyn BufRead,
    options: &ContentOptions,
    sink: &mut dyn Sink,
    findings: &mut Findings,
) -> io::Result<u64> {
    let at = |message: String| Detail::new(message).file(&file.name);
    let mut stored = Summed::new(data, file);
    let (mut source, mut found) = (Metered::new(&mut stored, u64::MAX), findings.fresh());
    let mut rows = Rows::new(table, file, options, sink, &mut found);
    let mut inflated_sum = None;
    let outcome = match file.is_gzip {
        false => decode(&mut source, file, &mut rows),
        true => {
            let mut inflated = Summed::new(MultiGzDecoder::new(&mut source), file);
            let mut limited = Metered::new(&mut inflated, options.limits.expanded_size);
            let decoded = decode(&mut limited, file, &mut rows);
            limited
                .finish()
                .and(decoded)
                .inspect(|()| inflated_sum = Some(inflated.finish()))
        }
    };
    let count = rows.count();
    source.finish()?;
    match outcome {
        Ok(()) => findings.append(found),
        Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
            findings.add(&CONTENT_LIMIT, at(too_large(options.limits.expanded_size)))
        }
        Err(error) => findings.add(
            &CSV_ENCODING,
            at(format!(
                "the file is declared as gzip, but does not inflate: {error}"
            )),
        ),
    }
    let actual = stored.finish();
    if let Some(Checksum::Crc32(stated) | Checksum::Sha256(stated)) = &file.checksum
        && *stated != actual
        && Some(stated) != inflated_sum.as_ref()
    {
        findings.add(
            &CSV_CHECKSUM,
            at(format!(
                "the checksum of {} is {actual}, but the manifest says {}",
                clip(&file.name),
                clip(stated)
            )),
        );
    }
    Ok(count)
}

fn decode(input: &mut dyn Read, file: &CsvFile, rows: &mut Rows<'_>) -> io::Result<()> {
    let mut head = Vec::new();
    input.take(HEAD).read_to_end(&mut head)?;
    let (evident, mark) = evident(&head, file.encoding);
    // The label UTF-16 leaves the byte order to the file (RFC 2781 §4.3).
    let encoding = match evident {
        Some(order) if file.label == "UTF-16" && order != UTF_8 => order,
        None if file.label == "UTF-16" => UTF_16BE,
        _ => file.encoding,
    };
    if Magic::of(&head[..head.len().min(4)]) == Magic::Gzip {
        rows.report(
            &CSV_ENCODING,
            "the file is compressed with gzip, which the manifest does not declare".to_owned(),
        );
        return Ok(());
    }
    let other = evident
        .filter(|evident| *evident != encoding)
        .map(|evident| evident.name());
    if let Some(other) = is_utf32(&head).then_some("UTF-32").or(other) {
        rows.report(
            &CSV_ENCODING,
            format!(
                "the file is in {other}, but is declared as {}",
                clip(&file.label)
            ),
        );
        return Ok(());
    }
    if evident == Some(UTF_8) {
        rows.report(
            &CSV_BYTE_ORDER_MARK,
            "the file starts with a byte-order mark".to_owned(),
        );
    }
    let input = BufReader::with_capacity(1 << 16, head[mark..].chain(input));
    match encoding == UTF_8 {
        true => rows.read(input),
        false => rows.read(BufReader::new(Converted::new(input, encoding))),
    }
}

/// Computes a file's checksum as it is read.
struct Summed<R> {
    inner: R,
    crc: Option<crc32fast::Hasher>,
    sha: Option<Sha256>,
}

impl<R> Summed<R> {
    fn new(inner: R, file: &CsvFile) -> Self {
        let crc = matches!(file.checksum, Some(Checksum::Crc32(_))).then(crc32fast::Hasher::new);
        Self {
            inner,
            crc,
            sha: matches!(file.checksum, Some(Checksum::Sha256(_))).then(Sha256::new),
        }
    }

    fn finish(self) -> String {
        let crc = self.crc.map(|crc| format!("{:08X}", crc.finalize()));
        crc.or(self.sha.map(|sha| format!("{:X}", sha.finalize())))
            .unwrap_or_default()
    }
}

impl<R: Read> Read for Summed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        self.crc
            .iter_mut()
            .for_each(|crc| crc.update(&buffer[..length]));
        self.sha
            .iter_mut()
            .for_each(|sha| sha.update(&buffer[..length]));
        Ok(length)
    }
}
