//! Reads the single values among the inputs of one of ICANN's cases.

use std::net::IpAddr;

use super::Icann;
use super::transform::{Inapplicable, Request};
use crate::epp::client::route::Family;
use crate::epp::protocol::{HostModel, Node, is_host_name, wire_name};
use crate::support::settings::Settings;

/// The inputs of one case. A value that is missing or wrong is noted in the settings and stands as
/// an empty one, so that one reading finds all faults. A plan with such a value is never run.
pub(super) struct CaseInputs<'a> {
    pub settings: &'a mut Settings,
    /// What all its keys start with, such as `EppDomCreate01`.
    pub start: String,
    pub suite: Icann,
    pub host_model: HostModel,
}

impl CaseInputs<'_> {
    /// The inputs whose keys go on with `part`.
    pub fn below(&mut self, part: &str) -> CaseInputs<'_> {
        CaseInputs {
            start: self.key(part),
            settings: self.settings,
            suite: self.suite,
            host_model: self.host_model,
        }
    }

    pub fn key(&self, name: &str) -> String {
        format!("{}{name}", self.start)
    }

    pub fn has(&self, name: &str) -> bool {
        self.settings.has(&self.key(name))
    }

    pub fn require(&mut self, name: &str) {
        self.settings.require(&self.key(name));
    }

    pub fn fault(&mut self, name: &str, complaint: &str) {
        self.settings.fault(&self.key(name), complaint);
    }

    pub fn flag(&mut self, name: &str) -> Option<bool> {
        self.settings.flag(&self.key(name))
    }

    pub fn optional(&mut self, name: &str) -> Option<String> {
        self.settings.text(&self.key(name))
    }

    pub fn required(&mut self, name: &str) -> String {
        self.require(name);
        self.optional(name).unwrap_or_default()
    }

    /// An optional value that `parse` accepts. `expected` says what it takes.
    pub fn optional_as<T>(
        &mut self,
        name: &str,
        expected: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        self.settings.parsed(&self.key(name), expected, parse)
    }

    pub fn required_as<T>(
        &mut self,
        name: &str,
        expected: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        self.require(name);
        self.optional_as(name, expected, parse)
    }

    /// An optional text that `accept` accepts.
    pub fn optional_if(
        &mut self,
        name: &str,
        expected: &str,
        accept: impl FnOnce(&str) -> bool,
    ) -> Option<String> {
        self.optional_as(name, expected, |text| accept(text).then(|| text.to_owned()))
    }

    /// A required domain or host name, as it goes on the wire.
    pub fn name(&mut self, name: &str) -> String {
        let parse = |text: &str| Some(wire_name(text)).filter(|name| is_host_name(name));
        self.required_as(name, "a domain name", parse)
            .unwrap_or_default()
    }

    /// A contact's id (RFC 5730 §4.2).
    pub fn optional_id(&mut self, name: &str) -> Option<String> {
        self.optional_if(name, "an id of 3 to 16 characters", |id| {
            (3..=16).contains(&id.chars().count())
        })
    }

    pub fn id(&mut self, name: &str) -> String {
        self.require(name);
        self.optional_id(name).unwrap_or_default()
    }

    pub fn email(&mut self, name: &str) -> String {
        self.require(name);
        self.optional_if(name, "an e-mail address", |text| text.contains('@'))
            .unwrap_or_default()
    }

    pub fn optional_address(&mut self, name: &str, family: Family) -> Option<IpAddr> {
        self.optional_as(name, &format!("an {family} address"), |text| {
            text.parse().ok().filter(|ip| Family::of(*ip) == family)
        })
    }

    /// Whether a postal address is to be sent. Without the flag `Mand`, it is if it has a name.
    pub fn wants_address(&mut self) -> bool {
        self.flag("Mand").unwrap_or(self.has("Name"))
    }

    pub fn need_host_objects(&self) -> Result<(), Inapplicable> {
        match self.host_model {
            HostModel::Objects => Ok(()),
            HostModel::Attributes => Err(Inapplicable(
                "the registry has no host objects: no NsHostUri is set".to_owned(),
            )),
        }
    }

    /// An update of a host or a contact, which only a gateway may leave pending.
    pub fn prompt_update(&self, command: Node) -> Request {
        if self.suite == Icann::Srsgw {
            Request::new(command)
        } else {
            Request::at_once(command)
        }
    }
}

pub(super) const COUNTRY_CODE: &str = "a country code of two letters";

pub(super) fn country_code(text: &str) -> Option<String> {
    (text.len() == 2 && text.bytes().all(|byte| byte.is_ascii_alphabetic()))
        .then(|| text.to_uppercase())
}
