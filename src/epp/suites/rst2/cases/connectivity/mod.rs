//! epp-01: the server's addresses, and TLS at each of them.

mod certificate;

use std::collections::BTreeSet;
use std::net::SocketAddr;

use crate::epp::client::Failure;
use crate::epp::client::hello::{self, Choice, CipherSuite, Version};
use crate::epp::protocol::DeadlineStream;
use crate::epp::suites::rst2::{Account, Case, Context, Outcome, Stop, Tlds};
use crate::report::{Rule, Severity};

pub(super) static CASE: Case = Case {
    id: "epp-01",
    summary: "The server is reachable at each address, with secure TLS and a trusted certificate",
    rules: &[
        &NO_IPV4,
        &NO_IPV6,
        &NOT_LOOKED_UP,
        &NO_TLS_1_2,
        &OLD_VERSION,
        &NO_RECOMMENDED_SUITE,
        &OTHER_SUITE,
        &certificate::UNTRUSTED,
        &certificate::PRIVATE_CA,
        &certificate::CHAIN_MISSING,
        &certificate::EXPIRED,
        &certificate::WRONG_NAME,
    ],
    tables: &[],
    tlds: Tlds::First,
    run,
};

const SOURCE: &str = "ICANN RST v2.0, epp-01";
/// ECDHE with ECDSA or RSA, and AES-GCM with 128 or 256 bits (RFC 9325 §4.2).
const RECOMMENDED_SUITES: [CipherSuite; 4] = [
    CipherSuite(0xc02b),
    CipherSuite(0xc02c),
    CipherSuite(0xc02f),
    CipherSuite(0xc030),
];

fn run(context: &mut Context<'_>) -> Outcome {
    check_records(context)?;
    for address in context.addresses(Account::First)? {
        context.attempt(format!("the certificate at {address}"), |context| {
            certificate::check(context, address)
        })?;
        context.attempt(format!("the TLS versions at {address}"), |context| {
            check_old_versions(context, address)?;
            check_tls_1_2(context, address)
        })?;
    }
    Ok(())
}

fn check_records(context: &mut Context<'_>) -> Outcome {
    let server = context.inputs.server(Account::First);
    let name = &server.name;
    let addresses = server.addresses().map_err(Stop::Critical)?;
    let lacks = |record: &str, key: &str| {
        if server.has_given_addresses {
            format!("the configuration gives the addresses of {name}, and has no {key}")
        } else {
            format!("{name} has no {record} record")
        }
    };
    if server.has_given_addresses {
        let message = format!("{name} was not looked up: the configuration gives its addresses");
        context.report(&NOT_LOOKED_UP, message);
    }
    if !addresses.iter().any(SocketAddr::is_ipv4) {
        return Err(Stop::Critical(Failure::new(
            &NO_IPV4,
            lacks("A", "EppServerIPv4"),
        )));
    }
    if !addresses.iter().any(SocketAddr::is_ipv6) {
        context.report(&NO_IPV6, lacks("AAAA", "EppServerIPv6"));
    }
    Ok(())
}

fn check_old_versions(context: &mut Context<'_>, address: SocketAddr) -> Outcome {
    let mut accepted = BTreeSet::new();
    for version in [Version::SSL_3, Version::TLS_1_0, Version::TLS_1_1] {
        let choice = offer(context, address, version, &CipherSuite::all())?;
        accepted.extend(choice.map(|choice| choice.version));
    }
    for version in accepted.range(..Version::TLS_1_2) {
        let message = format!("offered {version}; the server accepted it; ICANN wants it refused");
        context.report(&OLD_VERSION, message);
    }
    Ok(())
}

fn check_tls_1_2(context: &mut Context<'_>, address: SocketAddr) -> Outcome {
    let mut other_suites = CipherSuite::all();
    other_suites.retain(|suite| !RECOMMENDED_SUITES.contains(suite));
    let mut choice_among = |suites: &[CipherSuite]| -> Outcome<Option<CipherSuite>> {
        let choice = offer(context, address, Version::TLS_1_2, suites)?;
        let in_tls_1_2 = choice.filter(|choice| choice.version == Version::TLS_1_2);
        Ok(in_tls_1_2.map(|choice| choice.suite))
    };
    let recommended = choice_among(&RECOMMENDED_SUITES)?;
    let other = choice_among(&other_suites)?;
    match (recommended, other) {
        (Some(_), None) => {}
        (Some(_), Some(suite)) => {
            let message =
                format!("the server also accepts {suite}, which RFC 9325 does not recommend");
            context.report(&OTHER_SUITE, message);
        }
        (None, Some(suite)) => {
            let message = format!(
                "offered the four cipher suites of RFC 9325; the server refused them, and accepts {suite}; ICANN wants one of the four"
            );
            context.report(&NO_RECOMMENDED_SUITE, message);
        }
        (None, None) => {
            let message = "offered TLS 1.2; the server did not accept it; ICANN wants it supported";
            context.report(&NO_TLS_1_2, message);
        }
    }
    Ok(())
}

/// What the server chooses from an offer. If it stays silent, nothing can be said.
fn offer(
    context: &mut Context<'_>,
    address: SocketAddr,
    version: Version,
    suites: &[CipherSuite],
) -> Outcome<Option<Choice>> {
    let name = &context.inputs.server(Account::First).name;
    let choice = hello::offer(connect(context, address)?, name, version, suites)
        .map_err(|_| Stop::Unable(format!("{address} did not answer an offer of {version}")))?;
    let answer = match &choice {
        Some(choice) => format!("{} with {}", choice.version, choice.suite),
        None => "a refusal".to_owned(),
    };
    let heading = format!(
        "offered {version} with {} suites; got {answer}",
        suites.len()
    );
    context.wire.transcript.add(&heading, "");
    Ok(choice)
}

/// The address has accepted a connection before, so a failure leaves the case unfinished.
fn connect(context: &Context<'_>, address: SocketAddr) -> Outcome<DeadlineStream> {
    context.check_interruption()?;
    let route = &context.inputs.server(Account::First).route;
    let stream = route.connect(&address.into(), context.wire.timeout);
    stream.map_err(|failure| Stop::Unable(failure.message))
}

static NO_IPV4: Rule = Rule {
    code: "EPP_MISSING_A_RECORDS",
    severity: Severity::Error,
    statement: "The server's name has an IPv4 address. Otherwise the later cases are blocked.",
    source: SOURCE,
    remedy: "Publish an A record for it.",
    cases: &[],
};

static NO_IPV6: Rule = Rule {
    code: "EPP_MISSING_AAAA_RECORDS",
    severity: Severity::Warning,
    statement: "The server's name has an IPv6 address.",
    source: SOURCE,
    remedy: "Serve EPP over IPv6 too, and publish an AAAA record.",
    cases: &[],
};

static NOT_LOOKED_UP: Rule = Rule {
    code: "EPP_NAME_NOT_LOOKED_UP",
    severity: Severity::Note,
    statement: "The report says so if the addresses in the configuration were used instead of the server's A and AAAA records.",
    source: SOURCE,
    remedy: "",
    cases: &[],
};

static NO_TLS_1_2: Rule = Rule {
    code: "EPP_TLS_REQUIRED_PROTOCOL_NOT_SUPPORTED",
    severity: Severity::Error,
    statement: "Each address supports TLS 1.2.",
    source: SOURCE,
    remedy: "Turn on TLS 1.2. TLS 1.3 alone is not enough.",
    cases: &[],
};

static OLD_VERSION: Rule = Rule {
    code: "EPP_TLS_FORBIDDEN_PROTOCOL_SUPPORTED",
    severity: Severity::Error,
    statement: "No address supports SSL 3.0, TLS 1.0 or TLS 1.1.",
    source: SOURCE,
    remedy: "Make TLS 1.2 the lowest version, also in any load balancer.",
    cases: &[],
};

static NO_RECOMMENDED_SUITE: Rule = Rule {
    code: "EPP_TLS_BAD_CIPHER",
    severity: Severity::Error,
    statement: "In TLS 1.2, each address accepts one of the cipher suites of RFC 9325 §4.2.",
    source: SOURCE,
    remedy: "Turn on ECDHE with AES-GCM.",
    cases: &[],
};

static OTHER_SUITE: Rule = Rule {
    code: "EPP_TLS_BAD_CIPHER",
    severity: Severity::Warning,
    statement: "In TLS 1.2, an address accepts only the cipher suites of RFC 9325 §4.2.",
    source: SOURCE,
    remedy: "Offer only ECDHE with AES-GCM, to be safe. ICANN's test case asks for at least one recommended suite, but the description of its error code forbids all others.",
    cases: &[],
};
