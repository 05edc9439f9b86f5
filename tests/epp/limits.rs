//! Peers that send or open too much, with the client under a cap on memory and time.

use std::io::{Read, Write};
use std::net::TcpStream;

use crate::capped::capped;
use crate::kit::{Desk, Outcome};
use crate::rig::{FAIL, PASS, Server};
use crate::stub;

fn run(desk: &Desk, arguments: &str) -> Outcome {
    Outcome::of(&mut capped(
        desk,
        &format!("epp run --suite rst --format json {arguments}"),
    ))
}

/// Starts a server that answers each query with `start`, followed by `kib` KiB of spaces.
fn padding_server(start: &'static str, kib: u64) -> u16 {
    stub::listen(move |mut stream| {
        let _ = stream.read(&mut [0; 4096]);
        let _ = stream.write_all(start.as_bytes());
        for _ in 0..kib {
            if stream.write_all(&[b' '; 1024]).is_err() {
                break;
            }
        }
    })
}

#[test]
fn a_frame_is_limited() {
    let uris: String = (0..11)
        .map(|index| format!(" --extension urn:{index}:{}", "x".repeat(100_000)))
        .collect();
    let sandbox = Server::start(
        Desk::new(),
        &format!("sandbox --suite rst --limit frame-size=2M{uris}"),
    );
    let case = "--config box/epp.toml --case EPPContactUpdate01";
    run(&sandbox.desk, case).is(
        FAIL,
        &["EPP_INVALID_FRAME_LENGTH: beyond 1 MiB (limit frame-size)"],
    );
    run(&sandbox.desk, &format!("{case} --limit frame-size=2M")).is(PASS, &[]);
}

#[test]
fn the_sandbox_limits_frames_too() {
    let sandbox = Server::start(Desk::new(), "sandbox --suite rst --limit frame-size=100");
    assert_eq!(sandbox.run("--suite rst --case EPPContactUpdate01").exit, 1);
}

#[test]
fn whois_and_rdap_answers_are_limited() {
    let rdap = "HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n{\"ldhName\":\"new.example\"}";
    for (input, start, code) in [
        (
            "WhoisIPv4Port43=",
            "Domain Name: new.example\r\n",
            "EPP_WHOIS_QUERY_FAILED",
        ),
        (
            "RdapBaseUrl=http://",
            rdap,
            "INTEGRATION_RDAP_REQUEST_FAILED",
        ),
    ] {
        let ask = |kib: u64, more: &str| {
            let server = format!("--set {input}127.0.0.1:{}", padding_server(start, kib));
            run(
                &Desk::new(),
                &format!("--sandbox --case EPPDomCreate01 --wait 0s {server} {more}"),
            )
        };
        for kib in [u64::MAX, 1500] {
            ask(kib, "").is(
                FAIL,
                &[&format!("{code}: longer than 1 MiB (limit answer-size)")],
            );
        }
        // Once the answer is read, it shows that the domain is there already.
        ask(1500, "--limit answer-size=2M").is(FAIL, &["EPP_PRECONDITION_FAILED"]);
    }
}

#[test]
fn a_key_file_is_limited() {
    run(
        &Desk::new(),
        "--sandbox --set EppClientKeyPairPem=/dev/zero",
    )
    .refuses("limit key-size");
}

#[test]
fn the_sandbox_limits_its_connections() {
    for (option, most) in [("", 100), ("--limit connections=120", 120)] {
        let sandbox = Server::start(Desk::new(), &format!("sandbox --suite rst -v {option}"));
        let address = sandbox.input("WhoisIPv4Port43");
        let mut open: Vec<TcpStream> = (0..=most)
            .map(|_| TcpStream::connect(&address).unwrap())
            .collect();
        let mut is_answered = |index: usize| {
            open[index].write_all(b"a.example\r\n").is_ok()
                && open[index].read_exact(&mut [0]).is_ok()
        };
        assert!(!is_answered(most));
        assert!(is_answered(most - 1));
        assert!(crate::kit::text(&sandbox.desk.read("server.log")).contains("limit connections"));
    }
}

#[test]
fn only_the_first_of_many_unknown_keys_get_a_suggestion() {
    let desk = Desk::new();
    let unknown_keys: String = (100..400)
        .map(|number| format!("EppLoginId{number} = 'x'\n"))
        .collect();
    desk.write("epp.toml", unknown_keys);
    let mut command = desk.rdecheck("epp run --suite rst --config epp.toml --dry-run");
    let stderr = Outcome::of(&mut command).stderr;
    assert_eq!(stderr.matches("is not a known setting").count(), 300);
    assert_eq!(stderr.matches("did you mean").count(), 20);
}
