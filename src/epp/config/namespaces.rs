//! The URIs and schema locations that a server has for the RFCs' namespaces, and its extensions.

use std::ops::Range;

use crate::epp::protocol::{CONTACT, DOMAIN, HOST, HostModel, Node, SEC_DNS};
use crate::support::settings::Settings;

/// The start of each pair of keys, with the RFC's namespace that it stands for.
const STANDARD: [(&str, &str); 4] = [
    ("NsDomain", DOMAIN),
    ("NsContact", CONTACT),
    ("NsHost", HOST),
    ("ExtSecDns", SEC_DNS),
];

/// The numbers in `ExtUri-1` and so on.
const EXTENSION_NUMBERS: Range<u8> = 1..100;

pub(crate) struct Namespaces {
    mappings: Vec<Mapping>,
    /// The further extensions that the login is to name.
    pub other_extensions: Vec<String>,
}

/// What a server has for one of the RFCs' namespaces.
struct Mapping {
    standard: &'static str,
    uri: String,
    schema_location: Option<String>,
}

impl Namespaces {
    pub(super) fn declare_keys(settings: &mut Settings, prefix: &str) {
        for (name, _) in STANDARD {
            settings.declare(&format!("{prefix}{name}"), &["Uri", "Sl"]);
        }
        for number in EXTENSION_NUMBERS {
            settings.declare(
                prefix,
                &[format!("ExtSl-{number}"), format!("ExtUri-{number}")],
            );
        }
    }

    pub(super) fn read(settings: &mut Settings, prefix: &str) -> Self {
        let mut mappings = Vec::new();
        for (name, standard) in STANDARD {
            let uri = settings.text(&format!("{prefix}{name}Uri"));
            let schema_location = settings.text(&format!("{prefix}{name}Sl"));
            // A registry without host objects says so by leaving their URI out.
            if uri.is_some() || standard != HOST {
                mappings.push(Mapping {
                    standard,
                    uri: uri.unwrap_or_else(|| standard.to_owned()),
                    schema_location,
                });
            }
        }
        let mut other_extensions = Vec::new();
        for number in EXTENSION_NUMBERS {
            // A login has no place for a schema location, so this is read only for its faults.
            settings.text(&format!("{prefix}ExtSl-{number}"));
            other_extensions.extend(settings.text(&format!("{prefix}ExtUri-{number}")));
        }
        Self {
            mappings,
            other_extensions,
        }
    }

    pub fn host_model(&self) -> HostModel {
        match self.mapping(HOST) {
            Some(_) => HostModel::Objects,
            None => HostModel::Attributes,
        }
    }

    /// The URIs of the objects that the login names.
    pub(super) fn objects(&self) -> Vec<String> {
        [DOMAIN, CONTACT, HOST]
            .into_iter()
            .filter_map(|standard| self.mapping(standard))
            .map(|mapping| mapping.uri.clone())
            .collect()
    }

    /// The URIs of the extensions that the login names, with that for DNSSEC first.
    pub(super) fn extensions(&self) -> Vec<String> {
        let dnssec = self.mapping(SEC_DNS).map(|mapping| &mapping.uri);
        let others = self
            .other_extensions
            .iter()
            .filter(|uri| Some(*uri) != dnssec);
        dnssec.into_iter().chain(others).cloned().collect()
    }

    /// A command with this server's URIs and schema locations in place of the RFCs' namespaces.
    pub fn adapt(&self, mut command: Node) -> Node {
        // The object's element and each extension stand two levels below the command.
        for element in command
            .children
            .iter_mut()
            .flat_map(|part| &mut part.children)
        {
            if let Some(mapping) = self.mapping(&element.namespace)
                && let Some(location) = &mapping.schema_location
            {
                *element = with_schema_location(std::mem::take(element), &mapping.uri, location);
            }
        }
        command.walk(&mut |node| {
            if let Some(mapping) = self.mapping(&node.namespace) {
                node.namespace.clone_from(&mapping.uri);
            }
        });
        command
    }

    fn mapping(&self, standard: &str) -> Option<&Mapping> {
        self.mappings
            .iter()
            .find(|mapping| mapping.standard == standard)
    }
}

/// `location` is a schema's file, with or without its namespace before it.
pub(crate) fn with_schema_location(element: Node, uri: &str, location: &str) -> Node {
    let value = if location.contains(' ') {
        location.to_owned()
    } else {
        format!("{uri} {location}")
    };
    element.attribute("xsi:schemaLocation", value)
}
