//! IntegrityHeader.

use crate::kit::*;
use crate::support::*;

const CASE: &str = "IntegrityHeader";

#[test]
fn a_sound_deposit_passes_every_case_that_applies() {
    check(XML).is(
        (0, "skip skip pass pass pass pass pass pass pass pass skip"),
        &[],
    );
}

#[test]
fn the_header_may_stand_last() {
    let last = append(
        &cut(XML, "header:header"),
        element(XML, "header:header", ""),
    );
    check(&last).passes(&[]);
    check(&recount(&last, "Host", 3)).fails("IntegrityCounts", &["RDE_OBJECT_COUNT_MISMATCH"]);
    let foreign = edit(&last, ">two.example<", ">two.test<");
    run_files(&Desk::new(), &[("any", &foreign)], "").fails(
        "IntegrityValues",
        &["RDE_DOMAIN_HAS_INVALID_NAME: not under the TLD example"],
    );
}

#[test]
fn there_is_exactly_one_header() {
    let outcome = check(&cut(XML, "header:header"));
    assert_eq!(
        outcome
            .fails(CASE, &["RDE_HEADER_MISSING"])
            .status("IntegrityCounts"),
        "blocked"
    );
    check(&append(XML, element(XML, "header:header", ""))).fails(CASE, &["RDE_HEADER_DUPLICATED"]);
}

#[test]
fn the_header_names_the_tld() {
    let named = |tld: &str| check(&edit(XML, "<header:tld>example</header:tld>", tld));
    named("<header:tld> EXAMPLE </header:tld>").passes(&[]);
    named("<header:tld>test</header:tld>").fails(CASE, &["RDE_HEADER_TLD_MISMATCH: not example"]);
    named("<header:tld>.example</header:tld>")
        .fails(CASE, &["RDE_HEADER_TLD_MISMATCH: \".example\""]);
    named("<header:registrar>9995</header:registrar>")
        .fails(CASE, &["RDE_HEADER_TLD_MISMATCH: names no TLD"]);
}

#[test]
fn the_menu_covers_contents_and_deletes() {
    let unlisted =
        |xml: &str, object: &str| edit(xml, element(xml, "rde:objURI", &uri(object)), "");
    check(&unlisted(XML, "Host")).fails(CASE, &["RDE_UNEXPECTED_OBJECT: does not list"]);
    let header_and_policy =
        ["Header", "Policy"].map(|object| format!("<rde:objURI>{}</rde:objURI>", uri(object)));
    check(&edit(
        XML,
        "</rde:rdeMenu>",
        &(header_and_policy.concat() + "</rde:rdeMenu>"),
    ))
    .passes(&[]);
    let deletes = recount(
        &diff(5, 4, &delete("NNDN", "aName", "reserved.example"), ""),
        "NNDN",
        0,
    );
    check_chain(&[XML, &unlisted(&deletes, "NNDN")]).ends(
        "pass fail",
        CASE,
        &["RDE_UNEXPECTED_OBJECT: NNDN"],
    );
}

#[test]
fn the_watermark_is_not_in_the_future() {
    check_chain(&[&edit(&full(20), "T00:00:00Z", "T23:59:59Z")]).passes(&[]);
    check_chain(&[&full(21)]).fails(CASE, &["RDE_WATERMARK_IN_FUTURE"]);
    check_chain(&[&edit(&full(20), "T00:00:00Z", "T23:00:00-02:00")])
        .fails(CASE, &["RDE_WATERMARK_IN_FUTURE", "RDE_WATERMARK_NOT_UTC"]);
}

#[test]
fn there_is_at_most_one_epp_parameters_object() {
    let twice = recount(&append(XML, object("eppParams", "")), "EppParams", 2);
    check(&twice).fails(CASE, &["RDE_MULTIPLE_EPP_PARAMS_OBJECTS"]);
}

#[test]
fn epp_parameters_once_escrowed_stay() {
    let bare = |day| without(&full(day), "EppParams", "eppParams");
    check_chain(&[&bare(3), XML]).ends("pass pass", "", &[]);
    check_chain(&[XML, &bare(11)]).ends("pass fail", CASE, &["RDE_EPP_PARAMS_DROPPED: 2026-01-04"]);
}

#[test]
fn epp_parameters_are_not_expected_of_an_earlier_deposit_in_another_folder() {
    let bare = without(&full(3), "EppParams", "eppParams");
    let earlier = format!("b/{}", stem(3, "full"));
    let files = [
        (&*format!("a/{NAME}"), XML),
        (&earlier, &bare),
        (&format!("b/{NAME}"), XML),
    ];
    run_files(&Desk::new(), &files, "").ends("pass pass", "", &[]);
}

#[test]
fn without_a_named_day_the_watermark_is_held_against_the_clock() {
    let ahead = |minutes: i64| {
        let time = chrono::Utc::now() + chrono::TimeDelta::minutes(minutes);
        let watermark = time.to_rfc3339_opts(chrono::SecondsFormat::Secs, true);
        let desk = Desk::new();
        desk.write("any.xml", edit(XML, "2026-01-04T00:00:00Z", &watermark));
        Outcome::of(&mut desk.rdecheck("validate any.xml --format json"))
    };
    assert_eq!(ahead(10).status(CASE), "pass");
    let outcome = ahead(180);
    assert_eq!(outcome.status(CASE), "fail");
    assert_eq!(outcome.faults()[0]["code"], "RDE_WATERMARK_IN_FUTURE");
}

#[test]
fn a_header_for_which_icann_refuses_the_report_is_a_warning() {
    let domains = count("Domain", "", 3);
    for (idle, result_code) in [
        (domains.clone(), 2211),
        (
            count("Domain", "", 0).replace("rdeDomain", "csvDomain"),
            2206,
        ),
        (count("Domain", r#" rcdn="other""#, 0), 2210),
        (count("Domain", r#" rcdn="a_b.example""#, 0), 2212),
    ] {
        check(&with_counts(XML, "Domain", &format!("{domains}{idle}"))).passes(&[&format!(
            "RDE_HEADER_UNFIT_FOR_REPORT: result code {result_code}"
        )]);
    }
}
