//! IntegrityUniqueness.

use crate::kit::*;
use crate::support::*;

const CASE: &str = "IntegrityUniqueness";

#[test]
fn no_name_or_id_stands_twice() {
    struct Duplicate<'a> {
        kind: &'a str,
        total: u64,
        copy: String,
        code: &'a str,
    }
    let duplicates = [
        Duplicate {
            kind: "Domain",
            total: 4,
            copy: domain("TWO.example", "D9"),
            code: "RDE_DOMAIN_HAS_NON_UNIQUE_NAME",
        },
        Duplicate {
            kind: "Host",
            total: 3,
            copy: object("host", "H2-")
                .replace("H2-", "H9-")
                .replace("ns.", "NS."),
            code: "RDE_HOST_HAS_NON_UNIQUE_NAME",
        },
        Duplicate {
            kind: "Contact",
            total: 3,
            copy: object("contact", "C1-").replace("C1-", "C9-"),
            code: "RDE_CONTACT_HAS_NON_UNIQUE_ID",
        },
        Duplicate {
            kind: "Registrar",
            total: 3,
            copy: object("registrar", "").replace("<id>", "<id> "),
            code: "RDE_REGISTRAR_HAS_NON_UNIQUE_ID",
        },
        Duplicate {
            kind: "IDN",
            total: 2,
            copy: object("idnTableRef", "").to_owned(),
            code: "RDE_IDN_TABLE_HAS_NON_UNIQUE_ID",
        },
        Duplicate {
            kind: "NNDN",
            total: 2,
            copy: object("NNDN", "").replace("reserved", "Reserved"),
            code: "RDE_NNDN_HAS_NON_UNIQUE_NAME",
        },
    ];
    for Duplicate {
        kind,
        total,
        copy,
        code,
    } in duplicates
    {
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
