//! IntegrityChain, and the registry that a chain of deposits rebuilds.

mod changes;
mod inheritance;
mod revisions;
mod unreadable;

use crate::kit::*;
use crate::support::packing::pack;
use crate::support::*;

const CASE: &str = "IntegrityChain";
const REFERENCES: &str = "IntegrityReferences";

/// A differential deposit that changes nothing.
fn unchanged(day: u32, after: u32) -> String {
    diff(day, after, "", "")
}

/// A deposit that adds a domain, after which the registry has `total`.
fn growing(day: u32, after: u32, total: u64) -> String {
    let added = domain(&format!("day{day}.example"), &format!("N{day}"));
    recount(&diff(day, after, "", &added), "Domain", total)
}

/// `xml` with its watermark at another hour of the same day.
fn at_hour(xml: &str, hour: &str) -> String {
    edit(xml, "T00:", &format!("T{hour}:"))
}

#[test]
fn a_chain_is_rebuilt_in_the_order_of_time() {
    let outcome = check_chain(&[&growing(6, 5, 5), XML, &growing(5, 4, 4)]);
    outcome
        .ends("pass pass pass", "", &[])
        .notes("RDE_CHAIN_REBUILT: 2 later deposits");
    assert_eq!(outcome.status(CASE), "skip pass pass");
}

#[test]
fn a_differential_deposit_counts_the_whole_registry() {
    check_chain(&[XML, &growing(5, 4, 1), &growing(6, 5, 5)]).ends(
        "pass fail pass",
        "IntegrityCounts",
        &["RDE_OBJECT_COUNT_MISMATCH: the rebuilt registry holds 4"],
    );
    check_chain(&[XML, &with_counts(&unchanged(5, 4), "Host", "")]).ends(
        "pass fail",
        "IntegrityCounts",
        &["RDE_UNEXPECTED_OBJECT: 2 hosts"],
    );
}

#[test]
fn differential_deposits_without_their_full_one_are_incomplete() {
    let outcome = check_chain(&[&growing(5, 4, 4), &growing(6, 5, 5)]);
    outcome
        .ends("incomplete incomplete", "", &[])
        .because("the full deposit before this one was not given");
    for id in ["IntegrityCounts", REFERENCES, CASE] {
        assert_eq!(outcome.status(id), "skip skip");
    }
    check_chain(&[&diff(5, 4, "", &domain("-.example", "D9"))])
        .fails("IntegrityValues", &["RDE_DOMAIN_HAS_INVALID_NAME"]);
}

#[test]
fn a_gap_breaks_the_chain_until_the_next_full_deposit() {
    check_chain(&[
        XML,
        &growing(6, 5, 5),
        &growing(7, 6, 6),
        &full(11),
        &growing(12, 11, 4),
    ])
    .ends(
        "pass fail incomplete pass pass",
        CASE,
        &["RDE_CHAIN_PREVID_MISMATCH: prevId is 20260105001"],
    )
    .because("is broken");
}

#[test]
fn watermarks_rise() {
    let not_rising = ["RDE_CHAIN_WATERMARK_NOT_RISING"];
    check_chain(&[XML, &unchanged(3, 4)]).ends("fail pass", CASE, &not_rising);
    let same_moment = edit(&unchanged(6, 5), "2026-01-06T", "2026-01-05T");
    run_files(
        &Desk::new(),
        &[("a", XML), ("b", &unchanged(5, 4)), ("c", &same_moment)],
        "",
    )
    .ends("pass pass fail", CASE, &not_rising);
}

#[test]
fn a_reused_id_is_a_warning() {
    check_chain(&[XML, &edit(&unchanged(5, 4), &id(5), &id(4))]).ends(
        "pass pass",
        "",
        &["RDE_CHAIN_ID_REUSED"],
    );
}

#[test]
fn deposits_of_one_day_follow_their_watermarks() {
    let second = |xml: &str, day| edit(xml, &format!(r#" id="{}""#, id(day)), r#" id="2""#);
    check_chain(&[XML, &second(&at_hour(&growing(4, 4, 4), "12"), 4)]).ends("pass pass", "", &[]);
    check_chain(&[
        XML,
        &second(&unchanged(5, 4), 5),
        &full(5),
        &unchanged(6, 5),
    ])
    .ends("pass pass pass pass", "", &[]);
    check_chain(&[
        XML,
        &at_hour(&incr(5, 4, "", ""), "06"),
        &second(&at_hour(&unchanged(5, 5), "12"), 5),
    ])
    .ends("pass pass pass", "", &[]);
}

#[test]
fn each_form_of_a_deposit_builds_on_the_deposit_before() {
    let desk = Desk::new();
    let fifth = stem(5, "diff");
    let sixth = stem(6, "diff");
    desk.write(&format!("{NAME}.xml"), XML);
    desk.tar(&fifth, &growing(5, 4, 4));
    desk.tar(&sixth, &growing(6, 5, 5));
    let files = format!("{NAME}.xml {fifth}.xml {fifth}.tar {sixth}.xml {sixth}.tar");
    let outcome = run(&desk, &files);
    assert_eq!(
        outcome
            .ends("pass pass pass pass pass", "", &[])
            .status(CASE),
        "skip pass pass pass pass"
    );
    desk.write(&format!("{sixth}.xml"), growing(6, 5, 9));
    run(&desk, &files).ends(
        "pass pass pass pass fail",
        "IntegrityCounts",
        &["RDE_OBJECT_COUNT_MISMATCH"],
    );
}

#[test]
fn two_tlds_are_two_chains() {
    let other = |xml: &str| {
        xml.replace(".example<", ".test<")
            .replace(">example<", ">test<")
    };
    let deposits = [
        XML.to_owned(),
        other(XML),
        growing(5, 4, 4),
        other(&unchanged(5, 4)),
    ];
    let named = [
        NAME,
        "test_2026-01-04_full_S1_R0",
        &stem(5, "diff"),
        "test_2026-01-05_diff_S1_R0",
    ];
    for stems in [named, ["a", "b", "c", "d"]] {
        let files: Vec<_> = stems
            .into_iter()
            .zip(deposits.iter().map(String::as_str))
            .collect();
        run_files(&Desk::new(), &files, "").ends("pass pass pass pass", "", &[]);
        run_files(&Desk::new(), &[files[0], files[3]], "").ends("pass incomplete", "", &[]);
    }
}

#[test]
fn an_incremental_deposit_builds_on_the_full_one() {
    let changes = recount(
        &diff(5, 4, &delete("Domain", "name", "two.example"), ""),
        "Domain",
        2,
    );
    let since_full = |after, total| edit(&growing(7, after, total), "DIFF", "INCR");
    let unlinked = edit(&since_full(4, 4), &format!(r#"prevId="{}""#, id(4)), "");
    for incr in [
        since_full(4, 4),
        since_full(5, 4),
        since_full(6, 4),
        unlinked,
    ] {
        check_chain(&[XML, &changes, &growing(6, 5, 3), &incr, &growing(8, 7, 5)]).ends(
            "pass pass pass pass pass",
            "",
            &[],
        );
    }
    check_chain(&[XML, &growing(5, 4, 4), &since_full(5, 5)]).ends(
        "pass pass fail",
        "IntegrityCounts",
        &["RDE_OBJECT_COUNT_MISMATCH: holds 4"],
    );
}

#[test]
fn an_incremental_deposit_is_rebuilt_without_the_one_that_its_previd_names() {
    let not_given = "RDE_CHAIN_PREVID_NOT_GIVEN: prevId is 20260106001";
    let counting = |total| edit(&growing(7, 6, total), "DIFF", "INCR");
    check_chain(&[XML, &counting(4)]).ends("pass pass", "", &[not_given]);
    check_chain(&[XML, &counting(5)]).ends(
        "pass fail",
        "IntegrityCounts",
        &["RDE_OBJECT_COUNT_MISMATCH", not_given],
    );
}
