//! The rules that only ICANN's Registry System Testing v2.0 has, most of which need its inputs.

use std::collections::BTreeSet;

use super::policy::POLICY_UNSUPPORTED;
use super::{Dataset, flags};
use crate::escrow::cases::rst2;
use crate::escrow::config::rst2_inputs::{DataModel, HostModel, Rst2Inputs};
use crate::escrow::content::metadata::{EPP_PARAMS, HEADER, ListedUri, POLICY, canonical_number};
use crate::escrow::content::object::{Field, Kind, Model, Record, StandardObject};
use crate::escrow::index::Entry;
use crate::report::Reported::In;
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::words::{clip, quote};
use crate::xml::ietf;

pub(crate) static RULES: &[&Rule] = &[
    &UNEXPECTED_OBJECT_URI,
    &MISSING_OBJECT_URI,
    &MENU_AND_HEADER_URIS_DIFFER,
    &MENU_AND_HEADER_DIFFER_LITERALLY,
    &DOMAIN_OBJECT_MISSING,
    &HOST_OBJECT_MISSING,
    &CONTACT_OBJECT_MISSING,
    &REGISTRAR_OBJECT_MISSING,
    &DOMAIN_HAS_INVALID_ROID,
    &HOST_HAS_INVALID_ROID,
    &CONTACT_HAS_INVALID_ROID,
    &DOMAIN_HAS_MISSING_REGISTRANT,
    &DOMAIN_HAS_MISSING_CRDATE,
    &DOMAIN_HAS_MISSING_EXDATE,
    &DOMAIN_HAS_UNEXPECTED_HOST_OBJECTS,
    &DOMAIN_HAS_UNEXPECTED_HOST_ATTRIBUTES,
    &REGISTRAR_HAS_MISSING_ID,
    &REGISTRAR_HAS_MISSING_NAME,
    &REGISTRAR_HAS_MISSING_GURID,
    &REGISTRAR_HAS_INVALID_GURID,
    &IDN_OBJECT_INVALID,
    &IDN_OBJECT_MISSING,
    &IDN_OBJECT_UNEXPECTED,
    &MISSING_EPP_PARAMS_OBJECT,
    &EPP_PARAMS_UNEXPECTED_OBJURI,
    &EPP_PARAMS_MISSING_OBJURI,
    &EPP_PARAMS_UNEXPECTED_EXTURI,
    &EPP_PARAMS_MISSING_EXTURI,
    &POLICY_OBJECT_MISSING,
    &POLICY_OBJECT_MISSING_OBJECTS,
    &POLICY_AGAINST_MODEL,
    &ISREQUIRED_ATTRIBUTE_IS_ABSENT,
    &ISREQUIRED_ATTRIBUTE_IS_FALSE,
    &ISREQUIRED_ATTRIBUTE_IS_TRUE,
    &MODEL_INFERRED,
    &REPOSITORY_IDS_NOT_CHECKED,
    &REGISTRAR_IDS_NOT_CHECKED,
    &IDN_TABLES_NOT_CHECKED,
    &EXTENSIONS_NOT_CHECKED,
];

static UNEXPECTED_OBJECT_URI: Rule = Rule {
    code: "RDE_UNEXPECTED_OBJECT_URI",
    severity: Severity::Error,
    statement: "Menu and header list no object type that ICANN's table or the registry's models exclude, and IDN tables only if the TLD has some.",
    source: "ICANN RST v2.0, rde-05",
    remedy: "Make the deposit agree with the registry's model, or correct --data-model, --host-model and --idn-table.",
    cases: &[In(&rst2::RDE_05)],
};

static MISSING_OBJECT_URI: Rule = Rule {
    code: "RDE_MISSING_OBJECT_URI",
    severity: Severity::Error,
    statement: "The header counts at least one domain, registrar and EPP parameters object, and the contacts, hosts and IDN tables that the registry's models call for.",
    source: "ICANN RST v2.0, rde-05",
    remedy: "Make the deposit agree with the registry's model, or correct --data-model and --host-model.",
    cases: &[In(&rst2::RDE_05)],
};

static MENU_AND_HEADER_URIS_DIFFER: Rule = Rule {
    code: "RDE_MENU_AND_HEADER_URIS_DIFFER",
    severity: Severity::Error,
    statement: "The menu and the header's counts list the same namespaces, apart from those of header and policy.",
    source: "ICANN RST v2.0, rde-05",
    remedy: "List each object type in both, or in neither.",
    cases: &[In(&rst2::RDE_05)],
};

static MENU_AND_HEADER_DIFFER_LITERALLY: Rule = Rule {
    code: "RDE_MENU_AND_HEADER_DIFFER_LITERALLY",
    severity: Severity::Warning,
    statement: "The namespaces of header and policy stand in both the menu and the counts, or in neither, in case ICANN compares the lists literally.",
    source: "ICANN RST v2.0, rde-05",
    remedy: "Take these namespaces out of the menu and the counts.",
    cases: &[In(&rst2::RDE_05)],
};

static DOMAIN_OBJECT_MISSING: Rule = Rule {
    code: "RDE_DOMAIN_OBJECT_MISSING",
    severity: Severity::Error,
    statement: "The deposit holds at least one domain.",
    source: "ICANN RST v2.0, rde-07",
    remedy: "Create a domain before making the test deposit.",
    cases: &[In(&rst2::RDE_07)],
};

static HOST_OBJECT_MISSING: Rule = Rule {
    code: "RDE_HOST_OBJECT_MISSING",
    severity: Severity::Error,
    statement: "The deposit holds at least one host, if hosts are objects.",
    source: "ICANN RST v2.0, rde-08",
    remedy: "Create a host before making the test deposit.",
    cases: &[In(&rst2::RDE_08)],
};

static CONTACT_OBJECT_MISSING: Rule = Rule {
    code: "RDE_CONTACT_OBJECT_MISSING",
    severity: Severity::Error,
    statement: "The deposit holds at least one contact, unless the data model is minimum.",
    source: "ICANN RST v2.0, rde-09",
    remedy: "Create a contact before making the test deposit.",
    cases: &[In(&rst2::RDE_09)],
};

static REGISTRAR_OBJECT_MISSING: Rule = Rule {
    code: "RDE_REGISTRAR_OBJECT_MISSING",
    severity: Severity::Error,
    statement: "The deposit holds at least one registrar.",
    source: "ICANN RST v2.0, rde-10",
    remedy: "Create a registrar before making the test deposit.",
    cases: &[In(&rst2::RDE_10)],
};

static DOMAIN_HAS_INVALID_ROID: Rule = Rule {
    code: "RDE_DOMAIN_HAS_INVALID_ROID",
    severity: Severity::Error,
    statement: "A domain's ROID ends in a repository id that IANA has registered.",
    source: "ICANN RST v2.0, rde-07",
    remedy: "Register the repository id with IANA, or use the registered one.",
    cases: &[In(&rst2::RDE_07)],
};

static HOST_HAS_INVALID_ROID: Rule = Rule {
    code: "RDE_HOST_HAS_INVALID_ROID",
    severity: Severity::Error,
    statement: "A host's ROID ends in a repository id that IANA has registered.",
    source: "ICANN RST v2.0, rde-08",
    remedy: "Register the repository id with IANA, or use the registered one.",
    cases: &[In(&rst2::RDE_08)],
};

static CONTACT_HAS_INVALID_ROID: Rule = Rule {
    code: "RDE_CONTACT_HAS_INVALID_ROID",
    severity: Severity::Error,
    statement: "A contact's ROID ends in a repository id that IANA has registered.",
    source: "ICANN RST v2.0, rde-09",
    remedy: "Register the repository id with IANA, or use the registered one.",
    cases: &[In(&rst2::RDE_09)],
};

static DOMAIN_HAS_MISSING_REGISTRANT: Rule = Rule {
    code: "RDE_DOMAIN_HAS_MISSING_REGISTRANT",
    severity: Severity::Error,
    statement: "Under the data model maximum, every domain has a registrant.",
    source: "ICANN RST v2.0, rde-07",
    remedy: "Make the deposit agree with the registry's model, or correct --data-model and --host-model.",
    cases: &[In(&rst2::RDE_07)],
};

static DOMAIN_HAS_MISSING_CRDATE: Rule = Rule {
    code: "RDE_DOMAIN_HAS_MISSING_CRDATE",
    severity: Severity::Error,
    statement: "A domain has a creation date.",
    source: "ICANN RST v2.0, rde-07",
    remedy: "Escrow crDate.",
    cases: &[In(&rst2::RDE_07)],
};

static DOMAIN_HAS_MISSING_EXDATE: Rule = Rule {
    code: "RDE_DOMAIN_HAS_MISSING_EXDATE",
    severity: Severity::Error,
    statement: "A domain has an expiry date.",
    source: "ICANN RST v2.0, rde-07",
    remedy: "Escrow exDate.",
    cases: &[In(&rst2::RDE_07)],
};

static DOMAIN_HAS_UNEXPECTED_HOST_OBJECTS: Rule = Rule {
    code: "RDE_DOMAIN_HAS_UNEXPECTED_HOST_OBJECTS",
    severity: Severity::Error,
    statement: "Under the host model attributes, no domain uses host objects.",
    source: "ICANN RST v2.0, rde-07",
    remedy: "Make the deposit agree with the registry's model, or correct --data-model and --host-model.",
    cases: &[In(&rst2::RDE_07)],
};

static DOMAIN_HAS_UNEXPECTED_HOST_ATTRIBUTES: Rule = Rule {
    code: "RDE_DOMAIN_HAS_UNEXPECTED_HOST_ATTRIBUTES",
    severity: Severity::Error,
    statement: "Under the host model objects, no domain uses host attributes.",
    source: "ICANN RST v2.0, rde-07",
    remedy: "Make the deposit agree with the registry's model, or correct --data-model and --host-model.",
    cases: &[In(&rst2::RDE_07)],
};

static REGISTRAR_HAS_MISSING_ID: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_MISSING_ID",
    severity: Severity::Error,
    statement: "A registrar has an id, and not only an IANA id.",
    source: "ICANN RST v2.0, rde-10",
    remedy: "Add fId to the registrar table.",
    cases: &[In(&rst2::RDE_10)],
};

static REGISTRAR_HAS_MISSING_NAME: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_MISSING_NAME",
    severity: Severity::Error,
    statement: "A registrar has a name that is not blank.",
    source: "ICANN RST v2.0, rde-10",
    remedy: "Escrow the registrar's name.",
    cases: &[In(&rst2::RDE_10)],
};

static REGISTRAR_HAS_MISSING_GURID: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_MISSING_GURID",
    severity: Severity::Error,
    statement: "A registrar has an IANA id.",
    source: "ICANN RST v2.0, rde-10",
    remedy: "Escrow gurid; IANA has reserved ids for a registry's own accounts.",
    cases: &[In(&rst2::RDE_10)],
};

static REGISTRAR_HAS_INVALID_GURID: Rule = Rule {
    code: "RDE_REGISTRAR_HAS_INVALID_GURID",
    severity: Severity::Error,
    statement: "A registrar's IANA id is in IANA's list.",
    source: "ICANN RST v2.0, rde-10",
    remedy: "Correct the id, or supply a current list with --iana-registrar-ids.",
    cases: &[In(&rst2::RDE_10)],
};

static IDN_OBJECT_INVALID: Rule = Rule {
    code: "RDE_IDN_OBJECT_INVALID",
    severity: Severity::Error,
    statement: "An IDN table's url and urlPolicy are absolute URLs.",
    source: "ICANN RST v2.0, rde-11",
    remedy: "Write the whole URL, with scheme and host.",
    cases: &[In(&rst2::RDE_11)],
};

static IDN_OBJECT_MISSING: Rule = Rule {
    code: "RDE_IDN_OBJECT_MISSING",
    severity: Severity::Error,
    statement: "Each IDN table of the TLD is in the deposit, with its language tag as id.",
    source: "ICANN RST v2.0, rde-11",
    remedy: "Escrow an idnTableRef for each table, or correct --idn-table.",
    cases: &[In(&rst2::RDE_11)],
};

static IDN_OBJECT_UNEXPECTED: Rule = Rule {
    code: "RDE_IDN_OBJECT_UNEXPECTED",
    severity: Severity::Error,
    statement: "Each IDN table in the deposit is one of the TLD's.",
    source: "ICANN RST v2.0, rde-11",
    remedy: "Use the table's language tag as its id, or correct --idn-table.",
    cases: &[In(&rst2::RDE_11)],
};

static MISSING_EPP_PARAMS_OBJECT: Rule = Rule {
    code: "RDE_MISSING_EPP_PARAMS_OBJECT",
    severity: Severity::Error,
    statement: "The deposit holds an EPP parameters object.",
    source: "ICANN RST v2.0, rde-13",
    remedy: "Escrow eppParams, with the content of the server's greeting.",
    cases: &[In(&rst2::RDE_13)],
};

static EPP_PARAMS_UNEXPECTED_OBJURI: Rule = Rule {
    code: "RDE_EPP_PARAMS_UNEXPECTED_OBJURI",
    severity: Severity::Error,
    statement: "Each objURI is a registered object mapping that the registry's models allow.",
    source: "ICANN RST v2.0, rde-13",
    remedy: "Make the deposit agree with the registry's model, or correct --data-model and --host-model.",
    cases: &[In(&rst2::RDE_13)],
};

static EPP_PARAMS_MISSING_OBJURI: Rule = Rule {
    code: "RDE_EPP_PARAMS_MISSING_OBJURI",
    severity: Severity::Error,
    statement: "The EPP parameters list the domain mapping, and the host and contact mappings where the registry's models use them.",
    source: "ICANN RST v2.0, rde-13",
    remedy: "Make the deposit agree with the registry's model, or correct --data-model and --host-model.",
    cases: &[In(&rst2::RDE_13)],
};

static EPP_PARAMS_UNEXPECTED_EXTURI: Rule = Rule {
    code: "RDE_EPP_PARAMS_UNEXPECTED_EXTURI",
    severity: Severity::Error,
    statement: "Each extURI is in the EPP Extension Registry.",
    source: "ICANN RST v2.0, rde-13",
    remedy: "Register the extension with IANA, or stop offering it.",
    cases: &[In(&rst2::RDE_13)],
};

static EPP_PARAMS_MISSING_EXTURI: Rule = Rule {
    code: "RDE_EPP_PARAMS_MISSING_EXTURI",
    severity: Severity::Error,
    statement: "The EPP parameters list secDNS-1.1 and rgp-1.0.",
    source: "ICANN RST v2.0, rde-13",
    remedy: "Offer both extensions, and list them under svcExtension.",
    cases: &[In(&rst2::RDE_13)],
};

static POLICY_OBJECT_MISSING: Rule = Rule {
    code: "RDE_POLICY_OBJECT_MISSING",
    severity: Severity::Error,
    statement: "Under the data model maximum, the deposit has a policy.",
    source: "ICANN RST v2.0, rde-14",
    remedy: "Add a policy that requires rdeDomain:registrant.",
    cases: &[In(&rst2::RDE_14)],
};

static POLICY_OBJECT_MISSING_OBJECTS: Rule = Rule {
    code: "RDE_POLICY_OBJECT_MISSING_OBJECTS",
    severity: Severity::Warning,
    statement: "Under the data model maximum, ICANN asks for any policy, but only one that requires a registrant states that model.",
    source: "ICANN RST v2.0, rde-14",
    remedy: "Add a policy that requires rdeDomain:registrant.",
    cases: &[In(&rst2::RDE_14)],
};

static POLICY_AGAINST_MODEL: Rule = Rule {
    code: "RDE_POLICY_OBJECT_INVALID",
    severity: Severity::Error,
    statement: "Under the other data models, no policy requires a registrant.",
    source: "ICANN RST v2.0, rde-14",
    remedy: "Make the deposit agree with the registry's model, or correct --data-model and --host-model.",
    cases: &[In(&rst2::RDE_14)],
};

static ISREQUIRED_ATTRIBUTE_IS_ABSENT: Rule = Rule {
    code: "RDE_ISREQUIRED_ATTRIBUTE_IS_ABSENT",
    severity: Severity::Error,
    statement: "Under the data model maximum, the domain table's fRegistrant has isRequired.",
    source: "ICANN RST v2.0, rde-15",
    remedy: "Write <rdeCsv:fRegistrant isRequired=\"true\"/>.",
    cases: &[In(&rst2::RDE_15)],
};

static ISREQUIRED_ATTRIBUTE_IS_FALSE: Rule = Rule {
    code: "RDE_ISREQUIRED_ATTRIBUTE_IS_FALSE",
    severity: Severity::Error,
    statement: "Under the data model maximum, that attribute is true.",
    source: "ICANN RST v2.0, rde-15",
    remedy: "Write <rdeCsv:fRegistrant isRequired=\"true\"/>.",
    cases: &[In(&rst2::RDE_15)],
};

static ISREQUIRED_ATTRIBUTE_IS_TRUE: Rule = Rule {
    code: "RDE_ISREQUIRED_ATTRIBUTE_IS_TRUE",
    severity: Severity::Error,
    statement: "Under the other data models, that attribute is absent or false.",
    source: "ICANN RST v2.0, rde-15",
    remedy: "Remove isRequired from fRegistrant.",
    cases: &[In(&rst2::RDE_15)],
};

static MODEL_INFERRED: Rule = Rule {
    code: "RDE_MODEL_INFERRED",
    severity: Severity::Note,
    statement: "Without --data-model or --host-model, the model is inferred from the deposit, and the report says so.",
    source: "ICANN RST v2.0, rde-05",
    remedy: "",
    cases: &[In(&rst2::RDE_05)],
};

static REPOSITORY_IDS_NOT_CHECKED: Rule = Rule {
    code: "RDE_CHECK_NOT_RUN",
    severity: Severity::Note,
    statement: "Repository ids are looked up only if --iana-repository-ids is given; otherwise the report says so.",
    source: "ICANN RST v2.0, rde-07",
    remedy: "",
    cases: &[In(&rst2::RDE_07), In(&rst2::RDE_08), In(&rst2::RDE_09)],
};

static REGISTRAR_IDS_NOT_CHECKED: Rule = Rule {
    code: "RDE_CHECK_NOT_RUN",
    severity: Severity::Note,
    statement: "IANA ids are looked up only if --iana-registrar-ids is given; otherwise the report says so.",
    source: "ICANN RST v2.0, rde-10",
    remedy: "",
    cases: &[In(&rst2::RDE_10)],
};

static IDN_TABLES_NOT_CHECKED: Rule = Rule {
    code: "RDE_CHECK_NOT_RUN",
    severity: Severity::Note,
    statement: "The IDN tables are compared with the TLD's only if --idn-table is given; otherwise the report says so.",
    source: "ICANN RST v2.0, rde-11",
    remedy: "",
    cases: &[In(&rst2::RDE_11)],
};

static EXTENSIONS_NOT_CHECKED: Rule = Rule {
    code: "RDE_CHECK_NOT_RUN",
    severity: Severity::Note,
    statement: "EPP namespaces are looked up only if --epp-extensions is given; otherwise the report says so.",
    source: "ICANN RST v2.0, rde-13",
    remedy: "",
    cases: &[In(&rst2::RDE_13)],
};

/// What decides which of ICANN's cases apply.
#[derive(Clone, Copy)]
pub(crate) struct Profile {
    pub data_model: DataModel,
    pub host_model: HostModel,
    pub has_idn_tables: bool,
    pub has_nndns: bool,
    pub has_xml_domains: bool,
    pub has_csv_domains: bool,
}

pub(super) fn check_record(record: &Record<'_>, inputs: &Rst2Inputs, findings: &mut Findings) {
    let mut require = |field: Field, rule: &'static Rule, what: &str| {
        if record.get(field).is_none() {
            findings.add_with(rule, || {
                record.detail(None, format!("the {} has no {what}", record.kind.noun()))
            });
        }
    };
    match record.kind {
        Kind::Domain => {
            require(Field::Created, &DOMAIN_HAS_MISSING_CRDATE, "crDate");
            require(Field::Expires, &DOMAIN_HAS_MISSING_EXDATE, "exDate");
        }
        Kind::Registrar => {
            require(Field::Key, &REGISTRAR_HAS_MISSING_ID, "id");
            require(Field::RegistrarName, &REGISTRAR_HAS_MISSING_NAME, "name");
            require(Field::Gurid, &REGISTRAR_HAS_MISSING_GURID, "gurid");
        }
        _ => {}
    }
    for value in record.values {
        let text = value.text;
        let (rule, fault) = match (record.kind, value.field) {
            (kind, Field::Roid) => {
                let rule = match kind {
                    Kind::Domain => &DOMAIN_HAS_INVALID_ROID,
                    Kind::Host => &HOST_HAS_INVALID_ROID,
                    _ => &CONTACT_HAS_INVALID_ROID,
                };
                let is_unregistered = text
                    .split_once('-')
                    .zip(inputs.repository_ids.as_ref())
                    .is_some_and(|((_, id), registered)| !registered.contains(id));
                if !is_unregistered {
                    continue;
                }
                (rule, "ends in a repository id that IANA has not registered")
            }
            (_, Field::Gurid)
                if inputs
                    .registrar_ids
                    .as_ref()
                    .is_some_and(|ids| !ids.contains(canonical_number(text))) =>
            {
                (
                    &REGISTRAR_HAS_INVALID_GURID,
                    "is not in IANA's list of registrar ids",
                )
            }
            (_, Field::Url)
                if text.contains(' ') || !url::Url::parse(text).is_ok_and(|url| url.has_host()) =>
            {
                (&IDN_OBJECT_INVALID, "is not a URL")
            }
            _ => continue,
        };
        findings.add_with(rule, || {
            record.detail(Some(value), format!("{} {fault}", quote(text)))
        });
    }
}

/// `registrant_policy` is the line of a policy that requires a registrant.
pub(super) fn check(
    dataset: &Dataset<'_>,
    registrant_policy: Option<u64>,
    findings: &mut Findings,
) -> Profile {
    let profile = profile(dataset, registrant_policy.is_some(), findings);
    let (manifest, inputs) = (dataset.manifest, dataset.rst2_inputs());
    object_types(dataset, profile, findings);
    domains(dataset, profile, findings);
    idn_tables(dataset, findings);
    epp_params(dataset, profile, findings);
    registrant_required(dataset, profile, registrant_policy, findings);
    let (has_hosts, has_contacts) = (
        profile.host_model == HostModel::Objects,
        profile.data_model != DataModel::Minimum,
    );
    for (kind, needed, rule) in [
        (Kind::Domain, true, &DOMAIN_OBJECT_MISSING),
        (Kind::Host, has_hosts, &HOST_OBJECT_MISSING),
        (Kind::Contact, has_contacts, &CONTACT_OBJECT_MISSING),
        (Kind::Registrar, true, &REGISTRAR_OBJECT_MISSING),
    ] {
        if needed && manifest.count(kind, None) == 0 {
            findings.add(
                rule,
                Detail::new(format!("the deposit holds no {}", kind.noun())).file(&manifest.file),
            );
        }
    }
    for (absent, rule, note) in [
        (
            inputs.repository_ids.is_none(),
            &REPOSITORY_IDS_NOT_CHECKED,
            "repository ids were not looked up: no --iana-repository-ids was given",
        ),
        (
            inputs.registrar_ids.is_none(),
            &REGISTRAR_IDS_NOT_CHECKED,
            "IANA ids were not looked up: no --iana-registrar-ids was given",
        ),
        (
            inputs.idn_tables.is_none(),
            &IDN_TABLES_NOT_CHECKED,
            "the tables were not compared with the TLD's: no --idn-table was given",
        ),
        (
            inputs.epp_namespaces.is_none(),
            &EXTENSIONS_NOT_CHECKED,
            "namespaces were not looked up: no --epp-extensions was given",
        ),
    ] {
        if absent {
            findings.add(rule, Detail::new(note));
        }
    }
    profile
}

fn profile(dataset: &Dataset<'_>, requires_registrant: bool, findings: &mut Findings) -> Profile {
    let (manifest, inputs) = (dataset.manifest, dataset.rst2_inputs());
    let domains =
        flags::objects(dataset.registry).filter(|(entry, _)| entry.head.kind == Kind::Domain);
    let (of_any, of_all) =
        domains.fold((0, u32::MAX), |(any, all), (_, has)| (any | has, all & has));
    let mut inferred = |flag: &str, value: &str| {
        findings.add(
            &MODEL_INFERRED,
            Detail::new(format!(
                "no {flag} was given, so it is inferred from the deposit: {value}"
            )),
        )
    };
    let data_model = inputs.data_model.unwrap_or_else(|| {
        let model = match (
            manifest.count(Kind::Contact, None),
            of_any & flags::REGISTRANT,
            of_all & flags::REGISTRANT,
        ) {
            (0, 0, _) => DataModel::Minimum,
            (_, _, 0) if !requires_registrant => DataModel::PerRegistrar,
            _ => DataModel::Maximum,
        };
        inferred("--data-model", model.as_str());
        model
    });
    let host_model = inputs.host_model.unwrap_or_else(|| {
        let is_listed = manifest.menu.iter().any(|entry| {
            StandardObject::of(&entry.uri).is_some_and(|standard| standard.kind == Kind::Host)
        });
        let has_objects = manifest.count(Kind::Host, None) > 0 || of_any & flags::HOST_OBJECTS != 0;
        let model = if has_objects || (is_listed && of_any & flags::HOST_ATTRIBUTES == 0) {
            HostModel::Objects
        } else {
            HostModel::Attributes
        };
        inferred("--host-model", model.as_str());
        model
    });
    let has_csv_domains = manifest
        .tables
        .iter()
        .any(|table| table.kind == Kind::Domain && table.is_counted);
    Profile {
        data_model,
        host_model,
        has_idn_tables: manifest.count(Kind::IdnTable, None) > 0
            || inputs
                .idn_tables
                .as_ref()
                .is_some_and(|tables| !tables.is_empty()),
        has_nndns: manifest.count(Kind::Nndn, None) > 0,
        has_xml_domains: manifest.count(Kind::Domain, Some(Model::Xml)) > 0 || !has_csv_domains,
        has_csv_domains,
    }
}

/// rde-05. Header and policy only warn: RFC 9022's own example lists one without counting it.
fn object_types(dataset: &Dataset<'_>, profile: Profile, findings: &mut Findings) {
    let manifest = dataset.manifest;
    let header = manifest.headers.first();
    let (line, counts) = header.map_or((manifest.line, &[][..]), |header| {
        (header.line, &header.counts)
    });
    let is_object = |uri: &&str| ![HEADER, POLICY].contains(uri);
    let in_menu: BTreeSet<&str> = manifest
        .menu
        .iter()
        .map(|entry| &*entry.uri)
        .filter(is_object)
        .collect();
    let in_header: BTreeSet<&str> = counts
        .iter()
        .map(|count| &*count.uri)
        .filter(is_object)
        .collect();
    for uri in in_menu.symmetric_difference(&in_header) {
        let (has, lacks) = if in_menu.contains(uri) {
            ("menu", "header")
        } else {
            ("header", "menu")
        };
        findings.add(
            &MENU_AND_HEADER_URIS_DIFFER,
            manifest.at(
                line,
                format!("{} is in the {has}, but not in the {lacks}", clip(uri)),
            ),
        );
    }
    for uri in [HEADER, POLICY] {
        let is_listed = manifest.menu.iter().any(|entry| entry.uri == uri);
        let is_counted = counts.iter().any(|count| count.uri == uri);
        let place = match (is_listed, is_counted) {
            (true, false) => "in the menu, but not in the header",
            (false, true) => "in the header, but not in the menu",
            _ => continue,
        };
        let message = format!("{uri} is {place}, which fails a literal comparison of the two");
        findings.add(
            &MENU_AND_HEADER_DIFFER_LITERALLY,
            manifest.at(line, message),
        );
    }
    let idn_tables = dataset.rst2_inputs().idn_tables.as_ref();
    let expected = |kind: Kind| match kind {
        Kind::Domain | Kind::Registrar => Some(true),
        Kind::Host => Some(profile.host_model == HostModel::Objects),
        Kind::Contact => Some(profile.data_model != DataModel::Minimum),
        Kind::IdnTable => idn_tables.map(|tables| !tables.is_empty()),
        Kind::Nndn | Kind::Other => None,
    };
    for uri in in_menu.union(&in_header).filter(|uri| **uri != EPP_PARAMS) {
        let reason = match StandardObject::of(uri).map(|standard| standard.kind) {
            None => "ICANN's test knows no such object".to_owned(),
            Some(Kind::Host) if expected(Kind::Host) == Some(false) => {
                "the host model is attributes".to_owned()
            }
            Some(Kind::Contact) if expected(Kind::Contact) == Some(false) => {
                "the data model is minimum".to_owned()
            }
            Some(Kind::IdnTable) if expected(Kind::IdnTable) == Some(false) => {
                "the TLD has no IDN tables".to_owned()
            }
            // If the TLD had tables, their count would have to be above 0.
            Some(Kind::IdnTable) if !profile.has_idn_tables => {
                "the deposit holds no IDN table".to_owned()
            }
            Some(_) => continue,
        };
        findings.add(
            &UNEXPECTED_OBJECT_URI,
            manifest.at(line, format!("{} is listed, but {reason}", clip(uri))),
        );
    }
    let kinds = Kind::ALL
        .into_iter()
        .filter(|kind| expected(*kind) == Some(true));
    let needed = kinds.map(|kind| {
        [Model::Xml, Model::Csv]
            .into_iter()
            .filter_map(|model| kind.namespace(model))
            .collect::<Vec<&str>>()
    });
    for uris in needed.chain([vec![EPP_PARAMS]]).filter(|uris| {
        !counts
            .iter()
            .any(|count| count.value > 0 && uris.contains(&&*count.uri))
    }) {
        findings.add(
            &MISSING_OBJECT_URI,
            manifest.at(
                line,
                format!("the header has no count above 0 for {}", uris.join(" or ")),
            ),
        );
    }
}

/// The part of rde-07 that depends on the models.
fn domains(dataset: &Dataset<'_>, profile: Profile, findings: &mut Findings) {
    let (unexpected, rule, what) = match profile.host_model {
        HostModel::Objects => (
            flags::HOST_ATTRIBUTES,
            &DOMAIN_HAS_UNEXPECTED_HOST_ATTRIBUTES,
            "attributes",
        ),
        HostModel::Attributes => (
            flags::HOST_OBJECTS,
            &DOMAIN_HAS_UNEXPECTED_HOST_OBJECTS,
            "objects",
        ),
    };
    for (entry, has) in
        flags::objects(dataset.registry).filter(|(entry, _)| entry.head.kind == Kind::Domain)
    {
        let at = |message: String| dataset.registry.detail(&entry, None, message);
        if has & unexpected != 0 {
            findings.add_with(rule, || {
                at(format!(
                    "the domain uses host {what}, but the host model is {}",
                    profile.host_model.as_str()
                ))
            });
        }
        if profile.data_model == DataModel::Maximum && has & flags::REGISTRANT == 0 {
            findings.add_with(&DOMAIN_HAS_MISSING_REGISTRANT, || {
                at("the domain has no registrant, but the data model is maximum".to_owned())
            });
        }
    }
}

/// rde-11. Language tags compare without regard to case (RFC 5646 §2.1.1).
fn idn_tables(dataset: &Dataset<'_>, findings: &mut Findings) {
    let (Some(tags), registry) = (&dataset.rst2_inputs().idn_tables, dataset.registry) else {
        return;
    };
    let tables: Vec<Entry> = registry
        .current_objects()
        .filter(|entry| entry.head.kind == Kind::IdnTable)
        .collect();
    for table in tables.iter().filter(|table| {
        !tags
            .iter()
            .any(|tag| tag.eq_ignore_ascii_case(registry.name(table)))
    }) {
        findings.add(
            &IDN_OBJECT_UNEXPECTED,
            registry.detail(
                table,
                None,
                format!(
                    "{} is not one of the TLD's IDN tables",
                    quote(registry.name(table))
                ),
            ),
        );
    }
    for tag in tags.iter().filter(|tag| {
        !tables
            .iter()
            .any(|table| tag.eq_ignore_ascii_case(registry.name(table)))
    }) {
        findings.add(
            &IDN_OBJECT_MISSING,
            Detail::new(format!(
                "the TLD's IDN table {} is not in the deposit",
                quote(tag)
            ))
            .file(&dataset.manifest.file),
        );
    }
}

/// rde-13.
fn epp_params(dataset: &Dataset<'_>, profile: Profile, findings: &mut Findings) {
    let (manifest, registered) = (
        dataset.manifest,
        dataset.rst2_inputs().epp_namespaces.as_ref(),
    );
    let Some(params) = manifest.epp_params.first() else {
        return findings.add(
            &MISSING_EPP_PARAMS_OBJECT,
            Detail::new("the deposit holds no EPP parameters object").file(&manifest.file),
        );
    };
    let mut fault = |rule: &'static Rule, line: u64, message: String| {
        findings.add(
            rule,
            manifest.at(line, message).object("eppParams".to_owned()),
        )
    };
    let line_of = |uris: &[ListedUri], wanted: &str| {
        uris.iter()
            .find(|listed| listed.uri == wanted)
            .map(|listed| listed.line)
    };
    for (uri, expected, model) in [
        (ietf!("domain-1.0"), true, ""),
        (
            ietf!("host-1.0"),
            profile.host_model == HostModel::Objects,
            "the host model is attributes",
        ),
        (
            ietf!("contact-1.0"),
            profile.data_model != DataModel::Minimum,
            "the data model is minimum",
        ),
    ] {
        match (line_of(&params.objects, uri), expected) {
            (None, true) => fault(
                &EPP_PARAMS_MISSING_OBJURI,
                params.line,
                format!("no objURI is {uri}"),
            ),
            (Some(line), false) => fault(
                &EPP_PARAMS_UNEXPECTED_OBJURI,
                line,
                format!("{uri} is listed, but {model}"),
            ),
            _ => {}
        }
    }
    for uri in [ietf!("secDNS-1.1"), ietf!("rgp-1.0")]
        .into_iter()
        .filter(|uri| line_of(&params.extensions, uri).is_none())
    {
        fault(
            &EPP_PARAMS_MISSING_EXTURI,
            params.line,
            format!("no extURI is {uri}"),
        );
    }
    let Some(registered) = registered else { return };
    for (uris, known, rule, what) in [
        (
            &params.objects,
            &registered.objects,
            &EPP_PARAMS_UNEXPECTED_OBJURI,
            "object mapping",
        ),
        (
            &params.extensions,
            &registered.extensions,
            &EPP_PARAMS_UNEXPECTED_EXTURI,
            "extension",
        ),
    ] {
        for ListedUri { uri, line } in uris.iter().filter(|listed| !known.contains(&listed.uri)) {
            fault(
                rule,
                *line,
                format!("{} is not a registered {what}", clip(uri)),
            );
        }
    }
}

/// rde-14 and rde-15: what the deposit requires agrees with the data model.
fn registrant_required(
    dataset: &Dataset<'_>,
    profile: Profile,
    policy: Option<u64>,
    findings: &mut Findings,
) {
    let (manifest, is_maximum) = (dataset.manifest, profile.data_model == DataModel::Maximum);
    let is_unknown = findings.any(|rule| rule == &POLICY_UNSUPPORTED);
    let mut fault = |rule: &'static Rule, line: u64, what: &str| {
        findings.add(
            rule,
            manifest.at(
                line,
                format!(
                    "{what}, but the data model is {}",
                    profile.data_model.as_str()
                ),
            ),
        )
    };
    match (is_maximum, policy, manifest.policies.first()) {
        (true, None, None) => fault(
            &POLICY_OBJECT_MISSING,
            manifest.line,
            "the deposit has no policy",
        ),
        (true, None, Some(first)) if !is_unknown => fault(
            &POLICY_OBJECT_MISSING_OBJECTS,
            first.line,
            "no policy requires a registrant",
        ),
        (false, Some(line), _) => fault(
            &POLICY_AGAINST_MODEL,
            line,
            "the policy requires a registrant",
        ),
        _ => {}
    }
    for table in manifest
        .tables
        .iter()
        .filter(|table| table.kind == Kind::Domain && table.is_counted)
    {
        let column = table
            .columns
            .iter()
            .find(|column| column.meaning == Some(Field::Registrant));
        let line = column.map_or(table.line, |column| column.line);
        match (is_maximum, column.and_then(|column| column.stated_required)) {
            (true, None) => fault(
                &ISREQUIRED_ATTRIBUTE_IS_ABSENT,
                line,
                "the domain table has no fRegistrant with isRequired",
            ),
            (true, Some(false)) => fault(
                &ISREQUIRED_ATTRIBUTE_IS_FALSE,
                line,
                "isRequired of fRegistrant is false",
            ),
            (false, Some(true)) => fault(
                &ISREQUIRED_ATTRIBUTE_IS_TRUE,
                line,
                "isRequired of fRegistrant is true",
            ),
            _ => {}
        }
    }
}
