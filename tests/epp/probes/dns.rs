//! A name server whose answers over UDP are spoilt.

use std::net::{TcpStream, UdpSocket};

use super::*;

const TRUNCATED: u8 = 0x02;

/// Runs a case through a relay to the sandbox's name server. `spoil` turns each true answer over
/// UDP into the datagrams to send.
fn through_relay(spoil: fn(&[u8]) -> Vec<Vec<u8>>, arguments: &str) -> Outcome {
    let sandbox = Served::start(Desk::new(), "sandbox --suite rst --listen 127.0.0.1");
    let upstream = sandbox.input("DnsGlueRecord1");
    let bind_both = || {
        let tcp = TcpListener::bind("127.0.0.1:0").unwrap();
        Some((UdpSocket::bind(tcp.local_addr().unwrap()).ok()?, tcp))
    };
    let (udp, tcp) = (0..20).find_map(|_| bind_both()).unwrap();
    let address = udp.local_addr().unwrap();
    let back = UdpSocket::bind("127.0.0.1:0").unwrap();
    back.connect(&upstream).unwrap();
    std::thread::spawn(move || {
        let mut buffer = [0; 4096];
        while let Ok((length, client)) = udp.recv_from(&mut buffer) {
            back.send(&buffer[..length]).unwrap();
            let length = back.recv(&mut buffer).unwrap();
            for datagram in spoil(&buffer[..length]) {
                udp.send_to(&datagram, client).unwrap();
            }
        }
    });
    std::thread::spawn(move || {
        for mut client in tcp.incoming().flatten() {
            let mut server = TcpStream::connect(&upstream).unwrap();
            pass_on(&mut client, &mut server);
            pass_on(&mut server, &mut client);
        }
    });
    sandbox.run(&format!(
        "--suite rst --case EPPDomCreate03 --set DnsGlueRecord1={address} {arguments}"
    ))
}

fn pass_on(from: &mut TcpStream, to: &mut TcpStream) {
    let mut length = [0; 2];
    from.read_exact(&mut length).unwrap();
    let mut message = vec![0; u16::from_be_bytes(length).into()];
    from.read_exact(&mut message).unwrap();
    to.write_all(&[&length[..], &message].concat()).unwrap();
}

fn cut(answer: &[u8]) -> Vec<u8> {
    answer[..answer.len() - 15].to_vec()
}

#[test]
fn an_answer_that_is_truncated_in_mid_record_is_fetched_over_tcp() {
    let truncate = |answer: &[u8]| {
        let mut datagram = cut(answer);
        datagram[2] |= TRUNCATED;
        vec![datagram]
    };
    all_pass(&through_relay(truncate, ""), 1);
}

#[test]
fn a_broken_answer_is_named_and_a_strangers_tc_bit_is_ignored() {
    let spoil = |answer: &[u8]| {
        let mut stranger = cut(answer);
        stranger[0] ^= 0xff;
        stranger[2] |= TRUNCATED;
        vec![stranger, cut(answer)]
    };
    through_relay(spoil, "--set Timeout=2s").is(
        (1, "fail"),
        &["INTEGRATION_DNS_QUERY_FAILED: it is malformed"],
    );
}
