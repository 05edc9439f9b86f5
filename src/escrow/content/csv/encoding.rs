//! Checks a file's first bytes against its declared encoding, and converts text to UTF-8.

use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::CsvFile;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::deposit::magic::Magic;
use crate::report::Reported::In;
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::words::clip;

pub(crate) static RULES: &[&Rule] = &[&CSV_ENCODING, &CSV_BYTE_ORDER_MARK];

pub(super) static CSV_ENCODING: Rule = Rule {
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
    statement: "A UTF-8 file has no byte-order mark. Some CSV readers take the mark as part of the first value.",
    source: "RFC 4180 §2",
    remedy: "Write UTF-8 without a byte-order mark.",
    cases: &[In(&pdt::CONTENT)],
};

/// How many of a file's first bytes `check` wants to see.
pub(super) const HEAD_SIZE: u64 = 1024;
/// How many of them tell whether it is compressed.
const MAGIC_SIZE: usize = 4;
/// How much text is converted at a time.
const OUTPUT_SIZE: usize = 1024;
/// A byte that UTF-8 never holds.
const INVALID_BYTE: u8 = 0xff;

/// How a file's text is to be decoded.
#[derive(Clone, Copy)]
pub(super) struct FileEncoding {
    pub encoding: &'static Encoding,
    /// The length of the byte-order mark, which is no part of the text.
    pub bom_length: usize,
}

/// How to decode a file that starts with `head`. It gives `None`, with a finding, if the file is
/// plainly not what the manifest declares.
pub(super) fn check(head: &[u8], file: &CsvFile, findings: &mut Findings) -> Option<FileEncoding> {
    let mut report = |rule: &'static Rule, message: &str| {
        findings.add(rule, Detail::new(message).file(&file.name));
    };
    if Magic::of(&head[..head.len().min(MAGIC_SIZE)]) == Magic::Gzip {
        let message = "the file is compressed with gzip, which the manifest does not declare";
        report(&CSV_ENCODING, message);
        return None;
    }
    let detected = detect(head, file.encoding);
    let declared = match (file.label.as_str(), detected) {
        // The label UTF-16 leaves the byte order to the file (RFC 2781 §4.3).
        ("UTF-16", Some(detected)) if detected.encoding != UTF_8 => detected.encoding,
        ("UTF-16", None) => UTF_16BE,
        _ => file.encoding,
    };
    let actual = detected.unwrap_or(FileEncoding::without_bom(declared));
    let other = if is_utf32(head) {
        Some("UTF-32")
    } else {
        (actual.encoding != declared).then(|| actual.encoding.name())
    };
    if let Some(other) = other {
        let message = format!(
            "the file is in {other}, but is declared as {}",
            clip(&file.label)
        );
        report(&CSV_ENCODING, &message);
        return None;
    }
    if actual.encoding == UTF_8 && actual.bom_length > 0 {
        report(
            &CSV_BYTE_ORDER_MARK,
            "the file starts with a byte-order mark",
        );
    }
    Some(actual)
}

impl FileEncoding {
    fn without_bom(encoding: &'static Encoding) -> Self {
        Self {
            encoding,
            bom_length: 0,
        }
    }
}

/// The encoding that a file's first bytes show, if they show one.
fn detect(head: &[u8], declared: &'static Encoding) -> Option<FileEncoding> {
    if let Some((encoding, bom_length)) = Encoding::for_bom(head) {
        return Some(FileEncoding {
            encoding,
            bom_length,
        });
    }
    // In UTF-16, each line end and ASCII character brings a zero byte.
    let encoding = match head {
        [1..=255, 0, 1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, 0, 1..=255, ..] => UTF_16BE,
        _ if [UTF_16LE, UTF_16BE].contains(&declared) && looks_like_utf8(head) => UTF_8,
        _ => return None,
    };
    Some(FileEncoding::without_bom(encoding))
}

fn looks_like_utf8(head: &[u8]) -> bool {
    let is_valid = match std::str::from_utf8(head) {
        Ok(_) => true,
        // The head may end in the middle of a character.
        Err(error) => error.error_len().is_none(),
    };
    is_valid && !head.is_empty() && !head.contains(&0)
}

/// Whether the file starts with a byte-order mark of UTF-32, one of which begins like UTF-16's.
fn is_utf32(head: &[u8]) -> bool {
    matches!(head, [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..])
}

/// Converts to UTF-8. A malformed sequence becomes the byte 0xFF, which spoils its row; the usual
/// U+FFFD could not be told from one that the file holds.
pub(super) struct Utf8Reader<R> {
    input: R,
    /// `None` after the end of the input.
    decoder: Option<Decoder>,
    output: io::Cursor<Vec<u8>>,
}

impl<R: BufRead> Utf8Reader<R> {
    pub fn new(input: R, encoding: &'static Encoding) -> Self {
        let decoder = Some(encoding.new_decoder_without_bom_handling());
        Self {
            input,
            decoder,
            output: io::Cursor::default(),
        }
    }
}

impl<R: BufRead> Read for Utf8Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.output.fill_buf()?.is_empty()
            && let Some(decoder) = &mut self.decoder
        {
            let input = self.input.fill_buf()?;
            let output = self.output.get_mut();
            let is_last = input.is_empty();
            output.resize(OUTPUT_SIZE, 0);
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(input, output, is_last);
            output.truncate(written);
            match result {
                DecoderResult::Malformed(..) => output.push(INVALID_BYTE),
                DecoderResult::InputEmpty if is_last => self.decoder = None,
                DecoderResult::InputEmpty | DecoderResult::OutputFull => {}
            }
            self.input.consume(read);
            self.output.set_position(0);
        }
        self.output.read(buffer)
    }
}
