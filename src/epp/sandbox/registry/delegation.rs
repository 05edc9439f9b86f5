//! A domain's name servers, as host objects or as host attributes (RFC 5731 §1.1).

use std::collections::BTreeMap;
use std::net::IpAddr;

use super::reply::{Refusal, ensure, required};
use super::{Domain, Registry, find, host, name};
use crate::epp::protocol::{Node, commands, is_within};

/// Each name, with its addresses where it is a host attribute.
pub type NameServers = BTreeMap<String, Vec<IpAddr>>;

impl Domain {
    /// Whether the zone has it.
    pub fn is_published(&self) -> bool {
        !self.name_servers.is_empty()
            && !self
                .record
                .statuses
                .iter()
                .any(|status| status.ends_with("Hold") || status == "pendingDelete")
    }
}

impl Registry {
    /// The addresses of one of a domain's name servers.
    pub fn glue(&self, domain: &Domain, host: &str) -> Vec<IpAddr> {
        let of_object = self
            .hosts
            .get(host)
            .into_iter()
            .flat_map(|host| &host.addresses);
        of_object
            .chain(domain.name_servers.get(host).into_iter().flatten())
            .copied()
            .collect()
    }

    pub(super) fn describe_name_servers(&self, domain: &Domain) -> Option<Node> {
        commands::name_servers(
            domain
                .name_servers
                .iter()
                .map(|(name, addresses)| (&**name, &addresses[..])),
            !self.policy.host_attributes,
        )
    }

    /// The name servers without those of one `ns` element, and with those of another.
    pub(super) fn delegated(
        &self,
        mut servers: NameServers,
        domain: &str,
        removed: Option<&Node>,
        added: Option<&Node>,
    ) -> Result<NameServers, Refusal> {
        for server in removed.iter().flat_map(|ns| &ns.children) {
            let host = self.host_name(server)?;
            ensure(
                servers.remove(&host).is_some(),
                2306,
                format!("the domain lacks the name server {host}"),
            )?;
        }
        for server in added.iter().flat_map(|ns| &ns.children) {
            let (host, addresses) = (
                self.host_name(server)?,
                host::addresses(server.all("hostAddr"))?,
            );
            match (self.policy.host_attributes, is_within(&host, domain)) {
                (false, _) => find(&self.hosts, &host).map(drop)?,
                (true, true) => ensure(
                    !addresses.is_empty(),
                    2003,
                    format!("{host} lies below the domain, and needs an address"),
                )?,
                (true, false) => ensure(
                    addresses.is_empty(),
                    2306,
                    format!("{host} lies outside the domain, and takes no address"),
                )?,
            }
            let complaint = format!("the domain has the name server {host} already");
            ensure(
                servers
                    .insert(host, addresses.into_iter().collect())
                    .is_none(),
                2306,
                complaint,
            )?;
        }
        Ok(servers)
    }

    fn host_name(&self, server: &Node) -> Result<String, Refusal> {
        let form = if self.policy.host_attributes {
            "hostAttr"
        } else {
            "hostObj"
        };
        ensure(
            server.local == form,
            2306,
            format!("this registry takes name servers as {form}"),
        )?;
        name(if self.policy.host_attributes {
            required(server.value("hostName"), "hostName")?
        } else {
            &server.text
        })
    }
}
