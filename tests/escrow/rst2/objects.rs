//! The cases on each type of object.

use super::*;

/// A faulty deposit, the case that it fails, and the finding there.
struct Fault {
    xml: String,
    case: &'static str,
    finding: &'static str,
}

#[test]
fn there_is_a_domain_a_registrar_and_epp_parameters() {
    let missing = "RDE_MISSING_OBJECT_URI";
    rst2(&without(XML, "Domain", "domain"), MAXIMUM)
        .fails("rde-05 rde-07", &[missing, "RDE_DOMAIN_OBJECT_MISSING"]);
    rst2(&without(XML, "EppParams", "eppParams"), MAXIMUM)
        .fails("rde-05 rde-13", &[missing, "RDE_MISSING_EPP_PARAMS_OBJECT"]);
    let bare = without(&without_contacts(), "Domain", "domain");
    let bare = without(&bare, "Host", "host");
    let bare = without(&bare, "Registrar", "registrar");
    rst2(&edit(&bare, element(XML, "objURI", "host"), ""), "").fails(
        "rde-05 rde-07 rde-10",
        &[
            missing,
            missing,
            "RDE_DOMAIN_OBJECT_MISSING",
            "RDE_REGISTRAR_OBJECT_MISSING",
        ],
    );
}

#[test]
fn objects_have_what_icann_requires() {
    let faults = [
        Fault {
            xml: cut(XML, "crDate"),
            case: "rde-07",
            finding: "RDE_DOMAIN_HAS_MISSING_CRDATE",
        },
        Fault {
            xml: cut(XML, "exDate"),
            case: "rde-07",
            finding: "RDE_DOMAIN_HAS_MISSING_EXDATE",
        },
        Fault {
            xml: cut(XML, "gurid"),
            case: "rde-10",
            finding: "RDE_REGISTRAR_HAS_MISSING_GURID",
        },
        Fault {
            xml: edit(XML, "North Registrar", " "),
            case: "rde-10",
            finding: "RDE_REGISTRAR_HAS_MISSING_NAME",
        },
        Fault {
            xml: edit(XML, "https://nic.example/idn/de", "de"),
            case: "rde-11",
            finding: "RDE_IDN_OBJECT_INVALID: not a URL",
        },
        Fault {
            xml: edit(XML, "https://nic.example/idn/policy", ""),
            case: "rde-11",
            finding: "RDE_IDN_OBJECT_INVALID: not a URL",
        },
        Fault {
            xml: edit(XML, element(XML, "epp:extURI", "rgp"), ""),
            case: "rde-13",
            finding: "RDE_EPP_PARAMS_MISSING_EXTURI: rgp",
        },
        Fault {
            xml: edit(XML, element(XML, "objURI", "domain"), ""),
            case: "rde-13",
            finding: "RDE_EPP_PARAMS_MISSING_OBJURI: domain",
        },
    ];
    for Fault { xml, case, finding } in faults {
        rst2(&xml, MAXIMUM).fails(case, &[finding]);
        check(&xml).passes(&[]);
    }
}

#[test]
fn findings_of_integrity_are_errors_under_icanns_codes() {
    let twice = |kind, tag| recount(&append(XML, object(tag, "")), kind, 2);
    let faults = [
        Fault {
            xml: edit(XML, "2031-", "2025-"),
            case: "rde-07",
            finding: "RDE_DOMAIN_HAS_INVALID_EXDATE",
        },
        Fault {
            xml: edit(XML, "2021-", "2027-"),
            case: "rde-07",
            finding: "RDE_DOMAIN_HAS_INVALID_CRDATE",
        },
        Fault {
            xml: edit(XML, "D2-", "D1-"),
            case: "rde-07",
            finding: "RDE_DOMAIN_HAS_NON_UNIQUE_ROID",
        },
        Fault {
            xml: cut_all(XML, "addr"),
            case: "rde-08",
            finding: "RDE_HOST_HAS_MISSING_IP_ADDRESS",
        },
        Fault {
            xml: edit(XML, ">NO<", ">UK<"),
            case: "rde-09",
            finding: "RDE_CONTACT_HAS_INVALID_CC",
        },
        Fault {
            xml: edit(XML, "desk@", "desk."),
            case: "rde-09",
            finding: "RDE_CONTACT_HAS_INVALID_EMAIL",
        },
        Fault {
            xml: twice("IDN", "idnTableRef"),
            case: "rde-11",
            finding: "RDE_IDN_OBJECT_INVALID: twice",
        },
        Fault {
            xml: edit(XML, "reserved.", "one."),
            case: "rde-12",
            finding: "RDE_NNDN_CONFLICTS_WITH_DOMAIN",
        },
        Fault {
            xml: twice("EppParams", "eppParams"),
            case: "rde-13",
            finding: "RDE_MULTIPLE_EPP_PARAMS_OBJECTS",
        },
    ];
    for Fault { xml, case, finding } in faults {
        rst2(&xml, MAXIMUM).fails(case, &[finding]);
    }
}

#[test]
fn a_missing_object_fails_the_case_of_the_one_that_names_it() {
    for (xml, code) in dangling() {
        let (case, code) = match code.split('_').nth(1) {
            Some("HOST") => ("rde-08", "RDE_HOST_HAS_INVALID_CLID"),
            Some("CONTACT") => ("rde-09", code),
            _ if xml.contains("lost</idnTableId><nameState>") => ("rde-12", code),
            _ => ("rde-07", code),
        };
        rst2(&xml, MAXIMUM).fails(case, &[code]);
    }
}
