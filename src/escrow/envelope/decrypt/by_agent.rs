//! Decrypts a session key with a secret that stays in gpg-agent.
//!
//! The agent does the bare arithmetic. The ciphertext is checked here first, so that a damaged
//! deposit fails as it does with a key file, and is not taken for a failure of the agent.

use num_bigint_dig::BigUint;
use openssl::bn::BigNumContext;
use openssl::ec::{EcGroup, EcPoint, PointConversionForm};
use openssl::nid::Nid;
use sequoia_openpgp::crypto::mpi::{Ciphertext, MPI, PublicKey};
use sequoia_openpgp::crypto::{SessionKey, ecdh};
use sequoia_openpgp::types::Curve;

use super::session::unpad;
use crate::Error;
use crate::escrow::config::keys::gnupg::{AgentKey, sexp};

/// `None` means that the ciphertext does not decrypt with this key.
pub(super) fn decrypt(
    key: &AgentKey,
    ciphertext: &Ciphertext,
) -> Result<Option<SessionKey>, Error> {
    let Some(request) = encode(key.public.mpis(), ciphertext) else {
        return Ok(None);
    };
    let Some(decrypted) = key.decrypt(request)? else {
        return Ok(None);
    };
    let value = &decrypted.value[..];
    Ok(match key.public.mpis() {
        PublicKey::RSA { n: modulus, .. } | PublicKey::ElGamal { p: modulus, .. }
            if decrypted.is_padded =>
        {
            let zeros = value.iter().take_while(|byte| **byte == 0).count();
            unpad(&value[zeros..], modulus.value().len())
        }
        PublicKey::ECDH { curve, .. } => x_coordinate(value, curve)
            .and_then(|x| ecdh::decrypt_unwrap(&key.public, &x.into(), ciphertext, None).ok()),
        _ => Some(value.into()),
    })
}

/// The ciphertext as the agent takes it, unless it cannot be meant for this key.
fn encode(key: &PublicKey, ciphertext: &Ciphertext) -> Option<Vec<u8>> {
    match (key, ciphertext) {
        (PublicKey::RSA { n, .. }, Ciphertext::RSA { c }) => {
            let is_in_range = number(c) < number(n);
            let c = residue(c, n).filter(|_| is_in_range)?;
            Some(sexp::ciphertext("rsa", &[("a", &c)]))
        }
        (PublicKey::ElGamal { p, .. }, Ciphertext::ElGamal { e, c }) => {
            let e = residue(e, p)?;
            let c = residue(c, p)?;
            Some(sexp::ciphertext("elg", &[("a", &e), ("b", &c)]))
        }
        (PublicKey::ECDH { curve, .. }, Ciphertext::ECDH { e, key: wrapped }) => {
            let e = point(e, curve)?;
            let wrapped = [&[u8::try_from(wrapped.len()).ok()?], &wrapped[..]].concat();
            Some(sexp::ciphertext("ecdh", &[("s", &wrapped), ("e", &e)]))
        }
        _ => None,
    }
}

fn number(value: &MPI) -> BigUint {
    BigUint::from_bytes_be(value.value())
}

/// `value` modulo `modulus`, unless that is zero.
fn residue(value: &MPI, modulus: &MPI) -> Option<Vec<u8>> {
    let modulus = Some(number(modulus)).filter(|modulus| modulus.bits() > 0)?;
    let residue = number(value) % modulus;
    (residue.bits() > 0).then(|| residue.to_bytes_be())
}

/// The sender's point, if it is on the curve and a key file on that curve would work too.
fn point(point: &MPI, curve: &Curve) -> Option<Vec<u8>> {
    let name = match curve {
        Curve::Cv25519 => {
            point.decode_point(curve).ok()?;
            return Some(point.value().to_vec());
        }
        Curve::NistP256 => Nid::X9_62_PRIME256V1,
        Curve::NistP384 => Nid::SECP384R1,
        Curve::NistP521 => Nid::SECP521R1,
        _ => return None,
    };
    let group = EcGroup::from_curve_name(name).ok()?;
    let mut context = BigNumContext::new().ok()?;
    EcPoint::from_bytes(&group, point.value(), &mut context)
        .ok()
        .filter(|point| !point.is_infinity(&group))?
        .to_bytes(&group, PointConversionForm::UNCOMPRESSED, &mut context)
        .ok()
}

/// The shared secret (RFC 6637 §7). It follows a byte for the point's format, which some cards omit.
fn x_coordinate<'a>(point: &'a [u8], curve: &Curve) -> Option<&'a [u8]> {
    let size = curve.field_size().ok()?;
    let start = usize::from(point.len() != size && point.len() != 2 * size);
    point.get(start..start + size)
}
