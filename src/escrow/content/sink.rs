//! Where a deposit's records go: one by one in their order, or in batches that other threads fill.

use super::Manifest;
use super::object::{Origin, Record};
use crate::report::Findings;

/// Takes a deposit's records.
pub(crate) trait Sink: Send {
    type Batch: RecordBatch;

    /// Comes once, before any record, when the root element and the watermark have been read.
    fn begin(&mut self, manifest: &Manifest, findings: &mut Findings);
    /// Announces the file that the next records come from.
    fn origin(&mut self, origin: &Origin);
    /// Takes one record, in the order of its file.
    fn record(&mut self, record: &Record<'_>, findings: &mut Findings);
    /// An empty batch, which other threads copy and fill. It is asked for after `begin`.
    fn new_batch(&self) -> Self::Batch;
    /// Takes the next records at once. `line_offset` must be added to the line or row of each.
    fn append(&mut self, batch: Self::Batch, line_offset: u64);
}

/// Does with records whatever needs no order, and keeps what the sink needs of them.
///
/// A batch gets no deletions. It may be dropped, and its records may then come to the sink itself.
pub(crate) trait RecordBatch: Clone + Send + Sync {
    /// It must add the same findings as `Sink::record` would.
    fn record(&mut self, record: &Record<'_>, findings: &mut Findings);
}
