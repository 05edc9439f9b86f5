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

/// The time for one query, unless the user allows less.
pub(crate) const TIMEOUT: Duration = Duration::from_secs(10);
/// How often a query is sent over UDP. The tries share the timeout.
const UDP_TRIES: u32 = 3;
/// The size of UDP answer that is asked for. It fits the smallest IPv6 packet unfragmented.
const EDNS_PAYLOAD_SIZE: u16 = 1232;
const MAX_MESSAGE_SIZE: usize = 65_535;

/// The QR and TC bits, in the third byte of a message (RFC 1035 §4.1.1).
const TRUNCATED_RESPONSE: u8 = 0x82;

/// What the parent zone says of a domain's name servers.
pub(crate) struct Referral {
    pub name_servers: BTreeSet<String>,
    additional: Vec<Record>,
}

impl Referral {
    pub fn glue_of(&self, host: &str) -> BTreeSet<IpAddr> {
        addresses_in(&self.additional, host).collect()
    }
}

/// The domain's delegation, or `None` for NXDOMAIN.
pub(crate) fn referral(
    server: &Address,
    domain: &str,
    timeout: Duration,
    log: &mut Log<'_>,
) -> io::Result<Option<Referral>> {
    let Some(answer) = ask(server, domain, RecordType::NS, timeout, log)? else {
        return Ok(None);
    };
    let mut name_servers = BTreeSet::new();
    // A server that has the child zone too puts the NS records in the answer section.
    for record in owned_by(&answer.authorities, domain).chain(owned_by(&answer.answers, domain)) {
        if let RData::NS(host) = &record.data {
            name_servers.insert(wire_name(&host.0.to_ascii()));
        }
    }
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

/// The addresses that the server gives for a host, as answers or as glue, when it is asked for A
/// and AAAA records.
pub(crate) fn addresses(
    server: &Address,
    host: &str,
    timeout: Duration,
    log: &mut Log<'_>,
) -> io::Result<BTreeSet<IpAddr>> {
    let mut addresses = BTreeSet::new();
    for kind in [RecordType::A, RecordType::AAAA] {
        if let Some(answer) = ask(server, host, kind, timeout, log)? {
            addresses.extend(addresses_in(&answer.answers, host));
            addresses.extend(addresses_in(&answer.additionals, host));
        }
    }
    Ok(addresses)
}

fn addresses_in(records: &[Record], host: &str) -> impl Iterator<Item = IpAddr> {
    owned_by(records, host).filter_map(|record| match record.data {
        RData::A(address) => Some(address.0.into()),
        RData::AAAA(address) => Some(address.0.into()),
        _ => None,
    })
}

pub(super) fn ds_records(
    server: &Address,
    domain: &str,
    timeout: Duration,
    log: &mut Log<'_>,
) -> io::Result<BTreeSet<Ds>> {
    let Some(answer) = ask(server, domain, RecordType::DS, timeout, log)? else {
        return Ok(BTreeSet::new());
    };
    Ok(owned_by(&answer.answers, domain)
        .filter_map(ds_of)
        .collect())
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

fn owned_by<'r>(records: &'r [Record], name: &str) -> impl Iterator<Item = &'r Record> {
    records
        .iter()
        .filter(move |record| wire_name(&record.name.to_ascii()) == name)
}

/// The answer, or `None` for NXDOMAIN.
fn ask(
    server: &Address,
    domain: &str,
    kind: RecordType,
    timeout: Duration,
    log: &mut Log<'_>,
) -> io::Result<Option<Message>> {
    let query = new_query(domain, kind)?;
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

fn new_query(domain: &str, kind: RecordType) -> io::Result<Message> {
    let name = Name::from_ascii(format!("{domain}.")).map_err(io::Error::other)?;
    let mut edns = Edns::new();
    edns.set_max_payload(EDNS_PAYLOAD_SIZE);
    let mut query = Message::query();
    query.add_query(Query::query(name, kind));
    query.set_edns(edns);
    Ok(query)
}

/// Writes an answer for the transcript: the response code, and then each record with its section.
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
            let data = match ds_of(record) {
                Some(ds) => ds.to_string(),
                None => record.data.to_string(),
            };
            let owner = record.name.to_ascii();
            let kind = record.record_type();
            lines.push(format!("{section}: {owner} {kind} {data}"));
        }
    }
    lines.join("\n")
}

/// Over TCP, each message follows its length in two bytes (RFC 1035 §4.2.2).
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
    let socket = match server {
        SocketAddr::V4(_) => UdpSocket::bind((Ipv4Addr::UNSPECIFIED, 0))?,
        SocketAddr::V6(_) => UdpSocket::bind((Ipv6Addr::UNSPECIFIED, 0))?,
    };
    socket.connect(server)?;
    let query_bytes = query.to_vec().map_err(io::Error::other)?;
    let mut buffer = vec![0; MAX_MESSAGE_SIZE];
    let mut cause = io::Error::from(io::ErrorKind::TimedOut);
    for _ in 0..UDP_TRIES {
        socket.send(&query_bytes)?;
        let deadline = Instant::now() + timeout / UDP_TRIES;
        while let Some(bytes) = receive(&socket, &mut buffer, deadline)? {
            // A datagram with another id is not meant for this query.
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

/// Waits for a datagram, and returns `None` if none comes by the deadline.
fn receive<'b>(
    socket: &UdpSocket,
    buffer: &'b mut [u8],
    deadline: Instant,
) -> io::Result<Option<&'b [u8]>> {
    loop {
        let time_left = deadline.saturating_duration_since(Instant::now());
        if time_left.is_zero() {
            return Ok(None);
        }
        socket.set_read_timeout(Some(time_left))?;
        match socket.recv(buffer) {
            Ok(length) => return Ok(Some(&buffer[..length])),
            Err(error) if is_timeout(&error) || error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

/// Parses a message, if it is the answer to this query.
fn answer_to(query: &Message, bytes: &[u8]) -> Option<Message> {
    let answer = Message::from_vec(bytes).ok()?;
    // A server that refuses a query need not repeat the question.
    let is_refusal = answer.queries.is_empty()
        && !matches!(
            answer.metadata.response_code,
            ResponseCode::NoError | ResponseCode::NXDomain
        );
    let is_ours =
        answer.metadata.id == query.metadata.id && (answer.queries == query.queries || is_refusal);
    (is_ours && answer.metadata.message_type == MessageType::Response).then_some(answer)
}
