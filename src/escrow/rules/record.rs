//! Runs the rules that one record answers by itself.

use super::{rst2, values};
use crate::escrow::config::rst2_inputs::Rst2Inputs;
use crate::escrow::config::setup::RuleOptions;
use crate::escrow::content::Manifest;
use crate::escrow::content::object::{Record, Role};
use crate::escrow::deposit::timestamp::Timestamp;
use crate::escrow::index::Flags;
use crate::report::Findings;

/// All that the checks on one record need to know. It never changes, so threads can share it.
#[derive(Clone, Copy)]
pub(crate) struct RecordChecks<'a> {
    watermark: Option<Timestamp>,
    rst2: Option<&'a Rst2Inputs>,
}

// A field that threads cannot share does not compile.
const _: () = {
    const fn assert_shareable<T: Send + Sync>() {}
    assert_shareable::<RecordChecks<'_>>();
};

impl<'a> RecordChecks<'a> {
    /// The manifest must have been read as far as the watermark.
    pub fn new(options: &'a RuleOptions, manifest: &Manifest) -> Self {
        Self {
            watermark: manifest.watermark.as_deref().and_then(Timestamp::parse),
            rst2: options.rst2.as_ref(),
        }
    }

    /// Checks an object or a child row, and returns the flags that the index keeps of it.
    pub fn check(&self, record: &Record<'_>, findings: &mut Findings) -> Flags {
        values::check_record(record, self.watermark, findings);
        if record.role == Role::Object
            && let Some(inputs) = self.rst2
        {
            rst2::check_record(record, inputs, findings);
        }
        Flags::of(record, self.watermark)
    }
}
