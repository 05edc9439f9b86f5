//! Reads from a key's self-signatures what it is for, when it expires, and whether it is revoked.

use std::fmt;
use std::time::SystemTime;

use chrono::{DateTime, NaiveDate, Utc};
use sequoia_openpgp::cert::amalgamation::key::PrimaryKey;
use sequoia_openpgp::packet::Signature;
use sequoia_openpgp::types::{KeyFlags, ReasonForRevocation, RevocationType};

pub(crate) use super::self_signatures::{CertifiedKey, Unbound};
use super::self_signatures::{SelfSignatures, created, designated_revocations};

/// What a key is wanted for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Signing,
    Encryption,
}

/// The result for a key that could serve at some time.
pub(crate) struct Fit {
    /// When the key was retired or superseded after that time, if it was.
    pub revoked_later: Option<SystemTime>,
}

/// What the self-signatures say of one key.
pub(crate) struct Validity<'k> {
    key: CertifiedKey<'k>,
    binding: &'k Signature,
    flags: Option<KeyFlags>,
    /// The key's own expiry, or its primary key's if that comes first.
    expiry: Option<SystemTime>,
    revocations: Vec<&'k Signature>,
}

impl<'k> Validity<'k> {
    /// Reads the latest self-signatures up to `time`. Extending a key replaces the older ones.
    pub fn at(key: &CertifiedKey<'k>, time: SystemTime) -> Result<Self, Unbound> {
        let primary: CertifiedKey<'k> = key.cert().primary_key().into();
        let signatures = SelfSignatures::find(key, time)?;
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

    /// Key flags are optional (RFC 4880 §5.2.3.21). Without them the algorithm decides, as it does
    /// in GnuPG.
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

    /// Whether the key could serve at `time`. The error completes a sentence that starts "key X".
    pub fn fitness(&self, purpose: Purpose, time: SystemTime) -> Result<Fit, String> {
        if !self.is_for(purpose) {
            return Err(format!("is not meant for {purpose}"));
        }
        if purpose == Purpose::Signing && !self.key.primary() && !self.has_back_signature() {
            return Err(Unbound::NoBackSignature.to_string());
        }
        if let Some(expiry) = self.expiry.filter(|expiry| *expiry <= time) {
            return Err(format!("had expired on {}", day(expiry)));
        }
        self.check_revocations(time)
    }

    fn check_revocations(&self, time: SystemTime) -> Result<Fit, String> {
        let mut revoked_later = None;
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
            revoked_later = Some(revoked);
        }
        Ok(Fit { revoked_later })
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

/// A period of zero means that the key never expires (RFC 4880 §5.2.3.6).
fn expiry(key: &CertifiedKey<'_>, signatures: &[&Signature]) -> Option<SystemTime> {
    let period = signatures
        .iter()
        .find_map(|signature| signature.key_validity_period())?;
    (!period.is_zero()).then(|| key.key().creation_time() + period)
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
