//! Asks the RDAP services of the primary and of the gateway for one object, and compares them.

use serde_json::Value;

use super::{canonical_json, primary};
use crate::epp::client::Failure;
use crate::epp::probe::Log;
use crate::epp::probe::rdap_object::{FaultKind, Query};
use crate::epp::suites::rst2::{Context, Outcome, Stop};
use crate::report::{Rule, Severity};
use crate::support::words::duration;

pub(super) static RULES: &[&Rule] = &[
    &UNRESOLVED,
    &UNREACHABLE,
    &TLS_FAILED,
    &QUERY_FAILED,
    &DIFFERS,
];

static UNRESOLVED: Rule = Rule {
    code: "SRSGW_RDAP_DNS_RESOLUTION_ERROR",
    severity: Severity::Error,
    statement: "The host of each RDAP base URL has an address.",
    source: "ICANN RST v2.0, srsgw-13 to srsgw-15",
    remedy: "Correct rdap.baseURLs or srsgw.rdapBaseURLs, or publish the name.",
    cases: &[],
};

static UNREACHABLE: Rule = Rule {
    code: "SRSGW_RDAP_SERVICE_PORT_UNREACHABLE",
    severity: Severity::Error,
    statement: "Each RDAP server accepts a connection.",
    source: "ICANN RST v2.0, srsgw-13 to srsgw-15",
    remedy: "Check the base URL, and that the firewall admits this machine.",
    cases: &[],
};

static TLS_FAILED: Rule = Rule {
    code: "SRSGW_RDAP_TLS_CONNECTION_ERROR",
    severity: Severity::Error,
    statement: "Each RDAP server completes a TLS handshake, with a certificate that this machine trusts.",
    source: "ICANN RST v2.0, srsgw-13 to srsgw-15",
    remedy: "Serve a full chain for the name in the base URL. For a private CA, set SSL_CERT_FILE.",
    cases: &[],
};

pub(super) static QUERY_FAILED: Rule = Rule {
    code: "SRSGW_RDAP_QUERY_FAILED",
    severity: Severity::Error,
    statement: "Within 30 seconds of an object's creation, each RDAP server returns the object, with status 200 and the media type application/rdap+json.",
    source: "ICANN RST v2.0, srsgw-13 to srsgw-15",
    remedy: "Check the answer in the transcript, and how soon the service learns of a change.",
    cases: &[],
};

static DIFFERS: Rule = Rule {
    code: "SRSGW_RDAP_RESPONSES_DIFFER",
    severity: Severity::Error,
    statement: "Both RDAP servers give the same canonical JSON (RFC 8785), except for the time of the last database update.",
    source: "ICANN RST v2.0, srsgw-13 to srsgw-15",
    remedy: "Serve the primary's answer unchanged: links, notices and the order of arrays count too.",
    cases: &[],
};

/// Checks that both services come to give the same answer for an object.
pub(super) fn compare(context: &mut Context<'_>, class: &str, key: &str) -> Outcome {
    context.step(format!("RDAP for {class} {key}"));
    let primary = query(&context.tld.rdap_url, class, key);
    let gateway = query(&context.tld.gateway_rdap_url, class, key);
    retry(context, |log| {
        let at_primary = fetch(&primary, log)?;
        let at_gateway = fetch(&gateway, log)?;
        let Some(difference) = canonical_json::difference(at_gateway, at_primary) else {
            return Ok(());
        };
        let message = format!(
            "sent GET {} and GET {}; {difference}; ICANN wants identical responses",
            gateway.shown_url(),
            primary.shown_url()
        );
        Err(Failure::new(&DIFFERS, message))
    })
}

/// A domain as the primary's service shows it.
pub(super) fn domain_at_primary(context: &mut Context<'_>, name: &str) -> Outcome<Value> {
    context.step(format!("RDAP for domain {name}"));
    let query = query(&context.tld.rdap_url, "domain", name);
    retry(context, |log| fetch(&query, log))
}

fn query(base_url: &Option<String>, class: &str, key: &str) -> Query {
    Query::new(
        base_url.as_ref().expect("the inputs were checked"),
        class,
        key,
    )
}

/// Tries until it works. When the time is up, the last failure ends the case.
fn retry<T>(
    context: &mut Context<'_>,
    attempt: impl Fn(&mut Log<'_>) -> Result<T, Failure>,
) -> Outcome<T> {
    let mut last_failure = None;
    let result = context.wait_for(primary::DELAY, |context| {
        let result = attempt(&mut Log::new(context.wire));
        Ok(result.map_err(|failure| last_failure = Some(failure)).ok())
    })?;
    result.ok_or_else(|| {
        let failure = last_failure.expect("there is at least one try");
        let waited = duration(context.patience(primary::DELAY));
        Stop::failed(failure.rule, format!("after {waited}: {}", failure.message))
    })
}

fn fetch(query: &Query, log: &mut Log<'_>) -> Result<Value, Failure> {
    query.send(log).map_err(|fault| {
        let rule = match fault.kind {
            FaultKind::Unresolved => &UNRESOLVED,
            FaultKind::Unreachable => &UNREACHABLE,
            FaultKind::Tls => &TLS_FAILED,
            FaultKind::NotFound | FaultKind::MediaType | FaultKind::BadAnswer => &QUERY_FAILED,
        };
        Failure::new(rule, format!("{}; ICANN wants the object", fault.message))
    })
}
