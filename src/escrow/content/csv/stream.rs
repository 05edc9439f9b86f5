//! A CSV file's bytes on their way to rows: checksum, gzip and encoding.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::UTF_8;
use flate2::read::MultiGzDecoder;

use super::batches::Batches;
use super::checksum::{self, ChecksumReader};
use super::encoding::{self, CSV_ENCODING, HEAD_SIZE, Utf8Reader};
use super::rows::FileRows;
use super::{CsvFile, Table};
use crate::escrow::config::setup::ContentOptions;
use crate::escrow::content::Sink;
use crate::escrow::content::faults::CONTENT_LIMIT;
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
    sink: &mut impl Sink,
    findings: &mut Findings,
) -> io::Result<u64> {
    let size_limit = options.limits.expanded_size;
    let mut stored = ChecksumReader::new(data, file);
    // This keeps an error of `data` apart from the errors of gzip.
    let mut source = Metered::new(&mut stored, u64::MAX);
    let file_rows = FileRows::new(table, file, options);
    let mut rows = Batches::new(&file_rows, sink, findings);
    let outcome = if file.is_gzip {
        inflate(&mut source, file, size_limit, &mut rows).map(Some)
    } else {
        decode(&mut source, file, &mut rows).map(|()| None)
    };

    source.finish()?;

    let in_file = |message: String| Detail::new(message).file(&file.name);
    match &outcome {
        // The faults of the rows count only if the file inflates to its end.
        Ok(_) => findings.append(rows.row_findings),
        Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
            findings.add(&CONTENT_LIMIT, in_file(too_large(size_limit)));
        }
        Err(error) => {
            let message =
                format!("the file is declared as gzip, but cannot be decompressed: {error}");
            findings.add_of_kind(&CSV_ENCODING, "does not inflate", || in_file(message));
        }
    }
    let inflated_sum = outcome.unwrap_or_default();
    checksum::check(file, &stored.finish(), inflated_sum.as_deref(), findings);
    findings.append(rows.sink_findings);
    Ok(rows.count)
}

/// Reads the rows of a compressed file, and gives the checksum of its inflated form.
fn inflate(
    input: &mut dyn Read,
    file: &CsvFile,
    size_limit: u64,
    rows: &mut Batches<'_, impl Sink>,
) -> io::Result<String> {
    let mut inflated = ChecksumReader::new(MultiGzDecoder::new(input), file);
    let mut limited = Metered::new(&mut inflated, size_limit);
    let decoded = decode(&mut limited, file, rows);
    limited.finish()?;
    decoded?;
    Ok(inflated.finish())
}

/// Reads the rows of a file, unless its first bytes show that it is not as declared.
fn decode(
    input: &mut dyn Read,
    file: &CsvFile,
    rows: &mut Batches<'_, impl Sink>,
) -> io::Result<()> {
    let mut head = Vec::new();
    input.take(HEAD_SIZE).read_to_end(&mut head)?;
    let Some(found) = encoding::check(&head, file, &mut rows.row_findings) else {
        return Ok(());
    };
    let mut text = head[found.bom_length..].chain(input);
    if found.encoding == UTF_8 {
        return rows.read(&mut text);
    }
    let text = BufReader::with_capacity(BUFFER_SIZE, text);
    rows.read(&mut Utf8Reader::new(text, found.encoding))
}
