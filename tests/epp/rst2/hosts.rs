//! The cases on hosts, on the links between objects, and on the check of a domain.

use super::rewriting::{
    accept_all, assert_status, inverted_availability, is_command, left_pending, replace_texts,
    text_of,
};
use super::support::{assert_codes, relayed, response, run, with_code};

const HOST_CASES: &str = "epp-05,epp-11,epp-12,epp-13,epp-23,epp-24,epp-25,epp-26,epp-27";

#[test]
fn the_sandbox_passes_in_each_model_that_has_host_objects() {
    let cases = format!("epp-04,epp-15,{HOST_CASES}");
    for options in [
        "--glue-policy wide",
        "--glue-policy wide --data-model minimum --dnssec-interface keyData",
        "--glue-policy wide --data-model per-registrar --no-secure-auth-info --tld example,test",
    ] {
        let outcome = run(&cases, options);
        for case in cases.split(',') {
            assert_status(&outcome, case, "pass");
            assert_codes(&outcome, case, &[]);
        }
    }
}

#[test]
fn the_models_decide_what_is_skipped() {
    let outcome = run(
        &format!("epp-15,{HOST_CASES}"),
        "--host-attributes --glue-policy wide",
    );
    for case in HOST_CASES.split(',') {
        assert_status(&outcome, case, "skip");
    }
    assert_status(&outcome, "epp-15", "pass");
    assert_status(
        &run("epp-15", "--host-attributes --data-model minimum"),
        "epp-15",
        "skip",
    );
    assert_status(&run("epp-26", "--glue-policy narrow"), "epp-26", "skip");
}

#[test]
fn what_the_rfcs_leave_to_a_server_fails_nothing() {
    let outcome = relayed(HOST_CASES, "--glue-policy wide", |command, upstream| {
        left_pending(command, "host", upstream)
            .replace(" ip=\"v4\"", "")
            .replace("2602:800:900e:1257::", "2602:0800:900E:1257:0:0:0:")
            .replace(".icann<", ".ICANN<")
    });
    for case in HOST_CASES.split(',') {
        assert_status(&outcome, case, "pass");
    }
}

#[test]
fn a_wrong_availability_is_reported() {
    let outcome = relayed("epp-04,epp-05", "", inverted_availability);
    assert_codes(
        &outcome,
        "epp-04",
        &[
            "EPP_DOMAIN_CHECK_VALID_DOMAIN_INCORRECT_AVAIL",
            "EPP_DOMAIN_CHECK_INVALID_DOMAIN_INCORRECT_AVAIL",
            "EPP_DOMAIN_CHECK_REGISTERED_DOMAIN_INCORRECT_AVAIL",
        ],
    );
    assert_codes(
        &outcome,
        "epp-05",
        &[
            "EPP_HOST_CHECK_VALID_HOST_INCORRECT_AVAIL",
            "EPP_HOST_CHECK_INVALID_HOST_INCORRECT_AVAIL",
            "EPP_HOST_CHECK_REGISTERED_HOST_INCORRECT_AVAIL",
        ],
    );
}

#[test]
fn only_three_codes_may_refuse_the_check_of_an_invalid_name() {
    for (code, expected) in [
        (2001, &[][..]),
        (2004, &[]),
        (2005, &[]),
        (2306, &["EPP_DOMAIN_CHECK_INVALID_DOMAIN_INCORRECT_AVAIL"]),
        (2400, &["EPP_GENERIC_COMMAND_ERROR"]),
    ] {
        let outcome = relayed("epp-04", "", move |command, upstream| {
            if is_command(command, "domain:check") && text_of(command, "domain:name").contains('!')
            {
                return response(command, code);
            }
            upstream.send(command)
        });
        assert_codes(&outcome, "epp-04", expected);
    }
}

#[test]
fn each_command_that_is_wrongly_accepted_has_its_code() {
    let cases = "epp-11,epp-12,epp-13,epp-15,epp-23,epp-25,epp-26,epp-27";
    let outcome = relayed(cases, "--glue-policy wide", accept_all);
    assert_codes(
        &outcome,
        "epp-11",
        &[
            "EPP_HOST_CREATE_SERVER_ACCEPTS_INVALID_HOSTNAME",
            "EPP_HOST_CREATE_SERVER_ACCEPTS_INVALID_IPV4_ADDRESS",
            "EPP_HOST_CREATE_SERVER_ACCEPTS_INVALID_IPv6_ADDRESS",
            "EPP_UNEXPECTED_COMMAND_SUCCESS",
        ],
    );
    assert_codes(&outcome, "epp-12", &["EPP_HOST_UPDATE_AUTHZ_ERROR"]);
    assert_codes(
        &outcome,
        "epp-13",
        &[
            "EPP_HOST_UPDATE_SERVER_ACCEPTS_INVALID_IPV4_ADDRESS",
            "EPP_HOST_UPDATE_SERVER_ACCEPTS_INVALID_IPv6_ADDRESS",
            "EPP_HOST_UPDATE_SERVER_ACCEPTS_INVALID_STATUS_CODE",
            "EPP_UNEXPECTED_COMMAND_SUCCESS",
        ],
    );
    assert_codes(
        &outcome,
        "epp-15",
        &[
            "EPP_INTEGRITY_SERVER_ACCEPTS_DELETE_FOR_LINKED_CONTACT_OBJECT",
            "EPP_INTEGRITY_SERVER_ACCEPTS_DELETE_FOR_LINKED_HOST_OBJECT",
        ],
    );
    assert_codes(
        &outcome,
        "epp-23",
        &[
            "EPP_HOST_RENAME_SERVER_ACCEPTS_INVALID_HOSTNAME",
            "EPP_HOST_RENAME_SERVER_ACCEPTS_RENAME_TO_ANOTHER_REGISTRARS_DOMAIN",
            "EPP_HOST_RENAME_SERVER_ACCEPTS_RENAME_TO_NONEXISTENT_DOMAIN",
            "EPP_HOST_RENAME_SERVER_INCORRECTLY_ACCEPTS_RENAME",
        ],
    );
    assert_codes(
        &outcome,
        "epp-25",
        &[
            "EPP_UNEXPECTED_HOST_CREATE_SUCCESS",
            "EPP_HOST_CREATE_INCORRECT_CLID",
        ],
    );
    assert_codes(
        &outcome,
        "epp-26",
        &["EPP_SERVER_ACCEPTS_INTERNAL_HOST_WITH_GLUE"],
    );
    assert_codes(
        &outcome,
        "epp-27",
        &["EPP_SERVER_ALLOWS_DELEGATION_TO_GLUELESS_HOST"],
    );
}

#[test]
fn a_host_that_info_cannot_find_is_reported() {
    let outcome = relayed("epp-11,epp-13,epp-23", "", |command, upstream| {
        if is_command(command, "host:info") {
            return response(command, 2303);
        }
        upstream.send(command)
    });
    assert_codes(
        &outcome,
        "epp-11",
        &["EPP_HOST_CREATE_INFO_RESPONSE_OBJECT_DOES_NOT_EXIST"],
    );
    assert_codes(
        &outcome,
        "epp-13",
        &["EPP_HOST_UPDATE_INFO_RESPONSE_OBJECT_DOES_NOT_EXIST"],
    );
    assert_codes(&outcome, "epp-23", &["EPP_HOST_RENAME_OBJECT_NOT_RENAMED"]);
}

#[test]
fn an_address_that_is_not_stored_is_reported() {
    let outcome = relayed("epp-11,epp-13", "", |command, upstream| {
        replace_texts(&upstream.send(command), "host:addr", "192.0.2.1")
    });
    assert_codes(
        &outcome,
        "epp-11",
        &["EPP_HOST_CREATE_INFO_RESPONSE_MISSING_OBJECT_PROPERTIES"],
    );
    assert_codes(
        &outcome,
        "epp-13",
        &["EPP_HOST_UPDATE_INFO_RESPONSE_MISSING_OBJECT_PROPERTIES"],
    );
}

#[test]
fn a_refusal_with_the_wrong_code_or_of_a_valid_command_is_reported() {
    let outcome = relayed("epp-12,epp-23,epp-24", "", |command, upstream| {
        if is_command(command, "host:update") {
            return response(command, 2306);
        }
        let answer = upstream.send(command);
        if is_command(command, "host:delete") {
            return with_code(&answer, 2306);
        }
        answer
    });
    assert_codes(&outcome, "epp-12", &["EPP_HOST_UPDATE_AUTHZ_ERROR"]);
    assert_codes(
        &outcome,
        "epp-23",
        &[
            "EPP_HOST_RENAME_SERVER_REJECTS_EXTERNAL_NAME",
            "EPP_HOST_RENAME_SERVER_UNEXPECTEDLY_REJECTS_RENAME",
            "EPP_HOST_RENAME_SERVER_INCORRECTLY_ACCEPTS_RENAME",
        ],
    );
    assert_codes(
        &outcome,
        "epp-24",
        &["EPP_HOST_DELETE_RESPONSE_NOT_1000_OR_1001"],
    );
}

#[test]
fn a_host_that_survives_its_delete_is_reported() {
    let outcome = relayed("epp-24", "", |command, upstream| {
        if is_command(command, "host:delete") {
            return response(command, 1000);
        }
        upstream.send(command)
    });
    assert_codes(
        &outcome,
        "epp-24",
        &["EPP_HOST_DELETE_INFO_RESPONSE_OBJECT_STILL_EXISTS"],
    );
}

#[test]
fn a_glueless_host_may_be_created_for_the_domains_sponsor() {
    let with_sponsor = |sponsor: &'static str| {
        relayed(
            "epp-25,epp-27",
            "--fault foreign-hosts",
            move |command, upstream| {
                if is_command(command, "host:create") && command.contains("<host:addr") {
                    return response(command, 2201);
                }
                replace_texts(&upstream.send(command), "host:clID", sponsor)
            },
        )
    };
    with_sponsor("registrar-1").is((0, "pass pass"), &[]);
    assert_codes(
        &with_sponsor("registrar-2"),
        "epp-25",
        &["EPP_HOST_CREATE_INCORRECT_CLID"],
    );
}

#[test]
fn a_registered_name_that_is_available_leaves_the_rename_incomplete() {
    relayed("epp-23", "", |command, upstream| {
        upstream.send(command).replace("avail=\"0\"", "avail=\"1\"")
    })
    .is((3, "skip"), &[])
    .because("epp.registeredNames");
}

#[test]
fn a_host_that_is_wrongly_created_hides_no_later_row() {
    // The empty address of row 4 is dropped, so that its host exists when row 11 uses the name.
    let outcome = relayed("epp-11", "", |command, upstream| {
        let command = command
            .replace("<host:addr ip=\"v4\"/>", "")
            .replace("ip=\"v5\"", "ip=\"v4\"");
        upstream.send(&command)
    });
    assert_codes(
        &outcome,
        "epp-11",
        &[
            "EPP_HOST_CREATE_SERVER_ACCEPTS_INVALID_IPV4_ADDRESS",
            "EPP_UNEXPECTED_COMMAND_SUCCESS",
        ],
    );
}
