//! The inputs that say how to reach a server and log in (ICANN RST EPP §5.3), and the nodes.

use std::net::{IpAddr, UdpSocket};

use super::RunOptions;
use crate::epp::client::Peer;
use crate::epp::client::route::{Address, Route};
use crate::epp::client::tls::{self, Identity, Tls};
use crate::epp::plan::Actor;
use crate::epp::protocol::{CONTACT, DOMAIN, HOST, Node, SEC_DNS, dnssec};
use crate::support::settings::Settings;
use crate::support::userfile;
use crate::support::words::list;

/// ICANN's geographic regions: code and name.
pub(crate) const REGIONS: [(&str, &str); 5] = [
    ("AF", "Africa"),
    ("AP", "Asia Pacific"),
    ("EU", "Europe"),
    ("LAC", "Latin America and the Caribbean"),
    ("NA", "North America"),
];

/// A server with its account.
pub(crate) struct Connection {
    /// IPv4 first.
    pub addresses: Vec<Address>,
    name: Option<String>,
    tls: Option<Tls>,
    /// The node that the configuration names for this server.
    pub node: Option<Route>,
    pub id: Option<String>,
    pub password: Option<String>,
    /// The RFCs' namespaces, each with the URI that this server has for it and its schema location.
    mappings: Vec<(&'static str, String, Option<String>)>,
    pub other_extensions: Vec<String>,
}

impl Connection {
    /// Reads the ids that start with `prefix`, which ends in `Epp`.
    pub fn read(
        settings: &mut Settings,
        prefix: &str,
        nodes: &[Route],
        choices: &RunOptions,
    ) -> Self {
        let key = |name: &str| format!("{prefix}{name}");
        let port = |settings: &mut Settings, name: &str| {
            settings.parsed(&key(name), "a port number", |port| {
                port.parse::<u16>().ok().filter(|port| *port > 0)
            })
        };
        let usual_port = port(settings, "ServerPort").unwrap_or(700);
        let mut addresses = Vec::new();
        for (family, is_v6) in [("IPv4", false), ("IPv6", true)] {
            let port = port(settings, &format!("Server{family}Port")).unwrap_or(usual_port);
            let read = |text: &str| {
                Address::parse(text, port).filter(|address| address.is_v6 != Some(!is_v6))
            };
            let address = settings.parsed(
                &key(&format!("Server{family}")),
                &format!("an {family} address or a host name"),
                read,
            );
            addresses.extend(address.map(|address| Address {
                is_v6: Some(is_v6),
                ..address
            }));
        }
        if !choices.is_dry && !settings.has(&key("ServerIPv6")) {
            settings.require(&key("ServerIPv4"));
        }
        for node in nodes.iter().filter(|_| !choices.is_dry) {
            for source in node
                .sources
                .iter()
                .filter(|source| UdpSocket::bind((**source, 0)).is_err())
            {
                let complaint = format!("has {source}, which is not an address of this machine");
                settings.fault(&format!("Nodes.{}.Source", node.name), &complaint);
            }
        }
        let mut mappings = Vec::new();
        for (name, standard) in [
            ("NsDomain", DOMAIN),
            ("NsContact", CONTACT),
            ("NsHost", HOST),
            ("ExtSecDns", SEC_DNS),
        ] {
            let (uri, location) = (
                settings.text(&key(&format!("{name}Uri"))),
                settings.text(&key(&format!("{name}Sl"))),
            );
            mappings.extend(
                uri.or((standard != HOST).then(|| standard.to_owned()))
                    .map(|uri| (standard, uri, location)),
            );
        }
        let other_extensions = (1..100).filter_map(|number| {
            settings.text(&key(&format!("ExtSl-{number}")));
            settings.text(&key(&format!("ExtUri-{number}")))
        });
        let other_extensions = other_extensions.collect();
        let names = if nodes.is_empty() {
            "a node under [Nodes]".to_owned()
        } else {
            list(nodes.iter().map(|node| &node.name), "or")
        };
        Self {
            addresses,
            name: settings.parsed(&key("ServerName"), "a host name", |name| {
                Some(Address::parse(name, 0)?.host)
            }),
            tls: read_tls(settings, prefix, choices),
            node: settings.parsed(&key("Node"), &names, |name| {
                nodes
                    .iter()
                    .find(|node| node.name.eq_ignore_ascii_case(name))
                    .cloned()
            }),
            id: settings.text(&key("LoginId")),
            password: settings.text(&key("LoginPwd")),
            mappings,
            other_extensions,
        }
    }

    /// The registry has host objects if the login names their URI.
    pub fn has_host_objects(&self) -> bool {
        self.uri(HOST).is_some()
    }

    /// The URI that this server has for one of the RFCs' namespaces.
    pub fn uri(&self, standard: &str) -> Option<&str> {
        self.mappings
            .iter()
            .find(|(its, ..)| *its == standard)
            .map(|(_, uri, _)| &**uri)
    }

    /// The account as used from `route` at `address`; without one, at the first that the node reaches.
    pub fn actor(&self, name: String, route: &Route, address: Option<&Address>) -> Actor {
        let address = address
            .or(self.addresses.iter().find(|address| route.reaches(address)))
            .or(self.addresses.first());
        let peer = address.zip(self.tls.clone()).map(|(address, tls)| Peer {
            address: address.clone(),
            name: self.name.clone().unwrap_or_else(|| address.host.clone()),
            tls,
            route: route.clone(),
        });
        let uris = |standards: &[&str]| {
            standards
                .iter()
                .filter_map(|standard| self.uri(standard).map(str::to_owned))
                .collect::<Vec<String>>()
        };
        let (id, password) = (
            self.id.clone().unwrap_or_default(),
            self.password.clone().unwrap_or_default(),
        );
        let mut extensions = uris(&[SEC_DNS]);
        extensions.extend(
            self.other_extensions
                .iter()
                .filter(|uri| self.uri(SEC_DNS) != Some(uri))
                .cloned(),
        );
        Actor {
            name,
            peer,
            id,
            password,
            objects: uris(&[DOMAIN, CONTACT, HOST]),
            extensions,
            follows_greeting: false,
        }
    }

    /// A command with this server's URIs and schema locations in place of the RFCs' namespaces.
    pub fn adapt(&self, mut command: Node) -> Node {
        for top in command
            .children
            .iter_mut()
            .flat_map(|part| &mut part.children)
        {
            if let Some((_, uri, Some(location))) = self
                .mappings
                .iter()
                .find(|(standard, ..)| *standard == top.namespace)
            {
                *top = with_location(std::mem::take(top), uri, location);
            }
        }
        command.walk(&mut |node| {
            node.namespace = self
                .uri(&node.namespace)
                .unwrap_or(&node.namespace)
                .to_owned()
        });
        command
    }
}

/// `location` is a schema's file, with or without its namespace before it.
pub(crate) fn with_location(element: Node, uri: &str, location: &str) -> Node {
    element.attribute(
        "xsi:schemaLocation",
        if location.contains(' ') {
            location.to_owned()
        } else {
            format!("{uri} {location}")
        },
    )
}

fn read_tls(settings: &mut Settings, prefix: &str, choices: &RunOptions) -> Option<Tls> {
    let key = |name: &str| format!("{prefix}{name}");
    let mut files = |name: &str, inline: &str| -> Vec<Vec<u8>> {
        let mut files: Vec<Vec<u8>> = Vec::new();
        let texts = settings.texts(&key(name)).unwrap_or_default();
        for (text, path) in texts.into_iter().zip(settings.paths(&key(name))) {
            // The PEM itself, as the environment may hold it. A message about a path would repeat it.
            if text.contains("-----BEGIN") {
                files.push(text.into_bytes());
                continue;
            }
            match userfile::key(&path, &choices.limits) {
                Ok(bytes) => files.push(bytes),
                Err(error) => settings.fault(&key(name), &format!("cannot be read: {error}")),
            }
        }
        match settings
            .text(&key(inline))
            .map(|text| dnssec::base64(&text))
        {
            Some(None) => settings.fault(&key(inline), "is not Base64"),
            bytes => files.extend(bytes.flatten()),
        }
        files
    };
    let (pair, server) = (
        files("ClientKeyPairPem", "ClientKeyPairBase64"),
        files("ServerCertificatePem", "ServerCertificateBase64"),
    );
    let (password, is_wanted) = (
        settings.text(&key("ClientKeyPairPwd")).unwrap_or_default(),
        settings.flag(&key("ClientCertificate")),
    );
    if is_wanted == Some(true) && pair.is_empty() && !choices.is_dry {
        settings.require(&key("ClientKeyPairPem"));
    }
    // A dry run needs no TLS, and ICANN's sample files hold placeholders here.
    if choices.is_dry {
        return None;
    }
    let identity =
        (is_wanted != Some(false) && !pair.is_empty()).then(|| Identity::read(&pair, &password));
    let identity = identity.and_then(|identity| {
        identity
            .map_err(|cause| settings.fault(&key("ClientKeyPairPem"), &cause))
            .ok()
    });
    let trusted: Vec<_> = server
        .iter()
        .flat_map(|bytes| tls::certificates(bytes))
        .collect();
    if trusted.is_empty() && !server.is_empty() {
        let complaint = if tls::has_signing_request(&server) {
            tls::SIGNING_REQUEST
        } else {
            "holds no certificate"
        };
        settings.fault(&key("ServerCertificatePem"), complaint);
    }
    let reason = |error: openssl::error::ErrorStack| {
        error
            .errors()
            .first()
            .and_then(|error| error.reason())
            .unwrap_or("unknown")
    };
    let tls = Tls::new(identity, trusted, choices.leniency);
    tls.map_err(|error| {
        settings.fault(
            &key("ClientKeyPairPem"),
            &format!(
                "cannot be used ({}); --allow-old-tls admits weak ones",
                reason(error)
            ),
        )
    })
    .ok()
}

/// The tables under `[Nodes]`, by name.
pub(crate) fn nodes(settings: &mut Settings) -> Vec<Route> {
    let tables = settings.tables("Nodes");
    let read = |(name, mut table): (String, Settings)| {
        let is = |text: &str, name: &str| {
            text.to_lowercase().replace(['-', '/'], " ") == name.to_lowercase()
        };
        let region = table.parsed(
            "Region",
            &list(REGIONS.map(|(code, _)| code), "or"),
            |text| {
                REGIONS
                    .into_iter()
                    .find(|(code, name)| is(text, code) || is(text, name))
                    .map(|(code, _)| code)
            },
        );
        let sources: Result<Vec<IpAddr>, _> = table
            .texts("Source")
            .unwrap_or_default()
            .iter()
            .map(|source| source.parse())
            .collect();
        let sources = sources
            .map_err(|_| {
                table.fault(
                    "Source",
                    "must be an IP address, or a list with one of each family",
                )
            })
            .unwrap_or_default();
        let proxy = table.parsed(
            "Socks5",
            "an address and port such as 127.0.0.1:1080",
            |text| Address::parse(text.trim_start_matches("socks5://"), 1080),
        );
        settings.absorb(table);
        Route {
            name,
            region,
            sources,
            proxy,
        }
    };
    tables.into_iter().map(read).collect()
}
