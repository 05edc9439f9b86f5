//! What the examiner tells a client that is set up wrongly, without failing it.

use std::io::Write;
use std::net::TcpStream;

use super::*;
use crate::kit::text;

/// Waits until the examiner has printed these words.
#[track_caller]
fn wait_for_message(examiner: &Server, words: &str) {
    let log = || text(&examiner.desk.read("server.log"));
    assert!(
        eventually(|| log().contains(words)),
        "no {words} in {}",
        log()
    );
}

#[test]
fn a_failed_handshake_is_told_with_its_cause() {
    let mut examiner = examiner("", "--suite deti");
    crate::stub::make_certificate(&examiner.desk, "other");
    let pair = [
        examiner.desk.read("other.pem"),
        examiner.desk.read("other.key"),
    ];
    examiner.desk.write("pair.pem", pair.concat());
    for (setting, words) in [
        ("EppClientCertificate=no", "sent no certificate"),
        ("EppClientKeyPairPem=pair.pem", "is not from this sandbox"),
        ("EppServerCertificatePem=other.pem", "it must trust ca.pem"),
    ] {
        examiner.run(&format!("--suite deti --set {setting}"));
        wait_for_message(&examiner, words);
    }
    let address = format!("127.0.0.1:{}", examiner.input("EppServerPort"));
    let mut plain = TcpStream::connect(address).unwrap();
    plain.write_all(b"\0\0\0\x0a<epp/>").unwrap();
    wait_for_message(&examiner, "does not speak TLS");
    examiner.stop();
    let outcome = examiner.finish();
    assert_eq!(outcome.exit, 3);
    outcome.because("a TLS handshake failed: the client does not speak TLS");
}

#[test]
fn an_extension_that_the_login_did_not_name_is_a_warning() {
    let script = format!(
        r#"{SCRIPT_HEADER}
        namespaces = {{ x = "urn:example:x" }}
        registry = {{ extensions = ["urn:example:x"] }}
        [[case]]
        id = "check"
        steps = [{{ send = "domain check", with = "<name>a.example</name>", extension = "<x:check x:tier='1'/>" }}]
        "#
    );
    let mut examiner = examiner(&script, "--suite own.toml");
    let warning = ["check EPP_EXTENSION_NOT_IN_LOGIN: urn:example:x"];
    assert_report(
        &examiner.run("--suite own.toml --log log"),
        0,
        "1 pass",
        &warning,
    );
    assert_report(&examiner.finish(), 0, "1 pass", &warning);
    let log = text(&examiner.desk.read("log/check.log"));
    assert!(
        log.contains(r#"xmlns:a1="urn:example:x" a1:tier="1""#),
        "{log}"
    );
}
