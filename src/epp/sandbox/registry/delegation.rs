//! A domain's name servers, as host objects or as host attributes (RFC 5731 §1.1).

use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;

use super::addresses::parse_glue;
use super::lapse::Lapse;
use super::reply::{Refusal, against_policy, refuse, required};
use super::request::parse_name;
use super::rules::Rules;
use super::{Domain, Registry, find};
use crate::epp::config::policy::GluePolicy;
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

    /// Adds the name servers of an `ns` element to those of `domain`.
    pub(super) fn add_name_servers(
        &self,
        servers: &mut NameServers,
        ns: &Node,
        domain: &str,
        rules: Rules<'_>,
    ) -> Result<(), Refusal> {
        for server in &ns.children {
            let host = name_server_name(server, rules)?;
            let addresses = parse_glue(server.all("hostAddr"), rules)?;
            if server.local == "hostAttr" {
                self.check_host_attribute(&host, &addresses, domain)?;
            } else if !self.policy.host_attributes {
                self.check_host_object(&host, rules)?;
            }
            if servers.contains_key(&host) {
                rules.refuse_redundant("domain", &format!("the name server {host}"))?;
            }
            servers.insert(host, addresses.into_iter().collect());
        }
        Ok(())
    }

    /// A host object must exist. If it is internal, it is of no use without an address.
    fn check_host_object(&self, name: &str, rules: Rules<'_>) -> Result<(), Refusal> {
        if rules.has(Lapse::ImplicitHosts) && !self.hosts.contains_key(name) {
            return Ok(());
        }
        let host = find(&self.hosts, name)?;
        let lacks_glue = host.addresses.is_empty() && self.superordinate_domain(name).is_some();
        if lacks_glue && self.policy.strict_values && !rules.has(Lapse::GluelessDelegation) {
            let reason = format!("{name} is an internal host, and has no address");
            return Err(against_policy(reason));
        }
        Ok(())
    }

    /// A host attribute must have addresses if it lies below its domain. Below another domain it
    /// may have some if the glue policy is narrow, which keeps them out of the zone.
    fn check_host_attribute(
        &self,
        host: &str,
        addresses: &BTreeSet<IpAddr>,
        domain: &str,
    ) -> Result<(), Refusal> {
        let needs_glue = is_within(host, domain);
        if needs_glue && addresses.is_empty() {
            let reason = format!("{host} lies below the domain, and needs an address");
            return Err(refuse(ResultCode::PARAMETER_MISSING, reason));
        }
        let is_harmless = self.policy.glue_policy == GluePolicy::Narrow
            && self.superordinate_domain(host).is_some();
        if !needs_glue && !addresses.is_empty() && !is_harmless {
            let reason = format!("{host} lies outside the domain, and takes no address");
            return Err(against_policy(reason));
        }
        Ok(())
    }
}

/// Removes the name servers of an `ns` element.
pub(super) fn remove_name_servers(
    servers: &mut NameServers,
    ns: &Node,
    rules: Rules<'_>,
) -> Result<(), Refusal> {
    for server in &ns.children {
        let host = name_server_name(server, rules)?;
        if servers.remove(&host).is_none() {
            rules.refuse_absent("domain", &format!("the name server {host}"))?;
        }
    }
    Ok(())
}

/// Reads the name from a `hostAttr` or a `hostObj`, and refuses the form that is not in use.
fn name_server_name(server: &Node, rules: Rules<'_>) -> Result<String, Refusal> {
    let form = if rules.policy.host_attributes {
        "hostAttr"
    } else {
        "hostObj"
    };
    if server.local != form && !rules.has(Lapse::EitherHostModel) {
        return Err(against_policy(format!(
            "this registry takes name servers as {form}"
        )));
    }
    if server.local == "hostAttr" {
        parse_name(required(server.value("hostName"), "hostName")?)
    } else {
        parse_name(&server.text)
    }
}
