//! Asks a TLD's own name server, which answers for a domain with a referral.

use std::collections::BTreeSet;
use std::io::{self, Read, Write};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, UdpSocket};
use std::time::{Duration, Instant};

use hickory_proto::op::{Edns, Message, MessageType, Query, ResponseCode};
use hickory_proto::rr::{Name, RData, Record, RecordType};

use super::Log;
use crate::epp::client::route::Address;
use crate::epp::protocol::dnssec::Ds;
use crate::epp::protocol::{is_timeout, wire_name};

const TRIES: u32 = 3;

/// The QR and TC bits, in the third byte of a message (RFC 1035 §4.1.1).
const TRUNCATED_RESPONSE: u8 = 0x82;

pub(super) struct Referral {
    pub name_servers: BTreeSet<String>,
    additional: Vec<Record>,
}

impl Referral {
    pub fn glue_of(&self, host: &str) -> BTreeSet<IpAddr> {
        let addresses = self
            .additional
            .iter()
            .filter(|record| is_owned_by(record, host))
            .filter_map(|record| match record.data {
                RData::A(address) => Some(address.0.into()),
                RData::AAAA(address) => Some(address.0.into()),
                _ => None,
            });
        addresses.collect()
    }
}

/// The domain's delegation, or `None` for NXDOMAIN.
pub(super) fn referral(
    server: &Address,
    domain: &str,
    timeout: Duration,
    log: &mut Log<'_>,
) -> io::Result<Option<Referral>> {
    let Some(answer) = ask(server, domain, RecordType::NS, timeout, log)? else {
        return Ok(None);
    };
    // A server that has the child zone too puts them in the answer section.
    let own = answer
        .authorities
        .iter()
        .chain(&answer.answers)
        .filter(|record| is_owned_by(record, domain));
    let name_servers = own.filter_map(|record| {
        if let RData::NS(host) = &record.data {
            Some(wire_name(&host.0.to_ascii()))
        } else {
            None
        }
    });
    let name_servers: BTreeSet<String> = name_servers.collect();
    if name_servers.is_empty() && !answer.metadata.authoritative {
        return Err(io::Error::other(
            "it is not authoritative for the zone above the domain",
        ));
    }
    Ok(Some(Referral {
        name_servers,
        additional: answer.additionals,
    }))
}

pub(super) fn ds_records(
    server: &Address,
    domain: &str,
    timeout: Duration,
    log: &mut Log<'_>,
) -> io::Result<BTreeSet<Ds>> {
    let answers = ask(server, domain, RecordType::DS, timeout, log)?
        .map(|answer| answer.answers)
        .unwrap_or_default();
    let records = answers
        .iter()
        .filter(|record| is_owned_by(record, domain))
        .filter_map(ds_of);
    Ok(records.collect())
}

fn ds_of(record: &Record) -> Option<Ds> {
    match &record.data {
        RData::Unknown {
            code: RecordType::DS,
            rdata,
        } => Ds::from_rdata(&rdata.anything),
        _ => None,
    }
}

fn is_owned_by(record: &Record, name: &str) -> bool {
    wire_name(&record.name.to_ascii()) == name
}

/// The answer, or `None` for NXDOMAIN.
fn ask(
    server: &Address,
    domain: &str,
    kind: RecordType,
    timeout: Duration,
    log: &mut Log<'_>,
) -> io::Result<Option<Message>> {
    let (mut query, mut edns) = (Message::query(), Edns::new());
    edns.set_max_payload(1232);
    query
        .add_query(Query::query(
            Name::from_ascii(format!("{domain}.")).map_err(io::Error::other)?,
            kind,
        ))
        .set_edns(edns);
    let name = format!("the name server {server}");
    let question = format!("{domain}. {kind}");
    log.query(&name, &question);
    let answer = match over_udp(server.resolve()?, &query, timeout)? {
        Datagram::Whole(answer) => answer,
        Datagram::Truncated => {
            log.answer(&name, "truncated");
            log.query(&format!("{name} over TCP"), &question);
            over_tcp(server, &query, timeout)?
        }
    };
    log.answer(&name, &describe(&answer));
    match answer.metadata.response_code {
        ResponseCode::NoError => Ok(Some(answer)),
        ResponseCode::NXDomain => Ok(None),
        other => Err(io::Error::other(format!("it answered \"{other}\""))),
    }
}

/// The response code, and then each record with its section.
fn describe(answer: &Message) -> String {
    let mut lines = vec![format!("{:?}", answer.metadata.response_code).to_uppercase()];
    if answer.metadata.authoritative {
        lines[0] += ", authoritative";
    }
    for (section, records) in [
        ("answer", &answer.answers),
        ("authority", &answer.authorities),
        ("additional", &answer.additionals),
    ] {
        for record in records {
            let data = ds_of(record).map_or_else(|| record.data.to_string(), |ds| ds.to_string());
            let owner = record.name.to_ascii();
            lines.push(format!(
                "{section}: {owner} {} {data}",
                record.record_type()
            ));
        }
    }
    lines.join("\n")
}

fn over_tcp(server: &Address, query: &Message, timeout: Duration) -> io::Result<Message> {
    let mut stream = server.connect(timeout)?;
    let bytes = query.to_vec().map_err(io::Error::other)?;
    stream.write_all(&[&(bytes.len() as u16).to_be_bytes(), &bytes[..]].concat())?;
    let mut length = [0; 2];
    stream.read_exact(&mut length)?;
    let mut bytes = vec![0; u16::from_be_bytes(length).into()];
    stream.read_exact(&mut bytes)?;
    answer_to(query, &bytes)
        .filter(|answer| !answer.metadata.truncation)
        .ok_or_else(|| io::Error::other("the answer over TCP is malformed or truncated"))
}

enum Datagram {
    Whole(Message),
    Truncated,
}

fn over_udp(server: SocketAddr, query: &Message, timeout: Duration) -> io::Result<Datagram> {
    let any: IpAddr = if server.is_ipv4() {
        Ipv4Addr::UNSPECIFIED.into()
    } else {
        Ipv6Addr::UNSPECIFIED.into()
    };
    let (socket, mut buffer) = (UdpSocket::bind((any, 0))?, vec![0; 65_535]);
    socket.connect(server)?;
    let mut cause = io::Error::from(io::ErrorKind::TimedOut);
    for _ in 0..TRIES {
        socket.send(&query.to_vec().map_err(io::Error::other)?)?;
        let deadline = Instant::now() + timeout / TRIES;
        while let Some(left) = deadline
            .checked_duration_since(Instant::now())
            .filter(|left| !left.is_zero())
        {
            socket.set_read_timeout(Some(left))?;
            let bytes = match socket.recv(&mut buffer) {
                Ok(length) => &buffer[..length],
                Err(error) if is_timeout(&error) || error.kind() == io::ErrorKind::Interrupted => {
                    continue;
                }
                Err(error) => return Err(error),
            };
            let Some([flags, ..]) = bytes.strip_prefix(&query.metadata.id.to_be_bytes()) else {
                continue;
            };
            // A truncated answer may end in mid-record, so it is not parsed (RFC 2181 §9).
            if flags & TRUNCATED_RESPONSE == TRUNCATED_RESPONSE {
                return Ok(Datagram::Truncated);
            }
            match answer_to(query, bytes) {
                Some(answer) => return Ok(Datagram::Whole(answer)),
                None => cause = io::Error::other("it is malformed, or is for another question"),
            }
        }
    }
    Err(cause)
}

fn answer_to(query: &Message, bytes: &[u8]) -> Option<Message> {
    let answer = Message::from_vec(bytes).ok()?;
    let is_refusal = answer.queries.is_empty()
        && !matches!(
            answer.metadata.response_code,
            ResponseCode::NoError | ResponseCode::NXDomain
        );
    let is_ours =
        answer.metadata.id == query.metadata.id && (answer.queries == query.queries || is_refusal);
    (is_ours && answer.metadata.message_type == MessageType::Response).then_some(answer)
}
