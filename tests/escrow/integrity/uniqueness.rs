//! IntegrityUniqueness.

use super::support::*;
use crate::kit::*;

const CASE: &str = "IntegrityUniqueness";

#[test]
fn no_name_or_id_stands_twice() {
    for (kind, total, copy, code) in [
        (
            "Domain",
            4,
            domain("TWO.example", "D9"),
            "RDE_DOMAIN_HAS_NON_UNIQUE_NAME",
        ),
        (
            "Host",
            3,
            object("host", "H2-")
                .replace("H2-", "H9-")
                .replace("ns.", "NS."),
            "RDE_HOST_HAS_NON_UNIQUE_NAME",
        ),
        (
            "Contact",
            3,
            object("contact", "C1-").replace("C1-", "C9-"),
            "RDE_CONTACT_HAS_NON_UNIQUE_ID",
        ),
        (
            "Registrar",
            3,
            object("registrar", "").replace("<id>", "<id> "),
            "RDE_REGISTRAR_HAS_NON_UNIQUE_ID",
        ),
        (
            "IDN",
            2,
            object("idnTableRef", "").to_owned(),
            "RDE_IDN_TABLE_HAS_NON_UNIQUE_ID",
        ),
        (
            "NNDN",
            2,
            object("NNDN", "").replace("reserved", "Reserved"),
            "RDE_NNDN_HAS_NON_UNIQUE_NAME",
        ),
    ] {
        let outcome = check(&recount(&append(XML, &copy), kind, total));
        outcome.fails(CASE, &[&format!("{code}: twice")]);
        assert_eq!(outcome.faults()[0]["line"], line_of(XML, "</rde:contents>"));
    }
}

#[test]
fn ids_that_differ_in_case_are_different() {
    let other = object("contact", "C1-")
        .replace("C1-", "C9-")
        .replace("con-1", "CON-1");
    check(&recount(&append(XML, &other), "Contact", 3)).passes(&[]);
}

#[test]
fn no_roid_stands_twice_among_all_types() {
    for (old, new, fault) in [
        (
            "D2-",
            "D1-",
            "RDE_DOMAIN_HAS_NON_UNIQUE_ROID: domain one.example",
        ),
        (
            "H2-",
            "H1-",
            "RDE_HOST_HAS_NON_UNIQUE_ROID: host ns1.one.example",
        ),
        (
            "C2-",
            "C1-",
            "RDE_CONTACT_HAS_NON_UNIQUE_ROID: contact con-1",
        ),
        (
            "C2-",
            "D1-",
            "RDE_CONTACT_HAS_NON_UNIQUE_ROID: domain one.example",
        ),
    ] {
        check(&edit(XML, old, new)).fails(CASE, &[fault]);
    }
}

#[test]
fn no_name_is_both_a_domain_and_an_nndn() {
    check(&edit(XML, "reserved.example", "ONE.example"))
        .fails(CASE, &["RDE_NNDN_CONFLICTS_WITH_DOMAIN"]);
}

#[test]
fn a_later_deposit_must_not_clash_with_the_registry() {
    let adding =
        |deletes: &str, name, roid| recount(&diff(5, 4, deletes, &domain(name, roid)), "Domain", 4);
    check_chain(&[XML, &adding("", "new.example", "D1")]).ends(
        "pass fail",
        CASE,
        &[&format!("RDE_DOMAIN_HAS_NON_UNIQUE_ROID: of {NAME}.xml")],
    );
    check_chain(&[XML, &adding("", "reserved.example", "D9")]).ends(
        "pass fail",
        CASE,
        &["RDE_NNDN_CONFLICTS_WITH_DOMAIN"],
    );
    let released = adding(
        &delete("NNDN", "aName", "reserved.example"),
        "reserved.example",
        "D9",
    );
    check_chain(&[XML, &recount(&released, "NNDN", 0)]).ends("pass pass", "", &[]);
}
