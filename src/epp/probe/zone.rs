//! Checks what the TLD's zone says of a domain.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::net::IpAddr;

use super::dns::{self, Referral};
use super::{Log, PRECONDITION, Probes, Unmet, unmet};
use crate::epp::client::Failure;
use crate::epp::protocol::NameServer;
use crate::epp::protocol::dnssec::{DnssecData, Ds};
use crate::report::{Rule, Severity};
use crate::support::words::{clip, list};

pub(super) static DNS_FAILED: Rule = Rule {
    code: "INTEGRATION_DNS_QUERY_FAILED",
    severity: Severity::Error,
    statement: "The TLD's name server answers.",
    source: "The case's own section",
    remedy: "Check DnsGlueRecord1, and that the server is authoritative for the TLD.",
    cases: &[],
};

pub(super) static NOT_IN_DNS: Rule = Rule {
    code: "INTEGRATION_DOMAIN_NOT_PRESENT_IN_DNS",
    severity: Severity::Error,
    statement: "Within the time allowed, the zone delegates the domain to its name servers.",
    source: "ICANN RST EPP §6.4",
    remedy: "Check how the zone is generated and distributed to the name servers.",
    cases: &[],
};

pub(super) static GLUE_WRONG: Rule = Rule {
    code: "INTEGRATION_EXPECTED_GLUE_NOT_OBSERVED",
    severity: Severity::Error,
    statement: "Within the time allowed, the referral has exactly the IPv4 and IPv6 glue addresses that were sent.",
    source: "ICANN RST EPP §8.4",
    remedy: "Publish A and AAAA records for each subordinate name server.",
    cases: &[],
};

pub(super) static DS_WRONG: Rule = Rule {
    code: "EPP_DS_RECORDS_NOT_OBSERVED",
    severity: Severity::Error,
    statement: "Within the time allowed, the zone has exactly the DS records that were sent. If keys were sent, it has their DS records.",
    source: "ICANN RST EPP §10.4, §21.4",
    remedy: "Check how DS records get from the registry into the zone.",
    cases: &[],
};

/// The digest type SHA-256 (RFC 4509).
const SHA_256: u8 = 2;

/// What the zone must say of a domain.
#[derive(Debug, Clone)]
pub(crate) enum ZoneClaim {
    Absent,
    /// It is in the zone, without DS records.
    Unsigned,
    NotDelegatedTo(Vec<String>),
    /// It has these name servers, and no others.
    DelegatedOnlyTo(Vec<String>),
    /// It has these name servers, and perhaps others.
    DelegatedAlsoTo(Vec<String>),
    Glue(Vec<NameServer>),
    SignedWith(Vec<DnssecData>),
}

impl ZoneClaim {
    /// The words that stand before the domain's name in a message.
    pub(super) fn aspect(&self) -> &'static str {
        match self {
            Self::Absent | Self::Unsigned => "",
            Self::NotDelegatedTo(_) | Self::DelegatedOnlyTo(_) | Self::DelegatedAlsoTo(_) => {
                "the delegation of "
            }
            Self::Glue(_) => "the glue of ",
            Self::SignedWith(_) => "the DS records of ",
        }
    }

    /// No match here has a wildcard, so that a new claim does not compile until it is judged.
    pub(super) fn check(
        &self,
        domain: &str,
        probes: &Probes,
        log: &mut Log<'_>,
    ) -> Result<(), Unmet> {
        let server = probes.dns.as_ref().expect("the inputs were checked");
        let failed = |cause: std::io::Error| {
            let message = format!("the name server {server} gave no usable answer: {cause}");
            Unmet::NotYet(Failure::new(&DNS_FAILED, message))
        };
        let Some(referral) = dns::referral(server, domain, probes.timeout, log).map_err(failed)?
        else {
            return self.judge_nxdomain();
        };
        let mut ds_records =
            || dns::ds_records(server, domain, probes.timeout, log).map_err(failed);
        let found = &referral.name_servers;
        match self {
            Self::Absent => unmet(&PRECONDITION, "expected NXDOMAIN, but the name exists"),
            Self::Unsigned => {
                if ds_records()?.is_empty() {
                    return Ok(());
                }
                unmet(&PRECONDITION, "the domain has DS records already")
            }
            Self::NotDelegatedTo(hosts) => {
                if !hosts.iter().any(|host| found.contains(host)) {
                    return Ok(());
                }
                unmet(
                    &PRECONDITION,
                    format!("the domain is delegated to {} already", all(found)),
                )
            }
            Self::DelegatedOnlyTo(hosts) => check_delegation(hosts, found, BTreeSet::eq),
            Self::DelegatedAlsoTo(hosts) => check_delegation(hosts, found, BTreeSet::is_subset),
            Self::Glue(servers) => check_glue(servers, &referral),
            Self::SignedWith(sent) => check_ds_records(domain, sent, &ds_records()?),
        }
    }

    fn judge_nxdomain(&self) -> Result<(), Unmet> {
        match self {
            Self::Absent | Self::NotDelegatedTo(_) => Ok(()),
            Self::Unsigned => unmet(
                &PRECONDITION,
                "the answer is NXDOMAIN, but the domain must be in the zone",
            ),
            Self::DelegatedOnlyTo(_)
            | Self::DelegatedAlsoTo(_)
            | Self::Glue(_)
            | Self::SignedWith(_) => unmet(&NOT_IN_DNS, "the answer is NXDOMAIN"),
        }
    }
}

/// `agree` takes the expected names first.
fn check_delegation(
    hosts: &[String],
    found: &BTreeSet<String>,
    agree: fn(&BTreeSet<String>, &BTreeSet<String>) -> bool,
) -> Result<(), Unmet> {
    let expected: BTreeSet<String> = hosts.iter().cloned().collect();
    if agree(&expected, found) {
        return Ok(());
    }
    let message = format!(
        "expected the name servers {}, found {}",
        all(&expected),
        all(found)
    );
    unmet(&NOT_IN_DNS, message)
}

fn check_glue(servers: &[NameServer], referral: &Referral) -> Result<(), Unmet> {
    for NameServer { name, addresses } in servers {
        let expected: BTreeSet<IpAddr> = addresses.iter().copied().collect();
        let found = referral.glue_of(name);
        if expected != found {
            let message = format!(
                "expected {} for {name}, found {}",
                all(&expected),
                all(&found)
            );
            return unmet(&GLUE_WRONG, message);
        }
    }
    Ok(())
}

fn check_ds_records(domain: &str, sent: &[DnssecData], found: &BTreeSet<Ds>) -> Result<(), Unmet> {
    let is_of = |data: &DnssecData, ds: &Ds| data.ds(domain, ds.digest_type).as_ref() == Some(ds);
    let has_all = sent
        .iter()
        .all(|data| found.iter().any(|ds| is_of(data, ds)));
    let has_no_others = found
        .iter()
        .all(|ds| sent.iter().any(|data| is_of(data, ds)));
    if has_all && has_no_others {
        return Ok(());
    }
    // The registry chooses a key's digest type, so the message uses the one that the zone has.
    let digest_type = found.first().map_or(SHA_256, |ds| ds.digest_type);
    let expected: BTreeSet<Ds> = sent
        .iter()
        .filter_map(|data| data.ds(domain, digest_type).or(data.ds(domain, SHA_256)))
        .collect();
    unmet(
        &DS_WRONG,
        format!("expected DS {}, found {}", all(&expected), all(found)),
    )
}

fn all<T: Display>(items: &BTreeSet<T>) -> String {
    if items.is_empty() {
        "none".to_owned()
    } else {
        clip(&list(items, "and")).into_owned()
    }
}
