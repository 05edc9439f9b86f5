//! An object that would fail in the XML model fails in the CSV model, whatever the manifest allows.

mod rows;
mod types;

use super::objects::{by_gurid, emptied, rst2};
use super::{Deposit, sound};
use crate::kit::Desk;
use crate::support::Judge;

/// Asserts one fault of `IntegrityValues`, and that `case` of `rst2` fails under ICANN's code.
#[track_caller]
fn fails_both(deposit: Deposit, fault: &str, case: &str) {
    let checked = deposit.check();
    assert_eq!(
        checked.fails(&[fault]).outcome.status("IntegrityValues"),
        "fail"
    );
    let (code, rest) = fault.split_once(' ').unwrap();
    let has_own_code = code.ends_with("_ROWS") || code == "RDE_CONTACT_HAS_INVALID_STATUS";
    let code = if has_own_code {
        "RDE_INVALID_CSV"
    } else {
        code
    };
    let checked = rst2(deposit, "maximum");
    assert_eq!(
        checked
            .fails(&[&format!("{code} {rest}")])
            .outcome
            .status(case),
        "fail"
    );
}

#[test]
fn an_optional_field_lets_no_required_value_out() {
    struct Omission<'a> {
        table: &'a str,
        field: &'a str,
        value: &'a str,
        code: &'a str,
        case: &'a str,
    }
    let omissions = [
        Omission {
            table: "domainContacts",
            field: "fId",
            value: "con-2",
            code: "RDE_DOMAIN_HAS_INVALID_ROWS",
            case: "rde-07",
        },
        Omission {
            table: "domainNameServers",
            field: "fName",
            value: "ns1.one.example",
            code: "RDE_DOMAIN_HAS_INVALID_ROWS",
            case: "rde-07",
        },
        Omission {
            table: "domainTransfer",
            field: "fTrStatus",
            value: "clientApproved",
            code: "RDE_DOMAIN_HAS_INVALID_ROWS",
            case: "rde-07",
        },
        Omission {
            table: "contact",
            field: "fEmail",
            value: "desk@one.example",
            code: "RDE_CONTACT_HAS_INVALID_EMAIL",
            case: "rde-09",
        },
        Omission {
            table: "contactPostal",
            field: "fName",
            value: "Front Desk",
            code: "RDE_CONTACT_HAS_INVALID_ROWS",
            case: "rde-09",
        },
        Omission {
            table: "contactPostal",
            field: "fCity",
            value: "Oslo",
            code: "RDE_CONTACT_HAS_INVALID_ROWS",
            case: "rde-09",
        },
        Omission {
            table: "contactPostal",
            field: "fCc",
            value: "NO",
            code: "RDE_CONTACT_HAS_INVALID_CC",
            case: "rde-09",
        },
        Omission {
            table: "contactTransfer",
            field: "fAcRr",
            value: "reg-north",
            code: "RDE_CONTACT_HAS_INVALID_ROWS",
            case: "rde-09",
        },
        Omission {
            table: "contactDisclose",
            field: "fDiscloseFlag",
            value: "0",
            code: "RDE_CONTACT_HAS_INVALID_ROWS",
            case: "rde-09",
        },
        Omission {
            table: "NNDN",
            field: "fNameState",
            value: "blocked",
            code: "RDE_NNDN_HAS_INVALID_ROWS",
            case: "rde-12",
        },
    ];
    for Omission {
        table,
        field,
        value,
        code,
        case,
    } in omissions
    {
        let fault = format!("{code} {table}.csv:1:{field} which the XML model requires");
        fails_both(emptied(table, field, value), &fault, case);
    }
}

#[test]
fn what_the_xml_model_lets_out_may_be_empty() {
    emptied("domainContacts", "fContactType", "tech")
        .check()
        .passes();
    sound()
        .put("contactDisclose.csv", "con-1,,,\n")
        .check()
        .passes();
    emptied("domainStatuses", "fStatus", "clientTransferProhibited")
        .edit(
            "domainStatuses.csv",
            "en,\n",
            "en,addPeriod\ntwo.example,ok,,,\n",
        )
        .check()
        .passes();
}

#[test]
fn registrars_share_an_iana_id_only_if_it_names_no_sponsor() {
    let shared = sound()
        .manifest("csvRegistrar-1.0\">2<", "csvRegistrar-1.0\">3<")
        .change("registrar.csv", |rows| {
            format!("{rows}reg-west,West,9996,ok,Bern,CH,\n")
        });
    shared.check().passes();
    shared
        .clone()
        .column("host", "<csvRegistrar:fGurid/>", "9996")
        .check()
        .passes();
    for table in ["domain", "host", "contact"] {
        let fault = format!(
            "registrar.csv:3:fGurid 9996 is also used by registrar reg-south (row 2), but {table}"
        );
        let deposit = by_gurid(shared.clone(), table);
        deposit
            .check()
            .fails(&[&format!("RDE_REGISTRAR_HAS_NON_UNIQUE_GURID {fault}")]);
        rst2(deposit, "maximum").fails(&[&format!("RDE_REGISTRAR_HAS_INVALID_GURID {fault}")]);
    }
}
