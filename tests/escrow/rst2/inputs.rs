//! The lists that `rst2` looks things up in.

use crate::kit::*;
use crate::support::*;

const REPOSITORIES: &str = "EPP Repository ID,Change Controller,Reference/Contact,Registration Date\r\n\
    \"OTHER, #x004F #x0054 #x0048 #x0045 #x0052\",\"Other, Inc.\",[Other],2004-02-01\r\n\
    \"EXAMPLE, #x0045 #x0058 #x0041 #x004D #x0050 #x004C #x0045\",Example,[Example],2013-05-06\r\n";
const REGISTRARS: &str = "ID,Registrar Name,Status,RDAP Base URL\r\n\
    1,Reserved,Reserved,\r\n\
    9995,\"North, 9997\",Accredited,https://rdap.north.example/\r\n\
    9996,Sør,Accredited,\r\n";
const NAMESPACES: &str = "uris:
  objects:
    - uri: urn:ietf:params:xml:ns:domain-1.0
    - uri: urn:ietf:params:xml:ns:host-1.0
    - uri: urn:ietf:params:xml:ns:contact-1.0
  extensions:
    - uri: urn:ietf:params:xml:ns:secDNS-1.1
    - uri: urn:ietf:params:xml:ns:rgp-1.0
";

/// Validates by `rst2`, with `list` in the file that `--OPTION` names.
fn with_list(xml: &str, option: &str, list: impl AsRef<[u8]>) -> Outcome {
    let desk = Desk::new();
    desk.write("list", list);
    run_files(
        &desk,
        &[(NAME, xml)],
        &format!("--suite rst2 --{option} list"),
    )
}

#[test]
fn a_note_names_each_list_that_was_not_given() {
    let outcome = rst2(XML, "");
    for option in ["iana-repository-ids", "iana-registrar-ids", "idn-table"] {
        outcome
            .passes(&[])
            .notes(&format!("RDE_CHECK_NOT_RUN: --{option}"));
    }
    assert!(
        !with_list(XML, "iana-registrar-ids", REGISTRARS)
            .stdout
            .contains("no --iana-registrar-ids")
    );
}

#[test]
fn a_roid_ends_in_a_registered_repository_id() {
    let with = |old, new| with_list(&edit(XML, old, new), "iana-repository-ids", REPOSITORIES);
    with("D1-EXAMPLE", "D1-OTHER").passes(&[]);
    with("D1-EXAMPLE", "D1-EXAM").fails("rde-07", &["RDE_DOMAIN_HAS_INVALID_ROID: D1-EXAM"]);
    with("H1-EXAMPLE", "H1-LOST").fails("rde-08", &["RDE_HOST_HAS_INVALID_ROID"]);
    with("C1-EXAMPLE", "C1-LOST").fails("rde-09", &["RDE_CONTACT_HAS_INVALID_ROID"]);
}

#[test]
fn a_gurid_is_in_ianas_list() {
    let with = |gurid| with_list(&edit(XML, "9995", gurid), "iana-registrar-ids", REGISTRARS);
    with("+09995").passes(&[]);
    with("9997").fails("rde-10", &["RDE_REGISTRAR_HAS_INVALID_GURID: 9997"]);
}

#[test]
fn a_list_that_a_spreadsheet_has_saved_is_read() {
    let wide = utf16_le(&REGISTRARS.replace(',', "\t"));
    with_list(XML, "iana-registrar-ids", wide).passes(&[]);
    let titled = format!(
        "\u{feff}Registrar ids\n\n{}",
        REGISTRARS.replace(',', ";").replace("9996", "9.996")
    );
    with_list(XML, "iana-registrar-ids", titled).passes(&[]);
}

#[test]
fn another_file_is_refused() {
    with_list(XML, "iana-registrar-ids", REPOSITORIES).refuses("not IANA's CSV file");
    with_list(XML, "iana-repository-ids", REGISTRARS).refuses("not IANA's CSV file");
    with_list(XML, "iana-registrar-ids", "ID,Registrar Name\n").refuses("no values");
    with_list(XML, "epp-extensions", REGISTRARS).refuses("lists no namespaces");
}

#[test]
fn epp_namespaces_are_registered() {
    let adding = |before: &str, new: &str| {
        with_list(
            &edit(XML, before, &format!("{new}{before}")),
            "epp-extensions",
            NAMESPACES,
        )
    };
    with_list(XML, "epp-extensions", NAMESPACES).passes(&[]);
    adding(
        "<svcExtension>",
        "<objURI>urn:ietf:params:xml:ns:rgp-1.0</objURI>",
    )
    .fails("rde-13", &["RDE_EPP_PARAMS_UNEXPECTED_OBJURI: rgp-1.0"]);
    adding(
        "</svcExtension>",
        "<epp:extURI>urn:example:own</epp:extURI>",
    )
    .fails(
        "rde-13",
        &["RDE_EPP_PARAMS_UNEXPECTED_EXTURI: urn:example:own"],
    );
}

#[test]
fn without_a_list_the_built_in_one_counts() {
    let adding = |uri: &str| {
        let more = format!("<epp:extURI>{uri}</epp:extURI></svcExtension>");
        rst2(&edit(XML, "</svcExtension>", &more), "")
    };
    adding("urn:ietf:params:xml:ns:epp:fee-1.0").passes(&[]);
    let fault = "RDE_EPP_PARAMS_UNEXPECTED_EXTURI: in the built-in list of 20";
    adding("urn:example:own").fails("rde-13", &[fault]);
}

#[test]
fn the_idn_tables_are_those_of_the_tld() {
    rst2(XML, "--idn-table DE").passes(&[]);
    rst2(XML, "--idn-table de,fr").fails("rde-11", &["RDE_IDN_OBJECT_MISSING: \"fr\""]);
    rst2(XML, "--idn-table=").fails(
        "rde-05 rde-11",
        &[
            "RDE_UNEXPECTED_OBJECT_URI: rdeIDN",
            "RDE_IDN_OBJECT_UNEXPECTED: \"de\"",
        ],
    );
    let none = cut(&without(XML, "IDN", "idnTableRef"), "idnTableId");
    assert_eq!(rst2(&none, "").passes(&[]).status("rde-11"), "skip");
    rst2(&none, "--idn-table de").fails(
        "rde-05 rde-11",
        &["RDE_MISSING_OBJECT_URI", "RDE_IDN_OBJECT_MISSING"],
    );
}

#[test]
fn a_tld_without_idn_tables_does_not_list_their_uri() {
    let none = recount(&cut(&cut(XML, "idnTableRef"), "idnTableId"), "IDN", 0);
    rst2(&none, "--idn-table=").fails(
        "rde-05",
        &["RDE_UNEXPECTED_OBJECT_URI: the TLD has no IDN tables"],
    );
    rst2(&none, "").fails(
        "rde-05",
        &["RDE_UNEXPECTED_OBJECT_URI: the deposit holds no IDN table"],
    );
}
