//! The rules that whatever an object names is in the registry (RFC 9022 §8).

use super::Dataset;
use super::syntax::is_under;
use crate::escrow::content::object::{Field, Kind, Record};
use crate::escrow::name::Class;
use crate::escrow::registry::{Registry, Space};
use crate::report::Findings;
use crate::report::catalogue::Rule;
use crate::report::catalogue::objects::*;
use crate::words::clip;

pub(super) fn check(dataset: &Dataset<'_>, findings: &mut Findings) {
    let registry = dataset.registry;
    let whole = if registry.has_history() {
        "the rebuilt registry"
    } else {
        "the deposit"
    };
    let is_thin_without_tables =
        dataset.class == Class::Thin && dataset.manifest.count(Kind::IdnTable, None) == 0;
    let (mut host_names, mut gurids) = (
        vec![false; registry.len(Space::HostName)],
        vec![false; registry.len(Space::Gurid)],
    );
    for entry in registry.objects() {
        let (field, present) = match entry.head.kind {
            Kind::Host => (Field::Key, &mut host_names),
            Kind::Registrar => (Field::Gurid, &mut gurids),
            _ => continue,
        };
        if let Some(link) = entry.link(field) {
            present[link.target as usize] = true;
        }
    }
    for entry in registry.entries() {
        let kind = entry.head.kind;
        if !entry.is_object() && !registry.has(kind, entry.head.owner) {
            let message = || {
                format!(
                    "the row belongs to {}, which is not in {whole}",
                    kind.label(registry.name(&entry))
                )
            };
            findings.add_with(&ROW_WITHOUT_PARENT, || {
                registry.detail(&entry, None, message())
            });
        }
        if kind == Kind::Host && entry.is_object() && lacks_domain(dataset, registry.name(&entry)) {
            findings.add_with(&HOST_WITHOUT_DOMAIN, || {
                let message =
                    format!("the host is under the TLD, but its domain is not in {whole}");
                registry.detail(&entry, None, message)
            });
        }
        for link in entry
            .links()
            .filter(|link| !matches!(link.field, Field::Key | Field::Roid | Field::Gurid))
        {
            let Some(space) = Space::of(kind, link.field) else {
                continue;
            };
            let found = match space {
                // A thin deposit leaves contacts and hosts out by design.
                Space::Key(Kind::Contact | Kind::Host) | Space::HostName
                    if dataset.class == Class::Thin =>
                {
                    true
                }
                Space::Key(Kind::IdnTable) if is_thin_without_tables => true,
                Space::Key(kind) => registry.has(kind, link.target),
                Space::HostName => host_names[link.target as usize],
                Space::Gurid | Space::Roid => gurids[link.target as usize],
            };
            if !found {
                let message = || {
                    format!(
                        "{} {} is not in {whole}",
                        role(link.field),
                        clip(registry.text(space, link.target))
                    )
                };
                findings.add_with(rule(kind, link.field), || {
                    registry.detail(&entry, Some(link), message())
                });
            }
        }
    }
}

/// Applies a deletion, and warns if the registry is known and has no such object.
pub(super) fn delete(registry: &mut Registry, record: &Record<'_>, findings: &mut Findings) {
    let was_there = registry.delete(record);
    if !was_there
        && registry.has_history()
        && let Some(label) = record.label()
    {
        findings.add_with(&DELETED_OBJECT_MISSING, || {
            record.detail(
                None,
                format!("{label} is deleted, but is not in the rebuilt registry"),
            )
        });
    }
}

/// Whether a host lies under the TLD, but neither is a domain nor lies under one.
fn lacks_domain(dataset: &Dataset<'_>, host: &str) -> bool {
    let is_domain = |name: &str| dataset.registry.has_domain(name);
    let mut parents = host.match_indices('.').map(|(dot, _)| &host[dot + 1..]);
    dataset.tld.is_some_and(|tld| is_under(host, tld))
        && !parents.any(is_domain)
        && !is_domain(host)
}

fn role(field: Field) -> &'static str {
    match field {
        Field::Registrant => "registrant",
        Field::Contact => "contact",
        Field::HostByName => "name server",
        Field::HostByRoid => "name server with the ROID",
        Field::IdnTable => "IDN table",
        Field::OriginalName => "original domain",
        Field::Sponsor => "sponsoring registrar",
        Field::SponsorByGurid => "sponsoring registrar with the IANA id",
        Field::Creator => "creating registrar",
        Field::Updater => "updating registrar",
        Field::TransferRequester => "requesting registrar",
        _ => "acting registrar",
    }
}

fn rule(kind: Kind, field: Field) -> &'static Rule {
    match (kind, field) {
        (_, Field::Registrant) => &DOMAIN_HAS_INVALID_REGISTRANT,
        (_, Field::Contact) => &DOMAIN_HAS_MISSING_CONTACT,
        (_, Field::HostByName | Field::HostByRoid) => &DOMAIN_HAS_MISSING_NAMESERVER,
        (_, Field::OriginalName) => &ORIGINAL_NAME_MISSING,
        (Kind::Nndn, Field::IdnTable) => &NNDN_IDN_TABLE,
        (_, Field::IdnTable) => &DOMAIN_IDN_TABLE,
        (Kind::Domain, Field::Sponsor | Field::SponsorByGurid) => &DOMAIN_HAS_INVALID_CLID,
        (Kind::Domain, Field::Creator) => &DOMAIN_HAS_INVALID_CRRR,
        (Kind::Domain, Field::Updater) => &DOMAIN_HAS_INVALID_UPRR,
        (Kind::Domain, Field::TransferRequester) => &DOMAIN_HAS_INVALID_RERR,
        (Kind::Domain, Field::TransferActor) => &DOMAIN_HAS_INVALID_ACRR,
        (Kind::Host, Field::Sponsor | Field::SponsorByGurid) => &HOST_HAS_INVALID_CLID,
        (Kind::Host, Field::Creator) => &HOST_HAS_INVALID_CRRR,
        (Kind::Host, Field::Updater) => &HOST_HAS_INVALID_UPRR,
        (Kind::Contact, Field::Sponsor | Field::SponsorByGurid) => &CONTACT_HAS_UNKNOWN_CLID,
        (Kind::Contact, Field::Creator) => &CONTACT_HAS_UNKNOWN_CRRR,
        (Kind::Contact, Field::Updater) => &CONTACT_HAS_UNKNOWN_UPRR,
        (Kind::Contact, Field::TransferRequester) => &CONTACT_HAS_UNKNOWN_RERR,
        (Kind::Contact, Field::TransferActor) => &CONTACT_HAS_UNKNOWN_ACRR,
        _ => &REGISTRAR_REFERENCE,
    }
}
