//! DNSSEC data for the registry's interface (RFC 5910 §4): valid, or as a row of a table has it.

use openssl::pkey::{Id, PKey};

use super::{Context, Row};
use crate::epp::config::policy::DnssecInterface;
use crate::epp::protocol::Node;
use crate::epp::protocol::dnssec::{DnssecData, Ds, Key};

/// ICANN's tables demand this algorithm, so every registry must take it.
const ED448: u8 = 16;
const ED448_KEY_BYTES: usize = 57;
const SHA_256: u8 = 2;
const SHA_256_BYTES: usize = 32;
/// The flags and the protocol of a key-signing key (RFC 4034 §2.1).
const KEY_SIGNING_FLAGS: u16 = 257;
const PROTOCOL: u8 = 3;

/// A random DS record or key.
pub(crate) fn valid(context: &mut Context<'_>) -> DnssecData {
    match context.inputs.dnssec_interface {
        DnssecInterface::DsData => {
            let ds = Ds {
                key_tag: context.random.number(1..=u16::MAX.into()) as u16,
                algorithm: ED448,
                digest_type: SHA_256,
                digest: context.random.bytes(SHA_256_BYTES),
            };
            DnssecData::Ds(ds, None)
        }
        DnssecInterface::KeyData => {
            // The key is a real one, since a registry may check that it is a point of the curve.
            let secret = context.random.bytes(ED448_KEY_BYTES);
            let public = PKey::private_key_from_raw_bytes(&secret, Id::ED448)
                .and_then(|key| key.raw_public_key())
                .expect("any 57 bytes are a secret key of Ed448");
            DnssecData::Key(Key {
                flags: KEY_SIGNING_FLAGS,
                protocol: PROTOCOL,
                algorithm: ED448,
                public,
            })
        }
    }
}

/// Whether a row's `secDNSInterface` includes the registry's.
pub(super) fn is_for_interface(context: &Context<'_>, row: &Row) -> bool {
    let interface = row.text("secDNSInterface");
    interface == "either" || interface == context.inputs.dnssec_interface.to_string()
}

/// The row's `dsData` or `keyData`, valid or not.
pub(super) fn of_row(context: &Context<'_>, row: &Row) -> Node {
    match context.inputs.dnssec_interface {
        DnssecInterface::DsData => Node::new("secDNS:dsData")
            .leaf("keyTag", row.text("keyTag"))
            .leaf("alg", row.text("dsDataAlg"))
            .leaf("digestType", row.text("digestType"))
            .leaf("digest", row.text("digest")),
        DnssecInterface::KeyData => Node::new("secDNS:keyData")
            .leaf("flags", row.text("flags"))
            .leaf("protocol", row.text("protocol"))
            .leaf("alg", row.text("keyDataAlg"))
            .leaf("pubKey", row.text("pubKey")),
    }
}

/// The records in the form that compares. A server may show a DS record and its key together,
/// and then the one that the interface deals in counts.
pub(super) fn comparable(context: &Context<'_>, records: &[DnssecData]) -> Vec<String> {
    let words = |record: &DnssecData| match (record, context.inputs.dnssec_interface) {
        (DnssecData::Ds(_, Some(key)), DnssecInterface::KeyData) => {
            DnssecData::Key(key.clone()).to_string()
        }
        _ => record.to_string(),
    };
    records.iter().map(words).collect()
}
