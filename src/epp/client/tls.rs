//! TLS towards a registry: the client's certificate in any usual form, and a verified server.

use std::net::IpAddr;

use openssl::error::ErrorStack;
use openssl::nid::Nid;
use openssl::pkcs12::Pkcs12;
use openssl::pkey::{PKey, Private};
use openssl::provider::Provider;
use openssl::ssl::{
    HandshakeError, Ssl, SslContext, SslMethod, SslMode, SslOptions, SslStream, SslVerifyMode,
    SslVersion,
};
use openssl::x509::verify::{X509CheckFlags, X509VerifyFlags};
use openssl::x509::{X509, X509Ref, X509Req, X509VerifyResult};

use crate::epp::client::Failure;
use crate::epp::client::rules::{CERTIFICATE_REJECTED, TIMED_OUT, TLS_FAILED};
use crate::epp::protocol::{DeadlineStream, is_timeout};
use crate::support::userfile;
use crate::support::words::{clip, list};

/// Admits a server without secure renegotiation (RFC 5746), which OpenSSL 3 refuses.
const LEGACY_SERVER_CONNECT: SslOptions = SslOptions::from_bits_retain(0x4);

/// What is said of a file that has a request in place of its certificate.
pub(crate) const SIGNING_REQUEST: &str =
    "holds a certificate signing request; give the certificate that was issued for it";

/// OpenSSL's verdicts on a certificate that is for other names.
const HOSTNAME_MISMATCH: i32 = 62;
const IP_ADDRESS_MISMATCH: i32 = 64;

/// The two ways to lower the bar. Each shows in the report.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Leniency {
    pub skip_verification: bool,
    pub allow_old_tls: bool,
}

/// A client's key, its certificate, and the rest of its chain.
pub(crate) struct Identity {
    key: PKey<Private>,
    certificate: X509,
    chain: Vec<X509>,
}

#[derive(Clone)]
pub(crate) struct Tls {
    context: SslContext,
    leniency: Leniency,
}

impl Identity {
    /// Reads PKCS#12, or a key and certificates in PEM or DER, from one file or from several.
    pub fn read(files: &[Vec<u8>], password: &str) -> Result<Self, String> {
        let wrong_password = || {
            if password.is_empty() {
                "is encrypted, and no password is set"
            } else {
                "does not open with its password"
            }
            .to_owned()
        };
        // The bindings panic on NUL.
        if password.contains('\0') {
            return Err(wrong_password());
        }
        let (mut key, mut certificates) = (None, Vec::new());
        for bytes in files {
            let pem = pem(bytes);
            if let Ok(bundle) = Pkcs12::from_der(bytes) {
                // Older bundles use RC2, which OpenSSL 3 keeps in a provider of its own.
                let parsed = bundle.parse2(password).or_else(|_| {
                    Provider::try_load(None, "legacy", true)
                        .and_then(|_legacy| bundle.parse2(password))
                });
                let parsed = parsed.map_err(|_| wrong_password())?;
                key = key.or(parsed.pkey);
                certificates.extend(
                    parsed
                        .cert
                        .into_iter()
                        .chain(parsed.ca.into_iter().flatten()),
                );
            } else if pem.contains("PRIVATE KEY-----") {
                let read =
                    PKey::private_key_from_pem_passphrase(pem.as_bytes(), password.as_bytes());
                key = Some(read.map_err(|_| {
                    if pem.contains("ENCRYPTED") {
                        wrong_password()
                    } else {
                        "holds a damaged key".to_owned()
                    }
                })?);
            } else {
                let encrypted =
                    |_| PKey::private_key_from_pkcs8_passphrase(bytes, password.as_bytes());
                key = key.or(PKey::private_key_from_der(bytes).or_else(encrypted).ok());
            }
            certificates.extend(self::certificates(bytes));
        }
        if certificates.is_empty() && has_signing_request(files) {
            return Err(SIGNING_REQUEST.to_owned());
        }
        let key = key.ok_or(
            "holds no private key; give the key too, in the same file or in a list of two",
        )?;
        let own = certificates.iter().position(|certificate| {
            certificate
                .public_key()
                .is_ok_and(|public| public.public_eq(&key))
        });
        let own = own.ok_or(if certificates.is_empty() {
            "holds no certificate"
        } else if has_signing_request(files) {
            SIGNING_REQUEST
        } else {
            "holds a key that belongs to none of its certificates"
        })?;
        Ok(Self {
            key,
            certificate: certificates.remove(own),
            chain: certificates,
        })
    }
}

/// The certificates in a file of PEM or DER.
pub(crate) fn certificates(bytes: &[u8]) -> Vec<X509> {
    X509::from_der(bytes)
        .map(|only| vec![only])
        .or_else(|_| {
            X509::stack_from_pem(
                pem(bytes)
                    .replace(" TRUSTED CERTIFICATE-", " CERTIFICATE-")
                    .as_bytes(),
            )
        })
        .unwrap_or_default()
}

/// Whether one of the files holds a certificate signing request, in PEM or DER.
pub(crate) fn has_signing_request(files: &[Vec<u8>]) -> bool {
    files.iter().any(|bytes| {
        X509Req::from_der(bytes).is_ok() || pem(bytes).contains("CERTIFICATE REQUEST-----")
    })
}

/// PEM as OpenSSL wants it, from whatever an editor or a mail program made of it.
fn pem(bytes: &[u8]) -> String {
    let text =
        userfile::decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes).into_owned());
    let lines = text
        .lines()
        .map(|line| line.trim_matches(|c: char| c == '>' || c.is_whitespace()))
        .filter(|line| !line.is_empty());
    lines
        .map(|line| {
            if line.starts_with("DEK-Info") {
                format!("{line}\n\n")
            } else {
                format!("{line}\n")
            }
        })
        .collect()
}

impl Tls {
    /// `trusted` holds the server's own certificate or its CAs; without any, the system's CAs count.
    pub fn new(
        identity: Option<Identity>,
        trusted: Vec<X509>,
        leniency: Leniency,
    ) -> Result<Self, ErrorStack> {
        let mut context = SslContext::builder(SslMethod::tls_client())?;
        context.set_mode(SslMode::AUTO_RETRY);
        context.set_min_proto_version(Some(if leniency.allow_old_tls {
            SslVersion::TLS1
        } else {
            SslVersion::TLS1_2
        }))?;
        // Registries still use CBC suites, and hand out client certificates with small keys.
        context.set_cipher_list(if leniency.allow_old_tls {
            "DEFAULT:@SECLEVEL=0"
        } else {
            "DEFAULT:@SECLEVEL=1"
        })?;
        if leniency.allow_old_tls {
            context.set_options(LEGACY_SERVER_CONNECT);
        }
        context
            .verify_param_mut()
            .set_hostflags(X509CheckFlags::NO_PARTIAL_WILDCARDS);
        if let Some(identity) = identity {
            context.set_certificate(&identity.certificate)?;
            context.set_private_key(&identity.key)?;
            identity
                .chain
                .into_iter()
                .try_for_each(|certificate| context.add_extra_chain_cert(certificate))?;
        }
        if trusted.is_empty() {
            context.set_default_verify_paths()?;
        }
        trusted
            .iter()
            .try_for_each(|certificate| context.cert_store_mut().add_cert(certificate.clone()))?;
        context
            .verify_param_mut()
            .set_flags(X509VerifyFlags::PARTIAL_CHAIN)?;
        // A pinned certificate is the server's identity, whatever name and dates it bears.
        let mode = if leniency.skip_verification {
            SslVerifyMode::NONE
        } else {
            SslVerifyMode::PEER
        };
        context.set_verify_callback(mode, move |verified, store| {
            verified
                || store
                    .chain()
                    .and_then(|chain| chain.get(0))
                    .is_some_and(|leaf| trusted.iter().any(|pin| **pin == *leaf))
        });
        Ok(Self {
            context: context.build(),
            leniency,
        })
    }

    /// `name` is sent as SNI unless it is an address, and must be in a certificate that is not pinned.
    pub fn connect(
        &self,
        stream: DeadlineStream,
        name: &str,
    ) -> Result<SslStream<DeadlineStream>, Failure> {
        let failed = |cause: String| Failure::new(&TLS_FAILED, cause);
        if name.contains('\0') {
            return Err(failed("the server's name holds a NUL".to_owned()));
        }
        let prepare = || -> Result<Ssl, ErrorStack> {
            let mut ssl = Ssl::new(&self.context)?;
            match name.parse::<IpAddr>() {
                Ok(ip) => ssl.param_mut().set_ip(ip)?,
                Err(_) => ssl
                    .set_hostname(name)
                    .and_then(|()| ssl.param_mut().set_host(name))?,
            }
            Ok(ssl)
        };
        let stopped = match prepare()
            .map_err(|error| failed(error.to_string()))?
            .connect(stream)
        {
            Ok(stream) => return Ok(stream),
            Err(HandshakeError::SetupFailure(error)) => return Err(failed(error.to_string())),
            Err(HandshakeError::Failure(stopped) | HandshakeError::WouldBlock(stopped)) => stopped,
        };
        let (error, verdict) = (stopped.error(), stopped.ssl().verify_result());
        let words = error.to_string();
        Err(match error.io_error() {
            Some(error) if is_timeout(error) => Failure::new(
                &TIMED_OUT,
                "timed out: the port accepted the connection, but did not complete the TLS handshake",
            )
            .help("Check that this is the port for EPP over TLS, and that no firewall or proxy holds back this node's traffic."),
            _ if verdict != X509VerifyResult::OK
                && !self.leniency.skip_verification
                && words.contains("certificate verify failed") =>
            {
                let certificate = stopped.ssl().peer_cert_chain().and_then(|chain| chain.get(0));
                rejection(name, verdict, certificate)
            }
            _ => failed(explain(&words).unwrap_or_else(|| {
                match error
                    .ssl_error()
                    .and_then(|stack| stack.errors().first()?.reason())
                {
                    Some(reason) if !reason.contains("eof") => {
                        format!("the TLS handshake failed: {reason}")
                    }
                    _ => "the server closed the connection during the TLS handshake".to_owned(),
                }
            })),
        })
    }
}

/// Why the server's certificate does not do for `name`.
fn rejection(name: &str, verdict: X509VerifyResult, certificate: Option<&X509Ref>) -> Failure {
    let rejected = |cause: &str| {
        Failure::new(
            &CERTIFICATE_REJECTED,
            format!("the server's certificate was rejected for {name}: {cause}"),
        )
    };
    if !matches!(verdict.as_raw(), HOSTNAME_MISMATCH | IP_ADDRESS_MISMATCH) {
        return rejected(verdict.error_string());
    }
    let names = certificate.map(subject_names).unwrap_or_default();
    if names.is_empty() {
        return rejected("it bears no host name or address");
    }
    rejected(&format!("it is for {}", clip(&list(names, "and")))).help(
        "Set EppServerName to a name that the certificate bears, or have one issued for this name.",
    )
}

/// The host names and addresses that a certificate is for. The common name counts only without others.
fn subject_names(certificate: &X509Ref) -> Vec<String> {
    let address = |bytes: &[u8]| {
        let v4 = <[u8; 4]>::try_from(bytes).map(IpAddr::from);
        v4.or(<[u8; 16]>::try_from(bytes).map(IpAddr::from)).ok()
    };
    let alternatives = certificate.subject_alt_names();
    let names: Vec<String> = alternatives
        .iter()
        .flatten()
        .filter_map(|name| match name.dnsname() {
            Some(host) => Some(host.to_owned()),
            None => address(name.ipaddress()?).map(|ip| ip.to_string()),
        })
        .collect();
    if !names.is_empty() {
        return names;
    }
    certificate
        .subject_name()
        .entries_by_nid(Nid::COMMONNAME)
        .map(|entry| String::from_utf8_lossy(entry.data().as_slice()).into_owned())
        .collect()
}

/// The cause behind OpenSSL's words, where it is a usual one. In TLS 1.3 a rejected client
/// certificate shows only at the first read.
pub(super) fn explain(error: &str) -> Option<String> {
    let causes = [
        (
            "wrong version number",
            "the server does not speak TLS on this port",
        ),
        (
            "packet length too long",
            "the server does not speak TLS on this port",
        ),
        ("unsupported protocol", "the server has only TLS before 1.2"),
        (
            "alert protocol version",
            "the server has no TLS version in common with us; it may have only TLS before 1.2",
        ),
        (
            "alert certificate required",
            "the server demands a client certificate",
        ),
        (
            "alert unknown ca",
            "the server rejected the client certificate: its CA is unknown",
        ),
        (
            "alert certificate expired",
            "the server rejected the client certificate: it has expired",
        ),
        (
            "alert bad certificate",
            "the server rejected the client certificate",
        ),
        (
            "alert certificate",
            "the server rejected the client certificate",
        ),
        (
            "alert decrypt error",
            "the server rejected the client certificate",
        ),
        (
            "alert handshake failure",
            "the server refused the handshake: it may want a client certificate, or other ciphers",
        ),
    ];
    causes
        .into_iter()
        .find(|(words, _)| error.contains(words))
        .map(|(_, cause)| cause.to_owned())
}
