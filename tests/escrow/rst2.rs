//! ICANN's cases rde-01 to rde-14, on the XML model.

mod inputs;

use crate::integrity::policy::policy;
use crate::integrity::references::dangling;
use crate::integrity::support::*;
use crate::kit::*;

const MAXIMUM: &str = "--data-model maximum --host-model objects";

fn rst2(xml: &str, options: &str) -> Outcome {
    run_files(
        &Desk::new(),
        &[(NAME, xml)],
        &format!("--suite rst2 {options}"),
    )
}

/// The sound deposit under the host model attributes.
fn with_host_attributes() -> String {
    let xml = without(XML, "Host", "host")
        .replace("<domain:hostObj>", "<domain:hostAttr><domain:hostName>")
        .replace("</domain:hostObj>", "</domain:hostName></domain:hostAttr>");
    edit(&xml, "<objURI>urn:ietf:params:xml:ns:host-1.0</objURI>", "")
}

#[test]
fn the_envelope_is_checked_without_a_list_of_algorithms() {
    let (desk, options) = (
        Desk::sealed(),
        format!("out --suite rst2 {PUBLIC} {SECRET}"),
    );
    let all = "pass pass pass pass pass pass pass pass pass pass pass pass pass pass skip";
    run(&desk, &options).is((0, all), &[]);
    run(&desk, &format!("out --suite rst2 {PUBLIC}")).ends("incomplete", "", &[]);
    desk.encrypt(NAME, &format!("{TO_AGENT} --cipher-algo CAMELLIA256"));
    run(&desk, &options).passes(&["RDE_ALGORITHM_NOT_LISTED"]);
    desk.encrypt(NAME, TO_AGENT);
    desk.remove(SIG);
    assert_eq!(
        run(&desk, &options)
            .fails("rde-02", &["RDE_INVALID_SIGNATURE"])
            .status("rde-07"),
        "pass"
    );
    desk.deliver(&desk.read(RYDE)[..900]);
    assert_eq!(
        run(&desk, &options)
            .fails("rde-03", &["RDE_DECRYPTION_FAILED"])
            .status("rde-07"),
        "blocked"
    );
}

#[test]
fn only_a_full_deposit_will_do() {
    for (name, xml) in [
        (stem(5, "diff"), &*diff(5, 4, "", "")),
        (stem(4, "thin"), XML),
        ("any".into(), &incr(5, 4, "", "")),
    ] {
        run_files(&Desk::new(), &[(&name, xml)], "--suite rst2")
            .fails("rde-01", &["RDE_INVALID_FILENAME: not a full"]);
    }
}

#[test]
fn the_xml_is_well_formed_and_valid() {
    rst2(&edit(XML, "</rde:deposit>", ""), "").fails("rde-04", &["RDE_XML_PARSE_ERROR"]);
    rst2(&edit(XML, "<gurid>9995", "<gurid>x"), "")
        .fails("rde-04", &["RDE_SCHEMA_VALIDATION_ERROR"]);
    for end in ["</rde:contents>", "</NNDN>"] {
        rst2(
            &edit(
                XML,
                end,
                &format!(r#"<note xmlns="urn:example:note"/>{end}"#),
            ),
            "",
        )
        .fails(
            "rde-04",
            &[
                "RDE_SCHEMA_VALIDATION_ERROR: not in the approved profile",
                "RDE_SCHEMA_VALIDATION_ERROR: <note>",
            ],
        );
    }
}

#[test]
fn menu_and_header_agree_with_each_other_and_the_contents() {
    rst2(&recount(XML, "Host", 3), "").fails("rde-06", &["RDE_OBJECT_COUNT_MISMATCH"]);
    rst2(&with_counts(XML, "NNDN", ""), "").fails(
        "rde-05 rde-06",
        &[
            "RDE_MENU_AND_HEADER_URIS_DIFFER: in the menu, but",
            "RDE_UNEXPECTED_OBJECT",
        ],
    );
    rst2(&edit(XML, element(XML, "rde:objURI", "NNDN"), ""), "").fails(
        "rde-05 rde-06",
        &[
            "RDE_MENU_AND_HEADER_URIS_DIFFER: in the header, but",
            "RDE_UNEXPECTED_OBJECT",
        ],
    );
}

#[test]
fn models_that_are_not_given_are_inferred() {
    let some_without = cut(&cut(XML, "registrant"), "policy");
    for (xml, data, hosts, statuses) in [
        (XML, "maximum", "objects", ["pass", "pass"]),
        (&without_contacts(), "minimum", "objects", ["pass", "skip"]),
        (&some_without, "per-registrar", "objects", ["pass", "pass"]),
        (
            &with_host_attributes(),
            "maximum",
            "attributes",
            ["skip", "pass"],
        ),
    ] {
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
    let (objects, attributes) = (
        "RDE_DOMAIN_HAS_UNEXPECTED_HOST_OBJECTS",
        "RDE_DOMAIN_HAS_UNEXPECTED_HOST_ATTRIBUTES",
    );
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

#[test]
fn there_is_a_domain_a_registrar_and_epp_parameters() {
    let missing = "RDE_MISSING_OBJECT_URI";
    rst2(&without(XML, "Domain", "domain"), MAXIMUM)
        .fails("rde-05 rde-07", &[missing, "RDE_DOMAIN_OBJECT_MISSING"]);
    rst2(&without(XML, "EppParams", "eppParams"), MAXIMUM)
        .fails("rde-05 rde-13", &[missing, "RDE_MISSING_EPP_PARAMS_OBJECT"]);
    let bare = [
        ("Domain", "domain"),
        ("Host", "host"),
        ("Registrar", "registrar"),
    ]
    .iter()
    .fold(without_contacts(), |xml, (object, tag)| {
        without(&xml, object, tag)
    });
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
    for (xml, case, fault) in [
        (
            cut(XML, "crDate"),
            "rde-07",
            "RDE_DOMAIN_HAS_MISSING_CRDATE",
        ),
        (
            cut(XML, "exDate"),
            "rde-07",
            "RDE_DOMAIN_HAS_MISSING_EXDATE",
        ),
        (
            cut(XML, "gurid"),
            "rde-10",
            "RDE_REGISTRAR_HAS_MISSING_GURID",
        ),
        (
            edit(XML, "North Registrar", " "),
            "rde-10",
            "RDE_REGISTRAR_HAS_MISSING_NAME",
        ),
        (
            edit(XML, "https://nic.example/idn/de", "de"),
            "rde-11",
            "RDE_IDN_OBJECT_INVALID: not a URL",
        ),
        (
            edit(XML, "https://nic.example/idn/policy", ""),
            "rde-11",
            "RDE_IDN_OBJECT_INVALID: not a URL",
        ),
        (
            edit(XML, element(XML, "epp:extURI", "rgp"), ""),
            "rde-13",
            "RDE_EPP_PARAMS_MISSING_EXTURI: rgp",
        ),
        (
            edit(XML, element(XML, "objURI", "domain"), ""),
            "rde-13",
            "RDE_EPP_PARAMS_MISSING_OBJURI: domain",
        ),
    ] {
        rst2(&xml, MAXIMUM).fails(case, &[fault]);
        check(&xml).passes(&[]);
    }
}

#[test]
fn findings_of_integrity_are_errors_under_icanns_codes() {
    let twice = |kind, tag| recount(&append(XML, object(tag, "")), kind, 2);
    for (xml, case, fault) in [
        (
            edit(XML, "2031-", "2025-"),
            "rde-07",
            "RDE_DOMAIN_HAS_INVALID_EXDATE",
        ),
        (
            edit(XML, "2021-", "2027-"),
            "rde-07",
            "RDE_DOMAIN_HAS_INVALID_CRDATE",
        ),
        (
            edit(XML, "D2-", "D1-"),
            "rde-07",
            "RDE_DOMAIN_HAS_NON_UNIQUE_ROID",
        ),
        (
            cut_all(XML, "addr"),
            "rde-08",
            "RDE_HOST_HAS_MISSING_IP_ADDRESS",
        ),
        (
            edit(XML, ">NO<", ">UK<"),
            "rde-09",
            "RDE_CONTACT_HAS_INVALID_CC",
        ),
        (
            edit(XML, "desk@", "desk."),
            "rde-09",
            "RDE_CONTACT_HAS_INVALID_EMAIL",
        ),
        (
            twice("IDN", "idnTableRef"),
            "rde-11",
            "RDE_IDN_OBJECT_INVALID: twice",
        ),
        (
            edit(XML, "reserved.", "one."),
            "rde-12",
            "RDE_NNDN_CONFLICTS_WITH_DOMAIN",
        ),
        (
            twice("EppParams", "eppParams"),
            "rde-13",
            "RDE_MULTIPLE_EPP_PARAMS_OBJECTS",
        ),
    ] {
        rst2(&xml, MAXIMUM).fails(case, &[fault]);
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

#[test]
fn the_maximum_model_needs_a_policy_and_should_have_one_on_the_registrant() {
    let bare = cut(XML, "policy");
    let under = |scope, element| rst2(&append(&bare, &policy(scope, element)), MAXIMUM);
    rst2(&bare, MAXIMUM).fails("rde-14", &["RDE_POLICY_OBJECT_MISSING"]);
    under("//d:domain", "d:registrant").passes(&[]);
    for (scope, element) in [
        ("//d:domain", "d:crDate"),
        ("//d:domain", "d:registrant | d:name"),
        ("/rde:deposit/d:domain", "d:registrant"),
        ("//rde:contents", "d:domain/d:registrant"),
    ] {
        under(scope, element).passes(&["RDE_POLICY_OBJECT_MISSING_OBJECTS: no policy requires"]);
    }
    under("//d:domain[d:name]", "d:registrant").ends(
        "incomplete",
        "",
        &["RDE_POLICY_NOT_EVALUATED"],
    );
}

#[test]
fn a_policy_with_a_predicate_passes_with_a_warning() {
    let xml = append(XML, &policy("//h:host", "h:status[@s='linked']"));
    rst2(&xml, MAXIMUM).passes(&["RDE_POLICY_ELEMENT_HAS_PREDICATE"]);
}

#[test]
fn header_and_policy_in_only_one_of_the_lists_are_a_warning() {
    const DIFFER: &str = "RDE_MENU_AND_HEADER_DIFFER_LITERALLY";
    let listing = |xml: &str| {
        let entries =
            ["Header", "Policy"].map(|object| format!("<rde:objURI>{}</rde:objURI>", uri(object)));
        edit(
            xml,
            "</rde:rdeMenu>",
            &format!("{}</rde:rdeMenu>", entries.concat()),
        )
    };
    let counting = |xml: &str| {
        let counts = count("Header", "", 1) + &count("Policy", "", 1);
        edit(
            xml,
            "</header:header>",
            &format!("{counts}</header:header>"),
        )
    };
    let warnings = |place: &str| {
        ["Header", "Policy"].map(|object| format!("{DIFFER}: {} is in the {place},", uri(object)))
    };
    for (xml, place) in [(listing(XML), "menu"), (counting(XML), "header")] {
        rst2(&xml, "").passes(&warnings(place).each_ref().map(String::as_str));
    }
    rst2(&listing(&counting(XML)), "").passes(&[]);
}
