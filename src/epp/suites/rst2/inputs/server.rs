//! An EPP server under test: where it is, who may log in, and what it wants of contacts.

use std::net::SocketAddr;
use std::ops::RangeInclusive;
use std::sync::OnceLock;

use super::extension::Extension;
use super::server_keys::{PRIMARY, RegistrarKeys, ServerKeys};
use super::{References, values};
use crate::epp::client::route::{Address, Route};
use crate::epp::client::tls::Tls;
use crate::epp::client::{Failure, Peer};
use crate::epp::config::connection::{self, EPP_PORT, PerFamily};
use crate::epp::config::policy::DataModel;
use crate::epp::config::{RunOptions, nodes, tls};
use crate::epp::protocol::commands::session::{Greeting, Login};
use crate::epp::protocol::commands::{self, Command};
use crate::epp::protocol::{LOGIN_SECURITY, Node, wire_name};
use crate::epp::suites::rst2::Outcome;
use crate::support::settings::Settings;

const CONTACT_TYPES: [&str; 3] = ["admin", "tech", "billing"];
/// The elements and attributes of a contact that RFC 5733 leaves optional.
const CONTACT_ELEMENTS: [&str; 8] = [
    "org",
    "street",
    "sp",
    "pc",
    "voice",
    "voice:ext",
    "fax",
    "fax:ext",
];
/// The lengths of a registrar's id, and the least of a password (RFC 5730 §4).
const ID_LENGTH: RangeInclusive<usize> = 3..=16;
const SHORTEST_PASSWORD: usize = 6;

pub(crate) struct Server {
    /// Its host name, which its certificate must bear.
    pub name: String,
    pub required_contact_types: Vec<String>,
    pub supported_contact_elements: Vec<String>,
    pub required_contact_elements: Vec<String>,
    pub route: Route,
    /// Whether the configuration gives its addresses, so that its name is not looked up.
    pub has_given_addresses: bool,
    pub(super) data_model: Option<DataModel>,
    pub(super) registrars: [Registrar; 2],
    /// The addresses that are given, or else its name with the port.
    places: Vec<Address>,
    resolved: OnceLock<Vec<SocketAddr>>,
    extensions: Vec<Extension>,
}

pub(crate) struct Registrar {
    pub id: String,
    pub password: String,
    /// It is never `PerRegistrar`.
    pub data_model: DataModel,
    tls: Option<Tls>,
}

impl Server {
    pub(super) fn read(
        settings: &mut Settings,
        keys: &ServerKeys,
        nodes: &[Route],
        options: &RunOptions,
        references: &References,
    ) -> Self {
        let own_key = |name: &str| format!("{}{name}", keys.prefix);
        settings.require(keys.host_name);
        let host_name = read_host_name(settings, keys.host_name).unwrap_or_default();
        let mut places = connection::read_addresses(settings, keys.prefix, PerFamily::Several);
        let has_given_addresses = !places.is_empty();
        if !has_given_addresses {
            places.push(Address {
                host: host_name.clone(),
                port: connection::read_port(settings, &own_key("ServerPort")).unwrap_or(EPP_PORT),
                family: None,
            });
        }
        settings.require(keys.data_model);
        let models = "minimum, maximum or per-registrar";
        let data_model = values::word(settings, keys.data_model, models);
        let registrars = (keys.registrars.each_ref())
            .map(|its| Registrar::read(settings, keys, its, data_model, options));
        check_registrars_differ(settings, keys, &registrars, data_model);
        let mut extensions = Vec::new();
        for (key, operation) in keys.extensions {
            let rule = keys.extension_rule;
            extensions.extend(Extension::read(settings, key, operation, rule, references));
        }
        let mut server = Self {
            name: read_host_name(settings, &own_key("ServerName")).unwrap_or(host_name),
            required_contact_types: Vec::new(),
            supported_contact_elements: Vec::new(),
            required_contact_elements: Vec::new(),
            route: nodes::named(settings, &own_key("Node"), nodes)
                .or(nodes.first().cloned())
                .unwrap_or_default(),
            has_given_addresses,
            data_model,
            registrars,
            places,
            resolved: OnceLock::new(),
            extensions,
        };
        server.read_contact_policy(settings, keys);
        server
    }

    /// Whether it takes an optional part of a contact, such as `voice:ext`.
    pub fn supports(&self, element: &str) -> bool {
        let mut supported = self.supported_contact_elements.iter();
        supported.any(|its| its == element)
    }

    pub fn requires(&self, element: &str) -> bool {
        let mut required = self.required_contact_elements.iter();
        required.any(|its| its == element)
    }

    /// All its addresses, with IPv4 first. A name is looked up once in a run.
    pub fn addresses(&self) -> Result<Vec<SocketAddr>, Failure> {
        if let Some(addresses) = self.resolved.get() {
            return Ok(addresses.clone());
        }
        let mut addresses = Vec::new();
        for place in &self.places {
            addresses.extend(place.resolve_all()?);
        }
        addresses.sort();
        addresses.dedup();
        Ok(self.resolved.get_or_init(|| addresses).clone())
    }

    pub fn peer(&self, address: SocketAddr, tls: &Tls) -> Peer {
        Peer {
            address: address.into(),
            name: self.name.clone(),
            tls: tls.clone(),
            route: self.route.clone(),
        }
    }

    /// A login that names all that the greeting offers, and uses RFC 8807 if that is among it.
    pub fn login(&self, id: &str, password: &str, greeting: &Greeting) -> Outcome<Node> {
        let menu = greeting.menu.clone().unwrap_or_default();
        let login = Login {
            id,
            password,
            new_password: None,
            language: menu.preferred_language().unwrap_or("en"),
            objects: &menu.objects,
            extensions: &menu.extensions,
        };
        let command = if greeting.offers(LOGIN_SECURITY) {
            login.with_login_security()
        } else {
            login.to_node()
        };
        self.extend(&command, greeting)
    }

    /// A command with the extension that the inputs have for it, if they have one.
    pub fn extend(&self, command: &Node, greeting: &Greeting) -> Outcome<Node> {
        let operation = commands::operation(command);
        match self
            .extensions
            .iter()
            .find(|its| its.operation == operation)
        {
            Some(extension) => Ok(command.with_extensions(extension.elements(greeting)?)),
            None => Ok(command.clone()),
        }
    }

    fn read_contact_policy(&mut self, settings: &mut Settings, keys: &ServerKeys) {
        let types_key = keys.required_contact_types;
        let supported_key = keys.supported_contact_elements;
        let required_key = keys.required_contact_elements;
        self.required_contact_types = values::words(settings, types_key, &CONTACT_TYPES);
        self.supported_contact_elements = values::words(settings, supported_key, &CONTACT_ELEMENTS);
        self.required_contact_elements = values::words(settings, required_key, &CONTACT_ELEMENTS);
        if self.data_model == Some(DataModel::Minimum) {
            for key in [types_key, supported_key, required_key] {
                if settings.has(key) {
                    settings.fault(
                        key,
                        &format!("must be empty, since {} is minimum", keys.data_model),
                    );
                }
            }
            return;
        }
        // ICANN demands the list of supported elements of the primary, and the other of the gateway.
        let is_primary = std::ptr::eq(keys, &PRIMARY);
        settings.require_list(types_key);
        settings.require_list(if is_primary {
            supported_key
        } else {
            required_key
        });
        if !is_primary && !settings.has(supported_key) {
            self.supported_contact_elements = self.required_contact_elements.clone();
        }
        for element in &self.required_contact_elements {
            if !self.supports(element) {
                settings.fault(
                    required_key,
                    &format!("has {element}, which {supported_key} lacks"),
                );
            }
        }
    }
}

impl Registrar {
    pub fn tls(&self) -> &Tls {
        self.tls.as_ref().expect("the inputs were checked")
    }

    fn read(
        settings: &mut Settings,
        server: &ServerKeys,
        keys: &RegistrarKeys,
        server_model: Option<DataModel>,
        options: &RunOptions,
    ) -> Self {
        settings.require(keys.id);
        let id = settings.parsed(keys.id, "3 to 16 characters long", |text| {
            ID_LENGTH
                .contains(&text.chars().count())
                .then(|| text.to_owned())
        });
        settings.require(keys.password);
        let password = settings.text(keys.password);
        if (password.as_ref()).is_some_and(|text| text.chars().count() < SHORTEST_PASSWORD) {
            settings.fault(keys.password, "has fewer than 6 characters");
        }
        settings.parsed(keys.certificate, "a file's name without a folder", |name| {
            (!name.starts_with('.') && !name.contains(['/', '\0'])).then_some(())
        });
        let own_model = settings.parsed(keys.data_model, "minimum or maximum", |text| {
            text.parse()
                .ok()
                .filter(|model| *model != DataModel::PerRegistrar)
        });
        let data_model = match server_model {
            Some(DataModel::PerRegistrar) => {
                settings.require(keys.data_model);
                own_model
            }
            other => other,
        };
        Self {
            id: id.unwrap_or_default(),
            password: password.unwrap_or_default(),
            data_model: data_model.unwrap_or(DataModel::PerRegistrar),
            tls: read_tls(settings, server, keys, options),
        }
    }
}

/// A registrar without a key of its own at the gateway has the one that it has at the primary.
/// The second registrar has the first one's if it has none at all.
fn read_tls(
    settings: &mut Settings,
    server: &ServerKeys,
    registrar: &RegistrarKeys,
    options: &RunOptions,
) -> Option<Tls> {
    let client = |prefix, suffix| tls::ClientKeys { prefix, suffix };
    let choices = [
        client(server.prefix, registrar.suffix),
        client(PRIMARY.prefix, registrar.suffix),
        client(server.prefix, ""),
        client(PRIMARY.prefix, ""),
    ];
    let given = choices.into_iter().find(|keys| keys.are_set(settings));
    let wants_certificate = settings.flag(&format!("{}ClientCertificate", server.prefix));
    if given.is_none() && wants_certificate != Some(false) {
        let complaint =
            "is missing; it names a file with the first registrar's key and certificate";
        settings.fault("EppClientKeyPairPem", complaint);
    }
    tls::read_with(
        settings,
        server.prefix,
        given.unwrap_or(choices[0]),
        options,
    )
}

fn check_registrars_differ(
    settings: &mut Settings,
    keys: &ServerKeys,
    [first, second]: &[Registrar; 2],
    model: Option<DataModel>,
) {
    let [first_keys, second_keys] = &keys.registrars;
    if !first.id.is_empty() && first.id == second.id {
        settings.fault(
            second_keys.id,
            &format!("must differ from {}", first_keys.id),
        );
    }
    // A model that is missing or wrong has been reported, and stands here as `PerRegistrar`.
    if model == Some(DataModel::PerRegistrar)
        && first.data_model == second.data_model
        && first.data_model != DataModel::PerRegistrar
    {
        let complaint = format!("must differ from {}", first_keys.data_model);
        settings.fault(second_keys.data_model, &complaint);
    }
}

/// A name without a port. It may be a single label, as a container's is, or an address.
fn read_host_name(settings: &mut Settings, key: &str) -> Option<String> {
    settings.parsed(key, "a host name", |text| {
        let name = wire_name(text);
        Address::parse(&name, EPP_PORT).filter(|address| address.host == name)?;
        Some(name)
    })
}
