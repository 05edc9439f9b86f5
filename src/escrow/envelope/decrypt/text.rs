//! Restores the line ends of a file that was encrypted in text mode (RFC 4880 §5.9).

use std::io::{self, Read};

/// A reader that drops every carriage return. GnuPG does so on Unix, so this gives the tar that an
/// agent would get.
pub(super) struct TextMode<R>(pub R);

impl<R: Read> Read for TextMode<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.0.read(buffer)?;
            let mut kept = 0;
            for index in 0..length {
                buffer[kept] = buffer[index];
                kept += usize::from(buffer[index] != b'\r');
            }
            // Returning no bytes would mean the end of the file.
            if kept > 0 || length == 0 {
                return Ok(kept);
            }
        }
    }
}
