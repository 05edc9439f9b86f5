//! Whois for domains (RFC 3912), with the keys that gTLDs use.

use std::io::{self, Write};

use crate::epp::protocol::{DeadlineStream, wire_name};
use crate::epp::sandbox::faults::{Fault, View};
use crate::epp::sandbox::listen::PATIENCE;
use crate::epp::sandbox::registry::stamp;
use crate::epp::sandbox::state::State;

pub fn serve(state: &State, mut stream: DeadlineStream) -> io::Result<()> {
    let query = super::lines(&mut stream)
        .next()
        .transpose()?
        .unwrap_or_default();
    if state.has(&Fault::SlowWhois) {
        std::thread::sleep(PATIENCE);
    }
    // The name may follow a keyword, as in "domain NAME".
    let (registry, name) = (
        state.view(View::Directory),
        wire_name(query.split_whitespace().last().unwrap_or_default()),
    );
    let Some(domain) = registry.domains.get(&name) else {
        return write!(stream, "No match for \"{name}\".\r\n");
    };
    let mut fields: Vec<(&str, String)> = vec![
        ("Domain Name", name.to_uppercase()),
        ("Registry Domain ID", domain.record.roid.clone()),
        ("Creation Date", stamp(domain.record.created.1)),
        ("Registry Expiry Date", stamp(domain.expiry)),
        ("Registrar", domain.record.sponsor.clone()),
    ];
    fields.extend(
        domain
            .statuses()
            .into_iter()
            .map(|status| ("Domain Status", status)),
    );
    fields.extend(
        domain
            .name_servers
            .keys()
            .map(|host| ("Name Server", host.to_uppercase())),
    );
    fields.push((
        "DNSSEC",
        if domain.signing.signers.is_empty() {
            "unsigned"
        } else {
            "signedDelegation"
        }
        .to_owned(),
    ));
    stream.write_all(
        fields
            .iter()
            .map(|(key, value)| format!("{key}: {value}\r\n"))
            .collect::<String>()
            .as_bytes(),
    )
}
