//! A domain's name servers, as host objects or as host attributes (RFC 5731 §1.1).

use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;

use super::host::parse_addresses;
use super::reply::{Refusal, against_policy, refuse, required};
use super::request::parse_name;
use super::{Domain, Registry, find};
use crate::epp::protocol::{NameServer, Node, ResultCode, commands, is_within};

/// The names of a domain's name servers. Only host attributes have their addresses here.
pub type NameServers = BTreeMap<String, Vec<IpAddr>>;

impl Domain {
    /// Whether the zone delegates the domain.
    pub fn is_published(&self) -> bool {
        let statuses = &self.record.statuses;
        let is_on_hold = statuses.iter().any(|status| status.ends_with("Hold"));
        !self.name_servers.is_empty() && !is_on_hold && !self.record.is_pending_delete()
    }
}

impl Registry {
    /// The addresses of one of a domain's name servers.
    pub fn glue(&self, domain: &Domain, host: &str) -> Vec<IpAddr> {
        let mut addresses = Vec::new();
        if let Some(object) = self.hosts.get(host) {
            addresses.extend(&object.addresses);
        }
        if let Some(attribute) = domain.name_servers.get(host) {
            addresses.extend(attribute);
        }
        addresses
    }

    /// The `ns` element of an info, if the domain has name servers.
    pub(super) fn name_servers_element(&self, domain: &Domain) -> Option<Node> {
        let mut servers = Vec::new();
        for (name, addresses) in &domain.name_servers {
            servers.push(NameServer {
                name: name.clone(),
                addresses: addresses.clone(),
            });
        }
        commands::domain::name_servers(&servers, self.policy.host_model())
    }

    /// Removes the name servers of an `ns` element.
    pub(super) fn remove_name_servers(
        &self,
        servers: &mut NameServers,
        ns: &Node,
    ) -> Result<(), Refusal> {
        for server in &ns.children {
            let host = self.name_server_name(server)?;
            if servers.remove(&host).is_none() {
                return Err(against_policy(format!(
                    "the domain lacks the name server {host}"
                )));
            }
        }
        Ok(())
    }

    /// Adds the name servers of an `ns` element to those of `domain`.
    pub(super) fn add_name_servers(
        &self,
        servers: &mut NameServers,
        ns: &Node,
        domain: &str,
    ) -> Result<(), Refusal> {
        for server in &ns.children {
            let host = self.name_server_name(server)?;
            let addresses = parse_addresses(server.all("hostAddr"))?;
            if self.policy.host_attributes {
                check_glue(&host, &addresses, domain)?;
            } else {
                find(&self.hosts, &host)?;
            }
            if servers.contains_key(&host) {
                let reason = format!("the domain has the name server {host} already");
                return Err(against_policy(reason));
            }
            servers.insert(host, addresses.into_iter().collect());
        }
        Ok(())
    }

    /// Reads the name from a `hostAttr` or a `hostObj`, and refuses the form that is not in use.
    fn name_server_name(&self, server: &Node) -> Result<String, Refusal> {
        let form = if self.policy.host_attributes {
            "hostAttr"
        } else {
            "hostObj"
        };
        if server.local != form {
            return Err(against_policy(format!(
                "this registry takes name servers as {form}"
            )));
        }
        if self.policy.host_attributes {
            parse_name(required(server.value("hostName"), "hostName")?)
        } else {
            parse_name(&server.text)
        }
    }
}

/// A host attribute must have addresses if it lies below its domain, and must have none otherwise.
fn check_glue(host: &str, addresses: &BTreeSet<IpAddr>, domain: &str) -> Result<(), Refusal> {
    let needs_glue = is_within(host, domain);
    if needs_glue && addresses.is_empty() {
        let reason = format!("{host} lies below the domain, and needs an address");
        return Err(refuse(ResultCode::PARAMETER_MISSING, reason));
    }
    if !needs_glue && !addresses.is_empty() {
        let reason = format!("{host} lies outside the domain, and takes no address");
        return Err(against_policy(reason));
    }
    Ok(())
}
