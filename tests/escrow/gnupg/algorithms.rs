//! A key in GnuPG gives the same verdicts and findings as the same key in a file.

use sequoia_openpgp::Packet;
use sequoia_openpgp::crypto::mpi::{Ciphertext, MPI};
use sequoia_openpgp::packet::{PKESK, pkesk::PKESK3};
use sequoia_openpgp::parse::Parse;
use sequoia_openpgp::serialize::SerializeInto;

use super::*;
use crate::support::keys::{BEFORE, edit_key, generate, generate_recipient};
use crate::support::packing::pack;

/// Validates with `NAME.sec` and with the same key in GnuPG, and asserts equal results.
#[track_caller]
fn check_both_ways(desk: &Desk, name: &str, more: &str) -> Outcome {
    let from_file = desk.validate(&format!("out {more} --secret-key {name}.sec"));
    let from_gnupg = desk.validate(&format!(
        "out {more} --secret-key gnupg:{name}@test.example"
    ));
    assert_eq!(from_gnupg.exit, from_file.exit, "{}", from_gnupg.stderr);
    assert_eq!(from_gnupg.json["runs"], from_file.json["runs"]);
    from_gnupg
}

/// Delivers `message` with the first number of its session key packet replaced.
fn deliver_damaged(desk: &Desk, message: &[u8], number: &[u8]) {
    let packets = sequoia_openpgp::PacketPile::from_bytes(message).unwrap();
    let Some(Packet::PKESK(PKESK::V3(packet))) = packets.path_ref(&[0]) else {
        panic!("the message starts with its session key");
    };
    let mut ciphertext = packet.esk().clone();
    match &mut ciphertext {
        Ciphertext::RSA { c: first }
        | Ciphertext::ElGamal { e: first, .. }
        | Ciphertext::ECDH { e: first, .. } => *first = MPI::new(number),
        other => panic!("{other:?}"),
    }
    let damaged = PKESK3::new(packet.recipient().cloned(), packet.pk_algo(), ciphertext);
    let damaged = Packet::from(damaged.unwrap()).to_vec().unwrap();
    // gpg writes the old format, whose first byte says how many bytes the length has.
    let length = match message[0] & 3 {
        0 => 2 + usize::from(message[1]),
        _ => 3 + usize::from(u16::from_be_bytes([message[1], message[2]])),
    };
    desk.deliver([&damaged, &message[length..]].concat());
}

#[test]
fn every_algorithm_decrypts_and_damage_is_the_deposits_fault() {
    let desk = Desk::sealed();
    for name in [
        "rsa2048", "elg1024", "nistp256", "nistp384", "nistp521", "cv25519",
    ] {
        let key = generate_recipient(&desk, name, name);
        for option in ["--hidden-recipient", "--recipient"] {
            desk.encrypt(NAME, &format!("{option} {key}"));
            let agent = format!("{PUBLIC} --agent-key gnupg:{key}");
            assert_eq!(check_both_ways(&desk, name, &agent).exit, 0, "{name}");
        }
        let message = desk.read(RYDE);
        let low_order_point = [&[0x40][..], &[0; 32]].concat();
        for number in [&[][..], &[1], &[4; 65], &low_order_point, &[0xff; 5000]] {
            deliver_damaged(&desk, &message, number);
            assert_eq!(check_both_ways(&desk, name, PUBLIC).exit, 1, "{name}");
        }
    }
}

#[test]
fn every_algorithm_signs_each_part() {
    for name in [
        "rsa2048", "dsa1024", "dsa2048", "nistp256", "nistp384", "nistp521",
    ] {
        let desk = Desk::new();
        let key = generate(&desk, name, name, "never");
        let keys = format!("--agent-key gnupg:agent@demo.example --signing-key gnupg:{key}");
        let packed = pack(&desk, XML, &format!("{keys} --split 1K"));
        assert_eq!(packed.exit, 0, "{name}: {}", packed.stderr);
        desk.tool("gpg", &format!("--batch --verify {SIG} {RYDE}"));
        let from_file = desk.validate(&format!("out {SECRET} --public-key {name}.pub"));
        let from_gnupg = desk.validate(&format!("out {SECRET} --public-key gnupg:{key}"));
        assert_eq!(from_gnupg.exit, 0, "{name}: {}", from_gnupg.stdout);
        assert_eq!(from_gnupg.json["runs"], from_file.json["runs"]);
    }
}

#[test]
fn a_further_recipient_may_be_in_gnupg() {
    let desk = Desk::new();
    generate_recipient(&desk, "own", "nistp256");
    let keys = format!("{PACK_IN_GNUPG} --also-to gnupg:own@test.example");
    assert_eq!(pack(&desk, XML, &keys).exit, 0);
    check_both_ways(&desk, "own", PUBLIC).is(PASSES, &[]);
}

#[test]
fn the_agent_is_found_among_hidden_recipients() {
    let desk = Desk::sealed();
    let own = generate_recipient(&desk, "own", "nistp256");
    let agent = generate_recipient(&desk, "escrow", "nistp256");
    desk.encrypt(NAME, &format!("-R {own} -R {agent}"));
    let more = format!("{PUBLIC} --agent-key gnupg:{agent} --secret-key gnupg:{own}");
    check_both_ways(&desk, "escrow", &more).is(PASSES, &[]);
}

#[test]
fn another_key_and_an_unsupported_curve_end_as_with_a_file() {
    let desk = Desk::sealed();
    let key = generate_recipient(&desk, "other", "brainpoolP256r1");
    check_both_ways(&desk, "other", PUBLIC).is(VERIFY_FAILS, &["RDE_DECRYPTION_FAILED"]);
    desk.encrypt(NAME, &format!("-r {key}"));
    check_both_ways(&desk, "other", PUBLIC).because("does not support the curve");
}

#[test]
fn a_key_without_an_encryption_flag_decrypts() {
    let desk = Desk::sealed();
    desk.gpg(&format!(
        "{BEFORE} --quick-gen-key plain@test.example rsa2048 sign,encr never"
    ));
    desk.encrypt(NAME, "-r plain@test.example");
    edit_key(&desk, "plain@test.example", 2, "change-usage\nE\nQ\nsave\n");
    let listing = text(&desk.gpg("--list-keys plain@test.example"));
    assert!(listing.contains("[SC]"), "{listing}");
    desk.gpg("-o plain.sec --export-secret-keys plain@test.example");
    assert_eq!(check_both_ways(&desk, "plain", PUBLIC).exit, 0);
}

#[test]
fn subkeys_work_without_the_primary_secret() {
    let desk = Desk::new();
    let key = generate_recipient(&desk, "stub", "nistp256");
    desk.gpg(&format!("--quick-add-key {key} nistp256/ecdsa sign never"));
    desk.gpg(&format!("--delete-secret-keys {key}!"));
    desk.gpg(&format!("-o stub.sec --export-secret-subkeys {key}"));
    let keys = format!("--agent-key gnupg:{key} --signing-key gnupg:{key}");
    assert_eq!(pack(&desk, XML, &keys).exit, 0);
    let public = format!("--public-key gnupg:{key}");
    check_both_ways(&desk, "stub", &public).is(PASSES, &[]);

    let encrypting = &fingerprints(&desk, &key)[1];
    desk.gpg(&format!("--delete-secret-keys {encrypting}!"));
    desk.validate(&format!("out {public} --secret-key gnupg:{key}"))
        .is(UNOPENED, &[])
        .because("was exported without its secret");
}
