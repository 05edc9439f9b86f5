//! The rules on an object's dates.

use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::object::{Field, Kind, Record, Value};
use crate::escrow::deposit::timestamp::Timestamp;
use crate::escrow::index::{Flags, ObjectIndex, WholeObject};
use crate::report::Reported::{ErrorIn, In};
use crate::report::{Findings, Rule, Severity};
use crate::support::words::clip;

pub(crate) static RULES: &[&Rule] = &[
    &DOMAIN_HAS_INVALID_CRDATE,
    &DOMAIN_HAS_INVALID_EXDATE,
    &DATES_OUT_OF_ORDER,
];

/// A record's `crDate`. It is parsed once, since all its other dates are compared with it.
#[derive(Clone, Copy)]
pub(super) struct Creation<'a> {
    text: &'a str,
    time: Timestamp,
}

impl<'a> Creation<'a> {
    pub fn of(record: &Record<'a>) -> Option<Self> {
        let text = record.get(Field::Created)?.text;
        let time = Timestamp::parse(text)?;
        Some(Self { text, time })
    }
}

static DOMAIN_HAS_INVALID_CRDATE: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_CRDATE",
    severity: Severity::Warning,
    statement: "A domain was created before the watermark.",
    source: "ICANN RST v2.0, rde-07",
    remedy: "Take the watermark and the objects from one snapshot.",
    cases: &[In(&integrity::VALUES), ErrorIn(&rst2::RDE_07)],
};

pub(super) fn check_creation(
    record: &Record<'_>,
    value: &Value<'_>,
    creation: Option<Creation<'_>>,
    watermark: Option<Timestamp>,
    findings: &mut Findings,
) {
    if record.kind == Kind::Domain
        && let Some(creation) = creation
        && watermark.is_some_and(|watermark| creation.time >= watermark)
    {
        findings.add_with(&DOMAIN_HAS_INVALID_CRDATE, || {
            let message = format!("crDate {} is not before the watermark", clip(value.text));
            record.detail(Some(value), message)
        });
    }
}

static DOMAIN_HAS_INVALID_EXDATE: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_EXDATE",
    severity: Severity::Warning,
    statement: "A domain expires after the watermark, unless it is pendingDelete.",
    source: "ICANN RST v2.0, rde-07",
    remedy: "Renew the domain, or give it the status pendingDelete.",
    cases: &[In(&integrity::VALUES), ErrorIn(&rst2::RDE_07)],
};

pub(super) fn check_expiry(index: &ObjectIndex, object: &WholeObject<'_>, findings: &mut Findings) {
    if object.kind() == Kind::Domain
        && object.flags.contains(Flags::EXPIRED)
        && !object.flags.contains(Flags::PENDING_DELETE)
    {
        findings.add_with(&DOMAIN_HAS_INVALID_EXDATE, || {
            let message = "exDate is not after the watermark, but the domain is not pendingDelete";
            index.detail(&object.entry, message)
        });
    }
}

static DATES_OUT_OF_ORDER: Rule = Rule {
    code: "RDE_DATES_OUT_OF_ORDER",
    severity: Severity::Warning,
    statement: "An object's exDate, upDate and trDate are not before its crDate.",
    source: "RFC 9022 §5",
    remedy: "Check the dates and their time zones.",
    cases: &[In(&integrity::VALUES)],
};

pub(super) fn check_order(
    record: &Record<'_>,
    value: &Value<'_>,
    creation: Option<Creation<'_>>,
    findings: &mut Findings,
) {
    if let Some(creation) = creation
        && Timestamp::parse(value.text).is_some_and(|time| time < creation.time)
    {
        let element = match value.field {
            Field::Expires => "exDate",
            Field::Updated => "upDate",
            _ => "trDate",
        };
        findings.add_of_kind(&DATES_OUT_OF_ORDER, (record.kind, element), || {
            let date = clip(value.text);
            let message = format!("{element} {date} is before crDate {}", clip(creation.text));
            record.detail(Some(value), message)
        });
    }
}
