//! The name servers of a TLD, and what a failed query to one of them means.

use std::collections::BTreeSet;
use std::io;
use std::net::{IpAddr, ToSocketAddrs};

use super::watch::Look;
use crate::epp::client::route::{Address, Family};
use crate::epp::probe::{Log, dns};
use crate::epp::suites::rst2::{Context, Tld};
use crate::report::{Rule, Severity};

pub(super) static QUERY_FAILED: Rule = Rule {
    code: "INTEGRATION_DNS_QUERY_FAILED",
    severity: Severity::Warning,
    statement: "Each address of the TLD's name servers answers each query.",
    source: "ICANN RST v2.0, integration-02",
    remedy: "Check dns.nameservers and DnsPort, and that the server is authoritative for the TLD.",
    cases: &[],
};

/// Each address of each name server, once. A server that is listed without any is looked up.
pub(super) fn addresses(tld: &Tld, port: u16) -> Vec<Address> {
    let mut ips: BTreeSet<IpAddr> = BTreeSet::new();
    let mut unresolved = Vec::new();
    for server in &tld.name_servers {
        if !server.addresses.is_empty() {
            ips.extend(&server.addresses);
        } else if let Ok(found) = (&*server.name, port).to_socket_addrs() {
            ips.extend(found.map(|address| address.ip()));
        } else {
            // Each query to it will try the name again, and report the failure.
            unresolved.push(Address {
                host: server.name.clone(),
                port,
                family: None,
            });
        }
    }
    let resolved = ips.into_iter().map(|ip| Address {
        host: ip.to_string(),
        port,
        family: Some(Family::of(ip)),
    });
    resolved.chain(unresolved).collect()
}

/// The domain's delegation, or `None` for NXDOMAIN.
pub(super) fn referral(
    context: &mut Context<'_>,
    server: &Address,
    domain: &str,
) -> io::Result<Option<dns::Referral>> {
    let timeout = context.wire.timeout.min(dns::TIMEOUT);
    dns::referral(server, domain, timeout, &mut Log::new(context.wire))
}

/// The addresses that a server gives for a host, if it is asked for the host or for `domain`.
pub(super) fn glue(
    context: &mut Context<'_>,
    server: &Address,
    domain: &str,
    host: &str,
) -> io::Result<BTreeSet<IpAddr>> {
    let timeout = context.wire.timeout.min(dns::TIMEOUT);
    let mut found = dns::addresses(server, host, timeout, &mut Log::new(context.wire))?;
    if let Some(referral) = referral(context, server, domain)? {
        found.extend(referral.glue_of(host));
    }
    Ok(found)
}

pub(super) fn failed(server: &Address, error: &io::Error) -> Look {
    match error.kind() {
        io::ErrorKind::NetworkUnreachable | io::ErrorKind::AddrNotAvailable => Look::Impossible(
            format!("this machine has no route to the name server {server}"),
        ),
        _ => Look::Failed {
            message: no_answer(server, error),
            retry_after: None,
        },
    }
}

pub(super) fn no_answer(server: &Address, error: &io::Error) -> String {
    format!("the name server {server} gave no usable answer: {error}")
}
