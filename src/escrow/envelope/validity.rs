//! Reads from a key's self-signatures what it is for, when it expires, and whether it is revoked.

use std::fmt;
use std::time::SystemTime;

use chrono::{DateTime, NaiveDate, Utc};
use sequoia_openpgp::KeyHandle;
use sequoia_openpgp::cert::prelude::*;
use sequoia_openpgp::packet::Signature;
use sequoia_openpgp::packet::key::PublicParts;
use sequoia_openpgp::policy::{HashAlgoSecurity, Policy};
use sequoia_openpgp::types::{KeyFlags, ReasonForRevocation, RevocationType, SignatureType};

use super::algorithms::unsupported_curve;
use super::curves::Verifier;

/// A primary key or a subkey, with the certificate that holds it.
pub(crate) type CertifiedKey<'k> = ErasedKeyAmalgamation<'k, PublicParts>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Signing,
    Encryption,
}

/// Why nothing is known of a key. Its text follows the key's name.
pub(crate) enum Unbound {
    NoSelfSignature,
    NoBackSignature,
    /// The key, or all that binds it, is dated after the time in question.
    NotYet(SystemTime),
    /// The self-signatures may be good, but are on this curve.
    Unverifiable(String),
}

/// What the self-signatures say of one key.
pub(crate) struct Validity<'k> {
    key: CertifiedKey<'k>,
    binding: &'k Signature,
    flags: Option<KeyFlags>,
    /// The key's own, or its primary key's if that comes first.
    expiry: Option<SystemTime>,
    revocations: Vec<&'k Signature>,
}

impl<'k> Validity<'k> {
    /// By the latest self-signatures up to `time`, because extending a key replaces the older ones.
    pub fn at(key: &CertifiedKey<'k>, time: SystemTime) -> Result<Self, Unbound> {
        let primary: CertifiedKey<'k> = key.cert().primary_key().into();
        let signatures = match unsupported_curve(primary.key()) {
            None => SelfSignatures::by_sequoia(key, time),
            Some(curve) => {
                let verifier = Verifier::new(primary.key()).ok_or(Unbound::Unverifiable(curve))?;
                SelfSignatures::by_openssl(key, &verifier, time)
            }
        };
        let signatures = signatures.ok_or_else(|| why_unbound(key, time))?;
        let own = match signatures.subkey {
            Some(binding) => vec![binding],
            None => signatures.primary.clone(),
        };
        let expiries = [expiry(key, &own), expiry(&primary, &signatures.primary)];
        let mut revocations = signatures.revocations;
        revocations.extend(designated_revocations(key, &signatures.primary));
        Ok(Self {
            key: key.clone(),
            binding: own[0],
            flags: own.iter().find_map(|signature| signature.key_flags()),
            expiry: expiries.into_iter().flatten().min(),
            revocations,
        })
    }

    pub fn has_flags(&self) -> bool {
        self.flags.is_some()
    }

    /// Key flags are optional (RFC 4880 §5.2.3.21). Without them the algorithm decides, as in GnuPG.
    pub fn is_for(&self, purpose: Purpose) -> bool {
        let algorithm = self.key.key().pk_algo();
        match (purpose, &self.flags) {
            (Purpose::Signing, Some(flags)) => flags.for_signing(),
            (Purpose::Signing, None) => algorithm.for_signing(),
            (Purpose::Encryption, Some(flags)) => {
                flags.for_storage_encryption() || flags.for_transport_encryption()
            }
            (Purpose::Encryption, None) => algorithm.for_encryption(),
        }
    }

    /// Why the key could not serve at `time`; or else when it was revoked since, if ever.
    pub fn fitness(
        &self,
        purpose: Purpose,
        time: SystemTime,
    ) -> Result<Option<SystemTime>, String> {
        if !self.is_for(purpose) {
            return Err(format!("is not meant for {purpose}"));
        }
        if purpose == Purpose::Signing && !self.key.primary() && !self.has_back_signature() {
            return Err(Unbound::NoBackSignature.to_string());
        }
        if let Some(expiry) = self.expiry.filter(|expiry| *expiry <= time) {
            return Err(format!("had expired on {}", day(expiry)));
        }
        let mut later = None;
        for revocation in &self.revocations {
            let revoked = created(revocation);
            let reason = revocation.reason_for_revocation().map(|(reason, _)| reason);
            if reason == Some(ReasonForRevocation::KeyCompromised) {
                return Err(format!("was revoked as compromised on {}", day(revoked)));
            }
            if revoked <= time {
                return Err(format!("had been revoked on {}", day(revoked)));
            }
            // RFC 4880 §5.2.3.23 keeps earlier signatures valid only for a key that was superseded
            // or retired.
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

    /// RFC 4880 §5.2.1: a signing subkey must sign its primary key in return.
    fn has_back_signature(&self) -> bool {
        let primary = self.key.cert().primary_key().key();
        let subkey = self.key.key().role_as_subordinate();
        self.binding
            .embedded_signatures()
            .any(|back| back.verify_primary_key_binding(primary, subkey).is_ok())
    }
}

/// The verified signatures of a primary key that bear on one of its keys.
struct SelfSignatures<'k> {
    /// The primary user id's, then the direct-key signature. At least one is there.
    primary: Vec<&'k Signature>,
    /// The binding, if the key is a subkey.
    subkey: Option<&'k Signature>,
    revocations: Vec<&'k Signature>,
}

impl<'k> SelfSignatures<'k> {
    fn by_sequoia(key: &CertifiedKey<'k>, time: SystemTime) -> Option<Self> {
        let valid = key.with_policy(&AnyAlgorithm, time).ok()?;
        let primary = valid.valid_cert().primary_key();
        let mut own = vec![primary.binding_signature()];
        own.extend(primary.direct_key_signature().ok());
        let revocations = key
            .self_revocations()
            .chain(key.cert().primary_key().self_revocations());
        Some(Self {
            primary: own,
            subkey: (!key.primary()).then(|| valid.binding_signature()),
            revocations: revocations.collect(),
        })
    }

    /// Sequoia counts as bad what it cannot verify, so the signatures are sought among those.
    fn by_openssl(key: &CertifiedKey<'k>, verifier: &Verifier, time: SystemTime) -> Option<Self> {
        let cert = key.cert();
        let primary = cert.primary_key().key();
        let subkey = key.key().role_as_subordinate();
        let is_good = |signature: &&Signature| {
            verifier.verifies(signature, |hash| signature.hash_direct_key(hash, primary))
                || verifier.verifies(signature, |hash| {
                    signature.hash_subkey_binding(hash, primary, subkey)
                })
                || cert.userids().any(|user| {
                    verifier.verifies(signature, |hash| {
                        signature.hash_userid_binding(hash, primary, user.userid())
                    })
                })
        };
        let good: Vec<&Signature> = cert.bad_signatures().filter(is_good).collect();
        let of_types = |types: &'static [SignatureType]| {
            good.iter()
                .copied()
                .filter(|signature| types.contains(&signature.typ()))
        };
        let latest = |types| {
            of_types(types)
                .filter(|signature| signature.signature_alive(time, None).is_ok())
                .max_by_key(|signature| created(signature))
        };
        let own = [latest(CERTIFICATIONS), latest(&[SignatureType::DirectKey])];
        let own: Vec<&Signature> = own.into_iter().flatten().collect();
        let binding = latest(&[SignatureType::SubkeyBinding]);
        let is_bound = !own.is_empty() && (key.primary() || binding.is_some());
        is_bound.then(|| Self {
            primary: own,
            subkey: binding,
            revocations: of_types(REVOCATIONS).collect(),
        })
    }
}

const CERTIFICATIONS: &[SignatureType] = &[
    SignatureType::GenericCertification,
    SignatureType::PersonaCertification,
    SignatureType::CasualCertification,
    SignatureType::PositiveCertification,
];
const REVOCATIONS: &[SignatureType] = &[
    SignatureType::KeyRevocation,
    SignatureType::SubkeyRevocation,
];

fn why_unbound(key: &CertifiedKey<'_>, time: SystemTime) -> Unbound {
    let cert = key.cert();
    let first_certification = cert
        .userids()
        .flat_map(|user| user.self_signatures())
        .map(created)
        .min();
    let first_binding = key.self_signatures().map(created).min();
    let dates = [
        Some(key.key().creation_time()),
        first_certification,
        first_binding,
    ];
    if let Some(date) = dates.into_iter().flatten().find(|date| *date > time) {
        return Unbound::NotYet(date);
    }
    if let Some(curve) = unsupported_curve(key.key()) {
        return Unbound::Unverifiable(curve);
    }
    // Sequoia discards the binding of a signing subkey that does not sign in return.
    let primary = cert.primary_key().key();
    let lacks_back_signature = |binding: &Signature| {
        let mut hash = binding
            .hash_algo()
            .context()
            .ok()?
            .for_signature(binding.version());
        binding
            .hash_subkey_binding(&mut hash, primary, key.key().role_as_subordinate())
            .ok()?;
        binding
            .verify_digest(primary, hash.into_digest().ok()?)
            .ok()
    };
    match cert.bad_signatures().find_map(lacks_back_signature) {
        Some(()) => Unbound::NoBackSignature,
        None => Unbound::NoSelfSignature,
    }
}

/// A period of zero means that the key never expires (RFC 4880 §5.2.3.6).
fn expiry(key: &CertifiedKey<'_>, signatures: &[&Signature]) -> Option<SystemTime> {
    let period = signatures
        .iter()
        .find_map(|signature| signature.key_validity_period())?;
    (!period.is_zero()).then(|| key.key().creation_time() + period)
}

/// The revocations by a revoker that the owner has named (RFC 4880 §5.2.3.15). The revoker's key is
/// not at hand, so the key file is taken at its word.
fn designated_revocations<'k>(
    key: &CertifiedKey<'k>,
    self_signatures: &[&'k Signature],
) -> Vec<&'k Signature> {
    let cert = key.cert();
    let revokers: Vec<KeyHandle> = self_signatures
        .iter()
        .flat_map(|signature| signature.revocation_keys())
        .chain(cert.revocation_keys(&AnyAlgorithm))
        .map(|revoker| revoker.revoker().1.into())
        .collect();
    let is_by_revoker = |revocation: &&Signature| {
        revocation
            .get_issuers()
            .iter()
            .any(|issuer| revokers.iter().any(|revoker| issuer.aliases(revoker)))
    };
    key.other_revocations()
        .chain(cert.primary_key().other_revocations())
        .filter(is_by_revoker)
        .collect()
}

pub(super) fn created(signature: &Signature) -> SystemTime {
    signature
        .signature_creation_time()
        .unwrap_or(SystemTime::UNIX_EPOCH)
}

pub(super) fn day(time: SystemTime) -> NaiveDate {
    DateTime::<Utc>::from(time).date_naive()
}

impl fmt::Display for Purpose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Signing => "signing",
            Self::Encryption => "encryption",
        })
    }
}

impl fmt::Display for Unbound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSelfSignature => f.write_str("has no valid self-signature"),
            Self::NoBackSignature => {
                f.write_str("is a subkey without the back-signature that signing needs")
            }
            Self::NotYet(date) => {
                let date = DateTime::<Utc>::from(*date).format("%Y-%m-%d %H:%M:%S UTC");
                write!(f, "is not valid before {date}")
            }
            Self::Unverifiable(curve) => {
                write!(
                    f,
                    "rests on the curve {curve}, on which rdecheck cannot compute"
                )
            }
        }
    }
}

/// Accepts every algorithm, since ICANN's lists judge those.
#[derive(Debug)]
struct AnyAlgorithm;

impl Policy for AnyAlgorithm {
    fn signature(&self, _: &Signature, _: HashAlgoSecurity) -> sequoia_openpgp::Result<()> {
        Ok(())
    }

    fn key(&self, _: &ValidErasedKeyAmalgamation<'_, PublicParts>) -> sequoia_openpgp::Result<()> {
        Ok(())
    }
}
