//! RDAP's domain lookup (RFC 9082, RFC 9083), where it stands in for Whois.

use std::time::Duration;

use chrono::{DateTime, Utc};
use serde_json::Value;
use ureq::tls::{RootCerts, TlsConfig, TlsProvider};

use super::{Listing, Log, Probes, Unmet};
use crate::epp::client::Failure;
use crate::epp::protocol::wire_name;
use crate::report::{Rule, Severity};
use crate::support::words::{duration, size};

pub(super) static RDAP_FAILED: Rule = Rule {
    code: "INTEGRATION_RDAP_REQUEST_FAILED",
    severity: Severity::Error,
    statement: "RDAP, where it stands in for Whois, answers each query within 10 seconds.",
    source: "RFC 9082 §3.1.3",
    remedy: "Check RdapBaseUrl, and that the server does not limit this client's rate.",
    cases: &[],
};

pub(super) fn look_up(
    base: &str,
    domain: &str,
    probes: &Probes,
    log: &mut Log<'_>,
) -> Result<Listing, Unmet> {
    let url = format!("{}/domain/{domain}", base.trim_end_matches('/'));
    let shown = without_password(&url);
    let failure = |cause: String| Failure::new(&RDAP_FAILED, format!("{shown} {cause}"));
    let unusable =
        |cause: String| Unmet::NotYet(failure(format!("gave no usable answer: {cause}")));
    let failed = |error: ureq::Error| match error {
        ureq::Error::Timeout(_) => Unmet::TooSlow(failure(format!(
            "took longer than {}",
            duration(probes.timeout)
        ))),
        ureq::Error::BodyExceedsLimit(limit) => unusable(format!(
            "it is longer than {} (limit answer-size)",
            size(limit)
        )),
        other => unusable(other.to_string()),
    };
    let tls = TlsConfig::builder()
        .provider(TlsProvider::NativeTls)
        .root_certs(RootCerts::PlatformVerifier)
        .build();
    // Only the configured server is asked: no proxy from the environment, and no redirect.
    let config = ureq::Agent::config_builder()
        .tls_config(tls)
        .proxy(None)
        .max_redirects(0)
        .http_status_as_error(false);
    let agent = config
        .timeout_global(Some(probes.timeout))
        .build()
        .new_agent();
    log.query("RDAP", &format!("GET {shown}"));
    let mut response = agent
        .get(&url)
        .header("Accept", "application/rdap+json")
        .call()
        .map_err(failed)?;
    let status = response.status().as_u16();
    let body = response
        .body_mut()
        .with_config()
        .limit(probes.answer_size)
        .read_to_vec();
    let text = String::from_utf8_lossy(body.as_deref().unwrap_or_default());
    log.answer("RDAP", &format!("HTTP {}\n{text}", response.status()));
    match status {
        200 => {}
        404 => return Ok(Listing::Absent),
        // RFC 7480 §5.5 has 429 for a rate limit. Proxies in front of a server also use 503.
        429 | 503 => {
            let header = response.headers().get("Retry-After");
            return Err(Unmet::Refused {
                failure: failure(format!("refused the query with the HTTP status {status}")),
                retry_after: header.and_then(|value| retry_after(value.to_str().ok()?)),
            });
        }
        _ => return Err(unusable(format!("its HTTP status is {status}"))),
    }
    let body = body.map_err(failed)?;
    let object: Value =
        serde_json::from_slice(&body).map_err(|_| unusable("it is not JSON".to_owned()))?;
    if !["ldhName", "unicodeName"].iter().any(|name| {
        object[name]
            .as_str()
            .is_some_and(|name| wire_name(name) == domain)
    }) {
        return Err(unusable("it is not about this domain".to_owned()));
    }
    // RFC 9083 §5.3: each member of secureDNS is optional.
    let secure = &object["secureDNS"];
    let has_records = ["dsData", "keyData"]
        .iter()
        .any(|member| secure[member].get(0).is_some());
    Ok(
        if secure["delegationSigned"].as_bool().unwrap_or(has_records) {
            Listing::Signed
        } else {
            Listing::Unsigned
        },
    )
}

/// Reads a number of seconds, or a date (RFC 9110 §10.2.3).
fn retry_after(value: &str) -> Option<Duration> {
    if let Ok(seconds) = value.parse() {
        return Some(Duration::from_secs(seconds));
    }
    let date = DateTime::parse_from_rfc2822(value).ok()?;
    (date.to_utc() - Utc::now()).to_std().ok()
}

fn without_password(url: &str) -> String {
    let Ok(mut parsed) = url::Url::parse(url) else {
        return url.to_owned();
    };
    // This fails only for a URL without a host, which has no password either.
    let _ = parsed.set_password(None);
    parsed.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn retry_after_is_seconds_or_a_date() {
        assert_eq!(retry_after("120"), Some(Duration::from_secs(120)));
        let date = (Utc::now() + Duration::from_secs(630)).format("%a, %d %b %Y %T GMT");
        assert_eq!(retry_after(&date.to_string()).unwrap().as_secs() / 60, 10);
        assert_eq!(retry_after("soon"), None);
    }

    #[test]
    fn a_url_is_shown_without_its_password() {
        let shown = without_password("https://me:hush@rdap.example/domain/a.example");
        assert_eq!(shown, "https://me@rdap.example/domain/a.example");
    }
}
