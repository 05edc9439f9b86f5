//! Whois (RFC 3912): one line out, a text back.

use std::io::{self, Read, Write};

use super::{Listing, Probes, Unmet};
use crate::epp::client::route::Address;
use crate::epp::failure::Failure;
use crate::epp::protocol::{is_timeout, wire_name};
use crate::report::catalogue::epp::WHOIS_FAILED;
use crate::words::{duration, size};

pub(super) fn look_up(server: &Address, domain: &str, probes: &Probes) -> Result<Listing, Unmet> {
    let failure =
        |cause: String| Failure::new(&WHOIS_FAILED, format!("the Whois server {server} {cause}"));
    match ask(server, domain, probes) {
        Ok(answer) => Ok(listing(&answer, domain)),
        Err(error) if is_timeout(&error) => Err(Unmet::TooSlow(failure(format!(
            "took longer than {}",
            duration(probes.timeout)
        )))),
        Err(error) => Err(Unmet::NotYet(failure(format!(
            "gave no usable answer: {error}"
        )))),
    }
}

pub(super) fn ask(server: &Address, query: &str, probes: &Probes) -> io::Result<String> {
    let (mut stream, mut answer) = (server.connect(probes.timeout)?, Vec::new());
    stream.write_all(format!("{query}\r\n").as_bytes())?;
    stream
        .take(probes.answer_size.saturating_add(1))
        .read_to_end(&mut answer)?;
    match answer.len() as u64 {
        _ if answer.trim_ascii().is_empty() => Err(io::Error::other("it is empty")),
        length if length > probes.answer_size => Err(io::Error::other(format!(
            "it is longer than {} (limit answer-size)",
            size(probes.answer_size)
        ))),
        _ => Ok(String::from_utf8_lossy(&answer).into_owned()),
    }
}

/// The lines of the form `key: value`, with the key in lower case.
pub(super) fn fields(answer: &str) -> impl Iterator<Item = (String, &str)> {
    answer
        .lines()
        .filter_map(|line| line.split_once(':'))
        .map(|(key, value)| {
            (
                key.trim_matches([' ', '\t', '.', '\u{feff}'])
                    .to_lowercase(),
                value.trim(),
            )
        })
}

/// Servers say "not found" in many ways, and often repeat the name. Only a `Domain Name:` line counts.
fn listing(answer: &str, domain: &str) -> Listing {
    let is_name = |(key, _): &(String, &str)| key == "domain name";
    let mut record = fields(answer).skip_while(|field| {
        !is_name(field)
            || field.1.split_whitespace().next().map(wire_name).as_deref() != Some(domain)
    });
    if record.next().is_none() {
        return Listing::Absent;
    }
    let is_signed = |(key, value): (String, &str)| {
        key == "dnssec"
            && ["signed", "yes", "true", "active"]
                .iter()
                .any(|word| value.to_lowercase().starts_with(word))
    };
    if record.take_while(|field| !is_name(field)).any(is_signed) {
        Listing::Signed
    } else {
        Listing::Unsigned
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_domains_own_record_counts() {
        for (answer, expected) in [
            ("No match for \"A.EXAMPLE\".", Listing::Absent),
            (
                "Query: a.example\nDomain not found: a.example",
                Listing::Absent,
            ),
            (
                "Domain Name: aa.example\nDNSSEC: signedDelegation",
                Listing::Absent,
            ),
            (
                "   Domain Name: A.EXAMPLE\r\n   DNSSEC: unsigned\r\n",
                Listing::Unsigned,
            ),
            (
                "Domain Name: a.example\nDomain Name: b.example\nDNSSEC: signedDelegation",
                Listing::Unsigned,
            ),
            (
                "domain name....: a.example.\ndnssec: Signed",
                Listing::Signed,
            ),
            (
                "Domain Name: a.example\nDNSSEC: signedDelegation",
                Listing::Signed,
            ),
        ] {
            assert_eq!(listing(answer, "a.example"), expected, "{answer}");
        }
    }
}
