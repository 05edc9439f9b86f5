//! Recognises a file's encoding where its first bytes show it, and converts text to UTF-8.

use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// How many bytes `evident` wants to see.
pub(super) const HEAD: u64 = 1024;

/// The encoding that a file's first bytes show, and the length of its byte-order mark.
pub(super) fn evident(
    head: &[u8],
    declared: &'static Encoding,
) -> (Option<&'static Encoding>, usize) {
    // In UTF-16, each line end and ASCII character brings a zero byte.
    let is_narrow = || {
        !head.is_empty()
            && !head.contains(&0)
            && std::str::from_utf8(head)
                .err()
                .is_none_or(|error| error.error_len().is_none())
    };
    match (Encoding::for_bom(head), head) {
        (Some((encoding, mark)), _) => (Some(encoding), mark),
        (None, [1..=255, 0, 1..=255, 0, ..]) => (Some(UTF_16LE), 0),
        (None, [0, 1..=255, 0, 1..=255, ..]) => (Some(UTF_16BE), 0),
        _ if [UTF_16LE, UTF_16BE].contains(&declared) && is_narrow() => (Some(UTF_8), 0),
        _ => (None, 0),
    }
}

/// Whether the file starts with a byte-order mark of UTF-32, one of which begins like UTF-16's.
pub(super) fn is_utf32(head: &[u8]) -> bool {
    matches!(head, [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..])
}

/// Converts to UTF-8. A malformed sequence becomes the byte 0xFF, which spoils its row; the usual
/// U+FFFD could not be told from one that the file holds.
pub(super) struct Converted<R> {
    input: R,
    /// `None` after the end of the input.
    decoder: Option<Decoder>,
    output: io::Cursor<Vec<u8>>,
}

impl<R: BufRead> Converted<R> {
    pub fn new(input: R, encoding: &'static Encoding) -> Self {
        let decoder = Some(encoding.new_decoder_without_bom_handling());
        Self {
            input,
            decoder,
            output: io::Cursor::default(),
        }
    }
}

impl<R: BufRead> Read for Converted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.output.fill_buf()?.is_empty()
            && let Some(decoder) = &mut self.decoder
        {
            let (input, output) = (self.input.fill_buf()?, self.output.get_mut());
            let is_last = input.is_empty();
            output.resize(1 << 10, 0);
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(input, output, is_last);
            output.truncate(written);
            match result {
                DecoderResult::Malformed(..) => output.push(0xff),
                DecoderResult::InputEmpty if is_last => self.decoder = None,
                DecoderResult::InputEmpty | DecoderResult::OutputFull => {}
            }
            self.input.consume(read);
            self.output.set_position(0);
        }
        self.output.read(buffer)
    }
}
