//! The cases on contacts: epp-06 to epp-10.

use super::rewriting::{
    accept_all, assert_status, inverted_availability, is_command, left_pending, replace_texts,
};
use super::support::{Registry, assert_codes, relayed, response, run, with_code};

const CASES: &str = "epp-06,epp-07,epp-08,epp-09,epp-10";

/// What ICANN's codes call the values of a contact, but for the type of its address.
const VALUES: [&str; 13] = [
    "ID",
    "NAME",
    "ORG",
    "STREET",
    "CITY",
    "SP",
    "PC",
    "CC",
    "VOICE",
    "VOICE_EXT",
    "FAX",
    "FAX_EXT",
    "EMAIL",
];

fn codes(prefix: &str, endings: &[&str]) -> Vec<String> {
    endings
        .iter()
        .map(|ending| format!("{prefix}{ending}"))
        .collect()
}

fn as_strs(codes: &[String]) -> Vec<&str> {
    codes.iter().map(String::as_str).collect()
}

#[test]
fn the_sandbox_passes_in_each_model_that_has_contacts() {
    for options in [
        "",
        "--data-model per-registrar --host-attributes --no-secure-auth-info",
    ] {
        let outcome = run(CASES, options);
        for case in CASES.split(',') {
            assert_status(&outcome, case, "pass");
            assert_codes(&outcome, case, &[]);
        }
    }
}

#[test]
fn the_minimum_data_model_skips_them() {
    let outcome = run(CASES, "--data-model minimum");
    for case in CASES.split(',') {
        assert_status(&outcome, case, "skip");
    }
}

#[test]
fn what_the_rfcs_leave_to_a_server_fails_nothing() {
    let outcome = relayed(CASES, "", |command, upstream| {
        left_pending(command, "contact", upstream)
            .replace("avail=\"1\"", "avail=\"true\"")
            .replace("avail=\"0\"", "avail=\"false\"")
            .replace("@example.com", "@EXAMPLE.COM")
            .replace("<contact:city>", "<contact:street/><contact:city>")
    });
    for case in CASES.split(',') {
        assert_status(&outcome, case, "pass");
    }
}

#[test]
fn what_the_server_does_not_support_is_never_sent() {
    let registry = Registry::start("rst2", "");
    let relay = registry.relay(|command, upstream| {
        let unsupported = [
            "<contact:org",
            "<contact:street",
            "<contact:sp",
            "<contact:pc",
            "<contact:fax",
            " x=",
            "type=\"int\"",
        ];
        if unsupported.iter().any(|part| command.contains(part)) {
            return response(command, 2400);
        }
        upstream.send(command)
    });
    let inputs = "--set epp.supportedContactElements=voice --set epp.requiredContactElements=voice --set epp.supportedContactPostalInfoTypes=loc";
    registry
        .run(&format!("{relay} {inputs} --case epp-07,epp-09"))
        .is((0, "pass pass"), &[]);
}

#[test]
fn a_wrong_availability_is_reported() {
    let outcome = relayed("epp-06", "", inverted_availability);
    let endings = ["VALID", "INVALID", "REGISTERED"]
        .map(|kind| format!("EPP_CONTACT_CHECK_{kind}_CONTACT_ID_INCORRECT_AVAIL"));
    assert_codes(&outcome, "epp-06", &as_strs(&endings));
}

#[test]
fn each_invalid_value_that_is_accepted_has_its_code() {
    let outcome = relayed("epp-07,epp-08,epp-09", "", accept_all);
    let common = [
        "INVALID_POSTALINFO_TYPE",
        "EMPTY_NAME",
        "INVALID_ORG",
        "INVALID_STREET",
        "EMPTY_CITY",
        "INVALID_CITY",
        "EMPTY_CC",
        "INVALID_CC",
        "INVALID_VOICE",
        "INVALID_FAX",
        "INVALID_EMAIL",
    ];
    let of_create = [
        "INVALID_ID",
        "INVALID_NAME",
        "EMPTY_VOICE",
        "EMPTY_FAX",
        "EMPTY_EMAIL",
    ];
    let of_update = ["INVALID_SP", "INVALID_PC", "INVALID_STATUS_CODE"];
    for (case, prefix, own) in [
        (
            "epp-07",
            "EPP_CONTACT_CREATE_SERVER_ACCEPTS_",
            &of_create[..],
        ),
        (
            "epp-09",
            "EPP_CONTACT_UPDATE_SERVER_ACCEPTS_",
            &of_update[..],
        ),
    ] {
        let mut expected = codes(prefix, &[&common, own].concat());
        expected.push("EPP_UNEXPECTED_COMMAND_SUCCESS".to_owned());
        assert_codes(&outcome, case, &as_strs(&expected));
    }
    assert_codes(
        &outcome,
        "epp-08",
        &[
            "EPP_CONTACT_INFO_RESPONSE_NOT_REJECTED",
            "EPP_CONTACT_UPDATE_RESPONSE_NOT_REJECTED",
        ],
    );
}

#[test]
fn each_value_that_is_not_stored_has_its_code() {
    let outcome = relayed("epp-07,epp-09", "", |command, upstream| {
        let mut answer = upstream.send(command);
        if !is_command(command, "contact:info") {
            return answer;
        }
        for element in ["id", "name", "org", "street", "city", "sp", "pc", "email"] {
            answer = replace_texts(&answer, &format!("contact:{element}"), "other");
        }
        answer = replace_texts(&answer, "contact:cc", "SE");
        answer = replace_texts(&answer, "contact:voice", "+1.5555550100");
        answer = replace_texts(&answer, "contact:fax", "+1.5555550100");
        answer
            .replace(" x=\"", " x=\"0")
            .replace("type=\"loc\"", "type=\"int\"")
            .replace("s=\"ok\"", "s=\"clientDeleteProhibited\"")
    });
    let prefix = "EPP_CONTACT_CREATE_INFO_RESPONSE_MISSING_OR_INCORRECT_";
    let expected = codes(prefix, &[&VALUES[..], &["POSTALINFO_TYPE"]].concat());
    assert_codes(&outcome, "epp-07", &as_strs(&expected));
    let prefix = "EPP_CONTACT_UPDATE_INFO_RESPONSE_MISSING_OR_INCORRECT_";
    let expected = codes(
        prefix,
        &[&VALUES[..], &["POSTALINFO_TYPE", "STATUS"]].concat(),
    );
    assert_codes(&outcome, "epp-09", &as_strs(&expected));
}

#[test]
fn a_refused_info_is_reported() {
    let outcome = relayed("epp-07,epp-09,epp-10", "", |command, upstream| {
        if is_command(command, "contact:info") {
            return response(command, 2201);
        }
        upstream.send(command)
    });
    assert_codes(
        &outcome,
        "epp-07",
        &["EPP_CONTACT_CREATE_INFO_RESPONSE_NOT_1000"],
    );
    assert_codes(
        &outcome,
        "epp-09",
        &["EPP_CONTACT_UPDATE_INFO_RESPONSE_NOT_1000"],
    );
    assert_codes(
        &outcome,
        "epp-10",
        &["EPP_CONTACT_DELETE_OBJECT_STILL_EXISTS"],
    );
}

#[test]
fn a_refused_delete_is_reported() {
    let outcome = relayed("epp-10", "", |command, upstream| {
        let answer = upstream.send(command);
        if is_command(command, "contact:delete") {
            return with_code(&answer, 2306);
        }
        answer
    });
    assert_codes(
        &outcome,
        "epp-10",
        &["EPP_CONTACT_DELETE_RESPONSE_NOT_1000_OR_1001"],
    );
}

#[test]
fn a_name_with_an_apostrophe_must_be_accepted() {
    let outcome = run("epp-07", "--fault no-apostrophe");
    assert_codes(
        &outcome,
        "epp-07",
        &["EPP_CONTACT_CREATE_INFO_RESPONSE_NOT_1000"],
    );
}

#[test]
fn an_update_that_stays_pending_leaves_the_case_incomplete() {
    let outcome = relayed("epp-09", "", |command, upstream| {
        let answer = upstream.send(command);
        if is_command(command, "contact:update") {
            return answer.replace("code=\"1000\"", "code=\"1001\"");
        }
        let is_updated = answer.contains("Toronto");
        let status = if is_updated {
            "s=\"pendingUpdate\""
        } else {
            "s=\"ok\""
        };
        answer.replace("s=\"ok\"", status)
    });
    outcome.is((3, "skip"), &[]).because("still pending");
}
