//! The commands on hosts (RFC 5732 §3).

use std::net::IpAddr;

use super::{Command, address, on_object};
use crate::epp::protocol::Node;

pub(crate) struct Info {
    pub name: String,
}

pub(crate) struct Create {
    pub name: String,
    pub addresses: Vec<IpAddr>,
}

pub(crate) struct Update {
    pub name: String,
    pub add_addresses: Vec<IpAddr>,
}

pub(crate) struct Delete {
    pub name: String,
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
        let added = Node::new("host:add").with_all(addresses(&self.add_addresses));
        let host = Node::new("host:update").leaf("name", &self.name);
        on_object(host.with_all(added.unless_empty()))
    }
}

impl Command for Delete {
    fn to_node(&self) -> Node {
        on_object(Node::new("host:delete").leaf("name", &self.name))
    }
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
