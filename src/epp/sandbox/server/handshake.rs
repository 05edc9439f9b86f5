//! Says why a client's TLS handshake with the sandbox failed, and what the client must change.

use openssl::ssl::HandshakeError;

use super::{CA_FILE, CLIENT_FILE};
use crate::epp::protocol::{DeadlineStream, is_timeout};

/// The cause is found from OpenSSL's reason, which is all that it tells of a failure.
pub(super) fn cause(error: &HandshakeError<DeadlineStream>) -> String {
    let error = match error {
        HandshakeError::SetupFailure(error) => return error.to_string(),
        HandshakeError::Failure(stopped) | HandshakeError::WouldBlock(stopped) => stopped.error(),
    };
    if error.io_error().is_some_and(is_timeout) {
        return "the client sent nothing; it must start TLS to get the greeting".to_owned();
    }
    let reason = error
        .ssl_error()
        .and_then(|stack| stack.errors().first()?.reason())
        .filter(|reason| !reason.contains("eof"));
    let Some(reason) = reason else {
        return format!("the client closed the connection; it must use TLS, and trust {CA_FILE}");
    };
    match reason {
        "peer did not return a certificate" => {
            format!("the client sent no certificate; it must present {CLIENT_FILE}")
        }
        "certificate verify failed" => format!(
            "the client's certificate is not from this sandbox; it must present {CLIENT_FILE}, which is new at each start"
        ),
        "wrong version number" | "packet length too long" | "http request" => {
            "the client does not speak TLS".to_owned()
        }
        "unsupported protocol" | "version too low" => {
            "the client supports only TLS before 1.2".to_owned()
        }
        "no shared cipher" => {
            "the client offers no cipher suite of the sandbox; it needs TLS 1.3, or ECDHE with ECDSA".to_owned()
        }
        _ if reason.contains("alert") => format!(
            "the client aborted ({reason}); it must trust {CA_FILE}, which is new at each start"
        ),
        _ => reason.to_owned(),
    }
}
