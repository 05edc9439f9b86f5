//! Whois (RFC 3912): one line out, a text back.

use std::io::{self, Read, Write};

use super::notice::{self, Notice};
use super::{Listing, Log, Probes, Unmet};
use crate::epp::client::Failure;
use crate::epp::client::route::Address;
use crate::epp::protocol::{is_timeout, wire_name};
use crate::report::{Rule, Severity};
use crate::support::words::{duration, size};

pub(super) static WHOIS_FAILED: Rule = Rule {
    code: "EPP_WHOIS_QUERY_FAILED",
    severity: Severity::Error,
    statement: "Whois answers each query within 10 seconds. A refusal, such as a rate limit, does not count as an answer.",
    source: "ICANN RST EPP §6.6",
    remedy: "Check WhoisIPv4Port43, and that the server does not rate-limit this machine.",
    cases: &[],
};

/// Keys that only the record of a registered domain has.
const REGISTRATION_KEYS: &[&str] = &[
    "registry domain id",
    "creation date",
    "registrar",
    "name server",
    "dnssec",
];

/// Why an answer says nothing about the domain.
#[derive(Debug, PartialEq)]
pub(super) enum NoAnswer<'a> {
    /// The server refuses to answer, in this line.
    Refusal(&'a str),
    Unintelligible,
}

pub(super) fn look_up(
    server: &Address,
    domain: &str,
    probes: &Probes,
    log: &mut Log<'_>,
) -> Result<Listing, Unmet> {
    let failure =
        |cause: String| Failure::new(&WHOIS_FAILED, format!("the Whois server {server} {cause}"));
    let answer = ask(server, domain, probes, log).map_err(|error| {
        if is_timeout(&error) {
            Unmet::TooSlow(failure(format!(
                "took longer than {}",
                duration(probes.timeout)
            )))
        } else {
            Unmet::NotYet(failure(format!("gave no usable answer: {error}")))
        }
    })?;
    listing(&answer, domain).map_err(|no_answer| {
        let cause = match no_answer {
            NoAnswer::Refusal(line) => format!("refused the query: {}", log.quote(line)),
            NoAnswer::Unintelligible => format!(
                "gave neither the domain's record nor a \"not found\": {}",
                log.quote(&answer)
            ),
        };
        Unmet::Refused {
            failure: Box::new(failure(cause)),
            retry_after: None,
        }
    })
}

/// Sends a query, and returns the answer. One that is empty or too long is an error.
pub(super) fn ask(
    server: &Address,
    query: &str,
    probes: &Probes,
    log: &mut Log<'_>,
) -> io::Result<String> {
    let name = format!("the Whois server {server}");
    log.query(&name, query);
    let mut stream = server.connect(probes.timeout)?;
    stream.write_all(format!("{query}\r\n").as_bytes())?;
    // One byte more than the limit is read, to see whether the answer is too long.
    let mut answer = Vec::new();
    stream
        .take(probes.answer_size.saturating_add(1))
        .read_to_end(&mut answer)?;
    let text = String::from_utf8_lossy(&answer).into_owned();
    log.answer(&name, &text);
    if answer.trim_ascii().is_empty() {
        return Err(io::Error::other("it is empty"));
    }
    if answer.len() as u64 > probes.answer_size {
        let limit = size(probes.answer_size);
        let cause = format!("it is longer than {limit} (limit answer-size)");
        return Err(io::Error::other(cause));
    }
    Ok(text)
}

/// A line of the form `key: value`.
pub(super) struct Field<'a> {
    /// It is in lower case, and without the dots that some servers pad it with.
    pub key: String,
    pub value: &'a str,
}

impl<'a> Field<'a> {
    pub fn parse(line: &'a str) -> Option<Self> {
        let (key, value) = line.split_once(':')?;
        let key = key.trim_matches([' ', '\t', '.', '\u{feff}']);
        Some(Self {
            key: key.to_lowercase(),
            value: value.trim(),
        })
    }

    fn starts_record(&self) -> bool {
        self.key == "domain name"
    }

    fn shows_registration(&self) -> bool {
        REGISTRATION_KEYS.contains(&self.key.as_str()) && !self.value.is_empty()
    }

    fn says_signed(&self) -> bool {
        const YES: [&str; 4] = ["signed", "yes", "true", "active"];
        let value = self.value.to_lowercase();
        self.key == "dnssec" && YES.iter().any(|word| value.starts_with(word))
    }
}

/// Reads what an answer says of a domain. A `Domain Name:` line alone does not settle it, since a
/// "not found" or a refusal may repeat the name in one.
pub(super) fn listing<'a>(answer: &'a str, domain: &str) -> Result<Listing, NoAnswer<'a>> {
    let record = record_of(answer, domain);
    let fields = record.as_deref().unwrap_or_default();
    let statuses: Vec<String> = fields
        .iter()
        .filter(|field| field.key.ends_with("status"))
        .map(|field| format!("status: {}", field.value))
        .collect();
    let has_status = |meaning: Notice| {
        statuses
            .iter()
            .any(|status| notice::read(status, domain) == meaning)
    };
    let is_free = has_status(Notice::NotFound);
    if fields.iter().any(Field::shows_registration) && !is_free {
        if fields.iter().any(Field::says_signed) {
            return Ok(Listing::Signed);
        }
        return Ok(Listing::Unsigned);
    }
    match notice::read(answer, domain) {
        Notice::Refusal(line) => Err(NoAnswer::Refusal(line)),
        Notice::NotFound => Ok(Listing::Absent),
        _ if is_free => Ok(Listing::Absent),
        // A status such as `ok` makes it a record, whatever its terms of use say.
        _ if has_status(Notice::Unknown) => Ok(Listing::Unsigned),
        Notice::PossibleRefusal(line) => Err(NoAnswer::Refusal(line)),
        Notice::Unknown if record.is_some() => Ok(Listing::Unsigned),
        Notice::Unknown if answer.to_lowercase().contains(domain) => Ok(Listing::Absent),
        Notice::Unknown => Err(NoAnswer::Unintelligible),
    }
}

/// The fields between the domain's `Domain Name:` line and the next domain's.
fn record_of<'a>(answer: &'a str, domain: &str) -> Option<Vec<Field<'a>>> {
    let mut fields = answer.lines().filter_map(Field::parse);
    fields.find(|field| {
        let name = field.value.split_whitespace().next().map(wire_name);
        field.starts_record() && name.as_deref() == Some(domain)
    })?;
    Some(fields.take_while(|field| !field.starts_record()).collect())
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
            assert_eq!(listing(answer, "a.example"), Ok(expected), "{answer}");
        }
    }

    const TERMS: &str = "\nUse is rate limited. If you send too many queries, you will be blocked.\n\
        A missing record does not mean that a name is available for registration.";

    #[test]
    fn a_free_name_is_absent_however_that_is_worded() {
        for answer in [
            "Domain Name: a.example\nDomain Status: No Object Found",
            "Domain Name: a.example\nStatus: AVAILABLE\nDNSSEC: unsigned",
            "Domain Name: a.example\nRegistration status: free",
            "Domain Name: a.example\nquery_status: 220 Available",
            "Domain Name: a.example\nThe queried object does not exist.",
            "Domain not found.",
            "No Data Found",
            "%ERROR:101: no entries found",
            "a.example is free",
            "This domain name has not been registered.",
        ] {
            for answer in [answer.to_owned(), format!("{answer}{TERMS}")] {
                assert_eq!(
                    listing(&answer, "a.example"),
                    Ok(Listing::Absent),
                    "{answer}"
                );
            }
        }
    }

    #[test]
    fn neither_the_name_nor_the_terms_of_use_hide_a_record() {
        let answer = format!("Domain Name: a.example\nStatus: not available\nRegistrar: R{TERMS}");
        assert_eq!(listing(&answer, "a.example"), Ok(Listing::Unsigned));
        for name in ["error.example", "notfound.example"] {
            let answer = format!("Domain Name: {name}");
            assert_eq!(listing(&answer, name), Ok(Listing::Unsigned));
        }
    }

    #[test]
    fn a_refusal_is_no_answer() {
        for line in [
            "WHOIS LIMIT EXCEEDED",
            "Query quota exceeded, no data found for a.example",
            "%ERROR:201: access denied for 192.0.2.1",
            "Too many connections from your address",
            "Cannot look up a.example, try again later",
            "Service unavailable",
        ] {
            for start in ["", "Domain Name: a.example\n"] {
                let answer = format!("{start}{line}{TERMS}");
                assert_eq!(listing(&answer, "a.example"), Err(NoAnswer::Refusal(line)));
            }
        }
        assert_eq!(
            listing("% Welcome", "a.example"),
            Err(NoAnswer::Unintelligible)
        );
    }
}
