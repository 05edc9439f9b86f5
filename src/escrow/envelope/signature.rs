//! Verifies the detached signature of each part.

use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::time::SystemTime;

use chrono::{DateTime, Utc};
use sequoia_openpgp::cert::amalgamation::key::ErasedKeyAmalgamation;
use sequoia_openpgp::cert::prelude::*;
use sequoia_openpgp::crypto::hash::Context;
use sequoia_openpgp::packet::Signature;
use sequoia_openpgp::packet::key::PublicParts;
use sequoia_openpgp::packet::signature::subpacket::{Subpacket, SubpacketValue};
use sequoia_openpgp::parse::{PacketParser, PacketParserResult, Parse};
use sequoia_openpgp::policy::Policy;
use sequoia_openpgp::types::{ReasonForRevocation, RevocationType, SignatureType};
use sequoia_openpgp::{KeyHandle, Packet};

use super::Magic;
use super::algorithms::{Algorithm, unsupported_curve};
use super::parts::{Joined, unreadable};
use crate::escrow::discover::{self, Part, file_name};
use crate::escrow::keys;
use crate::escrow::setup::Setup;
use crate::report::catalogue::Rule;
use crate::report::catalogue::envelope::*;
use crate::report::{Detail, Findings, Reach};
use crate::userfile;
use crate::words::{clip, list};

/// Each signature costs a reading of its part.
const MAX_SIGNATURES_IN_A_FILE: usize = 16;

/// Accepts every algorithm, since ICANN's lists judge those.
#[derive(Debug)]
pub(crate) struct AnyAlgorithm;

impl Policy for AnyAlgorithm {
    fn signature(
        &self,
        _: &Signature,
        _: sequoia_openpgp::policy::HashAlgoSecurity,
    ) -> sequoia_openpgp::Result<()> {
        Ok(())
    }

    fn key(&self, _: &ValidErasedKeyAmalgamation<'_, PublicParts>) -> sequoia_openpgp::Result<()> {
        Ok(())
    }
}

/// Checks the signatures of all parts that are there.
pub(crate) fn check(parts: &[Part], setup: &Setup, findings: &mut Findings) -> Reach {
    let mut check = Check {
        setup,
        findings,
        reach: Reach::Done,
        noted: Vec::new(),
    };
    if setup.public_keys.is_empty() {
        check.reach = Reach::Unable(
            "no --public-key was given, so the signature was not verified".to_owned(),
        );
    }
    for part in parts {
        let Some(data) = &part.data else { continue };
        let stem = discover::stem(data);
        match &part.signature {
            // The check of the parts has reported it.
            Some(_) if discover::open(data).is_err() => {
                check.reach = Reach::Blocked("a part cannot be read".to_owned())
            }
            Some(signature) if discover::stem(signature).to_lowercase() == stem.to_lowercase() => {
                check.part(data, signature)
            }
            other => {
                let instead = other
                    .as_ref()
                    .map(|other| format!("; {} has another name", file_name(other)));
                let message = format!(
                    "the signature {stem}.sig is missing{}",
                    instead.unwrap_or_default()
                );
                check.findings.add(
                    &SIGNATURE_MISSING,
                    Detail::new(message).file(file_name(data)),
                );
            }
        }
    }
    check.reach
}

struct Check<'a> {
    setup: &'a Setup,
    findings: &'a mut Findings,
    reach: Reach,
    /// Keys and algorithms that have been reported, which is done once for all parts.
    noted: Vec<String>,
}

impl Check<'_> {
    fn part(&mut self, data: &Path, path: &Path) {
        let file = file_name(path);
        let signatures = match read(path, self.setup.limits.key_size) {
            Ok(signatures) => signatures,
            Err((rule, detail)) => return self.findings.add(rule, detail.file(file)),
        };
        // A further signature by someone else takes nothing away from the registry's.
        let ours: Vec<&Signature> = signatures
            .iter()
            .filter(|signature| !self.signers(signature).is_empty())
            .collect();
        if ours.is_empty() {
            self.algorithms(&signatures[0], None, &file);
            if !self.setup.public_keys.is_empty() {
                let issuer = signatures[0]
                    .get_issuers()
                    .first()
                    .map_or("an unnamed key".to_owned(), KeyHandle::to_hex);
                let expected = list(
                    self.setup
                        .public_keys
                        .iter()
                        .take(3)
                        .map(|cert| cert.fingerprint().to_hex()),
                    "or",
                );
                let message =
                    format!("signed by {issuer}, which is not the registry's key ({expected})");
                self.findings
                    .add(&SIGNATURE_OTHER_KEY, Detail::new(message).file(&file));
            }
        }
        for signature in ours {
            if let Err((rule, detail)) = self.verify(data, signature, &file) {
                self.findings.add(rule, detail.file(&file));
            }
        }
    }

    fn signers<'k>(&self, signature: &Signature) -> Vec<ErasedKeyAmalgamation<'k, PublicParts>>
    where
        Self: 'k,
    {
        let issuers = signature.get_issuers();
        let named = |key: &ErasedKeyAmalgamation<PublicParts>| {
            issuers
                .iter()
                .any(|issuer| issuer.aliases(key.key().key_handle()))
        };
        self.setup
            .public_keys
            .iter()
            .flat_map(|cert| cert.keys())
            .filter(|key| issuers.is_empty() || named(key))
            .collect()
    }

    fn verify(
        &mut self,
        data: &Path,
        signature: &Signature,
        file: &str,
    ) -> Result<(), (&'static Rule, Detail)> {
        let signers = self.signers(signature);
        if let Some(curve) = signers.iter().find_map(|key| unsupported_curve(key.key())) {
            self.algorithms(signature, None, file);
            self.reach = Reach::Unable(format!(
                "the signature was not verified: rdecheck cannot compute on the curve {curve}"
            ));
            return Ok(());
        }
        let wrong = |message: String| (&SIGNATURE_WRONG, Detail::new(message));
        let Ok(hash) = signature.hash_algo().context() else {
            self.algorithms(signature, None, file);
            return Err(wrong(format!(
                "the digest {} is unknown",
                signature.hash_algo()
            )));
        };
        let mut hash = hash.for_signature(signature.version());
        hash_part(data, signature, &mut hash, self.setup)
            .map_err(|error| (&UNREADABLE, unreadable(data, &error)))?;
        let signed = signature
            .signature_creation_time()
            .unwrap_or(SystemTime::UNIX_EPOCH);
        let Some(key) = signers
            .iter()
            .find(|key| signature.verify_hash(key.key(), hash.clone()).is_ok())
        else {
            self.algorithms(signature, None, file);
            return Err(wrong(match signed < signers[0].key().creation_time() {
                true => format!(
                    "the signature is dated {}, before its key was made",
                    day(signed)
                ),
                false => format!(
                    "the signature does not match {}: one of them changed after signing",
                    file_name(data)
                ),
            }));
        };
        self.algorithms(signature, Some(key), file);
        if let Some(expiry) = signature
            .signature_expiration_time()
            .filter(|expiry| *expiry <= SystemTime::now())
        {
            return Err(wrong(format!("the signature expired on {}", day(expiry))));
        }
        if signature.hashed_area().iter().any(is_critical_and_unknown) {
            return Err(wrong(
                "the signature has a critical notation or subpacket of unknown meaning".to_owned(),
            ));
        }
        let name = key.key().fingerprint().to_hex();
        match fitness(key, signed) {
            Err(reason) => {
                return Err((
                    &SIGNING_KEY_UNFIT,
                    Detail::new(format!(
                        "signed on {} by key {name}, which {reason}",
                        day(signed)
                    )),
                ));
            }
            Ok(None) => {}
            Ok(Some(revoked)) => {
                let message = format!(
                    "key {name} was revoked on {}, after it signed",
                    day(revoked)
                );
                self.findings
                    .add(&SIGNING_KEY_RETIRED, Detail::new(message).file(file));
            }
        }
        Ok(())
    }

    /// Judges a signature's algorithms, and names them with the key that has verified it.
    fn algorithms(
        &mut self,
        signature: &Signature,
        key: Option<&ErasedKeyAmalgamation<'_, PublicParts>>,
        file: &str,
    ) {
        let signing = Algorithm::signing(signature.pk_algo(), key.map(|key| key.key()));
        let digest = Algorithm::digest(signature.hash_algo());
        let user = key.and_then(|key| key.cert().userids().next());
        let user = user.map(|user| {
            format!(
                " ({})",
                clip(&String::from_utf8_lossy(user.userid().value()))
            )
        });
        let signer = key
            .map(|key| key.key().fingerprint().to_hex())
            .unwrap_or_default();
        let note = format!(
            "signed with {} and {} by {signer}{}",
            signing.name,
            digest.name,
            user.unwrap_or_default()
        );
        if signature.version() > 4 {
            let message = format!(
                "a version {} signature belongs to RFC 9580, not to RFC 4880",
                signature.version()
            );
            self.findings
                .add(&NOT_RFC_4880, Detail::new(message).file(file));
        }
        if signature.typ() == SignatureType::Text {
            self.findings.add(
                &SIGNATURE_TEXT_MODE,
                Detail::new("the signature was made in text mode").file(file),
            );
        }
        if !self.noted.contains(&note) {
            signing.judge(file, self.findings);
            digest.judge(file, self.findings);
            if key.is_some() {
                self.findings.add(&SIGNED_BY, Detail::new(&note));
            }
            self.noted.push(note);
        }
    }
}

/// The signatures in a file, of which there is at least one.
fn read(path: &Path, limit: u64) -> Result<Vec<Signature>, (&'static Rule, Detail)> {
    let malformed = |what: &str| {
        (
            &SIGNATURE_MALFORMED,
            Detail::new(format!("the file is {what}, not a detached signature")),
        )
    };
    let head = discover::head(path).map_err(|error| (&UNREADABLE, unreadable(path, &error)))?;
    if let magic @ (Magic::Empty | Magic::ClearSigned | Magic::Key) = Magic::of(&head) {
        return Err(malformed(&magic.describe()));
    }
    let bytes =
        userfile::bytes(path, limit).map_err(|_| malformed("larger than the limit key-size"))?;
    let mut signatures = Vec::new();
    for block in if keys::is_binary(&bytes) {
        vec![bytes]
    } else {
        keys::armored_blocks(&bytes)
    } {
        let mut parser = PacketParser::from_bytes(&block)
            .map_err(|_| malformed("damaged or of another kind"))?;
        while let PacketParserResult::Some(current) = parser {
            match &current.packet {
                Packet::Signature(signature)
                    if matches!(signature.typ(), SignatureType::Binary | SignatureType::Text) =>
                {
                    signatures.push(signature.clone())
                }
                Packet::Marker(_) => {}
                Packet::OnePassSig(_) | Packet::CompressedData(_) | Packet::Literal(_) => {
                    return Err(malformed("a signed message that includes its data"));
                }
                _ => return Err(malformed("damaged or of another kind")),
            }
            if signatures.len() > MAX_SIGNATURES_IN_A_FILE {
                return Err(malformed(&format!(
                    "a pile of more than {MAX_SIGNATURES_IN_A_FILE} signatures"
                )));
            }
            parser = current.next().map_err(|_| malformed("damaged"))?.1;
        }
    }
    if signatures.is_empty() {
        Err(malformed("something else"))
    } else {
        Ok(signatures)
    }
}

/// RFC 4880 §5.2.3.1: such a subpacket makes the signature an error, as it does for GnuPG.
fn is_critical_and_unknown(subpacket: &Subpacket) -> bool {
    subpacket.critical()
        && matches!(
            subpacket.value(),
            SubpacketValue::Unknown { .. } | SubpacketValue::NotationData(_)
        )
}

fn hash_part(
    path: &Path,
    signature: &Signature,
    hash: &mut Context,
    setup: &Setup,
) -> io::Result<()> {
    hash.update(signature.salt().unwrap_or_default());
    let mut part = BufReader::with_capacity(1 << 16, Joined::new(vec![path], &setup.progress));
    let mut previous = 0;
    loop {
        let bytes = part.fill_buf()?;
        let Some(&last) = bytes.last() else {
            return Ok(());
        };
        let mut start = 0;
        // RFC 4880 §5.2.1: in text mode, lines end in CRLF.
        for end in memchr::memchr_iter(
            b'\n',
            if signature.typ() == SignatureType::Text {
                bytes
            } else {
                &[]
            },
        ) {
            if end.checked_sub(1).map_or(previous, |before| bytes[before]) != b'\r' {
                hash.update(&bytes[start..end]);
                hash.update(b"\r");
                start = end;
            }
        }
        hash.update(&bytes[start..]);
        let length = bytes.len();
        part.consume(length);
        previous = last;
    }
}

/// Why a key could not sign at the time `signed`; or else when it was revoked since, if ever.
///
/// Expiry is read from the latest self-signature, because extending a key replaces the older ones.
pub(crate) fn fitness(
    key: &ErasedKeyAmalgamation<'_, PublicParts>,
    signed: SystemTime,
) -> Result<Option<SystemTime>, String> {
    let valid = (key.with_policy(&AnyAlgorithm, SystemTime::now().max(signed)))
        .or_else(|_| key.with_policy(&AnyAlgorithm, signed))
        .map_err(|_| "has no valid self-signature".to_owned())?;
    if valid.key_flags().is_some_and(|flags| !flags.for_signing()) {
        return Err("is not meant for signing".to_owned());
    }
    let expiries = [
        valid.key_expiration_time(),
        valid.valid_cert().primary_key().key_expiration_time(),
    ];
    if let Some(expiry) = expiries
        .into_iter()
        .flatten()
        .min()
        .filter(|expiry| *expiry <= signed)
    {
        return Err(format!("had expired on {}", day(expiry)));
    }
    let mut later = None;
    for revocation in revocations(key) {
        let revoked = revocation
            .signature_creation_time()
            .unwrap_or(SystemTime::UNIX_EPOCH);
        let reason = revocation.reason_for_revocation().map(|(reason, _)| reason);
        if reason == Some(ReasonForRevocation::KeyCompromised) {
            return Err(format!("was revoked as compromised on {}", day(revoked)));
        }
        if revoked <= signed {
            return Err(format!("had been revoked on {}", day(revoked)));
        }
        // RFC 4880 §5.2.3.23 keeps earlier signatures valid only for a key that was superseded or retired.
        if reason.is_none_or(|reason| reason.revocation_type() == RevocationType::Hard) {
            return Err(format!(
                "was revoked on {} for no stated reason, and may be compromised",
                day(revoked)
            ));
        }
        later = Some(revoked);
    }
    Ok(later)
}

/// The revocations of a key or its primary key, by the owner or by a revoker that the owner has named
/// (RFC 4880 §5.2.3.15). The revoker's key is not at hand, so the key file is taken at its word.
fn revocations<'k>(key: &ErasedKeyAmalgamation<'k, PublicParts>) -> Vec<&'k Signature> {
    let primary = key.cert().primary_key();
    let revokers: Vec<KeyHandle> = key
        .cert()
        .revocation_keys(&AnyAlgorithm)
        .map(|revoker| revoker.revoker().1.into())
        .collect();
    let designated = key
        .other_revocations()
        .chain(primary.other_revocations())
        .filter(|revocation| {
            revocation
                .get_issuers()
                .iter()
                .any(|issuer| revokers.iter().any(|revoker| issuer.aliases(revoker)))
        });
    key.self_revocations()
        .chain(primary.self_revocations())
        .chain(designated)
        .collect()
}

fn day(time: SystemTime) -> chrono::NaiveDate {
    DateTime::<Utc>::from(time).date_naive()
}
