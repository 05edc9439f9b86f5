//! DS records and keys, in EPP (RFC 5910) and in the DNS (RFC 4034).

use std::fmt;

use data_encoding::{BASE64, HEXUPPER};
use openssl::sha;

use super::Node;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ds {
    pub key_tag: u16,
    pub algorithm: u8,
    pub digest_type: u8,
    pub digest: Vec<u8>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Key {
    pub flags: u16,
    pub protocol: u8,
    pub algorithm: u8,
    pub public: Vec<u8>,
}

/// One `dsData`, with or without its key, or one `keyData`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum DnssecData {
    Ds(Ds, Option<Key>),
    Key(Key),
}

impl Ds {
    pub fn from_rdata(rdata: &[u8]) -> Option<Self> {
        let ([high, low, algorithm, digest_type], digest) = rdata.split_first_chunk()?;
        Some(Self {
            key_tag: u16::from_be_bytes([*high, *low]),
            algorithm: *algorithm,
            digest_type: *digest_type,
            digest: digest.to_vec(),
        })
    }

    pub fn rdata(&self) -> Vec<u8> {
        [
            &self.key_tag.to_be_bytes()[..],
            &[self.algorithm, self.digest_type],
            &self.digest,
        ]
        .concat()
    }
}

impl fmt::Display for Ds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} {} {} {}",
            self.key_tag,
            self.algorithm,
            self.digest_type,
            HEXUPPER.encode(&self.digest)
        )
    }
}

impl Key {
    /// The DS record of this key at `domain`, if the digest type is SHA-1, SHA-256 or SHA-384.
    pub fn ds(&self, domain: &str, digest_type: u8) -> Option<Ds> {
        let rdata = [
            &self.flags.to_be_bytes()[..],
            &[self.protocol, self.algorithm],
            &self.public,
        ]
        .concat();
        let labels = domain
            .split('.')
            .flat_map(|label| [label.len() as u8].into_iter().chain(label.bytes()));
        let input: Vec<u8> = labels.chain([0]).chain(rdata.iter().copied()).collect();
        let digest = match digest_type {
            1 => sha::sha1(&input).to_vec(),
            2 => sha::sha256(&input).to_vec(),
            4 => sha::sha384(&input).to_vec(),
            _ => return None,
        };
        // RFC 4034 appendix B.
        let sum: u64 = rdata
            .iter()
            .enumerate()
            .map(|(index, byte)| u64::from(*byte) << if index % 2 == 0 { 8 } else { 0 })
            .sum();
        Some(Ds {
            key_tag: (sum + (sum >> 16 & 0xffff)) as u16,
            algorithm: self.algorithm,
            digest_type,
            digest,
        })
    }

    fn node(&self) -> Node {
        let node = Node::new("secDNS:keyData")
            .leaf("flags", self.flags)
            .leaf("protocol", self.protocol);
        node.leaf("alg", self.algorithm)
            .leaf("pubKey", BASE64.encode(&self.public))
    }
}

impl DnssecData {
    pub fn node(&self) -> Node {
        match self {
            Self::Key(key) => key.node(),
            Self::Ds(ds, key) => (Node::new("secDNS:dsData")
                .leaf("keyTag", ds.key_tag)
                .leaf("alg", ds.algorithm))
            .leaf("digestType", ds.digest_type)
            .leaf("digest", HEXUPPER.encode(&ds.digest))
            .with_all(key.iter().map(Key::node)),
        }
    }

    /// Its DS record. That of a key has the digest type `digest_type`, which is the registry's choice.
    pub fn ds(&self, domain: &str, digest_type: u8) -> Option<Ds> {
        match self {
            Self::Ds(ds, _) => Some(ds.clone()),
            Self::Key(key) => key.ds(domain, digest_type),
        }
    }
}

pub(crate) fn hex(text: &str) -> Option<Vec<u8>> {
    HEXUPPER
        .decode(text.to_ascii_uppercase().as_bytes())
        .ok()
        .filter(|bytes| !bytes.is_empty())
}

pub(crate) fn base64(text: &str) -> Option<Vec<u8>> {
    BASE64
        .decode(text.split_whitespace().collect::<String>().as_bytes())
        .ok()
        .filter(|bytes| !bytes.is_empty())
}
