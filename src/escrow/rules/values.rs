//! The rules on values: names, addresses, dates and statuses.

use std::net::IpAddr;

use super::Dataset;
use super::flags::{self, ACTIONS, pending, prohibited};
use super::occurrences::Occurrences;
use super::syntax::{is_country, is_email, is_under, name_fault};
use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::object::{Field, Kind, Model, Record, Role, Value};
use crate::escrow::deposit::name::DepositType;
use crate::escrow::deposit::timestamp::Timestamp;
use crate::report::Reported::{ErrorAs, ErrorIn, In, WarningIn};
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::words::{clip, count, list, quote};

pub(crate) static RULES: &[&Rule] = &[
    &DOMAIN_HAS_MISSING_CLID,
    &CONTACT_HAS_MISSING_CLID,
    &HOST_HAS_MISSING_CLID,
    &DOMAIN_HAS_INVALID_NAME,
    &HOST_HAS_INVALID_NAME,
    &NNDN_HAS_INVALID_NAME,
    &UNAME_MISMATCH,
    &HOST_HAS_INVALID_IP_ADDRESS,
    &DOMAIN_HAS_INVALID_HOST_ATTRIBUTE,
    &DOMAIN_HAS_MISSING_ROID,
    &HOST_HAS_MISSING_ROID,
    &CONTACT_HAS_MISSING_ROID,
    &HOST_HAS_MISSING_IP_ADDRESS,
    &DOMAIN_HAS_INVALID_STATUS,
    &HOST_HAS_INVALID_STATUS,
    &CONTACT_HAS_INVALID_STATUS,
    &DOMAIN_HAS_INVALID_CRDATE,
    &DOMAIN_HAS_INVALID_EXDATE,
    &DATES_OUT_OF_ORDER,
    &CONTACT_HAS_MULTIPLE_POSTALINFO_TYPES,
    &INT_ADDRESS_NOT_ASCII,
    &CONTACT_HAS_INVALID_CC,
    &CONTACT_HAS_INVALID_EMAIL,
    &REGISTRAR_HAS_INVALID_CC,
    &REGISTRAR_HAS_INVALID_EMAIL,
    &CONTACTS_IN_THIN_FILE,
    &PREVID_IN_FULL_DEPOSIT,
    &WATERMARK_NOT_UTC,
    &ENCODING_NOT_UTF8,
];

static DOMAIN_HAS_MISSING_CLID: Rule = Rule {
    code: "RDE_DOMAIN_HAS_MISSING_CLID",
    severity: Severity::Error,
    statement: "A domain has a sponsor.",
    source: "RFC 9022 §5.1.2.1.1",
    remedy: "Fill in fClID or fGurid.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static CONTACT_HAS_MISSING_CLID: Rule = Rule {
    code: "RDE_CONTACT_HAS_MISSING_CLID",
    severity: Severity::Error,
    statement: "A contact has a sponsor.",
    source: "RFC 9022 §5.3.2.1.1",
    remedy: "Fill in fClID or fGurid.",
    cases: &[
        In(&integrity::REFERENCES),
        ErrorAs(&rst2::RDE_09, "RDE_CONTACT_HAS_UNKNOWN_CLID"),
    ],
};

static HOST_HAS_MISSING_CLID: Rule = Rule {
    code: "RDE_HOST_HAS_MISSING_CLID",
    severity: Severity::Error,
    statement: "A host has a sponsor, although a CSV table is valid without the field.",
    source: "RFC 9022 §5.2.1.1",
    remedy: "Add fClID or fGurid to the host table.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_08)],
};

static DOMAIN_HAS_INVALID_NAME: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_NAME",
    severity: Severity::Error,
    statement: "A domain's name consists of valid LDH labels or A-labels, and lies under the TLD.",
    source: "RFC 9022 §5.1.1.1; RFC 5891 §5.4",
    remedy: "Write the name in lower-case letters, digits and hyphens, with A-labels and without a final dot.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_07)],
};

static HOST_HAS_INVALID_NAME: Rule = Rule {
    code: "RDE_HOST_HAS_INVALID_NAME",
    severity: Severity::Error,
    statement: "A host's name consists of at least two valid LDH labels or A-labels.",
    source: "RFC 5732 §2.1",
    remedy: "Write the name in lower-case letters, digits and hyphens, with A-labels and without a final dot.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_08)],
};

static NNDN_HAS_INVALID_NAME: Rule = Rule {
    code: "RDE_NNDN_HAS_INVALID_NAME",
    severity: Severity::Error,
    statement: "An NNDN's name consists of valid LDH labels or A-labels, and lies under the TLD.",
    source: "RFC 9022 §5.6.1.1",
    remedy: "Write the name in lower-case letters, digits and hyphens, with A-labels and without a final dot.",
    cases: &[In(&integrity::VALUES), WarningIn(&rst2::RDE_12)],
};

static UNAME_MISMATCH: Rule = Rule {
    code: "RDE_UNAME_MISMATCH",
    severity: Severity::Error,
    statement: "A uName is the Unicode form of its name.",
    source: "RFC 9022 §5.1.1.1, §5.6.1.1",
    remedy: "Derive uName from the whole A-label name.",
    cases: &[In(&integrity::VALUES), WarningIn(&rst2::RDE_07)],
};

static HOST_HAS_INVALID_IP_ADDRESS: Rule = Rule {
    code: "RDE_HOST_HAS_INVALID_IP_ADDRESS",
    severity: Severity::Error,
    statement: "A host's addresses are IP addresses of the version stated.",
    source: "RFC 9022 §4.5",
    remedy: "Write IPv4 as four numbers, and mark IPv6 with \"v6\".",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_08)],
};

static DOMAIN_HAS_INVALID_HOST_ATTRIBUTE: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_HOST_ATTRIBUTE",
    severity: Severity::Error,
    statement: "A host attribute has a valid name and valid addresses.",
    source: "RFC 5731 §1.1; RFC 9022 §4.5",
    remedy: "Correct the name server's name or address.",
    cases: &[In(&integrity::VALUES), WarningIn(&rst2::RDE_07)],
};

static DOMAIN_HAS_MISSING_ROID: Rule = Rule {
    code: "RDE_DOMAIN_HAS_MISSING_ROID",
    severity: Severity::Error,
    statement: "A domain has a ROID.",
    source: "RFC 5730 §2.8",
    remedy: "Fill in fRoid.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_07)],
};

static HOST_HAS_MISSING_ROID: Rule = Rule {
    code: "RDE_HOST_HAS_MISSING_ROID",
    severity: Severity::Error,
    statement: "A host has a ROID.",
    source: "RFC 5730 §2.8",
    remedy: "Fill in fRoid.",
    cases: &[In(&integrity::VALUES), In(&rst2::RDE_08)],
};

static CONTACT_HAS_MISSING_ROID: Rule = Rule {
    code: "RDE_CONTACT_HAS_MISSING_ROID",
    severity: Severity::Error,
    statement: "A contact has a ROID.",
    source: "RFC 5730 §2.8",
    remedy: "Fill in fRoid.",
    cases: &[
        In(&integrity::VALUES),
        ErrorAs(&rst2::RDE_09, "RDE_CONTACT_HAS_INVALID_ROID"),
    ],
};

static HOST_HAS_MISSING_IP_ADDRESS: Rule = Rule {
    code: "RDE_HOST_HAS_MISSING_IP_ADDRESS",
    severity: Severity::Warning,
    statement: "A host under the TLD has an address.",
    source: "RFC 5732 §1.1",
    remedy: "Escrow the glue addresses of hosts under the TLD.",
    cases: &[In(&integrity::VALUES), ErrorIn(&rst2::RDE_08)],
};

static DOMAIN_HAS_INVALID_STATUS: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_STATUS",
    severity: Severity::Warning,
    statement: "A domain has no statuses that exclude each other.",
    source: "RFC 5731 §2.3",
    remedy: "Escrow the statuses as EPP's info would give them.",
    cases: &[In(&integrity::VALUES), ErrorIn(&rst2::RDE_07)],
};

static HOST_HAS_INVALID_STATUS: Rule = Rule {
    code: "RDE_HOST_HAS_INVALID_STATUS",
    severity: Severity::Warning,
    statement: "A host has no statuses that exclude each other.",
    source: "RFC 5732 §2.3",
    remedy: "Escrow the statuses as EPP's info would give them.",
    cases: &[In(&integrity::VALUES), ErrorIn(&rst2::RDE_08)],
};

static CONTACT_HAS_INVALID_STATUS: Rule = Rule {
    code: "RDE_CONTACT_HAS_INVALID_STATUS",
    severity: Severity::Warning,
    statement: "A contact has no statuses that exclude each other.",
    source: "RFC 5733 §2.2",
    remedy: "Escrow the statuses as EPP's info would give them.",
    cases: &[In(&integrity::VALUES)],
};

static DOMAIN_HAS_INVALID_CRDATE: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_CRDATE",
    severity: Severity::Warning,
    statement: "A domain was created before the watermark.",
    source: "ICANN RST v2.0, rde-07",
    remedy: "Take the watermark and the objects from one snapshot.",
    cases: &[In(&integrity::VALUES), ErrorIn(&rst2::RDE_07)],
};

static DOMAIN_HAS_INVALID_EXDATE: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_EXDATE",
    severity: Severity::Warning,
    statement: "A domain expires after the watermark, unless it is pendingDelete.",
    source: "ICANN RST v2.0, rde-07",
    remedy: "Renew the domain, or give it the status pendingDelete.",
    cases: &[In(&integrity::VALUES), ErrorIn(&rst2::RDE_07)],
};

static DATES_OUT_OF_ORDER: Rule = Rule {
    code: "RDE_DATES_OUT_OF_ORDER",
    severity: Severity::Warning,
    statement: "An object expires, is updated and is transferred no earlier than it is created.",
    source: "RFC 9022 §5",
    remedy: "Check the dates and their time zones.",
    cases: &[In(&integrity::VALUES)],
};

static CONTACT_HAS_MULTIPLE_POSTALINFO_TYPES: Rule = Rule {
    code: "RDE_CONTACT_HAS_MULTIPLE_POSTALINFO_TYPES",
    severity: Severity::Warning,
    statement: "A contact has at most one address of each type, int and loc.",
    source: "RFC 5733 §2.4",
    remedy: "Keep one address per type.",
    cases: &[In(&integrity::VALUES), ErrorIn(&rst2::RDE_09)],
};

static INT_ADDRESS_NOT_ASCII: Rule = Rule {
    code: "RDE_INT_ADDRESS_NOT_ASCII",
    severity: Severity::Warning,
    statement: "An address of the type int is in ASCII.",
    source: "RFC 9022 §4.6.3",
    remedy: "Escrow the address as type loc, or transliterate it.",
    cases: &[In(&integrity::VALUES)],
};

static CONTACT_HAS_INVALID_CC: Rule = Rule {
    code: "RDE_CONTACT_HAS_INVALID_CC",
    severity: Severity::Warning,
    statement: "A contact's country is a code of ISO 3166-1.",
    source: "RFC 9022 §4.2",
    remedy: "Use the country's two capital letters, such as GB.",
    cases: &[In(&integrity::VALUES), ErrorIn(&rst2::RDE_09)],
};

static CONTACT_HAS_INVALID_EMAIL: Rule = Rule {
    code: "RDE_CONTACT_HAS_INVALID_EMAIL",
    severity: Severity::Warning,
    statement: "A contact's e-mail address is well-formed.",
    source: "RFC 5322 §3.4.1",
    remedy: "Correct the address.",
    cases: &[In(&integrity::VALUES), ErrorIn(&rst2::RDE_09)],
};

static REGISTRAR_HAS_INVALID_CC: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_INVALID_CC",
    severity: Severity::Warning,
    statement: "A registrar's country is a code of ISO 3166-1.",
    source: "RFC 9022 §4.2",
    remedy: "Use the country's two capital letters, such as GB.",
    cases: &[In(&integrity::VALUES)],
};

static REGISTRAR_HAS_INVALID_EMAIL: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_INVALID_EMAIL",
    severity: Severity::Warning,
    statement: "A registrar's e-mail address is well-formed.",
    source: "RFC 5322 §3.4.1",
    remedy: "Correct the address.",
    cases: &[In(&integrity::VALUES)],
};

static CONTACTS_IN_THIN_FILE: Rule = Rule {
    code: "RDE_CONTACTS_IN_THIN_FILE",
    severity: Severity::Warning,
    statement: "A thin file holds no contacts, which are personal data that it does not need.",
    source: "Registry Agreement, Specification 4 §3.1.1",
    remedy: "Leave the contacts out of a thin file.",
    cases: &[In(&integrity::VALUES)],
};

static PREVID_IN_FULL_DEPOSIT: Rule = Rule {
    code: "RDE_PREVID_IN_FULL_DEPOSIT",
    severity: Severity::Warning,
    statement: "A full deposit has no prevId.",
    source: "RFC 8909 §5.1",
    remedy: "Leave prevId out of a full deposit.",
    cases: &[In(&integrity::VALUES)],
};

static WATERMARK_NOT_UTC: Rule = Rule {
    code: "RDE_WATERMARK_NOT_UTC",
    severity: Severity::Warning,
    statement: "The watermark is in UTC, and ends in Z.",
    source: "RFC 8909 §4.1",
    remedy: "Write the watermark like 2026-01-31T00:00:00Z.",
    cases: &[In(&integrity::VALUES)],
};

static ENCODING_NOT_UTF8: Rule = Rule {
    code: "RDE_ENCODING_NOT_UTF8",
    severity: Severity::Warning,
    statement: "The XML and CSV files are in UTF-8.",
    source: "RFC 8909 §7",
    remedy: "Write the file in UTF-8.",
    cases: &[In(&integrity::VALUES)],
};

/// The rules that one record answers by itself.
pub(super) fn check_record(
    record: &Record<'_>,
    watermark: Option<Timestamp>,
    findings: &mut Findings,
) {
    let (kind, created) = (record.kind, record.get(Field::Created));
    let created_at = created.and_then(|created| Timestamp::parse(created.text));
    for value in record.values {
        let text = value.text;
        let mut fault = |rule: &'static Rule, message: &dyn Fn() -> String| {
            findings.add_with(rule, || record.detail(Some(value), message()))
        };
        match value.field {
            Field::Created
                if kind == Kind::Domain
                    && created_at
                        .zip(watermark)
                        .is_some_and(|(created, now)| created >= now) =>
            {
                fault(&DOMAIN_HAS_INVALID_CRDATE, &|| {
                    format!("crDate {} is not before the watermark", clip(text))
                });
            }
            Field::Expires | Field::Updated | Field::Transferred
                if Timestamp::parse(text)
                    .zip(created_at)
                    .is_some_and(|(later, created)| later < created) =>
            {
                let name = match value.field {
                    Field::Expires => "exDate",
                    Field::Updated => "upDate",
                    _ => "trDate",
                };
                fault(&DATES_OUT_OF_ORDER, &|| {
                    format!(
                        "{name} {} is before crDate {}",
                        clip(text),
                        clip(created.map_or("", |created| created.text))
                    )
                });
            }
            Field::UName => {
                let name = record.get(Field::Key).map_or("", |name| name.text);
                let unicode = idna::domain_to_unicode(name).0;
                if !is_unicode_form(text, name, &unicode) {
                    fault(&UNAME_MISMATCH, &|| uname_mismatch(text, &unicode));
                }
            }
            Field::Address | Field::AddressV4 | Field::AddressV6 => {
                if let Some(reason) = address_fault(value) {
                    let rule = if kind == Kind::Host {
                        &HOST_HAS_INVALID_IP_ADDRESS
                    } else {
                        &DOMAIN_HAS_INVALID_HOST_ATTRIBUTE
                    };
                    fault(rule, &|| format!("{} {reason}", quote(text)));
                }
            }
            Field::HostAttribute => {
                if let Some(reason) = name_fault(text) {
                    fault(&DOMAIN_HAS_INVALID_HOST_ATTRIBUTE, &|| {
                        format!("the name server {} {reason}", quote(text))
                    });
                }
            }
            Field::IntText if !text.is_ascii() => fault(&INT_ADDRESS_NOT_ASCII, &|| {
                format!("{} is not ASCII, but stands in an int address", quote(text))
            }),
            Field::Country if !is_country(text) => {
                let rule = if kind == Kind::Registrar {
                    &REGISTRAR_HAS_INVALID_CC
                } else {
                    &CONTACT_HAS_INVALID_CC
                };
                fault(rule, &|| {
                    format!("{} is not a country code of ISO 3166-1", quote(text))
                });
            }
            Field::Email if !is_email(text) => {
                let rule = if kind == Kind::Registrar {
                    &REGISTRAR_HAS_INVALID_EMAIL
                } else {
                    &CONTACT_HAS_INVALID_EMAIL
                };
                fault(rule, &|| {
                    format!("{} is not an e-mail address", quote(text))
                });
            }
            _ => {}
        }
    }
    // The XML schemas require these; a CSV manifest can make them optional.
    let (without_roid, without_sponsor) = match (record.role, kind) {
        _ if record.origin.model == Model::Xml => return,
        (Role::Object, Kind::Domain) => (&DOMAIN_HAS_MISSING_ROID, &DOMAIN_HAS_MISSING_CLID),
        (Role::Object, Kind::Host) => (&HOST_HAS_MISSING_ROID, &HOST_HAS_MISSING_CLID),
        (Role::Object, Kind::Contact) => (&CONTACT_HAS_MISSING_ROID, &CONTACT_HAS_MISSING_CLID),
        _ => return,
    };
    if record.get(Field::Roid).is_none() {
        findings.add_with(without_roid, || {
            record.detail(None, format!("the {} has no ROID", kind.noun()))
        });
    }
    if record
        .get(Field::Sponsor)
        .or(record.get(Field::SponsorByGurid))
        .is_none()
    {
        findings.add_with(without_sponsor, || {
            record.detail(
                None,
                format!("the {} has no sponsoring registrar", kind.noun()),
            )
        });
    }
}

/// The rules that need the TLD, which the header may give last, or all of an object's rows.
pub(super) fn check(dataset: &Dataset<'_>, findings: &mut Findings) {
    check_manifest(dataset, findings);
    let registry = dataset.registry;
    let occurrences = Occurrences::new(registry);
    for (entry, has, rows) in flags::objects_with_rows(registry) {
        let kind = entry.head.kind;
        if entry.origin.model == Model::Csv {
            occurrences.check(&entry, has, rows, findings);
        }
        let mut fault = |rule: &'static Rule, message: &dyn Fn() -> String| {
            findings.add_with(rule, || registry.detail(&entry, None, message()))
        };
        let (bad_name, bad_status) = match kind {
            Kind::Domain => (
                Some(&DOMAIN_HAS_INVALID_NAME),
                Some(&DOMAIN_HAS_INVALID_STATUS),
            ),
            Kind::Host => (Some(&HOST_HAS_INVALID_NAME), Some(&HOST_HAS_INVALID_STATUS)),
            Kind::Contact => (None, Some(&CONTACT_HAS_INVALID_STATUS)),
            Kind::Nndn => (Some(&NNDN_HAS_INVALID_NAME), None),
            _ => continue,
        };
        if let Some(rule) = bad_name {
            let name = registry.name(&entry);
            let outside = dataset.tld.filter(|tld| !is_under(name, tld));
            match (name_fault(name), outside) {
                (Some(reason), _) => fault(rule, &|| format!("the name {} {reason}", quote(name))),
                (None, Some(tld)) if kind != Kind::Host => fault(rule, &|| {
                    format!("the name {} is not under the TLD {tld}", quote(name))
                }),
                (None, None)
                    if kind == Kind::Host && dataset.tld.is_some() && has & flags::ADDRESS == 0 =>
                {
                    fault(&HOST_HAS_MISSING_IP_ADDRESS, &|| {
                        "the host is under the TLD, but has no address".to_owned()
                    });
                }
                _ => {}
            }
        }
        if let Some((rule, conflict)) = bad_status.zip(status_conflict(has)) {
            fault(rule, &|| conflict.clone());
        }
        if kind == Kind::Domain && has & flags::EXPIRED != 0 && has & pending(0) == 0 {
            fault(&DOMAIN_HAS_INVALID_EXDATE, &|| {
                "exDate is not after the watermark, yet the domain is not pendingDelete".to_owned()
            });
        }
        if kind == Kind::Contact && has & flags::POSTAL_TWICE != 0 {
            fault(&CONTACT_HAS_MULTIPLE_POSTALINFO_TYPES, &|| {
                "the contact has two addresses of the same type".to_owned()
            });
        }
    }
}

fn check_manifest(dataset: &Dataset<'_>, findings: &mut Findings) {
    let manifest = dataset.manifest;
    let contacts = manifest.count(Kind::Contact, None);
    if dataset.deposit_type == DepositType::Thin && contacts > 0 {
        let message = format!("a thin file holds {}", count(contacts, "contact"));
        findings.add(
            &CONTACTS_IN_THIN_FILE,
            Detail::new(message).file(&manifest.file),
        );
    }
    if let Some(prev_id) = manifest
        .prev_id
        .as_ref()
        .filter(|_| dataset.deposit_type.is_whole())
    {
        findings.add(
            &PREVID_IN_FULL_DEPOSIT,
            manifest.at(
                manifest.line,
                format!("a full deposit has the prevId {prev_id}"),
            ),
        );
    }
    if let Some(watermark) = manifest
        .watermark
        .as_ref()
        .filter(|watermark| !watermark.ends_with('Z'))
    {
        findings.add(
            &WATERMARK_NOT_UTC,
            manifest.at(
                manifest.watermark_line,
                format!("the watermark {watermark} does not end in Z"),
            ),
        );
    }
    let csv = manifest
        .csv_files()
        .filter(|file| file.encoding != encoding_rs::UTF_8 && !file.label.ends_with("ASCII"));
    for (file, encoding) in manifest
        .encoding
        .iter()
        .map(|encoding| (&manifest.file, encoding))
        .chain(csv.map(|file| (&file.name, &file.label)))
    {
        findings.add(
            &ENCODING_NOT_UTF8,
            Detail::new(format!("the file is in {}, not in UTF-8", clip(encoding))).file(file),
        );
    }
}

/// Capitals are tolerated in a `uName`, and so is a TLD left as an A-label.
fn is_unicode_form(given: &str, name: &str, unicode: &str) -> bool {
    let same = |(index, label): (usize, (&str, (&str, &str)))| {
        let (given, (ascii, unicode)) = label;
        given == unicode
            || given.to_lowercase() == unicode
            || (index == 0 && given.eq_ignore_ascii_case(ascii))
    };
    given.split('.').count() == name.split('.').count()
        && given
            .rsplit('.')
            .zip(name.rsplit('.').zip(unicode.rsplit('.')))
            .enumerate()
            .all(same)
}

/// Two spellings that IDNA maps to one name may look alike, so their code points are shown.
fn uname_mismatch(given: &str, unicode: &str) -> String {
    if given.to_ascii_lowercase().contains("xn--") || idna::domain_to_unicode(given).0 != unicode {
        return format!(
            "uName is {}, but the name in Unicode is {}",
            quote(given),
            quote(unicode)
        );
    }
    let (given, unicode) = (clip(given), clip(unicode));
    format!(
        "uName is not in IDNA's normal form (NFC): it is {}, but must be {}",
        given.escape_default(),
        unicode.escape_default()
    )
}

fn address_fault(value: &Value<'_>) -> Option<&'static str> {
    match (value.field, value.text.parse::<IpAddr>()) {
        (Field::AddressV4, Ok(IpAddr::V6(_))) => Some("is an IPv6 address, but is not marked v6"),
        (Field::AddressV6, Ok(IpAddr::V4(_))) => Some("is an IPv4 address, but is marked v6"),
        (_, Ok(_)) => None,
        (_, Err(_)) => Some("is not an IP address"),
    }
}

/// RFC 5731 §2.3, RFC 5732 §2.3, RFC 5733 §2.2.
fn status_conflict(has: u32) -> Option<String> {
    let pending_actions = || (0..ACTIONS.len()).filter(move |action| has & pending(*action) != 0);
    if has & flags::OK != 0 && has & flags::NOT_OK != 0 {
        return Some("the status ok is combined with another".to_owned());
    }
    if let Some(action) = pending_actions()
        .find(|action| has & prohibited(*action) != 0)
        .map(|action| ACTIONS[action])
    {
        return Some(format!(
            "pending{action} is combined with client{action}Prohibited or server{action}Prohibited"
        ));
    }
    let names = pending_actions().map(|action| format!("pending{}", ACTIONS[action]));
    (pending_actions().count() > 1).then(|| format!("{} exclude each other", list(names, "and")))
}
