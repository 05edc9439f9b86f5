//! Follows the lengths of a message's outer packets (RFC 4880 §4.2), to see if it was cut short.
//!
//! Sequoia does not say when the input ends inside a packet of partial lengths.

use std::io::{self, Read};

use sequoia_openpgp::packet::Tag;

use super::halt::Halt;

/// Gives the message to `read_packets`. If it was cut short, that is reported, and not what the
/// parser made of it.
pub(super) fn read<R: Read>(
    input: R,
    read_packets: impl FnOnce(&mut Framing<R>) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let mut framing = Framing {
        inner: input,
        packet: None,
        length_bytes: Vec::new(),
        body_left: 0,
        expects_header: true,
        is_cut_short: false,
    };
    let outcome = read_packets(&mut framing);
    if framing.is_cut_short && !outcome.as_ref().is_err_and(Halt::is_final) {
        return Err(Halt::CutShort);
    }
    outcome
}

/// A reader that follows the packet lengths up to the end of the encrypted packet.
pub(super) struct Framing<R> {
    inner: R,
    /// The current packet's first byte, or `None` between packets.
    packet: Option<FirstByte>,
    /// What has been read of a length.
    length_bytes: Vec<u8>,
    /// Bytes of the body that are still to come before the next length or packet.
    body_left: u64,
    /// False once the encrypted packet's last length has been read, or if there is none to go by.
    expects_header: bool,
    /// Whether the input has ended before the encrypted packet did.
    is_cut_short: bool,
}

impl<R> Framing<R> {
    fn follow(&mut self, mut bytes: &[u8]) {
        loop {
            let skipped = self.body_left.min(bytes.len() as u64);
            self.body_left -= skipped;
            match &bytes[skipped as usize..] {
                [byte, rest @ ..] if self.expects_header => {
                    self.follow_header(*byte);
                    bytes = rest;
                }
                _ => return,
            }
        }
    }

    fn follow_header(&mut self, byte: u8) {
        let Some(packet) = self.packet else {
            let packet = FirstByte(byte);
            self.expects_header = packet.has_length();
            self.packet = Some(packet);
            return;
        };
        self.length_bytes.push(byte);
        match packet.length(&self.length_bytes) {
            None => return,
            Some(Length::Partial(length)) => self.body_left = length,
            Some(Length::Last(length)) => {
                self.body_left = length;
                self.packet = None;
                self.expects_header = !matches!(packet.tag(), Tag::SED | Tag::SEIP | Tag::AED);
            }
        }
        self.length_bytes.clear();
    }
}

impl<R: Read> Read for Framing<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        let is_at_end = length == 0 && !buffer.is_empty();
        if is_at_end && (self.body_left > 0 || self.expects_header) {
            self.is_cut_short = true;
        }
        self.follow(&buffer[..length]);
        Ok(length)
    }
}

/// The length of a packet's body, or of one piece of it.
enum Length {
    /// Another length follows this piece.
    Partial(u64),
    Last(u64),
}

/// The first byte of a packet, which gives its format and its tag.
#[derive(Clone, Copy)]
struct FirstByte(u8);

impl FirstByte {
    const ALWAYS_SET: u8 = 0x80;
    const NEW_FORMAT: u8 = 0x40;
    /// In the old format, these bits say how many bytes the length has.
    const LENGTH_TYPE: u8 = 0x03;
    const INDETERMINATE_LENGTH: u8 = 0x03;

    fn is_new_format(self) -> bool {
        self.0 & Self::NEW_FORMAT != 0
    }

    /// False for a byte that starts no packet, and for an old packet of indeterminate length.
    fn has_length(self) -> bool {
        let is_packet = self.0 & Self::ALWAYS_SET != 0;
        let is_indeterminate =
            !self.is_new_format() && self.0 & Self::LENGTH_TYPE == Self::INDETERMINATE_LENGTH;
        is_packet && !is_indeterminate
    }

    fn tag(self) -> Tag {
        if self.is_new_format() {
            Tag::from(self.0 & 0x3f)
        } else {
            Tag::from((self.0 >> 2) & 0x0f)
        }
    }

    /// Decodes a length, or returns `None` if it needs more bytes.
    fn length(self, bytes: &[u8]) -> Option<Length> {
        if !self.is_new_format() {
            let size = 1 << (self.0 & Self::LENGTH_TYPE);
            return (bytes.len() == size).then(|| Length::Last(big_endian(bytes)));
        }
        // These are the four forms of RFC 4880 §4.2.2.
        match bytes {
            [0..=191] => Some(Length::Last(big_endian(bytes))),
            [192..=223, _] => Some(Length::Last(big_endian(bytes) - (192 << 8) + 192)),
            [255, rest @ ..] if rest.len() == 4 => Some(Length::Last(big_endian(rest))),
            [first @ 224..=254] => Some(Length::Partial(1 << (first & 0x1f))),
            _ => None,
        }
    }
}

fn big_endian(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .fold(0, |number, byte| (number << 8) | u64::from(*byte))
}
