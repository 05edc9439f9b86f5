//! Renewal, transfer and deletion: epp-18 to epp-21.

use super::*;

/// Has info show no grace status, and the same expiry whatever happens.
fn without_effects(answer: &str) -> String {
    let answer = replace(answer, "renewPeriod|transferPeriod", "autoRenewPeriod");
    replace(
        &answer,
        "<domain:exDate>[^<]*",
        "<domain:exDate>2040-06-01T00:00:00Z",
    )
}

#[test]
fn a_server_that_accepts_any_renewal_and_applies_none() {
    let outcome = relayed("epp-18", "", |command, upstream| {
        without_effects(&accept_any("renew", command, upstream))
    });
    let codes = "SERVER_ACCEPTS_INVALID_PERIOD SERVER_ACCEPTS_INVALID_CURRENT_EXPIRY_DATE
        INFO_RESPONSE_UNEXPECTED_EXPIRY_DATE INFO_RESPONSE_MISSING_OR_INVALID_RGP_STATUS";
    assert_raises(&outcome, "epp-18", "EPP_RENEW_", codes);
}

#[test]
fn a_server_that_accepts_any_request_and_shows_no_effect() {
    let options = "--fault weak-auth-info --fault keeps-auth-info";
    let outcome = relayed("epp-19,epp-20", options, |command, upstream| {
        let answer = accept_any("transfer", command, upstream);
        without_effects(&answer).replace("pendingTransfer", "serverHold")
    });
    let of_both = "SERVER_ACCEPTS_INCORRECT_AUTHINFO INFO_RESPONSE_MISSING_OR_INVALID_STATUS_CODE";
    let codes = format!(
        "{of_both} SERVER_ACCEPTS_INSECURE_AUTHINFO SERVER_ACCEPTS_INVALID_PERIOD
        INFO_RESPONSE_UNEXPECTED_EXPIRY_DATE INFO_RESPONSE_MISSING_OR_INVALID_RGP_STATUS
        INFO_RESPONSE_AUTHINFO_NOT_RESET"
    );
    assert_raises(&outcome, "epp-19", "EPP_TRANSFER_", &codes);
    assert_raises(&outcome, "epp-20", "EPP_TRANSFER_", of_both);
}

#[test]
fn a_kept_password_is_found_where_info_ignores_passwords() {
    for (options, codes) in [("", ""), ("--fault keeps-auth-info", "AUTHINFO_NOT_RESET")] {
        let outcome = relayed("epp-19", options, |command, upstream| {
            if is(command, "info") {
                upstream.send(&without(command, "domain:authInfo"))
            } else {
                upstream.send(command)
            }
        });
        assert_raises(&outcome, "epp-19", "EPP_TRANSFER_INFO_RESPONSE_", codes);
    }
}

#[test]
fn a_server_that_takes_approval_and_rejection_for_each_other() {
    let outcome = relayed("epp-19,epp-20", "", |command, upstream| {
        if command.contains("op=\"approve\"") {
            upstream.send(&command.replace("\"approve\"", "\"reject\""))
        } else {
            upstream.send(&command.replace("\"reject\"", "\"approve\""))
        }
    });
    assert_codes(&outcome, "epp-19", &["EPP_TRANSFER_NOT_PROCESSED"]);
    assert_codes(
        &outcome,
        "epp-20",
        &["EPP_TRANSFER_SERVER_PROCESSED_REJECTED_TRANSFER"],
    );
}

#[test]
fn a_server_that_refuses_a_valid_step_of_a_transfer() {
    let secure_password = "EPP_TRANSFER_SERVER_REJECTS_SECURE_AUTHINFO";
    for (refused, of_approval, of_rejection) in [
        ("<domain:chg", secure_password, secure_password),
        (
            "op=\"request\"",
            "EPP_DOMAIN_TRANSFER_REQUEST_FAILED",
            "EPP_UNEXPECTED_COMMAND_FAILURE",
        ),
    ] {
        let outcome = relayed("epp-19,epp-20", "", move |command, upstream| {
            if command.contains(refused) {
                response(command, 2306)
            } else {
                upstream.send(command)
            }
        });
        assert_codes(&outcome, "epp-19", &[of_approval]);
        assert_codes(&outcome, "epp-20", &[of_rejection]);
    }
}

#[test]
fn a_server_that_deletes_nothing() {
    for (ignored, code, fault) in [
        ("<domain:delete", 1000, "STILL_EXISTS"),
        ("<domain:delete", 1001, "NOT_PENDING_DELETE"),
        ("<host:delete", 1000, "STILL_EXISTS"),
        ("<contact:delete", 1000, "STILL_EXISTS"),
    ] {
        let outcome = relayed("epp-21", "", move |command, upstream| {
            if command.contains(ignored) {
                response(command, code)
            } else {
                upstream.send(command)
            }
        });
        assert_raises(
            &outcome,
            "epp-21",
            "EPP_DOMAIN_DELETE_INFO_RESPONSE_OBJECT_",
            fault,
        );
    }
}
