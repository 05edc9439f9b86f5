//! Checks that the key of a matching signature was fit to sign.

use std::time::SystemTime;

use super::Fault;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::envelope::file_findings::FileFindings;
use crate::escrow::envelope::validity::{CertifiedKey, Purpose, Unbound, Validity, day};
use crate::report::Reported::In;
use crate::report::{Coverage, Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[&SIGNING_KEY_UNFIT, &SIGNING_KEY_RETIRED];

static SIGNING_KEY_UNFIT: Rule = Rule {
    code: "RDE_INVALID_SIGNATURE",
    severity: Severity::Error,
    statement: "The signing key was valid when it signed: it had a self-signature, was meant for signing, and was neither expired nor revoked. It has not since been revoked as compromised, or without a reason.",
    source: "RFC 4880 §5.2.3.6, §5.2.3.23",
    remedy: "Sign with a valid key, and send the agent the latest version of its public key.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_02)],
};

static SIGNING_KEY_RETIRED: Rule = Rule {
    code: "RDE_SIGNING_KEY_RETIRED",
    severity: Severity::Warning,
    statement: "The signing key has not been revoked. If it was only retired or superseded after it signed, the signature still counts.",
    source: "RFC 4880 §5.2.3.23",
    remedy: "Sign later deposits with another key.",
    cases: &[In(&pdt::VERIFY)],
};

/// Checks `key` for a signature that it made at the time `signed`.
pub(super) fn check(
    key: &CertifiedKey<'_>,
    signed: SystemTime,
    findings: &mut FileFindings<'_>,
) -> Result<Coverage, Fault> {
    let name = key.key().fingerprint().to_hex();
    let unfit = |reason: String| {
        let message = format!("signed on {} by key {name}, which {reason}", day(signed));
        Fault::new(&SIGNING_KEY_UNFIT, message).of_kind("unfit")
    };
    // The latest self-signatures count. If none is valid today, those of the time of signing do.
    let latest = SystemTime::now().max(signed);
    let validity = match Validity::at(key, latest).or_else(|_| Validity::at(key, signed)) {
        Ok(validity) => validity,
        Err(unbound @ Unbound::Unverifiable(_)) => {
            let reason = format!("the signature matches, but key {name} {unbound}");
            return Ok(Coverage::Unable(reason));
        }
        Err(unbound) => return Err(unfit(unbound.to_string())),
    };
    let fit = validity.fitness(Purpose::Signing, signed).map_err(unfit)?;
    if let Some(revoked) = fit.revoked_later {
        let date = day(revoked);
        let message = format!("key {name} was revoked on {date}, after it signed");
        findings.add(&SIGNING_KEY_RETIRED, message);
    }
    Ok(Coverage::Done)
}
