//! Asks the regional Internet registries which country an address is registered in.

use std::io;
use std::net::IpAddr;
use std::sync::LazyLock;

use regex::Regex;

use super::address_range::{Family, to_number};
use super::notice::{self, Notice, any_of};
use super::whois::{self, Field};
use super::{Log, Probes};
use crate::epp::client::route::Address;

/// Each RIR's name as the setting `RirWhois…` spells it, with its public Whois server.
pub(crate) const RIRS: [(&str, &str); 5] = [
    ("Afrinic", "whois.afrinic.net"),
    ("Apnic", "whois.apnic.net"),
    ("Arin", "whois.arin.net"),
    ("Lacnic", "whois.lacnic.net"),
    ("Ripe", "whois.ripe.net"),
];

/// How an RIR marks space that it does not manage or has not given out. The patterns are matched
/// against a network's `key: value` lines.
static PLACEHOLDER: LazyLock<Regex> = LazyLock::new(|| {
    any_of(&[
        r"^netname: (iana-(blk|block|netblock)|erx-netblock|non-ripe-ncc-managed|stub-\d|apnic-ap\b)",
        r"^netname: (afrinic|apnic|arin|lacnic|ripe)-cidr-block",
        r"^(netname|descr): .*not (allocated|managed|administered) (by|to) (the )?(afrinic|apnic|arin|lacnic|ripe)",
        r"^descr: (transferred to the \w+ region|early registration addresses)",
        // ARIN lists private and reserved space too, under IANA's own country.
        r"^nettype: .*(iana special use|iana reserved|allocated to |transferred to |maintained by )",
        r"^country: zz",
    ])
});

/// The codes that RIPE and APNIC allow in place of a country.
const REGIONS: &[&str] = &["EU", "AP"];

/// The size of an IPv4 /8. No wider network belongs to one country.
const MAX_IPV4_NETWORK_SIZE: u128 = 1 << 24;
/// The size of an IPv6 /4.
const MAX_IPV6_NETWORK_SIZE: u128 = 1 << 124;

/// A network that an RIR has given out.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Network {
    pub rir: String,
    /// The range, as the RIR writes it.
    pub range: String,
    /// The number of its addresses, less one.
    pub span: u128,
    pub countries: Vec<String>,
}

/// A network as an answer has it.
struct Entry<'a> {
    range: &'a str,
    layout: Layout,
    fields: Vec<Field<'a>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    /// The network's fields are one paragraph. All RIRs but ARIN write this.
    Ripe,
    /// The country is in a later paragraph, which is about the network's holder.
    Arin,
}

/// The real networks around `address` that one RIR knows.
pub(crate) fn networks(
    rir: &str,
    server: &Address,
    address: IpAddr,
    probes: &Probes,
    log: &mut Log<'_>,
) -> io::Result<Vec<Network>> {
    // ARIN gives a mere list where several networks match, unless it is asked for their details.
    let query = if rir == "Arin" {
        format!("n + {address}")
    } else {
        address.to_string()
    };
    let answer = whois::ask(server, &query, probes, log)?;
    read(rir, &answer, address)
        .map_err(|words| io::Error::other(format!("it says {}", log.quote(words))))
}

/// An answer must have a network, or say that there is none. Any other is a refusal, however it is
/// worded, and the error holds its telling part.
pub(super) fn read<'a>(
    rir: &str,
    answer: &'a str,
    address: IpAddr,
) -> Result<Vec<Network>, &'a str> {
    let entries = entries(answer);
    let is_from_nic_br = is_from_nic_br(answer);
    let family = Family::of(address);
    let max_size = match family {
        Family::V4 => MAX_IPV4_NETWORK_SIZE,
        Family::V6 => MAX_IPV6_NETWORK_SIZE,
    };
    let mut networks = Vec::new();
    for entry in entries.iter().filter(|entry| !entry.is_placeholder()) {
        let range = family.parse_range(entry.range).ok_or(entry.range)?;
        if !range.contains(&to_number(address)) {
            continue;
        }
        let span = range.end() - range.start();
        if span >= max_size {
            continue;
        }
        let mut countries = entry.countries();
        if countries.is_empty() && is_from_nic_br {
            countries.push("BR".to_owned());
        }
        networks.push(Network {
            rir: rir.to_uppercase(),
            range: entry.range.to_owned(),
            span,
            countries,
        });
    }
    // ARIN gives the narrowest network last, so an answer that it breaks off may lack it.
    let may_lack_one =
        networks.is_empty() || entries.iter().any(|entry| entry.layout == Layout::Arin);
    match notice::read(answer, &address.to_string()) {
        Notice::Refusal(line) if may_lack_one => Err(line),
        Notice::PossibleRefusal(line) if entries.is_empty() => Err(line),
        Notice::Unknown if entries.is_empty() => Err(answer),
        _ => Ok(networks),
    }
}

/// Each network with its own fields, and without those of the contacts and routes that follow it.
fn entries(answer: &str) -> Vec<Entry<'_>> {
    let mut entries: Vec<Entry> = Vec::new();
    let mut is_in_entry = false;
    for line in answer.lines() {
        let Some(field) = Field::parse(line) else {
            // An empty line ends an entry, except in ARIN's layout.
            if line.trim().is_empty() {
                is_in_entry = entries
                    .last()
                    .is_some_and(|entry| entry.layout == Layout::Arin);
            }
            continue;
        };
        if let Some(entry) = Entry::started_by(&field) {
            entries.push(entry);
            is_in_entry = true;
        } else if is_in_entry && let Some(entry) = entries.last_mut() {
            entry.fields.push(field);
        }
    }
    entries
}

/// LACNIC passes on the answers of Brazil's national registry, which often have no country.
fn is_from_nic_br(answer: &str) -> bool {
    answer.to_lowercase().lines().any(|line| {
        line.starts_with("nic-hdl-br:")
            || (line.starts_with('%') && line.contains("copyright") && line.contains("nic.br"))
    })
}

impl<'a> Entry<'a> {
    /// A new entry, if the field is the first of a network.
    fn started_by(field: &Field<'a>) -> Option<Self> {
        let layout = match field.key.as_str() {
            "inetnum" | "inet6num" => Layout::Ripe,
            "netrange" => Layout::Arin,
            _ => return None,
        };
        Some(Self {
            range: field.value,
            layout,
            fields: Vec::new(),
        })
    }

    fn is_placeholder(&self) -> bool {
        self.fields
            .iter()
            .any(|Field { key, value }| PLACEHOLDER.is_match(&format!("{key}: {value}")))
    }

    fn countries(&self) -> Vec<String> {
        let mut countries = Vec::new();
        for field in self.fields.iter().filter(|field| field.key == "country") {
            // A comment may follow the code.
            let first_word = field.value.split([' ', '\t', '#']).next();
            let code = first_word.unwrap_or_default().to_uppercase();
            if !code.is_empty() && !REGIONS.contains(&code.as_str()) {
                countries.push(code);
            }
            // In ARIN's layout, only the first country is the holder's.
            if self.layout == Layout::Arin {
                break;
            }
        }
        countries
    }
}

#[cfg(test)]
mod tests {
    use super::read;

    fn countries(answer: &str, address: &str) -> Vec<(u128, String)> {
        read("Ripe", answer, address.parse().unwrap())
            .unwrap()
            .into_iter()
            .map(|network| (network.span, network.countries.join(" ")))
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
            "inetnum: 192.0.0.0 - 192.255.255.255\ndescr: Not allocated by APNIC\ncountry: AU",
            "inetnum: 192.0.2.0/24\ndescr: Transferred to the ARIN region on 2020-01-01\ncountry: AU",
            "inetnum: 192.0.2.0/24\ncountry: ZZ",
            "NetRange: 192.0.0.0 - 192.255.255.255\nNetType: Allocated to ARIN\n\nCountry: US",
            "%ERROR:101: no entries found",
            "No match found for n + 192.0.2.9.",
            "% Unallocated and unassigned in LACNIC block: 192.0.2.9",
            "NetRange: 192.0.0.0 - 192.255.255.255\nNetType: Allocated to RIPE NCC\nCountry: NL",
            "NetRange: 192.0.2.0 - 192.0.2.255\nNetType: Early Registrations, Transferred to APNIC\nCountry: AU",
            "NetRange: 192.0.2.0 - 192.0.2.255\nNetType: IANA Special Use\nCountry: US",
        ] {
            assert_eq!(countries(answer, "192.0.2.9"), [], "{answer}");
        }
        assert_eq!(countries("inet6num: ::/0\ncountry: EU", "2001:db8::9"), []);
    }

    #[test]
    fn a_network_has_its_own_countries_and_no_others() {
        for (rest, expected) in [
            ("country: SE\ncountry: no # Oslo", "SE NO"),
            ("country: EU", ""),
            ("\nperson: A\ncountry: DE", ""),
            ("\nnic-hdl-br: EXA1\ncountry: US", "BR"),
            (
                "\n% Copyright (c) Nic.br\n% Query rate limit exceeded.",
                "BR",
            ),
            ("descr: not managed by us\ncountry: SE", "SE"),
            (
                "country: SE\n\nroute: 192.0.0.0/8\ndescr: Not allocated by APNIC",
                "SE",
            ),
        ] {
            let answer = format!("inetnum: 192.0.2.0/24\n{rest}");
            assert_eq!(
                countries(&answer, "192.0.2.9"),
                [(255, expected.into())],
                "{rest}"
            );
        }
    }

    #[test]
    fn a_refusal_in_any_words_is_an_error() {
        for answer in [
            "%ERROR:201: access denied for 192.0.2.1",
            "%ERROR:305: connection has been closed",
            "% Query rate limit exceeded",
            "% Permission denied.",
            "Unable to service request due to high volume.",
            "% The WHOIS is temporary unable to query ARIN",
            "% Volte mais tarde",
            "inetnum: unreadable\ncountry: SE",
            "NetRange: 192.0.0.0 - 192.0.255.255\nCountry: US\n\nQuery rate limit exceeded",
        ] {
            let outcome = read("Arin", answer, "192.0.2.9".parse().unwrap());
            assert!(outcome.is_err(), "{answer}");
        }
    }
}
