//! The commands on domains (RFC 5731 §3), with their DNSSEC data (RFC 5910 §5.2).

mod info;

use chrono::NaiveDate;

pub(crate) use self::info::InfoData;
use super::{Command, address, on_object, transfer};
use crate::epp::protocol::dnssec::DnssecData;
use crate::epp::protocol::{HostModel, NameServer, Node};

pub(crate) struct Info {
    pub name: String,
    pub auth_info: Option<AuthInfo>,
}

#[derive(Clone, Default)]
pub(crate) struct Create {
    pub name: String,
    pub period: Option<Period>,
    pub host_model: HostModel,
    pub name_servers: Vec<NameServer>,
    pub registrant: Option<String>,
    pub admin: Option<String>,
    pub tech: Option<String>,
    pub billing: Option<String>,
    /// It may be empty: the schema wants the element even where the registry wants no password.
    pub password: String,
    pub dnssec: Vec<DnssecData>,
}

#[derive(Default)]
pub(crate) struct Update {
    pub name: String,
    pub host_model: HostModel,
    pub add_name_servers: Vec<NameServer>,
    pub remove_name_servers: Vec<NameServer>,
    pub add_contacts: Vec<Contact>,
    pub add_statuses: Vec<String>,
    pub remove_statuses: Vec<String>,
    pub registrant: Option<String>,
    pub password: Option<String>,
    pub add_dnssec: Vec<DnssecData>,
    pub remove_dnssec: Vec<DnssecData>,
}

pub(crate) struct Renew {
    pub name: String,
    pub current_expiry: NaiveDate,
    pub period: Option<Period>,
}

pub(crate) struct Transfer {
    pub operation: TransferOperation,
    pub name: String,
    pub period: Option<Period>,
    pub auth_info: Option<AuthInfo>,
}

pub(crate) struct Delete {
    pub name: String,
}

#[derive(Clone, Copy)]
pub(crate) enum TransferOperation {
    Request,
    Approve,
    Reject,
}

/// A contact of a domain, other than its registrant.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Contact {
    /// `admin`, `tech` or `billing`.
    pub role: String,
    pub id: String,
}

#[derive(Clone, Copy)]
pub(crate) enum Period {
    Years(u8),
    Months(u8),
}

#[derive(Clone)]
pub(crate) struct AuthInfo {
    pub password: String,
    /// The contact whose password it is, if it is not the domain's own.
    pub roid: Option<String>,
}

impl Info {
    /// The query without a password, as a sponsor sends it.
    pub fn of(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            auth_info: None,
        }
    }
}

impl Command for Info {
    fn to_node(&self) -> Node {
        let domain = Node::new("domain:info").leaf("name", &self.name);
        on_object(domain.with_all(self.auth_info.iter().map(AuthInfo::to_node)))
    }
}

impl Command for Create {
    fn to_node(&self) -> Node {
        let contact = |role: &str, id: &Option<String>| {
            let element = Node::new("domain:contact").attribute("type", role);
            id.as_ref().map(|id| element.text(id))
        };
        let domain = Node::new("domain:create")
            .leaf("name", &self.name)
            .with_all(self.period.map(Period::to_node))
            .with_all(name_servers(&self.name_servers, self.host_model))
            .leaves("registrant", &self.registrant)
            .with_all(contact("admin", &self.admin))
            .with_all(contact("tech", &self.tech))
            .with_all(contact("billing", &self.billing))
            .with(Node::new("domain:authInfo").leaf("pw", &self.password));
        let dnssec = dnssec_list("secDNS:create", &self.dnssec);
        on_object(domain).with_extensions(Vec::from_iter(dnssec))
    }
}

impl Update {
    /// The update that changes nothing.
    pub fn of(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            ..Self::default()
        }
    }
}

impl Command for Update {
    fn to_node(&self) -> Node {
        let status = |status: &String| Node::new("domain:status").attribute("s", status);
        let password = |password| Node::new("domain:authInfo").leaf("pw", password);
        let added = Node::new("domain:add")
            .with_all(name_servers(&self.add_name_servers, self.host_model))
            .with_all(self.add_contacts.iter().map(Contact::to_node))
            .with_all(self.add_statuses.iter().map(status));
        let removed = Node::new("domain:rem")
            .with_all(name_servers(&self.remove_name_servers, self.host_model))
            .with_all(self.remove_statuses.iter().map(status));
        let changed = Node::new("domain:chg")
            .leaves("registrant", &self.registrant)
            .with_all(self.password.iter().map(password));
        let domain = Node::new("domain:update")
            .leaf("name", &self.name)
            .with_all(added.unless_empty())
            .with_all(removed.unless_empty())
            .with_all(changed.unless_empty());
        let dnssec = Node::new("secDNS:update")
            .with_all(dnssec_list("secDNS:rem", &self.remove_dnssec))
            .with_all(dnssec_list("secDNS:add", &self.add_dnssec));
        on_object(domain).with_extensions(Vec::from_iter(dnssec.unless_empty()))
    }
}

impl Command for Renew {
    fn to_node(&self) -> Node {
        let domain = Node::new("domain:renew")
            .leaf("name", &self.name)
            .leaf("curExpDate", self.current_expiry)
            .with_all(self.period.map(Period::to_node));
        on_object(domain)
    }
}

impl Transfer {
    /// The operation without a period or a password.
    pub fn of(operation: TransferOperation, name: &str) -> Self {
        Self {
            operation,
            name: name.to_owned(),
            period: None,
            auth_info: None,
        }
    }
}

impl Command for Transfer {
    fn to_node(&self) -> Node {
        let operation = match self.operation {
            TransferOperation::Request => "request",
            TransferOperation::Approve => "approve",
            TransferOperation::Reject => "reject",
        };
        let domain = Node::new("domain:transfer")
            .leaf("name", &self.name)
            .with_all(self.period.map(Period::to_node))
            .with_all(self.auth_info.iter().map(AuthInfo::to_node));
        transfer(operation, domain)
    }
}

impl Command for Delete {
    fn to_node(&self) -> Node {
        on_object(Node::new("domain:delete").leaf("name", &self.name))
    }
}

impl Period {
    fn to_node(self) -> Node {
        let period = Node::new("domain:period");
        match self {
            Self::Years(years) => period.attribute("unit", "y").text(years),
            Self::Months(months) => period.attribute("unit", "m").text(months),
        }
    }
}

impl Contact {
    fn to_node(&self) -> Node {
        Node::new("domain:contact")
            .attribute("type", &self.role)
            .text(&self.id)
    }
}

impl AuthInfo {
    /// The domain's own password.
    pub fn own(password: &str) -> Self {
        Self {
            password: password.to_owned(),
            roid: None,
        }
    }

    fn to_node(&self) -> Node {
        let mut password = Node::new("domain:pw").text(&self.password);
        if let Some(roid) = &self.roid {
            password = password.attribute("roid", roid);
        }
        Node::new("domain:authInfo").with(password)
    }
}

/// A domain's `<ns>`, if it has name servers. Only host attributes carry their addresses.
pub(crate) fn name_servers(servers: &[NameServer], model: HostModel) -> Option<Node> {
    let element = |server: &NameServer| match model {
        HostModel::Objects => Node::new("domain:hostObj").text(&server.name),
        HostModel::Attributes => {
            let addresses = server
                .addresses
                .iter()
                .map(|ip| address("domain:hostAddr", ip));
            Node::new("domain:hostAttr")
                .leaf("hostName", &server.name)
                .with_all(addresses)
        }
    };
    Node::new("domain:ns")
        .with_all(servers.iter().map(element))
        .unless_empty()
}

fn dnssec_list(name: &str, data: &[DnssecData]) -> Option<Node> {
    Node::new(name)
        .with_all(data.iter().map(DnssecData::node))
        .unless_empty()
}

#[cfg(test)]
mod tests;
