//! Host objects (RFC 5732).

use std::collections::BTreeSet;
use std::net::IpAddr;

use super::addresses::{parse_addresses, parse_glue};
use super::delegation::NameServers;
use super::lapse::Lapse;
use super::record::{LinkStatus, Record, Transform};
use super::reply::{Outcome, Refusal, Reply, against_policy, refuse, timestamp};
use super::request::{Availability, Request, parse_name};
use super::{Registry, ensure_free, find};
use crate::epp::protocol::{Node, ResultCode, commands, is_within, wire_name};

#[derive(Clone)]
pub struct Host {
    pub record: Record,
    pub addresses: BTreeSet<IpAddr>,
}

impl Host {
    fn update_addresses(&mut self, request: &Request<'_>) -> Result<(), Refusal> {
        let rules = request.rules;
        for ip in parse_addresses(request.parts("rem", "addr"))? {
            if !self.addresses.remove(&ip) {
                rules.refuse_absent("host", &format!("the address {ip}"))?;
            }
        }
        for ip in parse_glue(request.parts("add", "addr"), rules)? {
            if !self.addresses.insert(ip) {
                rules.refuse_redundant("host", &format!("the address {ip}"))?;
            }
        }
        Ok(())
    }
}

impl Registry {
    pub(super) fn check_hosts(&self, request: &Request<'_>) -> Outcome {
        request.answer_check("name", |text| match parse_name(text) {
            Err(refusal) => request.invalid_name(refusal),
            Ok(name) if self.hosts.contains_key(&name) => Ok(Availability::IN_USE),
            Ok(_) => Ok(Availability::Available),
        })
    }

    pub(super) fn host_info(&self, request: &Request<'_>) -> Outcome {
        let name = request.name()?;
        let host = find(&self.hosts, &name)?;
        let link_status = self.is_host_linked(&name).then_some(LinkStatus::Linked);
        let mut data = Node::new("host:infData").leaf("name", &name);
        data = host.record.add_roid_and_statuses(data, link_status);
        for ip in &host.addresses {
            data = data.with(commands::address("host:addr", ip));
        }
        data = host.record.add_history(data, None);
        Ok(Reply::data(data))
    }

    pub(super) fn create_host(&mut self, request: &Request<'_>) -> Outcome {
        let name = request.name()?;
        let addresses = parse_glue(request.object.all("addr"), request.rules)?;
        ensure_free(&self.hosts, &name)?;
        self.check_host_position(&name, &addresses, request)?;

        let host = Host {
            record: self.new_record('H', request.account, String::new()),
            addresses,
        };
        let data = Node::new("host:creData")
            .leaf("name", &name)
            .leaf("crDate", timestamp(self.now));
        self.hosts.insert(name, host);
        Ok(Reply::data(data))
    }

    pub(super) fn update_host(&mut self, request: &Request<'_>) -> Outcome {
        let old_name = request.name()?;
        let mut host = find(&self.hosts, &old_name)?.clone();
        host.record.update(request, self.now)?;
        host.update_addresses(request)?;
        let new_name = match request.object.value("chg/name") {
            Some(text) => parse_name(text)?,
            None => old_name.clone(),
        };
        if new_name != old_name {
            ensure_free(&self.hosts, &new_name)?;
            self.check_renamable(&old_name, request)?;
        }
        self.check_host_position(&new_name, &host.addresses, request)?;

        for domain in self.domains.values_mut() {
            if let Some(glue) = domain.name_servers.remove(&old_name) {
                domain.name_servers.insert(new_name.clone(), glue);
            }
        }
        self.hosts.remove(&old_name);
        self.hosts.insert(new_name, host);
        Ok(Reply::success())
    }

    pub(super) fn delete_host(&mut self, request: &Request<'_>) -> Outcome {
        let name = request.name()?;
        let record = &find(&self.hosts, &name)?.record;
        record.check_permitted(request.account, Transform::Delete)?;
        if self.is_host_linked(&name) && !request.rules.has(Lapse::DeleteLinked) {
            return Err(refuse(
                ResultCode::ASSOCIATION_PROHIBITS,
                "a domain uses the host",
            ));
        }
        self.hosts.remove(&name);
        Ok(Reply::success())
    }

    /// Applies `Lapse::ImplicitHosts` to a domain that is about to be stored.
    pub(super) fn create_missing_hosts(&mut self, servers: &NameServers, request: &Request<'_>) {
        if self.policy.host_attributes || !request.rules.has(Lapse::ImplicitHosts) {
            return;
        }
        for name in servers.keys() {
            if !self.hosts.contains_key(name) {
                let host = Host {
                    record: self.new_record('H', request.account, String::new()),
                    addresses: BTreeSet::new(),
                };
                self.hosts.insert(name.clone(), host);
            }
        }
    }

    /// The names of the domains that are delegated to a host.
    pub(super) fn domains_using(&self, host: &str) -> impl Iterator<Item = &String> {
        self.domains
            .iter()
            .filter(move |(_, domain)| domain.name_servers.contains_key(host))
            .map(|(name, _)| name)
    }

    /// The names of the hosts that lie below a domain.
    pub(super) fn subordinate_hosts(&self, domain: &str) -> Vec<String> {
        self.hosts
            .keys()
            .filter(|host| self.superordinate_domain(host) == Some(domain))
            .cloned()
            .collect()
    }

    /// The nearest registered domain that a name is, or lies below.
    pub fn superordinate_domain<'n>(&self, name: &'n str) -> Option<&'n str> {
        let mut candidate = name;
        while !self.domains.contains_key(candidate) {
            let (_, parent) = candidate.split_once('.')?;
            candidate = parent;
        }
        Some(candidate)
    }

    fn is_host_linked(&self, name: &str) -> bool {
        self.domains_using(name).next().is_some()
    }

    /// An external host keeps its name while another registrar's domain uses it (RFC 5732 §3.2.5).
    fn check_renamable(&self, name: &str, request: &Request<'_>) -> Result<(), Refusal> {
        let is_external = self.superordinate_domain(name).is_none();
        let is_shared = self
            .domains_using(name)
            .any(|domain| self.domains[domain].record.sponsor != request.account);
        if is_external && is_shared && !request.rules.has(Lapse::RenameSharedHost) {
            let reason = "another registrar's domain uses this external host";
            return Err(refuse(ResultCode::ASSOCIATION_PROHIBITS, reason));
        }
        Ok(())
    }

    /// A host must lie below a domain of its own sponsor, or else be external and have no addresses.
    fn check_host_position(
        &self,
        name: &str,
        addresses: &BTreeSet<IpAddr>,
        request: &Request<'_>,
    ) -> Result<(), Refusal> {
        let Some(domain) = self.superordinate_domain(name) else {
            return self.check_external_host(name, addresses);
        };
        let record = &self.domains[domain].record;
        if record.sponsor != request.account && !request.rules.has(Lapse::ForeignHosts) {
            let reason = "another registrar sponsors the superordinate domain";
            return Err(refuse(ResultCode::AUTHORIZATION_ERROR, reason));
        }
        if record.is_pending_delete() {
            let reason = "the superordinate domain is being deleted";
            return Err(refuse(ResultCode::STATUS_PROHIBITS, reason));
        }
        Ok(())
    }

    fn check_external_host(&self, name: &str, addresses: &BTreeSet<IpAddr>) -> Result<(), Refusal> {
        let zones = &self.policy.zones;
        let is_in_zone = zones.iter().any(|zone| is_within(name, &wire_name(zone)));
        // A policy need not name its zones. A host with addresses is then taken to be internal if
        // the registry has a domain in its TLD.
        let tld = name.rsplit('.').next();
        let is_in_known_tld = self
            .domains
            .keys()
            .any(|domain| domain.rsplit('.').next() == tld);
        if is_in_zone || (is_in_known_tld && !addresses.is_empty()) {
            let reason = "the superordinate domain does not exist";
            return Err(refuse(ResultCode::OBJECT_DOES_NOT_EXIST, reason));
        }
        if !addresses.is_empty() {
            return Err(against_policy("an external host must not have addresses"));
        }
        Ok(())
    }
}
