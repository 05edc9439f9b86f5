//! The commands on hosts (RFC 5732 §3).

use std::net::IpAddr;

use super::{Command, address, on_object};
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{HOST, Node};

pub(crate) struct Info {
    pub name: String,
}

pub(crate) struct Create {
    pub name: String,
    pub addresses: Vec<IpAddr>,
}

/// What is empty or `None` stays as it is.
#[derive(Default)]
pub(crate) struct Update {
    pub name: String,
    pub add_addresses: Vec<IpAddr>,
    pub remove_addresses: Vec<IpAddr>,
    pub add_statuses: Vec<String>,
    pub remove_statuses: Vec<String>,
    pub new_name: Option<String>,
}

pub(crate) struct Delete {
    pub name: String,
}

/// A host as the response to an `info` shows it. A text that is missing is empty.
pub(crate) struct InfoData {
    pub name: String,
    pub statuses: Vec<String>,
    /// Without those that are no address of the family that their `ip` names.
    pub addresses: Vec<IpAddr>,
    pub sponsor: String,
}

impl Command for Info {
    fn to_node(&self) -> Node {
        on_object(Node::new("host:info").leaf("name", &self.name))
    }
}

impl Command for Create {
    fn to_node(&self) -> Node {
        let host = Node::new("host:create").leaf("name", &self.name);
        on_object(host.with_all(addresses(&self.addresses)))
    }
}

impl Command for Update {
    fn to_node(&self) -> Node {
        let added = Node::new("host:add")
            .with_all(addresses(&self.add_addresses))
            .with_all(statuses(&self.add_statuses));
        let removed = Node::new("host:rem")
            .with_all(addresses(&self.remove_addresses))
            .with_all(statuses(&self.remove_statuses));
        let changed = Node::new("host:chg").leaves("name", &self.new_name);
        let parts = [added, removed, changed]
            .into_iter()
            .filter_map(Node::unless_empty);
        on_object(
            Node::new("host:update")
                .leaf("name", &self.name)
                .with_all(parts),
        )
    }
}

impl Command for Delete {
    fn to_node(&self) -> Node {
        on_object(Node::new("host:delete").leaf("name", &self.name))
    }
}

impl InfoData {
    pub fn read(response: &Response) -> Option<Self> {
        let data = response
            .result_data()
            .find(|data| data.is(HOST, "infData"))?;
        let statuses = data.all("status").filter_map(|status| status.get("s"));
        Some(Self {
            name: data.value("name").unwrap_or_default().to_owned(),
            statuses: statuses.map(str::to_owned).collect(),
            addresses: data.all("addr").filter_map(read_address).collect(),
            sponsor: data.value("clID").unwrap_or_default().to_owned(),
        })
    }
}

/// Without `ip`, an address is one of IPv4 (RFC 5732 §2.5).
fn read_address(address: &Node) -> Option<IpAddr> {
    match address.get("ip").unwrap_or("v4") {
        "v4" => address.text.parse().map(IpAddr::V4).ok(),
        "v6" => address.text.parse().map(IpAddr::V6).ok(),
        _ => None,
    }
}

fn statuses(statuses: &[String]) -> impl Iterator<Item = Node> {
    statuses
        .iter()
        .map(|status| Node::new("host:status").attribute("s", status))
}

fn addresses(addresses: &[IpAddr]) -> impl Iterator<Item = Node> {
    addresses.iter().map(|ip| address("host:addr", ip))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::epp::protocol::commands::testing::valid_fields;

    #[test]
    fn each_address_names_its_family() {
        let create = Create {
            name: "ns.example".to_owned(),
            addresses: vec!["2001:db8::1".parse().unwrap()],
        };
        assert_eq!(
            valid_fields(&create),
            [
                "create/create/name=ns.example",
                "create/create/addr=2001:db8::1",
                "create/create/addr/@ip=v6"
            ]
        );
        let update = Update {
            name: "ns.example".to_owned(),
            add_addresses: vec!["192.0.2.1".parse().unwrap()],
            ..Update::default()
        };
        assert_eq!(
            valid_fields(&update),
            [
                "update/update/name=ns.example",
                "update/update/add/addr=192.0.2.1",
                "update/update/add/addr/@ip=v4"
            ]
        );
    }
}
