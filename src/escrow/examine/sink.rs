//! Hands a deposit's records to everything that wants them.

use crate::escrow::content::Manifest;
use crate::escrow::content::object::{Origin, Record, Sink};
use crate::escrow::index::DomainsPerRegistrar;
use crate::escrow::rules::Rules;
use crate::report::Findings;

pub(super) struct RecordSink<'a> {
    pub domains: DomainsPerRegistrar,
    /// `None` if no chosen suite looks at the objects.
    pub rules: Option<Rules<'a>>,
}

impl<'a> RecordSink<'a> {
    pub fn new(rules: Option<Rules<'a>>) -> Self {
        Self {
            domains: DomainsPerRegistrar::default(),
            rules,
        }
    }
}

impl Sink for RecordSink<'_> {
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
}
