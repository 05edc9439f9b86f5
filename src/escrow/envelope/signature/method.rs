//! Judges how a signature was made: its version, its mode and its algorithms.

use sequoia_openpgp::packet::Signature;
use sequoia_openpgp::types::SignatureType;

use crate::escrow::cases::{pdt, rst2};
use crate::escrow::envelope::algorithms::{Algorithm, NOT_RFC_4880};
use crate::escrow::envelope::file_findings::FileFindings;
use crate::escrow::envelope::validity::CertifiedKey;
use crate::report::Reported::In;
use crate::report::{Rule, Severity};
use crate::support::words::clip;

pub(crate) static RULES: &[&Rule] = &[&SIGNATURE_TEXT_MODE, &SIGNED_BY];

static SIGNATURE_TEXT_MODE: Rule = Rule {
    code: "RDE_SIGNATURE_TEXT_MODE",
    severity: Severity::Warning,
    statement: "The signature is made in binary mode. A text-mode signature does not detect changed line ends.",
    source: "RFC 4880 §5.2.1",
    remedy: "Sign without --textmode.",
    cases: &[In(&pdt::VERIFY)],
};

static SIGNED_BY: Rule = Rule {
    code: "RDE_SIGNED_BY",
    severity: Severity::Note,
    statement: "The report names the key and the algorithms of each good signature.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_02)],
};

/// The latest version of a signature in RFC 4880 §5.2.
const RFC_4880_VERSION: u8 = 4;

/// The combinations of key and algorithms that have been reported. Each is reported once, however
/// many parts were signed with it.
#[derive(Default)]
pub(super) struct Methods {
    reported: Vec<String>,
}

impl Methods {
    /// Judges a signature. `key` is the key that has verified it, if one has.
    pub fn judge(
        &mut self,
        signature: &Signature,
        key: Option<&CertifiedKey<'_>>,
        findings: &mut FileFindings<'_>,
    ) {
        let version = signature.version();
        if version > RFC_4880_VERSION {
            let message =
                format!("a version {version} signature belongs to RFC 9580, not to RFC 4880");
            findings.add(&NOT_RFC_4880, message);
        }
        if signature.typ() == SignatureType::Text {
            findings.add(&SIGNATURE_TEXT_MODE, "the signature was made in text mode");
        }
        let signing = Algorithm::signing(signature.pk_algo(), key.map(|key| key.key()));
        let digest = Algorithm::digest(signature.hash_algo());
        let signer = key.map(describe_signer).unwrap_or_default();
        let note = format!(
            "signed with {} and {} by {signer}",
            signing.name, digest.name
        );
        if self.reported.contains(&note) {
            return;
        }
        findings.judge(&signing);
        findings.judge(&digest);
        if key.is_some() {
            findings.note(&SIGNED_BY, &note);
        }
        self.reported.push(note);
    }
}

/// A key's fingerprint, and its first user id.
fn describe_signer(key: &CertifiedKey<'_>) -> String {
    let fingerprint = key.key().fingerprint().to_hex();
    let Some(user) = key.cert().userids().next() else {
        return fingerprint;
    };
    let user = String::from_utf8_lossy(user.userid().value());
    format!("{fingerprint} ({})", clip(&user))
}
