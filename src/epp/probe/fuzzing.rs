//! The fuzz targets for Whois, RDAP and RIR answers. They open no socket.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::time::Duration;

use super::{Listing, Log, rdap, rdap_object, rir, whois};
use crate::epp::client::{SessionContext, Transcript};
use crate::support::limits::Limits;

/// The seeds answer queries for this domain and these addresses.
const DOMAIN: &str = "a.example";
const IPV4: IpAddr = IpAddr::V4(Ipv4Addr::new(192, 0, 2, 9));
const IPV6: IpAddr = IpAddr::V6(Ipv6Addr::new(0x2001, 0xdb8, 0, 0, 0, 0, 0, 9));

/// Takes a Whois answer. Only one that mentions DNSSEC may count as signed.
pub fn whois(bytes: &[u8]) {
    let answer = String::from_utf8_lossy(bytes);
    if whois::listing(&answer, DOMAIN) == Ok(Listing::Signed) {
        assert!(answer.to_lowercase().contains("dnssec"));
    }
    let mut context = SessionContext::new(Duration::ZERO, Limits::default(), Transcript::default());
    Log::new(&mut context).answer("Whois", &answer);
}

/// Takes an RIR's answer. Each network that is found must have its range from that answer.
pub fn rir(bytes: &[u8]) {
    let answer = String::from_utf8_lossy(bytes);
    let address = if answer.contains("::") { IPV6 } else { IPV4 };
    for network in rir::read("Ripe", &answer, address).unwrap_or_default() {
        assert!(answer.contains(&network.range));
    }
}

/// Takes the body of an RDAP answer, or its `Retry-After` header. Returns the object, if it is one.
pub(crate) fn rdap_answer(bytes: &[u8]) -> Option<serde_json::Value> {
    rdap::retry_after(&String::from_utf8_lossy(bytes));
    let _ = rdap::read_listing(bytes, DOMAIN);
    rdap_object::parse(bytes).ok()
}
