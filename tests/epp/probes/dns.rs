//! A name server whose answers over UDP are corrupted.

use std::io::{Read, Write};
use std::net::{TcpStream, UdpSocket};

use super::*;

/// The byte of a DNS header that holds the TC bit (RFC 1035 §4.1.1).
const FLAGS_BYTE: usize = 2;
const TRUNCATED: u8 = 0x02;

/// Runs a case through a proxy to the sandbox's name server. `corrupt` turns each true answer over
/// UDP into the datagrams to send.
fn run_through_proxy(corrupt: fn(&[u8]) -> Vec<Vec<u8>>, arguments: &str) -> Outcome {
    let sandbox = Server::start(Desk::new(), "sandbox --suite rst --listen 127.0.0.1");
    let upstream = sandbox.input("DnsGlueRecord1");
    let (tcp, udp) = stub::bind_tcp_and_udp();
    let address = udp.local_addr().unwrap();
    let back = UdpSocket::bind("127.0.0.1:0").unwrap();
    back.connect(&upstream).unwrap();
    std::thread::spawn(move || {
        let mut buffer = [0; 4096];
        while let Ok((length, client)) = udp.recv_from(&mut buffer) {
            back.send(&buffer[..length]).unwrap();
            let length = back.recv(&mut buffer).unwrap();
            for datagram in corrupt(&buffer[..length]) {
                udp.send_to(&datagram, client).unwrap();
            }
        }
    });
    std::thread::spawn(move || {
        for mut client in tcp.incoming().flatten() {
            let mut server = TcpStream::connect(&upstream).unwrap();
            forward_message(&mut client, &mut server);
            forward_message(&mut server, &mut client);
        }
    });
    sandbox.run(&format!(
        "--suite rst --case EPPDomCreate03 --set DnsGlueRecord1={address} {arguments}"
    ))
}

fn forward_message(from: &mut TcpStream, to: &mut TcpStream) {
    let mut length = [0; 2];
    from.read_exact(&mut length).unwrap();
    let mut message = vec![0; u16::from_be_bytes(length).into()];
    from.read_exact(&mut message).unwrap();
    to.write_all(&[&length[..], &message].concat()).unwrap();
}

/// Cuts an answer off in the middle of its last record.
fn cut(answer: &[u8]) -> Vec<u8> {
    answer[..answer.len() - 15].to_vec()
}

#[test]
fn an_answer_that_is_truncated_in_mid_record_is_fetched_over_tcp() {
    let truncate = |answer: &[u8]| {
        let mut datagram = cut(answer);
        datagram[FLAGS_BYTE] |= TRUNCATED;
        vec![datagram]
    };
    assert_all_pass(&run_through_proxy(truncate, ""), 1);
}

#[test]
fn a_broken_answer_is_named_and_the_tc_bit_of_another_query_is_ignored() {
    let corrupt = |answer: &[u8]| {
        let mut unrelated = cut(answer);
        unrelated[0] ^= 0xff;
        unrelated[FLAGS_BYTE] |= TRUNCATED;
        vec![unrelated, cut(answer)]
    };
    run_through_proxy(corrupt, "--set Timeout=2s")
        .is(FAIL, &["INTEGRATION_DNS_QUERY_FAILED: it is malformed"]);
}
