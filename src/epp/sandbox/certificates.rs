//! The sandbox's own CA, and the certificates that it issues to its server and to one client.

use std::net::IpAddr;

use openssl::asn1::Asn1Time;
use openssl::bn::{BigNum, MsbOption};
use openssl::ec::{EcGroup, EcKey};
use openssl::error::ErrorStack;
use openssl::hash::MessageDigest;
use openssl::nid::Nid;
use openssl::pkey::{PKey, Private};
use openssl::ssl::{SslAcceptor, SslMethod, SslVerifyMode};
use openssl::x509::extension::*;
use openssl::x509::{X509, X509Name};

pub(super) struct Certificates {
    /// Demands a client certificate from this CA.
    pub acceptor: SslAcceptor,
    pub ca_pem: Vec<u8>,
    /// The certificate and its key.
    pub client_pem: Vec<u8>,
}

type Pair = (X509, PKey<Private>);

impl Certificates {
    pub fn generate(addresses: &[IpAddr]) -> Result<Self, ErrorStack> {
        let ca = issue("rdecheck sandbox CA", None, &[])?;
        let (server, client) = (
            issue("localhost", Some(&ca), addresses)?,
            issue("rdecheck sandbox client", Some(&ca), &[])?,
        );
        let mut acceptor = SslAcceptor::mozilla_intermediate_v5(SslMethod::tls_server())?;
        acceptor.set_certificate(&server.0)?;
        acceptor.set_private_key(&server.1)?;
        acceptor.cert_store_mut().add_cert(ca.0.clone())?;
        acceptor.add_client_ca(&ca.0)?;
        acceptor.set_verify(SslVerifyMode::PEER | SslVerifyMode::FAIL_IF_NO_PEER_CERT);
        // Without a context, a client that tries to resume its TLS session is refused.
        acceptor.set_session_id_context(b"sandbox")?;
        let client_pem = [client.0.to_pem()?, client.1.private_key_to_pem_pkcs8()?].concat();
        Ok(Self {
            acceptor: acceptor.build(),
            ca_pem: ca.0.to_pem()?,
            client_pem,
        })
    }
}

/// Without an issuer, a CA. With addresses, a server.
fn issue(
    common_name: &str,
    issuer: Option<&Pair>,
    addresses: &[IpAddr],
) -> Result<Pair, ErrorStack> {
    let key = PKey::from_ec_key(EcKey::generate(&*EcGroup::from_curve_name(
        Nid::X9_62_PRIME256V1,
    )?)?)?;
    let (mut builder, mut name, mut serial) =
        (X509::builder()?, X509Name::builder()?, BigNum::new()?);
    name.append_entry_by_nid(Nid::COMMONNAME, common_name)?;
    serial.rand(127, MsbOption::ONE, false)?;
    let (name, issuer_certificate) = (name.build(), issuer.map(|(certificate, _)| &**certificate));
    builder.set_version(2)?;
    builder.set_serial_number(&*serial.to_asn1_integer()?)?;
    builder.set_subject_name(&name)?;
    builder.set_issuer_name(issuer_certificate.map_or(&name, |issuer| issuer.subject_name()))?;
    builder.set_pubkey(&key)?;
    // A day's leeway, for a client whose clock is behind.
    builder.set_not_before(&*Asn1Time::from_unix(
        chrono::Utc::now().timestamp() - 86_400,
    )?)?;
    builder.set_not_after(&*Asn1Time::days_from_now(365)?)?;

    let context = builder.x509v3_context(issuer_certificate, None);
    let mut extensions = vec![SubjectKeyIdentifier::new().build(&context)?];
    extensions.extend(match issuer {
        None => [
            BasicConstraints::new().critical().ca().build()?,
            KeyUsage::new().critical().key_cert_sign().build()?,
        ],
        Some(_) => [
            AuthorityKeyIdentifier::new().keyid(true).build(&context)?,
            KeyUsage::new().critical().digital_signature().build()?,
        ],
    });
    if !addresses.is_empty() {
        let mut names = SubjectAlternativeName::new();
        extensions.push(
            addresses
                .iter()
                .fold(names.dns(common_name), |names, ip| {
                    names.ip(&ip.to_string())
                })
                .build(&context)?,
        );
    }
    extensions
        .into_iter()
        .try_for_each(|extension| builder.append_extension(extension))?;
    builder.sign(issuer.map_or(&key, |(_, key)| key), MessageDigest::sha256())?;
    Ok((builder.build(), key))
}
