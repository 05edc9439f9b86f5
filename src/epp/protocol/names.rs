//! Domain names, host names and name servers.

use std::net::IpAddr;

/// The most bytes in a label and in a name (RFC 1035 §2.3.4).
const LONGEST_LABEL: usize = 63;
const LONGEST_NAME: usize = 253;

/// A name server with its glue.
#[derive(Debug, Clone)]
pub(crate) struct NameServer {
    pub name: String,
    pub addresses: Vec<IpAddr>,
}

/// How a registry keeps name servers (RFC 5731 §1.1).
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum HostModel {
    /// As objects of their own, which domains refer to.
    #[default]
    Objects,
    /// As attributes of each domain.
    Attributes,
}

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
        (1..=LONGEST_LABEL).contains(&label.len())
            && label.trim_matches('-') == label
            && label
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
    };
    name.len() <= LONGEST_NAME && name.contains('.') && name.split('.').all(is_label)
}

/// Whether a name is `parent` or lies below it.
pub(crate) fn is_within(name: &str, parent: &str) -> bool {
    name.strip_suffix(parent)
        .is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
}
