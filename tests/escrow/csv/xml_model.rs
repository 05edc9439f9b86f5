//! An object that would fail in the XML model fails in the CSV model, whatever the manifest allows.

use super::objects::{by_gurid, emptied, rst2};
use super::{Deposit, sound};
use crate::integrity::support::Judge;
use crate::kit::Desk;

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

fn with_rows(table: &str, more: &str) -> Deposit {
    sound().change(&format!("{table}.csv"), |rows| format!("{rows}{more}"))
}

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
fn a_wider_type_lets_no_malformed_value_in() {
    for (table, field, old, new, code, row, case) in [
        (
            "domain",
            "fRoid",
            "D1-EXAMPLE",
            "D.1-X",
            "RDE_DOMAIN_HAS_INVALID_ROID",
            1,
            "rde-07",
        ),
        (
            "domain",
            "fCrDate",
            "2021-03-04T05:06:07Z",
            "last week",
            "RDE_DOMAIN_HAS_INVALID_CRDATE",
            1,
            "rde-07",
        ),
        (
            "domain",
            "fExDate",
            "2031-03-04T05:06:07Z",
            "2031-03-04",
            "RDE_DOMAIN_HAS_INVALID_EXDATE",
            1,
            "rde-07",
        ),
        (
            "domainStatuses",
            "fStatus",
            ",ok",
            ",parked",
            "RDE_DOMAIN_HAS_INVALID_STATUS",
            1,
            "rde-07",
        ),
        (
            "domainStatuses",
            "fRgpStatus",
            "renewPeriod",
            "grace",
            "RDE_DOMAIN_HAS_INVALID_STATUS",
            3,
            "rde-07",
        ),
        (
            "domainContacts",
            "fContactType",
            "tech",
            "owner",
            "RDE_DOMAIN_HAS_INVALID_ROWS",
            1,
            "rde-07",
        ),
        (
            "hostStatuses",
            "fStatus",
            "linked",
            "clientHold",
            "RDE_HOST_HAS_INVALID_STATUS",
            1,
            "rde-08",
        ),
        (
            "contact",
            "fRoid",
            "C1-EXAMPLE",
            "C1",
            "RDE_CONTACT_HAS_INVALID_ROID",
            1,
            "rde-09",
        ),
        (
            "contact",
            "fVoice",
            "+47.00000001",
            "ask",
            "RDE_CONTACT_HAS_INVALID_ROWS",
            1,
            "rde-09",
        ),
        (
            "contactStatuses",
            "fStatus",
            "linked",
            "inactive",
            "RDE_CONTACT_HAS_INVALID_STATUS",
            1,
            "rde-09",
        ),
        (
            "contactPostal",
            "fPostalType",
            "int",
            "home",
            "RDE_CONTACT_HAS_INVALID_ROWS",
            1,
            "rde-09",
        ),
        (
            "registrar",
            "fGurid",
            "9995",
            "none",
            "RDE_REGISTRAR_HAS_INVALID_GURID",
            1,
            "rde-10",
        ),
        (
            "registrar",
            "fStatus",
            ",ok",
            ",active",
            "RDE_REGISTRAR_HAS_INVALID_ROWS",
            1,
            "rde-10",
        ),
        (
            "NNDN",
            "fNameState",
            "blocked",
            "held",
            "RDE_NNDN_HAS_INVALID_ROWS",
            1,
            "rde-12",
        ),
    ] {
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

#[test]
fn an_optional_field_lets_no_required_value_out() {
    for (table, field, value, code, case) in [
        (
            "domainContacts",
            "fId",
            "con-2",
            "RDE_DOMAIN_HAS_INVALID_ROWS",
            "rde-07",
        ),
        (
            "domainNameServers",
            "fName",
            "ns1.one.example",
            "RDE_DOMAIN_HAS_INVALID_ROWS",
            "rde-07",
        ),
        (
            "domainTransfer",
            "fTrStatus",
            "clientApproved",
            "RDE_DOMAIN_HAS_INVALID_ROWS",
            "rde-07",
        ),
        (
            "contact",
            "fEmail",
            "desk@one.example",
            "RDE_CONTACT_HAS_INVALID_EMAIL",
            "rde-09",
        ),
        (
            "contactPostal",
            "fName",
            "Front Desk",
            "RDE_CONTACT_HAS_INVALID_ROWS",
            "rde-09",
        ),
        (
            "contactPostal",
            "fCity",
            "Oslo",
            "RDE_CONTACT_HAS_INVALID_ROWS",
            "rde-09",
        ),
        (
            "contactPostal",
            "fCc",
            "NO",
            "RDE_CONTACT_HAS_INVALID_CC",
            "rde-09",
        ),
        (
            "contactTransfer",
            "fAcRr",
            "reg-north",
            "RDE_CONTACT_HAS_INVALID_ROWS",
            "rde-09",
        ),
        (
            "contactDisclose",
            "fDiscloseFlag",
            "0",
            "RDE_CONTACT_HAS_INVALID_ROWS",
            "rde-09",
        ),
        (
            "NNDN",
            "fNameState",
            "blocked",
            "RDE_NNDN_HAS_INVALID_ROWS",
            "rde-12",
        ),
    ] {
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
    let table = super::table("dnssec", &fields, "more.csv");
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
    for (table, row, most, fault, case) in [
        (
            "domainStatuses",
            "two.example,clientHold,,,\n",
            11,
            "RDE_DOMAIN_HAS_INVALID_STATUS domain.csv:2",
            "rde-07",
        ),
        (
            "hostStatuses",
            "H1-EXAMPLE,ok\n",
            7,
            "RDE_HOST_HAS_INVALID_STATUS host.csv:1",
            "rde-08",
        ),
        (
            "contactStatuses",
            "con-1,ok\n",
            7,
            "RDE_CONTACT_HAS_INVALID_STATUS contact.csv:1",
            "rde-09",
        ),
        (
            "contactDisclose",
            "con-1,1,1,0\n",
            1,
            "RDE_CONTACT_HAS_INVALID_ROWS contact.csv:1",
            "rde-09",
        ),
    ] {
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
            "registrar.csv:3:fGurid 9996 is also that of registrar reg-south (row 2), yet {table}"
        );
        let deposit = by_gurid(shared.clone(), table);
        deposit
            .check()
            .fails(&[&format!("RDE_REGISTRAR_HAS_NON_UNIQUE_GURID {fault}")]);
        rst2(deposit, "maximum").fails(&[&format!("RDE_REGISTRAR_HAS_INVALID_GURID {fault}")]);
    }
}
