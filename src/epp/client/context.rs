//! What all sessions and look-ups of a run share.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use super::{Failure, Transcript};
use crate::epp::protocol::mask::Redactor;
use crate::support::limits::Limits;
use crate::xml::Schema;

pub(crate) struct SessionContext {
    /// The time for one whole operation.
    pub timeout: Duration,
    pub limits: Limits,
    pub transcript: Transcript,
    pub redactor: Redactor,
    /// Faults of frames that could still be read. They fail the case, but do not end it.
    pub flaws: Vec<Failure>,
    /// The schemas for the frames that arrive, if there are more than the RFCs'.
    pub schema: Option<Arc<Schema>>,
    /// The namespaces that have arrived and have no schema.
    pub unvalidated: BTreeSet<String>,
    /// The start of every `clTRID` of this run.
    run_id: String,
    commands_sent: u64,
}

impl SessionContext {
    pub fn new(timeout: Duration, limits: Limits, transcript: Transcript) -> Self {
        let now = chrono::Utc::now().timestamp_micros();
        Self {
            timeout,
            limits,
            transcript,
            redactor: Redactor::default(),
            flaws: Vec::new(),
            schema: None,
            unvalidated: BTreeSet::new(),
            run_id: format!("rdecheck-{now:x}-{:x}", std::process::id()),
            commands_sent: 0,
        }
    }

    /// A `clTRID` that no other command has.
    pub fn next_transaction_id(&mut self) -> String {
        self.commands_sent += 1;
        format!("{}-{}", self.run_id, self.commands_sent)
    }
}
