//! A type in the manifest cannot let in what the XML model refuses.

use super::*;

/// Gives a field the type token, and one of its values a new text.
fn retyped(table: &str, field: &str, old: &str, new: &str) -> Deposit {
    sound()
        .define(
            table,
            &format!("{field}/"),
            &format!("{field} type=\"token\"/"),
        )
        .edit(&format!("{table}.csv"), old, new)
}

#[test]
fn a_wider_type_lets_no_malformed_value_in() {
    struct Edit<'a> {
        table: &'a str,
        field: &'a str,
        old: &'a str,
        new: &'a str,
        code: &'a str,
        row: u32,
        case: &'a str,
    }
    let edits = [
        Edit {
            table: "domain",
            field: "fRoid",
            old: "D1-EXAMPLE",
            new: "D.1-X",
            code: "RDE_DOMAIN_HAS_INVALID_ROID",
            row: 1,
            case: "rde-07",
        },
        Edit {
            table: "domain",
            field: "fCrDate",
            old: "2021-03-04T05:06:07Z",
            new: "last week",
            code: "RDE_DOMAIN_HAS_INVALID_CRDATE",
            row: 1,
            case: "rde-07",
        },
        Edit {
            table: "domain",
            field: "fExDate",
            old: "2031-03-04T05:06:07Z",
            new: "2031-03-04",
            code: "RDE_DOMAIN_HAS_INVALID_EXDATE",
            row: 1,
            case: "rde-07",
        },
        Edit {
            table: "domainStatuses",
            field: "fStatus",
            old: ",ok",
            new: ",parked",
            code: "RDE_DOMAIN_HAS_INVALID_STATUS",
            row: 1,
            case: "rde-07",
        },
        Edit {
            table: "domainStatuses",
            field: "fRgpStatus",
            old: "renewPeriod",
            new: "grace",
            code: "RDE_DOMAIN_HAS_INVALID_STATUS",
            row: 3,
            case: "rde-07",
        },
        Edit {
            table: "domainContacts",
            field: "fContactType",
            old: "tech",
            new: "owner",
            code: "RDE_DOMAIN_HAS_INVALID_ROWS",
            row: 1,
            case: "rde-07",
        },
        Edit {
            table: "hostStatuses",
            field: "fStatus",
            old: "linked",
            new: "clientHold",
            code: "RDE_HOST_HAS_INVALID_STATUS",
            row: 1,
            case: "rde-08",
        },
        Edit {
            table: "contact",
            field: "fRoid",
            old: "C1-EXAMPLE",
            new: "C1",
            code: "RDE_CONTACT_HAS_INVALID_ROID",
            row: 1,
            case: "rde-09",
        },
        Edit {
            table: "contact",
            field: "fVoice",
            old: "+47.00000001",
            new: "ask",
            code: "RDE_CONTACT_HAS_INVALID_ROWS",
            row: 1,
            case: "rde-09",
        },
        Edit {
            table: "contactStatuses",
            field: "fStatus",
            old: "linked",
            new: "inactive",
            code: "RDE_CONTACT_HAS_INVALID_STATUS",
            row: 1,
            case: "rde-09",
        },
        Edit {
            table: "contactPostal",
            field: "fPostalType",
            old: "int",
            new: "home",
            code: "RDE_CONTACT_HAS_INVALID_ROWS",
            row: 1,
            case: "rde-09",
        },
        Edit {
            table: "registrar",
            field: "fGurid",
            old: "9995",
            new: "none",
            code: "RDE_REGISTRAR_HAS_INVALID_GURID",
            row: 1,
            case: "rde-10",
        },
        Edit {
            table: "registrar",
            field: "fStatus",
            old: ",ok",
            new: ",active",
            code: "RDE_REGISTRAR_HAS_INVALID_ROWS",
            row: 1,
            case: "rde-10",
        },
        Edit {
            table: "NNDN",
            field: "fNameState",
            old: "blocked",
            new: "held",
            code: "RDE_NNDN_HAS_INVALID_ROWS",
            row: 1,
            case: "rde-12",
        },
    ];
    for Edit {
        table,
        field,
        old,
        new,
        code,
        row,
        case,
    } in edits
    {
        let fault = format!("{code} {table}.csv:{row}:{field} as in the XML model");
        fails_both(retyped(table, field, old, new), &fault, case);
    }
    let version = sound()
        .define(
            "hostAddresses",
            "fAddrVersion ",
            "fAddrVersion type=\"token\" ",
        )
        .edit("hostAddresses.csv", "v4", "4");
    fails_both(
        version,
        "RDE_HOST_HAS_INVALID_ROWS hostAddresses.csv:1:fAddrVersion",
        "rde-08",
    );
}

#[test]
fn a_wider_type_alone_is_no_fault() {
    retyped("domain", "fCrDate", "2021", "2020")
        .check()
        .passes();
}

#[test]
fn pdt_asks_only_that_a_file_keeps_to_its_definition() {
    retyped("contact", "fVoice", "+47.00000001", "ask")
        .check_on(&Desk::new(), "--suite pdt")
        .passes();
}

#[test]
fn a_default_type_that_is_wider_than_the_xml_models_is_narrowed() {
    let name = sound().edit("registrar.csv", "North Registrar", &"N".repeat(256));
    fails_both(
        name,
        "RDE_REGISTRAR_HAS_INVALID_NAME registrar.csv:1:fName at most 255",
        "rde-10",
    );
    let id = sound().edit("domain.csv", ",de,", ",,").edit(
        "idnLanguage.csv",
        "de,",
        &format!("{},", "d".repeat(65)),
    );
    fails_both(
        id,
        "RDE_IDN_OBJECT_INVALID idnLanguage.csv:1:fIdnTableId at most 64",
        "rde-11",
    );
}
