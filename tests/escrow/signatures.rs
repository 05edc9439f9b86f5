//! DataEscrowVerify01: the detached signatures.

use crate::kit::*;
use crate::sealing::{compressed, literal, zlib};
use crate::support::keys::generate;

#[test]
fn every_listed_digest_works_with_every_listed_key() {
    let desk = Desk::sealed();
    let dsa = generate(&desk, "dsa", "dsa1024", "never");
    struct Digest<'a> {
        digest: &'a str,
        name: &'a str,
        weak: bool,
    }
    let digests = [
        Digest {
            digest: "SHA1",
            name: "SHA-1",
            weak: true,
        },
        Digest {
            digest: "RIPEMD160",
            name: "RIPEMD-160",
            weak: true,
        },
        Digest {
            digest: "SHA224",
            name: "SHA-224",
            weak: false,
        },
        Digest {
            digest: "SHA256",
            name: "SHA-256",
            weak: false,
        },
        Digest {
            digest: "SHA384",
            name: "SHA-384",
            weak: false,
        },
        Digest {
            digest: "SHA512",
            name: "SHA-512",
            weak: false,
        },
    ];
    for Digest { digest, name, weak } in digests {
        let warning = format!("RDE_ALGORITHM_WEAK: {name}");
        let mut warnings = if weak { vec![&*warning] } else { vec![] };
        desk.sign(NAME, &format!("{BY_REGISTRY} --digest-algo {digest}"));
        desk.check("")
            .is(PASSES, &warnings)
            .notes(&format!("RDE_SIGNED_BY: RSA-3072 and {name} by 94E72C9E"));

        warnings.insert(0, "RDE_ALGORITHM_WEAK: DSA-1024");
        desk.sign(NAME, &format!("-u {dsa} --digest-algo {digest}"));
        desk.check("--public-key dsa.pub")
            .is(PASSES, &warnings)
            .notes(&format!("RDE_SIGNED_BY: {dsa}"));
    }
    for curve in ["nistp256", "nistp384", "nistp521"] {
        let key = generate(&desk, curve, curve, "never");
        for digest in ["", "--digest-algo SHA512"] {
            desk.sign(NAME, &format!("-u {key} {digest}"));
            desk.check(&format!("--public-key {curve}.pub"))
                .is(PASSES, &[])
                .notes("RDE_SIGNED_BY: ECDSA");
        }
    }
}

#[test]
fn a_short_key_is_weak() {
    let desk = Desk::sealed();
    desk.sign(
        NAME,
        &format!("-u {}", generate(&desk, "short", "rsa1024", "never")),
    );
    desk.check("--public-key short.pub")
        .is(PASSES, &["RDE_ALGORITHM_WEAK: RSA-1024"]);
}

#[test]
fn an_unlisted_algorithm_fails_by_name_even_without_the_key() {
    let desk = Desk::sealed();
    let edwards = generate(&desk, "edwards", "ed25519", "never");
    for (options, fault) in [
        (
            format!("{BY_REGISTRY} --digest-algo MD5"),
            "RDE_ALGORITHM_NOT_LISTED: MD5",
        ),
        (format!("-u {edwards}"), "RDE_ALGORITHM_NOT_LISTED: EdDSA"),
    ] {
        desk.sign(NAME, &options);
        desk.check("--public-key edwards.pub")
            .is(VERIFY_FAILS, &[fault]);
        desk.validate("out").is(VERIFY_FAILS, &[fault]);
    }
}

#[test]
fn a_curve_that_cannot_be_computed_is_neither_pass_nor_fail() {
    let desk = Desk::sealed();
    desk.sign(
        NAME,
        &format!("-u {}", generate(&desk, "odd", "secp256k1", "never")),
    );
    desk.check("--public-key odd.pub")
        .is((3, "pass skip pass pass"), &[])
        .because("does not support the curve secp256k1");
}

#[test]
fn without_a_public_key_the_verdict_is_incomplete() {
    let outcome = Desk::sealed().validate(&format!("out {SECRET}"));
    outcome
        .is((3, "pass skip pass pass"), &[])
        .because("no --public-key");
    assert!(!outcome.stdout.contains("RDE_SIGNED_BY"));
}

#[test]
fn an_armored_signature_passes() {
    let desk = Desk::sealed();
    desk.sign(NAME, &format!("{BY_REGISTRY} --armor"));
    desk.check("").is(PASSES, &[]);
    desk.write(SIG, text(&desk.read(SIG)).replace('\n', "\r\n"));
    desk.check("").is(PASSES, &[]);
}

#[test]
fn text_mode_is_a_warning() {
    let desk = Desk::sealed();
    // gpg cannot always verify its own text-mode signature of binary data.
    desk.encrypt(NAME, &format!("{TO_AGENT} --armor"));
    desk.sign(NAME, &format!("{BY_REGISTRY} --textmode"));
    desk.check("")
        .is(PASSES, &["RDE_SIGNATURE_TEXT_MODE", "RDE_ARMORED_DEPOSIT"]);
}

#[test]
fn a_missing_signature_fails_with_or_without_keys() {
    let desk = Desk::sealed();
    desk.remove(SIG);
    let missing = ["RDE_INVALID_SIGNATURE: R0.sig is missing"];
    desk.check("").is(VERIFY_FAILS, &missing);
    desk.validate("out").is(VERIFY_FAILS, &missing);
    desk.check("--keep-going")
        .is((1, "pass fail pass pass"), &missing);
}

#[test]
fn what_is_not_a_detached_signature_is_named() {
    let desk = Desk::sealed();
    let sound = desk.read(SIG);
    for (bytes, words) in [
        (vec![], "empty"),
        (b"signed".to_vec(), "something else"),
        (sound[..sound.len() - 9].to_vec(), "damaged"),
        (
            [&sound[..], b"more"].concat(),
            "other bytes follow the signature",
        ),
        (compressed(&zlib(&sound)), "the signature is compressed"),
        (
            compressed(&zlib(&[sound.clone(), literal(b"data")].concat())),
            "includes its data",
        ),
        (
            desk.tool("gzip", &format!("-c {SIG}")),
            "compressed with gzip",
        ),
        (desk.read(RYDE), "an encrypted message"),
        (sound.repeat(17), "more than 16"),
        (desk.read("keys/demo-registry.public.asc"), "an OpenPGP key"),
        (
            desk.gpg(&format!("{BY_REGISTRY} -o - --sign {RYDE}")),
            "includes its data",
        ),
        (
            desk.gpg(&format!("{BY_REGISTRY} -o - --clear-sign {NAME}.xml")),
            "clear-signed",
        ),
    ] {
        desk.write(SIG, bytes);
        desk.check("")
            .is(VERIFY_FAILS, &[&format!("RDE_INVALID_SIGNATURE: {words}")]);
    }
}

#[test]
fn only_the_registrys_key_counts() {
    let desk = Desk::sealed();
    let other = generate(&desk, "other", "nistp256", "never");
    desk.sign(NAME, &format!("-u {other}"));
    desk.check("").is(
        VERIFY_FAILS,
        &[&format!(
            "RDE_INVALID_SIGNATURE: {other}, which is not the registry's"
        )],
    );
    desk.sign(NAME, &format!("-u {other} {BY_REGISTRY}"));
    desk.check("").is(PASSES, &[]);
}

#[test]
fn a_signature_of_other_bytes_fails() {
    let desk = Desk::sealed();
    let mismatch = ["RDE_INVALID_SIGNATURE: does not match"];
    let mut changed = desk.read(RYDE);
    changed[600] ^= 1;
    desk.write(RYDE, changed);
    desk.check("").is(VERIFY_FAILS, &mismatch);
    desk.encrypt(NAME, TO_AGENT);
    desk.gpg(&format!("{BY_REGISTRY} -o {SIG} --detach-sign {NAME}.tar"));
    desk.check("").is(VERIFY_FAILS, &mismatch);
}

#[test]
fn an_expired_signature_fails() {
    let desk = Desk::sealed();
    desk.sign(
        NAME,
        &format!("{BY_REGISTRY} --faked-system-time 20260102T000000! --default-sig-expire 1d"),
    );
    desk.check("").is(
        VERIFY_FAILS,
        &["RDE_INVALID_SIGNATURE: expired on 2026-01-03"],
    );
}

#[test]
fn a_critical_notation_fails_as_it_does_in_gpg() {
    let desk = Desk::sealed();
    desk.sign(
        NAME,
        &format!("{BY_REGISTRY} --sig-notation batch@demo.example=1"),
    );
    desk.check("").is(PASSES, &[]);
    desk.sign(
        NAME,
        &format!("{BY_REGISTRY} --sig-notation !batch@demo.example=1"),
    );
    desk.check("")
        .is(VERIFY_FAILS, &["RDE_INVALID_SIGNATURE: critical"]);
    assert!(
        !desk
            .command("gpg", &format!("--verify {SIG} {RYDE}"))
            .output()
            .unwrap()
            .status
            .success()
    );
}

#[cfg(unix)]
#[test]
fn a_file_that_cannot_be_read_is_a_finding() {
    let desk = Desk::sealed();
    for file in [SIG, RYDE] {
        desk.rename(file, "aside");
        std::os::unix::fs::symlink("nowhere", desk.path(file)).unwrap();
        desk.check("").is(VERIFY_FAILS, &["RDE_FILE_UNREADABLE"]);
        desk.rename("aside", file);
    }
}
