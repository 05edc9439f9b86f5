//! epp-16.

use super::*;

const PREFIX: &str = "EPP_DOMAIN_UPDATE_";

#[test]
fn a_server_that_accepts_any_update() {
    let common = "SERVER_ACCEPTS_INVALID_STATUS_CODE SERVER_ACCEPTS_INVALID_DNSSEC_DATA
        SERVER_ACCEPTS_NON_EXISTENT_CONTACT_OBJECT EPP_UNEXPECTED_COMMAND_SUCCESS";
    let of_objects =
        "SERVER_ACCEPTS_NON_EXISTENT_HOST_OBJECT SERVER_INCORRECTLY_ACCEPTS_HOST_ATTRIBUTES";
    let of_attributes = "SERVER_ACCEPTS_INVALID_HOST_ATTRIBUTES
        SERVER_ACCEPTS_HOST_ATTRIBUTES_WITHOUT_GLUE SERVER_INCORRECTLY_ACCEPTS_HOST_OBJECTS";
    for (model, codes) in [("", of_objects), ("--host-attributes", of_attributes)] {
        let outcome = relayed("epp-16", model, |command, upstream| {
            accept_any("update", command, upstream)
        });
        assert_raises(&outcome, "epp-16", PREFIX, &format!("{common} {codes}"));
    }
}

#[test]
fn a_row_that_is_wrongly_accepted_does_not_fail_the_next() {
    let outcome = run("epp-16", "--fault implicit-hosts");
    assert_raises(
        &outcome,
        "epp-16",
        PREFIX,
        "SERVER_ACCEPTS_NON_EXISTENT_HOST_OBJECT",
    );
}

#[test]
fn a_server_that_does_not_show_what_was_added() {
    for (model, host) in [
        ("", "OBJECT"),
        ("--host-attributes --dnssec-interface keyData", "ATTRIBUTE"),
    ] {
        let outcome = relayed("epp-16", model, |command, upstream| {
            let answer = upstream
                .send(command)
                .replace("\"clientHold\"", "\"serverHold\"");
            let answer = without(&without(&answer, "domain:ns"), "domain:registrant");
            replace(&answer, "<secDNS:infData.*</secDNS:infData>", "")
        });
        let codes = format!("STATUS_CODE HOST_{host} DNSSEC_DATA REGISTRANT");
        assert_raises(
            &outcome,
            "epp-16",
            "EPP_DOMAIN_UPDATE_INFO_RESPONSE_MISSING_",
            &codes,
        );
    }
}

#[test]
fn a_server_that_keeps_what_was_removed_or_changed() {
    for (model, host) in [("", "OBJECT"), ("--host-attributes", "ATTRIBUTE")] {
        let outcome = relayed("epp-16", model, |command, upstream| {
            let is_ignored = ["<domain:rem", "<secDNS:rem", "<domain:chg"]
                .iter()
                .any(|tag| command.contains(tag));
            if is_ignored && !command.contains("clientUpdateProhibited") {
                response(command, 1000)
            } else {
                upstream.send(command)
            }
        });
        let codes = format!(
            "STATUS_CODE HOST_{host} DNSSEC_DATA REGISTRANT EPP_UNEXPECTED_COMMAND_SUCCESS
            EPP_DOMAIN_UPDATE_SERVER_ACCEPTS_NON_EXISTENT_CONTACT_OBJECT"
        );
        assert_raises(
            &outcome,
            "epp-16",
            "EPP_DOMAIN_UPDATE_INFO_RESPONSE_UNEXPECTED_",
            &codes,
        );
    }
}

#[test]
fn another_registrar_must_get_2201() {
    let outcome = relayed("epp-16", "", |command, upstream| {
        upstream
            .send(command)
            .replace("code=\"2201\"", "code=\"2303\"")
    });
    assert_codes(&outcome, "epp-16", &["EPP_UNEXPECTED_COMMAND_FAILURE"]);
}
