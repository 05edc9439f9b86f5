//! epp-01, against servers with faults in their TLS.

use openssl::ssl::{
    SslAcceptor, SslAcceptorBuilder, SslFiletype, SslMethod, SslOptions, SslVersion,
};

use super::support::{Registry, assert_codes};
use crate::kit::{Desk, Outcome};
use crate::rig::{FAIL, PASS};
use crate::stub;

/// The stubs listen on IPv4 only.
const NO_IPV6: &str = "EPP_MISSING_AAAA_RECORDS";

/// A registry's inputs, and a CA `root` that has issued the CA `middle`.
fn with_authorities() -> Registry {
    let registry = Registry::start("rst2", "");
    let desk = &registry.server.desk;
    stub::make_certificate(desk, "root");
    issue(desk, "middle", "root", "basicConstraints=CA:TRUE", 1);
    registry
}

fn issue(desk: &Desk, name: &str, issuer: &str, extension: &str, days: i32) {
    let key = format!("-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout {name}.key");
    desk.tool(
        "openssl",
        &format!("req {key} -subj /CN={name} -out {name}.csr"),
    );
    desk.write("extension", extension);
    let issuer = format!("-CA {issuer}.pem -CAkey {issuer}.key -days {days} -extfile extension");
    desk.tool(
        "openssl",
        &format!("x509 -req -in {name}.csr {issuer} -out {name}.pem"),
    );
}

/// Runs the case against a server that presents these certificates, with `root` as the trusted CA.
fn against(
    registry: &Registry,
    chain: &[&str],
    arguments: &str,
    adjust: impl FnOnce(&mut SslAcceptorBuilder),
) -> Outcome {
    let desk = &registry.server.desk;
    let pems = chain
        .iter()
        .flat_map(|name| desk.read(&format!("{name}.pem")));
    desk.write("chain.pem", pems.collect::<Vec<u8>>());
    let mut acceptor = SslAcceptor::mozilla_intermediate_v5(SslMethod::tls_server()).unwrap();
    acceptor.set_cipher_list("ECDHE+AESGCM").unwrap();
    acceptor
        .set_certificate_chain_file(desk.path("chain.pem"))
        .unwrap();
    let key = desk.path(&format!("{}.key", chain[0]));
    acceptor
        .set_private_key_file(key, SslFiletype::PEM)
        .unwrap();
    adjust(&mut acceptor);
    let acceptor = acceptor.build();
    let port = stub::listen(move |stream| drop(acceptor.accept(stream)));
    let place = format!("--set EppServerPort={port} --set EppServerIPv6=");
    registry.run(&format!(
        "--case epp-01 {place} --set EppServerCertificatePem=root.pem {arguments}"
    ))
}

#[test]
fn each_fault_of_a_certificate_has_its_code() {
    let registry = with_authorities();
    let desk = &registry.server.desk;
    issue(
        desk,
        "good",
        "middle",
        "subjectAltName=DNS:localhost,DNS:*.nic.example",
        1,
    );
    issue(desk, "old", "middle", "subjectAltName=DNS:localhost", -1);
    issue(desk, "localhost", "middle", "keyUsage=digitalSignature", 1);
    let run = |chain: &[&str], arguments: &str| against(&registry, chain, arguments, |_| ());
    let good = ["good", "middle"];

    run(&good, "")
        .is(PASS, &[NO_IPV6])
        .notes("EPP_TLS_PRIVATE_CA")
        .notes("EPP_NAME_NOT_LOOKED_UP");
    run(&good, "--set epp.hostName=epp.nic.example").is(PASS, &[NO_IPV6]);
    let mismatch = "EPP_TLS_CERTIFICATE_HOSTNAME_MISMATCH";
    run(&good, "--set epp.hostName=a.epp.nic.example").is(FAIL, &[mismatch, NO_IPV6]);
    run(&["localhost", "middle"], "").is(FAIL, &[mismatch, NO_IPV6]);
    run(&["old", "middle"], "").is(FAIL, &["EPP_TLS_EXPIRED_CERTIFICATE", NO_IPV6]);

    let untrusted = "EPP_TLS_UNTRUSTED_CERTIFICATE";
    let missing = "EPP_TLS_CERTIFICATE_CHAIN_MISSING";
    run(&good, "--set EppServerCertificatePem= --insecure")
        .is(FAIL, &[untrusted, NO_IPV6, "EPP_TLS_NOT_VERIFIED"]);
    run(&["good"], "").is(FAIL, &[untrusted, missing, NO_IPV6]);
    desk.write(
        "both.pem",
        [desk.read("root.pem"), desk.read("middle.pem")].concat(),
    );
    run(&["good"], "--set EppServerCertificatePem=both.pem").is(FAIL, &[missing, NO_IPV6]);

    // The user may trust a CA that is no root.
    let arguments = "--set EppServerCertificatePem=middle.pem";
    run(&["good"], arguments)
        .is(PASS, &[NO_IPV6])
        .notes("EPP_TLS_PRIVATE_CA");
}

#[test]
fn each_fault_of_versions_and_ciphers_has_its_code() {
    let registry = with_authorities();
    issue(
        &registry.server.desk,
        "good",
        "root",
        "subjectAltName=DNS:localhost",
        1,
    );
    let with_ciphers = |list: &str| {
        against(&registry, &["good"], "", |acceptor| {
            acceptor.set_cipher_list(list).unwrap()
        })
    };
    let other = "EPP_TLS_BAD_CIPHER: TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA";
    with_ciphers("ECDHE-ECDSA-AES128-SHA").is(FAIL, &[other, NO_IPV6]);
    with_ciphers("ECDHE-ECDSA-AES128-SHA:ECDHE+AESGCM").is(PASS, &[NO_IPV6, other]);

    let outcome = against(&registry, &["good"], "", |acceptor| {
        acceptor
            .set_min_proto_version(Some(SslVersion::TLS1_3))
            .unwrap();
    });
    outcome.is(FAIL, &["EPP_TLS_REQUIRED_PROTOCOL_NOT_SUPPORTED", NO_IPV6]);

    let outcome = against(&registry, &["good"], "", |acceptor| {
        acceptor.clear_options(SslOptions::NO_TLSV1 | SslOptions::NO_TLSV1_1);
        acceptor
            .set_min_proto_version(Some(SslVersion::TLS1))
            .unwrap();
        acceptor
            .set_cipher_list("ECDHE-ECDSA-AES128-SHA:ECDHE+AESGCM:@SECLEVEL=0")
            .unwrap();
    });
    let old = |version| format!("EPP_TLS_FORBIDDEN_PROTOCOL_SUPPORTED: offered TLS {version}");
    outcome.is(FAIL, &[&old("1.0"), &old("1.1"), NO_IPV6, other]);
}

#[test]
fn one_dead_address_warns_and_a_server_without_ipv4_or_tls_fails() {
    let registry = Registry::start("rst2", "--listen 127.0.0.1");
    let (_socket, port) = stub::closed_port();
    let addresses = format!("EppServerIPv4 = ['127.0.0.1:{port}', '127.0.0.1']");
    registry.server.desk.write("two.toml", addresses);
    let outcome = registry.run("--config two.toml --case epp-01,epp-02");
    let dead = "EPP_SERVICE_PORT_UNREACHABLE: was refused";
    outcome.is((0, "pass pass"), &[NO_IPV6, dead, dead]);

    let outcome = registry.run("--set EppServerIPv4= --set EppServerIPv6=::1 --case epp-01,epp-02");
    outcome.is((1, "fail blocked"), &["EPP_MISSING_A_RECORDS"]);

    let port = stub::answering(&["HTTP/1.1 400 Bad Request\r\n\r\n"]);
    let outcome = registry.run(&format!("--set EppServerPort={port} --case epp-01"));
    let codes = [
        "EPP_TLS_CONNECTION_ERROR",
        "EPP_TLS_REQUIRED_PROTOCOL_NOT_SUPPORTED",
        NO_IPV6,
    ];
    assert_codes(&outcome, "epp-01", &codes);
}
