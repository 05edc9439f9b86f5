//! The rules on values: names, addresses, dates and statuses.
//!
//! This file makes the one pass over a record's values, and the one over a deposit's objects. It
//! hands each value or object to the file of its subject.

pub(super) mod addresses;
pub(super) mod dates;
pub(super) mod deposit;
pub(super) mod names;
pub(super) mod postal;
pub(super) mod required;
pub(super) mod statuses;

use self::dates::Creation;
use super::Dataset;
use super::occurrences::Occurrences;
use crate::escrow::content::object::{Field, Model, Record};
use crate::escrow::deposit::timestamp::Timestamp;
use crate::report::Findings;

/// Runs the rules that one record answers by itself.
pub(super) fn check_record(
    record: &Record<'_>,
    watermark: Option<Timestamp>,
    findings: &mut Findings,
) {
    let creation = Creation::of(record);
    for value in record.values {
        match value.field {
            Field::Created => dates::check_creation(record, value, creation, watermark, findings),
            Field::Expires | Field::Updated | Field::Transferred => {
                dates::check_order(record, value, creation, findings);
            }
            Field::UName => names::check_unicode_name(record, value, findings),
            Field::Address | Field::AddressV4 | Field::AddressV6 => {
                addresses::check_address(record, value, findings);
            }
            Field::HostAttribute => addresses::check_host_attribute(record, value, findings),
            Field::IntText => postal::check_int_text(record, value, findings),
            Field::Country => postal::check_country(record, value, findings),
            Field::Email => postal::check_email(record, value, findings),
            _ => {}
        }
    }
    required::check(record, findings);
}

/// Runs the rules that need all of an object's rows, or the TLD, which the header may give last.
pub(super) fn check(dataset: &Dataset<'_>, findings: &mut Findings) {
    deposit::check(dataset, findings);
    let index = dataset.index;
    let occurrences = Occurrences::new(index);
    for object in index.whole_objects() {
        if object.entry.origin.model == Model::Csv {
            occurrences.check(&object, findings);
        }
        names::check_name(dataset, &object, findings);
        addresses::check_glue(dataset, &object, findings);
        statuses::check(index, &object, findings);
        dates::check_expiry(index, &object, findings);
        postal::check_address_types(index, &object, findings);
    }
}
