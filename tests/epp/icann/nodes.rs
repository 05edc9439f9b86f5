//! EPPConnTest from several nodes.

use super::*;

fn connect_from(nodes: &str) -> Outcome {
    rst(&format!(
        "--case EPPConnTest --set EppServerIPv6= {}",
        set_options("Nodes.", nodes)
    ))
}

#[test]
fn five_regions_make_no_warning() {
    let four = "a.Region=AF b.Region=ap c.Region=Europe d.Region=LAC d.Source=127.0.0.1";
    let outcome = connect_from(&format!("{four} e.Region=north-america"));
    outcome.is(PASS, &[]);
    let case = outcome.cases().next().unwrap();
    assert_eq!(case["counts"]["EPP_CONNECTED"], 5);
    connect_from(&format!("{four} e.Region=EU")).is(
        PASS,
        &[&format!("{FEW_NODES}: 5 nodes: none in the region NA")],
    );
    connect_from(four).is(PASS, &[&format!("{FEW_NODES}: fewer than ICANN's five")]);
}

#[test]
fn one_node_fails_the_case_and_the_others_still_run() {
    let (_socket, closed) = stub::closed_port();
    let answering = |bytes: &str| stub::answering(&[bytes]);
    for (port, words) in [
        (closed, "was refused"),
        (answering("HTTP/1.1 400 X\r\n\r\n"), "does not speak SOCKS5"),
        (answering("\x05\x02"), "asks for authentication"),
    ] {
        connect_from(&format!("a.Socks5=127.0.0.1:{port} b.Source=127.0.0.1"))
            .is(
                FAIL,
                &[&format!("EPP_SERVICE_PORT_UNREACHABLE: {words}"), FEW_NODES],
            )
            .notes("EPP_CONNECTED: from b to 127.0.0.1");
    }
}

#[test]
fn a_family_that_no_node_has_leaves_the_case_incomplete() {
    rst("--case EPPConnTest --set EppServerIPv6=::1 --set Nodes.a.Source=127.0.0.1")
        .is((3, "skip"), &[FEW_NODES])
        .because("a cannot reach [::1]");
}

#[test]
fn a_wrong_node_is_a_fault_of_the_inputs() {
    connect_from("a.Source=192.0.2.77")
        .refuses("Nodes.a.Source has 192.0.2.77, which is not an address of this machine");
    connect_from("a.Socks5=socks5://user:secret@127.0.0.1:1")
        .refuses("Nodes.a.Socks5 is \"********@127.0.0.1:1\", but must be an address and port");
    connect_from("a.Region=Mars").refuses("must be AF, AP, EU, LAC or NA");
    connect_from("a.Sock5=127.0.0.1:1").refuses("did you mean Socks5?");
    rst("--set Nodes.a.Region=EU --set EppNode=b").refuses("EppNode is \"b\", but must be a");
}
