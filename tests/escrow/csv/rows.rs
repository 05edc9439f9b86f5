//! The values of a row: their types, and which are required.

mod syntax;

use super::{Deposit, MANIFEST, sound};
use crate::kit::Desk;

#[test]
fn every_table_checks_its_values() {
    for (table, old, new, place) in [
        ("domain", "2030-05-06T07:08:09Z", "2030-05-06", "2:fExDate"),
        ("domain", "D3-EXAMPLE", "D3", "3:fRoid"),
        ("domainContacts", "admin", "owner", "2:fContactType"),
        ("domainStatuses", "renewPeriod", "grace", "3:fRgpStatus"),
        ("domainStatuses", ",en,", ",en_GB,", "2:fLang"),
        (
            "domainNameServers",
            "ns1.one.example",
            &"n".repeat(256),
            "1:fName",
        ),
        ("domainNameServersAddresses", "v4", "4", "1:fAddrVersion"),
        (
            "domainTransfer",
            "clientApproved",
            "approved",
            "1:fTrStatus",
        ),
        ("host", "reg-south", "rs", "2:fClID"),
        ("hostStatuses", "linked", "clientHold", "1:fStatus"),
        ("hostAddresses", "v6", "V6", "2:fAddrVersion"),
        ("contact", "+47.00000001", "004700000001", "1:fVoice"),
        ("contactStatuses", "linked", "inactive", "1:fStatus"),
        ("contactPostal", ",DE", ",DEU", "2:fCc"),
        ("contactPostal", "Oslo", "Os\0lo", "1:fCity"),
        ("contactTransfer", "2024-03-07", "2024-02-30", "1:fAcDate"),
        ("contactDisclose", "true", "TRUE", "1:fDiscloseEmail"),
        ("registrar", "9996", "0", "2:fGurid"),
        ("registrar", ",ok,", ",active,", "1:fStatus"),
        ("idnLanguage", "de.txt", "%zz", "1:fUrl"),
        ("NNDN", "blocked", "held", "1:fNameState"),
    ] {
        let checked = sound().edit(&format!("{table}.csv"), old, new).check();
        checked.fails(&[&format!("RDE_INVALID_CSV {table}.csv:{place} but must")]);
    }
}

#[test]
fn both_forms_of_dnssec_check_their_values() {
    let deposit =
        sound()
            .edit("dnssec-ds.csv", "4711", "65536")
            .edit("dnssec-key.csv", "Hh8=", "Hh8");
    deposit.check().fails(&[
        "RDE_INVALID_CSV dnssec-ds.csv:1:fKeyTag",
        "RDE_CSV_CHECKSUM_MISMATCH dnssec-ds.csv",
        "RDE_INVALID_CSV dnssec-key.csv:1:fPubKey",
        "RDE_CSV_CHECKSUM_MISMATCH dnssec-key.csv",
    ]);
}

#[test]
fn white_space_is_handled_as_the_type_says() {
    let padded = sound().edit(
        "domain.csv",
        "con-1,reg-north,reg-north,",
        " con-1 ,reg-north\t,reg-north, ",
    );
    padded
        .edit("registrar.csv", "9995", " 9995 ")
        .check()
        .passes();
}

#[test]
fn required_fields_are_not_empty() {
    for empty in ["", "\"\"", " "] {
        let deposit =
            sound()
                .edit("domain.csv", "con-1", empty)
                .edit("host.csv", "H2-EXAMPLE", empty);
        deposit
            .edit("idnLanguage.csv", "https://nic.example/idn/de.txt", empty)
            .check()
            .fails(&[
                "RDE_INVALID_CSV domain.csv:1:fRegistrant is required",
                "RDE_INVALID_CSV host.csv:2:fRoid is required",
                "RDE_INVALID_CSV idnLanguage.csv:1:fUrl is required",
            ]);
    }
}

#[test]
fn the_manifest_decides_what_is_required() {
    let optional = sound().manifest("fRegistrant isRequired=\"true\"", "fRegistrant");
    optional.edit("domain.csv", "con-1", "").check().passes();
    let optional = sound().define("contact", "fEmail/", "fEmail isRequired=\"0\"/");
    optional
        .edit("contact.csv", "desk@one.example", "")
        .check_on(&Desk::new(), "--suite pdt")
        .passes();
    let required = sound().manifest("fVoice/", "fVoice isRequired=\" 1 \"/");
    required
        .check()
        .fails(&["RDE_INVALID_CSV contact.csv:2:fVoice is required"]);
}

#[test]
fn what_names_a_rows_object_cannot_be_made_optional() {
    for (table, key, field) in [
        ("domainContacts", "two.example", "fName"),
        ("hostAddresses", "H1-EXAMPLE", "fRoid"),
    ] {
        let file = format!("{table}.csv");
        let deposit = sound().define(
            table,
            "parent=\"true\"",
            "parent=\"true\" isRequired=\"false\"",
        );
        let deposit = deposit.edit(&file, &format!("\n{key}"), "\n");
        deposit
            .check()
            .fails(&[&format!("RDE_INVALID_CSV {file}:2:{field} is required")]);
    }
}

#[test]
fn a_host_address_is_required_whatever_the_manifest_says() {
    let deposit = sound().manifest("fAddr isRequired=\"true\"", "fAddr").edit(
        "hostAddresses.csv",
        "192.0.2.53",
        "",
    );
    deposit
        .check()
        .fails(&["RDE_INVALID_CSV hostAddresses.csv:1:fAddr is required"]);
}

#[test]
fn fields_may_stand_in_any_order() {
    let deposit = sound()
        .put("NNDN.csv", "blocked,reserved.example\n")
        .change(MANIFEST, |xml| {
            xml.replace("<csvNNDN:fAName/>", "")
                .replace("fNameState/>", "fNameState/><csvNNDN:fAName/>")
        });
    deposit.check().passes();
}
