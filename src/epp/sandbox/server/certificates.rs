//! The sandbox's own CA, and the certificates that it issues to its server and to its clients.

use std::net::IpAddr;

use chrono::{TimeDelta, Utc};
use openssl::asn1::Asn1Time;
use openssl::bn::{BigNum, MsbOption};
use openssl::ec::{EcGroup, EcKey};
use openssl::error::ErrorStack;
use openssl::hash::MessageDigest;
use openssl::nid::Nid;
use openssl::pkey::{PKey, Private};
use openssl::ssl::{SslAcceptor, SslMethod, SslVerifyMode};
use openssl::x509::extension::{
    AuthorityKeyIdentifier, BasicConstraints, KeyUsage, SubjectAlternativeName,
    SubjectKeyIdentifier,
};
use openssl::x509::{X509, X509Builder, X509Name, X509NameRef, X509Ref};

/// The name under which a client gets the CA's certificate.
pub const CA_FILE: &str = "ca.pem";
/// The name under which a client gets its own certificate and key.
pub const CLIENT_FILE: &str = "client.pem";

/// The common name of a certificate that all accounts share. It is too long for an account's id.
const SHARED_NAME: &str = "rdecheck sandbox client";
/// The suites that RFC 9325 §4.2 recommends for TLS 1.2 and an ECDSA key.
const RECOMMENDED_CIPHERS: &str = "ECDHE-ECDSA-AES128-GCM-SHA256:ECDHE-ECDSA-AES256-GCM-SHA384";

/// X.509 counts its versions from 0.
const X509_VERSION_3: i32 = 2;
const SERIAL_BITS: i32 = 127;
const VALID_DAYS: u32 = 365;

pub struct Certificates {
    /// The server's side of TLS. It demands a client certificate from this CA.
    pub acceptor: SslAcceptor,
    pub ca_pem: Vec<u8>,
    /// Each client's certificate and its key.
    pub client_pems: Vec<Vec<u8>>,
}

/// Who connects to the server.
#[derive(Clone, Copy)]
pub enum Clients<'a> {
    /// All accounts share one certificate.
    Any,
    /// Each of these accounts has its own, and must use a cipher suite of RFC 9325.
    Registrars(&'a [&'a str]),
}

struct Identity {
    certificate: X509,
    key: PKey<Private>,
}

impl Certificates {
    /// The server's certificate is valid for `localhost` and for `addresses`.
    pub fn generate(addresses: &[IpAddr], clients: Clients<'_>) -> Result<Self, ErrorStack> {
        let ca = Identity::new_ca("rdecheck sandbox CA")?;
        let server = ca.issue("localhost", addresses)?;

        let mut acceptor = SslAcceptor::mozilla_intermediate_v5(SslMethod::tls_server())?;
        acceptor.set_certificate(&server.certificate)?;
        acceptor.set_private_key(&server.key)?;
        acceptor.cert_store_mut().add_cert(ca.certificate.clone())?;
        acceptor.add_client_ca(&ca.certificate)?;
        acceptor.set_verify(SslVerifyMode::PEER | SslVerifyMode::FAIL_IF_NO_PEER_CERT);
        // Without a context, a client that tries to resume its TLS session is refused.
        acceptor.set_session_id_context(b"sandbox")?;

        let client_names = match clients {
            Clients::Any => &[SHARED_NAME],
            Clients::Registrars(ids) => {
                acceptor.set_cipher_list(RECOMMENDED_CIPHERS)?;
                ids
            }
        };
        let mut client_pems = Vec::new();
        for name in client_names {
            let client = ca.issue(name, &[])?;
            let mut pem = client.certificate.to_pem()?;
            pem.extend(client.key.private_key_to_pem_pkcs8()?);
            client_pems.push(pem);
        }
        Ok(Self {
            acceptor: acceptor.build(),
            ca_pem: ca.certificate.to_pem()?,
            client_pems,
        })
    }
}

/// The name of the file for the client at `index`. That of the first has no number.
pub fn client_file(index: usize) -> String {
    match index {
        0 => CLIENT_FILE.to_owned(),
        _ => format!("client{}.pem", index + 1),
    }
}

/// Whether an account may log in with a certificate that the sandbox's CA has issued.
pub(super) fn is_good_for(certificate: &X509Ref, account: &str) -> bool {
    let mut names = certificate.subject_name().entries_by_nid(Nid::COMMONNAME);
    names.any(|name| {
        let name = name.data().as_slice();
        name == account.as_bytes() || name == SHARED_NAME.as_bytes()
    })
}

impl Identity {
    fn new_ca(common_name: &str) -> Result<Self, ErrorStack> {
        let key = generate_key()?;
        let name = distinguished_name(common_name)?;
        let mut builder = start_certificate(&name, &key)?;
        builder.set_issuer_name(&name)?;
        builder.append_extension(BasicConstraints::new().critical().ca().build()?)?;
        builder.append_extension(KeyUsage::new().critical().key_cert_sign().build()?)?;
        builder.sign(&key, MessageDigest::sha256())?;
        Ok(Self {
            certificate: builder.build(),
            key,
        })
    }

    /// Issues a certificate as this CA. A server has `addresses`, and a client has none.
    fn issue(&self, common_name: &str, addresses: &[IpAddr]) -> Result<Self, ErrorStack> {
        let key = generate_key()?;
        let name = distinguished_name(common_name)?;
        let mut builder = start_certificate(&name, &key)?;
        builder.set_issuer_name(self.certificate.subject_name())?;

        let context = builder.x509v3_context(Some(&self.certificate), None);
        let mut extensions = vec![
            AuthorityKeyIdentifier::new().keyid(true).build(&context)?,
            KeyUsage::new().critical().digital_signature().build()?,
        ];
        if !addresses.is_empty() {
            let mut names = SubjectAlternativeName::new();
            names.dns(common_name);
            for address in addresses {
                names.ip(&address.to_string());
            }
            extensions.push(names.build(&context)?);
        }
        for extension in extensions {
            builder.append_extension(extension)?;
        }
        builder.sign(&self.key, MessageDigest::sha256())?;
        Ok(Self {
            certificate: builder.build(),
            key,
        })
    }
}

fn generate_key() -> Result<PKey<Private>, ErrorStack> {
    let curve = EcGroup::from_curve_name(Nid::X9_62_PRIME256V1)?;
    PKey::from_ec_key(EcKey::generate(&curve)?)
}

fn distinguished_name(common_name: &str) -> Result<X509Name, ErrorStack> {
    let mut name = X509Name::builder()?;
    name.append_entry_by_nid(Nid::COMMONNAME, common_name)?;
    Ok(name.build())
}

/// Fills in what all certificates have, whoever issues them.
fn start_certificate(
    subject: &X509NameRef,
    key: &PKey<Private>,
) -> Result<X509Builder, ErrorStack> {
    let mut serial = BigNum::new()?;
    serial.rand(SERIAL_BITS, MsbOption::ONE, false)?;
    let serial = serial.to_asn1_integer()?;
    // The certificate is valid from yesterday, for a client whose clock is behind.
    let yesterday = Utc::now() - TimeDelta::days(1);
    let not_before = Asn1Time::from_unix(yesterday.timestamp())?;
    let not_after = Asn1Time::days_from_now(VALID_DAYS)?;

    let mut builder = X509::builder()?;
    builder.set_version(X509_VERSION_3)?;
    builder.set_serial_number(&serial)?;
    builder.set_subject_name(subject)?;
    builder.set_pubkey(key)?;
    builder.set_not_before(&not_before)?;
    builder.set_not_after(&not_after)?;
    let key_id = SubjectKeyIdentifier::new().build(&builder.x509v3_context(None, None))?;
    builder.append_extension(key_id)?;
    Ok(builder)
}
