//! The data model and the host model, given or inferred.

use super::*;

/// The sound deposit under the host model attributes.
fn with_host_attributes() -> String {
    let xml = without(XML, "Host", "host")
        .replace("<domain:hostObj>", "<domain:hostAttr><domain:hostName>")
        .replace("</domain:hostObj>", "</domain:hostName></domain:hostAttr>");
    edit(&xml, "<objURI>urn:ietf:params:xml:ns:host-1.0</objURI>", "")
}

#[test]
fn models_that_are_not_given_are_inferred() {
    let some_without = cut(&cut(XML, "registrant"), "policy");
    struct Case<'a> {
        xml: &'a str,
        data: &'a str,
        hosts: &'a str,
        statuses: [&'a str; 2],
    }
    let no_contacts = without_contacts();
    let host_attributes = with_host_attributes();
    let cases = [
        Case {
            xml: XML,
            data: "maximum",
            hosts: "objects",
            statuses: ["pass", "pass"],
        },
        Case {
            xml: &no_contacts,
            data: "minimum",
            hosts: "objects",
            statuses: ["pass", "skip"],
        },
        Case {
            xml: &some_without,
            data: "per-registrar",
            hosts: "objects",
            statuses: ["pass", "pass"],
        },
        Case {
            xml: &host_attributes,
            data: "maximum",
            hosts: "attributes",
            statuses: ["skip", "pass"],
        },
    ];
    for Case {
        xml,
        data,
        hosts,
        statuses,
    } in cases
    {
        let inferred = rst2(xml, "");
        inferred
            .passes(&[])
            .notes(&format!("RDE_MODEL_INFERRED: deposit: {data}"));
        inferred.notes(&format!("RDE_MODEL_INFERRED: deposit: {hosts}"));
        assert_eq!(
            [inferred.status("rde-08"), inferred.status("rde-09")],
            statuses
        );
        let given = rst2(xml, &format!("--data-model {data} --host-model {hosts}"));
        assert!(!given.passes(&[]).stdout.contains("RDE_MODEL_INFERRED"));
    }
}

#[test]
fn a_policy_that_requires_a_registrant_implies_the_maximum_model() {
    for options in ["", MAXIMUM] {
        rst2(&cut(XML, "registrant"), options).fails(
            "rde-07 rde-14",
            &[
                "RDE_DOMAIN_HAS_MISSING_REGISTRANT",
                "RDE_POLICY_OBJECT_MISSING_OBJECTS",
            ],
        );
    }
}

#[test]
fn the_deposit_agrees_with_the_data_model() {
    rst2(XML, "--data-model minimum").fails(
        "rde-05 rde-13 rde-14",
        &[
            "RDE_UNEXPECTED_OBJECT_URI",
            "RDE_EPP_PARAMS_UNEXPECTED_OBJURI",
            "RDE_POLICY_OBJECT_INVALID: minimum",
        ],
    );
    rst2(&without_contacts(), "--data-model per-registrar").fails(
        "rde-05 rde-09 rde-13",
        &[
            "RDE_MISSING_OBJECT_URI",
            "RDE_CONTACT_OBJECT_MISSING",
            "RDE_EPP_PARAMS_MISSING_OBJURI",
        ],
    );
}

#[test]
fn the_deposit_agrees_with_the_host_model() {
    let objects = "RDE_DOMAIN_HAS_UNEXPECTED_HOST_OBJECTS";
    let attributes = "RDE_DOMAIN_HAS_UNEXPECTED_HOST_ATTRIBUTES";
    rst2(XML, "--host-model attributes").fails(
        "rde-05 rde-07 rde-13",
        &[
            "RDE_UNEXPECTED_OBJECT_URI",
            objects,
            objects,
            "RDE_EPP_PARAMS_UNEXPECTED_OBJURI",
        ],
    );
    rst2(&with_host_attributes(), MAXIMUM).fails(
        "rde-05 rde-07 rde-08 rde-13",
        &[
            "RDE_MISSING_OBJECT_URI",
            attributes,
            attributes,
            "RDE_HOST_OBJECT_MISSING",
            "RDE_EPP_PARAMS_MISSING_OBJURI",
        ],
    );
}
