//! The rules on the names of domains, hosts and NNDNs.

use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::object::{Field, Kind, Record, Value};
use crate::escrow::index::WholeObject;
use crate::escrow::rules::Dataset;
use crate::escrow::rules::syntax::{is_under, name_fault};
use crate::report::Reported::{In, WarningIn};
use crate::report::{Findings, Rule, Severity};
use crate::support::words::{clip, quote};

pub(crate) static RULES: &[&Rule] = &[
    &DOMAIN_HAS_INVALID_NAME,
    &HOST_HAS_INVALID_NAME,
    &NNDN_HAS_INVALID_NAME,
    &UNAME_MISMATCH,
];

const WRITE_LDH: &str = "Write the name in lower-case letters, digits and hyphens, with A-labels and without a final dot.";

static DOMAIN_HAS_INVALID_NAME: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_NAME",
    severity: Severity::Error,
    statement: "A domain's name consists of valid LDH labels or A-labels, and lies under the TLD.",
    source: "RFC 9022 §5.1.1.1; RFC 5891 §5.4",
    remedy: WRITE_LDH,
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_07)],
};

static HOST_HAS_INVALID_NAME: Rule = Rule {
    code: "RDE_HOST_HAS_INVALID_NAME",
    severity: Severity::Error,
    statement: "A host's name consists of at least two valid LDH labels or A-labels.",
    source: "RFC 5732 §2.1",
    remedy: WRITE_LDH,
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_08)],
};

static NNDN_HAS_INVALID_NAME: Rule = Rule {
    code: "RDE_NNDN_HAS_INVALID_NAME",
    severity: Severity::Error,
    statement: "An NNDN's name consists of valid LDH labels or A-labels, and lies under the TLD.",
    source: "RFC 9022 §5.6.1.1",
    remedy: WRITE_LDH,
    cases: &[In(&integrity::VALUES), WarningIn(&rst2::RDE_12)],
};

pub(super) fn check_name(dataset: &Dataset<'_>, object: &WholeObject<'_>, findings: &mut Findings) {
    let rule = match object.kind() {
        Kind::Domain => &DOMAIN_HAS_INVALID_NAME,
        Kind::Host => &HOST_HAS_INVALID_NAME,
        Kind::Nndn => &NNDN_HAS_INVALID_NAME,
        _ => return,
    };
    let index = dataset.index;
    let name = index.name(&object.entry);
    if let Some(fault) = name_fault(name) {
        findings.add_of_kind(rule, fault, || {
            let message = format!("the name {}", fault.describe(name));
            index.detail(&object.entry, message).help(fault.remedy())
        });
    } else if object.kind() != Kind::Host
        && let Some(tld) = dataset.tld
        && !is_under(name, tld)
    {
        findings.add_of_kind(rule, "outside the TLD", || {
            let message = format!("the name {} is not under the TLD {tld}", quote(name));
            index
                .detail(&object.entry, message)
                .help("Leave the names of other TLDs out: each TLD has a deposit of its own.")
        });
    }
}

static UNAME_MISMATCH: Rule = Rule {
    code: "RDE_UNAME_MISMATCH",
    severity: Severity::Error,
    statement: "A uName is the Unicode form of the object's name.",
    source: "RFC 9022 §5.1.1.1, §5.6.1.1",
    remedy: "Make uName by converting the whole name from A-labels to Unicode.",
    cases: &[In(&integrity::VALUES), WarningIn(&rst2::RDE_07)],
};

pub(super) fn check_unicode_name(record: &Record<'_>, value: &Value<'_>, findings: &mut Findings) {
    let name = record.get(Field::Key).map_or("", |name| name.text);
    let expected = to_unicode(name);
    if is_unicode_form(value.text, name, &expected) {
        return;
    }
    let is_respelt = is_other_spelling(value.text, &expected);
    findings.add_of_kind(&UNAME_MISMATCH, (record.kind, is_respelt), || {
        if is_respelt {
            let message = describe_spelling(value.text, &expected);
            return record
                .detail(Some(value), message)
                .help("Write uName in Unicode normalization form C, which is what decoding the A-label gives.");
        }
        let given = quote(value.text);
        let expected = quote(&expected);
        let message = format!("uName is {given}, but the name in Unicode is {expected}");
        record.detail(Some(value), message)
    });
}

/// Capitals are tolerated in a `uName`, and so is a TLD that is left as an A-label.
fn is_unicode_form(given: &str, name: &str, expected: &str) -> bool {
    if given.split('.').count() != name.split('.').count() {
        return false;
    }
    let tld = name.rsplit('.').next().unwrap_or(name);
    let labels = given.rsplit('.').zip(expected.rsplit('.'));
    for (level, (given, expected)) in labels.enumerate() {
        let is_ascii_tld = level == 0 && given.eq_ignore_ascii_case(tld);
        if given != expected && given.to_lowercase() != expected && !is_ascii_tld {
            return false;
        }
    }
    true
}

/// Whether `given` is in Unicode, and IDNA maps it to `expected`.
fn is_other_spelling(given: &str, expected: &str) -> bool {
    let has_a_label = given.to_ascii_lowercase().contains("xn--");
    !has_a_label && to_unicode(given) == expected
}

/// Two spellings of one name may look alike, so their code points are shown.
fn describe_spelling(given: &str, expected: &str) -> String {
    format!(
        "uName is not in IDNA's normal form (NFC): it is {}, but must be {}",
        clip(given).escape_default(),
        clip(expected).escape_default()
    )
}

/// Whether the name is valid is left to `check_name`.
fn to_unicode(name: &str) -> String {
    let (unicode, _validity) = idna::domain_to_unicode(name);
    unicode
}
