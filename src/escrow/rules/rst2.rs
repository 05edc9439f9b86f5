//! The rules that only ICANN's Registry System Testing v2.0 has, most of which need its inputs.

use std::collections::BTreeSet;

use super::{Dataset, traits};
use crate::escrow::content::object::{Field, Kind, Model, Record};
use crate::escrow::content::pseudo::{EPP_PARAMS, HEADER, POLICY, canonical_number};
use crate::escrow::inputs::{DataModel, HostModel, Inputs};
use crate::escrow::registry::Entry;
use crate::report::catalogue::Rule;
use crate::report::catalogue::integrity::POLICY_UNSUPPORTED;
use crate::report::catalogue::rst2::*;
use crate::report::{Detail, Findings};
use crate::words::{clip, quote};
use crate::xml::ietf;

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

pub(super) fn check_record(record: &Record<'_>, inputs: &Inputs, findings: &mut Findings) {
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
    let (manifest, inputs) = (dataset.manifest, &dataset.setup.rst2);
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
    let (manifest, inputs) = (dataset.manifest, &dataset.setup.rst2);
    let domains =
        traits::objects(dataset.registry).filter(|(entry, _)| entry.head.kind == Kind::Domain);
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
            of_any & traits::REGISTRANT,
            of_all & traits::REGISTRANT,
        ) {
            (0, 0, _) => DataModel::Minimum,
            (_, _, 0) if !requires_registrant => DataModel::PerRegistrar,
            _ => DataModel::Maximum,
        };
        inferred("--data-model", model.as_str());
        model
    });
    let host_model = inputs.host_model.unwrap_or_else(|| {
        let is_listed = manifest
            .menu
            .iter()
            .any(|(uri, _)| matches!(Kind::of(uri), Some((Kind::Host, _))));
        let has_objects =
            manifest.count(Kind::Host, None) > 0 || of_any & traits::HOST_OBJECTS != 0;
        let model = if has_objects || (is_listed && of_any & traits::HOST_ATTRIBUTES == 0) {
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
        .map(|(uri, _)| &**uri)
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
        let is_listed = manifest.menu.iter().any(|(listed, _)| listed == uri);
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
    let idn_tables = dataset.setup.rst2.idn_tables.as_ref();
    let expected = |kind: Kind| match kind {
        Kind::Domain | Kind::Registrar => Some(true),
        Kind::Host => Some(profile.host_model == HostModel::Objects),
        Kind::Contact => Some(profile.data_model != DataModel::Minimum),
        Kind::IdnTable => idn_tables.map(|tables| !tables.is_empty()),
        Kind::Nndn | Kind::Other => None,
    };
    for uri in in_menu.union(&in_header).filter(|uri| **uri != EPP_PARAMS) {
        let reason = match Kind::of(uri) {
            None => "ICANN's test knows no such object".to_owned(),
            Some((Kind::Host, _)) if expected(Kind::Host) == Some(false) => {
                "the host model is attributes".to_owned()
            }
            Some((Kind::Contact, _)) if expected(Kind::Contact) == Some(false) => {
                "the data model is minimum".to_owned()
            }
            Some((Kind::IdnTable, _)) if expected(Kind::IdnTable) == Some(false) => {
                "the TLD has no IDN tables".to_owned()
            }
            // If the TLD had tables, their count would have to be above 0.
            Some((Kind::IdnTable, _)) if !profile.has_idn_tables => {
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
            traits::HOST_ATTRIBUTES,
            &DOMAIN_HAS_UNEXPECTED_HOST_ATTRIBUTES,
            "attributes",
        ),
        HostModel::Attributes => (
            traits::HOST_OBJECTS,
            &DOMAIN_HAS_UNEXPECTED_HOST_OBJECTS,
            "objects",
        ),
    };
    for (entry, has) in
        traits::objects(dataset.registry).filter(|(entry, _)| entry.head.kind == Kind::Domain)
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
        if profile.data_model == DataModel::Maximum && has & traits::REGISTRANT == 0 {
            findings.add_with(&DOMAIN_HAS_MISSING_REGISTRANT, || {
                at("the domain has no registrant, but the data model is maximum".to_owned())
            });
        }
    }
}

/// rde-11. Language tags compare without regard to case (RFC 5646 §2.1.1).
fn idn_tables(dataset: &Dataset<'_>, findings: &mut Findings) {
    let (Some(tags), registry) = (&dataset.setup.rst2.idn_tables, dataset.registry) else {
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
    let (manifest, registered) = (dataset.manifest, dataset.setup.rst2.epp_namespaces.as_ref());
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
    let line_of = |uris: &[(String, u64)], wanted: &str| {
        uris.iter()
            .find(|(uri, _)| uri == wanted)
            .map(|(_, line)| *line)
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
        for (uri, line) in uris.iter().filter(|(uri, _)| !known.contains(uri)) {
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
