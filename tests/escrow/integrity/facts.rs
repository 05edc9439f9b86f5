//! The facts that the report gives of a deposit.

use serde_json::json;

use crate::kit::*;
use crate::support::*;

#[test]
fn a_full_deposit_is_described() {
    let facts = json!({
        "path": format!("{NAME}.xml"), "size": XML.len(), "tld": "example",
        "id": "20260104001", "type": "FULL", "watermark": "2026-01-04T00:00:00Z",
        "objects": {"domain": 3, "host": 2, "contact": 2, "registrar": 2, "idnTable": 1, "NNDN": 1, "eppParams": 1},
        "domains_per_registrar": {"reg-north": 2, "reg-south": 1}, "registry_domains": 3,
    });
    assert_eq!(check(XML).json["runs"][0]["facts"], facts);
    assert_eq!(
        Desk::new().check_xml(XML, "").json["runs"][0]["facts"],
        facts
    );
}

#[test]
fn a_differential_deposit_is_described_by_its_own_contents() {
    let changes = diff(
        5,
        4,
        &delete("Domain", "name", "two.example"),
        &domain("new.example", "D9"),
    );
    let outcome = check_chain(&[XML, &changes]);
    let facts = &outcome.ends("pass pass", "", &[]).json["runs"][1]["facts"];
    assert_eq!(facts["type"], "DIFF");
    assert_eq!(facts["objects"], json!({"domain": 1}));
    assert_eq!(facts["domains_per_registrar"], json!({"reg-south": 1}));
}

#[test]
fn a_deposit_that_breaks_off_has_no_totals() {
    let outcome = check(&XML[..XML.find("<host ").unwrap()]);
    let facts = &outcome.json["runs"][0]["facts"];
    assert_eq!((outcome.exit, &facts["id"]), (1, &json!("20260104001")));
    assert_eq!(
        (&facts["objects"], &facts["domains_per_registrar"]),
        (&json!({}), &json!({}))
    );
}
