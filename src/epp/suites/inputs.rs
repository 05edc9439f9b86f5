//! Reads the inputs of one of ICANN's cases as the parts of its commands.

use std::net::IpAddr;
use std::str::FromStr;

use crate::epp::config::connection::with_location;
use crate::epp::protocol::dnssec::{self, DnssecData, Ds, Key};
use crate::epp::protocol::{Node, is_host_name, wire_name};
use crate::support::settings::Settings;

/// The ids that start alike, such as `EppDomCreate01`. A value that is missing or wrong is noted
/// in the settings and stands as an empty one, so that one reading finds all faults.
pub(super) struct Inputs<'a> {
    pub settings: &'a mut Settings,
    pub start: String,
}

impl Inputs<'_> {
    pub fn key(&self, name: &str) -> String {
        format!("{}{name}", self.start)
    }

    pub fn optional(&mut self, name: &str) -> Option<String> {
        self.settings.text(&self.key(name))
    }

    pub fn required(&mut self, name: &str) -> String {
        self.checked(name, "a text", |text| Some(text.to_owned()))
            .unwrap_or_default()
    }

    pub fn flag(&mut self, name: &str) -> Option<bool> {
        self.settings.flag(&self.key(name))
    }

    /// A required value that `parse` accepts.
    pub fn checked<T>(
        &mut self,
        name: &str,
        expected: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        self.settings.require(&self.key(name));
        self.settings.parsed(&self.key(name), expected, parse)
    }

    /// An optional text that `accept` accepts.
    pub fn shaped(
        &mut self,
        name: &str,
        expected: &str,
        accept: impl FnOnce(&str) -> bool,
    ) -> Option<String> {
        self.settings.parsed(&self.key(name), expected, |text| {
            accept(text).then(|| text.to_owned())
        })
    }

    pub fn name(&mut self, name: &str) -> String {
        self.checked(name, "a domain name", |text| {
            Some(wire_name(text)).filter(|name| is_host_name(name))
        })
        .unwrap_or_default()
    }

    pub fn id(&mut self, name: &str) -> Option<String> {
        self.shaped(name, "an id of 3 to 16 characters", |id| {
            (3..=16).contains(&id.chars().count())
        })
    }

    pub fn required_id(&mut self, name: &str) -> String {
        self.settings.require(&self.key(name));
        self.id(name).unwrap_or_default()
    }

    pub fn email(&mut self) -> String {
        self.checked("Email", "an e-mail address", |text| {
            text.contains('@').then(|| text.to_owned())
        })
        .unwrap_or_default()
    }

    pub fn address(&mut self, name: &str, is_v6: bool) -> Option<IpAddr> {
        let expected = if is_v6 {
            "an IPv6 address"
        } else {
            "an IPv4 address"
        };
        self.settings.parsed(&self.key(name), expected, |text| {
            text.parse()
                .ok()
                .filter(|ip: &IpAddr| ip.is_ipv6() == is_v6)
        })
    }

    /// `domain:period`, if it has a value.
    pub fn period(&mut self) -> Option<Node> {
        let unit = self
            .shaped("Period", "Y or M", |unit| {
                matches!(&*unit.to_lowercase(), "y" | "m")
            })
            .map_or("y".to_owned(), |unit| unit.to_lowercase());
        let value =
            self.settings
                .parsed(&self.key("PeriodValue"), "a number from 1 to 99", |text| {
                    text.parse::<u8>()
                        .ok()
                        .filter(|value| (1..=99).contains(value))
                });
        value.map(|value| {
            Node::new("domain:period")
                .attribute("unit", unit)
                .text(value)
        })
    }

    /// The DNSSEC records, of which there must be `least`.
    pub fn signers(&mut self, least: usize) -> Vec<DnssecData> {
        let kinds = [
            ("D", (true, false)),
            ("K", (false, true)),
            ("DK", (true, true)),
        ];
        let kind = |text: &str| {
            kinds
                .into_iter()
                .find(|(name, _)| name.eq_ignore_ascii_case(text))
                .map(|(_, parts)| parts)
        };
        let (has_ds, has_key) = self
            .checked("KeyType", "D, K or DK", kind)
            .unwrap_or_default();
        let mut signers = Vec::new();
        for number in 1..=MOST {
            let ids = |names: [&str; 4]| names.map(|name| format!("{name}{number:02}"));
            let (ds, key) = (
                ids(["DsKeyTag", "DsAlg", "DsDigestType", "DsDigest"]),
                ids(["KdFlags", "KdProtocol", "KdAlg", "KdPubKey"]),
            );
            let given = |inputs: &mut Self, ids: &[String; 4]| {
                ids.iter().filter_map(|id| inputs.optional(id)).count() > 0
            };
            if (given(self, &ds) & has_ds) | (given(self, &key) & has_key) || number <= least {
                let (ds, key) = (
                    has_ds.then(|| self.ds(&ds)).flatten(),
                    has_key.then(|| self.dns_key(&key)).flatten(),
                );
                signers.extend(match ds {
                    Some(ds) => Some(DnssecData::Ds(ds, key)),
                    None => key.map(DnssecData::Key),
                });
            }
        }
        signers
    }

    /// The registry's extensions under `{infix}Ext01` and so on. Each is named `verb` unless it has a name.
    pub fn extensions(&mut self, infix: &str, verb: &str) -> Vec<Node> {
        let mut extensions = Vec::new();
        for start in (1..=MOST).map(|number| format!("{infix}Ext{number:02}")) {
            let id = |name: &str| format!("{start}{name}");
            let (uri, location, name, text) = (
                self.optional(&id("Uri")),
                self.optional(&id("Sl")),
                self.element(&id("ExtName")),
                self.optional(&id("ExtValue")),
            );
            if !self.settings.has_any(&self.key(&start)) {
                continue;
            }
            let mut extension = Node::named(
                uri.as_deref().unwrap_or_default(),
                name.as_deref().unwrap_or(verb),
            )
            .text(text.unwrap_or_default());
            for number in 1..100 {
                let Some(mut field) = self.field(
                    &extension.namespace,
                    id(&format!("Field{number:02}")),
                    id(&format!("Value{number:02}")),
                ) else {
                    continue;
                };
                for inner in (1..100).map(|inner| id(&format!("Field{number:02}Sub{inner:02}"))) {
                    field.children.extend(self.field(
                        &extension.namespace,
                        format!("{inner}Field"),
                        format!("{inner}Value"),
                    ));
                }
                extension.children.push(field);
            }
            match (uri, location) {
                (Some(uri), Some(location)) => {
                    extensions.push(with_location(extension, &uri, &location))
                }
                (Some(_), None) => extensions.push(extension),
                (None, _) => self.settings.require(&self.key(&id("Uri"))),
            }
        }
        extensions
    }

    fn field(&mut self, namespace: &str, name: String, value: String) -> Option<Node> {
        let value = self.optional(&value);
        if value.is_some() {
            self.settings.require(&self.key(&name));
        }
        Some(Node::named(namespace, &self.element(&name)?).text(value.unwrap_or_default()))
    }

    /// An element's name. A prefix in it is dropped, since the extension's URI is its namespace.
    fn element(&mut self, name: &str) -> Option<String> {
        self.settings
            .parsed(&self.key(name), "the name of an XML element", |text| {
                let local = text.rsplit(':').next()?;
                let is_name = local.starts_with(|c: char| c.is_alphabetic() || c == '_')
                    && local
                        .chars()
                        .all(|c| c.is_alphanumeric() || "_-.".contains(c));
                is_name.then(|| local.to_owned())
            })
    }

    fn ds(&mut self, [tag, algorithm, digest_type, digest]: &[String; 4]) -> Option<Ds> {
        let (key_tag, algorithm, digest_type) = (
            self.number(tag, 65_535),
            self.number(algorithm, 255),
            self.number(digest_type, 255),
        );
        let digest = self.checked(digest, "pairs of hexadecimal digits", |text| {
            dnssec::hex(&text.replace(' ', ""))
        });
        Some(Ds {
            key_tag: key_tag?,
            algorithm: algorithm?,
            digest_type: digest_type?,
            digest: digest?,
        })
    }

    fn dns_key(&mut self, [flags, protocol, algorithm, public]: &[String; 4]) -> Option<Key> {
        let (flags, protocol, algorithm) = (
            self.number(flags, 65_535),
            self.number(protocol, 255),
            self.number(algorithm, 255),
        );
        let public = self.checked(public, "Base64", dnssec::base64);
        Some(Key {
            flags: flags?,
            protocol: protocol?,
            algorithm: algorithm?,
            public: public?,
        })
    }

    fn number<T: FromStr>(&mut self, name: &str, most: u32) -> Option<T> {
        self.checked(name, &format!("a number from 0 to {most}"), |text| {
            text.parse().ok()
        })
    }
}

pub(super) fn country_code(text: &str) -> Option<String> {
    (text.len() == 2 && text.bytes().all(|byte| byte.is_ascii_alphabetic()))
        .then(|| text.to_uppercase())
}

/// The most records, or extensions, that one command takes.
const MOST: usize = 20;
