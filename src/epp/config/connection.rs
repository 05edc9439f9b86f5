//! The inputs that say how to reach a server and log in (ICANN RST EPP §5.3).

use super::namespaces::Namespaces;
use super::{RunOptions, nodes, tls};
use crate::epp::client::route::{Address, Family, Route};
use crate::epp::client::tls::Tls;
use crate::epp::client::{Actor, Peer};
use crate::support::settings::Settings;

/// EPP's port (RFC 5734 §2).
pub(crate) const EPP_PORT: u16 = 700;

const KEYS: &[&str] = &[
    "ServerPort",
    "ServerIPv4Port",
    "ServerIPv4",
    "ServerIPv6Port",
    "ServerIPv6",
    "ServerName",
    "Node",
    "LoginId",
    "LoginPwd",
];

/// A server with its account.
pub(crate) struct Connection {
    /// IPv4 comes first.
    pub addresses: Vec<Address>,
    pub namespaces: Namespaces,
    /// The name for SNI and for the certificate, if it is not that in the address.
    name: Option<String>,
    tls: Option<Tls>,
    /// The node that the configuration names for this server.
    pub node: Option<Route>,
    id: String,
    password: String,
}

impl Connection {
    pub fn declare_keys(settings: &mut Settings, prefix: &str) {
        settings.declare(prefix, KEYS);
        settings.declare(prefix, tls::KEYS);
        Namespaces::declare_keys(settings, prefix);
    }

    /// Reads the keys that start with `prefix`, which ends in `Epp`.
    pub fn read(
        settings: &mut Settings,
        prefix: &str,
        nodes: &[Route],
        options: &RunOptions,
    ) -> Self {
        let key = |name: &str| format!("{prefix}{name}");
        let addresses = read_addresses(settings, prefix, PerFamily::One);
        if !options.is_dry {
            if !settings.has(&key("ServerIPv6")) {
                settings.require(&key("ServerIPv4"));
            }
            nodes::check_sources(settings, nodes);
        }
        Self {
            addresses,
            namespaces: Namespaces::read(settings, prefix),
            name: settings.parsed(&key("ServerName"), "a host name", |name| {
                Some(Address::parse(name, EPP_PORT)?.host)
            }),
            tls: tls::read(settings, prefix, options),
            node: nodes::named(settings, &key("Node"), nodes),
            id: settings.text(&key("LoginId")).unwrap_or_default(),
            password: settings.text(&key("LoginPwd")).unwrap_or_default(),
        }
    }

    /// The account as it is usually used: from the server's own node or else the first of `nodes`,
    /// at the first address that this node reaches.
    pub fn actor(&self, name: &str, nodes: &[Route]) -> Actor {
        let route = self
            .node
            .as_ref()
            .or(nodes.first())
            .cloned()
            .unwrap_or_default();
        let reachable = self.addresses.iter().find(|address| route.reaches(address));
        self.actor_at(name, &route, reachable.or(self.addresses.first()))
    }

    /// The account as used from `route` at `address`. A dry run may have no address.
    pub fn actor_at(&self, name: &str, route: &Route, address: Option<&Address>) -> Actor {
        let peer = address.zip(self.tls.clone()).map(|(address, tls)| Peer {
            address: address.clone(),
            name: self.name.clone().unwrap_or_else(|| address.host.clone()),
            tls,
            route: route.clone(),
        });
        Actor {
            name: name.to_owned(),
            peer,
            id: self.id.clone(),
            password: self.password.clone(),
            objects: self.namespaces.objects(),
            extensions: self.namespaces.extensions(),
            follows_greeting: false,
        }
    }
}

/// How many addresses of each family a server may be given.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum PerFamily {
    One,
    Several,
}

pub(crate) fn read_addresses(
    settings: &mut Settings,
    prefix: &str,
    count: PerFamily,
) -> Vec<Address> {
    let usual_port = read_port(settings, &format!("{prefix}ServerPort")).unwrap_or(EPP_PORT);
    let mut addresses = Vec::new();
    for family in Family::BOTH {
        let key = format!("{prefix}Server{family}");
        let port = read_port(settings, &format!("{key}Port")).unwrap_or(usual_port);
        let expected = format!("an {family} address or a host name");
        let parse =
            |text: &str| Address::parse(text, port).filter(|address| address.may_be(family));
        let given = match count {
            PerFamily::One => Vec::from_iter(settings.parsed(&key, &expected, parse)),
            PerFamily::Several => settings.each_parsed(&key, &expected, parse),
        };
        for mut address in given {
            address.family = Some(family);
            addresses.push(address);
        }
    }
    addresses
}

pub(crate) fn read_port(settings: &mut Settings, key: &str) -> Option<u16> {
    settings.parsed(key, "a port number", |text| {
        text.parse().ok().filter(|port| *port > 0)
    })
}
