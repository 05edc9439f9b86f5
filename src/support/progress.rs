//! How far a run has come, and whether it should stop.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

#[derive(Debug, Default)]
pub(crate) struct Progress {
    expected: AtomicU64,
    read: AtomicU64,
    cancelled: AtomicBool,
}

impl Progress {
    /// Adds to the bytes that will be read.
    pub fn expect(&self, bytes: u64) {
        self.expected.fetch_add(bytes, Relaxed);
    }

    /// Counts bytes read, and fails once the run is cancelled.
    pub fn advance(&self, bytes: u64) -> io::Result<()> {
        self.read.fetch_add(bytes, Relaxed);
        if self.is_cancelled() {
            Err(io::Error::other("interrupted"))
        } else {
            Ok(())
        }
    }

    /// Bytes read, and bytes to read in all.
    pub fn position(&self) -> (u64, u64) {
        let read = self.read.load(Relaxed);
        (read, self.expected.load(Relaxed).max(read))
    }

    /// Tells whether it had been cancelled before.
    pub fn cancel(&self) -> bool {
        self.cancelled.swap(true, Relaxed)
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}
