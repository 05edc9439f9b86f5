//! How far a run has come, and whether it should stop.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// Counts the bytes that a run reads, and carries the request to stop it.
///
/// It is shared between threads. The readers of a deposit's files call [`advance`](Self::advance),
/// the progress bar looks at the counts, and Ctrl-C calls [`cancel`](Self::cancel). After that
/// every read fails, so each stage ends without a check of its own.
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

    pub fn bytes_read(&self) -> u64 {
        self.read.load(Relaxed)
    }

    /// The bytes to read in all. It is never less than what has been read.
    pub fn bytes_expected(&self) -> u64 {
        self.expected.load(Relaxed).max(self.bytes_read())
    }

    /// Asks the run to stop. Returns whether it had been asked before.
    pub fn cancel(&self) -> bool {
        self.cancelled.swap(true, Relaxed)
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}
