//! Asks the regional Internet registries which country an address is registered in.

use std::io;
use std::net::IpAddr;

use super::{Probes, whois};
use crate::epp::client::route::Address;

/// Each RIR's name, as its setting ends, and its public Whois server.
pub(crate) const RIRS: [(&str, &str); 5] = [
    ("Afrinic", "whois.afrinic.net"),
    ("Apnic", "whois.apnic.net"),
    ("Arin", "whois.arin.net"),
    ("Lacnic", "whois.lacnic.net"),
    ("Ripe", "whois.ripe.net"),
];

/// How an RIR marks space that it does not manage, in a network's name or description.
const PLACEHOLDER_NAMES: &[&str] = &[
    "iana-blk",
    "iana-netblock",
    "iana-block",
    "erx-netblock",
    "non-ripe-ncc-managed",
    "not managed by",
    "not allocated to",
    "not administered by",
];

/// The same in ARIN's `NetType`. It lists private and reserved space too, under IANA's own country.
const PLACEHOLDER_TYPES: &[&str] = &[
    "iana special use",
    "iana reserved",
    "allocated to apnic",
    "allocated to ripe",
    "allocated to lacnic",
    "allocated to afrinic",
    "transferred to ",
    "maintained by ",
];

const REFUSALS: &[&str] = &[
    "access denied",
    "rate limit",
    "limit exceeded",
    "try again later",
];

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Network {
    /// As the RIR writes it.
    pub range: String,
    /// The number of its addresses, less one.
    pub span: u128,
    pub country: Option<String>,
}

/// The real networks around `address` that one RIR knows.
pub(crate) fn networks(
    rir: &str,
    server: &Address,
    address: IpAddr,
    probes: &Probes,
) -> io::Result<Vec<Network>> {
    // ARIN gives a mere list where several networks match, unless it is asked for their details.
    let query = if rir == "Arin" {
        format!("n + {address}")
    } else {
        address.to_string()
    };
    let answer = whois::ask(server, &query, probes)?;
    let (lower, found) = (answer.to_lowercase(), read(&answer, address));
    if found.is_empty() && REFUSALS.iter().any(|refusal| lower.contains(refusal)) {
        return Err(io::Error::other("it refuses this client for now"));
    }
    Ok(found)
}

fn read(answer: &str, address: IpAddr) -> Vec<Network> {
    let mut found: Vec<(Option<Network>, bool)> = Vec::new();
    for (key, value) in whois::fields(answer) {
        let (lower, starts) = (
            value.to_lowercase(),
            matches!(&*key, "inetnum" | "inet6num" | "netrange"),
        );
        match found.last_mut() {
            _ if starts => {
                let around = bounds(value, address.is_ipv6())
                    .filter(|(first, last)| (*first..=*last).contains(&number(address)));
                found.push((
                    around.map(|(first, last)| Network {
                        range: value.to_owned(),
                        span: last - first,
                        country: None,
                    }),
                    false,
                ));
            }
            // The first country after a network is its own, or in ARIN's layout its holder's.
            Some((Some(network), _)) if key == "country" && network.country.is_none() => {
                network.country = value.split([' ', '#']).next().map(str::to_uppercase);
            }
            Some((_, is_placeholder)) => {
                let marks = match &*key {
                    "nettype" => PLACEHOLDER_TYPES,
                    "netname" | "descr" => PLACEHOLDER_NAMES,
                    _ => &[],
                };
                *is_placeholder |= marks.iter().any(|mark| lower.contains(mark));
            }
            None => {}
        }
    }
    // A /8 of IPv4 or a /12 of IPv6 that is some country's is as specific as any; the whole space is no one's.
    let is_real = |network: &Network| {
        network.span < if address.is_ipv6() { 1 << 124 } else { 1 << 24 }
            && network.country.as_deref() != Some("ZZ")
    };
    found
        .into_iter()
        .filter(|(_, is_placeholder)| !is_placeholder)
        .filter_map(|(network, _)| network)
        .filter(is_real)
        .collect()
}

/// The first and last address of `a - b` or `a/n`, where LACNIC leaves trailing zeros out of `a`.
fn bounds(range: &str, is_v6: bool) -> Option<(u128, u128)> {
    let address = |text: &str| {
        let padding = if is_v6 {
            0
        } else {
            3usize.saturating_sub(text.matches('.').count())
        };
        (text.trim().to_owned() + &".0".repeat(padding))
            .parse::<IpAddr>()
            .ok()
            .filter(|address| address.is_ipv6() == is_v6)
            .map(number)
    };
    if let Some((first, last)) = range.split_once('-') {
        return address(first).zip(address(last));
    }
    let (first, length) = range.split_once('/')?;
    let free = (if is_v6 { 128u32 } else { 32 }).checked_sub(length.trim().parse().ok()?)?;
    let mask = u128::MAX.checked_shr(128 - free).unwrap_or(0);
    address(first).map(|first| (first & !mask, first | mask))
}

fn number(address: IpAddr) -> u128 {
    match address {
        IpAddr::V4(address) => address.to_bits().into(),
        IpAddr::V6(address) => address.to_bits(),
    }
}

#[cfg(test)]
mod tests {
    use super::read;

    fn countries(answer: &str, address: &str) -> Vec<(u128, String)> {
        read(answer, address.parse().unwrap())
            .into_iter()
            .map(|network| (network.span, network.country.unwrap_or_default()))
            .collect()
    }

    #[test]
    fn each_layout_gives_its_networks_and_their_own_country() {
        let ripe =
            "inetnum: 192.0.2.0 - 192.0.2.127\ncountry: se\n\norganisation: X\ncountry: DE\n";
        assert_eq!(countries(ripe, "192.0.2.9"), [(127, "SE".into())]);
        assert_eq!(countries(ripe, "192.0.2.200"), []);
        let arin = "NetRange: 192.0.0.0 - 192.0.255.255\nNetType: Direct Allocation\nCountry: US\nNetRange: 192.0.2.0 - 192.0.2.15\nCountry: CA\n";
        assert_eq!(
            countries(arin, "192.0.2.9"),
            [(65_535, "US".into()), (15, "CA".into())]
        );
        assert_eq!(
            countries("inetnum: 192.0.2/24\ncountry: BR", "192.0.2.9"),
            [(255, "BR".into())]
        );
        assert_eq!(
            countries("inet6num: 2001:db8::/120\ncountry: CN", "2001:db8::9"),
            [(255, "CN".into())]
        );
    }

    #[test]
    fn placeholders_are_no_answer() {
        for answer in [
            "inetnum: 0.0.0.0 - 255.255.255.255\ncountry: EU # Country is really world wide",
            "inetnum: 192.0.2.0 - 192.0.2.255\nnetname: NON-RIPE-NCC-MANAGED-ADDRESS-BLOCK\ncountry: EU",
            "inetnum: 192.0.0.0 - 192.255.255.255\nnetname: ERX-NETBLOCK\ncountry: AU",
            "NetRange: 192.0.0.0 - 192.255.255.255\nNetType: Allocated to RIPE NCC\nCountry: NL",
            "NetRange: 192.0.2.0 - 192.0.2.255\nNetType: Early Registrations, Transferred to APNIC\nCountry: AU",
            "NetRange: 192.0.2.0 - 192.0.2.255\nNetType: IANA Special Use\nCountry: US",
        ] {
            assert_eq!(countries(answer, "192.0.2.9"), [], "{answer}");
        }
        assert_eq!(countries("inet6num: ::/0\ncountry: EU", "2001:db8::9"), []);
    }
}
