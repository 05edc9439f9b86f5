//! epp-14.

use std::sync::atomic::{AtomicBool, Ordering};

use super::*;

const PREFIX: &str = "EPP_DOMAIN_CREATE_";

#[test]
fn a_server_with_host_objects_that_creates_anything() {
    let outcome = relayed(
        "epp-14",
        "--data-model per-registrar",
        |command, upstream| accept_any("create", command, upstream),
    );
    let codes = "SERVER_ACCEPTS_INVALID_DOMAIN_NAME SERVER_ACCEPTS_INVALID_PERIOD
        SERVER_ACCEPTS_INVALID_HOST_OBJECT SERVER_ACCEPTS_NON_EXISTENT_HOST_OBJECT
        SERVER_ACCEPTS_INVALID_DNSSEC_DATA SERVER_ACCEPTS_AUTHINFO
        SERVER_ACCEPTS_NON_EXISTENT_REGISTRANT SERVER_ACCEPTS_MISSING_REGISTRANT
        SERVER_ACCEPTS_REGISTRANT_FOR_THIN_REGISTRY SERVER_ACCEPTS_NO_REGISTRANT_FOR_THICK_REGISTRY
        SERVER_INCORRECTLY_ACCEPTS_HOST_ATTRIBUTES";
    assert_raises(&outcome, "epp-14", PREFIX, codes);
}

#[test]
fn a_server_with_host_attributes_that_creates_anything() {
    let model = "--host-attributes --data-model minimum --no-secure-auth-info";
    let outcome = relayed("epp-14", model, |command, upstream| {
        accept_any("create", command, upstream)
    });
    let codes = "SERVER_ACCEPTS_INVALID_DOMAIN_NAME SERVER_ACCEPTS_INVALID_PERIOD
        SERVER_ACCEPTS_HOST_ATTRIBUTES_WITHOUT_GLUE SERVER_ACCEPTS_HOST_ATTRIBUTES_WITH_INVALID_GLUE
        SERVER_ACCEPTS_INVALID_DNSSEC_DATA SERVER_ACCEPTS_REGISTRANT_FOR_THIN_REGISTRY
        SERVER_INCORRECTLY_ACCEPTS_HOST_OBJECTS";
    assert_raises(&outcome, "epp-14", PREFIX, codes);
}

#[test]
fn wrong_key_flags_fail_with_host_attributes_and_warn_with_host_objects() {
    for (hosts, exit) in [("--host-attributes", 1), ("", 0)] {
        let options = format!("--dnssec-interface keyData --fault any-key-flags {hosts}");
        let outcome = run("epp-14", &options);
        assert_raises(
            &outcome,
            "epp-14",
            PREFIX,
            "SERVER_ACCEPTS_INVALID_DNSSEC_DATA",
        );
        assert_eq!(outcome.exit, exit);
    }
}

#[test]
fn each_property_that_info_lacks_is_named() {
    let outcome = relayed("epp-14", "--host-attributes", |command, upstream| {
        let lost = [
            "domain:hostAddr",
            "domain:crID",
            "domain:exDate",
            "domain:contact",
        ];
        let answer = upstream.send(command);
        let answer = replace(&answer, "<secDNS:alg>16<", "<secDNS:alg>13<");
        lost.iter()
            .fold(answer, |answer, element| without(&answer, element))
    });
    assert_raises(
        &outcome,
        "epp-14",
        PREFIX,
        "INFO_RESPONSE_MISSING_OBJECT_PROPERTIES",
    );
    for words in [
        "glueless name servers",
        "at 208.77.190.199",
        "<crID> is missing",
        "no valid <exDate>",
        "(tech)",
        "the DNSSEC data DS",
    ] {
        assert!(
            outcome.stdout.contains(words),
            "no {words} in {}",
            outcome.stdout
        );
    }
}

#[test]
fn a_repository_id_is_looked_up_only_in_a_given_list() {
    run("epp-14", "").notes("EPP_REPOSITORY_ID_NOT_CHECKED");

    let folder = tempfile::tempdir().unwrap();
    let list = folder.path().join("ids.csv");
    let options = format!("--iana-repository-ids {}", list.display());
    for (id, codes) in [("SANDBOX", ""), ("OTHER", "INFO_RESPONSE_INVALID_ROID")] {
        std::fs::write(&list, format!("EPP Repository ID\n{id}\n")).unwrap();
        assert_raises(&run("epp-14", &options), "epp-14", PREFIX, codes);
    }
}

#[test]
fn icanns_repository_id_is_only_for_an_evaluation() {
    let registry = Registry::start("rst2", "");
    let relay = registry
        .relay(|command, upstream| upstream.send(command).replace("-SANDBOX<", "-ICANNRST<"));
    for (plan, codes) in [
        ("MainRSPEvaluationTest", ""),
        ("StandardPreDelegationTest", "INFO_RESPONSE_INVALID_ROID"),
        ("SRSGatewayTest", "INFO_RESPONSE_INVALID_ROID"),
    ] {
        let outcome = registry.run(&format!("{relay} --case epp-14 --set TestPlan={plan}"));
        assert_raises(&outcome, "epp-14", PREFIX, codes);
    }
}

#[test]
fn a_domain_that_stays_pending_leaves_the_case_incomplete() {
    let outcome = relayed("epp-14", "", |command, upstream| {
        let answer = upstream.send(command);
        if is(command, "create") && answer.contains("code=\"1000\"") {
            return with_code(&answer, 1001);
        }
        answer.replace(
            "<domain:status s=\"ok\"",
            "<domain:status s=\"pendingCreate\"",
        )
    });
    outcome.is((3, "skip"), &[]).because("stayed pending");
}

#[test]
fn a_server_without_contacts_may_close_the_session_after_refusing_one() {
    let is_closing = AtomicBool::new(false);
    let outcome = relayed(
        "epp-14",
        "--data-model per-registrar",
        move |command, upstream| {
            let was_closing = is_closing.swap(false, Ordering::Relaxed);
            if was_closing && !command.is_empty() {
                return String::new();
            }
            if upstream.registrar == 2 && command.contains("<contact:create") {
                is_closing.store(true, Ordering::Relaxed);
                return response(command, 2101);
            }
            upstream.send(command)
        },
    );
    assert_codes(&outcome, "epp-14", &[]);
}
