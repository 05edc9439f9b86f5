//! Where a table's files are found: beside a plain manifest, or anywhere in a tar.

use super::{Checked, Deposit, MANIFEST, sound};
use crate::kit::{Desk, NAME, PUBLIC, SECRET, TO_AGENT};

/// Archives a deposit as `NAME.tar`, with the manifest after `before` of the other files.
fn archive(deposit: &Deposit, before: usize) -> Desk {
    let desk = Desk::new();
    deposit.write(&desk, "in");
    let mut members: Vec<&str> = deposit
        .files
        .keys()
        .map(String::as_str)
        .filter(|name| *name != MANIFEST)
        .collect();
    members.reverse();
    members.insert(before.min(members.len()), MANIFEST);
    desk.tool(
        "tar",
        &format!("-cf {NAME}.tar -C in {}", members.join(" ")),
    );
    desk
}

/// Validates a deposit as the plain tar that [`archive`] makes.
fn check_tar(deposit: &Deposit, before: usize) -> Checked {
    deposit.run(&archive(deposit, before), &format!("{NAME}.tar"))
}

/// The sound deposit with its hosts' file under another name in the manifest, and not beside it.
fn hosts_at(name: &str) -> Deposit {
    sound()
        .without("host.csv")
        .manifest(">host.csv<", &format!(">{name}<"))
}

#[test]
fn members_come_in_any_order() {
    let faulty = sound()
        .edit("registrar.csv", "9995", "x")
        .edit("NNDN.csv", "blocked", "x");
    for before in [0, 9, usize::MAX] {
        assert_eq!(
            check_tar(&sound(), before).passes().facts()["objects"]["domain"],
            3
        );
        check_tar(&faulty, before).fails(&[
            "RDE_INVALID_CSV registrar.csv:1:fGurid",
            "RDE_INVALID_CSV NNDN.csv:1:fNameState",
        ]);
    }
}

#[test]
fn members_of_a_sealed_deposit_come_in_any_order() {
    let sealed = |deposit: Deposit, before: usize| {
        let desk = archive(&deposit, before);
        desk.encrypt(NAME, TO_AGENT);
        deposit.run(&desk, &format!("out --tld example {PUBLIC} {SECRET}"))
    };
    sealed(sound(), usize::MAX).passes();
    sealed(sound().edit("host.csv", "reg-south", "reg-west"), 9)
        .fails(&["RDE_HOST_HAS_INVALID_CLID host.csv:2:fClID reg-west"]);
}

#[test]
fn a_missing_file_fails() {
    let deposit = sound().without("host.csv");
    let fault = "RDE_MISSING_FILES manifest \"host.csv\", which is missing";
    deposit.check().fails(&[fault]).at(">host.csv<");
    check_tar(&deposit, 9).fails(&[fault]).at(">host.csv<");
}

#[test]
fn a_member_that_the_manifest_does_not_name_is_a_warning() {
    let deposit = sound().put("spare.csv", "\"");
    check_tar(&deposit, 9).warns(&["RDE_FILE_NOT_IN_MANIFEST spare.csv"]);
    deposit.check().passes();
}

#[test]
fn names_are_matched_loosely_and_may_have_a_folder() {
    let rows = sound().text("host.csv");
    for (named, stored) in [
        ("HOST.CSV", "host.csv"),
        ("\n ./host.csv\n", "host.csv"),
        ("t/h.csv", "t/h.csv"),
    ] {
        let deposit = hosts_at(named).put(stored, &rows);
        deposit.check().passes();
        check_tar(&deposit, usize::MAX).passes();
    }
}

#[test]
fn a_table_may_have_several_files() {
    let rows = sound().text("domain.csv");
    let (first, rest) = rows.split_once('\n').unwrap();
    let more = ">domain.csv</rdeCsv:file><rdeCsv:file>none.csv</rdeCsv:file><rdeCsv:file>more.csv<";
    let deposit = sound()
        .manifest(">domain.csv<", more)
        .put("domain.csv", first)
        .put("none.csv", "");
    assert_eq!(
        deposit
            .clone()
            .put("more.csv", rest)
            .check()
            .passes()
            .facts()["objects"]["domain"],
        3
    );
    deposit.put("more.csv", &rows).check().fails(&[
        "RDE_OBJECT_COUNT_MISMATCH manifest counts 3 domains, but the deposit holds 4",
        "RDE_DOMAIN_HAS_NON_UNIQUE_NAME more.csv:1 first at row 1 of domain.csv",
        "RDE_DOMAIN_HAS_NON_UNIQUE_ROID more.csv:1:fRoid row 1 of domain.csv",
    ]);
}

#[test]
fn a_file_is_named_once() {
    let deposit = sound().manifest(">contactStatuses.csv<", ">./HostStatuses.csv<");
    deposit
        .check()
        .fails(&["RDE_INVALID_CSV_DEFINITION manifest twice"])
        .at("./HostStatuses.csv");
}

#[test]
fn a_plain_manifest_names_nothing_outside_its_folder() {
    let desk = Desk::new();
    desk.write("host.csv", sound().text("host.csv"));
    for name in [
        "../host.csv",
        "t/../../host.csv",
        "..\\host.csv",
        desk.path("host.csv").to_str().unwrap(),
    ] {
        hosts_at(name)
            .check_on(&desk, "")
            .fails(&["RDE_MISSING_FILES manifest lies outside the deposit"]);
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_only_within_the_folder() {
    let linked = |link: &str, target: &str, name: &str| {
        let desk = Desk::new();
        for place in ["host.csv", "in2/host.csv", "in/t/host.csv"] {
            desk.write(place, sound().text("host.csv"));
        }
        std::os::unix::fs::symlink(target, desk.path(&format!("in/{link}"))).unwrap();
        hosts_at(name).check_on(&desk, "")
    };
    linked("host.csv", "t/host.csv", "host.csv").passes();
    for (link, target, name) in [
        ("host.csv", "../host.csv", "host.csv"),
        ("host.csv", "../in2/host.csv", "HOST.csv"),
        ("up", "..", "up/host.csv"),
    ] {
        linked(link, target, name)
            .fails(&["RDE_MISSING_FILES manifest leads out of the manifest's folder"]);
    }
}

#[test]
fn a_folder_is_no_file() {
    let deposit = hosts_at("t").put("t/host.csv", "");
    deposit
        .check()
        .fails(&["RDE_MISSING_FILES manifest cannot be read"]);
}
