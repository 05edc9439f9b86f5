//! Each end against other people's programs.

use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use super::*;
use crate::rig::eventually;

/// A server on a loopback port, which is ended when this is dropped.
struct Daemon(Child);

impl Daemon {
    /// Starts the command, and waits until it accepts connections on `port`.
    fn start(mut command: Command, port: u16) -> Self {
        let child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn();
        let child = child.unwrap_or_else(|error| panic!("the test needs {command:?}: {error}"));
        let mut daemon = Self(child);
        let is_listening = eventually(|| {
            let exit_status = daemon.0.try_wait().unwrap();
            assert!(exit_status.is_none(), "{command:?} has ended");
            TcpStream::connect(("127.0.0.1", port)).is_ok()
        });
        assert!(is_listening, "{command:?} does not listen");
        daemon
    }

    fn signal(&self, name: &str) {
        let _ = Command::new("sh")
            .arg("-c")
            .arg(format!("kill -{name} {}", self.0.id()))
            .status();
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        // SIGKILL would leave NSD's children behind.
        if matches!(self.0.try_wait(), Ok(None)) {
            self.signal("TERM");
            let _ = self.0.wait();
        }
    }
}

/// A port that is free for both TCP and UDP.
fn free_port() -> u16 {
    let (tcp, _udp) = stub::bind_tcp_and_udp();
    tcp.local_addr().unwrap().port()
}

/// Validates files by a schema in `../shared/specs`.
#[track_caller]
pub fn validate(desk: &Desk, schema: &str, files: &[String]) {
    let shared = std::env::var("RDECHECK_SHARED").expect("RDECHECK_SHARED names the folder");
    let mut xmllint = desk.command("xmllint", "--noout --nonet --schema");
    let output = xmllint
        .arg(format!("{shared}/specs/{schema}"))
        .args(files)
        .output()
        .expect("xmllint");
    assert!(output.status.success(), "{}", text(&output.stderr));
}

#[test]
#[ignore = "needs ../shared"]
fn the_frames_of_both_ends_are_valid_by_the_rfcs_schemas() {
    let keys = set_options(
        "EppDomCreate03",
        "KeyType=DK KdFlags01=257 KdProtocol01=3 KdAlg01=13 KdPubKey01=AQID",
    );
    for suite in [
        &*format!("rst {keys}"),
        "pdt --host-attributes",
        "rules.toml",
    ] {
        let desk = Desk::new();
        let mut files = Vec::new();
        desk.write("rules.toml", rfc_rules::script());
        let outcome = run(&desk, &format!("--sandbox --log log --suite {suite}"));
        assert_eq!(outcome.exit, 0, "{}", outcome.stdout);
        for case in outcome.cases().filter(|case| case["status"] == "pass") {
            let id = case["id"].as_str().unwrap();
            let mut frames = logged_frames(&desk, id, "sent");
            frames.extend(logged_frames(&desk, id, "received"));
            for frame in frames {
                let file = format!("{id}-{}.xml", files.len());
                desk.write(&file, frame);
                files.push(file);
            }
        }
        assert!(files.len() > 80);
        validate(&desk, "xsd/all.xsd", &files);
    }
}

#[test]
#[ignore = "needs Net::EPP"]
fn net_epp_takes_a_domain_through_its_life() {
    let sandbox = sandbox("");
    sandbox.desk.write("life.pl", include_str!("life.pl"));
    let steps = text(&sandbox.desk.tool(
        "perl",
        &format!("life.pl {}", sandbox.input("EppServerPort")),
    ));
    assert_eq!(
        steps.lines().collect::<Vec<_>>().join(", "),
        "free 1, contact 1000, create 1000, host 1000, update 1000, ns ns.life.test ns1.example.net, \
         renew 1000, request 1001, approve 1000, sponsor registrar-2, unlink 1000, unhost 1000, delete 1001, \
         status pendingDelete"
    );
}

#[test]
#[ignore = "needs microsocks"]
fn a_node_runs_through_a_socks5_server() {
    let desk = Desk::new();
    let port = free_port();
    let _proxy = Daemon::start(
        desk.command("microsocks", &format!("-i 127.0.0.1 -p {port}")),
        port,
    );
    let node = format!("--case EPPConnTest,EPPDomRenew01 --set Nodes.far.Socks5=127.0.0.1:{port}");
    rst(&node)
        .is((0, "pass pass"), &[FEW_NODES])
        .notes("EPP_CONNECTED: from far to 127.0.0.1");
    let (_socket, closed) = stub::closed_port();
    let refused =
        format!("EPP_SERVICE_PORT_UNREACHABLE: through the proxy 127.0.0.1:{port} was refused");
    rst(&format!(
        "{node} --set EppServerIPv6= --set EppServerPort={closed}"
    ))
    .is((1, "fail fail"), &[&refused, FEW_NODES, &refused]);
}

const ZONE_BEFORE: &str = "$ORIGIN example.\n$TTL 60\n@ SOA ns.invalid. nobody.invalid. 1 60 60 60 60\n\
                           @ NS ns.invalid.\nunsigned NS ns1.example.net.\nglue NS ns1.example.net.\n";

/// What the sandbox's inputs add. The first DS is the SHA-256 one of the key `257 3 13 AQID`.
const ZONE_ADDED: &str = "new NS NS1.example.net.\nnew NS ns2.example.net.\n\
    glue NS ns1.glue\nns1.glue A 192.0.2.1\nns1.glue AAAA 2001:db8::1\n\
    glue NS ns2.glue\nns2.glue A 192.0.2.2\nns2.glue AAAA 2001:db8::2\n\
    signed NS ns1.example.net.\nsigned NS ns2.example.net.\n\
    signed DS 2064 13 2 2C27DDA484A499DF6E75F0B6A289446D0BB4C16982CB754DEF17CB95A3F9AC27\n\
    unsigned DS 2001 13 2 D4735E3A265E16EEE03F59718B9B5D03019C07D8B6C51F90DA3A666EEC13AB35\n";

/// Runs the four cases that look at DNS. NSD's zone gains `added` once their commands have been sent.
fn against_nsd(added: &str) -> Outcome {
    let desk = Desk::new();
    let port = free_port();
    let folder = desk.path("").display().to_string();
    desk.write("example.zone", ZONE_BEFORE);
    desk.write(
        "nsd.conf",
        format!(
            "server:\n ip-address: 127.0.0.1@{port}\n username: \"\"\n chroot: \"\"\n database: \"\"\n \
             zonesdir: \"{folder}\"\n xfrdir: \"{folder}\"\n pidfile: \"\"\n xfrdfile: \"\"\n \
             zonelistfile: zone.list\n logfile: nsd.log\n\
             remote-control:\n control-enable: no\nzone:\n name: example\n zonefile: example.zone\n"
        ),
    );
    let mut command = desk.command("nsd", "-d -c nsd.conf");
    command.env(
        "PATH",
        format!("{}:/usr/sbin", std::env::var("PATH").unwrap()),
    );
    let nsd = Daemon::start(command, port);
    let mut client = desk.rdecheck(&format!(
        "epp run --suite rst --sandbox --format json --log log --wait 8s --set DnsGlueRecord1=127.0.0.1:{port} \
         --case EPPDomCreate01,EPPDomCreate02,EPPDomCreate03,EPPDomUpdate01,EPPExtensions {}",
        set_options("EppDomCreate03", "KeyType=K KdFlags01=257 KdProtocol01=3 KdAlg01=13 KdPubKey01=AQID")
    ));
    let client = std::thread::spawn(move || Outcome::of(&mut client));
    // EPPExtensions runs last, so its transcript shows that all commands have been sent.
    assert!(eventually(|| desk.path("log/EPPExtensions.log").exists()));
    desk.write(
        "example.zone",
        ZONE_BEFORE.replace(" 1 60", " 2 60") + added,
    );
    nsd.signal("HUP");
    client.join().unwrap()
}

#[test]
#[ignore = "needs NSD"]
fn the_dns_checks_pass_against_nsd() {
    against_nsd(ZONE_ADDED).is((0, "pass pass pass pass pass"), &[]);
}

#[test]
#[ignore = "needs NSD"]
fn one_record_too_many_in_nsd_fails_each_case() {
    let surplus = format!(
        "new NS ns3.example.net.\nns2.glue A 192.0.2.3\nsigned DS 9 13 2 {0}\nunsigned DS 9 13 2 {0}\n",
        "AB".repeat(32)
    );
    against_nsd(&format!("{ZONE_ADDED}{surplus}")).is(
        (1, "fail fail fail fail pass"),
        &[
            "INTEGRATION_DOMAIN_NOT_PRESENT_IN_DNS: ns3.example.net",
            "INTEGRATION_EXPECTED_GLUE_NOT_OBSERVED: 192.0.2.3",
            "EPP_DS_RECORDS_NOT_OBSERVED: found 9 13 2",
            "EPP_DS_RECORDS_NOT_OBSERVED: found 9 13 2",
        ],
    );
}
