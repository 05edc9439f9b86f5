//! Writes the registry's objects as RFC 9022 §5 has them, from what an `<info>` shows their sponsor.

use crate::epp::protocol::commands::on_object;
use crate::epp::protocol::{Node, RGP, SEC_DNS, is_within};
use crate::epp::sandbox::registry::{Registry, Reply};
use crate::xml::ietf;

pub(super) const RDE_DOMAIN: &str = ietf!("rdeDomain-1.0");
pub(super) const RDE_HOST: &str = ietf!("rdeHost-1.0");
pub(super) const RDE_CONTACT: &str = ietf!("rdeContact-1.0");
pub(super) const RDE_REGISTRAR: &str = ietf!("rdeRegistrar-1.0");

/// The children of each kind of object, in the order of its schema.
const DOMAIN_FIELDS: &[&str] = &[
    "name",
    "roid",
    "status",
    "rgpStatus",
    "registrant",
    "contact",
    "ns",
    "clID",
    "crRr",
    "crDate",
    "exDate",
    "upRr",
    "upDate",
    "secDNS",
    "trDate",
];
const HOST_FIELDS: &[&str] = &[
    "name", "roid", "status", "addr", "clID", "crRr", "crDate", "upRr", "upDate", "trDate",
];
const CONTACT_FIELDS: &[&str] = &[
    "id",
    "roid",
    "status",
    "postalInfo",
    "voice",
    "fax",
    "email",
    "clID",
    "crRr",
    "crDate",
    "upRr",
    "upDate",
    "trDate",
    "disclose",
];

pub(super) fn domains(registry: &mut Registry, tld: &str) -> Vec<Node> {
    let mut objects = Vec::new();
    for (name, domain) in registry.domains.clone() {
        if is_within(&name, tld) {
            let info = Node::new("domain:info").leaf("name", name);
            let fields = fields(registry, &domain.record.sponsor, info);
            objects.push(object(RDE_DOMAIN, "domain", DOMAIN_FIELDS, &fields));
        }
    }
    objects
}

pub(super) fn hosts(registry: &mut Registry) -> Vec<Node> {
    let mut objects = Vec::new();
    for (name, host) in registry.hosts.clone() {
        let info = Node::new("host:info").leaf("name", name);
        let fields = fields(registry, &host.record.sponsor, info);
        objects.push(object(RDE_HOST, "host", HOST_FIELDS, &fields));
    }
    objects
}

pub(super) fn contacts(registry: &mut Registry) -> Vec<Node> {
    let mut objects = Vec::new();
    for (id, contact) in registry.contacts.clone() {
        let info = Node::new("contact:info").leaf("id", id);
        let fields = fields(registry, &contact.record.sponsor, info);
        objects.push(object(RDE_CONTACT, "contact", CONTACT_FIELDS, &fields));
    }
    objects
}

pub(super) fn registrars(registry: &Registry) -> Vec<Node> {
    let objects = registry.registrars.iter().map(|(id, registrar)| {
        Node::named(RDE_REGISTRAR, "registrar")
            .leaf("id", id)
            .leaf("name", id)
            .leaf("gurid", registrar.iana_id)
    });
    objects.collect()
}

/// The elements of an info and of its extensions, under the names that a deposit has for them.
fn fields(registry: &mut Registry, sponsor: &str, info: Node) -> Vec<Node> {
    let Ok(Reply {
        data: Some(data),
        extensions,
        ..
    }) = registry.execute(sponsor, &on_object(info))
    else {
        return Vec::new();
    };
    let mut fields = data.children;
    for field in &mut fields {
        match &*field.local {
            "crID" => field.local = "crRr".to_owned(),
            "upID" => field.local = "upRr".to_owned(),
            _ => {}
        }
    }
    for extension in extensions {
        match &*extension.namespace {
            RGP => fields.extend(extension.children),
            SEC_DNS => fields.push(Node::named(SEC_DNS, "secDNS").with_all(extension.children)),
            _ => {}
        }
    }
    fields
}

/// An object's own children are in its namespace, and theirs stay in EPP's.
fn object(namespace: &str, local: &str, order: &[&str], fields: &[Node]) -> Node {
    let mut object = Node::named(namespace, local);
    for wanted in order {
        for field in fields.iter().filter(|field| field.local == *wanted) {
            object.children.push(Node {
                namespace: namespace.to_owned(),
                ..field.clone()
            });
        }
    }
    object
}
