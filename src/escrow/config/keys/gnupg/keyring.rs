//! Finds a public key in GnuPG's keyring, by its fingerprint, its long key id or its address.

use std::collections::HashMap;

use sequoia_openpgp::cert::CertParser;
use sequoia_openpgp::parse::Parse;
use sequoia_openpgp::{Cert, Fingerprint};

use super::{PREFIX, programs};
use crate::Error;
use crate::support::words::{count, list, quote};

/// The hex digits of a long key id, of a version 4 fingerprint, and of a later one. A short key id
/// is left out, because anyone can make a key that has it.
const ID_LENGTHS: [usize; 3] = [16, 40, 64];
/// In gpg's colon listing, the index of the field that holds a fingerprint or a keygrip.
const VALUE_FIELD: usize = 9;

/// The one key that `id` names, with all its subkeys.
pub(crate) fn export(id: &str) -> Result<Cert, Error> {
    find(id).map_err(|error| Error::new(error.kind(), format!("{PREFIX}{id}: {error}")))
}

fn find(id: &str) -> Result<Cert, Error> {
    let pattern = search_pattern(id).ok_or_else(|| {
        Error::usage(
            "this is not a fingerprint, a long key id or an e-mail address; if it is a file name, put ./ before it",
        )
    })?;
    let exported = programs::gpg(&["--export", "--", &pattern])?;
    if exported.is_empty() {
        let message = format!("there is no such key in {}", describe_home());
        return Err(Error::usage(message));
    }
    let mut certs: Vec<Cert> = CertParser::from_bytes(&exported)
        .and_then(Iterator::collect)
        .map_err(|error| Error::usage(format!("not a usable OpenPGP key: {error}")))?;
    if certs.len() != 1 {
        return Err(Error::usage(format!(
            "this matches {}; give the fingerprint of one: {}",
            count(certs.len() as u64, "key"),
            list(certs.iter().map(describe), "or")
        )));
    }
    Ok(certs.remove(0))
}

/// The id in a form that gpg matches whole. Any other text it would take for part of a name.
fn search_pattern(id: &str) -> Option<String> {
    if id.contains('@') {
        let address = id.trim().trim_start_matches('<').trim_end_matches('>');
        let is_bare = !address.contains(|c: char| c.is_whitespace() || c == '<' || c == '>');
        return is_bare.then(|| format!("<{address}>"));
    }
    let compact = id.replace(char::is_whitespace, "").to_ascii_uppercase();
    let digits = compact.strip_prefix("0X").unwrap_or(&compact);
    let is_hex = digits.chars().all(|c| c.is_ascii_hexdigit());
    (is_hex && ID_LENGTHS.contains(&digits.len())).then(|| format!("0x{digits}"))
}

fn describe_home() -> String {
    match std::env::var_os("GNUPGHOME").filter(|home| !home.is_empty()) {
        Some(home) => format!("the GnuPG home {}", home.display()),
        None => "the default GnuPG home".to_owned(),
    }
}

fn describe(cert: &Cert) -> String {
    let fingerprint = cert.fingerprint().to_hex();
    match cert.userids().next() {
        Some(user) => {
            let name = String::from_utf8_lossy(user.userid().value());
            format!("{fingerprint} {}", quote(&name))
        }
        None => fingerprint,
    }
}

/// The names by which gpg-agent knows a certificate's keys.
pub(super) fn keygrips(cert: &Cert) -> Result<HashMap<Fingerprint, String>, Error> {
    let listing = programs::gpg(&[
        "--with-colons",
        "--with-keygrip",
        "--list-keys",
        &cert.fingerprint().to_hex(),
    ])?;
    let mut keygrips = HashMap::new();
    let mut fingerprint = None;
    for line in String::from_utf8_lossy(&listing).lines() {
        let value = line.split(':').nth(VALUE_FIELD).unwrap_or_default();
        if line.starts_with("fpr:") {
            fingerprint = Fingerprint::from_hex(value).ok();
        } else if line.starts_with("grp:")
            && !value.is_empty()
            && let Some(fingerprint) = fingerprint.take()
        {
            keygrips.insert(fingerprint, value.to_owned());
        }
    }
    Ok(keygrips)
}
