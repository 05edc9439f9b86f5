//! Checks what Whois or RDAP says of a domain.

use super::{Directory, Log, PRECONDITION, Probes, Unmet, rdap, unmet, whois};
use crate::report::{Rule, Severity};

pub(super) static NOT_IN_WHOIS: Rule = Rule {
    code: "EPP_WHOIS_NOT_UPDATED",
    severity: Severity::Error,
    statement: "Within the time allowed, Whois shows the new domain, or shows that the domain is signed.",
    source: "ICANN RST EPP §6.4, §21.4",
    remedy: "Check how Whois gets the registry's data.",
    cases: &[],
};

pub(super) static NOT_IN_RDAP: Rule = Rule {
    code: "INTEGRATION_DOMAIN_NOT_PRESENT_IN_RDAP",
    severity: Severity::Error,
    statement: "Within the time allowed, RDAP shows the new domain, or shows that the domain is signed. This applies if RDAP is used instead of Whois.",
    source: "ICANN RST EPP §6.4, §21.4",
    remedy: "Check how RDAP gets the registry's data.",
    cases: &[],
};

/// What Whois or RDAP must say of a domain.
#[derive(Debug, Clone, Copy)]
pub(crate) enum ListingClaim {
    Absent,
    /// It is absent or unsigned.
    NotSigned,
    Present,
    Unsigned,
    Signed,
}

/// What Whois or RDAP says of a domain.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Listing {
    Absent,
    Unsigned,
    Signed,
}

impl ListingClaim {
    /// The words that stand before the domain's name in a message.
    pub(super) fn aspect(self) -> &'static str {
        match self {
            Self::Absent | Self::Present => "",
            Self::NotSigned | Self::Unsigned | Self::Signed => "the signed status of ",
        }
    }

    pub(super) fn check(
        self,
        domain: &str,
        probes: &Probes,
        log: &mut Log<'_>,
    ) -> Result<(), Unmet> {
        match probes.directory.as_ref().expect("the inputs were checked") {
            Directory::Whois(server) => {
                self.judge(whois::look_up(server, domain, probes, log)?, &NOT_IN_WHOIS)
            }
            Directory::Rdap(base) => {
                self.judge(rdap::look_up(base, domain, probes, log)?, &NOT_IN_RDAP)
            }
        }
    }

    /// Every pair is spelt out, so that a new claim does not compile until it is judged.
    fn judge(self, listing: Listing, not_updated: &'static Rule) -> Result<(), Unmet> {
        match (self, listing) {
            (Self::Absent, Listing::Absent)
            | (Self::NotSigned, Listing::Absent | Listing::Unsigned)
            | (Self::Present, Listing::Unsigned | Listing::Signed)
            | (Self::Unsigned, Listing::Unsigned)
            | (Self::Signed, Listing::Signed) => Ok(()),
            (Self::Absent, Listing::Unsigned | Listing::Signed) => {
                unmet(&PRECONDITION, "the domain is listed already")
            }
            (Self::Unsigned, Listing::Absent) => unmet(
                &PRECONDITION,
                "the domain is not listed, but must be listed as unsigned",
            ),
            (Self::NotSigned | Self::Unsigned, Listing::Signed) => {
                unmet(&PRECONDITION, "the domain is listed as signed already")
            }
            (Self::Present | Self::Signed, Listing::Absent) => {
                unmet(not_updated, "the domain is not listed")
            }
            (Self::Signed, Listing::Unsigned) => {
                unmet(not_updated, "the domain is listed as unsigned")
            }
        }
    }
}
