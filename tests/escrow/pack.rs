//! `rdecheck pack`: what it writes, the real gpg and tar must verify and open.

use std::fs;

use crate::kit::*;
use crate::support::packing::{KEYS, listing, pack};

/// Verifies each part with gpg, joins them, and extracts the tar into `opened/`.
fn open_with_gpg(desk: &Desk, parts: usize) {
    let mut joined = Vec::new();
    for part in 1..=parts {
        let stem = NAME.replace("_S1_", &format!("_S{part}_"));
        desk.gpg(&format!(
            "--ignore-time-conflict --verify out/{stem}.sig out/{stem}.ryde"
        ));
        joined.extend(desk.read(&format!("out/{stem}.ryde")));
    }
    desk.write("opened/joined", joined);
    desk.gpg("--use-embedded-filename opened/joined");
    desk.tool("tar", &format!("-C opened -xf {NAME}.tar"));
}

#[test]
fn gpg_and_tar_give_back_the_same_bytes_whole_and_split() {
    for (option, least_parts) in [("", 1), ("--split 200", 10), ("--split 1K", 2)] {
        let desk = Desk::new();
        assert_eq!(pack(&desk, XML, option).exit, 0);
        let parts = listing(&desk, "out").len() / 2;
        assert!(
            parts >= least_parts && (parts == 1) == option.is_empty(),
            "{parts} parts"
        );
        desk.gpg("--import keys/demo-agent.secret.asc");
        open_with_gpg(&desk, parts);
        assert_eq!(desk.read(&format!("opened/{NAME}.xml")), XML.as_bytes());
    }
}

#[test]
fn the_defaults_pass_every_suite_without_a_warning() {
    let desk = Desk::new();
    pack(&desk, XML, "");
    assert_eq!(
        listing(&desk, "out"),
        [format!("{NAME}.ryde"), format!("{NAME}.sig")]
    );
    for suite in ["pdt", "integrity", "rst2"] {
        let arguments = format!(
            "validate out --suite {suite} --as-of 2026-01-04 --format json {PUBLIC} {SECRET}"
        );
        let outcome = Outcome::of(&mut desk.rdecheck(&arguments));
        assert_eq!(
            (outcome.exit, outcome.faults().len()),
            (0, 0),
            "{}",
            outcome.stdout
        );
    }
}

#[test]
fn csv_files_are_packed_with_their_manifest() {
    let desk = Desk::new();
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/testdata/csv");
    let outcome = Outcome::of(
        desk.rdecheck(&format!("pack --out out --as-of 2026-01-04 {KEYS}"))
            .arg(format!("{folder}/{NAME}.xml")),
    );
    assert_eq!(outcome.exit, 0, "{}{}", outcome.stdout, outcome.stderr);
    desk.check("").is(PASSES, &[]);
    desk.gpg("--import keys/demo-agent.secret.asc");
    open_with_gpg(&desk, 1);
    let files: Vec<_> = listing(&desk, "opened")
        .into_iter()
        .filter(|name| name != "joined")
        .collect();
    assert!(files.len() > 10);
    for name in files {
        assert_eq!(
            desk.read(&format!("opened/{name}")),
            fs::read(format!("{folder}/{name}")).unwrap(),
            "{name}"
        );
    }
}

#[test]
fn the_names_come_from_the_deposit() {
    let desk = Desk::new();
    desk.write(
        "other_2020-02-02_diff_S3_R7.xml",
        edit(XML, "type=\"FULL\"", "type=\"FULL\" resend=\"2\""),
    );
    let arguments =
        format!("pack other_2020-02-02_diff_S3_R7.xml --out out --as-of 2026-01-04 {KEYS}");
    assert_eq!(Outcome::of(&mut desk.rdecheck(&arguments)).exit, 0);
    assert_eq!(pack(&desk, XML, "--revision 11").exit, 0);
    assert_eq!(pack(&desk, XML, "--thin").exit, 0);
    let diff = pack(
        &desk,
        &edit(XML, "type=\"FULL\"", "type=\"DIFF\" prevId=\"1\""),
        "",
    );
    assert_eq!(
        (diff.exit, diff.json["verdict"].as_str()),
        (0, Some("incomplete"))
    );
    let stems: Vec<_> = listing(&desk, "out")
        .iter()
        .filter_map(|name| Some(name.strip_suffix(".ryde")?[19..].to_owned()))
        .collect();
    assert_eq!(
        stems,
        ["diff_S1_R0", "full_S1_R11", "full_S1_R2", "thin_S1_R0"]
    );
}

#[test]
fn a_faulty_deposit_is_refused_and_nothing_is_written() {
    let desk = Desk::new();
    for (old, new, code) in [
        ("<roid>D1-EXAMPLE</roid>", "", "RDE_SCHEMA_VALIDATION_ERROR"),
        (
            ">3</header:count>",
            ">4</header:count>",
            "RDE_OBJECT_COUNT_MISMATCH",
        ),
        ("2026-01-04T00", "2025-11-01T00", "RDE_FILENAME_TOO_OLD"),
    ] {
        let outcome = pack(&desk, &edit(XML, old, new), "");
        assert_eq!(
            (outcome.exit, outcome.faults()[0]["code"].as_str()),
            (1, Some(code))
        );
        assert_eq!(listing(&desk, "out"), [""; 0]);
    }
}

#[test]
fn only_force_overwrites_and_it_leaves_no_old_part() {
    let desk = Desk::new();
    pack(&desk, XML, "--split 500");
    let before = listing(&desk, "out");
    let first = desk.read(RYDE);
    pack(&desk, XML, "").refuses("exists already");
    assert_eq!((listing(&desk, "out"), desk.read(RYDE)), (before, first));
    assert_eq!(pack(&desk, XML, "--force").exit, 0);
    assert_eq!(listing(&desk, "out").len(), 2);
    desk.check("").is(PASSES, &[]);
}

#[test]
fn a_failure_half_way_leaves_nothing() {
    let desk = Desk::new();
    pack(&desk, XML, "--split 100 --limit parts=3").refuses("more than 3 parts");
    assert_eq!(listing(&desk, "out"), [""; 0]);
}

#[test]
fn every_listed_kind_of_key_can_be_used_and_no_other() {
    let desk = Desk::new();
    for (name, primary, subkey) in [
        ("a", "dsa2048", "elg1024"),
        ("b", "nistp384", "nistp256"),
        ("c", "ed25519", "cv25519"),
    ] {
        desk.gpg(&format!(
            "--quick-gen-key {name}@keys.example {primary} sign never"
        ));
        let listed = text(&desk.gpg(&format!("--with-colons -k {name}@keys.example")));
        let fingerprint = listed
            .lines()
            .find_map(|line| line.strip_prefix("fpr:"))
            .unwrap()
            .replace(':', "");
        desk.gpg(&format!(
            "--quick-add-key {fingerprint} {subkey} encr never"
        ));
        desk.gpg(&format!("-o {name}.sec --export-secret-keys {fingerprint}"));
    }
    for (signer, recipient) in [("a", "a"), ("b", "b"), ("b", "c")] {
        let keys = format!(
            "--force --signing-key {signer}.sec --agent-key keys/demo-agent.public.asc --also-to {recipient}.sec"
        );
        assert_eq!(pack(&desk, XML, &keys).exit, 0);
        // gpg holds the further recipient's secret key, and not the agent's.
        open_with_gpg(&desk, 1);
        assert_eq!(desk.read(&format!("opened/{NAME}.xml")), XML.as_bytes());
        assert_eq!(
            desk.validate(&format!("out --public-key {signer}.sec {SECRET}"))
                .exit,
            0
        );
    }
    pack(&desk, XML, "--signing-key c.sec --agent-key a.sec")
        .refuses("EdDSA is not on ICANN's list");
    pack(
        &desk,
        XML,
        "--signing-key b.sec --agent-key keys/demo-registry.public.asc",
    )
    .refuses("no key for encryption");
    pack(
        &desk,
        XML,
        "--signing-key keys/demo-registry.public.asc --agent-key a.sec",
    )
    .refuses("this is a public key");
    desk.write("both", [desk.read("a.sec"), desk.read("b.sec")].concat());
    pack(&desk, XML, "--signing-key b.sec --agent-key both").refuses("2 keys for encryption");
}
