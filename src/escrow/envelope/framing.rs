//! Watches a message's outer framing as it passes, for faults that Sequoia does not tell:
//! an end inside a packet of partial lengths or inside armor, and a second block of armor.

use std::io::{self, Read};

/// Follows the packet lengths (RFC 4880 §4.2) up to the end of the encrypted packet.
pub(super) struct Framing<R> {
    inner: R,
    /// The current packet's first byte, or `None` between packets.
    tag: Option<u8>,
    /// What has been read of a length.
    length: Vec<u8>,
    /// Bytes of the body that are still to come before the next length or packet.
    body: u64,
    /// Whether the encrypted packet's last length has been read, or there is none to go by.
    last: bool,
    cut_short: bool,
}

impl<R> Framing<R> {
    pub fn new(inner: R) -> Self {
        Self {
            inner,
            tag: None,
            length: Vec::new(),
            body: 0,
            last: false,
            cut_short: false,
        }
    }

    /// Whether the input has ended before the encrypted packet did.
    pub fn is_cut_short(&self) -> bool {
        self.cut_short
    }

    fn header(&mut self, byte: u8) {
        let Some(tag) = self.tag else {
            // Not a packet, or an old one of indeterminate length.
            self.last = byte & 0x80 == 0 || byte & 0x43 == 0x03;
            self.tag = Some(byte);
            return;
        };
        self.length.push(byte);
        let number = |bytes: &[u8]| {
            bytes
                .iter()
                .fold(0, |number, byte| number << 8 | u64::from(*byte))
        };
        let (kind, length) = match (tag & 0x40 != 0, &self.length[..]) {
            (false, bytes) if bytes.len() == 1 << (tag & 3) => (tag >> 2 & 0x0f, number(bytes)),
            (true, [0..=191]) => (tag & 0x3f, byte.into()),
            (true, bytes @ [192..=223, _]) => (tag & 0x3f, number(bytes) - (192 << 8) + 192),
            (true, [255, bytes @ ..]) if bytes.len() == 4 => (tag & 0x3f, number(bytes)),
            (true, [224..=254]) => {
                self.body = 1 << (byte & 0x1f);
                return self.length.clear();
            }
            _ => return,
        };
        (self.tag, self.body, self.last) = (None, length, matches!(kind, 9 | 18 | 20));
        self.length.clear();
    }
}

impl<R: Read> Read for Framing<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        self.cut_short |= length == 0 && !buffer.is_empty() && (self.body > 0 || !self.last);
        let mut rest = &buffer[..length];
        loop {
            let skipped = self.body.min(rest.len() as u64);
            self.body -= skipped;
            match &rest[skipped as usize..] {
                [byte, after @ ..] if !self.last => {
                    self.header(*byte);
                    rest = after;
                }
                _ => return Ok(length),
            }
        }
    }
}

/// Counts the blocks of armor, of which Sequoia reads only the first, and their last lines.
pub(super) struct Blocks<R> {
    inner: R,
    starts: Occurrences,
    ends: Occurrences,
}

impl<R: Read> Blocks<R> {
    pub fn new(inner: R) -> Self {
        let of = |text| Occurrences {
            text,
            matched: 0,
            count: 0,
        };
        Self {
            inner,
            starts: of(b"BEGIN PGP "),
            ends: of(b"END PGP MESSAGE-----"),
        }
    }

    /// Reads what is left, and gives how many blocks begin in all, and how many messages end.
    pub fn finish(mut self) -> io::Result<(u64, u64)> {
        io::copy(&mut self, &mut io::sink())?;
        Ok((self.starts.count, self.ends.count))
    }
}

impl<R: Read> Read for Blocks<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        for byte in &buffer[..length] {
            self.starts.see(*byte);
            self.ends.see(*byte);
        }
        Ok(length)
    }
}

struct Occurrences {
    text: &'static [u8],
    matched: usize,
    count: u64,
}

impl Occurrences {
    fn see(&mut self, byte: u8) {
        self.matched = if byte == self.text[self.matched] {
            self.matched + 1
        } else {
            0
        };
        if self.matched == self.text.len() {
            (self.matched, self.count) = (0, self.count + 1);
        }
    }
}
