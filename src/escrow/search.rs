//! Searches sealed deposits for objects by name. It judges nothing, and writes no plaintext.

use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::Options;
use super::config::setup::Setup;
pub(crate) use super::content::object::Kind;
use super::content::object::{Field, Origin, Record, Role};
use super::content::{Manifest, RecordBatch, Sink};
use super::deposit::{Deposit, discover};
use super::examine::read_records;
use crate::Error;
use crate::report::Findings;
use crate::support::progress::Progress;

/// An object to search for.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'a> {
    pub kind: Kind,
    /// Its name or id. Letter case is ignored, since some registries change that of an id too.
    pub key: &'a str,
    pub is_found: bool,
}

/// The keys and the schemas that open deposits.
pub(crate) struct Searcher {
    setup: Setup,
}

/// The sealed deposits in a folder.
pub(crate) fn sealed_deposits(folder: &Path) -> io::Result<Vec<Deposit>> {
    let mut deposits = discover::in_folder(folder)?;
    deposits.retain(Deposit::is_sealed);
    Ok(deposits)
}

impl Searcher {
    pub fn new(options: &Options) -> Result<Self, Error> {
        let mut setup = Setup::load(options)?;
        setup.keep_going = true;
        setup.content.wants_child_rows = false;
        Ok(Self { setup })
    }

    /// Marks the objects that a deposit holds. The marks count only if there is no error, which
    /// says why the deposit could not be read to its end.
    pub fn search(
        &self,
        deposit: &Deposit,
        wanted: &mut [Wanted<'_>],
        cancelled: &AtomicBool,
    ) -> Result<(), String> {
        let mut sink = Marker {
            wanted: wanted.to_vec(),
            cancelled,
            progress: self.setup.progress(),
        };
        let outcome = read_records(deposit, &self.setup, &mut sink);
        wanted.copy_from_slice(&sink.wanted);
        outcome
    }

    /// Fails if gpg-agent could not open a deposit.
    pub fn check_gnupg(&self) -> Result<(), Error> {
        self.setup.check_gnupg()
    }
}

#[derive(Clone)]
struct Marker<'a, 'k> {
    wanted: Vec<Wanted<'k>>,
    cancelled: &'a AtomicBool,
    progress: &'a Progress,
}

impl Sink for Marker<'_, '_> {
    type Batch = Self;

    fn begin(&mut self, _: &Manifest, _: &mut Findings) {}

    fn origin(&mut self, _: &Origin) {}

    fn record(&mut self, record: &Record<'_>, findings: &mut Findings) {
        RecordBatch::record(self, record, findings);
    }

    fn new_batch(&self) -> Self {
        self.clone()
    }

    fn append(&mut self, batch: Self, _: u64) {
        for (wanted, in_batch) in self.wanted.iter_mut().zip(batch.wanted) {
            wanted.is_found |= in_batch.is_found;
        }
    }
}

impl RecordBatch for Marker<'_, '_> {
    fn record(&mut self, record: &Record<'_>, _: &mut Findings) {
        if self.cancelled.load(Relaxed) {
            self.progress.cancel();
        }
        // A deletion and a row of a child table name an object too, but do not deposit it.
        if record.role != Role::Object {
            return;
        }
        let Some(key) = record.get(Field::Key) else {
            return;
        };
        for wanted in self.wanted.iter_mut() {
            wanted.is_found |=
                wanted.kind == record.kind && wanted.key.eq_ignore_ascii_case(key.text);
        }
    }
}
