//! Writes a full deposit of one TLD, in the XML model (RFC 8909, RFC 9022).

use chrono::{DateTime, SecondsFormat, Utc};

use super::objects::{self, RDE_CONTACT, RDE_DOMAIN, RDE_HOST, RDE_REGISTRAR};
use crate::epp::config::Policy;
use crate::epp::protocol::Node;
use crate::epp::sandbox::registry::Registry;
use crate::epp::sandbox::server::data_collection_policy;
use crate::xml::ietf;

const RDE: &str = ietf!("rde-1.0");
const RDE_HEADER: &str = ietf!("rdeHeader-1.0");
const RDE_EPP_PARAMS: &str = ietf!("rdeEppParams-1.0");
const RDE_POLICY: &str = ietf!("rdePolicy-1.0");

/// The `contents` element. It starts with the header, and changes only when the registry does.
pub(super) fn contents(registry: &mut Registry, tld: &str) -> Node {
    let policy = registry.policy.clone();
    let mut by_namespace = vec![(RDE_DOMAIN, objects::domains(registry, tld))];
    if !policy.host_attributes {
        by_namespace.push((RDE_HOST, objects::hosts(registry)));
    }
    if policy.has_contacts {
        by_namespace.push((RDE_CONTACT, objects::contacts(registry)));
    }
    by_namespace.push((RDE_REGISTRAR, objects::registrars(registry)));
    by_namespace.push((RDE_EPP_PARAMS, vec![epp_parameters(&policy)]));

    let counts = by_namespace.iter().map(|(namespace, objects)| {
        let count = Node::named(RDE_HEADER, "count").attribute("uri", namespace);
        count.text(objects.len())
    });
    let header = Node::named(RDE_HEADER, "header")
        .leaf("tld", tld)
        .with_all(counts);
    let needs_registrants = policy.has_contacts && policy.minimum_registrars.is_empty();
    Node::named(RDE, "contents")
        .with(header)
        .with_all(by_namespace.into_iter().flat_map(|(_, objects)| objects))
        .with_all(needs_registrants.then(registrant_policy))
}

/// The whole document around `contents`.
pub(super) fn deposit(contents: Node, watermark: DateTime<Utc>) -> String {
    let header = &contents.children[0];
    let namespaces = header.all("count").filter_map(|count| count.get("uri"));
    let menu = Node::named(RDE, "rdeMenu")
        .leaf("version", "1.0")
        .leaves("objURI", namespaces);
    Node::named(RDE, "deposit")
        .attribute("type", "FULL")
        .attribute("id", watermark.timestamp_millis())
        // An object may be less than a millisecond old, and must still precede the watermark.
        .leaf(
            "watermark",
            watermark.to_rfc3339_opts(SecondsFormat::Micros, true),
        )
        .with(menu)
        .with(contents)
        .document()
}

/// What the greeting says (RFC 9022 §5.7).
fn epp_parameters(policy: &Policy) -> Node {
    let uris = policy.extension_uris().into_iter();
    let extensions = uris.map(|uri| Node::new("extURI").text(uri));
    Node::named(RDE_EPP_PARAMS, "eppParams")
        .leaf("version", "1.0")
        .leaf("lang", "en")
        .leaves("objURI", policy.object_uris())
        .with(Node::named(RDE_EPP_PARAMS, "svcExtension").with_all(extensions))
        .with(Node::named(RDE_EPP_PARAMS, "dcp").with_all(data_collection_policy().children))
}

/// It says that every domain has a registrant (RFC 9022 §5.8).
fn registrant_policy() -> Node {
    Node::named(RDE_POLICY, "policy")
        .attribute("xmlns:rde", RDE)
        .attribute("xmlns:rdeDomain", RDE_DOMAIN)
        .attribute("scope", "//rde:deposit/rde:contents/rdeDomain:domain")
        .attribute("element", "rdeDomain:registrant")
}
