//! The documents that go to ICANN about a deposit (draft-lozano-icann-registry-interfaces).
//! They are read and written here, and never sent.

pub(crate) mod comparison;
pub(crate) mod notice;
pub(crate) mod notification;
pub(crate) mod records;
pub(crate) mod refusals;
pub(crate) mod report;

use crate::Error;
use crate::report::Rule;
use crate::xml::{DEPOSIT_SCHEMAS, INTERFACE_SCHEMAS, Schema};

/// The rules of this folder, by the file that checks them.
pub(crate) static CATALOGUE: &[&[&Rule]] = &[comparison::RULES, report::RULES];

pub(crate) fn schema() -> Result<Schema, Error> {
    Schema::load(&[DEPOSIT_SCHEMAS, INTERFACE_SCHEMAS].concat(), None)
}
