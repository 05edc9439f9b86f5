//! Stand-ins for the five RIRs' Whois servers.
//!
//! RIPE manages every address, and knows a wide and a narrow network around it, in two countries.
//! The others answer as real RIRs do for space that they do not manage.

use std::io::{self, Write};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::read_whois_query;
use crate::epp::protocol::DeadlineStream;
use crate::epp::sandbox::state::{Fault, State};

/// The country of the narrow network, which is the one that counts.
pub const COUNTRY: &str = "SE";
const OTHER_COUNTRY: &str = "NO";

// The sizes of the networks, as the number of bits that vary. The placeholders are the narrowest,
// so that a client which does not recognise them gets the wrong country.
const WHOLE_SPACE_BITS: u32 = 128;
const WIDE_BITS: u32 = 16;
const NARROW_BITS: u32 = 8;
const PLACEHOLDER_BITS: u32 = 4;

pub fn serve(rir: &str, state: &State, mut stream: DeadlineStream) -> io::Result<()> {
    let answer = match read_whois_query(&mut stream)?.parse() {
        Ok(ip) => answer(rir, ip, state),
        Err(_) => "% No entries found\n".to_owned(),
    };
    stream.write_all(answer.as_bytes())
}

fn answer(rir: &str, ip: IpAddr, state: &State) -> String {
    match rir {
        "Ripe" if state.has_fault(&Fault::OtherCountry) => {
            nested_networks(ip, COUNTRY, OTHER_COUNTRY)
        }
        "Ripe" => nested_networks(ip, OTHER_COUNTRY, COUNTRY),
        "Arin" => format!(
            "NetRange: {}\nNetType: Allocated to RIPE NCC\n\nOrgId: RIPE\nCountry: NL\n",
            range(ip, PLACEHOLDER_BITS)
        ),
        "Apnic" => network(ip, PLACEHOLDER_BITS, "IANA-NETBLOCK", "AU"),
        "Afrinic" => network(ip, WHOLE_SPACE_BITS, "IANA-BLK", "EU"),
        _ => format!("% No match for {ip}\n"),
    }
}

fn nested_networks(ip: IpAddr, wide_country: &str, narrow_country: &str) -> String {
    let wide = network(ip, WIDE_BITS, "WIDE", wide_country);
    let narrow = network(ip, NARROW_BITS, "NARROW", narrow_country);
    format!("{wide}\n{narrow}")
}

/// A network in RIPE's layout, which APNIC and AFRINIC share.
fn network(ip: IpAddr, host_bits: u32, name: &str, country: &str) -> String {
    let key = if ip.is_ipv4() { "inetnum" } else { "inet6num" };
    let range = range(ip, host_bits);
    format!("{key}: {range}\nnetname: {name}\ncountry: {country}\n")
}

/// The range around an address in which the last `host_bits` vary.
fn range(ip: IpAddr, host_bits: u32) -> String {
    let prefix_length = Ipv6Addr::BITS - host_bits;
    let host_mask = u128::MAX >> prefix_length;
    match ip {
        IpAddr::V4(ip) => {
            let first = Ipv4Addr::from(ip.to_bits() & !host_mask as u32);
            let last = Ipv4Addr::from(ip.to_bits() | host_mask as u32);
            format!("{first} - {last}")
        }
        IpAddr::V6(ip) => {
            let first = Ipv6Addr::from(ip.to_bits() & !host_mask);
            format!("{first}/{prefix_length}")
        }
    }
}
