//! The name server of every TLD that the sandbox has domains in: referrals, DS records and NXDOMAIN.

use std::io::{self, Read, Write};
use std::net::{IpAddr, UdpSocket};
use std::sync::Arc;

use hickory_proto::ProtoError;
use hickory_proto::op::{Edns, Message, MessageType, OpCode, Query, ResponseCode};
use hickory_proto::rr::rdata::{NS, NULL, SOA};
use hickory_proto::rr::{Name, RData, Record, RecordType};

use crate::epp::config::policy::GluePolicy;
use crate::epp::protocol::{DeadlineStream, is_within, wire_name};
use crate::epp::sandbox::registry::{Domain, Registry};
use crate::epp::sandbox::state::{Fault, State, View};

const MAX_UDP_QUERY_SIZE: usize = 4096;
/// The digest type of the DS records that the registry makes from keys (RFC 4509).
const SHA_256: u8 = 2;

// The times are in seconds.
const TTL: u32 = 60;
const SOA_SERIAL: u32 = 1;
const SOA_REFRESH: i32 = 3600;
const SOA_RETRY: i32 = 600;
const SOA_EXPIRE: i32 = 86_400;

#[derive(PartialEq)]
enum Transport {
    Udp,
    Tcp,
}

/// Answers datagrams on a thread of its own.
pub fn serve_udp(state: Arc<State>, socket: UdpSocket) -> io::Result<()> {
    std::thread::Builder::new().spawn(move || {
        let mut buffer = [0; MAX_UDP_QUERY_SIZE];
        loop {
            if let Ok((length, peer)) = socket.recv_from(&mut buffer)
                && let Some(bytes) = answer(&state, &buffer[..length], Transport::Udp)
            {
                // A client asks again if its answer is lost.
                let _ = socket.send_to(&bytes, peer);
            }
        }
    })?;
    Ok(())
}

/// Over TCP, each message follows its length in two bytes (RFC 1035 §4.2.2).
pub fn serve_tcp(state: &State, mut stream: DeadlineStream) -> io::Result<()> {
    let mut length = [0; 2];
    while stream.read_exact(&mut length).is_ok() {
        let mut query = vec![0; u16::from_be_bytes(length).into()];
        stream.read_exact(&mut query)?;
        let bytes = answer(state, &query, Transport::Tcp).ok_or(io::ErrorKind::InvalidData)?;
        stream.write_all(&[&(bytes.len() as u16).to_be_bytes(), &bytes[..]].concat())?;
    }
    Ok(())
}

/// Returns `None` for bytes that are not a query.
fn answer(state: &State, bytes: &[u8], transport: Transport) -> Option<Vec<u8>> {
    let query = Message::from_vec(bytes).ok()?;
    if query.metadata.message_type != MessageType::Query {
        return None;
    }
    let mut answer = Message::response(query.metadata.id, query.metadata.op_code);
    answer.queries = query.queries.clone();
    answer.edns = query.edns.as_ref().map(|_| Edns::new());
    answer.metadata.recursion_desired = query.metadata.recursion_desired;
    answer.metadata.response_code = match (query.metadata.op_code, &query.queries[..]) {
        (OpCode::Query, [question]) => {
            let zone = Zone {
                state,
                registry: state.view(View::Dns),
            };
            zone.look_up(question, &mut answer)
                .unwrap_or(ResponseCode::ServFail)
        }
        (OpCode::Query, _) => ResponseCode::FormErr,
        _ => ResponseCode::NotImp,
    };
    let bytes = answer.to_vec().ok()?;
    if transport == Transport::Udp && bytes.len() > query.max_payload().into() {
        return answer.truncate().to_vec().ok();
    }
    Some(bytes)
}

/// The registry as the DNS shows it during one query.
struct Zone<'s> {
    state: &'s State,
    registry: Arc<Registry>,
}

impl Zone<'_> {
    /// Adds the records for a question to `answer`, and returns the response code.
    fn look_up(&self, question: &Query, answer: &mut Message) -> Result<ResponseCode, ProtoError> {
        let asked = wire_name(&question.name().to_ascii());
        let tld = asked.rsplit('.').next().unwrap_or_default();
        let soa = soa_record(tld)?;

        if let Some(name) = self.registry.superordinate_domain(&asked)
            && self.registry.domains[name].is_published()
        {
            let domain = &self.registry.domains[name];
            // Of a delegated domain's records, only DS belongs to the parent (RFC 4035 §3.1.4.1).
            if name != asked || question.query_type() != RecordType::DS {
                self.add_referral(name, domain, answer)?;
                self.add_unused_glue(&asked, domain, answer)?;
                return Ok(ResponseCode::NoError);
            }
            self.add_ds_records(name, domain, answer)?;
        } else if asked == tld && question.query_type() == RecordType::SOA {
            answer.answers.push(soa.clone());
        }

        answer.metadata.authoritative = true;
        if answer.answers.is_empty() {
            answer.authorities.push(soa);
        }
        if asked == tld || self.has_domain_within(&asked) {
            Ok(ResponseCode::NoError)
        } else {
            Ok(ResponseCode::NXDomain)
        }
    }

    fn add_referral(
        &self,
        name: &str,
        domain: &Domain,
        answer: &mut Message,
    ) -> Result<(), ProtoError> {
        for host in domain.name_servers.keys() {
            let data = RData::NS(NS(absolute_name(host)?));
            answer.authorities.push(record(name, data)?);
            if self.has_wide_glue() || is_within(host, name) {
                self.add_glue(host, domain, answer)?;
            }
        }
        Ok(())
    }

    /// A zone with wide glue has the addresses of every host below the TLD, used or not.
    fn add_unused_glue(
        &self,
        asked: &str,
        domain: &Domain,
        answer: &mut Message,
    ) -> Result<(), ProtoError> {
        if self.has_wide_glue() && !domain.name_servers.contains_key(asked) {
            self.add_glue(asked, domain, answer)?;
        }
        Ok(())
    }

    fn add_glue(
        &self,
        host: &str,
        domain: &Domain,
        answer: &mut Message,
    ) -> Result<(), ProtoError> {
        for ip in self.registry.glue(domain, host) {
            if !self.withholds_glue(ip) {
                answer.additionals.push(record(host, ip.into())?);
            }
        }
        Ok(())
    }

    fn add_ds_records(
        &self,
        name: &str,
        domain: &Domain,
        answer: &mut Message,
    ) -> Result<(), ProtoError> {
        let records = &domain.sec_dns.records;
        for mut ds in records.iter().filter_map(|data| data.ds(name, SHA_256)) {
            if self.state.has_fault(&Fault::WrongDs) {
                ds.digest[0] ^= 1;
            }
            let data = RData::Unknown {
                code: RecordType::DS,
                rdata: NULL::with(ds.rdata()),
            };
            answer.answers.push(record(name, data)?);
        }
        Ok(())
    }

    /// Narrow glue is only for a domain's name servers that lie below that domain.
    fn has_wide_glue(&self) -> bool {
        self.registry.policy.glue_policy == GluePolicy::Wide
            || self.state.has_fault(&Fault::WideGlue)
    }

    fn withholds_glue(&self, ip: IpAddr) -> bool {
        self.state.has_fault(&Fault::NoGlue)
            || (ip.is_ipv6() && self.state.has_fault(&Fault::NoIpv6Glue))
    }

    /// Whether a published domain is this name, or lies below it.
    fn has_domain_within(&self, parent: &str) -> bool {
        let mut domains = self.registry.domains.iter();
        domains.any(|(name, domain)| domain.is_published() && is_within(name, parent))
    }
}

fn soa_record(tld: &str) -> Result<Record, ProtoError> {
    let primary = absolute_name("localhost")?;
    let mailbox = absolute_name("nobody.invalid")?;
    let soa = SOA::new(
        primary,
        mailbox,
        SOA_SERIAL,
        SOA_REFRESH,
        SOA_RETRY,
        SOA_EXPIRE,
        TTL,
    );
    record(tld, RData::SOA(soa))
}

fn record(owner: &str, data: RData) -> Result<Record, ProtoError> {
    Ok(Record::from_rdata(absolute_name(owner)?, TTL, data))
}

fn absolute_name(name: &str) -> Result<Name, ProtoError> {
    Name::from_ascii(format!("{name}."))
}
