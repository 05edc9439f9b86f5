//! An extension's fields and tables, whose schema comes with `--schemas`.

use super::{Checked, Deposit, sound, table};
use crate::kit::Desk;

const SCHEMA: &str = r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:example:bundle"
    xmlns:own="urn:example:bundle" xmlns:rde="urn:ietf:params:xml:ns:rde-1.0"
    xmlns:rdeCsv="urn:ietf:params:xml:ns:rdeCsv-1.0" elementFormDefault="qualified">
  <import namespace="urn:ietf:params:xml:ns:rde-1.0"/>
  <import namespace="urn:ietf:params:xml:ns:rdeCsv-1.0"/>
  <element name="contents" substitutionGroup="rde:content">
    <complexType><complexContent><extension base="rde:contentType">
      <sequence><element ref="rdeCsv:csv" maxOccurs="unbounded"/></sequence>
    </extension></complexContent></complexType>
  </element>
  <element name="fId" type="rdeCsv:fClIDRequiredType" substitutionGroup="rdeCsv:field"/>
  <element name="fTier" substitutionGroup="rdeCsv:field">
    <complexType><complexContent><extension base="rdeCsv:fieldRequiredType">
      <attribute name="type" type="token" default="own\:tierType"/>
    </extension></complexContent></complexType>
  </element>
  <simpleType name="tierType">
    <restriction base="token"><enumeration value="basic"/><enumeration value="premium"/></restriction>
  </simpleType>
</schema>"#;

/// The sound deposit, with the prefix `b` declared for the extension.
fn extended() -> Deposit {
    sound().manifest("xmlns:rde=", "xmlns:b=\"urn:example:bundle\" xmlns:rde=")
}

/// Validates with the extension's schema in the profile.
fn approved(deposit: Deposit) -> Checked {
    deposit
        .put("schemas/bundle.xsd", SCHEMA)
        .check_on(&Desk::new(), "--schemas in/schemas")
}

/// Two bundles, and a child table that ties them to domains.
fn bundles() -> Deposit {
    let tables = table(
        "member",
        "b:fId parent=\"true\", csvDomain:fName parent=\"true\"",
        "member.csv",
    ) + &table("bundle", "b:fId, b:fTier", "bundle.csv");
    extended()
        .manifest(
            "</rde:rdeMenu>",
            "<rde:objURI>urn:example:bundle</rde:objURI></rde:rdeMenu>",
        )
        .manifest(
            "</rdeHeader:tld>",
            "</rdeHeader:tld><rdeHeader:count uri=\"urn:example:bundle\">2</rdeHeader:count>",
        )
        .manifest(
            "</rde:contents>",
            &format!("<b:contents>{tables}</b:contents></rde:contents>"),
        )
        .put("bundle.csv", "bun-1,basic\nbun-2,premium\n")
        .put(
            "member.csv",
            "bun-1,one.example\nbun-1,two.example\nbun-2,two.example\n",
        )
}

#[test]
fn an_extensions_field_needs_its_schema() {
    let deposit = extended().column("NNDN", "<b:fTier/>", "basic");
    deposit
        .check()
        .fails(&["RDE_UNAPPROVED_EXTENSION manifest urn:example:bundle"])
        .at("b:fTier");
    approved(deposit).passes();
}

#[test]
fn an_extensions_field_has_its_own_defaults() {
    let with = |field: &str, value: &str| approved(extended().column("NNDN", field, value));
    with("<b:fTier/>", "gold").fails(&["RDE_INVALID_CSV NNDN.csv:1:fTier premium"]);
    with("<b:fTier/>", "").fails(&["RDE_INVALID_CSV NNDN.csv:1:fTier is required"]);
    with("<b:fTier isRequired=\"false\"/>", "").passes();
    with("<b:fTier type=\"token\"/>", "gold").passes();
    with("<rdeCsv:fCustom type=\"b:tierType\"/>", "gold")
        .fails(&["RDE_INVALID_CSV NNDN.csv:1:fCustom premium"]);
}

#[test]
fn an_extensions_tables_are_read_and_counted() {
    assert_eq!(
        approved(bundles()).passes().facts()["objects"]["urn:example:bundle"],
        2
    );
    approved(bundles().edit("bundle.csv", "premium", "gold"))
        .fails(&["RDE_INVALID_CSV bundle.csv:2:fTier"]);
    approved(bundles().without("member.csv")).fails(&["RDE_MISSING_FILES manifest member.csv"]);
    approved(bundles().edit("bundle.csv", "\n", "\nbun-3,basic\n"))
        .fails(&["RDE_OBJECT_COUNT_MISMATCH manifest counts 2 objects of urn:example:bundle"]);
}

#[test]
fn an_extensions_child_rows_have_their_parents() {
    approved(
        bundles()
            .edit("member.csv", "bun-2", "bun-9")
            .edit("member.csv", "one.", "lost."),
    )
    .fails(&[
        "RDE_CSV_ROW_WITHOUT_PARENT member.csv:1 domain lost.example",
        "RDE_CSV_ROW_WITHOUT_PARENT member.csv:3 bun-9",
    ]);
}

#[test]
fn a_password_that_its_type_refuses_is_not_shown() {
    let checked = extended()
        .column("NNDN", "<b:fAuthInfo/>", "hunter2")
        .put("schemas/bundle.xsd", SCHEMA.replace("fTier", "fAuthInfo"))
        .check_on(&Desk::new(), "--schemas in/schemas");
    let report = &checked.outcome.stdout;
    let message = checked.outcome.faults()[0]["message"].as_str().unwrap();
    assert!(
        message.starts_with("fAuthInfo is \"********\""),
        "{message}"
    );
    assert!(!report.contains("hunter2"), "{report}");
}
