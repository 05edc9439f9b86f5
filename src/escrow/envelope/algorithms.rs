//! ICANN's lists of algorithms. They are the policy: the OpenPGP library's own has no say.

#![allow(
    deprecated,
    reason = "the lists name algorithms that the library has deprecated"
)]

use std::fmt::Display;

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
    remedy: "Use RSA keys, SHA-256 and AES, which ICANN always allows.",
    cases: &[In(&pdt::VERIFY), WarningIn(&rst2::RDE_03)],
};

static ALGORITHM_WEAK: Rule = Rule {
    code: "RDE_ALGORITHM_WEAK",
    severity: Severity::Warning,
    statement: "ICANN allows SHA-1, RIPEMD-160, DSA, ElGamal, IDEA, 3DES, CAST5, Blowfish and keys under 2,048 bits, but they are weak.",
    source: "RFC 9580 §9.1, §9.3, §9.5",
    remedy: "Move to RSA keys of 3,072 bits, SHA-256 and AES.",
    cases: &[In(&pdt::VERIFY)],
};

pub(crate) static NOT_RFC_4880: Rule = Rule {
    code: "RDE_NOT_RFC_4880",
    severity: Severity::Error,
    statement: "The deposit uses only the OpenPGP packets of RFC 4880. GnuPG's OCB packet and the packets of RFC 9580 are not allowed.",
    source: "ICANN PDT, DataEscrowVerify01",
    remedy: "Use version 4 keys. Encrypt with gpg --rfc4880 or with rdecheck pack, or remove OCB from the preferences of the agent's key.",
    cases: &[In(&pdt::VERIFY), WarningIn(&rst2::RDE_03)],
};

/// A key of fewer bits is weak. Some programs make keys of 2,048 bits whose first bit is zero.
const MIN_STRONG_BITS: usize = 2047;

/// Where an algorithm stands on ICANN's list.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Listed,
    /// It is listed, but RFC 9580 advises against it.
    Weak,
    Unlisted,
}

/// An algorithm in one role.
pub(crate) struct Algorithm {
    pub name: String,
    role: Role,
    standing: Standing,
}

/// What an algorithm is used for, as a finding words it.
#[derive(Clone, Copy)]
struct Role(&'static str);

impl Role {
    fn listed(self, name: &str) -> Algorithm {
        self.algorithm(name, Standing::Listed)
    }

    fn weak(self, name: &str) -> Algorithm {
        self.algorithm(name, Standing::Weak)
    }

    fn unlisted(self, name: impl Display) -> Algorithm {
        self.algorithm(name, Standing::Unlisted)
    }

    fn algorithm(self, name: impl Display, standing: Standing) -> Algorithm {
        Algorithm {
            name: name.to_string(),
            role: self,
            standing,
        }
    }
}

impl Algorithm {
    pub fn digest(algorithm: HashAlgorithm) -> Self {
        let role = Role("the digest");
        match algorithm {
            HashAlgorithm::SHA1 => role.weak("SHA-1"),
            HashAlgorithm::RipeMD => role.weak("RIPEMD-160"),
            HashAlgorithm::SHA224 => role.listed("SHA-224"),
            HashAlgorithm::SHA256 => role.listed("SHA-256"),
            HashAlgorithm::SHA384 => role.listed("SHA-384"),
            HashAlgorithm::SHA512 => role.listed("SHA-512"),
            other => role.unlisted(other),
        }
    }

    pub fn cipher(algorithm: SymmetricAlgorithm) -> Self {
        let role = Role("the cipher");
        match algorithm {
            SymmetricAlgorithm::IDEA => role.weak("IDEA"),
            SymmetricAlgorithm::TripleDES => role.weak("3DES"),
            SymmetricAlgorithm::CAST5 => role.weak("CAST5"),
            SymmetricAlgorithm::Blowfish => role.weak("Blowfish"),
            SymmetricAlgorithm::AES128 => role.listed("AES-128"),
            SymmetricAlgorithm::AES192 => role.listed("AES-192"),
            SymmetricAlgorithm::AES256 => role.listed("AES-256"),
            SymmetricAlgorithm::Twofish => role.listed("Twofish"),
            other => role.unlisted(other),
        }
    }

    pub fn signing(algorithm: PublicKeyAlgorithm, key: Option<&PublicKey>) -> Self {
        let role = Role("the signature algorithm");
        let algorithm = match algorithm {
            PublicKeyAlgorithm::RSAEncryptSign | PublicKeyAlgorithm::RSASign => role.listed("RSA"),
            PublicKeyAlgorithm::DSA => role.weak("DSA"),
            PublicKeyAlgorithm::ECDSA => role.listed("ECDSA"),
            other => role.unlisted(other),
        };
        algorithm.with_key(key)
    }

    pub fn encrypting(algorithm: PublicKeyAlgorithm, key: Option<&PublicKey>) -> Self {
        let role = Role("the public-key algorithm");
        let algorithm = match algorithm {
            PublicKeyAlgorithm::RSAEncryptSign | PublicKeyAlgorithm::RSAEncrypt => {
                role.listed("RSA")
            }
            PublicKeyAlgorithm::ElGamalEncrypt | PublicKeyAlgorithm::ElGamalEncryptSign => {
                role.weak("ElGamal")
            }
            PublicKeyAlgorithm::ECDH => role.listed("ECDH"),
            other => role.unlisted(other),
        };
        algorithm.with_key(key)
    }

    pub fn is_listed(&self) -> bool {
        self.standing != Standing::Unlisted
    }

    /// Reports the algorithm if it is weak or not listed.
    pub fn judge(&self, file: &str, findings: &mut Findings) {
        let mut report = |rule: &'static Rule, verdict: &str| {
            let message = format!("{} {} {verdict}", self.role.0, self.name);
            findings.add(rule, Detail::new(message).file(file));
        };
        match self.standing {
            Standing::Listed => {}
            Standing::Weak => report(&ALGORITHM_WEAK, "is allowed, but weak"),
            Standing::Unlisted => report(&ALGORITHM_NOT_LISTED, "is not on ICANN's list"),
        }
    }

    /// Adds the key's curve or size to the name. A small key makes a listed algorithm weak.
    fn with_key(mut self, key: Option<&PublicKey>) -> Self {
        let Some(key) = key else { return self };
        if let mpi::PublicKey::ECDSA { curve, .. } | mpi::PublicKey::ECDH { curve, .. } = key.mpis()
        {
            self.name += &format!(" ({})", curves::name(curve));
        } else if let Some(bits) = key.mpis().bits()
            && self.is_listed()
        {
            self.name += &format!("-{bits}");
            if bits < MIN_STRONG_BITS {
                self.standing = Standing::Weak;
            }
        }
        self
    }
}

/// The name of a compression algorithm that OpenPGP defines.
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
