//! Makes up the DNSSEC records that a case's inputs lack.

use data_encoding::{BASE64, HEXUPPER};
use openssl::bn::BigNumContext;
use openssl::ec::{EcGroup, EcKey, PointConversionForm};
use openssl::error::ErrorStack;
use openssl::nid::Nid;

use crate::epp::protocol::dnssec::Key;
use crate::epp::suites::icann::dnssec::{KeyType, MOST_RECORDS};
use crate::epp::suites::icann::inputs::CaseInputs;

/// A key-signing key, and the only protocol (RFC 4034 §2.1).
const FLAGS: u16 = 257;
const PROTOCOL: u8 = 3;
/// ECDSA P-256 (RFC 6605), and SHA-256 (RFC 4509).
const ALGORITHM: u8 = 13;
const DIGEST_TYPE: u8 = 2;

impl CaseInputs<'_> {
    /// A record with both a digest and a key is always made anew, since the digest covers the name.
    pub(super) fn fill_dnssec(&mut self) {
        self.fill_blank("KeyType", "D");
        let KeyType { has_ds, has_key } = self.key_type();
        let domain = self.name("Name");
        for number in 1..=MOST_RECORDS {
            let is_given = (has_ds && self.has(&format!("DsDigest{number:02}")))
                || (has_key && self.has(&format!("KdPubKey{number:02}")));
            let is_missing = !is_given && number <= self.least_records();
            let is_outdated = is_given && has_ds && has_key;
            if !is_missing && !is_outdated {
                continue;
            }
            let key = new_key().expect("OpenSSL has the curve P-256");
            let mut set =
                |name: &str, value: String| self.replace(&format!("{name}{number:02}"), value);
            if has_ds && let Some(ds) = key.ds(&domain, DIGEST_TYPE) {
                set("DsKeyTag", ds.key_tag.to_string());
                set("DsAlg", ds.algorithm.to_string());
                set("DsDigestType", ds.digest_type.to_string());
                set("DsDigest", HEXUPPER.encode(&ds.digest));
            }
            if has_key {
                set("KdFlags", key.flags.to_string());
                set("KdProtocol", key.protocol.to_string());
                set("KdAlg", key.algorithm.to_string());
                set("KdPubKey", BASE64.encode(&key.public));
            }
        }
    }
}

fn new_key() -> Result<Key, ErrorStack> {
    let curve = EcGroup::from_curve_name(Nid::X9_62_PRIME256V1)?;
    let pair = EcKey::generate(&curve)?;
    let mut context = BigNumContext::new()?;
    let point =
        pair.public_key()
            .to_bytes(&curve, PointConversionForm::UNCOMPRESSED, &mut context)?;
    Ok(Key {
        flags: FLAGS,
        protocol: PROTOCOL,
        algorithm: ALGORITHM,
        // RFC 6605 §4 leaves out the first byte, which names the form.
        public: point[1..].to_vec(),
    })
}
