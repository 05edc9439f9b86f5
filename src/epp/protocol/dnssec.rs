//! DS records and keys, in EPP (RFC 5910) and in the DNS (RFC 4034).

use std::fmt;

use data_encoding::{BASE64, HEXUPPER};
use openssl::sha;

use super::Node;

/// The digest types of DS records, as IANA numbers them.
const SHA_1: u8 = 1;
const SHA_256: u8 = 2;
const SHA_384: u8 = 4;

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
    fn read(node: &Node) -> Option<Self> {
        Some(Self {
            key_tag: node.value("keyTag")?.parse().ok()?,
            algorithm: node.value("alg")?.parse().ok()?,
            digest_type: node.value("digestType")?.parse().ok()?,
            digest: hex(node.value("digest")?)?,
        })
    }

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

impl fmt::Display for DnssecData {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ds(ds, _) => write!(f, "DS {ds}"),
            Self::Key(key) => {
                let public = BASE64.encode(&key.public);
                write!(
                    f,
                    "DNSKEY {} {} {} {public}",
                    key.flags, key.protocol, key.algorithm
                )
            }
        }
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
    fn read(node: &Node) -> Option<Self> {
        Some(Self {
            flags: node.value("flags")?.parse().ok()?,
            protocol: node.value("protocol")?.parse().ok()?,
            algorithm: node.value("alg")?.parse().ok()?,
            public: base64(node.value("pubKey")?)?,
        })
    }

    /// The DS record of this key at `domain`, if the digest type is SHA-1, SHA-256 or SHA-384.
    pub fn ds(&self, domain: &str, digest_type: u8) -> Option<Ds> {
        let rdata = [
            &self.flags.to_be_bytes()[..],
            &[self.protocol, self.algorithm],
            &self.public,
        ]
        .concat();
        // RFC 4034 §5.1.4: the digest covers the owner's name in wire form, and then the key.
        let mut input = Vec::new();
        for label in domain.split('.') {
            input.push(label.len() as u8);
            input.extend(label.bytes());
        }
        input.push(0);
        input.extend(&rdata);
        let digest = match digest_type {
            SHA_1 => sha::sha1(&input).to_vec(),
            SHA_256 => sha::sha256(&input).to_vec(),
            SHA_384 => sha::sha384(&input).to_vec(),
            _ => return None,
        };
        Some(Ds {
            key_tag: key_tag(&rdata),
            algorithm: self.algorithm,
            digest_type,
            digest,
        })
    }

    fn node(&self) -> Node {
        Node::new("secDNS:keyData")
            .leaf("flags", self.flags)
            .leaf("protocol", self.protocol)
            .leaf("alg", self.algorithm)
            .leaf("pubKey", BASE64.encode(&self.public))
    }
}

impl DnssecData {
    /// Reads a `dsData` or a `keyData`, if its values have their types.
    pub fn read(node: &Node) -> Option<Self> {
        match &*node.local {
            "dsData" => {
                let key = node.at("keyData").and_then(Key::read);
                Some(Self::Ds(Ds::read(node)?, key))
            }
            "keyData" => Key::read(node).map(Self::Key),
            _ => None,
        }
    }

    pub fn node(&self) -> Node {
        match self {
            Self::Key(key) => key.node(),
            Self::Ds(ds, key) => Node::new("secDNS:dsData")
                .leaf("keyTag", ds.key_tag)
                .leaf("alg", ds.algorithm)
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

/// The checksum of RFC 4034 appendix B: the sum of all 16-bit words, with the carry added once.
fn key_tag(rdata: &[u8]) -> u16 {
    let mut sum: u64 = 0;
    for word in rdata.chunks(2) {
        let low = word.get(1).copied().unwrap_or(0);
        sum += u64::from(u16::from_be_bytes([word[0], low]));
    }
    let carry = (sum >> 16) & 0xffff;
    (sum + carry) as u16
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
