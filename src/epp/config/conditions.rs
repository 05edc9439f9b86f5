//! The times of a run, and remarks on where it is easier or stricter than the real test.

use std::time::Duration;

use super::RunOptions;
use crate::epp::probe::Probes;
use crate::report::{Rule, Severity};
use crate::support::settings::Settings;
use crate::support::words::duration;

pub(crate) static RULES: &[&Rule] = &[&VERIFICATION_OFF, &OLD_TLS, &TIME_CHANGED];

static VERIFICATION_OFF: Rule = Rule {
    code: "EPP_TLS_NOT_VERIFIED",
    severity: Severity::Warning,
    statement: "The server's certificate is verified. The report says so if --insecure turned that off.",
    source: "RFC 5734 §9",
    remedy: "Set EppServerCertificatePem instead of using --insecure.",
    cases: &[],
};

static OLD_TLS: Rule = Rule {
    code: "EPP_OLD_TLS_ALLOWED",
    severity: Severity::Warning,
    statement: "Only TLS 1.2 or later is used, with strong keys. The report says so if --allow-old-tls allowed older versions and weak keys.",
    source: "RFC 8996",
    remedy: "Upgrade the server to TLS 1.2 or later.",
    cases: &[],
};

static TIME_CHANGED: Rule = Rule {
    code: "EPP_TIME_SHORTENED",
    severity: Severity::Note,
    statement: "The report says so if a wait, a timeout or a keep-alive was shorter than in the test document.",
    source: "The case's own section",
    remedy: "",
    cases: &[],
};

pub(super) const TIMEOUT_KEY: &str = "Timeout";

/// The documents' times for an EPP operation, and for a query to DNS, Whois or RDAP.
const EPP_TIMEOUT: Duration = Duration::from_secs(30);
const QUERY_TIMEOUT: Duration = Duration::from_secs(10);

/// A finding that follows from the inputs alone. It is reported if its case runs.
pub(crate) struct Remark {
    pub rule: &'static Rule,
    pub message: String,
}

/// The timeouts, which a configuration may shorten but not lengthen, and the remarks on the run.
pub(crate) struct Conditions {
    pub timeout: Duration,
    /// They have their timeout, but no servers yet.
    pub probes: Probes,
    pub remarks: Vec<Remark>,
}

impl Remark {
    pub fn new(rule: &'static Rule, message: impl Into<String>) -> Self {
        Self {
            rule,
            message: message.into(),
        }
    }

    /// Says that a time, such as the `wait`, is shorter than its document has it.
    pub fn shortened(what: &str, documented: Option<Duration>, actual: Duration) -> Self {
        let from = documented.map_or(String::new(), |time| format!(" from {}", duration(time)));
        Self::new(
            &TIME_CHANGED,
            format!("the {what} was shortened{from} to {}", duration(actual)),
        )
    }
}

impl Conditions {
    pub fn read(settings: &mut Settings, options: &RunOptions) -> Self {
        let mut remarks = Vec::new();
        if options.leniency.skip_verification {
            let message = "--insecure: the server's certificate was not verified in this run";
            remarks.push(Remark::new(&VERIFICATION_OFF, message));
        }
        if options.leniency.allow_old_tls {
            let message = "--allow-old-tls: TLS 1.0 and 1.1 were allowed in this run";
            remarks.push(Remark::new(&OLD_TLS, message));
        }
        let timeout = settings
            .duration(TIMEOUT_KEY)
            .map_or(EPP_TIMEOUT, |time| time.min(EPP_TIMEOUT));
        if timeout < EPP_TIMEOUT {
            let message = format!(
                "in this run the timeout of an operation was {}, not {}",
                duration(timeout),
                duration(EPP_TIMEOUT)
            );
            remarks.push(Remark::new(&TIME_CHANGED, message));
        }
        let probes = Probes {
            dns: None,
            directory: None,
            timeout: timeout.min(QUERY_TIMEOUT),
            answer_size: options.limits.answer_size,
        };
        Self {
            timeout,
            probes,
            remarks,
        }
    }
}
