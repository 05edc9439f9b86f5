//! Stand-ins for the five RIRs' Whois servers. One manages every address, and knows a wide and
//! a narrow network around it; the others answer with their placeholders.

use std::io::{self, Write};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use crate::epp::protocol::DeadlineStream;
use crate::epp::sandbox::faults::Fault;
use crate::epp::sandbox::state::State;

/// The country of the narrow network.
pub const COUNTRY: &str = "SE";
const OTHER_COUNTRY: &str = "NO";

pub fn serve(rir: &str, state: &State, mut stream: DeadlineStream) -> io::Result<()> {
    let query = super::lines(&mut stream)
        .next()
        .transpose()?
        .unwrap_or_default();
    let Some(ip) = query
        .split_whitespace()
        .last()
        .and_then(|word| word.parse::<IpAddr>().ok())
    else {
        return stream.write_all(b"% No entries found\n");
    };
    let key = if ip.is_ipv4() { "inetnum" } else { "inet6num" };
    // The two networks have each other's country when the gateway is to be abroad.
    let [wide, narrow] = if state.has(&Fault::OtherCountry) {
        [COUNTRY, OTHER_COUNTRY]
    } else {
        [OTHER_COUNTRY, COUNTRY]
    };
    let answer = match rir {
        "Ripe" => format!(
            "{key}: {}\nnetname: WIDE\ncountry: {wide}\n\n{key}: {}\nnetname: NARROW\ncountry: {narrow}\n",
            range(ip, 16),
            range(ip, 8)
        ),
        "Arin" => format!(
            "NetRange: {}\nNetType: Allocated to RIPE NCC\n\nOrgId: RIPE\nCountry: NL\n",
            range(ip, 4)
        ),
        "Apnic" => format!(
            "{key}: {}\nnetname: IANA-NETBLOCK\ncountry: AU\n",
            range(ip, 4)
        ),
        "Afrinic" => format!(
            "{key}: {}\nnetname: IANA-BLK\ncountry: EU\n",
            range(ip, 128)
        ),
        _ => format!("% No match for {ip}\n"),
    };
    stream.write_all(answer.as_bytes())
}

/// The network around an address in which the last `free` bits vary.
fn range(ip: IpAddr, free: u32) -> String {
    let mask = u128::MAX >> (128 - free);
    match ip {
        IpAddr::V4(ip) => format!(
            "{} - {}",
            Ipv4Addr::from(ip.to_bits() & !mask as u32),
            Ipv4Addr::from(ip.to_bits() | mask as u32)
        ),
        IpAddr::V6(ip) => format!("{}/{}", Ipv6Addr::from(ip.to_bits() & !mask), 128 - free),
    }
}
