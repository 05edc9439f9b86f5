//! What the examiner tells a client that is set up wrongly, without failing it.

use std::io::Write;
use std::net::TcpStream;
use std::time::Duration;

use super::*;
use crate::kit::text;

/// Waits until the examiner has said these words.
#[track_caller]
fn hears(examiner: &Served, words: &str) {
    let said = || text(&examiner.desk.read("server.log"));
    let is_said = (0..600).any(|_| {
        std::thread::sleep(Duration::from_millis(20));
        said().contains(words)
    });
    assert!(is_said, "no {words} in {}", said());
}

#[test]
fn a_failed_handshake_is_told_with_its_cause() {
    let mut examiner = examiner("", "--suite deti");
    examiner.desk.tool(
        "openssl",
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=other -keyout other.key -out other.pem",
    );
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
        hears(&examiner, words);
    }
    let address = format!("127.0.0.1:{}", examiner.input("EppServerPort"));
    let mut plain = TcpStream::connect(address).unwrap();
    plain.write_all(b"\0\0\0\x0a<epp/>").unwrap();
    hears(&examiner, "does not speak TLS");
    examiner.stop();
    let outcome = examiner.finish();
    assert_eq!(outcome.exit, 3);
    outcome.because("a TLS handshake failed: the client does not speak TLS");
}

#[test]
fn an_extension_that_the_login_did_not_name_is_a_warning() {
    let script = format!(
        r#"{HEAD}
        namespaces = {{ x = "urn:example:x" }}
        registry = {{ extensions = ["urn:example:x"] }}
        [[case]]
        id = "check"
        steps = [{{ send = "domain check", with = "<name>a.example</name>", extension = "<x:check x:tier='1'/>" }}]
        "#
    );
    let mut examiner = examiner(&script, "--suite own.toml");
    let warning = ["check EPP_EXTENSION_NOT_IN_LOGIN: urn:example:x"];
    ends(
        &examiner.run("--suite own.toml --log log"),
        0,
        "1 pass",
        &warning,
    );
    ends(&examiner.finish(), 0, "1 pass", &warning);
    let log = text(&examiner.desk.read("log/check.log"));
    assert!(
        log.contains(r#"xmlns:a1="urn:example:x" a1:tier="1""#),
        "{log}"
    );
}
