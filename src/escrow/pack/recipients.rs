//! Picks the keys to encrypt to and to sign with, and refuses those that would make a deposit fail.

use std::path::Path;
use std::time::SystemTime;

use sequoia_openpgp::Cert;
use sequoia_openpgp::cert::amalgamation::key::PrimaryKey;

use super::signer::PartSigner;
use crate::Error;
use crate::escrow::config::Options;
use crate::escrow::config::keys::gnupg::Agent;
use crate::escrow::config::keys::{self, PublicKey, SecretKeys};
use crate::escrow::envelope::algorithms::{Algorithm, unsupported_curve};
use crate::escrow::envelope::validity::{CertifiedKey, Purpose, Validity};
use crate::support::limits::Limits;

/// A refusal gives the causes for at most this many keys.
const MAX_CAUSES: usize = 4;

pub(super) fn encryption_key(path: &Path, limits: &Limits) -> Result<PublicKey, Error> {
    let certs = keys::public(&[path.to_owned()], limits)?;
    pick(&certs, Purpose::Encryption, None).map_err(|cause| Error::file(path, cause))
}

pub(super) fn signing_key(path: &Path, options: &Options) -> Result<PartSigner, Error> {
    let passphrases = options.passphrases();
    let agent = Agent::new(passphrases.clone(), &options.progress);
    let secrets = keys::secret(&[path.to_owned()], &passphrases, &agent, &options.limits)?;
    let key = pick(&secrets.certificates, Purpose::Signing, Some(&secrets))
        .map_err(|cause| Error::file(path, cause))?;
    let secret = secrets
        .of(&key)
        .expect("only a key with its secret is picked");
    Ok(PartSigner(secret.clone()))
}

/// A key that is current and meant for the purpose.
struct Candidate {
    key: PublicKey,
    has_flags: bool,
    /// Whether it is a subkey for encryption, or a primary key for signing.
    has_usual_role: bool,
}

impl Candidate {
    /// The key with the greatest rank is picked. The criteria stand in the order of their weight.
    fn rank(&self, purpose: Purpose) -> impl Ord + use<> {
        let is_acceptable = objection(&self.key, purpose).is_none();
        let is_meant = self.has_flags || self.has_usual_role;
        (
            is_acceptable,
            self.has_flags,
            is_meant,
            self.key.creation_time(),
        )
    }
}

/// The best key for the purpose. Only one of the certificates may have such keys.
fn pick(
    certs: &[Cert],
    purpose: Purpose,
    secrets: Option<&SecretKeys>,
) -> Result<PublicKey, String> {
    let mut best = Vec::new();
    let mut causes = Vec::new();
    for cert in certs {
        let mut candidates = Vec::new();
        for key in cert.keys() {
            match candidate(&key, purpose, secrets) {
                Ok(found) => candidates.extend(found),
                Err(cause) => causes.push(format!("key {} {cause}", key.key().keyid().to_hex())),
            }
        }
        let ranked = candidates.into_iter();
        best.extend(ranked.max_by_key(|candidate| candidate.rank(purpose)));
    }
    causes.truncate(MAX_CAUSES);
    match &best[..] {
        [] if causes.is_empty() => Err(format!(
            "holds no key for {purpose}: the flags or algorithms of its keys are for other uses"
        )),
        [] => Err(format!(
            "holds no usable key for {purpose}: {}",
            causes.join("; ")
        )),
        [only] => match objection(&only.key, purpose) {
            Some(cause) => Err(cause),
            None => Ok(only.key.clone()),
        },
        all => Err(format!(
            "holds {} keys for {purpose}; export only the one to use",
            all.len()
        )),
    }
}

/// Returns `None` for a key with another purpose. An error says why a key with this purpose
/// cannot serve.
fn candidate(
    key: &CertifiedKey<'_>,
    purpose: Purpose,
    secrets: Option<&SecretKeys>,
) -> Result<Option<Candidate>, String> {
    let now = SystemTime::now();
    let validity = Validity::at(key, now).map_err(|unbound| unbound.to_string())?;
    if !validity.is_for(purpose) {
        return Ok(None);
    }
    validity.fitness(purpose, now)?;
    if let Some(secrets) = secrets {
        secrets.of(key.key())?;
    }
    Ok(Some(Candidate {
        key: key.key().clone(),
        has_flags: validity.has_flags(),
        has_usual_role: key.primary() == (purpose == Purpose::Signing),
    }))
}

/// What speaks against a key's version, algorithm or curve.
fn objection(key: &PublicKey, purpose: Purpose) -> Option<String> {
    let algorithm = match purpose {
        Purpose::Signing => Algorithm::signing(key.pk_algo(), Some(key)),
        Purpose::Encryption => Algorithm::encrypting(key.pk_algo(), Some(key)),
    };
    if key.version() != 4 {
        return Some("the key is not version 4, which RFC 4880 requires".to_owned());
    }
    if !algorithm.is_listed() {
        return Some(format!(
            "{} is not on ICANN's list of algorithms for {purpose}",
            algorithm.name
        ));
    }
    unsupported_curve(key).map(|curve| format!("rdecheck does not support the curve {curve}"))
}
