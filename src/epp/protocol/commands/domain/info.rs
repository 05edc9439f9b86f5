//! The answer to a domain's info (RFC 5731 §3.1.2), with the extensions of RFC 3915 and RFC 5910.

use chrono::{DateTime, NaiveDateTime, Utc};

use super::Contact;
use crate::epp::protocol::dnssec::DnssecData;
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{NameServer, Node, RGP, SEC_DNS, wire_name};

/// A value that is absent or cannot be read is `None`, or is left out of its list.
#[derive(Debug, Clone)]
pub(crate) struct InfoData {
    pub roid: Option<String>,
    pub statuses: Vec<String>,
    pub grace_statuses: Vec<String>,
    pub registrant: Option<String>,
    pub contacts: Vec<Contact>,
    /// The names in the form that compares, under either host model.
    pub name_servers: Vec<String>,
    /// Those name servers that are given as attributes, with their glue.
    pub host_attributes: Vec<NameServer>,
    pub sponsor: Option<String>,
    pub creator: Option<String>,
    pub created: Option<DateTime<Utc>>,
    pub expires: Option<DateTime<Utc>>,
    pub password: Option<String>,
    pub dnssec: Vec<DnssecData>,
}

impl InfoData {
    /// The namespace is not checked here, because a registry may have its own URI for domains.
    pub fn read(response: &Response) -> Option<Self> {
        let data = response
            .result_data()
            .find(|data| data.local == "infData")?;
        let text = |path| data.value(path).map(str::to_owned);
        let servers = || data.all("ns").flat_map(|list| &list.children);
        let grace = extension(response, RGP).flat_map(|data| data.all("rgpStatus"));
        let dnssec = extension(response, SEC_DNS).flat_map(|data| &data.children);
        Some(Self {
            roid: text("roid"),
            statuses: data.all("status").filter_map(status).collect(),
            grace_statuses: grace.filter_map(status).collect(),
            registrant: text("registrant"),
            contacts: data.all("contact").map(contact).collect(),
            name_servers: servers().map(server_name).collect(),
            host_attributes: servers().filter_map(host_attribute).collect(),
            sponsor: text("clID"),
            creator: text("crID"),
            created: data.value("crDate").and_then(date_time),
            expires: data.value("exDate").and_then(date_time),
            password: text("authInfo/pw"),
            dnssec: dnssec.filter_map(DnssecData::read).collect(),
        })
    }

    pub fn has_status(&self, status: &str) -> bool {
        self.statuses.iter().any(|its| its == status)
    }

    pub fn has_grace_status(&self, status: &str) -> bool {
        self.grace_statuses.iter().any(|its| its == status)
    }
}

/// The `infData` elements of an extension.
fn extension<'a>(response: &'a Response, namespace: &'a str) -> impl Iterator<Item = &'a Node> {
    response
        .node
        .all("extension")
        .flat_map(|extension| &extension.children)
        .filter(move |data| data.is(namespace, "infData"))
}

fn status(node: &Node) -> Option<String> {
    node.get("s").map(str::to_owned)
}

fn contact(node: &Node) -> Contact {
    Contact {
        role: node.get("type").unwrap_or_default().to_owned(),
        id: node.text.clone(),
    }
}

fn server_name(server: &Node) -> String {
    wire_name(server.value("hostName").unwrap_or(&server.text))
}

fn host_attribute(server: &Node) -> Option<NameServer> {
    let addresses = server
        .all("hostAddr")
        .filter_map(|address| address.text.parse().ok());
    Some(NameServer {
        name: wire_name(server.value("hostName")?),
        addresses: addresses.collect(),
    })
}

/// A time without a zone is taken for UTC, which is the only zone of EPP (RFC 5731 §2.4).
fn date_time(text: &str) -> Option<DateTime<Utc>> {
    match DateTime::parse_from_rfc3339(text) {
        Ok(time) => Some(time.to_utc()),
        Err(_) => Some(text.parse::<NaiveDateTime>().ok()?.and_utc()),
    }
}
