//! What may follow a deposit that could not be read or verified.

use super::*;

#[test]
fn only_an_incremental_deposit_gets_past_an_unreadable_one() {
    let broken = edit(&growing(5, 4, 4), "</rde:deposit>", "");
    check_chain(&[XML, &broken, &growing(6, 5, 5), &incr(7, 6, "", "")])
        .ends(
            "pass fail incomplete pass",
            "DataEscrowContent02",
            &["RDE_XML_PARSE_ERROR"],
        )
        .because("could not be read");
}

#[test]
fn nothing_builds_on_an_unreadable_full_deposit() {
    check_chain(&[
        &full(3),
        &edit(XML, "</rde:deposit>", ""),
        &unchanged(5, 4),
        &incr(6, 4, "", ""),
    ])
    .ends(
        "pass fail incomplete incomplete",
        "DataEscrowContent01",
        &["RDE_XML_PARSE_ERROR"],
    );
}

#[test]
fn nothing_builds_on_an_unreadable_full_deposit_that_is_named_diff() {
    let broken = &full(5)[..XML.find("<host ").unwrap()];
    let files = [
        (NAME, XML),
        (&stem(5, "diff"), broken),
        (&stem(6, "incr"), &incr(6, 5, "", "")),
    ];
    run_files(&Desk::new(), &files, "").ends(
        "pass fail incomplete",
        "DataEscrowContent02",
        &[
            "RDE_XML_PARSE_ERROR",
            "RDE_DEPOSIT_TYPE_MISMATCH",
            "RDE_PREVID_MISSING",
        ],
    );
}

#[test]
fn nothing_builds_on_a_deposit_whose_signature_fails() {
    let desk = Desk::sealed();
    let options = format!("out {PUBLIC} {SECRET}");
    desk.seal(&stem(5, "diff"), &growing(5, 4, 4));
    desk.seal(&stem(6, "diff"), &growing(6, 5, 5));
    run(&desk, &options).ends("pass pass pass", "", &[]);
    desk.write(&format!("out/{}.sig", stem(5, "diff")), desk.read(SIG));
    run(&desk, &options).ends(
        "pass fail incomplete",
        "DataEscrowVerify02",
        &["RDE_INVALID_SIGNATURE"],
    );
}

#[test]
fn no_deposit_is_decrypted_to_place_it_unless_its_signature_is_good() {
    let desk = Desk::sealed();
    // The order of one day's deposits, and the place of a misnamed one, are read from their content.
    let forged = [stem(4, "diff"), "misnamed".to_owned()];
    for stem in &forged {
        desk.seal(stem, &at_hour(&unchanged(4, 4), "12"));
        desk.write(&format!("out/{stem}.sig"), desk.read(SIG));
    }
    let decrypted = |options: &str| {
        let log = run(&desk, &format!("out -v {PUBLIC} {SECRET} {options}")).stderr;
        let lines = log.lines().filter(|line| line.contains("decrypting"));
        let subjects = lines.map(|line| line.split('"').nth(1).unwrap().to_owned());
        subjects.collect::<std::collections::BTreeSet<String>>()
    };
    assert_eq!(
        Vec::from_iter(decrypted("")),
        ["example_2026-01-04_full_R0"]
    );
    assert_eq!(decrypted("--keep-going").len(), 3);
}
