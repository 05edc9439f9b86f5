//! Host objects (RFC 5732).

use std::collections::BTreeSet;
use std::net::IpAddr;

use super::record::Record;
use super::reply::{Outcome, Refusal, Reply, ensure, refuse, stamp};
use super::{Registry, Request, ensure_free, find, name};
use crate::epp::protocol::{Node, commands, is_within, wire_name};

#[derive(Clone)]
pub(super) struct Host {
    pub record: Record,
    pub addresses: BTreeSet<IpAddr>,
}

impl Registry {
    pub(super) fn check_hosts(&self, request: &Request<'_>) -> Outcome {
        request.check("name", |text| {
            Ok(name(text).map_or(Some("Invalid name"), |name| {
                self.hosts.contains_key(&name).then_some("In use")
            }))
        })
    }

    pub(super) fn host_info(&self, request: &Request<'_>) -> Outcome {
        let name = request.name()?;
        let Host { record, addresses } = find(&self.hosts, &name)?;
        let data = record.describe(
            Node::new("host:infData").leaf("name", &name),
            self.users(&name).next().map(|_| "linked"),
        );
        Ok(Reply::data(
            record.add_history(
                data.with_all(
                    addresses
                        .iter()
                        .map(|ip| commands::address("host:addr", ip)),
                ),
                None,
            ),
        ))
    }

    pub(super) fn create_host(&mut self, request: &Request<'_>) -> Outcome {
        let (name, addresses) = (request.name()?, addresses(request.object.all("addr"))?);
        ensure_free(&self.hosts, &name)?;
        self.check_place(&name, &addresses, request.account)?;
        let host = Host {
            record: self.new_record('H', request.account, String::new()),
            addresses,
        };
        self.hosts.insert(name.clone(), host);
        Ok(Reply::data(
            Node::new("host:creData")
                .leaf("name", name)
                .leaf("crDate", stamp(self.now)),
        ))
    }

    pub(super) fn update_host(&mut self, request: &Request<'_>) -> Outcome {
        let old_name = request.name()?;
        let mut host = find(&self.hosts, &old_name)?.clone();
        host.record.update(request, self.now)?;
        for ip in addresses(request.parts("rem", "addr"))? {
            ensure(
                host.addresses.remove(&ip),
                2306,
                format!("the host lacks the address {ip}"),
            )?;
        }
        for ip in addresses(request.parts("add", "addr"))? {
            ensure(
                host.addresses.insert(ip),
                2306,
                format!("the host has the address {ip} already"),
            )?;
        }
        let new_name = request
            .object
            .value("chg/name")
            .map_or(Ok(old_name.clone()), name)?;
        if new_name != old_name {
            ensure_free(&self.hosts, &new_name)?;
            // RFC 5732 §3.2.5.
            let is_shared = self
                .users(&old_name)
                .any(|domain| self.domains[domain].record.sponsor != request.account);
            ensure(
                self.superordinate(&old_name).is_some() || !is_shared,
                2305,
                "another registrar's domain uses this external host",
            )?;
        }
        self.check_place(&new_name, &host.addresses, request.account)?;
        self.hosts.remove(&old_name);
        for servers in self
            .domains
            .values_mut()
            .map(|domain| &mut domain.name_servers)
        {
            servers
                .remove(&old_name)
                .map(|glue| servers.insert(new_name.clone(), glue));
        }
        self.hosts.insert(new_name, host);
        Ok(Reply::code(1000))
    }

    pub(super) fn delete_host(&mut self, request: &Request<'_>) -> Outcome {
        let name = request.name()?;
        find(&self.hosts, &name)?
            .record
            .permit(request.account, "Delete")?;
        ensure(
            self.users(&name).next().is_none(),
            2305,
            "a domain uses the host",
        )?;
        self.hosts.remove(&name);
        Ok(Reply::code(1000))
    }

    /// The domains that are delegated to a host.
    pub(super) fn users(&self, host: &str) -> impl Iterator<Item = &String> {
        self.domains
            .iter()
            .filter(move |(_, domain)| domain.name_servers.contains_key(host))
            .map(|(name, _)| name)
    }

    pub(super) fn subordinates(&self, domain: &str) -> Vec<String> {
        self.hosts
            .keys()
            .filter(|host| self.superordinate(host) == Some(domain))
            .cloned()
            .collect()
    }

    /// The domain that a name is, or lies below.
    pub fn superordinate<'n>(&self, name: &'n str) -> Option<&'n str> {
        std::iter::successors(Some(name), |name| Some(name.split_once('.')?.1))
            .find(|name| self.domains.contains_key(*name))
    }

    /// A host lies below a domain of its own sponsor, or is external and has no addresses.
    fn check_place(
        &self,
        name: &str,
        addresses: &BTreeSet<IpAddr>,
        account: &str,
    ) -> Result<(), Refusal> {
        if let Some(Record {
            sponsor, statuses, ..
        }) = self
            .superordinate(name)
            .map(|domain| &self.domains[domain].record)
        {
            ensure(
                sponsor == account,
                2201,
                "another registrar sponsors the superordinate domain",
            )?;
            return ensure(
                !statuses.contains("pendingDelete"),
                2304,
                "the superordinate domain is being deleted",
            );
        }
        let is_in_zone = self
            .policy
            .zones
            .iter()
            .any(|zone| is_within(name, &wire_name(zone)));
        let has_tld = self
            .domains
            .keys()
            .any(|domain| domain.rsplit('.').next() == name.rsplit('.').next());
        ensure(
            !is_in_zone && (addresses.is_empty() || !has_tld),
            2303,
            "the superordinate domain does not exist",
        )?;
        ensure(
            addresses.is_empty(),
            2306,
            "an external host has no addresses",
        )
    }
}

/// The values of `addr` or `hostAddr` elements.
pub(super) fn addresses<'a>(
    elements: impl Iterator<Item = &'a Node>,
) -> Result<BTreeSet<IpAddr>, Refusal> {
    let read = |element: &Node| {
        let family = element.get("ip").unwrap_or("v4");
        let address = element
            .text
            .parse()
            .ok()
            .filter(|ip: &IpAddr| ip.is_ipv4() == (family == "v4"));
        address.ok_or_else(|| refuse(2005, format!("{} is no IP{family} address", element.text)))
    };
    elements.map(read).collect()
}
