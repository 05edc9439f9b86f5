//! Runs the rules that one record answers by itself.

use super::{rst2, values};
use crate::escrow::config::rst2_inputs::Rst2Inputs;
use crate::escrow::config::setup::RuleOptions;
use crate::escrow::content::Manifest;
use crate::escrow::content::object::{Record, Role};
use crate::escrow::deposit::timestamp::Timestamp;
use crate::escrow::index::{Flags, Intake};
use crate::report::Findings;

/// Records that have been checked by themselves, and wait to enter the index.
#[derive(Clone)]
pub(crate) struct CheckedRecords<'a> {
    watermark: Option<Timestamp>,
    rst2: Option<&'a Rst2Inputs>,
    pub(super) intake: Intake,
}

impl<'a> CheckedRecords<'a> {
    /// The manifest must have been read as far as the watermark.
    pub(super) fn new(options: &'a RuleOptions, manifest: &Manifest) -> Self {
        Self {
            watermark: manifest.watermark.as_deref().and_then(Timestamp::parse),
            rst2: options.rst2.as_ref(),
            intake: Intake::default(),
        }
    }

    /// An empty one for the same deposit.
    pub(super) fn fresh(&self) -> Self {
        Self {
            intake: Intake::default(),
            ..*self
        }
    }

    /// Checks and keeps an object or a child row.
    pub fn add(&mut self, record: &Record<'_>, findings: &mut Findings) {
        values::check_record(record, self.watermark, findings);
        if record.role == Role::Object
            && let Some(inputs) = self.rst2
        {
            rst2::check_record(record, inputs, findings);
        }
        self.intake.push(record, Flags::of(record, self.watermark));
    }
}
