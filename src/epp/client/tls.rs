//! TLS towards a registry: sets it up, verifies the server, and says why a handshake failed.

use std::net::IpAddr;

use openssl::error::ErrorStack;
use openssl::nid::Nid;
use openssl::ssl::{
    HandshakeError, MidHandshakeSslStream, Ssl, SslContext, SslContextBuilder, SslMethod, SslMode,
    SslOptions, SslStream, SslVerifyMode, SslVersion,
};
use openssl::x509::verify::{X509CheckFlags, X509VerifyFlags};
use openssl::x509::{X509, X509Ref, X509VerifyResult};

use super::Failure;
use super::identity::Identity;
use super::stream::TIMED_OUT;
use crate::epp::protocol::{DeadlineStream, is_timeout};
use crate::report::{Rule, Severity};
use crate::support::words::{clip, list};

pub(super) static RULES: &[&Rule] = &[&TLS_FAILED, &CERTIFICATE_REJECTED];

pub(crate) static TLS_FAILED: Rule = Rule {
    code: "EPP_TLS_CONNECTION_ERROR",
    severity: Severity::Error,
    statement: "The server speaks TLS 1.2 or later, and accepts the client's certificate.",
    source: "RFC 5734 §9",
    remedy: "Check the port and the client certificate. To allow older TLS versions, use --allow-old-tls.",
    cases: &[],
};

pub(crate) static CERTIFICATE_REJECTED: Rule = Rule {
    code: "EPP_TLS_UNTRUSTED_CERTIFICATE",
    severity: Severity::Error,
    statement: "The server's certificate is trusted: it is the one in EppServerCertificatePem, or a CA in that file issued it for the server. Without that setting, the system's CAs are used.",
    source: "RFC 5734 §9",
    remedy: "Set EppServerCertificatePem to the server's certificate or its CA, and EppServerName to the name in the certificate.",
    cases: &[],
};

/// Admits a server without secure renegotiation (RFC 5746), which OpenSSL 3 refuses.
const LEGACY_SERVER_CONNECT: SslOptions = SslOptions::from_bits_retain(0x4);

/// OpenSSL's verdicts on a certificate that is for other names.
const HOSTNAME_MISMATCH: i32 = 62;
const IP_ADDRESS_MISMATCH: i32 = 64;

/// The checks that the user may turn off. The report names each that is off.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Leniency {
    pub skip_verification: bool,
    pub allow_old_tls: bool,
}

/// The TLS settings for one server.
#[derive(Clone)]
pub(crate) struct Tls {
    /// The certificates that the user has given for the server.
    pub trusted: Vec<X509>,
    pub(super) identity: Option<Identity>,
    pub(super) leniency: Leniency,
    context: SslContext,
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
        if leniency.allow_old_tls {
            context.set_min_proto_version(Some(SslVersion::TLS1))?;
            context.set_cipher_list("DEFAULT:@SECLEVEL=0")?;
            context.set_options(LEGACY_SERVER_CONNECT);
        } else {
            context.set_min_proto_version(Some(SslVersion::TLS1_2))?;
            // Registries still use CBC suites, and hand out client certificates with small keys.
            context.set_cipher_list("DEFAULT:@SECLEVEL=1")?;
        }
        if let Some(identity) = &identity {
            context.set_certificate(&identity.certificate)?;
            context.set_private_key(&identity.key)?;
            for certificate in &identity.chain {
                context.add_extra_chain_cert(certificate.clone())?;
            }
        }
        set_verification(&mut context, trusted.clone(), leniency)?;
        Ok(Self {
            trusted,
            identity,
            leniency,
            context: context.build(),
        })
    }

    /// `name` is sent as SNI unless it is an address, and must be in a certificate that is not pinned.
    pub fn connect(
        &self,
        stream: DeadlineStream,
        name: &str,
    ) -> Result<SslStream<DeadlineStream>, Failure> {
        // OpenSSL's bindings panic on a name with NUL.
        if name.contains('\0') {
            return Err(Failure::new(&TLS_FAILED, "the server's name holds a NUL"));
        }
        let setup_failure = |error: ErrorStack| Failure::new(&TLS_FAILED, error.to_string());
        match self.prepare(name).map_err(setup_failure)?.connect(stream) {
            Ok(stream) => Ok(stream),
            Err(HandshakeError::SetupFailure(error)) => Err(setup_failure(error)),
            Err(HandshakeError::Failure(stopped) | HandshakeError::WouldBlock(stopped)) => {
                Err(self.handshake_failure(&stopped, name))
            }
        }
    }

    fn prepare(&self, name: &str) -> Result<Ssl, ErrorStack> {
        let mut ssl = Ssl::new(&self.context)?;
        if let Ok(ip) = name.parse::<IpAddr>() {
            ssl.param_mut().set_ip(ip)?;
        } else {
            ssl.set_hostname(name)?;
            ssl.param_mut().set_host(name)?;
        }
        Ok(ssl)
    }

    fn handshake_failure(
        &self,
        stopped: &MidHandshakeSslStream<DeadlineStream>,
        name: &str,
    ) -> Failure {
        let error = stopped.error();
        if error.io_error().is_some_and(is_timeout) {
            let message = "timed out: the port accepted the connection, but did not complete the TLS handshake";
            let help = "Check that this is the port for EPP over TLS, and that no firewall or proxy blocks this node's traffic.";
            return Failure::new(&TIMED_OUT, message).help(help);
        }
        let words = error.to_string();
        let verdict = stopped.ssl().verify_result();
        if verdict != X509VerifyResult::OK
            && !self.leniency.skip_verification
            && words.contains("certificate verify failed")
        {
            let chain = stopped.ssl().peer_cert_chain();
            return rejection(name, verdict, chain.and_then(|chain| chain.get(0)));
        }
        if let Some(cause) = explain(&words) {
            return Failure::new(&TLS_FAILED, cause);
        }
        let reason = error
            .ssl_error()
            .and_then(|stack| stack.errors().first()?.reason());
        let message = match reason {
            Some(reason) if !reason.contains("eof") => {
                format!("the TLS handshake failed: {reason}")
            }
            _ => "the server closed the connection during the TLS handshake".to_owned(),
        };
        Failure::new(&TLS_FAILED, message)
    }
}

fn set_verification(
    context: &mut SslContextBuilder,
    trusted: Vec<X509>,
    leniency: Leniency,
) -> Result<(), ErrorStack> {
    if trusted.is_empty() {
        context.set_default_verify_paths()?;
    }
    for certificate in &trusted {
        context.cert_store_mut().add_cert(certificate.clone())?;
    }
    let parameters = context.verify_param_mut();
    parameters.set_hostflags(X509CheckFlags::NO_PARTIAL_WILDCARDS);
    parameters.set_flags(X509VerifyFlags::PARTIAL_CHAIN)?;
    let mode = if leniency.skip_verification {
        SslVerifyMode::NONE
    } else {
        SslVerifyMode::PEER
    };
    // A pinned certificate is the server's identity, whatever name and dates it bears.
    context.set_verify_callback(mode, move |is_verified, store| {
        let leaf = store.chain().and_then(|chain| chain.get(0));
        is_verified || leaf.is_some_and(|leaf| trusted.iter().any(|pin| **pin == *leaf))
    });
    Ok(())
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
        return rejected("it contains no host name or address");
    }
    rejected(&format!("it is for {}", clip(&list(names, "and"))))
        .help("Set EppServerName to a name in the certificate, or get a certificate for this name.")
}

/// The host names and addresses that a certificate is for. The common name counts only without others.
fn subject_names(certificate: &X509Ref) -> Vec<String> {
    let names = alternative_names(certificate);
    if !names.is_empty() {
        return names;
    }
    certificate
        .subject_name()
        .entries_by_nid(Nid::COMMONNAME)
        .map(|entry| String::from_utf8_lossy(entry.data().as_slice()).into_owned())
        .collect()
}

/// The host names and addresses in `subjectAltName`.
pub(super) fn alternative_names(certificate: &X509Ref) -> Vec<String> {
    let address = |bytes: &[u8]| {
        let v4 = <[u8; 4]>::try_from(bytes).map(IpAddr::from);
        v4.or(<[u8; 16]>::try_from(bytes).map(IpAddr::from)).ok()
    };
    let alternatives = certificate.subject_alt_names();
    alternatives
        .iter()
        .flatten()
        .filter_map(|name| match name.dnsname() {
            Some(host) => Some(host.to_owned()),
            None => address(name.ipaddress()?).map(|ip| ip.to_string()),
        })
        .collect()
}

/// The cause behind OpenSSL's words, where it is a usual one. In TLS 1.3 a rejected client
/// certificate shows only at the first read.
pub(super) fn explain(error: &str) -> Option<&'static str> {
    CAUSES
        .iter()
        .find(|(words, _)| error.contains(words))
        .map(|(_, cause)| *cause)
}

/// OpenSSL's words, each with the cause behind them. The first that fits counts.
const CAUSES: &[(&str, &str)] = &[
    (
        "wrong version number",
        "the server does not speak TLS on this port",
    ),
    (
        "packet length too long",
        "the server does not speak TLS on this port",
    ),
    (
        "unsupported protocol",
        "the server supports only TLS before 1.2",
    ),
    (
        "alert protocol version",
        "the server has no TLS version in common with rdecheck; it may support only TLS before 1.2",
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
