//! Deposits that are split into parts.

use super::*;

/// The stem of a part of the sound deposit.
fn part(number: usize) -> String {
    NAME.replace("S1", &format!("S{number}"))
}

/// Splits the sound deposit into signed parts.
fn split(count: usize) -> Desk {
    let desk = Desk::sealed();
    let whole = desk.read(RYDE);
    for (index, bytes) in whole.chunks(whole.len().div_ceil(count)).enumerate() {
        desk.write(&format!("out/{}.ryde", part(index + 1)), bytes);
        desk.sign(&part(index + 1), BY_REGISTRY);
    }
    desk
}

#[test]
fn parts_join_in_numeric_order_and_any_file_brings_in_the_rest() {
    let desk = split(11);
    for path in [
        "out".to_owned(),
        format!("out/{}.ryde", part(10)),
        format!("{SIG} {RYDE} ./out"),
    ] {
        desk.validate(&format!("{path} {PUBLIC} {SECRET}"))
            .is(PASSES, &[]);
    }
    desk.check("--limit parts=11").is(PASSES, &[]);
    desk.check("--limit parts=10")
        .is(VERIFY_FAILS, &["RDE_LIMIT_EXCEEDED: limit parts"]);
}

#[test]
fn every_part_must_be_there_and_signed() {
    struct Loss<'a> {
        number: usize,
        extensions: &'a [&'a str],
        fault: &'a str,
    }
    let losses = [
        Loss {
            number: 1,
            extensions: &["ryde", "sig"],
            fault: "RDE_PART_MISSING: part S1 is missing",
        },
        Loss {
            number: 2,
            extensions: &["ryde", "sig"],
            fault: "RDE_PART_MISSING: part S2 is missing",
        },
        Loss {
            number: 3,
            extensions: &["ryde", "sig"],
            fault: "RDE_DECRYPTION_FAILED: part S3 is missing",
        },
        Loss {
            number: 3,
            extensions: &["ryde"],
            fault: "RDE_PART_MISSING: this signature has no .ryde",
        },
        Loss {
            number: 3,
            extensions: &["sig"],
            fault: "RDE_INVALID_SIGNATURE: S3_R0.sig is missing",
        },
    ];
    for Loss {
        number,
        extensions,
        fault,
    } in losses
    {
        let desk = split(3);
        for extension in extensions {
            desk.remove(&format!("out/{}.{extension}", part(number)));
        }
        desk.check("").is(VERIFY_FAILS, &[fault]);
        desk.validate("out").is(VERIFY_FAILS, &[fault]);
    }
}

#[test]
fn a_later_parts_signature_is_verified_too() {
    let desk = split(2);
    desk.write(&format!("out/{}.sig", part(2)), desk.read(SIG));
    desk.check("").is(
        VERIFY_FAILS,
        &["RDE_INVALID_SIGNATURE: does not match example_2026-01-04_full_S2"],
    );
}

/// Other systems' file names often ignore case, so that the twins cannot exist.
#[cfg(target_os = "linux")]
#[test]
fn a_part_may_not_be_there_twice() {
    let desk = Desk::sealed();
    for file in [RYDE, SIG] {
        desk.write(&file.replace("full", "FULL"), desk.read(file));
    }
    desk.check("").is(VERIFY_FAILS, &["RDE_PART_DUPLICATED"]);
}
