//! Deposits that hold some objects as XML and others as CSV.

use super::*;

const XML_NNDN: &str = "<NNDN xmlns=\"urn:ietf:params:xml:ns:rdeNNDN-1.0\">\
    <aName>held.example</aName><nameState>withheld</nameState></NNDN>";

/// Replaces the tables of one kind by XML objects.
fn as_xml(deposit: Deposit, kind: &str, objects: &str) -> Deposit {
    deposit.change(MANIFEST, |xml| {
        let (before, rest) = xml.split_once(&format!("<csv{kind}:contents>")).unwrap();
        let (_, after) = rest.split_once(&format!("</csv{kind}:contents>")).unwrap();
        format!("{before}{objects}{after}")
            .replace(&format!("ns:csv{kind}"), &format!("ns:rde{kind}"))
    })
}

#[test]
fn references_cross_the_models() {
    let uri = "urn:ietf:params:xml:ns:rdeRegistrar-1.0";
    let registrar =
        |id: &str| format!("<registrar xmlns=\"{uri}\"><id>{id}</id><name>R</name></registrar>");
    let mixed = as_xml(
        sound(),
        "Registrar",
        &(registrar("reg-north") + &registrar("reg-south")),
    );
    let mixed = as_xml(mixed, "NNDN", XML_NNDN);
    mixed.check().passes();
    mixed
        .edit("host.csv", "reg-south", "reg-west")
        .manifest("held.example", "two.example")
        .check()
        .fails(&[
            "RDE_HOST_HAS_INVALID_CLID host.csv:2:fClID reg-west",
            "RDE_NNDN_CONFLICTS_WITH_DOMAIN manifest two.example",
        ]);
}

#[test]
fn one_type_of_object_has_one_model() {
    let uri = "urn:ietf:params:xml:ns:rdeNNDN-1.0";
    let deposit = sound()
        .manifest(
            "</rde:rdeMenu>",
            &format!("<rde:objURI>{uri}</rde:objURI></rde:rdeMenu>"),
        )
        .manifest(
            "</rdeHeader:header>",
            &format!(
                "<rdeHeader:count uri=\"{uri}\">1</rdeHeader:count></rdeHeader:header>{XML_NNDN}"
            ),
        );
    let fault = "RDE_OBJECT_HAS_MIXED_TYPES manifest NNDNs are escrowed both as XML and as CSV";
    deposit.check().fails(&[fault]).at("name=\"NNDN\"");
    rst2(deposit, "maximum").fails(&[fault]);
}
