//! The tables of `deletes`, in a differential deposit on top of the sound one.

use super::{Checked, Deposit, MANIFEST, sound, table};
use crate::kit::{Desk, edit};

const DIFF: &str = "next/example_2026-01-05_diff_S1_R0.xml";
const ORPHAN: &str = "RDE_HOST_HAS_MISSING_DOMAIN host.csv:1 not in the rebuilt registry";

/// The sound deposit, and a next one that only deletes `rows` and counts `left` objects of their kind.
fn deleting(kind: &str, name: &str, fields: &str, rows: &str, left: u32) -> Deposit {
    let full = sound().text(MANIFEST);
    let head = &full[..full.find("<csvDomain:contents>").unwrap()];
    let head = edit(head, "\"FULL\" id=", "\"DIFF\" id=\"20260105001\" prevId=")
        .replace("01-04T", "01-05T");
    let deletes = format!(
        "<csv{kind}:deletes>{}</csv{kind}:deletes>",
        table(name, fields, "gone.csv")
    );
    let head = edit(
        &head,
        "<rde:contents>",
        &format!("<rde:deletes>{deletes}</rde:deletes><rde:contents>"),
    );
    let count = format!("csv{kind}-1.0\">");
    let (before, after) = head.split_once(&count).unwrap();
    let xml = format!(
        "{before}{count}{left}{}</rde:contents></rde:deposit>",
        &after[1..]
    );
    sound().put(DIFF, xml).put("next/gone.csv", rows)
}

/// Validates the full deposit together with the next one.
fn chain(deposit: Deposit) -> Checked {
    deposit.check_on(&Desk::new(), &format!("in/{DIFF}"))
}

#[test]
fn a_domain_goes_with_its_child_rows() {
    chain(deleting(
        "Domain",
        "domain",
        "csvDomain:fName",
        "ONE.example\ntwo.example\n",
        1,
    ))
    .warns(&[ORPHAN]);
    chain(deleting(
        "Domain",
        "domain",
        "csvDomain:fName",
        "one.example\n",
        3,
    ))
    .fails(&[
        "RDE_OBJECT_COUNT_MISMATCH manifest counts 3 domains, but the rebuilt registry holds 2",
        ORPHAN,
    ]);
}

#[test]
fn a_host_goes_by_roid_or_by_name() {
    for (field, row) in [
        ("rdeCsv:fRoid", "H1-EXAMPLE"),
        ("csvHost:fName", "ns1.one.example"),
    ] {
        chain(deleting("Host", "host", field, row, 1)).fails(&[
            "RDE_DOMAIN_HAS_MISSING_NAMESERVER domainNameServers.csv:1:fName ns1.one.example",
        ]);
    }
}

#[test]
fn a_contact_goes_by_id() {
    chain(deleting(
        "Contact",
        "contact",
        "csvContact:fId",
        "con-1\n",
        1,
    ))
    .fails(&[
        "RDE_DOMAIN_HAS_INVALID_REGISTRANT domain.csv:1:fRegistrant con-1",
        "RDE_DOMAIN_HAS_MISSING_CONTACT domainContacts.csv:2:fId con-1",
    ]);
}

#[test]
fn a_registrar_goes_by_id_or_by_iana_id() {
    for (field, row) in [
        ("csvRegistrar:fId", "reg-south"),
        ("csvRegistrar:fGurid", "9996"),
    ] {
        chain(deleting("Registrar", "registrar", field, row, 1)).fails(&[
            "RDE_DOMAIN_HAS_INVALID_CLID domain.csv:2:fClID",
            "RDE_DOMAIN_HAS_INVALID_RERR domainTransfer.csv:1:fReRr",
            "RDE_HOST_HAS_INVALID_CLID host.csv:2:fClID",
            "RDE_CONTACT_HAS_UNKNOWN_CLID contact.csv:2:fClID",
            "RDE_CONTACT_HAS_UNKNOWN_RERR contactTransfer.csv:1:fReRr",
        ]);
    }
}

#[test]
fn idn_tables_and_nndns_go() {
    chain(deleting(
        "IDN",
        "idnLanguage",
        "rdeCsv:fIdnTableId",
        "de\n",
        0,
    ))
    .fails(&["RDE_IDN_OBJECT_MISSING domain.csv:3:fIdnTableId de"]);
    chain(deleting(
        "NNDN",
        "NNDN",
        "csvNNDN:fAName",
        "reserved.example\n",
        0,
    ))
    .passes();
}

#[test]
fn a_deletion_names_its_object() {
    struct Key<'a> {
        kind: &'a str,
        name: &'a str,
        field: &'a str,
        local_name: &'a str,
    }
    let keys = [
        Key {
            kind: "Host",
            name: "host",
            field: "rdeCsv:fRoid isRequired=\"false\"",
            local_name: "fRoid",
        },
        Key {
            kind: "Registrar",
            name: "registrar",
            field: "csvRegistrar:fGurid",
            local_name: "fGurid",
        },
        Key {
            kind: "IDN",
            name: "idnLanguage",
            field: "rdeCsv:fIdnTableId",
            local_name: "fIdnTableId",
        },
    ];
    for Key {
        kind,
        name,
        field,
        local_name,
    } in keys
    {
        let checked = chain(deleting(kind, name, field, "\n", 2));
        checked.fails(&[&format!(
            "RDE_INVALID_CSV gone.csv:1:{local_name} is required"
        )]);
    }
    chain(deleting(
        "Domain",
        "domain",
        "rdeCsv:fRoid",
        "D1-EXAMPLE\n",
        2,
    ))
    .fails(&["RDE_INVALID_CSV_DEFINITION manifest lacks the field csvDomain:fName"]);
}

#[test]
fn a_lone_field_does_not_hide_a_header_or_another_encoding() {
    let domains = |rows: &str| deleting("Domain", "domain", "csvDomain:fName", rows, 2);
    chain(domains("name\none.example\n")).fails(&["RDE_INVALID_CSV gone.csv:1 a header row"]);
    chain(domains("one.example\n").edit(DIFF, ">gone.csv", " encoding=\"UTF-16\">gone.csv"))
        .fails(&["RDE_INVALID_CSV gone.csv is in UTF-8, but is declared as UTF-16"]);
}

#[test]
fn a_child_table_deletes_nothing() {
    chain(deleting(
        "Domain",
        "domainStatuses",
        "csvDomain:fName",
        "one.example\n",
        3,
    ))
    .warns(&["RDE_CSV_TABLE_UNKNOWN manifest for domain deletions"]);
}

#[test]
fn a_differential_deposit_alone_is_incomplete() {
    let deposit = deleting("NNDN", "NNDN", "csvNNDN:fAName", "reserved.example\n", 0);
    let desk = Desk::new();
    deposit.write(&desk, "in");
    deposit
        .run(&desk, &format!("in/{DIFF}"))
        .ends(3, &[])
        .outcome
        .because("was not given");
}

#[test]
fn nothing_builds_on_a_deposit_that_lacks_a_file() {
    for deposit_type in ["DIFF", "INCR"] {
        let next = format!(
            "next/example_2026-01-05_{}_S1_R0.xml",
            deposit_type.to_lowercase()
        );
        let deposit = deleting("NNDN", "NNDN", "csvNNDN:fAName", "reserved.example\n", 0);
        let xml = edit(&deposit.text(DIFF), "DIFF", deposit_type);
        let deposit = deposit
            .without(DIFF)
            .put(&next, xml)
            .without("dnssec-ds.csv");
        let checked = deposit.check_on(&Desk::new(), &format!("in/{next} --keep-going"));
        assert_eq!(
            checked.outcome.because("only in part").json["runs"][1]["verdict"],
            "incomplete"
        );
    }
}

#[test]
fn a_misspelt_table_of_deletions_fails() {
    chain(deleting(
        "Domain",
        "domains",
        "csvDomain:fName",
        "two.example\n",
        3,
    ))
    .fails(&["RDE_CSV_TABLE_UNKNOWN manifest it seems to be \"domain\""]);
}

#[test]
fn deleting_what_is_not_there_is_a_warning() {
    struct Deletion<'a> {
        kind: &'a str,
        name: &'a str,
        field: &'a str,
        row: &'a str,
        left: u32,
    }
    let deletions = [
        Deletion {
            kind: "Domain",
            name: "domain",
            field: "csvDomain:fName",
            row: "lost.example",
            left: 3,
        },
        Deletion {
            kind: "Host",
            name: "host",
            field: "rdeCsv:fRoid",
            row: "H9-EXAMPLE",
            left: 2,
        },
        Deletion {
            kind: "Registrar",
            name: "registrar",
            field: "csvRegistrar:fGurid",
            row: "9997",
            left: 2,
        },
    ];
    for Deletion {
        kind,
        name,
        field,
        row,
        left,
    } in deletions
    {
        let (_, column) = field.split_once(':').unwrap();
        chain(deleting(kind, name, field, row, left)).warns(&[&format!(
            "RDE_DELETED_OBJECT_MISSING gone.csv:1:{column} {row} is deleted"
        )]);
    }
}
