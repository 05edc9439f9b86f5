//! The forms in which keys come, their passphrases, and their lifetimes.

mod shapes;

use crate::kit::*;
use crate::support::keys::{BEFORE, edit_key, generate, generate_recipient};
use crate::support::utf16_le;

#[test]
fn keys_may_be_binary_in_keyrings_or_in_folders() {
    let desk = Desk::sealed();
    let other = generate_recipient(&desk, "other", "cv25519");
    desk.gpg("--import keys/demo-agent.secret.asc");
    desk.gpg("-o one.pub --export registry@demo.example");
    desk.gpg("-o one.sec --export-secret-keys agent@demo.example");
    desk.gpg("-o ring.pub --export-options backup --export");
    desk.gpg("-o ring.sec --armor --export-secret-keys");
    desk.gpg("-o subkeys.sec --export-secret-subkeys agent@demo.example");
    let armored = desk.gpg(&format!("--armor --export {other}"));
    desk.write(
        "joined.pub",
        [armored, desk.read("keys/demo-registry.public.asc")].concat(),
    );
    for (public, secret) in [
        ("one.pub", "one.sec"),
        ("ring.pub", "ring.sec"),
        ("joined.pub", "subkeys.sec"),
        ("keys", "keys"),
        (
            "other.pub --public-key one.pub",
            "other.sec --secret-key one.sec",
        ),
    ] {
        desk.validate(&format!("out --public-key {public} --secret-key {secret}"))
            .is(PASSES, &[]);
    }
}

#[test]
fn an_armored_key_survives_editors_and_mail() {
    let desk = Desk::sealed();
    let key = text(&desk.read("keys/demo-registry.public.asc"));
    let quoted: String = key.lines().map(|line| format!("> {line}\n")).collect();
    for saved in [
        format!("\u{feff}{}", key.replace('\n', "\r\n")).into_bytes(),
        utf16_le(&format!("\u{feff}{key}")),
        format!("Our key:\n{quoted}\nThanks").into_bytes(),
    ] {
        desk.write("saved.asc", saved);
        desk.validate(&format!("out --public-key saved.asc {SECRET}"))
            .is(PASSES, &[]);
    }
}

#[test]
fn an_unusable_key_stops_the_run() {
    let desk = Desk::sealed();
    desk.write("empty", "");
    desk.write("cut", &desk.gpg("--export registry@demo.example")[..200]);
    desk.validate("out --public-key absent").refuses("absent");
    desk.validate("out --public-key empty")
        .refuses("no OpenPGP key");
    desk.validate("out --agent-key out")
        .refuses("no OpenPGP key");
    desk.validate("out --public-key cut")
        .refuses("not a usable OpenPGP key");
    desk.validate("out --secret-key keys/demo-agent.public.asc")
        .refuses("this is a public key");
    desk.check("--limit key-size=1K")
        .refuses("larger than the limit");
}

#[test]
fn a_passphrase_comes_from_a_file_or_the_environment() {
    let desk = Desk::sealed();
    desk.write("right", "très secret\n");
    desk.write("windows", "\u{feff}très secret\r\n");
    desk.write("wrong", "tres secret\n");
    desk.gpg(
        "--passphrase-file right --quick-gen-key locked@test.example future-default default never",
    );
    desk.gpg("--passphrase-file right -o locked.sec --export-secret-keys locked@test.example");
    desk.encrypt(NAME, "-r locked@test.example");
    let locked = format!("out {PUBLIC} --secret-key locked.sec");
    desk.validate(&format!("{locked} --passphrase-file right"))
        .is(PASSES, &[]);
    desk.validate(&format!("{locked} --passphrase-file windows"))
        .is(PASSES, &[]);
    desk.validate(&format!("{locked} --passphrase-file wrong"))
        .refuses("the passphrase is wrong");
    desk.write("empty", "\n");
    desk.validate(&format!("{locked} --passphrase-file empty"))
        .refuses("give its passphrase");
    desk.validate(&locked)
        .refuses("--passphrase-file or in RDECHECK_PASSPHRASE");

    let with = |passphrase: &str, more: &str| {
        let line =
            format!("validate --suite pdt --format json --as-of 2026-01-04 -vv {locked} {more}");
        let outcome = Outcome::of(desk.rdecheck(&line).env("RDECHECK_PASSPHRASE", passphrase));
        assert!(!outcome.stderr.contains(passphrase) && !outcome.stdout.contains(passphrase));
        outcome
    };
    with("très secret", "").is(PASSES, &[]);
    with("guess", "").refuses("the passphrase is wrong");
    with("guess", "--passphrase-file right").is(PASSES, &[]);

    desk.gpg("--passphrase-file right -o ring.sec --export-secret-keys");
    desk.validate(&format!("out {PUBLIC} --secret-key ring.sec"))
        .is(UNOPENED, &[])
        .because("still locked");
}

#[test]
fn a_subkey_signs_until_it_is_revoked() {
    let desk = Desk::sealed();
    let key = generate(&desk, "old", "nistp256", "never");
    desk.gpg(&format!(
        "{BEFORE} --quick-add-key {key} nistp384/ecdsa sign never"
    ));
    desk.sign(NAME, &format!("-u {key}"));
    desk.gpg(&format!("-o new.pub --export {key}"));
    desk.check("--public-key new.pub")
        .is(PASSES, &[])
        .notes("RDE_SIGNED_BY: P-384");
    desk.check("--public-key old.pub").is(
        VERIFY_FAILS,
        &["RDE_INVALID_SIGNATURE: not the registry's key"],
    );
    edit_key(&desk, &key, 2, "key 1\nrevkey\ny\n3\n\ny\nsave\n");
    desk.gpg(&format!("-o new.pub --export {key}"));
    desk.check("--public-key new.pub")
        .is(VERIFY_FAILS, &["RDE_INVALID_SIGNATURE: had been revoked"]);
}

#[test]
fn expiry_is_judged_at_the_time_of_signing() {
    let desk = Desk::sealed();
    let key = generate(&desk, "expired", "nistp256", "2d");
    desk.sign(
        NAME,
        &format!("-u {key} --faked-system-time 20260102T000000!"),
    );
    desk.check("--public-key expired.pub").is(PASSES, &[]);

    desk.gpg(&format!("--quick-set-expire {key} 1y"));
    desk.gpg(&format!("-o extended.pub --export {key}"));
    desk.check("--public-key extended.pub").is(PASSES, &[]);
    desk.sign(NAME, &format!("-u {key}"));
    desk.check("--public-key expired.pub").is(
        VERIFY_FAILS,
        &["RDE_INVALID_SIGNATURE: expired on 2026-01-03"],
    );
    desk.check("--public-key extended.pub").is(PASSES, &[]);
    desk.check("--public-key extended.pub --public-key expired.pub")
        .is(PASSES, &[]);
}

#[test]
fn a_revocation_counts_by_its_day_and_reason() {
    let desk = Desk::sealed();
    // The reasons, as gpg's menu numbers them.
    const NO_REASON: u8 = 0;
    const COMPROMISED: u8 = 1;
    const SUPERSEDED: u8 = 2;
    struct Revocation<'a> {
        day: u8,
        reason: u8,
        ending: Ending,
        fault: &'a str,
    }
    let revocations = [
        Revocation {
            day: 2,
            reason: SUPERSEDED,
            ending: VERIFY_FAILS,
            fault: "RDE_INVALID_SIGNATURE: had been revoked on 2026-01-02",
        },
        Revocation {
            day: 5,
            reason: SUPERSEDED,
            ending: PASSES,
            fault: "RDE_SIGNING_KEY_RETIRED: revoked on 2026-01-05",
        },
        Revocation {
            day: 5,
            reason: COMPROMISED,
            ending: VERIFY_FAILS,
            fault: "RDE_INVALID_SIGNATURE: as compromised",
        },
        Revocation {
            day: 5,
            reason: NO_REASON,
            ending: VERIFY_FAILS,
            fault: "RDE_INVALID_SIGNATURE: for no stated reason",
        },
    ];
    for Revocation {
        day,
        reason,
        ending,
        fault,
    } in revocations
    {
        let name = format!("key{day}{reason}");
        let key = generate(&desk, &name, "nistp256", "never");
        desk.sign(NAME, &format!("-u {key}"));
        edit_key(
            &desk,
            &key,
            day,
            &format!("revkey\ny\n{reason}\n\ny\nsave\n"),
        );
        desk.gpg(&format!("-o revoked.pub --export {key}"));
        desk.check("--public-key revoked.pub").is(ending, &[fault]);
        desk.check(&format!("--public-key {name}.pub --public-key revoked.pub"))
            .is(ending, &[fault]);
    }
}

#[test]
fn the_agents_key_shows_the_recipient_from_outside() {
    let desk = Desk::sealed();
    let agent = "--agent-key keys/demo-agent.public.asc";
    let outside = || desk.validate(&format!("out {PUBLIC} {agent}"));
    outside()
        .is(UNOPENED, &[])
        .because("no --secret-key")
        .notes("RDE_ENCRYPTED_TO: RSA-3072");
    desk.check(agent).is(PASSES, &[]);

    let other = generate_recipient(&desk, "other", "cv25519");
    desk.encrypt(NAME, &format!("-r {other} {TO_AGENT}"));
    outside().is(UNOPENED, &[]);
    desk.check(agent).is(PASSES, &[]);

    let stranger = ["RDE_DECRYPTION_FAILED: not to the agent's key"];
    desk.encrypt(NAME, &format!("-r {other}"));
    outside().is(VERIFY_FAILS, &stranger);
    desk.check(&format!("{agent} --secret-key other.sec"))
        .is(VERIFY_FAILS, &stranger);
    desk.check("").is(
        VERIFY_FAILS,
        &["RDE_DECRYPTION_FAILED: for which no secret key was given"],
    );

    desk.encrypt(NAME, &format!("{TO_AGENT} --throw-keyids"));
    outside()
        .is(UNOPENED, &[])
        .because("the recipient is hidden");
    desk.check(agent).is(PASSES, &[]);
}
