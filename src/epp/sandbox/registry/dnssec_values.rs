//! The DS records and keys that the registry's policy accepts.

use super::lapse::Lapse;
use super::reply::{Refusal, against_policy};
use super::rules::Rules;
use crate::epp::config::policy::DnssecInterface;
use crate::epp::protocol::dnssec::{DnssecData, Ds, Key};

/// The flags of a zone key that is a secure entry point (RFC 4034 §2.1.1).
const KEY_SIGNING_FLAGS: u16 = 257;
/// The only protocol that a key may have (RFC 4034 §2.1.2).
const DNSSEC_PROTOCOL: u8 = 3;

pub(super) fn check_record(record: &DnssecData, rules: Rules<'_>) -> Result<(), Refusal> {
    let used = match record {
        DnssecData::Ds(..) => DnssecInterface::DsData,
        DnssecData::Key(_) => DnssecInterface::KeyData,
    };
    // RFC 5910 §4 wants 2306 for the interface that the server lacks.
    if let Some(offered) = rules.policy.dnssec_interface
        && offered != used
    {
        return Err(against_policy(format!("this registry takes {offered}")));
    }
    if !rules.policy.strict_values {
        return Ok(());
    }
    match record {
        DnssecData::Ds(ds, None) => check_ds(ds),
        DnssecData::Ds(ds, Some(key)) => check_ds(ds).and(check_key(key, rules)),
        DnssecData::Key(key) => check_key(key, rules),
    }
}

fn check_ds(ds: &Ds) -> Result<(), Refusal> {
    key_length(ds.algorithm)?;
    // These are SHA-1, SHA-256 and SHA-384.
    let length = match ds.digest_type {
        1 => 20,
        2 => 32,
        4 => 48,
        other => {
            return Err(against_policy(format!(
                "this registry does not accept the digest type {other}"
            )));
        }
    };
    if ds.digest.len() != length {
        let reason = format!("a digest of this type must have {length} bytes");
        return Err(against_policy(reason));
    }
    Ok(())
}

fn check_key(key: &Key, rules: Rules<'_>) -> Result<(), Refusal> {
    if key.flags != KEY_SIGNING_FLAGS && !rules.has(Lapse::AnyKeyFlags) {
        let reason = format!("a key must have the flags {KEY_SIGNING_FLAGS}");
        return Err(against_policy(reason));
    }
    if key.protocol != DNSSEC_PROTOCOL {
        let reason = format!("a key must have the protocol {DNSSEC_PROTOCOL}");
        return Err(against_policy(reason));
    }
    if let Some(length) = key_length(key.algorithm)?
        && key.public.len() != length
    {
        let reason = format!("a key of this algorithm must have {length} bytes");
        return Err(against_policy(reason));
    }
    Ok(())
}

/// The bytes in a public key, if the algorithm fixes them. Refuses an algorithm that validators
/// need not have (RFC 8624 §3.1).
fn key_length(algorithm: u8) -> Result<Option<usize>, Refusal> {
    match algorithm {
        // These are the variants of RSA.
        5 | 7 | 8 | 10 => Ok(None),
        // These are ECDSA with P-256 and P-384 (RFC 6605 §4), Ed25519 and Ed448 (RFC 8080 §3).
        13 => Ok(Some(64)),
        14 => Ok(Some(96)),
        15 => Ok(Some(32)),
        16 => Ok(Some(57)),
        other => Err(against_policy(format!(
            "this registry does not accept the algorithm {other}"
        ))),
    }
}
