//! Looks at what a registry publishes: DNS, Whois, RDAP and its deposits.

mod address_range;
pub(crate) mod deposits;
pub(crate) mod dns;
#[cfg(any(test, fuzzing))]
pub(crate) mod fuzzing;
mod listing;
mod log;
mod notice;
mod rdap;
pub(crate) mod rdap_object;
pub(crate) mod rir;
mod whois;
mod zone;

use std::time::Duration;

use listing::Listing;
pub(crate) use listing::ListingClaim;
pub(crate) use log::Log;
pub(crate) use zone::ZoneClaim;

use crate::epp::client::Failure;
use crate::epp::client::route::Address;
use crate::report::{Rule, Severity};

/// The rules that the check of a claim can raise.
pub(crate) static RULES: &[&Rule] = &[
    &PRECONDITION,
    &zone::DNS_FAILED,
    &whois::WHOIS_FAILED,
    &rdap::RDAP_FAILED,
    &zone::NOT_IN_DNS,
    &zone::GLUE_WRONG,
    &zone::DS_WRONG,
    &listing::NOT_IN_WHOIS,
    &listing::NOT_IN_RDAP,
];

static PRECONDITION: Rule = Rule {
    code: "EPP_PRECONDITION_FAILED",
    severity: Severity::Error,
    statement: "Before the case sends its commands, DNS and Whois do not already show the change that it is about to make.",
    source: "The case's own section",
    remedy: "Use a fresh name, or undo what an earlier run did.",
    cases: &[],
};

/// Something that must hold of a domain, before a case's commands or after them.
#[derive(Debug, Clone)]
pub(crate) struct Check {
    pub domain: String,
    pub claim: Claim,
}

/// What a registry's public services must show of a domain.
#[derive(Debug, Clone)]
pub(crate) enum Claim {
    Zone(ZoneClaim),
    Listing(ListingClaim),
}

/// Where registration data is published.
#[derive(Debug, Clone)]
pub(crate) enum Directory {
    Whois(Address),
    /// A base URL.
    Rdap(String),
}

#[derive(Debug, Clone)]
pub(crate) struct Probes {
    pub dns: Option<Address>,
    pub directory: Option<Directory>,
    /// The time for one query.
    pub timeout: Duration,
    pub answer_size: u64,
}

pub(crate) enum Unmet {
    /// The claim does not hold, or the query failed; either may change.
    NotYet(Failure),
    /// The server will not answer for now, as under a rate limit.
    Refused {
        failure: Box<Failure>,
        retry_after: Option<Duration>,
    },
    /// The documents abort a case whose Whois query takes too long.
    TooSlow(Failure),
}

impl Claim {
    pub fn needs_dns(&self) -> bool {
        matches!(self, Self::Zone(_))
    }
}

impl Probes {
    /// The words for what a check looks at, such as `the glue of one.example in DNS`.
    pub fn subject(&self, check: &Check) -> String {
        let domain = &check.domain;
        match (&check.claim, &self.directory) {
            (Claim::Zone(claim), _) => format!("{}{domain} in DNS", claim.aspect()),
            (Claim::Listing(claim), Some(Directory::Rdap(_))) => {
                format!("{}{domain} in RDAP", claim.aspect())
            }
            (Claim::Listing(claim), _) => format!("{}{domain} in Whois", claim.aspect()),
        }
    }

    /// Looks once whether a claim holds.
    pub fn check(&self, check: &Check, log: &mut Log<'_>) -> Result<(), Unmet> {
        match &check.claim {
            Claim::Zone(claim) => claim.check(&check.domain, self, log),
            Claim::Listing(claim) => claim.check(&check.domain, self, log),
        }
    }
}

fn unmet(rule: &'static Rule, message: impl Into<String>) -> Result<(), Unmet> {
    Err(Unmet::NotYet(Failure::new(rule, message)))
}
