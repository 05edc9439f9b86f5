//! The rules that whatever an object names is in the registry (RFC 9022 §8).

use super::Dataset;
use super::syntax::is_under;
use crate::escrow::cases::{integrity, rst2};
use crate::escrow::content::object::{Field, Kind, Record};
use crate::escrow::deposit::name::DepositType;
use crate::escrow::index::{ObjectIndex, Space};
use crate::report::Reported::{ErrorAs, In, WarningIn};
use crate::report::{Findings, Rule, Severity};
use crate::support::words::clip;

pub(crate) static RULES: &[&Rule] = &[
    &DOMAIN_HAS_INVALID_REGISTRANT,
    &DOMAIN_HAS_MISSING_CONTACT,
    &DOMAIN_HAS_MISSING_NAMESERVER,
    &DOMAIN_IDN_TABLE,
    &NNDN_IDN_TABLE,
    &DOMAIN_HAS_INVALID_CLID,
    &DOMAIN_HAS_INVALID_CRRR,
    &DOMAIN_HAS_INVALID_UPRR,
    &DOMAIN_HAS_INVALID_RERR,
    &DOMAIN_HAS_INVALID_ACRR,
    &HOST_HAS_INVALID_CLID,
    &HOST_HAS_INVALID_CRRR,
    &HOST_HAS_INVALID_UPRR,
    &CONTACT_HAS_UNKNOWN_CLID,
    &CONTACT_HAS_UNKNOWN_CRRR,
    &CONTACT_HAS_UNKNOWN_UPRR,
    &CONTACT_HAS_UNKNOWN_RERR,
    &CONTACT_HAS_UNKNOWN_ACRR,
    &REGISTRAR_REFERENCE,
    &ROW_WITHOUT_PARENT,
    &HOST_WITHOUT_DOMAIN,
    &ORIGINAL_NAME_MISSING,
    &DELETED_OBJECT_MISSING,
];

static DOMAIN_HAS_INVALID_REGISTRANT: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_REGISTRANT",
    severity: Severity::Error,
    statement: "A domain's registrant is in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow every contact that a domain uses.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static DOMAIN_HAS_MISSING_CONTACT: Rule = Rule {
    code: "RDE_DOMAIN_HAS_MISSING_CONTACT",
    severity: Severity::Error,
    statement: "A domain's admin, tech and billing contacts are in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow every contact that a domain uses.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static DOMAIN_HAS_MISSING_NAMESERVER: Rule = Rule {
    code: "RDE_DOMAIN_HAS_MISSING_NAMESERVER",
    severity: Severity::Error,
    statement: "The host objects that a domain uses, by name or by ROID, are in the registry.",
    source: "RFC 5731 §1.1",
    remedy: "Escrow every host that a domain uses.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static DOMAIN_IDN_TABLE: Rule = Rule {
    code: "RDE_IDN_OBJECT_MISSING",
    severity: Severity::Error,
    statement: "A domain's IDN table is in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow an idnTableRef for every table in use.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static NNDN_IDN_TABLE: Rule = Rule {
    code: "RDE_IDN_OBJECT_MISSING",
    severity: Severity::Error,
    statement: "An NNDN's IDN table is in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow an idnTableRef for every table in use.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_12)],
};

static DOMAIN_HAS_INVALID_CLID: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_CLID",
    severity: Severity::Error,
    statement: "The registrar that sponsors a domain is in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow every registrar that an object names, terminated ones too.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static DOMAIN_HAS_INVALID_CRRR: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_CRRR",
    severity: Severity::Error,
    statement: "The registrar that created a domain is in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow every registrar that an object names, terminated ones too.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static DOMAIN_HAS_INVALID_UPRR: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_UPRR",
    severity: Severity::Error,
    statement: "The registrar that last updated a domain is in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow every registrar that an object names, terminated ones too.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static DOMAIN_HAS_INVALID_RERR: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_RERR",
    severity: Severity::Error,
    statement: "The registrar that requested the transfer of a domain is in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow every registrar that an object names, terminated ones too.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static DOMAIN_HAS_INVALID_ACRR: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_ACRR",
    severity: Severity::Error,
    statement: "The registrar that acts on the transfer of a domain is in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow every registrar that an object names, terminated ones too.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_07)],
};

static HOST_HAS_INVALID_CLID: Rule = Rule {
    code: "RDE_HOST_HAS_INVALID_CLID",
    severity: Severity::Error,
    statement: "The registrar that sponsors a host is in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow every registrar that an object names, terminated ones too.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_08)],
};

static HOST_HAS_INVALID_CRRR: Rule = Rule {
    code: "RDE_HOST_HAS_INVALID_CRRR",
    severity: Severity::Error,
    statement: "The registrar that created a host is in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow every registrar that an object names, terminated ones too.",
    cases: &[
        In(&integrity::REFERENCES),
        ErrorAs(&rst2::RDE_08, "RDE_HOST_HAS_INVALID_CLID"),
    ],
};

static HOST_HAS_INVALID_UPRR: Rule = Rule {
    code: "RDE_HOST_HAS_INVALID_UPRR",
    severity: Severity::Error,
    statement: "The registrar that last updated a host is in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow every registrar that an object names, terminated ones too.",
    cases: &[
        In(&integrity::REFERENCES),
        ErrorAs(&rst2::RDE_08, "RDE_HOST_HAS_INVALID_CLID"),
    ],
};

static CONTACT_HAS_UNKNOWN_CLID: Rule = Rule {
    code: "RDE_CONTACT_HAS_UNKNOWN_CLID",
    severity: Severity::Error,
    statement: "The registrar that sponsors a contact is in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow every registrar that an object names, terminated ones too.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_09)],
};

static CONTACT_HAS_UNKNOWN_CRRR: Rule = Rule {
    code: "RDE_CONTACT_HAS_UNKNOWN_CRRR",
    severity: Severity::Error,
    statement: "The registrar that created a contact is in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow every registrar that an object names, terminated ones too.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_09)],
};

static CONTACT_HAS_UNKNOWN_UPRR: Rule = Rule {
    code: "RDE_CONTACT_HAS_UNKNOWN_UPRR",
    severity: Severity::Error,
    statement: "The registrar that last updated a contact is in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow every registrar that an object names, terminated ones too.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_09)],
};

static CONTACT_HAS_UNKNOWN_RERR: Rule = Rule {
    code: "RDE_CONTACT_HAS_UNKNOWN_RERR",
    severity: Severity::Error,
    statement: "The registrar that requested the transfer of a contact is in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow every registrar that an object names, terminated ones too.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_09)],
};

static CONTACT_HAS_UNKNOWN_ACRR: Rule = Rule {
    code: "RDE_CONTACT_HAS_UNKNOWN_ACRR",
    severity: Severity::Error,
    statement: "The registrar that acts on the transfer of a contact is in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow every registrar that an object names, terminated ones too.",
    cases: &[In(&integrity::REFERENCES), In(&rst2::RDE_09)],
};

static REGISTRAR_REFERENCE: Rule = Rule {
    code: "RDE_REGISTRAR_REFERENCE_MISSING",
    severity: Severity::Error,
    statement: "A registrar that any other field names is in the registry.",
    source: "RFC 9022 §8",
    remedy: "Escrow every registrar that an object names, terminated ones too.",
    cases: &[In(&integrity::REFERENCES), WarningIn(&rst2::RDE_10)],
};

static ROW_WITHOUT_PARENT: Rule = Rule {
    code: "RDE_CSV_ROW_WITHOUT_PARENT",
    severity: Severity::Error,
    statement: "Each row of a child table belongs to an object of the parent table.",
    source: "RFC 9022 §4.6.1",
    remedy: "Export all tables from one snapshot, with one filter.",
    cases: &[
        In(&integrity::REFERENCES),
        ErrorAs(&rst2::RDE_04, "RDE_INVALID_CSV"),
    ],
};

static HOST_WITHOUT_DOMAIN: Rule = Rule {
    code: "RDE_HOST_HAS_MISSING_DOMAIN",
    severity: Severity::Warning,
    statement: "A host under the TLD lies in a domain of the registry.",
    source: "RFC 5732 §1.1",
    remedy: "Escrow the domain or, if it is gone, delete or rename its hosts.",
    cases: &[In(&integrity::REFERENCES)],
};

static ORIGINAL_NAME_MISSING: Rule = Rule {
    code: "RDE_ORIGINAL_NAME_MISSING",
    severity: Severity::Warning,
    statement: "The originalName of a domain or an NNDN is a domain of the registry.",
    source: "RFC 9022 §5.1.1.1, §5.6.1.1",
    remedy: "Escrow the original domain or, if it is gone, release its variants.",
    cases: &[In(&integrity::REFERENCES)],
};

static DELETED_OBJECT_MISSING: Rule = Rule {
    code: "RDE_DELETED_OBJECT_MISSING",
    severity: Severity::Warning,
    statement: "What a deposit deletes is in the registry that it builds on.",
    source: "RFC 8909 §5.1.3",
    remedy: "Check the name, and that no earlier deposit left the object out. One that came and went between two deposits needs no delete.",
    cases: &[In(&integrity::REFERENCES)],
};

pub(super) fn check(dataset: &Dataset<'_>, findings: &mut Findings) {
    let registry = dataset.registry;
    let whole = if registry.has_history() {
        "the rebuilt registry"
    } else {
        "the deposit"
    };
    let is_thin_without_tables = dataset.deposit_type == DepositType::Thin
        && dataset.manifest.count(Kind::IdnTable, None) == 0;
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
                    if dataset.deposit_type == DepositType::Thin =>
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
pub(super) fn delete(registry: &mut ObjectIndex, record: &Record<'_>, findings: &mut Findings) {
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
