//! Asks a TLD's own name server, which answers for a domain with a referral.

use std::collections::BTreeSet;
use std::io::{self, Read, Write};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, UdpSocket};
use std::time::{Duration, Instant};

use hickory_proto::op::{Edns, Message, MessageType, Query, ResponseCode};
use hickory_proto::rr::{Name, RData, Record, RecordType};

use crate::epp::client::route::Address;
use crate::epp::protocol::dnssec::Ds;
use crate::epp::protocol::{is_timeout, wire_name};

const TRIES: u32 = 3;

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
) -> io::Result<Option<Referral>> {
    let Some(answer) = ask(server, domain, RecordType::NS, timeout)? else {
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
) -> io::Result<BTreeSet<Ds>> {
    let answers = ask(server, domain, RecordType::DS, timeout)?
        .map(|answer| answer.answers)
        .unwrap_or_default();
    let records = answers
        .iter()
        .filter(|record| is_owned_by(record, domain))
        .filter_map(|record| match &record.data {
            RData::Unknown {
                code: RecordType::DS,
                rdata,
            } => Ds::from_rdata(&rdata.anything),
            _ => None,
        });
    Ok(records.collect())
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
) -> io::Result<Option<Message>> {
    let (mut query, mut edns) = (Message::query(), Edns::new());
    edns.set_max_payload(1232);
    query
        .add_query(Query::query(
            Name::from_ascii(format!("{domain}.")).map_err(io::Error::other)?,
            kind,
        ))
        .set_edns(edns);
    let mut answer = over_udp(server.resolve()?, &query, timeout)?;
    if answer.metadata.truncation {
        let (mut stream, bytes, mut length) = (
            server.connect(timeout)?,
            query.to_vec().map_err(io::Error::other)?,
            [0; 2],
        );
        stream.write_all(&[&(bytes.len() as u16).to_be_bytes(), &bytes[..]].concat())?;
        stream.read_exact(&mut length)?;
        let mut bytes = vec![0; u16::from_be_bytes(length).into()];
        stream.read_exact(&mut bytes)?;
        answer = answer_to(&query, &bytes)
            .ok_or_else(|| io::Error::other("the answer over TCP is malformed"))?;
    }
    match answer.metadata.response_code {
        ResponseCode::NoError => Ok(Some(answer)),
        ResponseCode::NXDomain => Ok(None),
        other => Err(io::Error::other(format!("it answered \"{other}\""))),
    }
}

fn over_udp(server: SocketAddr, query: &Message, timeout: Duration) -> io::Result<Message> {
    let any: IpAddr = if server.is_ipv4() {
        Ipv4Addr::UNSPECIFIED.into()
    } else {
        Ipv6Addr::UNSPECIFIED.into()
    };
    let (socket, mut buffer) = (UdpSocket::bind((any, 0))?, vec![0; 65_535]);
    socket.connect(server)?;
    for _ in 0..TRIES {
        socket.send(&query.to_vec().map_err(io::Error::other)?)?;
        let deadline = Instant::now() + timeout / TRIES;
        while let Some(left) = deadline
            .checked_duration_since(Instant::now())
            .filter(|left| !left.is_zero())
        {
            socket.set_read_timeout(Some(left))?;
            match socket
                .recv(&mut buffer)
                .map(|length| answer_to(query, &buffer[..length]))
            {
                Ok(Some(answer)) => return Ok(answer),
                Err(error) if !is_timeout(&error) && error.kind() != io::ErrorKind::Interrupted => {
                    return Err(error);
                }
                _ => {}
            }
        }
    }
    Err(io::ErrorKind::TimedOut.into())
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
