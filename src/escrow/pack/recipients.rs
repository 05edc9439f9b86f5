//! Picks the keys to encrypt to and to sign with, and refuses those that would make a deposit fail.

use std::path::Path;
use std::time::SystemTime;

use sequoia_openpgp::Cert;
use sequoia_openpgp::cert::prelude::*;
use sequoia_openpgp::crypto::KeyPair;
use sequoia_openpgp::packet::key::PublicParts;
use sequoia_openpgp::types::RevocationStatus;

use crate::Error;
use crate::escrow::Options;
use crate::escrow::envelope::algorithms::{Algorithm, unsupported_curve};
use crate::escrow::envelope::signature::AnyAlgorithm;
use crate::escrow::keys::{self, PublicKey};
use crate::limits::Limits;

type Candidate<'a> = ValidErasedKeyAmalgamation<'a, PublicParts>;

pub(super) fn encryption_key(path: &Path, limits: &Limits) -> Result<PublicKey, Error> {
    let certs = keys::public(&[path.to_owned()], limits)?;
    let fits = |key: &Candidate| key.for_storage_encryption() || key.for_transport_encryption();
    pick(&certs, "encryption", fits, Algorithm::encrypting)
        .map_err(|cause| Error::file(path, cause))
}

pub(super) fn signing_key(path: &Path, options: &Options) -> Result<KeyPair, Error> {
    let secrets = keys::secret(&[path.to_owned()], &options.passphrases(), &options.limits)?;
    let secret = |public: &PublicKey| {
        secrets
            .usable
            .iter()
            .find(|key| key.fingerprint() == public.fingerprint())
    };
    let fits = |key: &Candidate| key.for_signing() && secret(key.key()).is_some();
    let key = pick(&secrets.certificates, "signing", fits, Algorithm::signing)
        .map_err(|cause| Error::file(path, cause))?;
    let secret = secret(&key).expect("only keys with their secret were candidates");
    secret
        .clone()
        .into_keypair()
        .map_err(|error| Error::file(path, error))
}

/// The newest current key that `fits`, with a listed algorithm if there is one.
fn pick(
    certs: &[Cert],
    purpose: &str,
    fits: impl Fn(&Candidate<'_>) -> bool,
    judge: fn(sequoia_openpgp::types::PublicKeyAlgorithm, Option<&PublicKey>) -> Algorithm,
) -> Result<PublicKey, String> {
    let is_current = |cert: &ValidCert| {
        cert.alive().is_ok() && !matches!(cert.revocation_status(), RevocationStatus::Revoked(_))
    };
    let algorithm = |key: &PublicKey| judge(key.pk_algo(), Some(key));
    let valid = certs
        .iter()
        .filter_map(|cert| cert.with_policy(&AnyAlgorithm, SystemTime::now()).ok())
        .filter(is_current);
    let best = |cert: ValidCert| {
        let keys = cert
            .keys()
            .alive()
            .revoked(false)
            .filter(&fits)
            .map(|key| key.key().clone());
        keys.max_by_key(|key| (algorithm(key).is_listed(), key.creation_time()))
    };
    match &valid.filter_map(best).collect::<Vec<PublicKey>>()[..] {
        [] => Err(format!(
            "holds no key for {purpose} that is neither expired nor revoked"
        )),
        [key] if key.version() != 4 => {
            Err("the key is not version 4, as RFC 4880 has it".to_owned())
        }
        [key] if !algorithm(key).is_listed() => Err(format!(
            "{} is not on ICANN's list of algorithms for {purpose}",
            algorithm(key).name
        )),
        [key] => unsupported_curve(key).map_or(Ok(key.clone()), |curve| {
            Err(format!("rdecheck cannot compute on the curve {curve}"))
        }),
        all => Err(format!(
            "holds {} keys for {purpose}; export only the one that is meant",
            all.len()
        )),
    }
}
