//! Each fault that real registries had fails the case that looks for it, with that case's code.

use crate::rst2::support::{assert_codes, run};

/// Runs the cases of `expected` with a fault. Each must raise exactly its codes.
#[track_caller]
fn assert_caught(fault: &str, expected: &[(&str, &[&str])]) {
    let cases: Vec<&str> = expected.iter().map(|(case, _)| *case).collect();
    let outcome = run(&cases.join(","), &format!("--fault {fault}"));
    assert_eq!(outcome.exit, 1, "{}{}", outcome.stdout, outcome.stderr);
    for (case, codes) in expected {
        assert_codes(&outcome, case, codes);
    }
}

const ACCEPTED: &[&str] = &["EPP_UNEXPECTED_COMMAND_SUCCESS"];

#[test]
fn loopback_glue_is_caught() {
    assert_caught(
        "loopback-glue",
        &[
            (
                "epp-11",
                &[
                    "EPP_HOST_CREATE_SERVER_ACCEPTS_INVALID_IPV4_ADDRESS",
                    "EPP_HOST_CREATE_SERVER_ACCEPTS_INVALID_IPv6_ADDRESS",
                ],
            ),
            (
                "epp-13",
                &["EPP_HOST_UPDATE_SERVER_ACCEPTS_INVALID_IPv6_ADDRESS"],
            ),
        ],
    );
}

#[test]
fn a_redundant_change_is_caught() {
    assert_caught(
        "redundant-add",
        &[("epp-09", ACCEPTED), ("epp-16", ACCEPTED)],
    );
}

#[test]
fn removing_what_is_absent_is_caught() {
    assert_caught(
        "remove-absent",
        &[
            ("epp-09", ACCEPTED),
            ("epp-13", ACCEPTED),
            ("epp-16", ACCEPTED),
        ],
    );
}

#[test]
fn hosts_made_on_the_fly_is_caught() {
    assert_caught(
        "implicit-hosts",
        &[
            (
                "epp-14",
                &["EPP_DOMAIN_CREATE_SERVER_ACCEPTS_NON_EXISTENT_HOST_OBJECT"],
            ),
            (
                "epp-16",
                &["EPP_DOMAIN_UPDATE_SERVER_ACCEPTS_NON_EXISTENT_HOST_OBJECT"],
            ),
        ],
    );
}

#[test]
fn the_wrong_host_model_is_caught() {
    assert_caught(
        "either-host-model",
        &[(
            "epp-16",
            &["EPP_DOMAIN_UPDATE_SERVER_INCORRECTLY_ACCEPTS_HOST_ATTRIBUTES"],
        )],
    );
    assert_caught(
        "either-host-model --host-attributes",
        &[(
            "epp-14",
            &["EPP_DOMAIN_CREATE_SERVER_INCORRECTLY_ACCEPTS_HOST_OBJECTS"],
        )],
    );
}

#[test]
fn the_wrong_data_model_is_caught() {
    assert_caught(
        "either-data-model --data-model per-registrar",
        &[(
            "epp-14",
            &[
                "EPP_DOMAIN_CREATE_SERVER_ACCEPTS_NO_REGISTRANT_FOR_THICK_REGISTRY",
                "EPP_DOMAIN_CREATE_SERVER_ACCEPTS_REGISTRANT_FOR_THIN_REGISTRY",
            ],
        )],
    );
}

#[test]
fn a_fractional_period_is_caught() {
    assert_caught(
        "fractional-period",
        &[(
            "epp-14",
            &["EPP_DOMAIN_CREATE_SERVER_ACCEPTS_INVALID_PERIOD"],
        )],
    );
}

#[test]
fn a_key_with_other_flags_is_caught() {
    assert_caught(
        "any-key-flags --dnssec-interface keyData",
        &[(
            "epp-16",
            &["EPP_DOMAIN_UPDATE_SERVER_ACCEPTS_INVALID_DNSSEC_DATA"],
        )],
    );
}

#[test]
fn refusing_an_apostrophe_is_caught() {
    assert_caught(
        "no-apostrophe",
        &[("epp-07", &["EPP_CONTACT_CREATE_INFO_RESPONSE_NOT_1000"])],
    );
}

#[test]
fn a_policy_error_for_bad_syntax_is_caught() {
    assert_caught(
        "2306-for-2005",
        &[
            (
                "epp-04",
                &["EPP_DOMAIN_CHECK_INVALID_DOMAIN_INCORRECT_AVAIL"],
            ),
            ("epp-05", &["EPP_HOST_CHECK_INVALID_HOST_INCORRECT_AVAIL"]),
        ],
    );
}

#[test]
fn an_unregistered_extension_is_caught() {
    assert_caught(
        "unregistered-extension",
        &[("epp-02", &["EPP_GREETING_UNEXPECTED_EXTURI"])],
    );
}

#[test]
fn a_login_with_any_certificate_is_caught() {
    assert_caught(
        "any-certificate",
        &[("epp-03", &["EPP_LOGIN_UNEXPECTEDLY_SUCCEEDED"])],
    );
}

#[test]
fn an_approval_that_needs_the_password_is_caught() {
    assert_caught(
        "approval-needs-password",
        &[("epp-19", &["EPP_UNEXPECTED_COMMAND_FAILURE"])],
    );
}

#[test]
fn disregard_of_rfc_9154_is_caught() {
    assert_caught(
        "weak-auth-info",
        &[("epp-19", &["EPP_TRANSFER_SERVER_ACCEPTS_INSECURE_AUTHINFO"])],
    );
    assert_caught(
        "keeps-auth-info --wait 1s",
        &[("epp-19", &["EPP_TRANSFER_INFO_RESPONSE_AUTHINFO_NOT_RESET"])],
    );
}

#[test]
fn a_host_below_a_foreign_domain_is_caught() {
    assert_caught(
        "foreign-hosts --glue-policy wide",
        &[
            (
                "epp-23",
                &["EPP_HOST_RENAME_SERVER_ACCEPTS_RENAME_TO_ANOTHER_REGISTRARS_DOMAIN"],
            ),
            (
                "epp-25",
                &[
                    "EPP_HOST_CREATE_INCORRECT_CLID",
                    "EPP_UNEXPECTED_HOST_CREATE_SUCCESS",
                ],
            ),
            ("epp-26", &["EPP_SERVER_ACCEPTS_INTERNAL_HOST_WITH_GLUE"]),
            ("epp-27", &[]),
        ],
    );
}

#[test]
fn a_glueless_delegation_is_caught() {
    assert_caught(
        "glueless-delegation --fault foreign-hosts",
        &[("epp-27", &["EPP_SERVER_ALLOWS_DELEGATION_TO_GLUELESS_HOST"])],
    );
}

#[test]
fn deleting_a_linked_object_is_caught() {
    assert_caught(
        "delete-linked",
        &[(
            "epp-15",
            &[
                "EPP_INTEGRITY_SERVER_ACCEPTS_DELETE_FOR_LINKED_CONTACT_OBJECT",
                "EPP_INTEGRITY_SERVER_ACCEPTS_DELETE_FOR_LINKED_HOST_OBJECT",
            ],
        )],
    );
}

#[test]
fn renaming_a_shared_host_is_caught() {
    assert_caught(
        "rename-shared-host",
        &[(
            "epp-23",
            &["EPP_HOST_RENAME_SERVER_INCORRECTLY_ACCEPTS_RENAME"],
        )],
    );
}
