//! A run deletes what it has made, and only that.

use std::process::Stdio;
use std::sync::{Arc, Barrier};

use super::support::{Registry, response};
use crate::kit::{Outcome, text};
use crate::rig::PASS;

#[test]
fn what_should_have_been_refused_is_deleted_too() {
    let faults = "--fault loopback-glue --fault implicit-hosts --fault any-key-flags";
    let registry = Registry::start("rst2", faults);
    let outcome = registry.run("--case epp-11,epp-14,epp-16 --log log");
    assert_eq!(outcome.each_case("status"), "fail fail fail");
    assert_eq!(registry.assert_only_listed_remain(&[&outcome]), 0);
}

#[test]
fn an_object_that_an_earlier_run_has_left_is_used_and_kept() {
    let registry = Registry::start("rst2", "");
    let host = "host ns1.epp-14.rst.icann".to_owned();
    let relay = registry.relay(|command, upstream| {
        if command.contains("<host:delete") {
            return response(command, 2304);
        }
        upstream.send(command)
    });
    let first = registry.run(&format!("--case epp-14 {relay}"));
    first.is(PASS, &[]).notes(&format!(
        "EPP_OBJECT_REMAINS: the {host} remains: the delete by registrar-1 got 2304"
    ));
    let second = registry.run("--case epp-14");
    second.is(PASS, &[]);
    assert!(!second.stdout.contains("EPP_OBJECT_REMAINS"));
    assert_eq!(registry.has([&host]), [true]);
}

#[test]
fn a_create_without_an_answer_is_undone() {
    let registry = Registry::start("rst2", "");
    let relay = registry.relay(|command, upstream| {
        let answer = upstream.send(command);
        if command.contains("<domain:create") {
            return String::new();
        }
        answer
    });
    let outcome = registry.run(&format!("--case epp-21 {relay} --log log"));
    outcome.is((1, "fail"), &["EPP_CONNECTION_CLOSED: sent domain create"]);
    // The domain's contacts could not be gone if the domain were still there.
    assert_eq!(registry.assert_only_listed_remain(&[&outcome]), 0);
}

#[test]
fn ctrl_c_during_a_pending_transfer_leaves_nothing() {
    let registry = Registry::start("rst2", "");
    let meeting = Arc::new(Barrier::new(2));
    let relays_side = Arc::clone(&meeting);
    let relay = registry.relay(move |command, upstream| {
        let answer = upstream.send(command);
        if command.contains("op=\"request\"") && answer.contains("code=\"1001\"") {
            relays_side.wait();
            relays_side.wait();
        }
        answer
    });
    let desk = &registry.server.desk;
    let arguments = "epp run --suite rst2 --config box/epp.toml --format json --log log";
    let mut command = desk.rdecheck(&format!("{arguments} --case epp-20,epp-21 {relay}"));
    let child = command.stdout(Stdio::piped()).spawn().unwrap();
    meeting.wait();
    let kill = format!("kill -INT {}; sleep 0.5", child.id());
    assert!(
        desk.command("sh", "-c")
            .arg(kill)
            .status()
            .unwrap()
            .success()
    );
    meeting.wait();

    let output = child.wait_with_output().unwrap();
    let outcome = Outcome {
        exit: output.status.code().unwrap(),
        json: serde_json::from_slice(&output.stdout).unwrap(),
        stdout: text(&output.stdout),
        stderr: String::new(),
    };
    assert_eq!(outcome.json["interrupted"], true);
    assert_eq!(outcome.each_case("status"), "skip skip");
    assert_eq!(registry.assert_only_listed_remain(&[&outcome]), 0);
}
