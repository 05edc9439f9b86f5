//! Restores the line ends of a file that was encrypted in text mode (RFC 4880 §5.9).

use std::io::{self, Read};

/// Drops every carriage return, as GnuPG does on Unix, so that the tar is the one an agent would get.
pub(super) struct Text<R>(pub R);

impl<R: Read> Read for Text<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (length, mut kept) = (self.0.read(buffer)?, 0);
            for index in 0..length {
                buffer[kept] = buffer[index];
                kept += usize::from(buffer[index] != b'\r');
            }
            if kept > 0 || length == 0 {
                return Ok(kept);
            }
        }
    }
}
