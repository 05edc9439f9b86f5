//! An EPP server under test: where it is, who may log in, and what it wants of contacts.

use std::net::SocketAddr;
use std::sync::OnceLock;

use super::extension::Extension;
use super::registrar::{self, Registrar};
use super::server_keys::{PRIMARY, ServerKeys};
use super::{References, values};
use crate::epp::client::route::{Address, Route};
use crate::epp::client::tls::Tls;
use crate::epp::client::{Failure, Peer};
use crate::epp::config::connection::{self, EPP_PORT, PerFamily};
use crate::epp::config::policy::DataModel;
use crate::epp::config::{RunOptions, nodes};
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
        registrar::check_they_differ(settings, keys, &registrars, data_model);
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
                    &format!("has {element}, which is not in {supported_key}"),
                );
            }
        }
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
