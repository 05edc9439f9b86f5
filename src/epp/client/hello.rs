//! Asks a server which old TLS version and which cipher suite it would use (RFC 5246 §7.4.1).
//!
//! The hello is written here, because this machine's OpenSSL may be unable to offer the versions
//! and suites that a server must refuse. The handshake ends at the server's first message.

use std::fmt;
use std::io::{self, Read, Write};
use std::net::IpAddr;

use openssl::ssl::{Ssl, SslContext, SslMethod};

use crate::epp::protocol::is_timeout;

const HANDSHAKE_RECORD: u8 = 22;
const CLIENT_HELLO: u8 = 1;
const SERVER_HELLO: u8 = 2;
const RANDOM_SIZE: usize = 32;
/// The type and the length of a handshake message.
const MESSAGE_HEADER_SIZE: usize = 4;

/// The types of the hello's extensions.
const SERVER_NAME: u16 = 0;
const SUPPORTED_GROUPS: u16 = 10;
const POINT_FORMATS: u16 = 11;
const SIGNATURE_ALGORITHMS: u16 = 13;
const EXTENDED_MASTER_SECRET: u16 = 23;
const RENEGOTIATION_INFO: u16 = 0xff01;

/// X25519, P-256, P-384, P-521 and X448.
const GROUPS: [u16; 5] = [29, 23, 24, 25, 30];
/// ECDSA, EdDSA, RSA-PSS and RSA, with each hash from SHA-1 to SHA-512.
const SIGNATURES: [u16; 16] = [
    0x0403, 0x0503, 0x0603, 0x0807, 0x0808, 0x0804, 0x0805, 0x0806, 0x0809, 0x080a, 0x080b, 0x0401,
    0x0501, 0x0601, 0x0203, 0x0201,
];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Version(u16);

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct CipherSuite(pub u16);

/// What a server has chosen.
pub(crate) struct Choice {
    pub version: Version,
    pub suite: CipherSuite,
}

impl Version {
    pub const SSL_3: Self = Self(0x0300);
    pub const TLS_1_0: Self = Self(0x0301);
    pub const TLS_1_1: Self = Self(0x0302);
    pub const TLS_1_2: Self = Self(0x0303);
}

impl CipherSuite {
    /// The ranges in which IANA has registered suites for TLS 1.2 and before.
    pub fn all() -> Vec<Self> {
        let ranges = [0xc001..=0xc0af, 0xcca8..=0xccae, 0x0001..=0x00c5];
        ranges.into_iter().flatten().map(Self).collect()
    }

    /// Its standard name, if OpenSSL knows it.
    fn name(self) -> Option<&'static str> {
        let context = SslContext::builder(SslMethod::tls_client()).ok()?.build();
        let ssl = Ssl::new(&context).ok()?;
        let lists = ssl
            .bytes_to_cipher_list(&self.0.to_be_bytes(), false)
            .ok()?;
        lists.suites.get(0)?.standard_name()
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.checked_sub(Self::TLS_1_0.0) {
            Some(minor) => write!(f, "TLS 1.{minor}"),
            None => f.write_str("SSL 3.0"),
        }
    }
}

impl fmt::Display for CipherSuite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => f.write_str(name),
            None => write!(f, "the suite 0x{:04X}", self.0),
        }
    }
}

/// Offers `suites`, and the versions up to `version`. It gives nothing if the server refuses, and
/// fails if the server says nothing in time.
pub(crate) fn offer(
    mut stream: impl Read + Write,
    name: &str,
    version: Version,
    suites: &[CipherSuite],
) -> io::Result<Option<Choice>> {
    let sent = stream.write_all(&client_hello(name, version, suites));
    match sent.and_then(|()| read_choice(&mut stream)) {
        Err(error) if !is_timeout(&error) => Ok(None),
        outcome => outcome,
    }
}

fn client_hello(name: &str, version: Version, suites: &[CipherSuite]) -> Vec<u8> {
    let no_session = [0];
    let no_compression = [1, 0];
    let body = [
        &version.0.to_be_bytes()[..],
        &[0x5a; RANDOM_SIZE],
        &no_session,
        &numbers(suites.iter().map(|suite| suite.0)),
        &no_compression,
        &with_length(&extensions(name, version)),
    ];
    // A message's length has three bytes, of which the first is 0 here.
    let message = [&[CLIENT_HELLO, 0][..], &with_length(&body.concat())].concat();
    let record_version = version.min(Version::TLS_1_0).0.to_be_bytes();
    [
        &[HANDSHAKE_RECORD][..],
        &record_version,
        &with_length(&message),
    ]
    .concat()
}

fn extensions(name: &str, version: Version) -> Vec<u8> {
    let only_uncompressed = vec![1, 0];
    let mut all = vec![
        (EXTENDED_MASTER_SECRET, Vec::new()),
        (RENEGOTIATION_INFO, vec![0]),
        (SUPPORTED_GROUPS, numbers(GROUPS)),
        (POINT_FORMATS, only_uncompressed),
    ];
    if version >= Version::TLS_1_2 {
        all.push((SIGNATURE_ALGORITHMS, numbers(SIGNATURES)));
    }
    if name.parse::<IpAddr>().is_err() {
        let host_name = [&[0][..], &with_length(name.as_bytes())].concat();
        all.push((SERVER_NAME, with_length(&host_name)));
    }
    let mut bytes = Vec::new();
    for (kind, data) in all {
        bytes.extend(kind.to_be_bytes());
        bytes.extend(with_length(&data));
    }
    bytes
}

fn numbers(numbers: impl IntoIterator<Item = u16>) -> Vec<u8> {
    let bytes: Vec<u8> = numbers.into_iter().flat_map(u16::to_be_bytes).collect();
    with_length(&bytes)
}

fn with_length(bytes: &[u8]) -> Vec<u8> {
    [&(bytes.len() as u16).to_be_bytes(), bytes].concat()
}

/// An alert, or anything else but a server's hello, is a refusal.
fn read_choice(stream: &mut impl Read) -> io::Result<Option<Choice>> {
    let mut header = [0; 5];
    stream.read_exact(&mut header)?;
    let [HANDSHAKE_RECORD, _, _, high, low] = header else {
        return Ok(None);
    };
    let mut record = vec![0; u16::from_be_bytes([high, low]).into()];
    stream.read_exact(&mut record)?;
    Ok(server_hello(&record))
}

fn server_hello(message: &[u8]) -> Option<Choice> {
    if message.first() != Some(&SERVER_HELLO) {
        return None;
    }
    let (version, rest) = message.get(MESSAGE_HEADER_SIZE..)?.split_first_chunk()?;
    let (session_size, rest) = rest.get(RANDOM_SIZE..)?.split_first()?;
    let suite = rest.get(usize::from(*session_size)..)?.first_chunk()?;
    Some(Choice {
        version: Version(u16::from_be_bytes(*version)),
        suite: CipherSuite(u16::from_be_bytes(*suite)),
    })
}
