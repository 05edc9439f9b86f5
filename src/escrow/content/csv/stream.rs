//! A CSV file's bytes on their way to rows: checksum, gzip and encoding.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::UTF_8;
use flate2::read::MultiGzDecoder;

use super::checksum::{self, ChecksumReader};
use super::encoding::{self, CSV_ENCODING, HEAD_SIZE, Utf8Reader};
use super::rows::Rows;
use super::{CsvFile, Table};
use crate::escrow::config::setup::ContentOptions;
use crate::escrow::content::faults::CONTENT_LIMIT;
use crate::escrow::content::object::Sink;
use crate::escrow::envelope::Metered;
use crate::escrow::envelope::decrypt::too_large;
use crate::report::{Detail, Findings};

const BUFFER_SIZE: usize = 64 << 10;

/// Checks one file, hands its rows to `sink`, and gives their number. An error is one of `data`
/// itself.
pub(crate) fn read(
    table: &Table,
    file: &CsvFile,
    data: &mut dyn BufRead,
    options: &ContentOptions,
    sink: &mut dyn Sink,
    findings: &mut Findings,
) -> io::Result<u64> {
    let size_limit = options.limits.expanded_size;
    let mut stored = ChecksumReader::new(data, file);
    // This keeps an error of `data` apart from the errors of gzip.
    let mut source = Metered::new(&mut stored, u64::MAX);
    // The faults of the rows count only if the file inflates to its end.
    let mut row_findings = findings.fresh();
    let mut rows = Rows::new(table, file, options, sink, &mut row_findings);
    let outcome = if file.is_gzip {
        inflate(&mut source, file, size_limit, &mut rows).map(Some)
    } else {
        decode(&mut source, file, &mut rows).map(|()| None)
    };
    let count = rows.count();
    source.finish()?;

    let in_file = |message: String| Detail::new(message).file(&file.name);
    match &outcome {
        Ok(_) => findings.append(row_findings),
        Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
            findings.add(&CONTENT_LIMIT, in_file(too_large(size_limit)));
        }
        Err(error) => {
            let message = format!("the file is declared as gzip, but does not inflate: {error}");
            findings.add_of_kind(&CSV_ENCODING, "does not inflate", || in_file(message));
        }
    }
    let inflated_sum = outcome.unwrap_or_default();
    checksum::check(file, &stored.finish(), inflated_sum.as_deref(), findings);
    Ok(count)
}

/// Reads the rows of a compressed file, and gives the checksum of its inflated form.
fn inflate(
    input: &mut dyn Read,
    file: &CsvFile,
    size_limit: u64,
    rows: &mut Rows<'_>,
) -> io::Result<String> {
    let mut inflated = ChecksumReader::new(MultiGzDecoder::new(input), file);
    let mut limited = Metered::new(&mut inflated, size_limit);
    let decoded = decode(&mut limited, file, rows);
    limited.finish()?;
    decoded?;
    Ok(inflated.finish())
}

/// Reads the rows of a file, unless its first bytes show that it is not as declared.
fn decode(input: &mut dyn Read, file: &CsvFile, rows: &mut Rows<'_>) -> io::Result<()> {
    let mut head = Vec::new();
    input.take(HEAD_SIZE).read_to_end(&mut head)?;
    let Some(found) = encoding::check(&head, file, rows.findings()) else {
        return Ok(());
    };
    let text = BufReader::with_capacity(BUFFER_SIZE, head[found.bom_length..].chain(input));
    if found.encoding == UTF_8 {
        rows.read(text)
    } else {
        rows.read(BufReader::new(Utf8Reader::new(text, found.encoding)))
    }
}
