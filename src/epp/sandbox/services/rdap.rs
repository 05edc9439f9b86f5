//! RDAP's domain lookup (RFC 9082, RFC 9083), over plain HTTP.

use std::io::{self, Write};

use serde_json::{Value, json};
use ureq::http::StatusCode;

use super::{delay_if_slow, query_lines};
use crate::epp::protocol::{DeadlineStream, wire_name};
use crate::epp::sandbox::registry::{Domain, Registry, timestamp};
use crate::epp::sandbox::state::{State, View};

pub fn serve(state: &State, mut stream: DeadlineStream) -> io::Result<()> {
    let request_line = read_request_line(&mut stream)?;
    delay_if_slow(state);
    let mut words = request_line.split([' ', '?']);
    let method = words.next().unwrap_or_default();
    let path = words.next().unwrap_or_default();

    let mut status = StatusCode::OK;
    let mut object = match look_up(&state.view(View::Directory), method, path) {
        Ok(object) => object,
        Err(error) => {
            status = error;
            json!({"errorCode": error.as_u16(), "title": error.canonical_reason()})
        }
    };
    object["rdapConformance"] = json!(["rdap_level_0"]);
    let body = object.to_string();

    let mut response = format!(
        "HTTP/1.1 {status}\r\n\
         Content-Type: application/rdap+json\r\n\
         Content-Length: {}\r\n\
         Connection: close\r\n\r\n",
        body.len()
    );
    if method != "HEAD" {
        response += &body;
    }
    stream.write_all(response.as_bytes())
}

/// Reads the head of a request, and returns its first line.
fn read_request_line(stream: &mut DeadlineStream) -> io::Result<String> {
    let mut first_line = None;
    for line in query_lines(stream) {
        let line = line?;
        if line.is_empty() {
            break;
        }
        first_line.get_or_insert(line);
    }
    Ok(first_line.unwrap_or_default())
}

fn look_up(registry: &Registry, method: &str, path: &str) -> Result<Value, StatusCode> {
    if !matches!(method, "GET" | "HEAD") {
        return Err(StatusCode::BAD_REQUEST);
    }
    let Some(name) = path.strip_prefix("/domain/").map(wire_name) else {
        return Err(StatusCode::BAD_REQUEST);
    };
    let domain = registry.domains.get(&name).ok_or(StatusCode::NOT_FOUND)?;
    Ok(domain_object(&name, domain))
}

fn domain_object(name: &str, domain: &Domain) -> Value {
    let statuses: Vec<String> = domain
        .statuses()
        .iter()
        .map(|status| rdap_status(status))
        .collect();
    let name_servers: Vec<Value> = domain
        .name_servers
        .keys()
        .map(|host| json!({"objectClassName": "nameserver", "ldhName": host}))
        .collect();
    json!({
        "objectClassName": "domain",
        "handle": domain.record.roid,
        "ldhName": name,
        "status": statuses,
        "nameservers": name_servers,
        "secureDNS": {"delegationSigned": domain.sec_dns.is_signed()},
        "events": [
            {"eventAction": "registration", "eventDate": timestamp(domain.record.created.at)},
            {"eventAction": "expiration", "eventDate": timestamp(domain.expiry)},
        ],
    })
}

/// RDAP writes EPP's `clientHold` as `client hold`, and its `ok` as `active` (RFC 8056 §2).
fn rdap_status(epp_status: &str) -> String {
    if epp_status == "ok" {
        return "active".to_owned();
    }
    let mut words = String::new();
    for letter in epp_status.chars() {
        if letter.is_uppercase() {
            words.push(' ');
        }
        words.extend(letter.to_lowercase());
    }
    words
}
