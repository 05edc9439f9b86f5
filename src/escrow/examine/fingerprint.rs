//! Notes what was read of a plain file, so that whoever reads it again can tell if it has changed.

use std::collections::HashMap;
use std::io::{self, Read};
use std::path::PathBuf;

/// The plain files that were read. That of a gzipped XML file is about its content.
pub(crate) type Fingerprints = HashMap<PathBuf, Fingerprint>;

/// It shows an accident, such as an export that is still running. It would not stop a forger.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Fingerprint {
    pub size: u64,
    crc32: u32,
}

/// Passes bytes on, and takes their fingerprint.
pub(crate) struct FingerprintReader<R> {
    inner: R,
    pub fingerprint: Fingerprint,
}

impl<R> FingerprintReader<R> {
    pub fn new(inner: R) -> Self {
        Self {
            inner,
            fingerprint: Fingerprint::default(),
        }
    }
}

impl<R: Read> Read for FingerprintReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.inner.read(buffer)?;
        let mut hasher = crc32fast::Hasher::new_with_initial(self.fingerprint.crc32);
        hasher.update(&buffer[..length]);
        self.fingerprint.crc32 = hasher.finalize();
        self.fingerprint.size += length as u64;
        Ok(length)
    }
}
