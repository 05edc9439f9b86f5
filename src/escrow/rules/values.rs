//! The rules on values: names, addresses, dates and statuses.

use std::net::IpAddr;

use super::Dataset;
use super::occurrences::Occurrences;
use super::syntax::{is_country, is_email, is_under, name_fault};
use super::traits::{self, ACTIONS, pending, prohibited};
use crate::escrow::content::object::{Field, Kind, Model, Record, Role, Value};
use crate::escrow::moment::Moment;
use crate::escrow::name::Class;
use crate::report::catalogue::Rule;
use crate::report::catalogue::objects::*;
use crate::report::{Detail, Findings};
use crate::words::{clip, count, list, quote};

/// The rules that one record answers by itself.
pub(super) fn check_record(
    record: &Record<'_>,
    watermark: Option<Moment>,
    findings: &mut Findings,
) {
    let (kind, created) = (record.kind, record.get(Field::Created));
    let created_at = created.and_then(|created| Moment::parse(created.text));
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
                if Moment::parse(text)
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
    for (entry, has, rows) in traits::objects_with_rows(registry) {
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
                    if kind == Kind::Host
                        && dataset.tld.is_some()
                        && has & traits::ADDRESS == 0 =>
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
        if kind == Kind::Domain && has & traits::EXPIRED != 0 && has & pending(0) == 0 {
            fault(&DOMAIN_HAS_INVALID_EXDATE, &|| {
                "exDate is not after the watermark, yet the domain is not pendingDelete".to_owned()
            });
        }
        if kind == Kind::Contact && has & traits::POSTAL_TWICE != 0 {
            fault(&CONTACT_HAS_MULTIPLE_POSTALINFO_TYPES, &|| {
                "the contact has two addresses of the same type".to_owned()
            });
        }
    }
}

fn check_manifest(dataset: &Dataset<'_>, findings: &mut Findings) {
    let manifest = dataset.manifest;
    let contacts = manifest.count(Kind::Contact, None);
    if dataset.class == Class::Thin && contacts > 0 {
        let message = format!("a thin file holds {}", count(contacts, "contact"));
        findings.add(
            &CONTACTS_IN_THIN_FILE,
            Detail::new(message).file(&manifest.file),
        );
    }
    if let Some(prev_id) = manifest
        .prev_id
        .as_ref()
        .filter(|_| dataset.class.is_whole())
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
    if has & traits::OK != 0 && has & traits::NOT_OK != 0 {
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
