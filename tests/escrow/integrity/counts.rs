//! IntegrityCounts.

use crate::kit::*;
use crate::support::*;

const CASE: &str = "IntegrityCounts";

/// Counts of `object`, one for each value of an attribute.
fn split(object: &str, attribute: &str, values: &[(&str, u64)]) -> String {
    values
        .iter()
        .map(|(value, total)| count(object, &format!(r#" {attribute}="{value}""#), *total))
        .collect()
}

/// One domain is under `co.example`, and one only seems to be.
fn with_third_level() -> String {
    edit(XML, ">two.example<", ">two.co.example<").replace("one.example<", "disco.example<")
}

#[test]
fn every_count_is_compared() {
    for (object, total) in TOTALS {
        for wrong in [total - 1, total + 1] {
            let xml = recount(XML, object, wrong);
            let outcome = check(&xml);
            outcome.fails(
                CASE,
                &[&format!(
                    "RDE_OBJECT_COUNT_MISMATCH: the deposit holds {total}"
                )],
            );
            assert_eq!(
                outcome.faults()[0]["line"],
                line_of(&xml, &count(object, "", wrong))
            );
        }
    }
}

#[test]
fn a_count_is_read_as_a_number() {
    check(&edit(XML, ">3</header:count>", ">\n +03\n</header:count>")).passes(&[]);
    check(&edit(XML, ">3</header:count>", ">-3</header:count>"))
        .fails(CASE, &["RDE_OBJECT_COUNT_MISMATCH: -3"]);
}

#[test]
fn every_object_is_counted() {
    for (object, _) in TOTALS {
        check(&with_counts(XML, object, "")).fails(CASE, &["RDE_UNEXPECTED_OBJECT: no count"]);
    }
}

#[test]
fn a_count_names_the_model_in_use() {
    check(&edit(
        XML,
        r#"uri="urn:ietf:params:xml:ns:rdeHost"#,
        r#"uri="urn:ietf:params:xml:ns:csvHost"#,
    ))
    .fails(
        CASE,
        &[
            "RDE_OBJECT_COUNT_MISMATCH: holds 0",
            "RDE_UNEXPECTED_OBJECT: 2 hosts",
        ],
    );
}

#[test]
fn the_unused_model_may_be_counted_as_zero() {
    let zero = count("Host", "", 0).replace("rdeHost", "csvHost");
    let both = |xml: &str, hosts| with_counts(xml, "Host", &(count("Host", "", hosts) + &zero));
    check_chain(&[&both(XML, 2), &both(&diff(5, 4, "", ""), 2)]).ends("pass pass", "", &[]);
    let mismatch = "RDE_OBJECT_COUNT_MISMATCH: holds 2";
    check_chain(&[XML, &both(&diff(5, 4, "", ""), 3)]).ends(
        "pass fail",
        CASE,
        &[mismatch, mismatch],
    );
}

#[test]
fn a_registrar_id_counts_what_that_registrar_sponsors() {
    let by = |object, values: &[_]| {
        check(&with_counts(
            XML,
            object,
            &split(object, "registrarId", values),
        ))
    };
    by("Domain", &[("9995", 2), ("09996", 1), ("1", 0)]).passes(&[]);
    for object in ["Host", "Contact", "Registrar"] {
        by(object, &[("9995", 1), ("9996", 1)]).passes(&[]);
    }
    by("Domain", &[("9995", 1), ("9996", 2)]).fails(
        CASE,
        &[
            "RDE_OBJECT_COUNT_MISMATCH: 1 domain of registrar 9995",
            "RDE_OBJECT_COUNT_MISMATCH: 9996",
        ],
    );
    by("Domain", &[("9995", 2)]).fails(
        CASE,
        &["RDE_UNEXPECTED_OBJECT: 1 domain, but they are outside"],
    );
}

#[test]
fn an_rcdn_counts_its_own_and_lower_levels() {
    let xml = with_third_level();
    let under = |values: &[_]| {
        check(&with_counts(
            &xml,
            "Domain",
            &split("Domain", "rcdn", values),
        ))
    };
    under(&[("example", 3), ("CO.example", 1), ("org.example", 0)]).passes(&[]);
    under(&[("example", 2), ("co.example", 1)])
        .fails(CASE, &["RDE_OBJECT_COUNT_MISMATCH: holds 3"]);
    under(&[("example", 3), ("co.example", 2)])
        .fails(CASE, &["RDE_OBJECT_COUNT_MISMATCH: under co.example"]);
    under(&[("co.example", 1)]).fails(CASE, &["RDE_UNEXPECTED_OBJECT: 2 domains"]);
}

#[test]
fn an_rcdn_counts_the_hosts_and_contacts_that_its_domains_use() {
    for object in ["Host", "Contact"] {
        let counts = |used| split(object, "rcdn", &[("example", 2), ("co.example", used)]);
        check(&with_counts(&with_third_level(), object, &counts(1))).passes(&[]);
        check(&with_counts(&with_third_level(), object, &counts(2)))
            .fails(CASE, &["RDE_OBJECT_COUNT_MISMATCH: holds 1"]);
    }
}

#[test]
fn rcdn_and_registrar_id_combine() {
    let counts = |north, south| {
        let parts = split(
            "Domain",
            r#"rcdn="co.example" registrarId"#,
            &[("9995", north), ("9996", south)],
        );
        with_counts(
            &with_third_level(),
            "Domain",
            &(count("Domain", "", 3) + &parts),
        )
    };
    check(&counts(0, 1)).passes(&[]);
    check(&counts(2, 1)).fails(
        CASE,
        &["RDE_OBJECT_COUNT_MISMATCH: under co.example of registrar 9995"],
    );
}

#[test]
fn a_transfer_moves_a_domain_between_counts() {
    let moved = diff(
        5,
        4,
        "",
        &object("domain", "two.example").replace("<clID>reg-south", "<clID>reg-north"),
    );
    let by = |values: &[_]| with_counts(&moved, "Domain", &split("Domain", "registrarId", values));
    check_chain(&[XML, &by(&[("9995", 3)])]).ends("pass pass", "", &[]);
    check_chain(&[XML, &by(&[("9995", 3), ("9996", 1)])]).ends(
        "pass fail",
        CASE,
        &["RDE_OBJECT_COUNT_MISMATCH: the rebuilt registry holds 0"],
    );
}

#[test]
fn an_rcdn_does_not_count_the_original_of_its_variant() {
    let status = "<status s=\"clientTransferProhibited\"/>";
    let xml = edit(
        &with_third_level(),
        status,
        &format!("<originalName>disco.example</originalName>{status}"),
    );
    let counts = split("Domain", "rcdn", &[("example", 3), ("co.example", 1)]);
    check(&with_counts(&xml, "Domain", &counts)).passes(&[]);
}
