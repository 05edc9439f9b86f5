//! Every case passes against the sandbox, and skips only where ICANN says so. The runs below have
//! each pair of a host model and a data model, and each value of the other options.

use crate::kit::Desk;
use crate::rig::run;

const CONTACT_CASES: &str = "epp-06 epp-07 epp-08 epp-09 epp-10";
const HOST_CASES: &str = "epp-05 epp-11 epp-12 epp-13 epp-23 epp-24 epp-25 epp-26 epp-27";

/// Runs all of `rst2`. Only the cases in the lists of `skipped` may skip.
#[track_caller]
fn assert_passes(model: &str, skipped: &[&str]) {
    let outcome = run(&Desk::new(), &format!("--suite rst2 --sandbox {model}"));
    assert_eq!(outcome.exit, 0, "{}{}", outcome.stdout, outcome.stderr);
    assert_eq!(outcome.cases().count(), 26);
    for case in outcome.cases() {
        let id = case["id"].as_str().unwrap();
        let is_skipped = skipped.iter().any(|list| list.contains(id));
        let status = if is_skipped { "skip" } else { "pass" };
        assert_eq!(case["status"], status, "{case}");
    }
}

#[test]
fn host_objects_with_maximum_data() {
    assert_passes("", &["epp-26"]);
}

#[test]
fn host_objects_with_minimum_data() {
    assert_passes(
        "--data-model minimum --glue-policy wide --no-login-security --tld zz--main-1234,example",
        &[CONTACT_CASES],
    );
}

#[test]
fn host_objects_with_data_per_registrar() {
    assert_passes(
        "--data-model per-registrar --dnssec-interface keyData --no-secure-auth-info",
        &["epp-26"],
    );
}

#[test]
fn host_attributes_with_maximum_data() {
    assert_passes(
        "--host-attributes --glue-policy wide --no-secure-auth-info",
        &[HOST_CASES],
    );
}

#[test]
fn host_attributes_with_minimum_data() {
    assert_passes(
        "--host-attributes --data-model minimum --dnssec-interface keyData",
        &[HOST_CASES, CONTACT_CASES, "epp-15"],
    );
}

#[test]
fn host_attributes_with_data_per_registrar() {
    assert_passes(
        "--host-attributes --data-model per-registrar",
        &[HOST_CASES],
    );
}
