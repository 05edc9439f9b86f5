//! A reader that counts, stops at a limit, and remembers its first error.
//!
//! A parser further in sees only that its input failed. This lets the layer that owns the
//! stream report the cause.

use std::io::{self, Read};

/// Counts the bytes of a stream. After an error, every read fails, and `finish` returns the cause.
pub(crate) struct Metered<R> {
    inner: R,
    limit: u64,
    count: u64,
    error: Option<io::Error>,
}

impl<R: Read> Metered<R> {
    pub fn new(inner: R, limit: u64) -> Self {
        Self {
            inner,
            limit,
            count: 0,
            error: None,
        }
    }

    /// Reads what is left, and gives the number of bytes in all. Passing the limit is an error
    /// of the kind `FileTooLarge`.
    pub fn finish(mut self) -> io::Result<u64> {
        let drained = io::copy(&mut self, &mut io::sink());
        if let Some(cause) = self.error {
            return Err(cause);
        }
        drained?;
        Ok(self.count)
    }
}

impl<R: Read> Read for Metered<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.error.is_none() {
            match self.inner.read(buffer) {
                Ok(length) if self.count + length as u64 <= self.limit => {
                    self.count += length as u64;
                    return Ok(length);
                }
                Ok(_) => self.error = Some(io::ErrorKind::FileTooLarge.into()),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => return Err(error),
                Err(error) => self.error = Some(error),
            }
        }
        Err(io::Error::other("the stream has failed"))
    }
}
