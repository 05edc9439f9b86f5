//! Deposits that are sent again, and files whose names do not place them.

use super::*;

/// The stem of a revision of a day's deposit.
fn revision(day: u32, deposit_type: &str, number: u32) -> String {
    stem(day, deposit_type).replace("R0", &format!("R{number}"))
}

#[test]
fn the_highest_revision_of_a_day_counts() {
    let files = [
        (NAME, XML),
        (&revision(5, "diff", 2), &resent(&unchanged(5, 4), 2)),
        (&revision(5, "diff", 10), &resent(&growing(5, 4, 4), 10)),
        (&stem(6, "diff"), &growing(6, 5, 5)),
    ];
    let outcome = run_files(&Desk::new(), &files, "");
    outcome
        .ends("pass pass pass pass", "", &[])
        .notes("RDE_CHAIN_SUPERSEDED: R10 supersedes this deposit");
    assert_eq!(outcome.status(CASE), "skip pass pass pass");
}

#[test]
fn a_superseded_revision_is_checked_on_top_of_its_chain_and_leaves_no_trace_there() {
    let harmful = recount(
        &diff(5, 4, &delete("Contact", "id", "con-1"), ""),
        "Contact",
        1,
    );
    for deposit_type in ["diff", "incr"] {
        let of_type = |xml: &str| edit(xml, "DIFF", &deposit_type.to_uppercase());
        let files = [
            (NAME, XML),
            (&revision(5, deposit_type, 0), &of_type(&harmful)),
            (
                &revision(5, deposit_type, 1),
                &of_type(&resent(&unchanged(5, 4), 1)),
            ),
            (&stem(6, "diff"), &growing(6, 5, 4)),
        ];
        run_files(&Desk::new(), &files, "").ends(
            "pass fail pass pass",
            REFERENCES,
            &["RDE_DOMAIN_HAS_INVALID_REGISTRANT"],
        );
        run_files(&Desk::new(), &files[1..3], "").ends("incomplete incomplete", "", &[]);
    }
}

#[test]
fn a_revision_unlike_resend_is_a_warning() {
    let differs = |name: &str, xml: &str, words: &str| {
        let expected = format!("RDE_REVISION_DIFFERS_FROM_RESEND: {words}");
        run_files(&Desk::new(), &[(name, xml)], "").passes(&[&expected]);
    };
    differs(
        &revision(4, "full", 1),
        XML,
        "resend is 0, but the file name says R1",
    );
    differs(
        NAME,
        &resent(XML, 2),
        "resend is 2, but the file name says R0",
    );
    run_files(&Desk::new(), &[("any", &resent(XML, 2))], "").passes(&[]);
    pack(&Desk::new(), XML, "--revision 1")
        .passes(&["RDE_REVISION_DIFFERS_FROM_RESEND: resend is 0"]);
}

#[test]
fn plain_files_with_free_names_are_placed_by_their_content() {
    let files = [
        ("a", &*growing(6, 5, 5)),
        ("b", &growing(5, 4, 4)),
        ("c", XML),
    ];
    run_files(&Desk::new(), &files, "")
        .ends("pass pass pass", "", &[])
        .notes("RDE_CHAIN_REBUILT: from c");
}

#[test]
fn a_resent_file_with_a_free_name_replaces_the_first() {
    for hour in ["00", "03", "06"] {
        let files = [
            ("a", XML),
            ("first", &at_hour(&unchanged(5, 4), "03")),
            ("again", &resent(&at_hour(&growing(5, 4, 4), hour), 1)),
            ("d", &growing(6, 5, 5)),
        ];
        run_files(&Desk::new(), &files, "")
            .ends("pass pass pass pass", "", &[])
            .notes("RDE_CHAIN_SUPERSEDED: again.xml supersedes this deposit");
    }
}
