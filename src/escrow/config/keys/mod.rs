//! Reads OpenPGP keys: armored or binary, one or a keyring, from a file, a folder or GnuPG.

mod armor;
pub(crate) mod gnupg;
mod secret;

use std::path::{Path, PathBuf};

use sequoia_openpgp::cert::{Cert, CertParser};
use sequoia_openpgp::packet::key::{PublicParts, SecretParts, UnspecifiedRole};
use sequoia_openpgp::packet::{Key, Tag};
use sequoia_openpgp::parse::{PacketParser, PacketParserResult, Parse};

pub(crate) use self::armor::blocks;
pub(crate) use self::secret::{Passphrases, Secret, SecretKeys, secret};
use crate::Error;
use crate::escrow::deposit::files;
use crate::escrow::deposit::magic::Magic;
use crate::support::limits::Limits;
use crate::support::userfile;

pub(crate) type PublicKey = Key<PublicParts, UnspecifiedRole>;
pub(crate) type SecretKey = Key<SecretParts, UnspecifiedRole>;

/// The keys in `paths`. Copies of one key are merged, so that none hides another's revocation.
pub(crate) fn public(paths: &[PathBuf], limits: &Limits) -> Result<Vec<Cert>, Error> {
    let mut merged: Vec<Cert> = Vec::new();
    for path in paths {
        for cert in read(path, limits)? {
            let fingerprint = cert.fingerprint();
            match merged
                .iter_mut()
                .find(|known| known.fingerprint() == fingerprint)
            {
                Some(known) => {
                    let both = known.clone().merge_public(cert);
                    *known = both.map_err(|error| Error::file(path, error))?;
                }
                None => merged.push(cert.strip_secret_key_material()),
            }
        }
    }
    Ok(merged)
}

/// The keys in a file, in the key files of a folder, or in GnuPG. There is at least one.
fn read(path: &Path, limits: &Limits) -> Result<Vec<Cert>, Error> {
    let certs = if let Some(id) = gnupg::id(path) {
        vec![gnupg::export(id)?]
    } else if path.is_dir() {
        read_folder(path, limits)?
    } else {
        read_file(path, limits)?
    };
    if certs.is_empty() {
        let cause =
            "no OpenPGP key found here; export one with gpg --export or --export-secret-keys";
        return Err(Error::file(path, cause));
    }
    Ok(certs)
}

fn read_folder(folder: &Path, limits: &Limits) -> Result<Vec<Cert>, Error> {
    let mut certs = Vec::new();
    for file in files::list(folder).map_err(|error| Error::file(folder, error))? {
        if files::head(&file).is_ok_and(|head| Magic::of(&head) == Magic::Key) {
            certs.extend(read(&file, limits)?);
        }
    }
    Ok(certs)
}

fn read_file(path: &Path, limits: &Limits) -> Result<Vec<Cert>, Error> {
    let mut certs = Vec::new();
    for block in blocks(userfile::key(path, limits)?) {
        let unusable = |error: sequoia_openpgp::anyhow::Error| {
            let cause = describe_mix_up(&block).map_or_else(|| error.to_string(), str::to_owned);
            Error::file(path, format!("not a usable OpenPGP key: {cause}"))
        };
        for cert in CertParser::from_bytes(&block).map_err(unusable)? {
            certs.push(cert.map_err(unusable)?);
        }
    }
    Ok(certs)
}

/// What OpenPGP data is, if it does not start with a primary key.
fn describe_mix_up(packets: &[u8]) -> Option<&'static str> {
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
