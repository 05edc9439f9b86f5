//! The nodes: the places from which the tests connect.

use std::net::{IpAddr, UdpSocket};

use crate::epp::client::route::{Address, Route};
use crate::support::settings::Settings;
use crate::support::words::list;

pub(super) const KEY: &str = "Nodes";
const SOCKS_PORT: u16 = 1080;

/// One of ICANN's geographic regions.
pub(crate) struct Region {
    pub code: &'static str,
    name: &'static str,
}

pub(crate) const REGIONS: [Region; 5] = [
    Region {
        code: "AF",
        name: "Africa",
    },
    Region {
        code: "AP",
        name: "Asia Pacific",
    },
    Region {
        code: "EU",
        name: "Europe",
    },
    Region {
        code: "LAC",
        name: "Latin America and the Caribbean",
    },
    Region {
        code: "NA",
        name: "North America",
    },
];

/// The tables under `[Nodes]`, by name.
pub(crate) fn read(settings: &mut Settings) -> Vec<Route> {
    let mut nodes = Vec::new();
    for (name, mut table) in settings.tables(KEY) {
        let codes = list(REGIONS.map(|region| region.code), "or");
        nodes.push(Route {
            name,
            region: table.parsed("Region", &codes, region_code),
            sources: read_sources(&mut table),
            proxy: table.parsed(
                "Socks5",
                "an address and port such as 127.0.0.1:1080",
                |text| Address::parse(text.trim_start_matches("socks5://"), SOCKS_PORT),
            ),
        });
        settings.absorb(table);
    }
    nodes
}

/// Reports each source address that this machine does not have.
pub(crate) fn check_sources(settings: &mut Settings, nodes: &[Route]) {
    for node in nodes {
        for source in &node.sources {
            if UdpSocket::bind((*source, 0)).is_err() {
                let complaint = format!("has {source}, which is not an address of this machine");
                settings.fault(&format!("{KEY}.{}.Source", node.name), &complaint);
            }
        }
    }
}

/// The node that `key` names, if it is set.
pub(crate) fn named(settings: &mut Settings, key: &str, nodes: &[Route]) -> Option<Route> {
    let expected = if nodes.is_empty() {
        "a node under [Nodes]".to_owned()
    } else {
        list(nodes.iter().map(|node| &node.name), "or")
    };
    settings.parsed(key, &expected, |name| {
        nodes
            .iter()
            .find(|node| node.name.eq_ignore_ascii_case(name))
            .cloned()
    })
}

/// A region may be given by its code or by its name.
fn region_code(text: &str) -> Option<&'static str> {
    let text = text.to_lowercase().replace(['-', '/'], " ");
    REGIONS
        .iter()
        .find(|region| text == region.code.to_lowercase() || text == region.name.to_lowercase())
        .map(|region| region.code)
}

fn read_sources(table: &mut Settings) -> Vec<IpAddr> {
    let texts = table.texts("Source").unwrap_or_default();
    let sources: Result<Vec<IpAddr>, _> = texts.iter().map(|text| text.parse()).collect();
    if sources.is_err() {
        table.fault(
            "Source",
            "must be an IP address, or a list of one IPv4 and one IPv6 address",
        );
    }
    sources.unwrap_or_default()
}
