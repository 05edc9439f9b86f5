//! ICANN's lists of algorithms. They are the policy: the OpenPGP library's own has no say.

#![allow(
    deprecated,
    reason = "the lists name algorithms that the library has deprecated"
)]

use sequoia_openpgp::crypto::mpi;
use sequoia_openpgp::types::{
    CompressionAlgorithm, HashAlgorithm, PublicKeyAlgorithm, SymmetricAlgorithm,
};

use super::curves;
use crate::escrow::cases::{pdt, rst2};
use crate::escrow::config::keys::PublicKey;
use crate::report::Reported::{In, WarningIn};
use crate::report::{Detail, Findings, Rule, Severity};

pub(crate) static RULES: &[&Rule] = &[&ALGORITHM_NOT_LISTED, &ALGORITHM_WEAK, &NOT_RFC_4880];

static ALGORITHM_NOT_LISTED: Rule = Rule {
    code: "RDE_ALGORITHM_NOT_LISTED",
    severity: Severity::Error,
    statement: "Signatures use RSA, DSA or ECDSA with SHA-1, RIPEMD-160 or SHA-224 to SHA-512. Encryption uses RSA, ElGamal or ECDH with IDEA, 3DES, CAST5, Blowfish, AES or Twofish.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "RSA keys with SHA-256 and AES are on every list.",
    cases: &[In(&pdt::VERIFY), WarningIn(&rst2::RDE_03)],
};

static ALGORITHM_WEAK: Rule = Rule {
    code: "RDE_ALGORITHM_WEAK",
    severity: Severity::Warning,
    statement: "SHA-1, RIPEMD-160, DSA, ElGamal, IDEA, 3DES, CAST5, Blowfish and keys under 2,048 bits are listed, but weak.",
    source: "RFC 9580 §9.1, §9.3, §9.5",
    remedy: "Move to RSA keys of 3,072 bits, SHA-256 and AES.",
    cases: &[In(&pdt::VERIFY)],
};

pub(crate) static NOT_RFC_4880: Rule = Rule {
    code: "RDE_NOT_RFC_4880",
    severity: Severity::Error,
    statement: "Packets are those of RFC 4880: no OCB packet, and none of RFC 9580.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Use version 4 keys, and encrypt with gpg --rfc4880 or with rdecheck pack; or remove OCB from the agent key's preferences.",
    cases: &[In(&pdt::VERIFY), WarningIn(&rst2::RDE_03)],
};

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Listed,
    Weak,
    Unlisted,
}

/// An algorithm in one role.
pub(crate) struct Algorithm {
    pub name: String,
    role: &'static str,
    standing: Standing,
}

impl Algorithm {
    pub fn digest(algorithm: HashAlgorithm) -> Self {
        let (name, standing) = match algorithm {
            HashAlgorithm::SHA1 => ("SHA-1", Standing::Weak),
            HashAlgorithm::RipeMD => ("RIPEMD-160", Standing::Weak),
            HashAlgorithm::SHA224 => ("SHA-224", Standing::Listed),
            HashAlgorithm::SHA256 => ("SHA-256", Standing::Listed),
            HashAlgorithm::SHA384 => ("SHA-384", Standing::Listed),
            HashAlgorithm::SHA512 => ("SHA-512", Standing::Listed),
            other => (&*other.to_string(), Standing::Unlisted),
        };
        Self {
            name: name.to_owned(),
            role: "the digest",
            standing,
        }
    }

    pub fn cipher(algorithm: SymmetricAlgorithm) -> Self {
        let (name, standing) = match algorithm {
            SymmetricAlgorithm::IDEA => ("IDEA", Standing::Weak),
            SymmetricAlgorithm::TripleDES => ("3DES", Standing::Weak),
            SymmetricAlgorithm::CAST5 => ("CAST5", Standing::Weak),
            SymmetricAlgorithm::Blowfish => ("Blowfish", Standing::Weak),
            SymmetricAlgorithm::AES128 => ("AES-128", Standing::Listed),
            SymmetricAlgorithm::AES192 => ("AES-192", Standing::Listed),
            SymmetricAlgorithm::AES256 => ("AES-256", Standing::Listed),
            SymmetricAlgorithm::Twofish => ("Twofish", Standing::Listed),
            other => (&*other.to_string(), Standing::Unlisted),
        };
        Self {
            name: name.to_owned(),
            role: "the cipher",
            standing,
        }
    }

    pub fn signing(algorithm: PublicKeyAlgorithm, key: Option<&PublicKey>) -> Self {
        let (name, standing) = match algorithm {
            PublicKeyAlgorithm::RSAEncryptSign | PublicKeyAlgorithm::RSASign => {
                ("RSA", Standing::Listed)
            }
            PublicKeyAlgorithm::DSA => ("DSA", Standing::Weak),
            PublicKeyAlgorithm::ECDSA => ("ECDSA", Standing::Listed),
            other => (&*other.to_string(), Standing::Unlisted),
        };
        Self {
            name: name.to_owned(),
            role: "the signature algorithm",
            standing,
        }
        .sized(key)
    }

    pub fn encrypting(algorithm: PublicKeyAlgorithm, key: Option<&PublicKey>) -> Self {
        let (name, standing) = match algorithm {
            PublicKeyAlgorithm::RSAEncryptSign | PublicKeyAlgorithm::RSAEncrypt => {
                ("RSA", Standing::Listed)
            }
            PublicKeyAlgorithm::ElGamalEncrypt | PublicKeyAlgorithm::ElGamalEncryptSign => {
                ("ElGamal", Standing::Weak)
            }
            PublicKeyAlgorithm::ECDH => ("ECDH", Standing::Listed),
            other => (&*other.to_string(), Standing::Unlisted),
        };
        Self {
            name: name.to_owned(),
            role: "the public-key algorithm",
            standing,
        }
        .sized(key)
    }

    pub fn is_listed(&self) -> bool {
        self.standing != Standing::Unlisted
    }

    /// Reports the algorithm if it is weak or not listed.
    pub fn judge(&self, file: &str, findings: &mut Findings) {
        let (rule, verdict) = match self.standing {
            Standing::Listed => return,
            Standing::Weak => (&ALGORITHM_WEAK, "is allowed, but weak"),
            Standing::Unlisted => (&ALGORITHM_NOT_LISTED, "is not on ICANN's list"),
        };
        findings.add(
            rule,
            Detail::new(format!("{} {} {verdict}", self.role, self.name)).file(file),
        );
    }

    /// Adds the key's curve or size, by which a listed algorithm can be weak too.
    fn sized(mut self, key: Option<&PublicKey>) -> Self {
        match key.map(|key| (key.mpis(), key.mpis().bits())) {
            Some((mpi::PublicKey::ECDSA { curve, .. } | mpi::PublicKey::ECDH { curve, .. }, _)) => {
                self.name += &format!(" ({})", curves::name(curve))
            }
            Some((_, Some(bits))) if self.is_listed() => {
                self.name += &format!("-{bits}");
                self.standing = if bits < 2047 {
                    Standing::Weak
                } else {
                    self.standing
                };
            }
            _ => {}
        }
        self
    }
}

pub(crate) fn compression(algorithm: CompressionAlgorithm) -> Option<&'static str> {
    match algorithm {
        CompressionAlgorithm::Uncompressed => Some("none"),
        CompressionAlgorithm::Zip => Some("ZIP"),
        CompressionAlgorithm::Zlib => Some("ZLIB"),
        CompressionAlgorithm::BZip2 => Some("BZip2"),
        _ => None,
    }
}

/// The name of a key's curve, if this build cannot compute on it.
pub(crate) fn unsupported_curve(key: &PublicKey) -> Option<String> {
    match key.mpis() {
        mpi::PublicKey::ECDSA { curve, .. }
        | mpi::PublicKey::ECDH { curve, .. }
        | mpi::PublicKey::EdDSA { curve, .. }
            if !curve.is_supported() =>
        {
            Some(curves::name(curve))
        }
        _ => None,
    }
}
