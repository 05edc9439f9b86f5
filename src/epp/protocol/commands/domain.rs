//! The commands on domains (RFC 5731 §3), with their DNSSEC data (RFC 5910 §5.2).

use chrono::NaiveDate;

use super::{Command, address, on_object, transfer};
use crate::epp::protocol::dnssec::DnssecData;
use crate::epp::protocol::message::Response;
use crate::epp::protocol::{HostModel, NameServer, Node, wire_name};

pub(crate) struct Info {
    pub name: String,
    pub auth_info: Option<AuthInfo>,
}

/// The answer to [`Info`].
pub(crate) struct InfoData {
    /// The names in the form that compares, under either host model.
    pub name_servers: Vec<String>,
}

#[derive(Default)]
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
    pub add_dnssec: Vec<DnssecData>,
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

impl Command for Info {
    fn to_node(&self) -> Node {
        let domain = Node::new("domain:info").leaf("name", &self.name);
        on_object(domain.with_all(self.auth_info.iter().map(AuthInfo::to_node)))
    }
}

impl InfoData {
    /// The namespace is not checked here, because a registry may have its own URI for domains.
    pub fn read(response: &Response) -> Option<Self> {
        let data = response
            .result_data()
            .find(|data| data.local == "infData")?;
        let mut name_servers = Vec::new();
        for server in data.all("ns").flat_map(|list| &list.children) {
            let name = server.value("hostName").unwrap_or(&server.text);
            name_servers.push(wire_name(name));
        }
        Some(Self { name_servers })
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

impl Command for Update {
    fn to_node(&self) -> Node {
        let servers = name_servers(&self.add_name_servers, self.host_model);
        let domain = Node::new("domain:update")
            .leaf("name", &self.name)
            .with_all(Node::new("domain:add").with_all(servers).unless_empty());
        let dnssec =
            Node::new("secDNS:update").with_all(dnssec_list("secDNS:add", &self.add_dnssec));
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

impl Command for Transfer {
    fn to_node(&self) -> Node {
        let operation = match self.operation {
            TransferOperation::Request => "request",
            TransferOperation::Approve => "approve",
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

impl AuthInfo {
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
mod tests {
    use super::*;
    use crate::epp::protocol::ResultCode;
    use crate::epp::protocol::commands::testing::valid_fields;
    use crate::epp::protocol::dnssec::Ds;

    fn server() -> NameServer {
        NameServer {
            name: "NS.one.example".to_owned(),
            addresses: vec!["192.0.2.1".parse().unwrap()],
        }
    }

    #[test]
    fn only_host_attributes_carry_addresses() {
        let create = |host_model| Create {
            name: "one.example".to_owned(),
            host_model,
            name_servers: vec![server()],
            ..Create::default()
        };
        let as_objects = valid_fields(&create(HostModel::Objects));
        assert_eq!(
            as_objects[1..],
            [
                "create/create/ns/hostObj=NS.one.example",
                "create/create/authInfo/pw="
            ]
        );
        let as_attributes = valid_fields(&create(HostModel::Attributes));
        assert_eq!(
            as_attributes[2],
            "create/create/ns/hostAttr/hostAddr=192.0.2.1"
        );
    }

    #[test]
    fn a_registrys_extension_joins_the_dnssec_data() {
        let ds = Ds {
            key_tag: 1,
            algorithm: 13,
            digest_type: 2,
            digest: vec![0xab],
        };
        let update = Update {
            name: "one.example".to_owned(),
            add_dnssec: vec![DnssecData::Ds(ds, None)],
            ..Update::default()
        };
        let command = update.with_extensions(vec![Node::named("urn:example:a", "own")]);
        let fields = valid_fields(&command);
        assert_eq!(
            fields[4..],
            ["extension/update/add/dsData/digest=AB", "extension/own="]
        );
    }

    #[test]
    fn a_transfer_names_its_operation_and_whose_password_it_has() {
        let auth_info = AuthInfo {
            password: "secret".to_owned(),
            roid: Some("C1-EXAMPLE".to_owned()),
        };
        let transfer = Transfer {
            operation: TransferOperation::Request,
            name: "one.example".to_owned(),
            period: Some(Period::Months(12)),
            auth_info: Some(auth_info),
        };
        assert_eq!(
            valid_fields(&transfer),
            [
                "transfer/@op=request",
                "transfer/transfer/name=one.example",
                "transfer/transfer/period=12",
                "transfer/transfer/period/@unit=m",
                "transfer/transfer/authInfo/pw=secret",
                "transfer/transfer/authInfo/pw/@roid=C1-EXAMPLE"
            ]
        );
    }

    #[test]
    fn info_gives_the_name_servers_under_either_model() {
        for model in [HostModel::Objects, HostModel::Attributes] {
            let data = Node::new("domain:infData").with_all(name_servers(&[server()], model));
            let response = Response {
                code: ResultCode::SUCCESS,
                node: Node::new("response").with(Node::new("resData").with(data)),
            };
            assert_eq!(
                InfoData::read(&response).unwrap().name_servers,
                ["ns.one.example"]
            );
        }
    }
}
