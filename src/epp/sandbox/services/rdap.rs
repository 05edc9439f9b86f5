//! RDAP's lookups of domains, name servers and entities (RFC 9082), over plain HTTP.

use std::io::{self, Write};

use serde_json::{Value, json};
use ureq::http::StatusCode;

use super::{delay_if_slow, query_lines, rdap_objects};
use crate::epp::protocol::{DeadlineStream, wire_name};
use crate::epp::sandbox::registry::Registry;
use crate::epp::sandbox::state::{Fault, State, View};

/// The registry's own service.
pub fn serve(state: &State, stream: DeadlineStream) -> io::Result<()> {
    answer(state, stream, |method, path| {
        look_up(&state.view(View::Directory), method, path)
    })
}

/// The gateway's service, which shows the registry as the gateway sees it.
pub fn serve_gateway(state: &State, stream: DeadlineStream) -> io::Result<()> {
    answer(state, stream, |method, path| {
        let mut object = look_up(&state.view(View::Gateway), method, path)?;
        if state.has_fault(&Fault::GatewayDiverges) {
            object["handle"] = json!("gateway");
        }
        Ok(object)
    })
}

/// `find` takes a request's method and path.
fn answer(
    state: &State,
    mut stream: DeadlineStream,
    find: impl Fn(&str, &str) -> Result<Value, StatusCode>,
) -> io::Result<()> {
    let request_line = read_request_line(&mut stream)?;
    delay_if_slow(state);
    let mut words = request_line.split([' ', '?']);
    let method = words.next().unwrap_or_default();
    let path = words.next().unwrap_or_default();

    let mut status = StatusCode::OK;
    let mut object = match find(method, path) {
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
    let segments: Vec<&str> = path.split('/').collect();
    let object = match segments[..] {
        ["", "domain", name] => rdap_objects::domain(registry, &wire_name(name)),
        ["", "nameserver", name] => rdap_objects::name_server(registry, &wire_name(name)),
        ["", "entity", handle] => rdap_objects::entity(registry, handle),
        _ => return Err(StatusCode::BAD_REQUEST),
    };
    object.ok_or(StatusCode::NOT_FOUND)
}
