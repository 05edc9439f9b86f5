//! Verifies the detached signature of each part.

mod digest;
pub(super) mod file;
pub(super) mod method;
pub(super) mod signer;
pub(super) mod verify;

use std::path::Path;

use self::verify::Verifier;
use super::file_findings::FileFindings;
use super::parts::{UNREADABLE, describe_unreadable};
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::setup::EnvelopeOptions;
use crate::escrow::deposit::Part;
use crate::escrow::deposit::files::{self, file_name};
use crate::report::Reported::In;
use crate::report::{Coverage, Detail, Findings, Rule, Severity};

pub(super) static RULES: &[&Rule] = &[&SIGNATURE_MISSING];

static SIGNATURE_MISSING: Rule = Rule {
    code: "RDE_INVALID_SIGNATURE",
    severity: Severity::Error,
    statement: "Every part has a detached signature of the same name.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Sign each part on its own: gpg --detach-sign --output NAME.sig NAME.ryde.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_02)],
};

/// Whether a signature is missing or cannot be trusted. An algorithm that ICANN does not list is
/// an error too, but it does not make the signature fail.
pub(crate) fn has_failed(findings: &Findings) -> bool {
    let rules = [
        RULES,
        file::RULES,
        verify::RULES,
        signer::RULES,
        method::RULES,
    ];
    rules.into_iter().any(|rules| findings.has_error(rules))
}

/// Checks the signatures of all parts that are there.
pub(crate) fn check(
    parts: &[Part],
    options: &EnvelopeOptions,
    findings: &mut Findings,
) -> Coverage {
    let mut verifier = Verifier::new(options);
    for part in parts {
        let Some(data) = &part.data else { continue };
        match part.signature.as_deref() {
            // The check of the parts has reported this.
            Some(_) if files::open(data).is_err() => {
                verifier.coverage = Coverage::Blocked("a part cannot be read".to_owned());
            }
            Some(signature) if has_same_stem(signature, data) => {
                let file = file_name(signature);
                let mut findings = FileFindings {
                    file: &file,
                    all: findings,
                };
                verifier.check_part(data, signature, &mut findings);
            }
            misnamed => report_missing(data, misnamed, findings),
        }
    }
    verifier.coverage
}

fn has_same_stem(signature: &Path, data: &Path) -> bool {
    files::stem(signature).to_lowercase() == files::stem(data).to_lowercase()
}

fn report_missing(data: &Path, misnamed: Option<&Path>, findings: &mut Findings) {
    let mut message = format!("the signature {}.sig is missing", files::stem(data));
    if let Some(misnamed) = misnamed {
        message += &format!("; {} is named differently", file_name(misnamed));
    }
    let detail = Detail::new(message).file(file_name(data));
    findings.add_of_kind(&SIGNATURE_MISSING, misnamed.is_some(), || match misnamed {
        Some(_) => detail.help("Name each signature like its part, with .sig instead of .ryde."),
        None => detail,
    });
}

/// A fault that ends the check of a signature. It is reported in the signature's file.
struct Fault {
    rule: &'static Rule,
    message: String,
    /// Its kind, if the message may differ from part to part.
    kind: Option<&'static str>,
    help: Option<&'static str>,
}

impl Fault {
    fn new(rule: &'static Rule, message: impl Into<String>) -> Self {
        Self {
            rule,
            message: message.into(),
            kind: None,
            help: None,
        }
    }

    fn of_kind(mut self, kind: &'static str) -> Self {
        self.kind = Some(kind);
        self
    }

    fn help(mut self, help: &'static str) -> Self {
        self.help = Some(help);
        self
    }

    fn unreadable(error: std::io::Error) -> Self {
        Self::new(&UNREADABLE, describe_unreadable(&error))
    }

    fn report(self, findings: &mut FileFindings<'_>) {
        let kind = self.kind.unwrap_or(&self.message);
        findings.all.add_of_kind(self.rule, kind, || {
            let detail = Detail::new(&self.message).file(findings.file);
            match self.help {
                Some(help) => detail.help(help),
                None => detail,
            }
        });
    }
}
