//! Reads secret keys and unlocks them with their passphrases, or finds them in gpg-agent.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use sequoia_openpgp::cert::Cert;
use sequoia_openpgp::crypto::Password;
use sequoia_openpgp::packet::key::SecretKeyMaterial;

use super::gnupg::{self, Agent, AgentKey};
use super::{PublicKey, SecretKey, read};
use crate::Error;
use crate::support::limits::Limits;

/// Where the passphrases of secret keys come from.
#[derive(Clone, Default)]
pub(crate) struct Passphrases {
    pub given: Option<String>,
    /// Asks a person, if none was given. The argument is the question.
    pub ask: Option<fn(&str) -> Option<String>>,
}

/// The secret keys that were given.
#[derive(Clone, Default)]
pub(crate) struct SecretKeys {
    pub usable: Vec<Secret>,
    pub unusable: Vec<Unusable>,
    /// The public halves, with their self-signatures.
    pub certificates: Vec<Cert>,
}

/// A key whose secret can be used.
#[derive(Clone)]
pub(crate) enum Secret {
    Unlocked(SecretKey),
    InAgent(AgentKey),
}

impl Secret {
    pub fn public(&self) -> &PublicKey {
        match self {
            Self::Unlocked(key) => key.parts_as_public(),
            Self::InAgent(key) => &key.public,
        }
    }
}

/// A key of a keyring that the passphrase did not open, or whose secret is kept elsewhere.
#[derive(Clone)]
pub(crate) struct Unusable {
    pub key: PublicKey,
    /// Completes a sentence that starts "key X".
    pub cause: &'static str,
}

const LOCKED: &str = "is still locked: its passphrase was not given";
const KEPT_ELSEWHERE: &str =
    "was exported without its secret, which is on a smart card or kept elsewhere";

impl SecretKeys {
    /// The secret of a key in `certificates`. The error completes a sentence that starts "key X".
    pub fn of(&self, key: &PublicKey) -> Result<&Secret, &'static str> {
        let fingerprint = key.fingerprint();
        for usable in &self.usable {
            if usable.public().fingerprint() == fingerprint {
                return Ok(usable);
            }
        }
        for unusable in &self.unusable {
            if unusable.key.fingerprint() == fingerprint {
                return Err(unusable.cause);
            }
        }
        Err(KEPT_ELSEWHERE)
    }
}

/// The secret keys in `paths`. Each path must yield at least one.
pub(crate) fn secret(
    paths: &[PathBuf],
    passphrases: &Passphrases,
    agent: &Arc<Agent>,
    limits: &Limits,
) -> Result<SecretKeys, Error> {
    let mut loader = Loader::new(passphrases);
    for path in paths {
        match gnupg::id(path) {
            Some(id) => loader.add_from_agent(path, gnupg::export(id)?, agent)?,
            None => loader.add_path(path, limits)?,
        }
    }
    Ok(loader.keys)
}

/// Collects secret keys. A passphrase that was typed for one key is tried on later keys too.
struct Loader {
    keys: SecretKeys,
    passphrases: Vec<Password>,
    ask: Option<fn(&str) -> Option<String>>,
}

impl Loader {
    fn new(source: &Passphrases) -> Self {
        Self {
            keys: SecretKeys::default(),
            passphrases: source.given.as_deref().map(spellings).unwrap_or_default(),
            ask: source.ask.filter(|_| source.given.is_none()),
        }
    }

    fn add_path(&mut self, path: &Path, limits: &Limits) -> Result<(), Error> {
        let certs = read(path, limits)?;
        if !certs.iter().any(Cert::is_tsk) {
            let cause = "this is a public key; export the secret one with gpg --export-secret-keys";
            return Err(Error::file(path, cause));
        }
        let usable_before = self.keys.usable.len();
        for cert in &certs {
            self.add_cert(cert);
        }
        if self.keys.usable.len() == usable_before {
            return Err(Error::file(path, self.why_none_is_usable(&certs)));
        }
        let public_halves = certs.into_iter().map(Cert::strip_secret_key_material);
        self.keys.certificates.extend(public_halves);
        Ok(())
    }

    fn add_from_agent(&mut self, name: &Path, cert: Cert, agent: &Arc<Agent>) -> Result<(), Error> {
        let held = agent.keys_of(&cert)?;
        if held.is_empty() {
            let cause = "GnuPG has only the public key; \
                import the secret one, or run gpg --card-status with its card";
            return Err(Error::file(name, cause));
        }
        for key in cert.keys().map(|key| key.key()) {
            if !held.iter().any(|held| held.public == *key) {
                self.keys.unusable.push(Unusable {
                    key: key.clone(),
                    cause: KEPT_ELSEWHERE,
                });
            }
        }
        self.keys
            .usable
            .extend(held.into_iter().map(Secret::InAgent));
        self.keys.certificates.push(cert);
        Ok(())
    }

    fn add_cert(&mut self, cert: &Cert) {
        // A person is asked once for a certificate, however many subkeys it has.
        let mut ask = self.ask;
        for key in secrets_of(cert) {
            let mut unlocked = unlock(key, &self.passphrases);
            if unlocked.is_none()
                && is_protected(key)
                && let Some(ask) = ask.take()
            {
                let question = format!("Passphrase for key {}: ", cert.keyid().to_hex());
                if let Some(answer) = ask(&question) {
                    self.passphrases.push(answer.into());
                    unlocked = unlock(key, &self.passphrases);
                }
            }
            match unlocked {
                Some(key) => self.keys.usable.push(Secret::Unlocked(key)),
                None => {
                    let cause = if is_protected(key) {
                        LOCKED
                    } else {
                        KEPT_ELSEWHERE
                    };
                    let (key, _) = key.clone().take_secret();
                    self.keys.unusable.push(Unusable { key, cause });
                }
            }
        }
    }

    fn why_none_is_usable(&self, certs: &[Cert]) -> &'static str {
        if !certs.iter().flat_map(secrets_of).any(is_protected) {
            "holds only stubs: the secret key itself is on a smart card or kept elsewhere"
        } else if self.passphrases.is_empty() {
            "the key is protected: \
            give its passphrase with --passphrase-file or in RDECHECK_PASSPHRASE"
        } else {
            "the passphrase is wrong"
        }
    }
}

fn secrets_of(cert: &Cert) -> impl Iterator<Item = &SecretKey> {
    cert.keys().secret().map(|key| key.key())
}

/// A passphrase as given, and without the stray spaces that an editor may have left around it.
fn spellings(passphrase: &str) -> Vec<Password> {
    let mut spellings = vec![passphrase, passphrase.trim()];
    spellings.dedup();
    spellings.retain(|spelling| !spelling.is_empty());
    spellings.into_iter().map(Password::from).collect()
}

fn is_protected(key: &SecretKey) -> bool {
    // GnuPG marks a stub with a private string-to-key method.
    matches!(key.secret(), SecretKeyMaterial::Encrypted(secret) if secret.s2k().is_supported())
}

fn unlock(key: &SecretKey, passphrases: &[Password]) -> Option<SecretKey> {
    if key.has_unencrypted_secret() {
        return Some(key.clone());
    }
    // Bouncy Castle locks a key with the empty passphrase when it is given none.
    passphrases
        .iter()
        .chain([&Password::from("")])
        .find_map(|passphrase| key.clone().decrypt_secret(passphrase).ok())
}
