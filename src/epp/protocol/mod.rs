//! EPP's frames, commands and responses (RFC 5730 to 5734), for client and sandbox alike.

pub(crate) mod commands;
mod deadline;
pub(crate) mod dnssec;
pub(crate) mod fields;
pub(crate) mod frame;
pub(crate) mod mask;
pub(crate) mod message;
mod node;
mod result_code;

pub(crate) use deadline::{DeadlineStream, is_timeout};
pub(crate) use node::{Node, USUAL_PREFIXES, namespace_of};
pub(crate) use result_code::ResultCode;

use crate::xml::ietf;

pub(crate) const EPP: &str = ietf!("epp-1.0");
pub(crate) const DOMAIN: &str = ietf!("domain-1.0");
pub(crate) const HOST: &str = ietf!("host-1.0");
pub(crate) const CONTACT: &str = ietf!("contact-1.0");
pub(crate) const SEC_DNS: &str = ietf!("secDNS-1.1");
pub(crate) const RGP: &str = ietf!("rgp-1.0");

/// A domain or host name as it goes on the wire and compares: lower-case A-labels.
pub(crate) fn wire_name(name: &str) -> String {
    let name = name.strip_suffix('.').unwrap_or(name);
    if name.is_ascii() {
        name.to_ascii_lowercase()
    } else {
        idna::domain_to_ascii(name).unwrap_or_else(|_| name.to_owned())
    }
}

/// Whether a name has at least two labels, all of letters, digits and inner hyphens.
pub(crate) fn is_host_name(name: &str) -> bool {
    let is_label = |label: &str| {
        (1..=63).contains(&label.len())
            && label.trim_matches('-') == label
            && label
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
    };
    name.len() <= 253 && name.contains('.') && name.split('.').all(is_label)
}

/// Whether a name is `parent` or lies below it.
pub(crate) fn is_within(name: &str, parent: &str) -> bool {
    name.strip_suffix(parent)
        .is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
}

/// A name server with its glue.
#[derive(Debug, Clone)]
pub(crate) struct NameServer {
    pub name: String,
    pub addresses: Vec<std::net::IpAddr>,
}
