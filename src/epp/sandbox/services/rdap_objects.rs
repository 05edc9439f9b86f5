//! The registry's objects as RDAP shows them (RFC 9083 §5).

use std::net::IpAddr;

use chrono::{DateTime, Utc};
use serde_json::{Value, json};

use crate::epp::sandbox::registry::{Registry, timestamp};

pub(super) fn domain(registry: &Registry, name: &str) -> Option<Value> {
    let domain = registry.domains.get(name)?;
    let statuses: Vec<String> = domain
        .statuses()
        .iter()
        .map(|status| rdap_status(status))
        .collect();
    let name_servers: Vec<Value> = domain
        .name_servers
        .keys()
        .map(|host| json!({"objectClassName": "nameserver", "ldhName": host}))
        .collect();
    Some(json!({
        "objectClassName": "domain",
        "handle": domain.record.roid,
        "ldhName": name,
        "status": statuses,
        "nameservers": name_servers,
        "secureDNS": {"delegationSigned": domain.sec_dns.is_signed()},
        "entities": [registrar(registry, &domain.record.sponsor)],
        "events": [
            event("registration", domain.record.created.at),
            event("expiration", domain.expiry),
            database_update(),
        ],
    }))
}

pub(super) fn name_server(registry: &Registry, name: &str) -> Option<Value> {
    let host = registry.hosts.get(name)?;
    let addresses = host.addresses.iter();
    let (v4, v6): (Vec<&IpAddr>, Vec<&IpAddr>) = addresses.partition(|ip| ip.is_ipv4());
    Some(json!({
        "objectClassName": "nameserver",
        "handle": host.record.roid,
        "ldhName": name,
        "ipAddresses": {"v4": v4, "v6": v6},
        "entities": [registrar(registry, &host.record.sponsor)],
        "events": [event("registration", host.record.created.at), database_update()],
    }))
}

/// A registrar's handle is its IANA id, and a contact's is its ROID.
pub(super) fn entity(registry: &Registry, handle: &str) -> Option<Value> {
    let mut registrars = registry.registrars.iter();
    let mut contacts = registry.contacts.values();
    let mut object = match registrars.find(|(_, it)| it.iana_id.to_string() == handle) {
        Some((id, _)) => registrar(registry, id),
        // A contact's personal data is not published.
        None if contacts.any(|contact| contact.record.roid == handle) => {
            json!({"objectClassName": "entity", "handle": handle})
        }
        None => return None,
    };
    object["events"] = json!([database_update()]);
    Some(object)
}

fn registrar(registry: &Registry, id: &str) -> Value {
    let registrar = registry.registrars.get(id);
    let iana_id = registrar.map(|registrar| registrar.iana_id.to_string());
    json!({
        "objectClassName": "entity",
        "handle": iana_id,
        "roles": ["registrar"],
        "publicIds": [{"type": "IANA Registrar ID", "identifier": iana_id}],
        "vcardArray": ["vcard", [
            ["version", {}, "text", "4.0"],
            ["fn", {}, "text", id],
        ]],
    })
}

fn database_update() -> Value {
    event("last update of RDAP database", Utc::now())
}

fn event(action: &str, date: DateTime<Utc>) -> Value {
    json!({"eventAction": action, "eventDate": timestamp(date)})
}

/// RDAP writes EPP's `clientHold` as `client hold`, and its `ok` as `active` (RFC 8056 §2).
fn rdap_status(epp_status: &str) -> String {
    if epp_status == "ok" {
        return "active".to_owned();
    }
    let mut words = String::new();
    for letter in epp_status.chars() {
        if letter.is_uppercase() {
            words.push(' ');
        }
        words.extend(letter.to_lowercase());
    }
    words
}
