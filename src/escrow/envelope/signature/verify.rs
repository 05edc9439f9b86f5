//! Checks that a signature was made by the registry's key, and that it matches its part.

use std::path::Path;
use std::time::SystemTime;

use sequoia_openpgp::packet::Signature;
use sequoia_openpgp::packet::signature::subpacket::{Subpacket, SubpacketValue};

use super::method::Methods;
use super::{Fault, digest, file, signer};
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::setup::EnvelopeOptions;
use crate::escrow::deposit::files::file_name;
use crate::escrow::envelope::algorithms::unsupported_curve;
use crate::escrow::envelope::file_findings::FileFindings;
use crate::escrow::envelope::self_signatures::created;
use crate::escrow::envelope::validity::{CertifiedKey, day};
use crate::report::Reported::In;
use crate::report::{Coverage, Rule, Severity};
use crate::support::words::list;

pub(crate) static RULES: &[&Rule] = &[&SIGNATURE_OTHER_KEY, &SIGNATURE_WRONG];

static SIGNATURE_OTHER_KEY: Rule = Rule {
    code: "RDE_INVALID_SIGNATURE",
    severity: Severity::Error,
    statement: "The signature was made by the registry's key.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Sign with the key that the agent has on file, or give the right public key with --public-key.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_02)],
};

static SIGNATURE_WRONG: Rule = Rule {
    code: "RDE_INVALID_SIGNATURE",
    severity: Severity::Error,
    statement: "The signature matches the part, and has not expired.",
    source: "RFC 4880 §5.2.4",
    remedy: "Sign each part after encrypting and splitting, and transfer it in binary mode.",
    cases: &[In(&pdt::VERIFY), In(&rst2::RDE_02)],
};

/// A finding names at most this many of the registry's keys.
const MAX_KEYS_NAMED: usize = 3;

/// Verifies the parts of one deposit.
pub(super) struct Verifier<'a> {
    options: &'a EnvelopeOptions,
    methods: Methods,
    /// `Done`, unless some signature could not be verified.
    pub coverage: Coverage,
}

impl<'a> Verifier<'a> {
    pub fn new(options: &'a EnvelopeOptions) -> Self {
        let coverage = if options.public_keys.is_empty() {
            let reason = "no --public-key was given, so the signature was not verified";
            Coverage::Unable(reason.to_owned())
        } else {
            Coverage::Done
        };
        Self {
            options,
            methods: Methods::default(),
            coverage,
        }
    }

    /// Checks the registry's signatures of one part. Someone else's signature in the same file
    /// takes nothing away from them.
    pub fn check_part(
        &mut self,
        data: &Path,
        signature_file: &Path,
        findings: &mut FileFindings<'_>,
    ) {
        let signatures = match file::read(signature_file, self.options.limits.key_size) {
            Ok(signatures) => signatures,
            Err(fault) => {
                fault.report(findings);
                return;
            }
        };
        let mut is_signed_by_registry = false;
        for signature in &signatures {
            let keys = self.possible_signers(signature);
            if keys.is_empty() {
                continue;
            }
            is_signed_by_registry = true;
            match self.verify(data, signature, &keys, findings) {
                Ok(Coverage::Done) => {}
                Ok(coverage) => self.coverage = coverage,
                Err(fault) => fault.report(findings),
            }
        }
        if !is_signed_by_registry {
            self.methods.judge(&signatures[0], None, findings);
            self.report_other_key(&signatures[0], findings);
        }
    }

    /// The registry's keys that a signature names, or all of them if it names no key.
    fn possible_signers(&self, signature: &Signature) -> Vec<CertifiedKey<'a>> {
        let issuers = signature.get_issuers();
        let is_named = |key: &CertifiedKey<'_>| {
            let handle = key.key().key_handle();
            issuers.iter().any(|issuer| issuer.aliases(&handle))
        };
        let keys = self.options.public_keys.iter().flat_map(|cert| cert.keys());
        keys.filter(|key| issuers.is_empty() || is_named(key))
            .collect()
    }

    fn report_other_key(&self, signature: &Signature, findings: &mut FileFindings<'_>) {
        if self.options.public_keys.is_empty() {
            return;
        }
        let issuer = match signature.get_issuers().first() {
            Some(issuer) => issuer.to_hex(),
            None => "an unnamed key".to_owned(),
        };
        let certs = self.options.public_keys.iter().take(MAX_KEYS_NAMED);
        let expected = list(certs.map(|cert| cert.fingerprint().to_hex()), "or");
        let message = format!("signed by {issuer}, which is not the registry's key ({expected})");
        findings.add(&SIGNATURE_OTHER_KEY, message);
    }

    /// Verifies one signature with `keys`, of which there is at least one.
    fn verify(
        &mut self,
        data: &Path,
        signature: &Signature,
        keys: &[CertifiedKey<'_>],
        findings: &mut FileFindings<'_>,
    ) -> Result<Coverage, Fault> {
        if let Some(curve) = keys.iter().find_map(|key| unsupported_curve(key.key())) {
            self.methods.judge(signature, None, findings);
            return Ok(Coverage::Unable(format!(
                "the signature was not verified: rdecheck does not support the curve {curve}"
            )));
        }
        let algorithm = signature.hash_algo();
        let Ok(hash) = algorithm.context() else {
            self.methods.judge(signature, None, findings);
            return Err(wrong(format!("the digest {algorithm} is unknown")));
        };
        let mut hash = hash.for_signature(signature.version());
        digest::hash_part(data, signature, &mut hash, &self.options.progress)
            .map_err(Fault::unreadable)?;
        let key = keys
            .iter()
            .find(|key| signature.verify_hash(key.key(), hash.clone()).is_ok());
        self.methods.judge(signature, key, findings);
        let Some(key) = key else {
            return Err(mismatch(data, signature, &keys[0]));
        };
        check_subpackets(signature)?;
        signer::check(key, created(signature), findings)
    }
}

/// Why `key` does not verify a signature that names it.
fn mismatch(data: &Path, signature: &Signature, key: &CertifiedKey<'_>) -> Fault {
    let signed = created(signature);
    if signed < key.key().creation_time() {
        let date = day(signed);
        let message = format!("the signature is dated {date}, before its key was made");
        return wrong(message)
            .of_kind("older than its key")
            .help("Correct the clock of the machine that signs, and sign again.");
    }
    let part = file_name(data);
    let message = format!("the signature does not match {part}: one of them changed after signing");
    wrong(message).of_kind("mismatch")
}

/// Checks the conditions that a signature sets for its own validity.
fn check_subpackets(signature: &Signature) -> Result<(), Fault> {
    if let Some(expiry) = signature.signature_expiration_time()
        && expiry <= SystemTime::now()
    {
        return Err(wrong(format!("the signature expired on {}", day(expiry)))
            .of_kind("expired")
            .help("Sign without an expiry, as gpg does with --default-sig-expire 0."));
    }
    if signature.hashed_area().iter().any(is_critical_and_unknown) {
        let message = "the signature has a critical notation or subpacket of unknown meaning";
        return Err(wrong(message).help("Sign without critical notations."));
    }
    Ok(())
}

/// RFC 4880 §5.2.3.1: such a subpacket makes the signature an error, as it does for GnuPG.
fn is_critical_and_unknown(subpacket: &Subpacket) -> bool {
    subpacket.critical()
        && matches!(
            subpacket.value(),
            SubpacketValue::Unknown { .. } | SubpacketValue::NotationData(_)
        )
}

fn wrong(message: impl Into<String>) -> Fault {
    Fault::new(&SIGNATURE_WRONG, message)
}
