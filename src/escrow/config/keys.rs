//! Reads OpenPGP keys: armored or binary, one or a keyring, from a file or a folder.

use std::path::{Path, PathBuf};

use sequoia_openpgp::cert::{Cert, CertParser};
use sequoia_openpgp::crypto::Password;
use sequoia_openpgp::packet::key::{PublicParts, SecretKeyMaterial, SecretParts, UnspecifiedRole};
use sequoia_openpgp::packet::{Key, Tag};
use sequoia_openpgp::parse::{PacketParser, PacketParserResult, Parse};

use crate::Error;
use crate::escrow::deposit::discover;
use crate::escrow::deposit::magic::Magic;
use crate::support::limits::Limits;
use crate::support::userfile;

pub(crate) type PublicKey = Key<PublicParts, UnspecifiedRole>;
pub(crate) type SecretKey = Key<SecretParts, UnspecifiedRole>;

/// Where the passphrases of secret keys come from.
#[derive(Clone, Default)]
pub(crate) struct Passphrases {
    pub given: Option<String>,
    /// Asks a person, if none was given; the argument is the question.
    pub ask: Option<fn(&str) -> Option<String>>,
}

/// The secret keys that were given.
#[derive(Clone, Default)]
pub(crate) struct SecretKeys {
    pub usable: Vec<SecretKey>,
    pub unusable: Vec<Unusable>,
    pub certificates: Vec<Cert>,
}

/// A key of a keyring that the passphrase did not open, or whose secret is kept elsewhere.
#[derive(Clone)]
pub(crate) struct Unusable {
    pub key: PublicKey,
    /// It follows the key's name.
    pub cause: &'static str,
}

const LOCKED: &str = "is still locked: its passphrase was not given";
const KEPT_ELSEWHERE: &str = "came without its secret, which is on a smart card or kept elsewhere";

impl SecretKeys {
    /// The secret of a key in `certificates`. The error follows the key's name.
    pub fn of(&self, key: &PublicKey) -> Result<&SecretKey, &'static str> {
        let fingerprint = key.fingerprint();
        let usable = self
            .usable
            .iter()
            .find(|usable| usable.fingerprint() == fingerprint);
        usable.ok_or_else(|| {
            self.unusable
                .iter()
                .find(|unusable| unusable.key.fingerprint() == fingerprint)
                .map_or(KEPT_ELSEWHERE, |unusable| unusable.cause)
        })
    }
}

/// The keys in `paths`. Copies of one key are merged, so that none hides another's revocation.
pub(crate) fn public(paths: &[PathBuf], limits: &Limits) -> Result<Vec<Cert>, Error> {
    let mut merged: Vec<Cert> = Vec::new();
    for path in paths {
        for cert in read(path, limits)? {
            match merged
                .iter_mut()
                .find(|known| known.fingerprint() == cert.fingerprint())
            {
                Some(known) => {
                    *known = known
                        .clone()
                        .merge_public(cert)
                        .map_err(|error| Error::file(path, error))?
                }
                None => merged.push(cert.strip_secret_key_material()),
            }
        }
    }
    Ok(merged)
}

/// The secret keys in `paths`, unlocked. Each path must yield at least one.
pub(crate) fn secret(
    paths: &[PathBuf],
    passphrases: &Passphrases,
    limits: &Limits,
) -> Result<SecretKeys, Error> {
    let mut secrets = SecretKeys::default();
    let mut known: Vec<Password> = passphrases
        .given
        .iter()
        .flat_map(|given| spellings(given))
        .collect();
    for path in paths {
        let (certs, before, mut protected) = (read(path, limits)?, secrets.usable.len(), false);
        if !certs.iter().any(Cert::is_tsk) {
            return Err(Error::file(
                path,
                "this is a public key; export the secret one with gpg --export-secret-keys",
            ));
        }
        for cert in certs {
            let mut ask = passphrases.ask.filter(|_| passphrases.given.is_none());
            for key in cert.keys().secret().map(|key| key.key().clone()) {
                protected |= is_protected(&key);
                let mut unlocked = unlock(&key, &known);
                if unlocked.is_none()
                    && is_protected(&key)
                    && let Some(answer) = ask.take().and_then(|ask| {
                        ask(&format!("Passphrase for key {}: ", cert.keyid().to_hex()))
                    })
                {
                    known.push(answer.into());
                    unlocked = unlock(&key, &known);
                }
                match unlocked {
                    Some(key) => secrets.usable.push(key),
                    None => secrets.unusable.push(Unusable {
                        cause: if is_protected(&key) {
                            LOCKED
                        } else {
                            KEPT_ELSEWHERE
                        },
                        key: key.take_secret().0,
                    }),
                }
            }
            secrets.certificates.push(cert.strip_secret_key_material());
        }
        if secrets.usable.len() == before {
            return Err(Error::file(
                path,
                match (protected, known.is_empty()) {
                    (false, _) => {
                        "holds only stubs: the secret itself is on a smart card or kept elsewhere"
                    }
                    (true, true) => {
                        "the key is protected: give its passphrase with --passphrase-file or in RDECHECK_PASSPHRASE"
                    }
                    (true, false) => "the passphrase is wrong",
                },
            ));
        }
    }
    Ok(secrets)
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

/// The keys in a file, or in the key files of a folder.
fn read(path: &Path, limits: &Limits) -> Result<Vec<Cert>, Error> {
    let mut certs = Vec::new();
    if path.is_dir() {
        for file in discover::list(path).map_err(|error| Error::file(path, error))? {
            if discover::head(&file).is_ok_and(|head| Magic::of(&head) == Magic::Key) {
                certs.extend(read(&file, limits)?);
            }
        }
    } else {
        let bytes = userfile::key(path, limits)?;
        let blocks = if is_binary(&bytes) {
            vec![bytes]
        } else {
            armored_blocks(&bytes)
        };
        for block in blocks {
            let parsed = CertParser::from_bytes(&block)
                .and_then(|parser| parser.collect::<Result<Vec<Cert>, _>>());
            certs.extend(parsed.map_err(|error| {
                let cause = mix_up(&block).map_or_else(|| error.to_string(), str::to_owned);
                Error::file(path, format!("not a usable OpenPGP key: {cause}"))
            })?);
        }
    }
    if certs.is_empty() {
        return Err(Error::file(
            path,
            "no OpenPGP key found here; export one with gpg --export or --export-secret-keys",
        ));
    }
    Ok(certs)
}

/// What OpenPGP data is, if it does not start with a primary key.
fn mix_up(packets: &[u8]) -> Option<&'static str> {
    let Ok(PacketParserResult::Some(first)) = PacketParser::from_bytes(packets) else {
        return None;
    };
    match first.packet.tag() {
        Tag::PublicSubkey | Tag::SecretSubkey => {
            Some("it is a subkey without its primary key; export the whole key")
        }
        Tag::Signature => Some("it is a signature or a revocation, without a key"),
        Tag::PKESK | Tag::SKESK => Some("it is an encrypted message"),
        _ => None,
    }
}

/// Whether bytes start as an OpenPGP packet does, and not with a byte-order mark.
pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    bytes.first().is_some_and(|first| first & 0x80 != 0)
        && encoding_rs::Encoding::for_bom(bytes).is_none()
        && bytes.iter().take(256).any(|byte| matches!(byte, 0..=8))
}

/// The armored blocks in a text, freed of mail quoting, indentation and the words around them.
pub(crate) fn armored_blocks(bytes: &[u8]) -> Vec<Vec<u8>> {
    // Armor is ASCII, so the encoding of the text around it does not matter.
    let text =
        userfile::decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes).into_owned());
    let (mut blocks, mut inside): (Vec<Vec<u8>>, bool) = (Vec::new(), false);
    for line in text.lines() {
        let line = line.trim_matches(|c: char| c == '>' || c == '\u{feff}' || c.is_whitespace());
        let (begins, ends) = (
            line.starts_with("-----BEGIN PGP "),
            line.starts_with("-----END PGP "),
        );
        if begins {
            blocks.push(format!("{line}\n\n").into_bytes());
        } else if let Some(block) = blocks
            .last_mut()
            .filter(|_| inside && !line.is_empty() && !line.contains(':'))
        {
            block.extend(line.bytes().chain([b'\n']));
        }
        inside = begins || (inside && !ends);
    }
    blocks
}
