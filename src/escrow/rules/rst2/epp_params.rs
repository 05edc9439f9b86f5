//! The rules of rde-13 on the EPP parameters object.

use super::{AGREE_WITH_MODEL, NO_CONTACTS, NO_HOSTS, Profile};
use crate::escrow::cases::rst2;
use crate::escrow::config::rst2_inputs::Rst2Inputs;
use crate::escrow::content::Manifest;
use crate::escrow::content::metadata::{EppParams, ListedUri};
use crate::report::Reported::In;
use crate::report::{Detail, Findings, Rule, Severity};
use crate::support::epp_namespaces::EppNamespaces;
use crate::support::words::clip;
use crate::xml::ietf;

pub(crate) static RULES: &[&Rule] = &[
    &MISSING_EPP_PARAMS_OBJECT,
    &EPP_PARAMS_UNEXPECTED_OBJURI,
    &EPP_PARAMS_MISSING_OBJURI,
    &EPP_PARAMS_UNEXPECTED_EXTURI,
    &EPP_PARAMS_MISSING_EXTURI,
];

static MISSING_EPP_PARAMS_OBJECT: Rule = Rule {
    code: "RDE_MISSING_EPP_PARAMS_OBJECT",
    severity: Severity::Error,
    statement: "The deposit holds an EPP parameters object.",
    source: "ICANN RST v2.0, rde-13",
    remedy: "Add an eppParams object with the values from the EPP server's greeting.",
    cases: &[In(&rst2::RDE_13)],
};

pub(super) fn check(
    manifest: &Manifest,
    inputs: &Rst2Inputs,
    profile: Profile,
    findings: &mut Findings,
) {
    let Some(params) = manifest.epp_params.first() else {
        let detail = Detail::new("the deposit holds no EPP parameters object");
        findings.add(&MISSING_EPP_PARAMS_OBJECT, detail.file(&manifest.file));
        return;
    };
    let mut check = ParamsCheck {
        manifest,
        params,
        findings,
    };
    check.require_mapping(ietf!("domain-1.0"));
    if profile.has_hosts() {
        check.require_mapping(ietf!("host-1.0"));
    } else {
        check.forbid_mapping(ietf!("host-1.0"), NO_HOSTS);
    }
    if profile.has_contacts() {
        check.require_mapping(ietf!("contact-1.0"));
    } else {
        check.forbid_mapping(ietf!("contact-1.0"), NO_CONTACTS);
    }
    check.require_extension(ietf!("secDNS-1.1"));
    check.require_extension(ietf!("rgp-1.0"));
    check.require_registration(&inputs.epp_namespaces);
}

static EPP_PARAMS_UNEXPECTED_OBJURI: Rule = Rule {
    code: "RDE_EPP_PARAMS_UNEXPECTED_OBJURI",
    severity: Severity::Error,
    statement: "Each objURI in the EPP parameters is a registered object mapping, and fits the registry's data model and host model.",
    source: "ICANN RST v2.0, rde-13",
    remedy: AGREE_WITH_MODEL,
    cases: &[In(&rst2::RDE_13)],
};

static EPP_PARAMS_MISSING_OBJURI: Rule = Rule {
    code: "RDE_EPP_PARAMS_MISSING_OBJURI",
    severity: Severity::Error,
    statement: "The EPP parameters list the domain mapping. They list the host and contact mappings too, if the registry has such objects.",
    source: "ICANN RST v2.0, rde-13",
    remedy: AGREE_WITH_MODEL,
    cases: &[In(&rst2::RDE_13)],
};

static EPP_PARAMS_UNEXPECTED_EXTURI: Rule = Rule {
    code: "RDE_EPP_PARAMS_UNEXPECTED_EXTURI",
    severity: Severity::Error,
    statement: "Each extURI in the EPP parameters is in IANA's EPP Extension Registry.",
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

/// The checks on the URIs of one EPP parameters object.
struct ParamsCheck<'a> {
    manifest: &'a Manifest,
    params: &'a EppParams,
    findings: &'a mut Findings,
}

impl ParamsCheck<'_> {
    fn require_mapping(&mut self, uri: &str) {
        if line_of(&self.params.objects, uri).is_none() {
            let message = format!("the EPP parameters lack the objURI {uri}");
            self.report(&EPP_PARAMS_MISSING_OBJURI, self.params.line, message);
        }
    }

    fn forbid_mapping(&mut self, uri: &str, reason: &str) {
        if let Some(line) = line_of(&self.params.objects, uri) {
            let message = format!("{uri} is listed, but {reason}");
            self.report(&EPP_PARAMS_UNEXPECTED_OBJURI, line, message);
        }
    }

    fn require_extension(&mut self, uri: &str) {
        if line_of(&self.params.extensions, uri).is_none() {
            let message = format!("the EPP parameters lack the extURI {uri}");
            self.report(&EPP_PARAMS_MISSING_EXTURI, self.params.line, message);
        }
    }

    fn require_registration(&mut self, registered: &EppNamespaces) {
        for ListedUri { uri, line } in &self.params.objects {
            if !registered.objects.contains(uri) {
                let message = format!(
                    "{} is not a registered object mapping {}",
                    clip(uri),
                    registered.origin()
                );
                self.report(&EPP_PARAMS_UNEXPECTED_OBJURI, *line, message);
            }
        }
        for ListedUri { uri, line } in &self.params.extensions {
            if !registered.extensions.contains(uri) {
                let message = format!(
                    "{} is not a registered extension {}",
                    clip(uri),
                    registered.origin()
                );
                self.report(&EPP_PARAMS_UNEXPECTED_EXTURI, *line, message);
            }
        }
    }

    fn report(&mut self, rule: &'static Rule, line: u64, message: String) {
        let detail = self.manifest.at(line, message);
        self.findings
            .add(rule, detail.object("eppParams".to_owned()));
    }
}

fn line_of(uris: &[ListedUri], wanted: &str) -> Option<u64> {
    uris.iter()
        .find(|listed| listed.uri == wanted)
        .map(|listed| listed.line)
}
