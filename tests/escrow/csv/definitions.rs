//! What the manifest says of a table: its name, fields, types and files.

use super::objects::rst2;
use super::{sound, table};

#[test]
fn a_table_has_the_fields_that_it_must_have() {
    for (table, field, lacks) in [
        ("domain", "<rdeCsv:fRoid/>", "rdeCsv:fRoid"),
        (
            "domain",
            "<rdeCsv:fClID/>",
            "rdeCsv:fClID or csvRegistrar:fGurid",
        ),
        (
            "domainContacts",
            "<csvDomain:fContactType/>",
            "csvDomain:fContactType",
        ),
        (
            "domainStatuses",
            "<csvDomain:fStatus/>",
            "csvDomain:fStatus",
        ),
        (
            "domainNameServers",
            "<csvHost:fName/>",
            "csvHost:fName or rdeCsv:fRoid",
        ),
        (
            "domainNameServersAddresses",
            "<csvHost:fName/>",
            "csvHost:fName",
        ),
        ("dnssec", "<csvDomain:fDigest/>", "csvDomain:fKeyTag with"),
        ("domainTransfer", "<rdeCsv:fAcRr/>", "rdeCsv:fAcRr"),
        ("host", "<csvHost:fName/>", "csvHost:fName"),
        (
            "hostStatuses",
            "<rdeCsv:fRoid parent=\"true\"/>",
            "rdeCsv:fRoid",
        ),
        (
            "hostAddresses",
            "<csvHost:fAddrVersion isRequired=\"true\"/>",
            "csvHost:fAddrVersion",
        ),
        ("contact", "<csvContact:fEmail/>", "csvContact:fEmail"),
        (
            "contactStatuses",
            "<csvContact:fStatus/>",
            "csvContact:fStatus",
        ),
        ("contactPostal", "<csvContact:fCity/>", "csvContact:fCity"),
        ("contactTransfer", "<rdeCsv:fReDate/>", "rdeCsv:fReDate"),
        (
            "contactDisclose",
            "<csvContact:fId parent=\"true\"/>",
            "csvContact:fId",
        ),
        ("registrar", "<csvRegistrar:fName/>", "csvRegistrar:fName"),
        (
            "idnLanguage",
            "<rdeCsv:fUrl isRequired=\"true\"/>",
            "rdeCsv:fUrl",
        ),
        ("NNDN", "<csvNNDN:fNameState/>", "csvNNDN:fNameState"),
    ] {
        let fault = format!("RDE_INVALID_CSV_DEFINITION manifest lacks the field {lacks}");
        sound()
            .define(table, field, "")
            .check()
            .fails(&[&fault])
            .at(&format!("name=\"{table}\""));
    }
}

#[test]
fn the_rgp_status_and_the_street_may_be_left_out() {
    let deposit = sound()
        .manifest("<csvDomain:fRgpStatus/>", "")
        .put(
            "domainStatuses.csv",
            "one.example,ok,,\ntwo.example,ok,,\nxn--bcher-kva.example,ok,,\n",
        )
        .manifest("<csvContact:fStreet index=\"0\"/>", "")
        .manifest("<csvContact:fStreet index=\"1\"/>", "")
        .put(
            "contactPostal.csv",
            "con-1,int,Desk,Oslo,NO\ncon-2,int,Shop,Bonn,DE\n",
        );
    deposit.check().passes();
}

#[test]
fn a_files_attributes_can_be_applied() {
    for (attributes, words) in [
        (
            "compression=\"bzip2\"",
            "the compression \"bzip2\" is not supported",
        ),
        (
            "encoding=\"EBCDIC\"",
            "the encoding \"EBCDIC\" is not known",
        ),
        (
            "cksumAlg=\"MD5\" cksum=\"00\"",
            "the checksum algorithm \"MD5\" is not supported",
        ),
        ("cksumAlg=\"CRC32\"", "cksumAlg is given without a cksum"),
    ] {
        let fault = format!("RDE_INVALID_CSV_DEFINITION manifest {words}");
        sound()
            .declare("host.csv", attributes)
            .check()
            .fails(&[&fault])
            .at(">host.csv<");
    }
}

#[test]
fn a_separator_is_one_character_but_no_quote_or_line_end() {
    for separator in ["&quot;", "&#10;"] {
        let checked = sound()
            .define("host", ">", &format!(" sep=\"{separator}\">"))
            .check();
        checked
            .fails(&["RDE_INVALID_CSV_DEFINITION manifest cannot be the separator"])
            .at("sep=");
    }
    let escape = sound()
        .define("host", ">", " sep=\"\\t\">")
        .change("host.csv", |rows| rows.replace(',', "\t"));
    escape
        .check()
        .fails(&["RDE_SCHEMA_VALIDATION_ERROR manifest sep"])
        .at("sep=");
}

#[test]
fn street_lines_are_numbered_within_each_form() {
    let second = |attributes: &str| sound().manifest("index=\"1\"", attributes).check();
    second("index=\"3\"")
        .fails(&["RDE_INVALID_CSV_DEFINITION manifest must be 0, 1 or 2"])
        .at("index=\"3\"");
    second("index=\"0\"")
        .fails(&["RDE_INVALID_CSV_DEFINITION manifest two fStreet fields have the index 0"]);
    second("index=\"0\" isLoc=\"true\"").passes();
    second("").fails(&["RDE_SCHEMA_VALIDATION_ERROR manifest index"]);
}

#[test]
fn is_loc_overrides_the_form_of_the_row() {
    let int = sound().edit("contactPostal.csv", "Oslo", "Tromsø");
    int.check()
        .warns(&["RDE_INT_ADDRESS_NOT_ASCII contactPostal.csv:1:fCity Tromsø"]);
    int.manifest("fCity/", "fCity isLoc=\"true\"/")
        .check()
        .passes();
    let loc = sound().manifest("fCity/", "fCity isLoc=\"false\"/");
    loc.check()
        .warns(&["RDE_INT_ADDRESS_NOT_ASCII contactPostal.csv:2:fCity Köln"]);
    let registrar = sound().edit("registrar.csv", "Graz", "Wörgl");
    registrar
        .check()
        .warns(&["RDE_INT_ADDRESS_NOT_ASCII registrar.csv:2:fCity Wörgl"]);
}

#[test]
fn a_type_in_the_manifest_replaces_the_default() {
    sound()
        .manifest("fVoice/", "fVoice type=\"boolean\"/")
        .check()
        .fails(&["RDE_INVALID_CSV contact.csv:1:fVoice must be true"]);
    for (attributes, good, bad) in [
        ("type=\"unsignedByte\"", "255", "256"),
        ("type=\"xs:date\"", "2024-02-29", "2023-02-29"),
        ("type=\"eppcom:roidType\"", "X-Y", "XY"),
        ("type=\"eppcom\\:roidType\"", "X-Y", "XY"),
        ("type=\"secDNS:keyType\"", "AA==", "A"),
        ("type=\"host:addrType\"", "::1", "::"),
        (
            "xmlns:c=\"urn:ietf:params:xml:ns:contact-1.0\" type=\"c:ccType\"",
            "NO",
            "NOR",
        ),
    ] {
        let with = |value| {
            sound().column(
                "NNDN",
                &format!("<rdeCsv:fCustom name=\"x\" {attributes}/>"),
                value,
            )
        };
        with(good).check().passes();
        with(bad)
            .check()
            .fails(&["RDE_INVALID_CSV NNDN.csv:1:fCustom but must"]);
    }
}

#[test]
fn a_type_is_a_simple_one_of_the_profile() {
    let typed = |attributes: &str| {
        sound()
            .manifest("fVoice/", &format!("fVoice {attributes}/"))
            .check()
    };
    for name in [
        "phone",
        "contact:phoneType",
        "contact:addrType",
        "anyType",
        "",
    ] {
        let checked = typed(&format!("type=\"{name}\""));
        checked
            .fails(&["RDE_INVALID_CSV_DEFINITION manifest is not a simple type"])
            .at("fVoice");
    }
    typed("type=\"x:phone\"")
        .fails(&["RDE_INVALID_CSV_DEFINITION manifest a prefix that is not declared"]);
    typed("xmlns:x=\"urn:example:x\" type=\"x:phone\"")
        .fails(&["RDE_UNAPPROVED_EXTENSION manifest belongs to urn:example:x"]);
}

#[test]
fn an_unknown_table_is_checked_by_type_and_parent() {
    let notes = table(
        "domainNotes",
        "csvDomain:fName parent=\"true\", rdeCsv:fUpDate",
        "notes.csv",
    );
    let deposit = sound().manifest(
        "</csvDomain:contents>",
        &format!("{notes}</csvDomain:contents>"),
    );
    let with = |rows: &str| deposit.clone().put("notes.csv", rows).check();
    let unknown = "RDE_CSV_TABLE_UNKNOWN manifest no table \"domainNotes\" for domain objects";
    with("one.example,\n").warns(&[unknown]).at("domainNotes");
    with("one.example,soon\n").fails(&[unknown, "RDE_INVALID_CSV notes.csv:1:fUpDate"]);
    with("lost.example,\n").fails(&[
        unknown,
        "RDE_CSV_ROW_WITHOUT_PARENT notes.csv:1 domain lost.example",
    ]);
}

#[test]
fn a_standard_table_under_another_name_fails() {
    for (table, name) in [
        ("NNDN", "nndn"),
        ("domainNameServers", "domainNameservers"),
        ("domainNameServers", "delegations"),
        ("domainNameServersAddresses", "domainNameServerAddresses"),
        ("domainContacts", "domain_contacts"),
        ("dnssec", "domainDnssec"),
        ("hostAddresses", "hostAdresses"),
        ("contactDisclose", "contactDisclosure"),
    ] {
        let deposit = sound().manifest(&format!("name=\"{table}\""), &format!("name=\"{name}\""));
        let hint = format!("manifest it seems to be \"{table}\"");
        deposit
            .check()
            .fails(&[&format!("RDE_CSV_TABLE_UNKNOWN {hint}")])
            .at(name);
        rst2(deposit, "maximum").fails(&[&format!("RDE_INVALID_CSV {hint}")]);
    }
    sound()
        .column("domainContacts", "<rdeCsv:fCustom/>", "own")
        .manifest("\"domainContacts\"", "\"domainContact\"")
        .check()
        .fails(&["RDE_CSV_TABLE_UNKNOWN manifest it seems to be \"domainContacts\""]);
}

#[test]
fn a_standard_table_stands_with_its_own_objects() {
    let with = |name: &str, fields: &str| {
        let end = "</csvContact:contents>";
        let table = table(name, fields, "more.csv");
        sound()
            .manifest(end, &format!("{table}{end}"))
            .put("more.csv", "")
            .check()
    };
    with("hostStatuses", "rdeCsv:fRoid, csvHost:fStatus")
        .fails(&["RDE_CSV_TABLE_UNKNOWN manifest belongs with the hosts"]);
    with("contactNotes", "csvContact:fId, rdeCsv:fUpDate")
        .warns(&["RDE_CSV_TABLE_UNKNOWN manifest contactNotes"]);
}
