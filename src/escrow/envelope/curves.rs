//! Verifies self-signatures on the curves that Sequoia's Rust backend lacks, through OpenSSL.
//!
//! A primary key on such a curve may bind a subkey that we can use.

use openssl::bn::{BigNum, BigNumContext};
use openssl::ec::{EcGroup, EcKey, EcPoint};
use openssl::ecdsa::EcdsaSig;
use openssl::nid::Nid;
use openssl::pkey::Public;
use sequoia_openpgp::crypto::hash::Context;
use sequoia_openpgp::crypto::mpi;
use sequoia_openpgp::packet::Signature;
use sequoia_openpgp::types::Curve;

use crate::escrow::config::keys::PublicKey;

/// The object identifier 1.3.132.0.10, for which Sequoia has no name.
const SECP256K1: &[u8] = &[0x2b, 0x81, 0x04, 0x00, 0x0a];

/// A curve's name, or else its object identifier.
pub(super) fn name(curve: &Curve) -> String {
    match curve.oid() {
        SECP256K1 => "secp256k1".to_owned(),
        _ => curve.to_string(),
    }
}

/// An ECDSA public key in the form that OpenSSL takes.
pub(super) struct Verifier(EcKey<Public>);

impl Verifier {
    /// `None` if OpenSSL lacks the curve too, or the key is no point on it.
    pub fn new(key: &PublicKey) -> Option<Self> {
        let mpi::PublicKey::ECDSA { curve, q } = key.mpis() else {
            return None;
        };
        let name = match curve {
            Curve::BrainpoolP256 => Nid::BRAINPOOL_P256R1,
            Curve::BrainpoolP384 => Nid::BRAINPOOL_P384R1,
            Curve::BrainpoolP512 => Nid::BRAINPOOL_P512R1,
            _ if curve.oid() == SECP256K1 => Nid::SECP256K1,
            _ => return None,
        };
        let group = EcGroup::from_curve_name(name).ok()?;
        let mut context = BigNumContext::new().ok()?;
        let point = EcPoint::from_bytes(&group, q.value(), &mut context).ok()?;
        EcKey::from_public_key(&group, &point).ok().map(Self)
    }

    /// Whether the key made `signature` over what `hash` feeds to the digest.
    pub fn verifies(
        &self,
        signature: &Signature,
        hash: impl FnOnce(&mut Context) -> sequoia_openpgp::Result<()>,
    ) -> bool {
        let mpi::Signature::ECDSA { r, s } = signature.mpis() else {
            return false;
        };
        let verify = || -> sequoia_openpgp::Result<bool> {
            let mut context = signature
                .hash_algo()
                .context()?
                .for_signature(signature.version());
            hash(&mut context)?;
            let r = BigNum::from_slice(r.value())?;
            let s = BigNum::from_slice(s.value())?;
            let numbers = EcdsaSig::from_private_components(r, s)?;
            Ok(numbers.verify(&context.into_digest()?, &self.0)?)
        };
        verify().unwrap_or(false)
    }
}
