//! Fetches any RDAP object (RFC 9082 §3.1), and tells apart the ways in which that can fail.

use std::time::Duration;

use serde_json::Value;
use ureq::http::StatusCode;
use url::Url;

use super::Log;
use super::rdap::{BYTE_ORDER_MARK, MEDIA_TYPE, new_agent, retry_after, without_password};
use crate::epp::client::route::Address;
use crate::support::words::{duration, quote, size};

/// The query for one object.
pub(crate) struct Query {
    url: String,
}

/// Why a query gave no object.
pub(crate) struct QueryFault {
    pub kind: FaultKind,
    pub message: String,
    /// How long a server that limits the rate of queries asks the client to wait.
    pub retry_after: Option<Duration>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum FaultKind {
    Unresolved,
    Unreachable,
    Tls,
    /// The server answered with 404.
    NotFound,
    /// The object came, but under another media type than RDAP's.
    MediaType,
    /// Any other status or body than an object's.
    BadAnswer,
}

impl Query {
    /// `class` is `domain`, `nameserver` or `entity`, and `key` is a name or a handle.
    pub fn new(base_url: &str, class: &str, key: &str) -> Self {
        let key: String = url::form_urlencoded::byte_serialize(key.as_bytes()).collect();
        // A form writes a space as a plus sign, and a path does not.
        let key = key.replace('+', "%20");
        Self {
            url: format!("{}/{class}/{key}", base_url.trim_end_matches('/')),
        }
    }

    pub fn shown_url(&self) -> String {
        without_password(&self.url)
    }

    pub fn send(&self, log: &mut Log<'_>) -> Result<Value, QueryFault> {
        let timeout = log.context.timeout;
        log.query("RDAP", &format!("GET {}", self.shown_url()));
        let mut response = new_agent(timeout)
            .get(&self.url)
            .header("Accept", MEDIA_TYPE)
            .call()
            .map_err(|error| self.diagnose(&error, timeout))?;
        let status = response.status();
        let media_type = response.body().mime_type().unwrap_or_default().to_owned();
        let body = response
            .body_mut()
            .with_config()
            .limit(log.context.limits.answer_size)
            .read_to_vec();
        let text = String::from_utf8_lossy(body.as_deref().unwrap_or_default());
        log.answer("RDAP", &format!("HTTP {status}\n{text}"));

        if status != StatusCode::OK {
            let kind = match status {
                StatusCode::NOT_FOUND => FaultKind::NotFound,
                _ => FaultKind::BadAnswer,
            };
            let header = response.headers().get("Retry-After");
            return Err(QueryFault {
                retry_after: header.and_then(|value| retry_after(value.to_str().ok()?)),
                ..self.fault(kind, &format!("got the HTTP status {}", status.as_u16()))
            });
        }
        let bad_answer = |cause: &str| self.fault(FaultKind::BadAnswer, cause);
        let body = body.map_err(|error| bad_answer(&describe(&error, timeout)))?;
        let object = parse(&body).map_err(bad_answer)?;
        if !media_type.trim().eq_ignore_ascii_case(MEDIA_TYPE) {
            let cause = format!(
                "got the media type {}, not {MEDIA_TYPE}",
                quote(&media_type)
            );
            return Err(self.fault(FaultKind::MediaType, &cause));
        }
        Ok(object)
    }

    /// Finds the step at which a request failed. The HTTP client's errors do not always tell.
    fn diagnose(&self, error: &ureq::Error, timeout: Duration) -> QueryFault {
        if let ureq::Error::NativeTls(_) | ureq::Error::Tls(_) = error {
            let cause = format!("failed in the TLS handshake: {error}");
            return self.fault(FaultKind::Tls, &cause);
        }
        if let Some(server) = self.server() {
            if let Err(error) = server.resolve() {
                let cause = format!("failed: {} cannot be resolved: {error}", server.host);
                return self.fault(FaultKind::Unresolved, &cause);
            }
            if let Err(error) = server.connect(timeout) {
                let cause = format!("failed: {server} cannot be reached: {error}");
                return self.fault(FaultKind::Unreachable, &cause);
            }
        }
        self.fault(FaultKind::BadAnswer, &describe(error, timeout))
    }

    fn server(&self) -> Option<Address> {
        let url = Url::parse(&self.url).ok()?;
        Some(Address {
            host: url.host_str()?.trim_matches(['[', ']']).to_owned(),
            port: url.port_or_known_default()?,
            family: None,
        })
    }

    fn fault(&self, kind: FaultKind, cause: &str) -> QueryFault {
        QueryFault {
            kind,
            message: format!("GET {} {cause}", self.shown_url()),
            retry_after: None,
        }
    }
}

/// Reads a body. The error completes a sentence that starts with the request.
pub(super) fn parse(body: &[u8]) -> Result<Value, &'static str> {
    if body.starts_with(BYTE_ORDER_MARK) {
        return Err("got JSON that starts with a byte-order mark, which RFC 8259 §8.1 forbids");
    }
    match serde_json::from_slice(body) {
        Ok(object @ Value::Object(_)) => Ok(object),
        _ => Err("got an answer that is not a JSON object"),
    }
}

fn describe(error: &ureq::Error, timeout: Duration) -> String {
    match error {
        ureq::Error::Timeout(_) => format!("took longer than {}", duration(timeout)),
        ureq::Error::BodyExceedsLimit(limit) => {
            format!("got more than {} (limit answer-size)", size(*limit))
        }
        other => format!("failed: {other}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_byte_order_mark_is_named_and_deep_nesting_is_refused() {
        let cause = parse("\u{feff}{}".as_bytes()).unwrap_err();
        assert!(cause.contains("byte-order mark"), "{cause}");
        assert!(parse(r#"{"a":"#.repeat(100_000).as_bytes()).is_err());
    }

    #[test]
    fn a_handle_is_one_segment_of_the_path() {
        let query = Query::new("https://rdap.example/x/", "entity", "a/b c+?");
        assert_eq!(query.url, "https://rdap.example/x/entity/a%2Fb%20c%2B%3F");
    }
}
