//! Recovers a message's session key with whichever secret key it names, whatever that key's flags.

use num_bigint_dig::BigUint;
use sequoia_openpgp::crypto::mpi::{self, Ciphertext};
use sequoia_openpgp::crypto::{Decryptor, SessionKey};
use sequoia_openpgp::packet::PKESK;
use sequoia_openpgp::packet::key::SecretKeyMaterial;
use sequoia_openpgp::types::SymmetricAlgorithm;

use crate::escrow::config::keys::{PublicKey, SecretKey};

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

pub(super) fn recover(packet: &PKESK, key: &SecretKey) -> Option<Session> {
    let (cipher, key) = packet.decrypt(&mut Unwrapper(key), None)?;
    Some(Session { key, cipher })
}

struct Unwrapper<'a>(&'a SecretKey);

impl Decryptor for Unwrapper<'_> {
    fn public(&self) -> &PublicKey {
        self.0.parts_as_public()
    }

    fn decrypt(
        &mut self,
        ciphertext: &Ciphertext,
        length: Option<usize>,
    ) -> sequoia_openpgp::Result<SessionKey> {
        let plain = match ciphertext {
            Ciphertext::ElGamal { e, c } => elgamal(self.0, e.value(), c.value()),
            _ => Some(self.0.clone().into_keypair()?.decrypt(ciphertext, length)?),
        };
        // Sequoia indexes into the result, which the sender may have made empty.
        plain
            .filter(|plain| plain.len() > 3)
            .ok_or_else(|| sequoia_openpgp::Error::InvalidSessionKey("too short".into()).into())
    }
}

/// ElGamal, which Sequoia's Rust backend lacks: m = c · e^(p−1−x) mod p, padded as in
/// RFC 4880 §13.1.1.
fn elgamal(key: &SecretKey, e: &[u8], c: &[u8]) -> Option<SessionKey> {
    let (mpi::PublicKey::ElGamal { p, .. }, SecretKeyMaterial::Unencrypted(secret)) =
        (key.mpis(), key.secret())
    else {
        return None;
    };
    let x = secret.map(|secret| match secret {
        mpi::SecretKeyMaterial::ElGamal { x } => Some(BigUint::from_bytes_be(x.value())),
        _ => None,
    })?;
    let (length, p) = (p.value().len(), BigUint::from_bytes_be(p.value()));
    let exponent = (x < p).then(|| &p - 1u8 - x)?;
    let padded = (BigUint::from_bytes_be(e).modpow(&exponent, &p) * BigUint::from_bytes_be(c) % &p)
        .to_bytes_be();
    // The leading zero is lost in the conversion; then come 2, at least 8 bytes of padding, and 0.
    let end = padded.iter().position(|byte| *byte == 0)?;
    (padded.len() + 1 == length && padded[0] == 2 && end > 8).then(|| padded[end + 1..].into())
}
