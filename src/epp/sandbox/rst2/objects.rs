//! The registered objects that ICANN's inputs must name. A third registrar sponsors them.

use std::net::{IpAddr, Ipv4Addr};

use chrono::{TimeDelta, Utc};

use super::ACCOUNTS;
use super::model::CONTACT_TYPE;
use crate::epp::config::Policy;
use crate::epp::protocol::{NameServer, Node, commands};
use crate::epp::sandbox::registry::Registry;
use crate::epp::sandbox::seeding::execute;

/// It has no certificate, so no client can log in as it.
const SPONSOR: &str = "registrar-3";
const SPONSOR_PASSWORD: &str = "sandbox-pw-3";
const AUTH_INFO: &str = "Taken+by/the-3rd.Registrar";
const GLUE: IpAddr = IpAddr::V4(Ipv4Addr::new(192, 0, 2, 53));
const AGE: TimeDelta = TimeDelta::days(90);

pub(super) const CONTACTS: [&str; 2] = ["contact-1", "contact-2"];

pub(super) fn domain_name(tld: &str) -> String {
    format!("taken.{tld}")
}

pub(super) fn host_name(tld: &str) -> String {
    format!("ns1.{}", domain_name(tld))
}

/// Makes a registry with the accounts and the objects. The error says which object was refused.
pub(super) fn registry(policy: Policy) -> Result<Registry, String> {
    let mut commands = Vec::new();
    if policy.has_contacts {
        commands.extend(CONTACTS.map(contact_create));
    }
    for tld in &policy.zones {
        commands.extend(delegated_domain(tld, &policy));
    }

    let passwords = ACCOUNTS
        .iter()
        .map(|account| (account.id.to_owned(), account.password.to_owned()))
        .chain([(SPONSOR.to_owned(), SPONSOR_PASSWORD.to_owned())]);
    let mut registry = Registry::new(policy, passwords.collect());
    registry.advance(Utc::now() - AGE);
    for object in commands {
        let command = Node::new("command").with(Node::new(&object.local).with(object));
        execute(&mut registry, SPONSOR, &command)?;
    }
    Ok(registry)
}

fn contact_create(id: &str) -> Node {
    let address = Node::new("contact:addr")
        .leaf("street", "1 Example Street")
        .leaf("city", "Example City")
        .leaf("cc", "SE");
    let postal_info = Node::new("contact:postalInfo")
        .attribute("type", "int")
        .leaf("name", "Hostmaster")
        .with(address);
    Node::new("contact:create")
        .leaf("id", id)
        .with(postal_info)
        .leaf("voice", "+1.2025550100")
        .leaf("email", "hostmaster@example.net")
        .with(Node::new("contact:authInfo").leaf("pw", AUTH_INFO))
}

/// The commands that make a domain, and give it a name server below itself.
fn delegated_domain(tld: &str, policy: &Policy) -> Vec<Node> {
    let mut create = Node::new("domain:create").leaf("name", domain_name(tld));
    if policy.has_contacts {
        let [registrant, other] = CONTACTS;
        let contact = Node::new("domain:contact").attribute("type", CONTACT_TYPE);
        create = create
            .leaf("registrant", registrant)
            .with(contact.text(other));
    }
    let mut steps = vec![create.with(Node::new("domain:authInfo").leaf("pw", AUTH_INFO))];

    if !policy.host_attributes {
        let create = Node::new("host:create").leaf("name", host_name(tld));
        steps.push(create.with(commands::address("host:addr", &GLUE)));
    }
    let server = NameServer {
        name: host_name(tld),
        addresses: vec![GLUE],
    };
    let servers = commands::domain::name_servers(&[server], policy.host_model());
    let update = Node::new("domain:update").leaf("name", domain_name(tld));
    steps.push(update.with(Node::new("domain:add").with_all(servers)));
    steps
}
