//! Finds and verifies the signatures by which a primary key binds and revokes its keys.

use std::fmt;
use std::time::SystemTime;

use chrono::{DateTime, Utc};
use sequoia_openpgp::KeyHandle;
use sequoia_openpgp::cert::amalgamation::ValidAmalgamation;
use sequoia_openpgp::cert::amalgamation::ValidateAmalgamation;
use sequoia_openpgp::cert::amalgamation::key::{
    ErasedKeyAmalgamation, PrimaryKey, ValidErasedKeyAmalgamation,
};
use sequoia_openpgp::packet::Signature;
use sequoia_openpgp::packet::key::PublicParts;
use sequoia_openpgp::policy::{HashAlgoSecurity, Policy};
use sequoia_openpgp::types::SignatureType;

use super::algorithms::unsupported_curve;
use super::curves::Verifier;

/// A primary key or a subkey, with the certificate that holds it.
pub(crate) type CertifiedKey<'k> = ErasedKeyAmalgamation<'k, PublicParts>;

/// Why no self-signature vouches for a key. Its text completes a sentence that starts "key X".
pub(crate) enum Unbound {
    NoSelfSignature,
    NoBackSignature,
    /// The key, or all that binds it, is dated after the time in question.
    NotYet(SystemTime),
    /// The self-signatures may be good, but are on this curve.
    Unverifiable(String),
}

/// The verified signatures of a primary key that bear on one of its keys.
pub(super) struct SelfSignatures<'k> {
    /// The primary user id's, then the direct-key signature. At least one is there.
    pub primary: Vec<&'k Signature>,
    /// The binding, if the key is a subkey.
    pub subkey: Option<&'k Signature>,
    pub revocations: Vec<&'k Signature>,
}

impl<'k> SelfSignatures<'k> {
    /// The latest self-signatures up to `time`.
    pub fn find(key: &CertifiedKey<'k>, time: SystemTime) -> Result<Self, Unbound> {
        let primary: CertifiedKey<'k> = key.cert().primary_key().into();
        let found = match unsupported_curve(primary.key()) {
            None => Self::by_sequoia(key, time),
            Some(curve) => {
                let verifier = Verifier::new(primary.key()).ok_or(Unbound::Unverifiable(curve))?;
                Self::by_openssl(key, &verifier, time)
            }
        };
        found.ok_or_else(|| why_unbound(key, time))
    }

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

    /// Sequoia files a signature that it cannot verify among the bad ones, so they are found there.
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
    // Sequoia discards the binding of a signing subkey that does not sign in return. So a discarded
    // binding that the primary key did make shows that the back-signature is lacking.
    if cert
        .bad_signatures()
        .any(|binding| verify_binding(key, binding).is_ok())
    {
        Unbound::NoBackSignature
    } else {
        Unbound::NoSelfSignature
    }
}

/// Verifies the primary key's signature of a subkey, without the subkey's back-signature.
fn verify_binding(key: &CertifiedKey<'_>, binding: &Signature) -> sequoia_openpgp::Result<()> {
    let primary = key.cert().primary_key().key();
    let subkey = key.key().role_as_subordinate();
    let hash = binding.hash_algo().context()?;
    let mut hash = hash.for_signature(binding.version());
    binding.hash_subkey_binding(&mut hash, primary, subkey)?;
    binding.verify_digest(primary, hash.into_digest()?)
}

/// The revocations by a revoker that the owner has named (RFC 4880 §5.2.3.15). The revoker's key
/// is not at hand, so the key file is taken at its word.
pub(super) fn designated_revocations<'k>(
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

/// When a signature was made.
pub(super) fn created(signature: &Signature) -> SystemTime {
    signature
        .signature_creation_time()
        .unwrap_or(SystemTime::UNIX_EPOCH)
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
                    "depends on the curve {curve}, which rdecheck does not support"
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
