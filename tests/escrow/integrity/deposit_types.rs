//! Thin and incremental deposits, which are outside `pdt`: the cases Envelope and Content.

use crate::kit::*;
use crate::support::*;

/// Domains and registrars, under the header of the whole registry.
fn thin() -> String {
    let others = [
        ("Host", "host"),
        ("Contact", "contact"),
        ("IDN", "idnTableRef"),
        ("NNDN", "NNDN"),
    ];
    let xml = others.iter().fold(XML.to_owned(), |xml, (object, tag)| {
        without(&xml, object, tag)
    });
    let xml = cut(&without(&xml, "EppParams", "eppParams"), "policy");
    edit(
        &xml,
        element(&xml, "header:header", ""),
        element(XML, "header:header", ""),
    )
}

/// Validates `xml` under the name of a thin deposit.
fn check_thin(xml: &str) -> Outcome {
    run_files(&Desk::new(), &[(&stem(4, "thin"), xml)], "")
}

#[test]
fn a_thin_deposit_holds_domains_and_registrars_only() {
    let outcome = check_thin(&thin());
    outcome
        .passes(&[])
        .because("pdt covers full and differential deposits only");
    assert_eq!(
        [
            outcome.status("DataEscrowContent01"),
            outcome.status("Content")
        ],
        ["skip", "pass"]
    );
}

#[test]
fn contacts_in_a_thin_deposit_are_a_warning() {
    check_thin(XML).passes(&["RDE_CONTACTS_IN_THIN_FILE: 2 contacts"]);
}

#[test]
fn what_a_thin_deposit_holds_is_checked() {
    check_thin(&recount(&thin(), "Domain", 4))
        .fails("IntegrityCounts", &["RDE_OBJECT_COUNT_MISMATCH"]);
    check_thin(&edit(&thin(), "<clID>reg-north", "<clID>lost"))
        .fails("IntegrityReferences", &["RDE_DOMAIN_HAS_INVALID_CLID"]);
    check_thin(&edit(XML, "<idnTableId>de", "<idnTableId>fr")).fails(
        "IntegrityReferences",
        &["RDE_IDN_OBJECT_MISSING", "RDE_CONTACTS_IN_THIN_FILE"],
    );
    check_thin(&edit(&thin(), "<gurid>9995", "<gurid>x"))
        .fails("Content", &["RDE_SCHEMA_VALIDATION_ERROR"]);
    check_thin(&diff(4, 3, "", "")).fails(
        "Content",
        &["RDE_DEPOSIT_TYPE_MISMATCH", "RDE_DELETES_IN_FULL_DEPOSIT"],
    );
}

#[test]
fn a_thin_deposit_is_no_part_of_a_chain() {
    let files = [
        (NAME, XML),
        (&stem(4, "thin"), &thin()),
        (&stem(5, "diff"), &diff(5, 4, "", "")),
    ];
    run_files(&Desk::new(), &files, "").ends("pass pass pass", "", &[]);
}

#[test]
fn the_envelope_of_a_thin_deposit_is_checked() {
    let desk = Desk::new();
    let name = stem(4, "thin");
    let options = format!("out {PUBLIC} {SECRET}");
    desk.seal(&name, &thin());
    assert_eq!(run(&desk, &options).passes(&[]).status("Envelope"), "pass");
    run(&desk, &format!("out {PUBLIC}")).ends("incomplete", "", &[]);
    desk.remove(&format!("out/{name}.sig"));
    assert_eq!(
        run(&desk, &options)
            .fails("Envelope", &["RDE_INVALID_SIGNATURE"])
            .status("Content"),
        "blocked"
    );
}

#[test]
fn an_incremental_deposit_named_diff_is_outside_pdt() {
    let desk = Desk::new();
    let options = format!("out {PUBLIC} {SECRET}");
    desk.seal(&stem(5, "diff"), &incr(5, 4, "", ""));
    let outcome = run(&desk, &options);
    outcome.ends("incomplete", "", &["RDE_INCREMENTAL_NAMED_DIFF"]);
    let statuses = ["DataEscrowContent02", "Envelope", "Content"].map(|id| outcome.status(id));
    assert_eq!(statuses, ["skip", "pass", "pass"]);
    desk.seal(NAME, XML);
    run(&desk, &options).ends("pass pass", "", &["RDE_INCREMENTAL_NAMED_DIFF"]);
}

#[test]
fn an_invalid_incremental_deposit_fails_content() {
    check_chain(&[XML, &incr(5, 4, "", &cut(object("host", ""), "clID"))]).ends(
        "pass fail",
        "Content",
        &["RDE_SCHEMA_VALIDATION_ERROR"],
    );
}

#[test]
fn without_pdt_a_full_deposit_gets_envelope_and_content() {
    let check = |xml: &str| run_files(&Desk::new(), &[(NAME, xml)], "--suite integrity");
    assert!(
        check(XML)
            .passes(&[])
            .each_case("id")
            .starts_with("Envelope Content IntegrityHeader")
    );
    check(&append(XML, r#"<note xmlns="urn:example:note"/>"#)).fails(
        "Content",
        &["RDE_UNAPPROVED_EXTENSION", "RDE_SCHEMA_VALIDATION_ERROR"],
    );
}
