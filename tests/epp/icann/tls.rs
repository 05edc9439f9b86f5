//! The client's certificate in its forms, the check of the server's, and why a connection fails.

use std::io::{Read, Write};

use openssl::ssl::{NameType, SniError, SslOptions, SslVersion};

use super::*;
use crate::stub::{make_certificate, response};

const UNTRUSTED: &str = "EPP_TLS_UNTRUSTED_CERTIFICATE";
const REQUEST: &str = "holds a certificate signing request";

#[test]
fn the_client_certificate_comes_in_any_usual_form() {
    let sandbox = sandbox("");
    let desk = &sandbox.desk;
    for command in [
        "x509 -out cert.pem",
        "x509 -outform der -out cert.der",
        "x509 -trustout -addtrust clientAuth -out trusted.pem",
        "pkcs8 -topk8 -outform der -passout pass:hush -out pkcs8.der",
        "pkey -out key.pem",
        "x509 -x509toreq -key box/client.pem -out request.pem",
        "pkey -outform der -out key.der",
        "pkey -aes256 -passout pass:hush -out pkcs8.pem",
        "ec -aes128 -passout pass:hush -out traditional.pem",
        "pkcs12 -export -passout pass:hush -certfile box/ca.pem -out bundle.p12",
        "pkcs12 -export -passout pass: -out open.p12",
    ] {
        desk.tool("openssl", &format!("{command} -in box/client.pem"));
    }
    desk.tool(
        "openssl",
        "req -in request.pem -outform der -out request.der",
    );
    let both = ["pkcs8.pem", "box/ca.pem", "cert.pem"]
        .map(|file| text(&desk.read(file)))
        .concat();
    desk.write("both.pem", &both);
    desk.write(
        "mailed.pem",
        format!("\u{feff}Your key:\r\n{}", both.replace('\n', " \r\n  ")),
    );
    make_certificate(desk, "other");
    let with = |files: &str, password: &str| {
        desk.write(
            "pair.toml",
            format!("EppClientKeyPairPem = {files}\nEppClientKeyPairPwd = '{password}'"),
        );
        sandbox.run(&format!("{REPEATABLE} --config pair.toml"))
    };
    for (files, password) in [
        ("['cert.pem', 'key.pem']", ""),
        ("['key.der', 'cert.der']", ""),
        ("['cert.pem', 'traditional.pem']", "hush"),
        ("['trusted.pem', 'pkcs8.der']", "hush"),
        ("'both.pem'", "hush"),
        ("'mailed.pem'", "hush"),
        ("'bundle.p12'", "hush"),
        ("'open.p12'", ""),
    ] {
        with(files, password).is(PASS, &[]);
    }
    for (files, password, words) in [
        ("'both.pem'", "", "is encrypted, and no password is set"),
        (
            "'both.pem'",
            "wrong",
            "cannot be opened with the given password",
        ),
        (
            "'bundle.p12'",
            "wrong",
            "cannot be opened with the given password",
        ),
        ("'cert.pem'", "", "holds no private key"),
        ("'key.pem'", "", "holds no certificate"),
        (
            "['cert.pem', 'other.key']",
            "",
            "holds a key that matches none",
        ),
        ("'request.der'", "", REQUEST),
        ("['request.pem', 'key.pem']", "", REQUEST),
        ("['request.pem', 'key.pem', 'box/ca.pem']", "", REQUEST),
        ("'absent.pem'", "", "cannot be read"),
        ("[]", "", "is missing"),
    ] {
        with(files, password).refuses(&format!("EppClientKeyPairPem {words}"));
    }
    sandbox
        .run(&format!(
            "{REPEATABLE} --set EppServerCertificatePem=request.pem"
        ))
        .refuses(&format!("EppServerCertificatePem {REQUEST}"));
    desk.write(
        "pair.toml",
        "EppClientKeyPairPem = 'bundle.p12'\nEppClientKeyPairPwd = \"hush\\u0000\"",
    );
    sandbox
        .run(&format!("{REPEATABLE} --config pair.toml"))
        .refuses("cannot be opened with the given password");
    with("['other.pem', 'other.key']", "")
        .is(FAIL, &["EPP_TLS_CONNECTION_ERROR: rejected the client"]);
    sandbox
        .run(&format!("{REPEATABLE} --set EppClientCertificate=no"))
        .is(
            FAIL,
            &["EPP_TLS_CONNECTION_ERROR: demands a client certificate"],
        );
}

#[test]
fn the_key_itself_may_come_from_the_environment() {
    let sandbox = sandbox("");
    let desk = &sandbox.desk;
    let pem = text(&desk.read("box/client.pem"));
    desk.write("pair.toml", "EppClientKeyPairPem = { env = 'PAIR' }");
    let line =
        format!("epp run {REPEATABLE} --format json --config box/epp.toml --config pair.toml");
    Outcome::of(desk.rdecheck(&line).env("PAIR", &pem)).is(PASS, &[]);
    let damaged = Outcome::of(desk.rdecheck(&line).env("PAIR", &pem[..pem.len() - 40]));
    damaged.refuses("holds a damaged key");
    assert!(!damaged.stderr.contains("BEGIN"));
}

#[test]
fn a_ca_vouches_only_for_its_own_servers_under_their_names() {
    let sandbox = sandbox("");
    make_certificate(&sandbox.desk, "other");
    let unverified = ["EPP_TLS_NOT_VERIFIED"];
    for (arguments, ending, faults) in [
        ("--set EppServerName=localhost", PASS, &[][..]),
        ("--set EppServerIPv4=localhost", PASS, &[]),
        (
            "--set EppServerName=epp.example",
            FAIL,
            &[&*format!(
                "{UNTRUSTED}: for epp.example: it is for localhost, 127.0.0.1 and ::1"
            )],
        ),
        ("--set EppServerName=epp1", FAIL, &[UNTRUSTED]),
        (
            "--set EppServerCertificatePem=other.pem",
            FAIL,
            &[UNTRUSTED],
        ),
        (
            "--set EppServerCertificatePem=box/client.pem",
            FAIL,
            &[UNTRUSTED],
        ),
        ("--set EppServerCertificatePem=", FAIL, &[UNTRUSTED]),
        (
            "--set EppServerCertificatePem=other.pem --insecure",
            PASS,
            &unverified,
        ),
    ] {
        sandbox
            .run(&format!("{REPEATABLE} {arguments}"))
            .is(ending, faults);
    }
    sandbox
        .run(&format!(
            "{REPEATABLE} --set EppServerCertificatePem=other.key"
        ))
        .refuses("holds no certificate");
    let line = format!(
        "epp run {REPEATABLE} --format json --config box/epp.toml --set EppServerCertificatePem="
    );
    Outcome::of(
        sandbox
            .desk
            .rdecheck(&line)
            .env("SSL_CERT_FILE", "box/ca.pem"),
    )
    .is(PASS, &[]);
}

#[test]
fn a_pin_holds_under_any_name_and_the_name_goes_out_as_sni() {
    let desk = Desk::new();
    stub::epp(&desk, response(&[1000], ""), |acceptor| {
        acceptor.set_servername_callback(|ssl, _| match ssl.servername(NameType::HOST_NAME) {
            Some("epp.example") => Ok(()),
            _ => Err(SniError::ALERT_FATAL),
        });
    });
    let with = |more: &str| run(&desk, &format!("{REPEATABLE} --config stub.toml {more}"));
    with("--set EppServerName=epp.example").is(PASS, &[]);
    with("").is(FAIL, &["EPP_TLS_CONNECTION_ERROR: unrecognized name"]);
    // The pin's subject is the same, and its key is not.
    make_certificate(&desk, "stub");
    with("--set EppServerName=epp.example").is(FAIL, &[UNTRUSTED]);
}

#[test]
fn old_tls_takes_a_flag_and_shows_in_the_report() {
    let desk = Desk::new();
    stub::epp(&desk, response(&[1000], ""), |acceptor| {
        acceptor.clear_options(SslOptions::NO_TLSV1 | SslOptions::NO_TLSV1_1);
        acceptor.set_cipher_list("DEFAULT:@SECLEVEL=0").unwrap();
        acceptor.set_min_proto_version(None).unwrap();
        acceptor
            .set_max_proto_version(Some(SslVersion::TLS1_1))
            .unwrap();
    });
    let with = |more: &str| run(&desk, &format!("{REPEATABLE} --config stub.toml {more}"));
    with("").is(FAIL, &["EPP_TLS_CONNECTION_ERROR: TLS before 1.2"]);
    with("--allow-old-tls").is(PASS, &["EPP_OLD_TLS_ALLOWED"]);
}

#[test]
fn a_failed_connection_names_its_cause() {
    let plain = stub::listen(|mut stream| {
        let _ = stream
            .write_all(b"\0\0\0\x0a<epp/>")
            .and_then(|()| stream.read_to_end(&mut Vec::new()));
    });
    let silent = stub::listen(|mut stream| {
        let _ = stream.read_to_end(&mut Vec::new());
    });
    let (_socket, closed) = stub::closed_port();
    for (port, fault) in [
        (plain, "EPP_TLS_CONNECTION_ERROR: does not speak TLS"),
        (
            silent,
            "EPP_OPERATION_TIMED_OUT: accepted the connection, but did not complete the TLS handshake",
        ),
        (
            stub::listen(drop),
            "EPP_TLS_CONNECTION_ERROR: closed the connection",
        ),
        (closed, "EPP_SERVICE_PORT_UNREACHABLE: was refused"),
    ] {
        rst(&format!(
            "--case EPPExtensions --set Timeout=1s --set EppServerPort={port}"
        ))
        .is(FAIL, &[fault]);
    }
}
