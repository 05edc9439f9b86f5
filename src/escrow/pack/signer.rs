//! Signs a digest, with a secret key from a file or through gpg-agent.

use sequoia_openpgp::Result;
use sequoia_openpgp::crypto::Signer;
use sequoia_openpgp::crypto::mpi::{self, MPI, Signature};
use sequoia_openpgp::types::HashAlgorithm;

use crate::escrow::config::keys::gnupg::sexp;
use crate::escrow::config::keys::{PublicKey, Secret};

/// The key that signs each part.
pub(super) struct PartSigner(pub Secret);

impl Signer for PartSigner {
    fn public(&self) -> &PublicKey {
        self.0.public()
    }

    fn sign(&mut self, algorithm: HashAlgorithm, digest: &[u8]) -> Result<Signature> {
        match &self.0 {
            Secret::Unlocked(key) => key.clone().into_keypair()?.sign(algorithm, digest),
            Secret::InAgent(key) => {
                let answer = key.sign(algorithm, digest)?;
                // A card may hold another key than GnuPG believes.
                decode(&answer, &key.public)
                    .filter(|signature| key.public.verify(signature, algorithm, digest).is_ok())
                    .ok_or_else(|| key.error("gpg-agent's signature does not verify").into())
            }
        }
    }
}

/// The signature in the agent's answer.
fn decode(answer: &[u8], key: &PublicKey) -> Option<Signature> {
    let r = sexp::value(answer, "r").map(MPI::new);
    let s = sexp::value(answer, "s").map(MPI::new)?;
    match key.mpis() {
        mpi::PublicKey::RSA { .. } => Some(Signature::RSA { s }),
        mpi::PublicKey::DSA { .. } => Some(Signature::DSA { r: r?, s }),
        mpi::PublicKey::ECDSA { .. } => Some(Signature::ECDSA { r: r?, s }),
        _ => None,
    }
}
