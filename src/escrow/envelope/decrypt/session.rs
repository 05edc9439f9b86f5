//! Recovers a message's session key. It is the only step of decryption that uses a secret key.
//!
//! The key's flags do not matter here: the key that a message names is the one that opens it.

use num_bigint_dig::BigUint;
use openssl::bn::{BigNum, BigNumContext};
use openssl::error::ErrorStack;
use openssl::pkey::Private;
use openssl::rsa::{Padding, Rsa};
use sequoia_openpgp::crypto::mem::Protected;
use sequoia_openpgp::crypto::mpi::{self, Ciphertext};
use sequoia_openpgp::crypto::{Decryptor, SessionKey};
use sequoia_openpgp::packet::PKESK;
use sequoia_openpgp::packet::key::SecretKeyMaterial;
use sequoia_openpgp::types::SymmetricAlgorithm;

use super::by_agent;
use crate::Error;
use crate::escrow::config::keys::{PublicKey, Secret, SecretKey};

/// The cipher and the two bytes of the checksum surround the key (RFC 4880 §5.1).
const SESSION_KEY_OVERHEAD: usize = 3;

/// The symmetric key with which a message's data is encrypted.
pub(super) struct Session {
    pub key: SessionKey,
    /// Absent where the encrypted packet itself names the cipher.
    pub cipher: Option<SymmetricAlgorithm>,
}

/// Whether a packet names `key`.
pub(super) fn names(packet: &PKESK, key: &PublicKey) -> bool {
    packet
        .recipient()
        .is_some_and(|recipient| recipient.aliases(key.key_handle()))
}

/// Whether a packet names `key`, or hides its recipient and could be meant for it.
pub(super) fn may_be_for(packet: &PKESK, key: &PublicKey) -> bool {
    names(packet, key) || (packet.recipient().is_none() && packet.pk_algo() == key.pk_algo())
}

/// `None` means that the packet does not decrypt with this key. An error comes from gpg-agent, and
/// says nothing of the packet.
pub(super) fn recover(packet: &PKESK, secret: &Secret) -> Result<Option<Session>, Error> {
    let mut decryptor = KeyDecryptor {
        secret,
        failure: None,
    };
    let session = packet.decrypt(&mut decryptor, None);
    match decryptor.failure {
        Some(error) => Err(error),
        None => Ok(session.map(|(cipher, key)| Session { key, cipher })),
    }
}

/// Sequoia's decryption with a secret key, and our own for RSA, ElGamal and gpg-agent.
struct KeyDecryptor<'a> {
    secret: &'a Secret,
    /// The agent's error, which Sequoia would drop.
    failure: Option<Error>,
}

impl Decryptor for KeyDecryptor<'_> {
    fn public(&self) -> &PublicKey {
        self.secret.public()
    }

    fn decrypt(
        &mut self,
        ciphertext: &Ciphertext,
        length: Option<usize>,
    ) -> sequoia_openpgp::Result<SessionKey> {
        let plain = match (self.secret, ciphertext) {
            (Secret::InAgent(key), _) => by_agent::decrypt(key, ciphertext)
                .inspect_err(|error| self.failure = Some(error.clone()))?,
            (Secret::Unlocked(key), Ciphertext::ElGamal { e, c }) => {
                elgamal(key, e.value(), c.value())
            }
            (Secret::Unlocked(key), Ciphertext::RSA { c }) => rsa(key, c.value()),
            (Secret::Unlocked(key), _) => {
                Some(key.clone().into_keypair()?.decrypt(ciphertext, length)?)
            }
        };
        // Sequoia indexes into the result, which the sender may have made empty.
        plain
            .filter(|plain| plain.len() > SESSION_KEY_OVERHEAD)
            .ok_or_else(|| sequoia_openpgp::Error::InvalidSessionKey("too short".into()).into())
    }
}

/// RSA by OpenSSL, which is several times as fast as Sequoia's Rust backend, and computes in
/// constant time.
fn rsa(key: &SecretKey, ciphertext: &[u8]) -> Option<SessionKey> {
    let SecretKeyMaterial::Unencrypted(secret) = key.secret() else {
        return None;
    };
    let key = secret.map(|secret| rsa_key(key.mpis(), secret).ok().flatten())?;
    // As a number, the ciphertext has lost any zeros that it started with.
    let size = key.size() as usize;
    let mut block = vec![0; size.checked_sub(ciphertext.len())?];
    block.extend_from_slice(ciphertext);
    let mut plain = Protected::new(size);
    let length = key
        .private_decrypt(&block, &mut plain, Padding::PKCS1)
        .ok()?;
    Some(plain[..length].into())
}

/// A key as OpenSSL wants it, or `None` if it is not an RSA key.
fn rsa_key(
    public: &mpi::PublicKey,
    secret: &mpi::SecretKeyMaterial,
) -> Result<Option<Rsa<Private>>, ErrorStack> {
    let (mpi::PublicKey::RSA { e, n }, mpi::SecretKeyMaterial::RSA { d, p, q, u }) =
        (public, secret)
    else {
        return Ok(None);
    };
    let number = |bytes: &[u8]| {
        let mut number = BigNum::new_secure()?;
        number.copy_from_slice(bytes)?;
        number.set_const_time();
        Ok::<BigNum, ErrorStack>(number)
    };
    let d = number(d.value())?;
    let exponent_for = |prime: &[u8]| {
        let mut modulus = number(prime)?;
        modulus.sub_word(1)?;
        let mut exponent = number(&[])?;
        exponent.nnmod(&d, &modulus, &mut *BigNumContext::new_secure()?)?;
        Ok::<BigNum, ErrorStack>(exponent)
    };
    // OpenPGP's u is the inverse of p modulo q (RFC 4880 §5.5.3), so its primes change places.
    let first_exponent = exponent_for(q.value())?;
    let second_exponent = exponent_for(p.value())?;
    Rsa::from_private_components(
        BigNum::from_slice(n.value())?,
        BigNum::from_slice(e.value())?,
        d,
        number(q.value())?,
        number(p.value())?,
        first_exponent,
        second_exponent,
        number(u.value())?,
    )
    .map(Some)
}

/// ElGamal, which Sequoia's Rust backend lacks: m = c · e^(p−1−x) mod p, padded as in
/// RFC 4880 §13.1.1.
fn elgamal(key: &SecretKey, e: &[u8], c: &[u8]) -> Option<SessionKey> {
    let mpi::PublicKey::ElGamal { p, .. } = key.mpis() else {
        return None;
    };
    let SecretKeyMaterial::Unencrypted(secret) = key.secret() else {
        return None;
    };
    let x = secret.map(|secret| match secret {
        mpi::SecretKeyMaterial::ElGamal { x } => Some(BigUint::from_bytes_be(x.value())),
        _ => None,
    })?;
    let modulus_size = p.value().len();
    let p = BigUint::from_bytes_be(p.value());
    if x >= p {
        return None;
    }
    let e = BigUint::from_bytes_be(e);
    let c = BigUint::from_bytes_be(c);
    let exponent = &p - 1u8 - x;
    let m = e.modpow(&exponent, &p) * c % &p;
    unpad(&m.to_bytes_be(), modulus_size)
}

/// A padded key is 0, 2, at least eight bytes that are not zero, 0, and the key. `padded` lacks the
/// first zero, because it was a number.
pub(super) fn unpad(padded: &[u8], modulus_size: usize) -> Option<SessionKey> {
    const MIN_PADDING: usize = 8;
    let [2, rest @ ..] = padded else {
        return None;
    };
    let padding = rest.iter().position(|byte| *byte == 0)?;
    let is_well_formed = padded.len() + 1 == modulus_size && padding >= MIN_PADDING;
    is_well_formed.then(|| rest[padding + 1..].into())
}
