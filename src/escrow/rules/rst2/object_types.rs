//! The rules of rde-05 on the types of object that the menu and the header list.

use std::collections::BTreeSet;

use super::{AGREE_WITH_MODEL, NO_CONTACTS, NO_HOSTS, Profile};
use crate::escrow::cases::rst2;
use crate::escrow::config::rst2_inputs::Rst2Inputs;
use crate::escrow::content::Manifest;
use crate::escrow::content::metadata::{Count, EPP_PARAMS, HEADER, POLICY};
use crate::escrow::content::object::{Kind, Model, StandardObject};
use crate::report::Reported::In;
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::words::clip;

pub(crate) static RULES: &[&Rule] = &[
    &MENU_AND_HEADER_URIS_DIFFER,
    &MENU_AND_HEADER_DIFFER_LITERALLY,
    &UNEXPECTED_OBJECT_URI,
    &MISSING_OBJECT_URI,
];

pub(super) fn check(
    manifest: &Manifest,
    inputs: &Rst2Inputs,
    profile: Profile,
    findings: &mut Findings,
) {
    let lists = Lists::new(manifest);
    let expectations = Expectations {
        profile,
        tld_has_idn_tables: inputs.idn_tables.as_ref().map(|tags| !tags.is_empty()),
    };
    compare_objects(&lists, findings);
    compare_metadata(&lists, findings);
    check_unexpected(&lists, &expectations, findings);
    check_missing(&lists, &expectations, findings);
}

/// The namespaces that the menu and the header list.
struct Lists<'a> {
    manifest: &'a Manifest,
    menu: BTreeSet<&'a str>,
    header: BTreeSet<&'a str>,
    counts: &'a [Count],
    /// The line of the header or, without one, of the root element.
    line: u64,
}

impl<'a> Lists<'a> {
    fn new(manifest: &'a Manifest) -> Self {
        let header = manifest.headers.first();
        let counts = header
            .map(|header| header.counts.as_slice())
            .unwrap_or_default();
        Self {
            manifest,
            menu: manifest
                .menu
                .iter()
                .map(|entry| entry.uri.as_str())
                .collect(),
            header: counts.iter().map(|count| count.uri.as_str()).collect(),
            counts,
            line: header.map_or(manifest.line, |header| header.line),
        }
    }

    /// Says which list lacks a namespace, if only one has it.
    fn difference(&self, uri: &str) -> Option<&'static str> {
        match (self.menu.contains(uri), self.header.contains(uri)) {
            (true, false) => Some("in the menu, but not in the header"),
            (false, true) => Some("in the header, but not in the menu"),
            _ => None,
        }
    }

    /// The namespaces in either list, apart from those of header and policy.
    fn objects(&self) -> impl Iterator<Item = &'a str> {
        let all = self.menu.union(&self.header).copied();
        all.filter(|uri| !matches!(*uri, HEADER | POLICY))
    }

    fn detail(&self, message: String) -> Detail {
        self.manifest.at(self.line, message)
    }
}

/// The types of object that the registry is expected to have.
struct Expectations {
    profile: Profile,
    /// `None` if the inputs do not say.
    tld_has_idn_tables: Option<bool>,
}

impl Expectations {
    fn requires(&self, kind: Kind) -> bool {
        match kind {
            Kind::Domain | Kind::Registrar => true,
            Kind::Host => self.profile.has_hosts(),
            Kind::Contact => self.profile.has_contacts(),
            Kind::IdnTable => self.tld_has_idn_tables == Some(true),
            Kind::Nndn | Kind::Other => false,
        }
    }

    /// Why a namespace may not be listed, if it may not.
    fn objection_to(&self, uri: &str) -> Option<&'static str> {
        if uri == EPP_PARAMS {
            return None;
        }
        let Some(standard) = StandardObject::of(uri) else {
            return Some("ICANN's test does not allow this type of object");
        };
        match standard.kind {
            Kind::Host if !self.profile.has_hosts() => Some(NO_HOSTS),
            Kind::Contact if !self.profile.has_contacts() => Some(NO_CONTACTS),
            Kind::IdnTable if self.tld_has_idn_tables == Some(false) => {
                Some("the TLD has no IDN tables")
            }
            // If the TLD had tables, their count would have to be above 0.
            Kind::IdnTable if !self.profile.has_idn_tables => {
                Some("the deposit holds no IDN table")
            }
            _ => None,
        }
    }
}

static MENU_AND_HEADER_URIS_DIFFER: Rule = Rule {
    code: "RDE_MENU_AND_HEADER_URIS_DIFFER",
    severity: Severity::Error,
    statement: "The menu and the header's counts list the same namespaces. The namespaces of the header and of policies are not compared.",
    source: "ICANN RST v2.0, rde-05",
    remedy: "List each object type in both, or in neither.",
    cases: &[In(&rst2::RDE_05)],
};

fn compare_objects(lists: &Lists<'_>, findings: &mut Findings) {
    for uri in lists.objects() {
        if let Some(difference) = lists.difference(uri) {
            let message = format!("{} is {difference}", clip(uri));
            findings.add(&MENU_AND_HEADER_URIS_DIFFER, lists.detail(message));
        }
    }
}

static MENU_AND_HEADER_DIFFER_LITERALLY: Rule = Rule {
    code: "RDE_MENU_AND_HEADER_DIFFER_LITERALLY",
    severity: Severity::Warning,
    statement: "The namespaces of the header and of policies are in both the menu and the counts, or in neither. ICANN may compare the two lists literally.",
    source: "ICANN RST v2.0, rde-05",
    remedy: "Take these namespaces out of the menu and the counts.",
    cases: &[In(&rst2::RDE_05)],
};

/// This only warns, since RFC 9022's own example lists the header without counting it.
fn compare_metadata(lists: &Lists<'_>, findings: &mut Findings) {
    for uri in [HEADER, POLICY] {
        if let Some(difference) = lists.difference(uri) {
            let message = format!(
                "{uri} is {difference}, which fails if ICANN compares the two lists literally"
            );
            findings.add(&MENU_AND_HEADER_DIFFER_LITERALLY, lists.detail(message));
        }
    }
}

static UNEXPECTED_OBJECT_URI: Rule = Rule {
    code: "RDE_UNEXPECTED_OBJECT_URI",
    severity: Severity::Error,
    statement: "The menu and the header list only object types that ICANN's test allows and that fit the registry's data model and host model. They list IDN tables only if the TLD has some.",
    source: "ICANN RST v2.0, rde-05",
    remedy: "Correct the deposit. If it is right, correct --data-model, --host-model or --idn-table.",
    cases: &[In(&rst2::RDE_05)],
};

fn check_unexpected(lists: &Lists<'_>, expectations: &Expectations, findings: &mut Findings) {
    for uri in lists.objects() {
        if let Some(objection) = expectations.objection_to(uri) {
            let message = format!("{} is listed, but {objection}", clip(uri));
            findings.add(&UNEXPECTED_OBJECT_URI, lists.detail(message));
        }
    }
}

static MISSING_OBJECT_URI: Rule = Rule {
    code: "RDE_MISSING_OBJECT_URI",
    severity: Severity::Error,
    statement: "The header counts at least one domain, one registrar and one EPP parameters object. It counts contacts, hosts and IDN tables too, if the registry uses them.",
    source: "ICANN RST v2.0, rde-05",
    remedy: AGREE_WITH_MODEL,
    cases: &[In(&rst2::RDE_05)],
};

fn check_missing(lists: &Lists<'_>, expectations: &Expectations, findings: &mut Findings) {
    let mut require_one_of = |uris: &[&str]| {
        let serves = |count: &Count| count.value > 0 && uris.contains(&count.uri.as_str());
        if !lists.counts.iter().any(serves) {
            let message = format!("the header has no count above 0 for {}", uris.join(" or "));
            findings.add(&MISSING_OBJECT_URI, lists.detail(message));
        }
    };
    for kind in Kind::ALL {
        if expectations.requires(kind)
            && let Some(xml) = kind.namespace(Model::Xml)
            && let Some(csv) = kind.namespace(Model::Csv)
        {
            require_one_of(&[xml, csv]);
        }
    }
    require_one_of(&[EPP_PARAMS]);
}
