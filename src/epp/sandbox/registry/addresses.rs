//! The IP addresses of name servers (RFC 5732 §2.5).

use std::collections::BTreeSet;
use std::net::IpAddr;

use super::lapse::Lapse;
use super::reply::{Refusal, against_policy, refuse};
use super::rules::Rules;
use crate::epp::protocol::{Node, ResultCode};

/// Reads the addresses that a command gives to a name server.
pub(super) fn parse_glue<'a>(
    elements: impl Iterator<Item = &'a Node>,
    rules: Rules<'_>,
) -> Result<BTreeSet<IpAddr>, Refusal> {
    let addresses = parse_addresses(elements)?;
    for address in &addresses {
        let is_overlooked = address.is_loopback() && rules.has(Lapse::LoopbackGlue);
        if rules.policy.strict_values && !can_be_remote(*address) && !is_overlooked {
            let reason = format!("no name server can be reached at {address}");
            return Err(against_policy(reason));
        }
    }
    Ok(addresses)
}

/// Reads `addr` or `hostAddr` elements. Each address must be of the family that its `ip` names.
pub(super) fn parse_addresses<'a>(
    elements: impl Iterator<Item = &'a Node>,
) -> Result<BTreeSet<IpAddr>, Refusal> {
    let mut addresses = BTreeSet::new();
    for element in elements {
        let family = element.get("ip").unwrap_or("v4");
        let parsed = match family {
            "v4" => element.text.parse().map(IpAddr::V4),
            _ => element.text.parse().map(IpAddr::V6),
        };
        let Ok(address) = parsed else {
            let reason = format!("{} is not an IP{family} address", element.text);
            return Err(refuse(ResultCode::VALUE_SYNTAX_ERROR, reason));
        };
        addresses.insert(address);
    }
    Ok(addresses)
}

/// Whether an address can be that of one machine on another network. Those for documentation and
/// for private use count, since rehearsals are made with them.
fn can_be_remote(address: IpAddr) -> bool {
    let is_special = match address {
        IpAddr::V4(v4) => v4.is_link_local() || v4.is_broadcast(),
        IpAddr::V6(v6) => v6.is_unicast_link_local() || v6.to_ipv4_mapped().is_some(),
    };
    !(is_special || address.is_unspecified() || address.is_loopback() || address.is_multicast())
}
