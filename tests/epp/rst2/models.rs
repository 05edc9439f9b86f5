//! The three suites pass in every model, again and again, and leave only what they list.

use super::support::{Registry, response};
use crate::kit::{Desk, Outcome};
use crate::rig;

const SUITES: [(&str, usize); 3] = [("rst2", 26), ("rst2-srsgw", 14), ("rst2-integration", 5)];

/// Asserts that all cases passed without an error, but for those that ICANN skips.
#[track_caller]
fn assert_passes(outcome: &Outcome, count: usize, skipped: &str) {
    let errors: Vec<_> = (outcome.faults().into_iter())
        .filter(|fault| fault["severity"] == "error")
        .collect();
    let reasons = outcome.each_case("reason");
    assert_eq!(outcome.exit, 0, "{errors:?} {reasons} {}", outcome.stderr);
    assert_eq!(outcome.cases().count(), count);
    for case in outcome.cases() {
        let id = case["id"].as_str().unwrap();
        let is_skipped = skipped.split(' ').any(|skipped| skipped == id);
        assert_eq!(
            case["status"],
            if is_skipped { "skip" } else { "pass" },
            "{id}"
        );
    }
}

/// Both runs have one seed, so the second meets the names that the first has left.
fn passes_twice(model: &str, skipped: &[&str]) {
    for (suite, count) in SUITES {
        let registry = Registry::start(suite, model);
        let runs = [(); 2].map(|()| registry.run("--seed 7 --log log"));
        for outcome in &runs {
            assert_passes(outcome, count, &skipped.join(" "));
        }
        registry.assert_only_listed_remain(&runs.each_ref());
    }
}

const ON_HOSTS: &str = "epp-05 epp-11 epp-12 epp-13 epp-23 epp-24 epp-25 epp-26 epp-27 \
    srsgw-02 srsgw-09 srsgw-10 srsgw-14 integration-04";
const ON_CONTACTS: &str = "epp-06 epp-07 epp-08 epp-09 epp-10 srsgw-03 srsgw-11 srsgw-12";
const USUALLY_SKIPPED: &str = "epp-26 integration-05";

#[test]
fn each_suite_passes_with_a_sandbox_of_its_own() {
    for (suite, count) in SUITES {
        let outcome = rig::run(&Desk::new(), &format!("--suite {suite} --sandbox"));
        assert_passes(&outcome, count, USUALLY_SKIPPED);
        assert_eq!(outcome.faults(), Vec::<&serde_json::Value>::new());
    }
}

#[test]
fn with_host_objects_and_a_data_model_per_registrar_in_two_tlds() {
    let model = "--data-model per-registrar --dnssec-interface keyData --glue-policy wide \
        --no-login-security --tld example,test";
    passes_twice(model, &["integration-04 integration-05"]);
}

#[test]
fn with_host_objects_and_no_contacts() {
    passes_twice(
        "--data-model minimum --no-secure-auth-info",
        &[ON_CONTACTS, USUALLY_SKIPPED],
    );
}

#[test]
fn with_host_attributes_and_contacts() {
    passes_twice(
        "--host-attributes --no-login-security --no-secure-auth-info",
        &[ON_HOSTS],
    );
}

#[test]
fn with_nothing_but_domains() {
    let model =
        "--host-attributes --data-model minimum --dnssec-interface keyData --glue-policy wide";
    passes_twice(model, &[ON_HOSTS, ON_CONTACTS, "epp-15 integration-05"]);
}

#[test]
fn in_a_tld_that_takes_only_idns() {
    let registry = Registry::start("rst2", "");
    // The sandbox has no IDNs, so the relay shows it each as an ASCII name.
    let relay = registry.relay(|command, upstream| {
        if command.contains("<domain:create") && !command.contains("<domain:name>xn--") {
            return response(command, 2306);
        }
        let answer = upstream.send(&command.replace("xn--", "idn-"));
        answer.replace("idn-", "xn--")
    });
    let cases = "--case epp-04,epp-11,epp-21";
    let outcome = registry.run(&format!("{relay} --set IdnOnly.example=абвгдежз {cases}"));
    assert_passes(&outcome, 3, "epp-04");
}
