//! How many rows an object may have, and what each must hold.

use super::*;
use crate::csv::table;

/// The sound deposit with `more` at the end of a table.
fn with_rows(table: &str, more: &str) -> Deposit {
    sound().change(&format!("{table}.csv"), |rows| format!("{rows}{more}"))
}

#[test]
fn a_registrars_address_is_whole_or_absent() {
    let optional = ["fCity", "fCc"]
        .into_iter()
        .fold(sound(), |deposit, field| {
            deposit.define(
                "registrar",
                &format!("{field} "),
                &format!("{field} isRequired=\"false\" "),
            )
        });
    let with = |address| {
        optional
            .clone()
            .edit("registrar.csv", "Graz,AT", address)
            .check()
    };
    with(",").passes();
    with("Graz,").fails(&["RDE_REGISTRAR_HAS_INVALID_ROWS registrar.csv:2:fCc no fCc"]);
}

#[test]
fn a_dnssec_row_holds_a_whole_record() {
    let fields = "fKeyTag fDsAlg fDigestType fDigest fFlags fProtocol fKeyAlg fPubKey"
        .split(' ')
        .map(|field| format!(", csvDomain:{field} isRequired=\"false\""));
    let fields = format!("csvDomain:fName{}", fields.collect::<String>());
    let table = table("dnssec", &fields, "more.csv");
    let end = "</csvDomain:contents>";
    let deposit = sound().manifest(end, &format!("{table}{end}"));
    let with = |row: &str| deposit.clone().put("more.csv", row).check();
    with("one.example,1,13,2,00,,,,").passes();
    with("one.example,1,13,2,00,257,3,13,AA==").passes();
    with("two.example,,,,,257,3,13,AA==").passes();
    for (row, fault) in [
        ("one.example,1,13,2,,,,,", "more.csv:1:fDigest"),
        ("one.example,1,13,2,00,257,3,13,", "more.csv:1:fPubKey"),
        ("one.example,,,,,,,,", "more.csv:1:fKeyTag"),
        (
            "one.example,,,,,257,3,13,AA==",
            "domain.csv:1 both DS records and keys",
        ),
    ] {
        with(row).fails(&[&format!("RDE_DOMAIN_HAS_INVALID_ROWS {fault}")]);
    }
}

#[test]
fn an_object_has_no_more_rows_than_the_xml_model_has_elements() {
    struct Bound<'a> {
        table: &'a str,
        row: &'a str,
        most: usize,
        fault: &'a str,
        case: &'a str,
    }
    let bounds = [
        Bound {
            table: "domainStatuses",
            row: "two.example,clientHold,,,\n",
            most: 11,
            fault: "RDE_DOMAIN_HAS_INVALID_STATUS domain.csv:2",
            case: "rde-07",
        },
        Bound {
            table: "hostStatuses",
            row: "H1-EXAMPLE,ok\n",
            most: 7,
            fault: "RDE_HOST_HAS_INVALID_STATUS host.csv:1",
            case: "rde-08",
        },
        Bound {
            table: "contactStatuses",
            row: "con-1,ok\n",
            most: 7,
            fault: "RDE_CONTACT_HAS_INVALID_STATUS contact.csv:1",
            case: "rde-09",
        },
        Bound {
            table: "contactDisclose",
            row: "con-1,1,1,0\n",
            most: 1,
            fault: "RDE_CONTACT_HAS_INVALID_ROWS contact.csv:1",
            case: "rde-09",
        },
    ];
    for Bound {
        table,
        row,
        most,
        fault,
        case,
    } in bounds
    {
        with_rows(table, &row.repeat(most - 1)).check().passes();
        fails_both(
            with_rows(table, &row.repeat(most)),
            &format!("{fault} more than"),
            case,
        );
    }
    for (table, fault, case) in [
        (
            "domainTransfer",
            "RDE_DOMAIN_HAS_INVALID_ROWS domain.csv:2",
            "rde-07",
        ),
        (
            "contactTransfer",
            "RDE_CONTACT_HAS_INVALID_ROWS contact.csv:2",
            "rde-09",
        ),
    ] {
        let twice = sound().change(&format!("{table}.csv"), |row| row.repeat(2));
        fails_both(twice, &format!("{fault} more than one transfer"), case);
    }
    let address = "con-1,loc,Desk,,,Oslo,NO\n";
    with_rows("contactPostal", address).check().passes();
    with_rows("contactPostal", &address.repeat(2))
        .check()
        .fails(&[
            "RDE_CONTACT_HAS_INVALID_ROWS contact.csv:1 more than two addresses",
            "RDE_CONTACT_HAS_MULTIPLE_POSTALINFO_TYPES contact.csv:1",
        ]);
}

#[test]
fn a_status_may_be_repeated_for_its_rgp_statuses() {
    let rows = "two.example,clientHold,,,addPeriod\n".repeat(12);
    with_rows("domainStatuses", &rows).check().passes();
}

#[test]
fn a_domain_has_host_objects_or_host_attributes() {
    with_rows(
        "domainNameServersAddresses",
        "two.example,ns.example.org,,\n",
    )
    .check()
    .fails(&["RDE_DOMAIN_HAS_INVALID_ROWS domain.csv:2 both host objects and host attributes"]);
}

#[test]
fn a_table_has_a_single_value_once() {
    sound()
        .column("domain", "<rdeCsv:fRegistrant/>", "con-2")
        .check()
        .fails(&["RDE_INVALID_CSV_DEFINITION manifest the field rdeCsv:fRegistrant twice"]);
    sound()
        .column("registrar", "<csvRegistrar:fName isLoc=\"true\"/>", "Sør")
        .column(
            "idnLanguage",
            "<rdeCsv:fUrl/>",
            "https://nic.example/policy",
        )
        .column("NNDN", "<rdeCsv:fCustom name=\"a\"/>", "a")
        .column("NNDN", "<rdeCsv:fCustom name=\"b\"/>", "b")
        .check()
        .passes();
}
