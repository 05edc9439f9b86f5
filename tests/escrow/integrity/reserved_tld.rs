//! The TLDs under which ICANN evaluates providers, whose form IDNA reserves.

use crate::kit::*;
use crate::support::*;

const TLD: &str = "zz--main-1234";

/// Moves every name, e-mail address and URL of a deposit to ICANN's TLD, and validates it.
fn check_moved(xml: &str, suite: &str) -> Outcome {
    let xml = xml
        .replace(".example<", &format!(".{TLD}<"))
        .replace(".example/", &format!(".{TLD}/"))
        .replace(">example<", &format!(">{TLD}<"));
    let name = NAME.replace("example", TLD);
    run_files(
        &Desk::new(),
        &[(&name, &xml)],
        &format!("--tld {TLD} --suite {suite}"),
    )
}

#[test]
fn every_value_may_lie_under_it() {
    let xml = with_counts(
        XML,
        "Domain",
        &count("Domain", &format!(" rcdn=\"{TLD}\""), 3),
    );
    let xml = edit(
        &xml,
        "reserved.example</aName>",
        "xn--5dbqzzl.example</aName><uName>עברית.example</uName>",
    );
    for suite in ["integrity", "rst2"] {
        check_moved(&xml, suite).passes(&[]);
    }
}

#[test]
fn names_under_it_are_still_checked() {
    check_moved(&edit(XML, ">two.", ">zwö."), "integrity").fails(
        "IntegrityValues",
        &["RDE_DOMAIN_HAS_INVALID_NAME: as A-labels it is xn--zw-gka.zz--main-1234"],
    );
    check_moved(&edit(XML, ">bücher.", ">böcher."), "integrity").fails(
        "IntegrityValues",
        &["RDE_UNAME_MISMATCH: bücher.zz--main-1234"],
    );
}
