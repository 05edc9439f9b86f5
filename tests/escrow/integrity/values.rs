//! IntegrityValues.

use crate::kit::*;
use crate::support::*;

const CASE: &str = "IntegrityValues";

#[test]
fn a_domain_name_is_valid_and_under_the_tld() {
    let named = |name: &str| check(&edit(XML, ">two.example<", &format!(">{name}<")));
    for name in ["TWO.Example", "a.b.example", "xn--strae-oqa.example"] {
        named(name).passes(&[]);
    }
    for (name, words) in [
        ("two.test", "not under the TLD"),
        ("two.counterexample", "not under the TLD"),
        ("example", "only one label"),
        ("two.example.", "ends in a dot"),
        ("t_o.example", "not a letter"),
        ("-two.example", "hyphen"),
        ("zwölf.example", "xn--zwlf-6qa.example"),
        ("xn--n3h.example", "not a valid A-label"),
    ] {
        named(name).fails(CASE, &[&format!("RDE_DOMAIN_HAS_INVALID_NAME: {words}")]);
    }
}

#[test]
fn the_names_of_hosts_and_nndns_are_valid() {
    check(&XML.replace("ns.example.net", "ns..net"))
        .fails(CASE, &["RDE_HOST_HAS_INVALID_NAME: empty label"]);
    for name in ["reserved", "reserved.test"] {
        check(&edit(XML, "reserved.example", name)).fails(CASE, &["RDE_NNDN_HAS_INVALID_NAME"]);
    }
}

#[test]
fn a_u_name_is_the_name_in_unicode() {
    check(&edit(XML, "bücher.example", "BÜCHER.example")).passes(&[]);
    for wrong in [
        "bucher.example",
        "bücher",
        "bücher.test",
        "xn--bcher-kva.example",
    ] {
        check(&edit(XML, "bücher.example", wrong))
            .fails(CASE, &["RDE_UNAME_MISMATCH: bücher.example"]);
    }
    check(&edit(XML, "bücher.example", "bu\u{308}cher.example")).fails(
        CASE,
        &[r"RDE_UNAME_MISMATCH: it is bu\u{308}cher.example, but must be b\u{fc}cher.example"],
    );
    check(&edit(
        XML,
        "</aName>",
        "</aName><uName>réservé.example</uName>",
    ))
    .fails(CASE, &["RDE_UNAME_MISMATCH"]);
}

#[test]
fn an_address_is_of_the_version_stated() {
    check(&edit(XML, r#" ip="v4""#, "")).passes(&[]);
    for (old, new, words) in [
        ("192.0.2.53", "192.0.2.256", "not an IP address"),
        ("2001:db8::53", "2001:db8::53/64", "not an IP address"),
        (r#" ip="v6""#, "", "not marked v6"),
        (r#"ip="v4""#, r#"ip="v6""#, "is marked v6"),
    ] {
        check(&edit(XML, old, new)).fails(
            CASE,
            &[&format!("RDE_HOST_HAS_INVALID_IP_ADDRESS: {words}")],
        );
    }
}

#[test]
fn a_host_attribute_has_a_valid_name_and_address() {
    let with = |name: &str, address: &str| {
        let ns = format!(
            "<ns><domain:hostAttr><domain:hostName>{name}</domain:hostName>\
             <domain:hostAddr>{address}</domain:hostAddr></domain:hostAttr></ns>"
        );
        check(&edit(XML, element(XML, "ns", ""), &ns))
    };
    with("a.one.example", "192.0.2.1").passes(&[]);
    with("a one.example", "192.0.2.1").fails(
        CASE,
        &["RDE_DOMAIN_HAS_INVALID_HOST_ATTRIBUTE: name server"],
    );
    with("a.one.example", "192.0.2")
        .fails(CASE, &["RDE_DOMAIN_HAS_INVALID_HOST_ATTRIBUTE: not an IP"]);
}

#[test]
fn untidy_values_are_warnings() {
    let office =
        r#"</gurid><postalInfo type="loc"><addr><city>Oslo</city><cc>XY</cc></addr></postalInfo>"#;
    for (old, new, warning) in [
        (
            "2021-03-04T05:06:07Z",
            "2026-01-04T00:00:00Z",
            "RDE_DOMAIN_HAS_INVALID_CRDATE",
        ),
        (
            "2031-03-04T05:06:07Z",
            "2026-01-04T01:00:00+01:00",
            "RDE_DOMAIN_HAS_INVALID_EXDATE",
        ),
        (
            "<trDate>2024",
            "<trDate>2020",
            "RDE_DATES_OUT_OF_ORDER: trDate",
        ),
        (
            "<secDNS>",
            "<upDate>2020-01-01T00:00:00Z</upDate><secDNS>",
            "RDE_DATES_OUT_OF_ORDER: upDate",
        ),
        ("Oslo", "Tromsø", "RDE_INT_ADDRESS_NOT_ASCII: Tromsø"),
        (">NO<", ">UK<", "RDE_CONTACT_HAS_INVALID_CC"),
        ("desk@", "desk.", "RDE_CONTACT_HAS_INVALID_EMAIL"),
        ("</gurid>", office, "RDE_REGISTRAR_HAS_INVALID_CC"),
        (
            "</gurid>",
            "</gurid><email>none</email>",
            "RDE_REGISTRAR_HAS_INVALID_EMAIL",
        ),
        (" id=", r#" prevId="1" id="#, "RDE_PREVID_IN_FULL_DEPOSIT"),
        ("T00:00:00Z", "T00:00:00+00:00", "RDE_WATERMARK_NOT_UTC"),
    ] {
        check(&edit(XML, old, new)).passes(&[warning]);
    }
    check(&cut_all(XML, "addr")).passes(&["RDE_HOST_HAS_MISSING_IP_ADDRESS"]);
}

#[test]
fn a_contact_has_one_address_per_type() {
    let second = |mark| {
        check(&edit(
            XML,
            "<voice>",
            &format!("{}<voice>", element(XML, "postalInfo", mark)),
        ))
    };
    second("Köln").passes(&[]);
    second("Oslo").passes(&["RDE_CONTACT_HAS_MULTIPLE_POSTALINFO_TYPES"]);
}

#[test]
fn statuses_that_exclude_each_other_are_warnings() {
    let with = |tag: &str, statuses: &str| {
        let new: String = statuses
            .split(' ')
            .map(|status| format!(r#"<status s="{status}"/>"#))
            .collect();
        let old = object(tag, "");
        check(&edit(
            XML,
            old,
            &edit(old, element(old, "status", ""), &new),
        ))
    };
    with("host", "ok linked").passes(&[]);
    with("domain", "pendingDelete clientUpdateProhibited serverHold").passes(&[]);
    with("domain", "ok clientHold").passes(&["RDE_DOMAIN_HAS_INVALID_STATUS: ok is combined"]);
    with("domain", "pendingRenew pendingUpdate")
        .passes(&["RDE_DOMAIN_HAS_INVALID_STATUS: exclude each other"]);
    with("host", "pendingDelete serverDeleteProhibited").passes(&["RDE_HOST_HAS_INVALID_STATUS"]);
    with("contact", "ok pendingCreate").passes(&["RDE_CONTACT_HAS_INVALID_STATUS"]);
}

#[test]
fn a_domain_that_is_being_deleted_may_have_expired() {
    check(&edit(
        &edit(XML, "2031-", "2025-"),
        r#"s="ok""#,
        r#"s="pendingDelete""#,
    ))
    .passes(&[]);
}

#[test]
fn another_encoding_is_a_warning() {
    let desk = Desk::new();
    desk.write(
        "latin.xml",
        edit(XML, "UTF-8", "ISO-8859-1")
            .chars()
            .map(|c| c as u8)
            .collect::<Vec<u8>>(),
    );
    run(&desk, "latin.xml").passes(&["RDE_ENCODING_NOT_UTF8"]);
}
