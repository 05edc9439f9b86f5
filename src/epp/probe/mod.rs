//! Looks at what a registry publishes: DNS, and Whois or RDAP.

mod dns;
mod log;
mod notice;
mod rdap;
pub(crate) mod rir;
mod whois;

use std::collections::BTreeSet;
use std::fmt::Display;
use std::net::IpAddr;
use std::time::Duration;

pub(crate) use log::Log;

use crate::epp::client::route::Address;
use crate::epp::failure::Failure;
use crate::epp::protocol::dnssec::{Ds, Signer};
use crate::epp::rules::*;
use crate::report::Rule;
use crate::support::words::list;

/// Something that must hold of a domain, before a case's commands or after them.
#[derive(Debug, Clone)]
pub(crate) struct Check {
    pub domain: String,
    pub claim: Claim,
}

#[derive(Debug, Clone)]
pub(crate) enum Claim {
    NotInZone,
    /// In the zone, without DS records.
    UnsignedInZone,
    NotDelegatedTo(Vec<String>),
    /// With whether the domain may have other name servers too.
    DelegatedTo(Vec<String>, bool),
    Glue(Vec<(String, Vec<IpAddr>)>),
    SignedWith(Vec<Signer>),
    NotListed,
    NotListedAsSigned,
    Listed,
    ListedAsUnsigned,
    ListedAsSigned,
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

/// What Whois or RDAP says of a domain.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Listing {
    Absent,
    Unsigned,
    Signed,
}

pub(crate) enum Unmet {
    /// The claim does not hold, or the query failed; either may change.
    NotYet(Failure),
    /// The server will not answer for now, as under a rate limit.
    Refused {
        failure: Failure,
        retry_after: Option<Duration>,
    },
    /// The documents abort a case whose Whois query takes too long.
    TooSlow(Failure),
}

impl Claim {
    pub fn needs_dns(&self) -> bool {
        !matches!(
            self,
            Self::NotListed
                | Self::NotListedAsSigned
                | Self::Listed
                | Self::ListedAsUnsigned
                | Self::ListedAsSigned
        )
    }
}

impl Probes {
    /// The words for what a check looks at, such as `the glue in DNS`.
    pub fn subject(&self, check: &Check) -> String {
        let what = match check.claim {
            Claim::DelegatedTo(..) | Claim::NotDelegatedTo(_) => "the delegation of ",
            Claim::Glue(_) => "the glue of ",
            Claim::SignedWith(_) => "the DS records of ",
            Claim::ListedAsSigned | Claim::ListedAsUnsigned | Claim::NotListedAsSigned => {
                "the signed status of "
            }
            _ => "",
        };
        let place = match (check.claim.needs_dns(), &self.directory) {
            (true, _) => "DNS",
            (false, Some(Directory::Rdap(_))) => "RDAP",
            (false, _) => "Whois",
        };
        format!("{what}{} in {place}", check.domain)
    }

    pub fn check(&self, Check { domain, claim }: &Check, log: &mut Log<'_>) -> Result<(), Unmet> {
        let unmet =
            |rule: &'static Rule, message: String| Err(Unmet::NotYet(Failure::new(rule, message)));
        if !claim.needs_dns() {
            let (listing, stale) = match self.directory.as_ref().expect("the inputs were checked") {
                Directory::Whois(server) => {
                    (whois::look_up(server, domain, self, log)?, &NOT_IN_WHOIS)
                }
                Directory::Rdap(base) => (rdap::look_up(base, domain, self, log)?, &NOT_IN_RDAP),
            };
            return match (claim, listing) {
                (Claim::NotListed, Listing::Unsigned | Listing::Signed) => {
                    unmet(&PRECONDITION, "the domain is listed already".to_owned())
                }
                (Claim::ListedAsUnsigned, Listing::Absent) => unmet(
                    &PRECONDITION,
                    "the domain is not listed, but must be listed as unsigned".to_owned(),
                ),
                (Claim::NotListedAsSigned | Claim::ListedAsUnsigned, Listing::Signed) => unmet(
                    &PRECONDITION,
                    "the domain is listed as signed already".to_owned(),
                ),
                (Claim::Listed | Claim::ListedAsSigned, Listing::Absent) => {
                    unmet(stale, "the domain is not listed".to_owned())
                }
                (Claim::ListedAsSigned, Listing::Unsigned) => {
                    unmet(stale, "the domain is listed as unsigned".to_owned())
                }
                _ => Ok(()),
            };
        }
        let server = self.dns.as_ref().expect("the inputs were checked");
        let failed = |cause: std::io::Error| {
            Unmet::NotYet(Failure::new(
                &DNS_FAILED,
                format!("the name server {server} gave no usable answer: {cause}"),
            ))
        };
        let referral = dns::referral(server, domain, self.timeout, log).map_err(failed)?;
        let mut signers = || dns::ds_records(server, domain, self.timeout, log).map_err(failed);
        match (claim, referral) {
            (Claim::NotInZone | Claim::NotDelegatedTo(_), None) => Ok(()),
            (Claim::NotInZone, Some(_)) => unmet(
                &PRECONDITION,
                "expected NXDOMAIN, but the name exists".to_owned(),
            ),
            (Claim::UnsignedInZone, None) => unmet(
                &PRECONDITION,
                "the answer is NXDOMAIN, but the domain must be in the zone".to_owned(),
            ),
            (_, None) => unmet(&NOT_IN_DNS, "the answer is NXDOMAIN".to_owned()),
            (Claim::UnsignedInZone, Some(_)) if !signers()?.is_empty() => unmet(
                &PRECONDITION,
                "the domain has DS records already".to_owned(),
            ),
            (Claim::NotDelegatedTo(hosts), Some(found))
                if hosts.iter().any(|host| found.name_servers.contains(host)) =>
            {
                unmet(
                    &PRECONDITION,
                    format!(
                        "the domain is delegated to {} already",
                        all(&found.name_servers)
                    ),
                )
            }
            (Claim::DelegatedTo(hosts, among_others), Some(found)) => {
                let expected: BTreeSet<String> = hosts.iter().cloned().collect();
                match if *among_others {
                    found.name_servers.is_superset(&expected)
                } else {
                    found.name_servers == expected
                } {
                    true => Ok(()),
                    false => unmet(
                        &NOT_IN_DNS,
                        format!(
                            "expected the name servers {}, found {}",
                            all(&expected),
                            all(&found.name_servers)
                        ),
                    ),
                }
            }
            (Claim::Glue(hosts), Some(found)) => hosts.iter().try_for_each(|(host, addresses)| {
                let (expected, found): (BTreeSet<IpAddr>, BTreeSet<IpAddr>) =
                    (addresses.iter().copied().collect(), found.glue_of(host));
                if expected == found {
                    Ok(())
                } else {
                    unmet(
                        &GLUE_WRONG,
                        format!(
                            "expected {} for {host}, found {}",
                            all(&expected),
                            all(&found)
                        ),
                    )
                }
            }),
            (Claim::SignedWith(sent), Some(_)) => {
                let found = signers()?;
                let is_of = |signer: &Signer, ds: &Ds| {
                    signer.ds(domain, ds.digest_type).as_ref() == Some(ds)
                };
                let expected: BTreeSet<Ds> = sent
                    .iter()
                    .filter_map(|signer| {
                        signer
                            .ds(domain, found.first().map_or(2, |ds| ds.digest_type))
                            .or(signer.ds(domain, 2))
                    })
                    .collect();
                match sent
                    .iter()
                    .all(|signer| found.iter().any(|ds| is_of(signer, ds)))
                    && found
                        .iter()
                        .all(|ds| sent.iter().any(|signer| is_of(signer, ds)))
                {
                    true => Ok(()),
                    false => unmet(
                        &DS_WRONG,
                        format!("expected DS {}, found {}", all(&expected), all(&found)),
                    ),
                }
            }
            _ => Ok(()),
        }
    }
}

fn all<T: Display>(items: &BTreeSet<T>) -> String {
    if items.is_empty() {
        "none".to_owned()
    } else {
        crate::support::words::clip(&list(items, "and")).into_owned()
    }
}
