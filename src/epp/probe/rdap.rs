//! RDAP's domain lookup (RFC 9082, RFC 9083), where it stands in for Whois.

use std::time::Duration;

use chrono::{DateTime, Utc};
use serde_json::Value;
use ureq::http::StatusCode;
use ureq::tls::{RootCerts, TlsConfig, TlsProvider};

use super::{Listing, Log, Probes, Unmet};
use crate::epp::client::Failure;
use crate::epp::protocol::wire_name;
use crate::report::{Rule, Severity};
use crate::support::words::{duration, size};

/// RFC 7480 §4.2.
pub(super) const MEDIA_TYPE: &str = "application/rdap+json";

pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub(super) static RDAP_FAILED: Rule = Rule {
    code: "INTEGRATION_RDAP_REQUEST_FAILED",
    severity: Severity::Error,
    statement: "If RDAP is used instead of Whois, it answers each query within 10 seconds.",
    source: "RFC 9082 §3.1.3",
    remedy: "Check RdapBaseUrl, and that the server does not rate-limit this machine.",
    cases: &[],
};

pub(super) fn look_up(
    base: &str,
    domain: &str,
    probes: &Probes,
    log: &mut Log<'_>,
) -> Result<Listing, Unmet> {
    let url = format!("{}/domain/{domain}", base.trim_end_matches('/'));
    let query = Query {
        shown_url: without_password(&url),
        timeout: probes.timeout,
    };
    log.query("RDAP", &format!("GET {}", query.shown_url));
    let mut response = new_agent(probes.timeout)
        .get(&url)
        .header("Accept", MEDIA_TYPE)
        .call()
        .map_err(|error| query.failed(error))?;
    let status = response.status();
    let body = response
        .body_mut()
        .with_config()
        .limit(probes.answer_size)
        .read_to_vec();
    let text = String::from_utf8_lossy(body.as_deref().unwrap_or_default());
    log.answer("RDAP", &format!("HTTP {status}\n{text}"));

    match status {
        StatusCode::OK => {
            let body = body.map_err(|error| query.failed(error))?;
            read_listing(&body, domain).map_err(|cause| query.unusable(cause))
        }
        StatusCode::NOT_FOUND => Ok(Listing::Absent),
        // RFC 7480 §5.5 has 429 for a rate limit. Proxies in front of a server also use 503.
        StatusCode::TOO_MANY_REQUESTS | StatusCode::SERVICE_UNAVAILABLE => {
            let header = response.headers().get("Retry-After");
            let cause = format!("refused the query with the HTTP status {}", status.as_u16());
            Err(Unmet::Refused {
                failure: Box::new(query.failure(&cause)),
                retry_after: header.and_then(|value| retry_after(value.to_str().ok()?)),
            })
        }
        _ => Err(query.unusable(&format!("its HTTP status is {}", status.as_u16()))),
    }
}

/// What the messages on a failed query tell of it.
struct Query {
    shown_url: String,
    timeout: Duration,
}

impl Query {
    fn failed(&self, error: ureq::Error) -> Unmet {
        match error {
            ureq::Error::Timeout(_) => {
                let cause = format!("took longer than {}", duration(self.timeout));
                Unmet::TooSlow(self.failure(&cause))
            }
            ureq::Error::BodyExceedsLimit(limit) => {
                let cause = format!("it is longer than {} (limit answer-size)", size(limit));
                self.unusable(&cause)
            }
            other => self.unusable(&other.to_string()),
        }
    }

    fn unusable(&self, cause: &str) -> Unmet {
        Unmet::NotYet(self.failure(&format!("gave no usable answer: {cause}")))
    }

    fn failure(&self, cause: &str) -> Failure {
        Failure::new(&RDAP_FAILED, format!("{} {cause}", self.shown_url))
    }
}

/// The agent asks only the configured server: it takes no proxy from the environment, and follows
/// no redirect.
pub(super) fn new_agent(timeout: Duration) -> ureq::Agent {
    let tls = TlsConfig::builder()
        .provider(TlsProvider::NativeTls)
        .root_certs(RootCerts::PlatformVerifier)
        .build();
    ureq::Agent::config_builder()
        .tls_config(tls)
        .proxy(None)
        .max_redirects(0)
        .http_status_as_error(false)
        .timeout_global(Some(timeout))
        .build()
        .new_agent()
}

/// Reads a domain object. The error says why the body is not that of `domain`.
pub(super) fn read_listing(body: &[u8], domain: &str) -> Result<Listing, &'static str> {
    // A reader may ignore a byte-order mark (RFC 8259 §8.1).
    let body = body.strip_prefix(BYTE_ORDER_MARK).unwrap_or(body);
    let object: Value = serde_json::from_slice(body).map_err(|_| "it is not JSON")?;
    let names_domain = |member: &str| {
        object[member]
            .as_str()
            .is_some_and(|name| wire_name(name) == domain)
    };
    if !names_domain("ldhName") && !names_domain("unicodeName") {
        return Err("it is not about this domain");
    }
    // Each member of secureDNS is optional (RFC 9083 §5.3).
    let secure_dns = &object["secureDNS"];
    let has_records =
        secure_dns["dsData"].get(0).is_some() || secure_dns["keyData"].get(0).is_some();
    let is_signed = secure_dns["delegationSigned"]
        .as_bool()
        .unwrap_or(has_records);
    if is_signed {
        Ok(Listing::Signed)
    } else {
        Ok(Listing::Unsigned)
    }
}

/// Reads a number of seconds, or a date (RFC 9110 §10.2.3).
pub(super) fn retry_after(value: &str) -> Option<Duration> {
    if let Ok(seconds) = value.parse() {
        return Some(Duration::from_secs(seconds));
    }
    let date = DateTime::parse_from_rfc2822(value).ok()?;
    (date.to_utc() - Utc::now()).to_std().ok()
}

pub(super) fn without_password(url: &str) -> String {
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
    fn a_byte_order_mark_and_crlf_are_ignored() {
        let body = "\u{feff}{\r\n\"ldhName\": \"a.example\"\r\n}\r\n";
        assert_eq!(
            read_listing(body.as_bytes(), "a.example"),
            Ok(Listing::Unsigned)
        );
    }

    #[test]
    fn a_url_is_shown_without_its_password() {
        let shown = without_password("https://me:hush@rdap.example/domain/a.example");
        assert_eq!(shown, "https://me@rdap.example/domain/a.example");
    }
}
