//! The demands of epp-01 on the certificates that an address presents.

use std::net::SocketAddr;

use openssl::asn1::Asn1Time;
use openssl::x509::X509;

use super::{SOURCE, connect};
use crate::epp::client::chain::{Chain, Trust};
use crate::epp::suites::rst2::{Account, Context, Outcome, Stop};
use crate::report::{Rule, Severity};
use crate::support::words::{clip, list};

pub(super) fn check(context: &mut Context<'_>, address: SocketAddr) -> Outcome {
    let name = &context.inputs.server(Account::First).name;
    let tls = context.inputs.registrar(Account::First).tls();
    let chain = tls.fetch_chain(connect(context, address)?, name)?;
    check_trust(context, &chain, &tls.trusted)?;
    let now = Asn1Time::days_from_now(0).expect("the clock has a time");
    for (index, certificate) in chain.certificates().iter().enumerate() {
        if certificate.not_after() < now || certificate.not_before() > now {
            let message = format!(
                "certificate {} of the server's chain is valid from {} to {}",
                index + 1,
                certificate.not_before(),
                certificate.not_after()
            );
            context.report(&EXPIRED, message);
        }
    }
    if !chain.is_for(name) {
        let names = match &chain.names()[..] {
            [] => "no name".to_owned(),
            names => clip(&list(names, "and")).into_owned(),
        };
        let message = format!("the certificate's subjectAltName has {names}; ICANN wants {name}");
        context.report(&WRONG_NAME, message);
    }
    Ok(())
}

fn check_trust(context: &mut Context<'_>, chain: &Chain, given: &[X509]) -> Outcome {
    let trust = chain.trust(given);
    match trust.map_err(|error| Stop::Unable(format!("no certificate can be verified: {error}")))? {
        Trust::Public => {}
        Trust::Private => {
            let message = "the certificate is trusted only through EppServerCertificatePem; ICANN wants one from a public CA";
            context.report(&PRIVATE_CA, message);
        }
        Trust::Incomplete => {
            let message = "the server does not send an intermediate certificate; it was found only in EppServerCertificatePem";
            context.report(&CHAIN_MISSING, message);
        }
        Trust::Unknown(reason) => {
            let message = format!("the certificate leads to no trusted CA: {reason}");
            context.report(&UNTRUSTED, message);
            if chain.lacks_issuer() {
                let message = "the server does not send the certificate of its issuer, and the issuer is not a trusted CA";
                context.report(&CHAIN_MISSING, message);
            }
        }
    }
    Ok(())
}

pub(super) static UNTRUSTED: Rule = Rule {
    code: "EPP_TLS_UNTRUSTED_CERTIFICATE",
    severity: Severity::Error,
    statement: "The server's certificate chains to a CA that the system trusts, or to one in EppServerCertificatePem.",
    source: SOURCE,
    remedy: "Get the certificate from a public CA. To rehearse with a private CA, give it as EppServerCertificatePem.",
    cases: &[],
};

pub(super) static PRIVATE_CA: Rule = Rule {
    code: "EPP_TLS_PRIVATE_CA",
    severity: Severity::Note,
    statement: "The report says so if the server's certificate is trusted only through EppServerCertificatePem.",
    source: SOURCE,
    remedy: "",
    cases: &[],
};

pub(super) static CHAIN_MISSING: Rule = Rule {
    code: "EPP_TLS_CERTIFICATE_CHAIN_MISSING",
    severity: Severity::Error,
    statement: "The server sends the intermediate certificates along with its own certificate.",
    source: SOURCE,
    remedy: "Have the server send the whole chain that the CA has provided.",
    cases: &[],
};

pub(super) static EXPIRED: Rule = Rule {
    code: "EPP_TLS_EXPIRED_CERTIFICATE",
    severity: Severity::Error,
    statement: "Each certificate that the server sends is valid today.",
    source: SOURCE,
    remedy: "Renew the certificate, or take an outdated one out of the chain.",
    cases: &[],
};

pub(super) static WRONG_NAME: Rule = Rule {
    code: "EPP_TLS_CERTIFICATE_HOSTNAME_MISMATCH",
    severity: Severity::Error,
    statement: "The subjectAltName of the server's certificate has the server's name, or a wildcard for it.",
    source: SOURCE,
    remedy: "Get a certificate with epp.hostName in its subjectAltName. The common name is ignored.",
    cases: &[],
};
