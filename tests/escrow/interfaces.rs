//! The registry's report to ICANN.

use crate::kit::*;
use crate::support::packing::pack;
use crate::support::xmllint::assert_valid;
use crate::support::*;

const REPORT: &str = "out/example_2026-01-04_full_R0.rep";
const AGREES: Ending = (0, "pass pass pass pass pass");
const DIFFERS: Ending = (1, "pass pass pass pass fail");

#[test]
fn pack_writes_a_valid_report_that_agrees() {
    let desk = Desk::new();
    assert_eq!(pack(&desk, XML, "--report --force").exit, 0);
    assert_valid(&desk, REPORT);
    desk.check(&format!("--report {REPORT}")).is(AGREES, &[]);
    assert_eq!(pack(&desk, XML, "--force --report elsewhere.xml").exit, 0);
    assert_valid(&desk, "elsewhere.xml");
}

#[test]
fn each_difference_from_the_deposit_is_a_finding() {
    let desk = Desk::new();
    pack(&desk, XML, "--report --force");
    let report = text(&desk.read(REPORT));
    let check = |old: &str, new: &str| {
        desk.write("changed.rep", edit(&report, old, new));
        desk.check("--report changed.rep")
    };
    for (old, new, words) in [
        (
            ">20260104001<",
            ">7<",
            "id is 7 in the report, but 20260104001 in the deposit",
        ),
        ("resend>0<", "resend>1<", "resend is 1"),
        (
            "2026-01-04T00:00:00Z</rdeReport:watermark",
            "2026-01-04T00:00:01Z</rdeReport:watermark",
            "watermark is",
        ),
        (">example<", ">.example<", "the TLD is \".example\""),
        (">3<", ">4<", "rdeDomain-1.0 is 4 in the report, but 3"),
        (
            "<rdeHeader:count uri=\"urn:ietf:params:xml:ns:rdeHost-1.0\">2</rdeHeader:count>",
            "",
            "is absent in the report, but 2",
        ),
    ] {
        check(old, new).is(
            DIFFERS,
            &[&format!("RDE_REPORT_DIFFERS_FROM_DEPOSIT: {words}")],
        );
    }
    check(
        "T00:00:00Z</rdeReport:watermark",
        "T01:00:00.0+01:00</rdeReport:watermark",
    )
    .is(AGREES, &[]);
    check(">FULL<", ">DIFF<").is(
        DIFFERS,
        &[
            "RDE_REPORT_DIFFERS_FROM_DEPOSIT: kind is DIFF",
            "RDE_REPORT_REFUSED: a Sunday",
        ],
    );
    check(">FULL<", ">WEEKLY<").is(DIFFERS, &["RDE_REPORT_INVALID: <kind> is \"WEEKLY\""]);
    check(&report, XML).is(DIFFERS, &["RDE_REPORT_INVALID: not an rdeReport"]);
    desk.check("--report absent.rep").refuses("absent.rep");
    desk.validate(&format!("out {PUBLIC} --report {REPORT}"))
        .is((3, "pass skip skip skip skip"), &[]);
}

#[test]
fn a_report_that_icann_refuses_fails() {
    let desk = Desk::new();
    pack(&desk, XML, "--report --force");
    let report = text(&desk.read(REPORT));
    let with_count = |attributes: &str, value: u64| {
        let count = format!("<rdeHeader:count {attributes}>{value}</rdeHeader:count>");
        edit(
            &report,
            "</rdeHeader:header>",
            &(count + "</rdeHeader:header>"),
        )
    };
    let domains = format!("uri='{}'", uri("Domain"));
    let created = element(&report, "rdeReport:crDate", "");
    for (changed, result_code) in [
        (edit(&report, "version>1<", "version>2<"), 2005),
        (
            edit(
                &report,
                created,
                "<rdeReport:crDate>2999-01-01T00:00:00Z</rdeReport:crDate>",
            ),
            2004,
        ),
        (with_count(&domains, 3), 2211),
        (
            with_count(&domains.replace("rdeDomain", "csvDomain"), 0),
            2206,
        ),
        (with_count(&format!("{domains} rcdn='other'"), 0), 2210),
        (
            with_count(&format!("{domains} rcdn='ab--c.example'"), 0),
            2212,
        ),
    ] {
        desk.write("changed.rep", changed);
        let expected = format!("RDE_REPORT_REFUSED: result code {result_code}");
        desk.check("--report changed.rep").is(DIFFERS, &[&expected]);
    }
}

#[test]
fn a_report_is_refused_even_if_its_deposit_cannot_be_opened() {
    let desk = Desk::new();
    pack(&desk, XML, "--report --force");
    let report = text(&desk.read(REPORT));
    let no_tld = "<rdeHeader:registrar>9995</rdeHeader:registrar>";
    for (changed, result_code) in [
        (edit(&report, ">example<", ">other<"), 2202),
        (
            edit(&report, element(&report, "rdeHeader:tld", ""), no_tld),
            2209,
        ),
        (
            edit(&report, "watermark>2026-01-04", "watermark>2026-01-05"),
            2004,
        ),
        (cut(&report, "rdeHeader:count"), 2203),
    ] {
        desk.write("changed.rep", changed);
        desk.validate(&format!("out {PUBLIC} --report changed.rep"))
            .is(
                (1, "pass skip skip skip fail"),
                &[&format!("RDE_REPORT_REFUSED: result code {result_code}")],
            );
    }
}

#[test]
fn pack_leaves_out_of_the_report_what_icann_refuses_or_says_so() {
    let desk = Desk::new();
    let twice = with_counts(XML, "Domain", &count("Domain", "", 3).repeat(2));
    pack(&desk, &twice, "--report --force").passes(&["RDE_HEADER_UNFIT_FOR_REPORT: 2211"]);
    desk.check(&format!("--report {REPORT}")).is(AGREES, &[]);

    let on_sunday = pack(&desk, &diff(4, 3, "", ""), "--report --force");
    assert!(
        on_sunday
            .stderr
            .contains("Expect ICANN to refuse the report: the kind is DIFF")
    );
}

#[test]
fn a_report_is_compared_with_its_own_revision() {
    let desk = Desk::new();
    pack(&desk, XML, "--report --force");
    pack(
        &desk,
        &edit(XML, " id=", r#" resend="1" id="#),
        "--report --force",
    );
    let check = |report: &str| desk.check(&format!("--report {report}"));
    let first_agrees = "pass pass pass pass pass pass pass pass pass";
    for (report, run) in [(REPORT, 0), (&REPORT.replace("R0", "R1"), 1)] {
        let outcome = check(report);
        outcome.is((0, first_agrees), &[]);
        assert_eq!(outcome.json["runs"][run]["cases"][4]["id"], "DepositReport");
    }
    desk.remove(SIG);
    check(REPORT).is(
        (1, "pass fail blocked blocked blocked pass pass pass pass"),
        &["RDE_INVALID_SIGNATURE"],
    );
}
