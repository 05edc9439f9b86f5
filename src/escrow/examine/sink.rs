//! Hands a deposit's records to everything that wants them.

use crate::escrow::content::object::{Origin, Record};
use crate::escrow::content::{Manifest, RecordBatch, Sink};
use crate::escrow::index::{DomainsPerRegistrar, SponsorList};
use crate::escrow::rules::{CheckedRecords, Rules};
use crate::report::Findings;

pub(super) struct RecordSink<'a> {
    pub domains: DomainsPerRegistrar,
    /// `None` if no chosen suite looks at the objects.
    pub rules: Option<Rules<'a>>,
}

#[derive(Clone)]
pub(super) struct Batch<'a> {
    sponsors: SponsorList,
    checked: Option<CheckedRecords<'a>>,
}

impl<'a> RecordSink<'a> {
    pub fn new(rules: Option<Rules<'a>>) -> Self {
        Self {
            domains: DomainsPerRegistrar::default(),
            rules,
        }
    }
}

impl<'a> Sink for RecordSink<'a> {
    type Batch = Batch<'a>;

    fn begin(&mut self, manifest: &Manifest, findings: &mut Findings) {
        if let Some(rules) = &mut self.rules {
            rules.begin(manifest, findings);
        }
    }

    fn origin(&mut self, origin: &Origin) {
        if let Some(rules) = &mut self.rules {
            rules.origin(origin);
        }
    }

    fn record(&mut self, record: &Record<'_>, findings: &mut Findings) {
        self.domains.add(record);
        if let Some(rules) = &mut self.rules {
            rules.record(record, findings);
        }
    }

    fn new_batch(&self) -> Batch<'a> {
        Batch {
            sponsors: SponsorList::default(),
            checked: self.rules.as_ref().and_then(Rules::new_batch),
        }
    }

    fn append(&mut self, batch: Batch<'a>, line_offset: u64) {
        self.domains.append(&batch.sponsors);
        if let (Some(rules), Some(checked)) = (&mut self.rules, batch.checked) {
            rules.append(checked, line_offset);
        }
    }
}

impl RecordBatch for Batch<'_> {
    fn record(&mut self, record: &Record<'_>, findings: &mut Findings) {
        self.sponsors.add(record);
        if let Some(checked) = &mut self.checked {
            checked.add(record, findings);
        }
    }
}
