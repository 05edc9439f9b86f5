//! What a choice of suites does to a fault that is not the business of any of them.

use crate::kit::*;
use crate::support::*;

/// The ids of the cases that show a warning.
fn warned(outcome: &Outcome) -> Vec<&str> {
    let has_warning =
        |case: &&serde_json::Value| case["findings"].to_string().contains("\"warning\"");
    let cases = outcome.cases().filter(has_warning);
    cases.map(|case| case["id"].as_str().unwrap()).collect()
}

#[test]
fn rst2_fails_a_header_of_another_tld() {
    let other = edit(XML, "<header:tld>example", "<header:tld>other");
    rst2(&other, "").fails("rde-05", &["RDE_HEADER_TLD_MISMATCH: \"other\""]);
}

#[test]
fn rst2_fails_an_element_that_no_schema_knows() {
    let foreign = edit(XML, "</domain>", "<x:x xmlns:x='urn:example:x'/></domain>");
    rst2(&foreign, "").fails(
        "rde-04",
        &[
            "RDE_SCHEMA_VALIDATION_ERROR: urn:example:x",
            "RDE_SCHEMA_VALIDATION_ERROR: <x> is not allowed",
        ],
    );
}

#[test]
fn rst2_warns_in_the_nearest_case_where_icann_has_no_code() {
    let bad_nndn = edit(XML, "reserved.example", "-reserved.example");
    let outcome = rst2(&bad_nndn, "");
    assert_eq!(
        warned(outcome.passes(&["RDE_NNDN_HAS_INVALID_NAME"])),
        ["rde-12"]
    );

    let two_headers = append(XML, element(XML, "header:header", ""));
    let outcome = rst2(&two_headers, "");
    assert_eq!(
        warned(outcome.passes(&["RDE_HEADER_DUPLICATED"])),
        ["rde-05"]
    );
}

#[test]
fn rst2_does_not_repeat_an_error_that_integrity_shows() {
    let bad_nndn = edit(XML, "reserved.example", "-reserved.example");
    rst2(&bad_nndn, "--suite integrity").fails("IntegrityValues", &["RDE_NNDN_HAS_INVALID_NAME"]);
}

#[test]
fn pdt_alone_fails_a_faulty_deposit_for_which_it_has_no_case() {
    let desk = Desk::new();
    let thin = stem(4, "thin");
    let options = format!("out --suite pdt {PUBLIC} {SECRET}");
    desk.seal(&thin, &cut(&without_contacts(), "roid"));
    run(&desk, &options).fails("Content", &["RDE_SCHEMA_VALIDATION_ERROR"]);
    desk.remove(&format!("out/{thin}.sig"));
    run(&desk, &options).fails("Envelope", &["RDE_INVALID_SIGNATURE"]);
}
