//! The rules on objects that only the CSV model can break.

mod icann;
mod mixed_models;

use serde_json::json;

use super::{Checked, Deposit, MANIFEST, sound};
use crate::kit::Desk;

/// Validates by `rst2`. That suite allows one host model, so the host attributes are removed.
pub fn rst2(deposit: Deposit, data_model: &str) -> Checked {
    let options = format!("--suite rst2 --host-model objects --data-model {data_model}");
    deposit
        .put("domainNameServersAddresses.csv", "")
        .check_on(&Desk::new(), &options)
}

/// Makes a field optional, and empties one of its values.
pub fn emptied(table: &str, field: &str, value: &str) -> Deposit {
    let deposit = sound().define(
        table,
        &format!("{field}/"),
        &format!("{field} isRequired=\"false\"/"),
    );
    deposit.edit(&format!("{table}.csv"), value, "")
}

/// Names a table's sponsors by their IANA ids.
pub fn by_gurid(deposit: Deposit, table: &str) -> Deposit {
    deposit
        .define(table, "rdeCsv:fClID", "csvRegistrar:fGurid")
        .change(&format!("{table}.csv"), |rows| {
            let row = |row: &str| {
                row.replacen("reg-north", "9995", 1)
                    .replacen("reg-south", "09996", 1)
                    + "\n"
            };
            rows.lines().map(row).collect::<String>()
        })
}

#[test]
fn the_sound_deposit_passes_with_its_facts() {
    let checked = sound().check();
    let facts = checked.passes().facts();
    let objects = json!({
        "domain": 3, "host": 2, "contact": 2, "registrar": 2, "idnTable": 1, "NNDN": 1, "eppParams": 1
    });
    assert_eq!(facts["objects"], objects);
    assert_eq!(
        facts["domains_per_registrar"],
        json!({"reg-north": 2, "reg-south": 1})
    );
    rst2(sound(), "maximum").passes();
}

#[test]
fn each_child_row_has_a_parent() {
    let transfer = "pending,reg-north,2024-01-01T00:00:00Z,reg-south,2024-01-06T00:00:00Z";
    for (table, parent, rest) in [
        ("domainContacts", "domain lost.example", "con-1,tech"),
        ("domainStatuses", "domain lost.example", "ok,,,"),
        ("domainNameServers", "domain lost.example", "ns.example.net"),
        (
            "domainNameServersAddresses",
            "domain lost.example",
            "ns.example.org,,",
        ),
        ("domainTransfer", "domain lost.example", transfer),
        ("hostStatuses", "host H9-EXAMPLE", "ok"),
        ("hostAddresses", "host H9-EXAMPLE", "192.0.2.9,v4"),
        ("contactStatuses", "contact CON-1", "ok"),
        ("contactPostal", "contact con-9", "int,Desk,,,Oslo,NO"),
        ("contactTransfer", "contact con-9", transfer),
        ("contactDisclose", "contact con-9", "0,,"),
    ] {
        let file = format!("{table}.csv");
        let key = parent.split_once(' ').unwrap().1;
        let checked = sound()
            .change(&file, |rows| format!("{key},{rest}\n{rows}"))
            .check();
        checked.fails(&[&format!(
            "RDE_CSV_ROW_WITHOUT_PARENT {file}:1 belongs to {parent},"
        )]);
    }
}

#[test]
fn a_standard_child_table_needs_no_parent_attribute() {
    let deposit = sound().change(MANIFEST, |xml| xml.replace(" parent=\"true\"", ""));
    deposit
        .clone()
        .edit("domainContacts.csv", "two", "TWO")
        .check()
        .passes();
    let checked = deposit.edit("domainContacts.csv", "two", "lost").check();
    checked.fails(&["RDE_CSV_ROW_WITHOUT_PARENT domainContacts.csv:2 lost.example"]);
}

#[test]
fn a_reference_is_reported_at_its_row_and_field() {
    let deposit = sound()
        .edit("domain.csv", ",de,", ",fr,")
        .edit("domainContacts.csv", "con-1", "con-9")
        .edit("domainNameServers.csv", "ns1.one", "ns9.one")
        .edit("contactTransfer.csv", "reg-north", "reg-west");
    deposit.check().fails(&[
        "RDE_IDN_OBJECT_MISSING domain.csv:3:fIdnTableId fr",
        "RDE_DOMAIN_HAS_MISSING_CONTACT domainContacts.csv:2:fId con-9",
        "RDE_DOMAIN_HAS_MISSING_NAMESERVER domainNameServers.csv:1:fName ns9.one.example",
        "RDE_CONTACT_HAS_UNKNOWN_ACRR contactTransfer.csv:1:fAcRr reg-west",
    ]);
}

#[test]
fn name_servers_may_be_given_by_roid() {
    let deposit = sound().define("domainNameServers", "csvHost:fName", "rdeCsv:fRoid");
    let with = |rows: &str| deposit.clone().put("domainNameServers.csv", rows).check();
    with("one.example,H1-EXAMPLE\n").passes();
    with("one.example,C1-EXAMPLE\n").fails(&[
        "RDE_DOMAIN_HAS_MISSING_NAMESERVER domainNameServers.csv:1:fRoid the ROID C1-EXAMPLE",
    ]);
}

#[test]
fn a_registrar_that_a_registrar_names_is_there() {
    sound()
        .column("registrar", "<rdeCsv:fCrRr/>", "reg-north")
        .check()
        .passes();
    sound()
        .column("registrar", "<rdeCsv:fUpRr/>", "reg-west")
        .check()
        .fails(&[
            "RDE_REGISTRAR_REFERENCE_MISSING registrar.csv:1:fUpRr reg-west",
            "RDE_REGISTRAR_REFERENCE_MISSING registrar.csv:2:fUpRr reg-west",
        ]);
}

#[test]
fn sponsors_may_be_given_by_iana_id() {
    let deposit = ["domain", "host", "contact"]
        .into_iter()
        .fold(sound(), by_gurid);
    deposit.check().passes();
    deposit
        .clone()
        .edit("registrar.csv", "9996", "9997")
        .check()
        .fails(&[
            "RDE_DOMAIN_HAS_INVALID_CLID domain.csv:2:fGurid IANA id 9996",
            "RDE_HOST_HAS_INVALID_CLID host.csv:2:fGurid IANA id 9996",
            "RDE_CONTACT_HAS_UNKNOWN_CLID contact.csv:2:fGurid IANA id 9996",
        ]);
    deposit
        .edit("domain.csv", "9995", "")
        .check()
        .fails(&["RDE_INVALID_CSV domain.csv:1:fGurid is required"]);
}

#[test]
fn an_object_has_a_roid() {
    emptied("domain", "fRoid", "D2-EXAMPLE")
        .check()
        .fails(&["RDE_DOMAIN_HAS_MISSING_ROID domain.csv:2"]);
    emptied("contact", "fRoid", "C1-EXAMPLE")
        .check()
        .fails(&["RDE_CONTACT_HAS_MISSING_ROID contact.csv:1"]);
    let host =
        emptied("host", "fRoid", "H2-EXAMPLE").edit("hostStatuses.csv", "H2-EXAMPLE,linked\n", "");
    host.check().fails(&[
        "RDE_HOST_HAS_MISSING_ROID host.csv:2",
        "RDE_HOST_HAS_MISSING_STATUS host.csv:2",
    ]);
}

#[test]
fn an_object_has_a_sponsor() {
    emptied("domain", "fClID", "reg-south")
        .check()
        .fails(&["RDE_DOMAIN_HAS_MISSING_CLID domain.csv:2"]);
    emptied("contact", "fClID", "reg-south")
        .check()
        .fails(&["RDE_CONTACT_HAS_MISSING_CLID contact.csv:2"]);
    let host = emptied("host", "fClID", "reg-south");
    host.check()
        .fails(&["RDE_HOST_HAS_MISSING_CLID host.csv:2"]);
    rst2(host, "maximum").fails(&["RDE_HOST_HAS_MISSING_CLID host.csv:2"]);
}

#[test]
fn an_object_has_a_status_and_a_contact_an_address() {
    let deposit = [
        "domainStatuses.csv",
        "hostStatuses.csv",
        "contactStatuses.csv",
        "contactPostal.csv",
    ]
    .into_iter()
    .fold(sound(), |deposit, file| {
        deposit.change(file, |rows| rows.split_once('\n').unwrap().1.to_owned())
    });
    deposit.check().fails(&[
        "RDE_DOMAIN_HAS_MISSING_STATUS domain.csv:1",
        "RDE_HOST_HAS_MISSING_STATUS host.csv:1",
        "RDE_CONTACT_HAS_MISSING_STATUS contact.csv:1",
        "RDE_CONTACT_HAS_MISSING_POSTALINFO contact.csv:1",
    ]);
    rst2(deposit, "maximum").fails(&[
        "RDE_DOMAIN_HAS_MISSING_STATUS domain.csv:1",
        "RDE_HOST_HAS_MISSING_STATUS host.csv:1",
        "RDE_INVALID_CSV contact.csv:1 no status",
        "RDE_INVALID_CSV contact.csv:1 no name and address",
    ]);
}

#[test]
fn an_original_name_and_a_hosts_domain_are_in_the_registry() {
    let variant = |original| sound().column("NNDN", "<csvNNDN:fOriginalName/>", original);
    variant("ONE.example").check().passes();
    variant("lost.example")
        .check()
        .warns(&["RDE_ORIGINAL_NAME_MISSING NNDN.csv:1:fOriginalName lost.example"]);
    sound()
        .column("domain", "<csvDomain:fOriginalName/>", "")
        .edit("domain.csv", ",\n", ",lost.example\n")
        .check()
        .warns(&["RDE_ORIGINAL_NAME_MISSING domain.csv:1:fOriginalName lost.example"]);
    sound()
        .edit("host.csv", "ns1.one", "ns1.lost")
        .edit("domainNameServers.csv", "ns1.one", "ns1.lost")
        .check()
        .warns(&["RDE_HOST_HAS_MISSING_DOMAIN host.csv:1"]);
}
