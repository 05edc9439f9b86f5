//! The name server of every TLD that the sandbox has domains in: referrals, DS records and NXDOMAIN.

use std::io::{self, Read, Write};
use std::net::{IpAddr, UdpSocket};
use std::sync::Arc;

use hickory_proto::ProtoError;
use hickory_proto::op::{Edns, Message, MessageType, OpCode, Query, ResponseCode};
use hickory_proto::rr::rdata::{NS, NULL, SOA};
use hickory_proto::rr::{Name, RData, Record, RecordType};

use crate::epp::protocol::{DeadlineStream, is_within, wire_name};
use crate::epp::sandbox::faults::{Fault, View};
use crate::epp::sandbox::state::State;

const TTL: u32 = 60;
/// The digest type of the DS records that the registry makes from keys: SHA-256.
const DIGEST_TYPE: u8 = 2;

pub fn serve_udp(state: Arc<State>, socket: UdpSocket) -> io::Result<()> {
    let serve = move || {
        let mut buffer = [0; 4096];
        loop {
            if let Ok((length, peer)) = socket.recv_from(&mut buffer) {
                let _ = answer(&state, &buffer[..length], true)
                    .map(|bytes| socket.send_to(&bytes, peer));
            }
        }
    };
    std::thread::Builder::new().spawn(serve).map(drop)
}

pub fn serve_tcp(state: &State, mut stream: DeadlineStream) -> io::Result<()> {
    let mut length = [0; 2];
    while stream.read_exact(&mut length).is_ok() {
        let mut query = vec![0; u16::from_be_bytes(length).into()];
        stream.read_exact(&mut query)?;
        let bytes = answer(state, &query, false).ok_or(io::ErrorKind::InvalidData)?;
        stream.write_all(&[&(bytes.len() as u16).to_be_bytes(), &bytes[..]].concat())?;
    }
    Ok(())
}

fn answer(state: &State, bytes: &[u8], is_udp: bool) -> Option<Vec<u8>> {
    let query = Message::from_vec(bytes)
        .ok()
        .filter(|query| query.metadata.message_type == MessageType::Query)?;
    let mut answer = Message::response(query.metadata.id, query.metadata.op_code);
    (answer.queries, answer.edns) = (
        query.queries.clone(),
        query.edns.as_ref().map(|_| Edns::new()),
    );
    answer.metadata.recursion_desired = query.metadata.recursion_desired;
    answer.metadata.response_code = match (query.metadata.op_code, &query.queries[..]) {
        (OpCode::Query, [question]) => {
            look_up(state, question, &mut answer).unwrap_or(ResponseCode::ServFail)
        }
        (OpCode::Query, _) => ResponseCode::FormErr,
        _ => ResponseCode::NotImp,
    };
    let bytes = answer.to_vec().ok()?;
    if is_udp && bytes.len() > query.max_payload().into() {
        answer.truncate().to_vec().ok()
    } else {
        Some(bytes)
    }
}

fn look_up(
    state: &State,
    question: &Query,
    answer: &mut Message,
) -> Result<ResponseCode, ProtoError> {
    let (registry, asked) = (
        state.view(View::Dns),
        wire_name(&question.name().to_ascii()),
    );
    let absolute = |name: &str| Name::from_ascii(format!("{name}."));
    let record = |owner: &str, data: RData| -> Result<Record, ProtoError> {
        Ok(Record::from_rdata(absolute(owner)?, TTL, data))
    };
    let tld = asked.rsplit('.').next().unwrap_or_default();
    let soa = record(
        tld,
        RData::SOA(SOA::new(
            absolute("localhost")?,
            absolute("nobody.invalid")?,
            1,
            3600,
            600,
            86_400,
            TTL,
        )),
    )?;
    let delegation = registry
        .superordinate(&asked)
        .map(|name| (name, &registry.domains[name]))
        .filter(|(_, domain)| domain.is_published());
    match delegation {
        Some((name, domain)) if name == asked && question.query_type() == RecordType::DS => {
            for mut ds in domain
                .signing
                .signers
                .iter()
                .filter_map(|signer| signer.ds(name, DIGEST_TYPE))
            {
                ds.digest[0] ^= u8::from(state.has(&Fault::WrongDs));
                answer.answers.push(record(
                    name,
                    RData::Unknown {
                        code: RecordType::DS,
                        rdata: NULL::with(ds.rdata()),
                    },
                )?);
            }
        }
        Some((name, domain)) => {
            let is_served = |ip: &IpAddr| {
                !state.has(&Fault::NoGlue) && (ip.is_ipv4() || !state.has(&Fault::NoIpv6Glue))
            };
            for host in domain.name_servers.keys() {
                answer
                    .authorities
                    .push(record(name, RData::NS(NS(absolute(host)?)))?);
                for ip in registry.glue(domain, host).into_iter().filter(is_served) {
                    answer.additionals.push(record(host, ip.into())?);
                }
            }
            return Ok(ResponseCode::NoError);
        }
        None if asked == tld && question.query_type() == RecordType::SOA => {
            answer.answers.push(soa.clone())
        }
        None => {}
    }
    answer.metadata.authoritative = true;
    answer
        .authorities
        .extend(answer.answers.is_empty().then_some(soa));
    let exists = asked == tld
        || registry
            .domains
            .iter()
            .any(|(name, domain)| domain.is_published() && is_within(name, &asked));
    Ok(if exists {
        ResponseCode::NoError
    } else {
        ResponseCode::NXDomain
    })
}
