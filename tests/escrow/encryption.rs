//! DataEscrowVerify01: encryption and compression.

mod parts;

use crate::kit::*;
use crate::support::keys::generate_recipient;

/// Makes gpg leave out the integrity packet.
const NO_MDC: &str = "--rfc2440";
const UNPROTECTED: &str = "RDE_NO_INTEGRITY_PROTECTION";
const CUT: &str = "RDE_DECRYPTION_FAILED: ends early";

#[test]
fn every_listed_cipher_works_with_and_without_the_integrity_packet() {
    let desk = Desk::sealed();
    struct Cipher<'a> {
        cipher: &'a str,
        name: &'a str,
        weak: bool,
    }
    let ciphers = [
        Cipher {
            cipher: "IDEA",
            name: "IDEA",
            weak: true,
        },
        Cipher {
            cipher: "3DES",
            name: "3DES",
            weak: true,
        },
        Cipher {
            cipher: "CAST5",
            name: "CAST5",
            weak: true,
        },
        Cipher {
            cipher: "BLOWFISH",
            name: "Blowfish",
            weak: true,
        },
        Cipher {
            cipher: "AES",
            name: "AES-128",
            weak: false,
        },
        Cipher {
            cipher: "AES192",
            name: "AES-192",
            weak: false,
        },
        Cipher {
            cipher: "AES256",
            name: "AES-256",
            weak: false,
        },
        Cipher {
            cipher: "TWOFISH",
            name: "Twofish",
            weak: false,
        },
    ];
    for Cipher { cipher, name, weak } in ciphers {
        let warning = format!("RDE_ALGORITHM_WEAK: {name}");
        let note = format!("RDE_ENCRYPTED_TO: with {name}");
        let mut warnings = if weak { vec![&*warning] } else { vec![] };
        desk.encrypt(NAME, &format!("{TO_AGENT} -z 0 --cipher-algo {cipher}"));
        desk.check("").is(PASSES, &warnings).notes(&note);
        warnings.insert(0, UNPROTECTED);
        desk.encrypt(
            NAME,
            &format!("{NO_MDC} {TO_AGENT} -z 0 --cipher-algo {cipher}"),
        );
        desk.check("").is(PASSES, &warnings).notes(&note);
    }
}

#[test]
fn every_compression_works() {
    let desk = Desk::sealed();
    for name in ["ZIP", "ZLIB", "BZip2", "none"] {
        for (mode, warnings) in [("", &[][..]), (NO_MDC, &[UNPROTECTED])] {
            desk.encrypt(
                NAME,
                &format!("{mode} {TO_AGENT} --cipher-algo AES --compress-algo {name}"),
            );
            desk.check("")
                .is(PASSES, warnings)
                .notes(&format!("RDE_ENCRYPTED_TO: compression: {name}"));
        }
    }
}

#[test]
fn every_listed_recipient_key_works() {
    let desk = Desk::sealed();
    for (algorithm, name, weak) in [
        (
            "elg1024",
            "ElGamal-1024",
            &["RDE_ALGORITHM_WEAK: ElGamal"][..],
        ),
        ("nistp256", "ECDH", &[]),
        ("nistp384", "ECDH", &[]),
        ("nistp521", "ECDH", &[]),
        ("cv25519", "ECDH", &[]),
    ] {
        let key = generate_recipient(&desk, algorithm, algorithm);
        for (mode, warnings) in [("", &[][..]), (NO_MDC, &[UNPROTECTED])] {
            desk.encrypt(NAME, &format!("{mode} --cipher-algo AES -r {key}"));
            desk.check(&format!("--secret-key {algorithm}.sec"))
                .is(PASSES, &[warnings, weak].concat())
                .notes(&format!("RDE_ENCRYPTED_TO: to {name}"));
        }
    }
}

#[test]
fn an_unlisted_cipher_fails_by_name() {
    let desk = Desk::sealed();
    desk.encrypt(NAME, &format!("{TO_AGENT} --cipher-algo CAMELLIA256"));
    desk.check("")
        .is(VERIFY_FAILS, &["RDE_ALGORITHM_NOT_LISTED: Camellia"]);
}

#[test]
fn armor_is_a_warning_and_an_inner_signature_is_harmless() {
    let desk = Desk::sealed();
    desk.encrypt(NAME, &format!("{TO_AGENT} --armor"));
    desk.check("").is(PASSES, &["RDE_ARMORED_DEPOSIT"]);
    desk.encrypt(NAME, &format!("{TO_AGENT} {BY_REGISTRY} --sign"));
    desk.check("").is(PASSES, &[]);
}

#[test]
fn what_is_not_encrypted_to_a_key_is_named() {
    let desk = Desk::sealed();
    let tar = format!("{NAME}.tar");
    for (bytes, words) in [
        (vec![], "empty"),
        (XML.into(), "plain XML"),
        (desk.read(&tar), "a plain tar"),
        (
            desk.gpg(&format!("-o - --store {tar}")),
            "unencrypted OpenPGP data",
        ),
        (
            desk.gpg(&format!("-o - {BY_REGISTRY} --sign {tar}")),
            "unencrypted OpenPGP data",
        ),
        (
            desk.gpg(&format!("-o - --passphrase word --symmetric {tar}")),
            "with a passphrase",
        ),
    ] {
        desk.deliver(bytes);
        let fault = format!("RDE_DECRYPTION_FAILED: {words}");
        desk.check("").is(VERIFY_FAILS, &[&fault]);
        desk.validate("out").is(VERIFY_FAILS, &[&fault]);
    }
}

#[test]
fn a_changed_byte_is_damage_and_not_an_xml_error() {
    let desk = Desk::sealed();
    desk.encrypt(NAME, &format!("{TO_AGENT} -z 0"));
    let sound = desk.read(RYDE);
    for (place, words) in [
        (100, "session key"),
        (3000, "integrity"),
        (sound.len() - 1, "integrity"),
    ] {
        let mut changed = sound.clone();
        changed[place] ^= 0x40;
        desk.deliver(changed);
        desk.check("--keep-going")
            .is(VERIFY_FAILS, &[&format!("RDE_DECRYPTION_FAILED: {words}")]);
    }
}

#[test]
fn a_cut_is_seen_with_or_without_the_secret_key() {
    let desk = Desk::new();
    desk.tar(NAME, &format!("{XML}{}", "\n".repeat(20_000)));
    // A stated length, then partial body lengths of 8,192 bytes, which follow the session key packet.
    struct Framing<'a> {
        options: &'a str,
        partial: bool,
    }
    let framings = [
        Framing {
            options: "-z 0",
            partial: false,
        },
        Framing {
            options: "-z 1 --compress-algo ZIP",
            partial: false,
        },
        Framing {
            options: "-z 0 --sign",
            partial: true,
        },
    ];
    for Framing { options, partial } in framings {
        desk.encrypt(NAME, &format!("{TO_AGENT} {BY_REGISTRY} {options}"));
        let sound = desk.read(RYDE);
        let session = 3 + usize::from(u16::from_be_bytes([sound[1], sound[2]]));
        let mut lengths = vec![
            100,
            session,
            session + 1,
            session + 20,
            sound.len() - 22,
            sound.len() - 1,
        ];
        if partial {
            assert_eq!(sound[session..session + 2], [0xd2, 0xed]);
            lengths.extend([0, 1, 2].map(|more| session + 2 + 8192 + more));
        }
        for length in lengths {
            desk.deliver(&sound[..length]);
            desk.check("").is(VERIFY_FAILS, &[CUT]);
            desk.validate("out").is(VERIFY_FAILS, &[CUT]);
        }
    }
}

#[test]
fn a_cut_is_seen_without_the_integrity_packet() {
    let desk = Desk::sealed();
    for compression in ["none", "ZIP", "ZLIB", "BZip2"] {
        desk.encrypt(
            NAME,
            &format!("{NO_MDC} {TO_AGENT} --cipher-algo AES --compress-algo {compression}"),
        );
        let sound = desk.read(RYDE);
        desk.deliver(&sound[..sound.len() - 1]);
        desk.check("").is(VERIFY_FAILS, &[CUT, UNPROTECTED]);
        desk.validate("out").is(VERIFY_FAILS, &[CUT, UNPROTECTED]);
    }
}

#[test]
fn a_cut_is_seen_in_armor() {
    let desk = Desk::sealed();
    desk.encrypt(NAME, &format!("{TO_AGENT} --armor"));
    let sound = desk.read(RYDE);
    for length in [100, 1001, sound.len() - 40, sound.len() - 12] {
        desk.deliver(&sound[..length]);
        desk.check("")
            .is(VERIFY_FAILS, &[CUT, "RDE_ARMORED_DEPOSIT"]);
        desk.validate("out")
            .is(VERIFY_FAILS, &[CUT, "RDE_ARMORED_DEPOSIT"]);
    }
}

#[test]
fn nothing_may_follow_the_message() {
    let desk = Desk::sealed();
    let sound = desk.read(RYDE);
    let follows = |what: &str| {
        format!("RDE_DECRYPTION_FAILED: more data follows the end of the OpenPGP message: {what}")
    };
    for (more, what) in [
        (&b"\n"[..], "stray bytes"),
        (&[0; 512], "stray bytes"),
        (&[0xd2], "stray bytes"),
        (&desk.read(SIG), "a signature"),
        (&sound, "a second message; split"),
    ] {
        desk.deliver([&sound, more].concat());
        desk.check("").is(VERIFY_FAILS, &[&follows(what)]);
        desk.validate("out").is(VERIFY_FAILS, &[&follows(what)]);
    }
    desk.encrypt(NAME, &format!("{TO_AGENT} --armor"));
    let armored = desk.read(RYDE);
    desk.deliver([&armored[..], b"\r\n\n"].concat());
    desk.check("").is(PASSES, &["RDE_ARMORED_DEPOSIT"]);
    desk.deliver(armored.repeat(2));
    desk.check("").is(
        VERIFY_FAILS,
        &[&follows("a second block of armor"), "RDE_ARMORED_DEPOSIT"],
    );
}

#[test]
fn expansion_is_limited() {
    let desk = Desk::sealed();
    desk.check("--limit expanded-size=20K").is(PASSES, &[]);
    desk.check("--limit expanded-size=4K")
        .is(VERIFY_FAILS, &["RDE_LIMIT_EXCEEDED: limit expanded-size"]);
}
