//! DataEscrowFileName01 and 02, and how files are grouped into deposits.

use crate::kit::*;

/// The sound deposit's files under another stem, checked from outside.
fn renamed(desk: &Desk, stem: &str, options: &str) -> Outcome {
    let ryde = format!("as/{stem}.ryde");
    let sig = format!("as/{stem}.sig");
    desk.write(&ryde, desk.read(RYDE));
    desk.write(&sig, desk.read(SIG));
    let outcome = desk.validate(&format!("as {PUBLIC} {options}"));
    desk.remove(&ryde);
    desk.remove(&sig);
    outcome
}

#[test]
fn each_field_is_checked_in_both_files() {
    let desk = Desk::sealed();
    for (old, new, words) in [
        (NAME, "deposit", "does not have the form"),
        ("_R0", "", "does not have the form"),
        ("_R0", "_R0_copy", "does not have the form"),
        ("example", "other", "the TLD is \"other\", not example"),
        ("example", ".example", "the TLD is \".example\""),
        ("2026-01-04", "20260104", "not a real date"),
        ("2026-01-04", "2026-1-4", "not a real date"),
        ("2026-01-04", "2025-12-32", "not a real date"),
        ("full", "weekly", "the type is \"weekly\""),
        ("S1", "S0", "numbering starts at S1"),
        ("S1", "S01", "leading zero; write S1"),
        ("S1", "S+1", "not S and a number"),
        ("S1", "1", "not S and a number"),
        ("R0", "R00", "leading zero; write R0"),
        ("R0", "R-1", "not R and a number"),
        ("R0", "R", "not R and a number"),
    ] {
        let stem = NAME.replace(old, new);
        let fault = format!("RDE_INVALID_FILENAME: {words}");
        let outcome = renamed(&desk, &stem, "--tld example");
        let faults = outcome.is(NAME_FAILS, &[&fault, &fault]).faults();
        assert_eq!(faults[0]["file"], format!("{stem}.ryde"));
        assert_eq!(faults[1]["file"], format!("{stem}.sig"));
    }
    renamed(&desk, &NAME.replace("R0", "R10"), "--tld example").is(UNOPENED, &[]);
}

#[test]
fn a_date_may_be_from_forty_days_ago_to_tomorrow() {
    let desk = Desk::sealed();
    let dated = |date| renamed(&desk, &NAME.replace("2026-01-04", date), "");
    dated("2025-11-25").is(UNOPENED, &[]);
    dated("2025-11-24").is(NAME_FAILS, &["RDE_FILENAME_TOO_OLD: 41 days"; 2]);
    dated("2026-01-05").is(UNOPENED, &[]);
    dated("2026-01-06").is(NAME_FAILS, &["RDE_FILENAME_IN_FUTURE: 2 days"; 2]);
}

#[test]
fn case_does_not_matter() {
    let desk = Desk::sealed();
    desk.rename(RYDE, &format!("out/{}.RYDE", NAME.to_uppercase()));
    desk.rename(SIG, &format!("out/{}.Sig", NAME.to_lowercase()));
    desk.check("").is(PASSES, &[]);
}

#[test]
fn a_u_label_is_told_its_a_label() {
    let desk = Desk::sealed();
    for tld in ["--tld дети", "--tld .XN--D1ACJ3B"] {
        renamed(&desk, &NAME.replace("example", "xn--d1acj3b"), tld).is(UNOPENED, &[]);
        renamed(&desk, &NAME.replace("example", "дети"), tld).is(
            NAME_FAILS,
            &["RDE_INVALID_FILENAME: its A-label is xn--d1acj3b"; 2],
        );
    }
}

#[test]
fn without_a_tld_the_names_own_is_taken() {
    let desk = Desk::sealed();
    renamed(&desk, NAME, "")
        .is(UNOPENED, &[])
        .notes("RDE_TLD_ASSUMED: example");
    assert!(
        !desk
            .check("")
            .is(PASSES, &[])
            .stdout
            .contains("RDE_TLD_ASSUMED")
    );
    renamed(&desk, &NAME.replace("example", "a+b"), "")
        .is(NAME_FAILS, &["RDE_INVALID_FILENAME: not a TLD"; 2]);
}

#[test]
fn a_wrong_extension_is_reported() {
    for (from, extension) in [(SIG, "ryde.sig"), (SIG, "asc"), (RYDE, "gpg")] {
        let desk = Desk::sealed();
        desk.rename(from, &format!("out/{NAME}.{extension}"));
        desk.check("").is(
            NAME_FAILS,
            &[&format!(
                "RDE_INVALID_FILENAME: the extension is \"{extension}\""
            )],
        );
    }
}

#[test]
fn a_misnamed_signature_is_not_ignored() {
    let desk = Desk::sealed();
    desk.rename(SIG, "out/signature.sig");
    desk.check("").is(
        NAME_FAILS,
        &["RDE_INVALID_FILENAME: does not have the form"],
    );
    desk.rename("out/signature.sig", &SIG.replace("R0", "R1"));
    desk.check("").is(
        VERIFY_FAILS,
        &["RDE_INVALID_SIGNATURE: R1.sig is named differently"],
    );
}

#[test]
fn a_stray_file_beside_a_sound_deposit_fails_on_its_own() {
    let desk = Desk::sealed();
    desk.write("out/stray.sig", "");
    desk.check("").is(
        (1, "fail blocked blocked blocked pass pass pass pass"),
        &["RDE_INVALID_FILENAME"],
    );
    desk.validate(&format!("{RYDE} {PUBLIC} {SECRET}"))
        .is(PASSES, &[]);
}

#[test]
fn a_name_that_says_diff_gets_the_second_cases() {
    let desk = Desk::sealed();
    assert_eq!(
        renamed(&desk, "example-diff", "")
            .is(NAME_FAILS, &["RDE_INVALID_FILENAME"; 2])
            .each_case("id"),
        "DataEscrowFileName02 DataEscrowVerify02 DataEscrowProfile DataEscrowContent02"
    );
    assert_eq!(
        desk.check("").each_case("id"),
        "DataEscrowFileName01 DataEscrowVerify01 DataEscrowProfile DataEscrowContent01"
    );
}

#[test]
fn keep_going_reads_a_misnamed_deposit() {
    let desk = Desk::new();
    desk.seal(&NAME.replace("R0", "R00"), XML);
    desk.check("--keep-going")
        .is((1, "fail pass pass pass"), &["RDE_INVALID_FILENAME"; 2]);
}

#[test]
fn a_file_to_which_no_case_applies_does_not_pass() {
    let desk = Desk::new();
    desk.seal(&NAME.replace("full", "thin"), XML);
    desk.check("")
        .because("full and differential")
        .is((3, "skip skip skip skip skip skip skip"), &[]);
}
