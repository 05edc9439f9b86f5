//! Whois for domains (RFC 3912), with the keys that gTLDs use.

use std::io::{self, Write};

use super::{delay_if_slow, read_whois_query};
use crate::epp::protocol::{DeadlineStream, wire_name};
use crate::epp::sandbox::registry::{Domain, timestamp};
use crate::epp::sandbox::state::{State, View};

pub fn serve(state: &State, mut stream: DeadlineStream) -> io::Result<()> {
    let name = wire_name(&read_whois_query(&mut stream)?);
    delay_if_slow(state);
    let registry = state.view(View::Directory);
    let answer = match registry.domains.get(&name) {
        Some(domain) => domain_record(&name, domain),
        None => format!("No match for \"{name}\".\r\n"),
    };
    stream.write_all(answer.as_bytes())
}

fn domain_record(name: &str, domain: &Domain) -> String {
    let mut text = String::new();
    let mut add = |key: &str, value: &str| text += &format!("{key}: {value}\r\n");
    add("Domain Name", &name.to_uppercase());
    add("Registry Domain ID", &domain.record.roid);
    add("Creation Date", &timestamp(domain.record.created.at));
    add("Registry Expiry Date", &timestamp(domain.expiry));
    add("Registrar", &domain.record.sponsor);
    for status in domain.statuses() {
        add("Domain Status", &status);
    }
    for host in domain.name_servers.keys() {
        add("Name Server", &host.to_uppercase());
    }
    if domain.sec_dns.is_signed() {
        add("DNSSEC", "signedDelegation");
    } else {
        add("DNSSEC", "unsigned");
    }
    text
}
