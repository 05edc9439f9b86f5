//! IntegrityChain, and the registry that a chain of deposits rebuilds.

use crate::integrity::support::*;
use crate::kit::*;

const CASE: &str = "IntegrityChain";
const REFERENCES: &str = "IntegrityReferences";

fn quiet(day: u32, after: u32) -> String {
    diff(day, after, "", "")
}

/// A deposit that adds a domain, after which the registry has `total`.
fn growing(day: u32, after: u32, total: u64) -> String {
    let added = domain(&format!("day{day}.example"), &format!("N{day}"));
    recount(&diff(day, after, "", &added), "Domain", total)
}

fn at(xml: &str, hour: &str) -> String {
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
    check_chain(&[XML, &with_counts(&quiet(5, 4), "Host", "")]).ends(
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
    check_chain(&[XML, &quiet(3, 4)]).ends("fail pass", CASE, &not_rising);
    let same_moment = edit(&quiet(6, 5), "2026-01-06T", "2026-01-05T");
    run_files(
        &Desk::new(),
        &[("a", XML), ("b", &quiet(5, 4)), ("c", &same_moment)],
        "",
    )
    .ends("pass pass fail", CASE, &not_rising);
}

#[test]
fn a_reused_id_is_a_warning() {
    check_chain(&[XML, &edit(&quiet(5, 4), &id(5), &id(4))]).ends(
        "pass pass",
        "",
        &["RDE_CHAIN_ID_REUSED"],
    );
}

#[test]
fn deposits_of_one_day_follow_their_watermarks() {
    let second = |xml: &str, day| edit(xml, &format!(r#" id="{}""#, id(day)), r#" id="2""#);
    check_chain(&[XML, &second(&at(&growing(4, 4, 4), "12"), 4)]).ends("pass pass", "", &[]);
    check_chain(&[XML, &second(&quiet(5, 4), 5), &full(5), &quiet(6, 5)]).ends(
        "pass pass pass pass",
        "",
        &[],
    );
    check_chain(&[
        XML,
        &at(&incr(5, 4, "", ""), "06"),
        &second(&at(&quiet(5, 5), "12"), 5),
    ])
    .ends("pass pass pass", "", &[]);
}

fn resent(xml: &str, resend: u32) -> String {
    edit(xml, " id=", &format!(r#" resend="{resend}" id="#))
}

fn revision(day: u32, class: &str, number: u32) -> String {
    stem(day, class).replace("R0", &format!("R{number}"))
}

#[test]
fn the_highest_revision_of_a_day_counts() {
    let files = [
        (NAME, XML),
        (&revision(5, "diff", 2), &resent(&quiet(5, 4), 2)),
        (&revision(5, "diff", 10), &resent(&growing(5, 4, 4), 10)),
        (&stem(6, "diff"), &growing(6, 5, 5)),
    ];
    let outcome = run_files(&Desk::new(), &files, "");
    outcome
        .ends("pass pass pass pass", "", &[])
        .notes("RDE_CHAIN_SUPERSEDED: R10 takes its place");
    assert_eq!(outcome.status(CASE), "skip pass pass pass");
}

#[test]
fn a_superseded_revision_is_checked_on_top_of_its_chain_and_leaves_no_trace_there() {
    let harmful = recount(
        &diff(5, 4, &delete("Contact", "id", "con-1"), ""),
        "Contact",
        1,
    );
    for class in ["diff", "incr"] {
        let of_class = |xml: &str| edit(xml, "DIFF", &class.to_uppercase());
        let files = [
            (NAME, XML),
            (&revision(5, class, 0), &of_class(&harmful)),
            (&revision(5, class, 1), &of_class(&resent(&quiet(5, 4), 1))),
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
    crate::pack::pack(&Desk::new(), XML, "--revision 1")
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
            ("first", &at(&quiet(5, 4), "03")),
            ("again", &resent(&at(&growing(5, 4, 4), hour), 1)),
            ("d", &growing(6, 5, 5)),
        ];
        run_files(&Desk::new(), &files, "")
            .ends("pass pass pass pass", "", &[])
            .notes("RDE_CHAIN_SUPERSEDED: again.xml takes its place");
    }
}

#[test]
fn each_form_of_a_deposit_builds_on_the_deposit_before() {
    let (desk, fifth, sixth) = (Desk::new(), stem(5, "diff"), stem(6, "diff"));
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
        other(&quiet(5, 4)),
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
fn what_is_still_used_cannot_be_deleted() {
    for (kind, key, value, left, fault) in [
        (
            "Host",
            "name",
            "NS1.one.example",
            1,
            "RDE_DOMAIN_HAS_MISSING_NAMESERVER",
        ),
        (
            "Host",
            "roid",
            "H1-EXAMPLE",
            1,
            "RDE_DOMAIN_HAS_MISSING_NAMESERVER",
        ),
        (
            "Contact",
            "id",
            "con-1",
            1,
            "RDE_DOMAIN_HAS_INVALID_REGISTRANT",
        ),
        ("IDN", "id", "de", 0, "RDE_IDN_OBJECT_MISSING"),
    ] {
        let outcome = check_chain(&[
            XML,
            &recount(&diff(5, 4, &delete(kind, key, value), ""), kind, left),
        ]);
        outcome.ends(
            "pass fail",
            REFERENCES,
            &[&format!("{fault}: not in the rebuilt registry")],
        );
        assert_eq!(outcome.faults()[0]["file"], format!("{NAME}.xml"));
    }
}

#[test]
fn a_deleted_or_replaced_domain_releases_what_it_used() {
    let unused = delete("Host", "roid", "H1-EXAMPLE") + &delete("Contact", "id", "con-1");
    let fewer = |xml: &str| recount(&recount(xml, "Host", 1), "Contact", 1);
    let deleted = diff(
        5,
        4,
        &(delete("Domain", "name", "ONE.example") + &unused),
        "",
    );
    check_chain(&[XML, &fewer(&recount(&deleted, "Domain", 2))]).ends("pass pass", "", &[]);
    check_chain(&[
        XML,
        &fewer(&diff(5, 4, &unused, &domain("one.example", "D1"))),
    ])
    .ends("pass pass", "", &[]);
}

#[test]
fn a_deleted_object_may_be_created_again() {
    let (gone, again) = (
        delete("Domain", "name", "two.example"),
        domain("two.example", "D9"),
    );
    check_chain(&[XML, &diff(5, 4, &gone, &again)]).ends("pass pass", "", &[]);
    check_chain(&[
        XML,
        &recount(&diff(5, 4, &gone, ""), "Domain", 2),
        &diff(6, 5, "", &again),
    ])
    .ends("pass pass pass", "", &[]);
    let host = object("host", "H1-").replace("H1-", "H9-");
    let replaced = diff(5, 4, &delete("Host", "name", "ns1.one.example"), &host);
    check_chain(&[
        XML,
        &replaced,
        &diff(6, 5, &delete("Host", "roid", "H1-EXAMPLE"), ""),
    ])
    .ends("pass pass pass", "", &["RDE_DELETED_OBJECT_MISSING"]);
}

#[test]
fn a_renamed_host_is_known_by_its_new_name_only() {
    let renamed = |tag, mark| object(tag, mark).replace("ns1.one", "ns2.one");
    check_chain(&[XML, &diff(5, 4, "", &renamed("host", "H1-"))]).ends(
        "pass fail",
        REFERENCES,
        &["RDE_DOMAIN_HAS_MISSING_NAMESERVER: ns1.one.example"],
    );
    let rename = diff(
        5,
        4,
        "",
        &(renamed("host", "H1-") + &renamed("domain", "D1-")),
    );
    let deleting = |name| diff(6, 5, &delete("Host", "name", name), "");
    check_chain(&[XML, &rename, &deleting("ns1.one.example")]).ends(
        "pass pass pass",
        "",
        &["RDE_DELETED_OBJECT_MISSING"],
    );
    check_chain(&[
        XML,
        &rename,
        &recount(&deleting("ns2.one.example"), "Host", 1),
    ])
    .ends(
        "pass pass fail",
        REFERENCES,
        &["RDE_DOMAIN_HAS_MISSING_NAMESERVER: ns2.one.example"],
    );
}

#[test]
fn two_hosts_may_swap_names() {
    let swapped =
        object("host", "H1-").replace("H1-", "H2-") + &object("host", "H2-").replace("H2-", "H1-");
    check_chain(&[XML, &diff(5, 4, "", &swapped)]).ends("pass pass", "", &[]);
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
        &quiet(5, 4),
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
    let (desk, options) = (Desk::sealed(), format!("out {PUBLIC} {SECRET}"));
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
        desk.seal(stem, &at(&quiet(4, 4), "12"));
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
