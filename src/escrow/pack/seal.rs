//! Streams files into one OpenPGP message: a tar, ZIP, and AES-256 with an integrity packet.
//!
//! These are what every reader of RFC 4880 has, whatever the recipient's key prefers.

use std::io::{self, Write};

use num_bigint_dig::BigUint;
use sequoia_openpgp::crypto::mpi::{self, Ciphertext, MPI};
use sequoia_openpgp::crypto::{SessionKey, random};
use sequoia_openpgp::packet::pkesk::PKESK3;
use sequoia_openpgp::serialize::Serialize;
use sequoia_openpgp::serialize::stream::{Encryptor, Message};
use sequoia_openpgp::types::SymmetricAlgorithm;
use sequoia_openpgp::{Packet, Result};

use super::archive::{Member, tar};
use super::compress;
use crate::escrow::config::keys::PublicKey;
use crate::support::progress::Progress;

const CIPHER: SymmetricAlgorithm = SymmetricAlgorithm::AES256;

/// Writes the message to `out`. The file inside it is named `stem.tar`.
pub(super) fn write(
    stem: &str,
    members: &[Member],
    recipients: &[PublicKey],
    out: &mut (dyn Write + Send + Sync),
    progress: &Progress,
) -> Result<()> {
    let key = SessionKey::new(CIPHER.key_size()?)?;
    let mut message = Message::new(out);
    for recipient in recipients {
        Packet::from(encrypt_session_key(&key, recipient)?).serialize(&mut message)?;
    }
    let message = Encryptor::with_session_key(message, CIPHER, key)?.build()?;
    compress::write(&format!("{stem}.tar"), tar(members, progress)?, message)
}

/// The session key for one recipient. Sequoia's Rust backend lacks ElGamal, so that is done here.
fn encrypt_session_key(key: &SessionKey, recipient: &PublicKey) -> Result<PKESK3> {
    let mpi::PublicKey::ElGamal { p, g, y } = recipient.mpis() else {
        return PKESK3::for_recipient(CIPHER, key, recipient);
    };
    let modulus_size = p.value().len();
    let m = BigUint::from_bytes_be(&pad(key, modulus_size)?);
    let p = BigUint::from_bytes_be(p.value());
    let g = BigUint::from_bytes_be(g.value());
    let y = BigUint::from_bytes_be(y.value());
    let k = random_exponent(&p, modulus_size)?;
    let e = g.modpow(&k, &p);
    let c = y.modpow(&k, &p) * m % &p;
    let ciphertext = Ciphertext::ElGamal {
        e: MPI::new(&e.to_bytes_be()),
        c: MPI::new(&c.to_bytes_be()),
    };
    PKESK3::new(Some(recipient.keyid()), recipient.pk_algo(), ciphertext)
}

/// The cipher, the key and a checksum (RFC 4880 §5.1), padded to `size` bytes (§13.1.1).
fn pad(key: &SessionKey, size: usize) -> Result<Vec<u8>> {
    const START: &[u8] = &[0, 2];
    const SEPARATOR: &[u8] = &[0];
    const MIN_PADDING: usize = 8;

    let checksum = key
        .iter()
        .fold(0u16, |sum, byte| sum.wrapping_add((*byte).into()));
    let payload = [&[CIPHER.into()], &key[..], &checksum.to_be_bytes()].concat();
    let room = size.saturating_sub(START.len() + SEPARATOR.len() + payload.len());
    if room < MIN_PADDING {
        return Err(io::Error::other("the ElGamal key is too small").into());
    }
    // No byte of the padding may be zero.
    let mut padding = vec![0; room];
    for byte in padding.chunks_mut(1) {
        while byte[0] == 0 {
            random(&mut *byte)?;
        }
    }
    Ok([START, &padding, SEPARATOR, &payload].concat())
}

/// A number from 1 to `p - 2`. It has the full length of the modulus, because a short exponent is
/// unsafe in the groups of some keys.
fn random_exponent(p: &BigUint, modulus_size: usize) -> Result<BigUint> {
    /// With this many bytes to spare, the remainder has no bias to speak of.
    const SPARE_BYTES: usize = 16;

    let mut bytes = vec![0; modulus_size + SPARE_BYTES];
    random(&mut bytes)?;
    Ok(BigUint::from_bytes_be(&bytes) % (p - 2u8) + 1u8)
}
