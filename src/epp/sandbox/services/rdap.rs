//! RDAP's domain lookup (RFC 9082, RFC 9083), over plain HTTP.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::epp::protocol::{DeadlineStream, wire_name};
use crate::epp::sandbox::faults::{Fault, View};
use crate::epp::sandbox::listen::PATIENCE;
use crate::epp::sandbox::registry::{Domain, stamp};
use crate::epp::sandbox::state::State;

pub fn serve(state: &State, mut stream: DeadlineStream) -> io::Result<()> {
    let head: Vec<String> = super::lines(&mut stream)
        .take_while(|line| !line.as_ref().is_ok_and(String::is_empty))
        .collect::<io::Result<_>>()?;
    if state.has(&Fault::SlowWhois) {
        std::thread::sleep(PATIENCE);
    }
    let (registry, request) = (
        state.view(View::Directory),
        head.first()
            .map_or(Vec::new(), |line| line.split([' ', '?']).collect()),
    );
    let error =
        |code: u16, title: &'static str| (code, title, json!({"errorCode": code, "title": title}));
    let (code, title, mut body) = match request[..] {
        ["GET" | "HEAD", path, ..] if path.starts_with("/domain/") => {
            let found = registry
                .domains
                .get_key_value(&wire_name(&path["/domain/".len()..]));
            found.map_or(error(404, "Not Found"), |(name, domain)| {
                (200, "OK", describe(name, domain))
            })
        }
        _ => error(400, "Bad Request"),
    };
    body["rdapConformance"] = json!(["rdap_level_0"]);
    let body = body.to_string();
    let head = format!(
        "HTTP/1.1 {code} {title}\r\nContent-Type: application/rdap+json\r\nContent-Length: {}\r\nConnection: close\r\n\r\n",
        body.len()
    );
    stream.write_all(
        (head
            + if request.first() == Some(&"HEAD") {
                ""
            } else {
                &body
            })
        .as_bytes(),
    )
}

fn describe(name: &str, domain: &Domain) -> Value {
    // RFC 8056 §2.
    let words = |status: &String| match &**status {
        "ok" => "active".to_owned(),
        _ => status
            .chars()
            .flat_map(|c| {
                c.is_uppercase()
                    .then_some(' ')
                    .into_iter()
                    .chain(c.to_lowercase())
            })
            .collect(),
    };
    json!({
        "objectClassName": "domain",
        "handle": domain.record.roid,
        "ldhName": name,
        "status": domain.statuses().iter().map(words).collect::<Vec<String>>(),
        "nameservers": domain.name_servers.keys().map(|host| json!({"objectClassName": "nameserver", "ldhName": host})).collect::<Vec<Value>>(),
        "secureDNS": {"delegationSigned": !domain.signing.signers.is_empty()},
        "events": [
            {"eventAction": "registration", "eventDate": stamp(domain.record.created.1)},
            {"eventAction": "expiration", "eventDate": stamp(domain.expiry)},
        ],
    })
}
