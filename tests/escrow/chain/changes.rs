//! What deletions and updates do to the rebuilt registry.

use super::*;

#[test]
fn what_is_still_used_cannot_be_deleted() {
    struct Deletion<'a> {
        kind: &'a str,
        key: &'a str,
        value: &'a str,
        left: u64,
        fault: &'a str,
    }
    let deletions = [
        Deletion {
            kind: "Host",
            key: "name",
            value: "NS1.one.example",
            left: 1,
            fault: "RDE_DOMAIN_HAS_MISSING_NAMESERVER",
        },
        Deletion {
            kind: "Host",
            key: "roid",
            value: "H1-EXAMPLE",
            left: 1,
            fault: "RDE_DOMAIN_HAS_MISSING_NAMESERVER",
        },
        Deletion {
            kind: "Contact",
            key: "id",
            value: "con-1",
            left: 1,
            fault: "RDE_DOMAIN_HAS_INVALID_REGISTRANT",
        },
        Deletion {
            kind: "IDN",
            key: "id",
            value: "de",
            left: 0,
            fault: "RDE_IDN_OBJECT_MISSING",
        },
    ];
    for Deletion {
        kind,
        key,
        value,
        left,
        fault,
    } in deletions
    {
        let outcome = check_chain(&[
            XML,
            &recount(&diff(5, 4, &delete(kind, key, value), ""), kind, left),
        ]);
        outcome.ends(
            "pass fail",
            REFERENCES,
            &[&format!("{fault}: not in the rebuilt registry")],
        );
        assert_eq!(outcome.faults()[0]["file"], format!("{NAME}.xml"));
    }
}

#[test]
fn a_deleted_or_replaced_domain_releases_what_it_used() {
    let unused = delete("Host", "roid", "H1-EXAMPLE") + &delete("Contact", "id", "con-1");
    let fewer = |xml: &str| recount(&recount(xml, "Host", 1), "Contact", 1);
    let deleted = diff(
        5,
        4,
        &(delete("Domain", "name", "ONE.example") + &unused),
        "",
    );
    check_chain(&[XML, &fewer(&recount(&deleted, "Domain", 2))]).ends("pass pass", "", &[]);
    check_chain(&[
        XML,
        &fewer(&diff(5, 4, &unused, &domain("one.example", "D1"))),
    ])
    .ends("pass pass", "", &[]);
}

#[test]
fn a_deleted_object_may_be_created_again() {
    let gone = delete("Domain", "name", "two.example");
    let again = domain("two.example", "D9");
    check_chain(&[XML, &diff(5, 4, &gone, &again)]).ends("pass pass", "", &[]);
    check_chain(&[
        XML,
        &recount(&diff(5, 4, &gone, ""), "Domain", 2),
        &diff(6, 5, "", &again),
    ])
    .ends("pass pass pass", "", &[]);
    let host = object("host", "H1-").replace("H1-", "H9-");
    let replaced = diff(5, 4, &delete("Host", "name", "ns1.one.example"), &host);
    check_chain(&[
        XML,
        &replaced,
        &diff(6, 5, &delete("Host", "roid", "H1-EXAMPLE"), ""),
    ])
    .ends("pass pass pass", "", &["RDE_DELETED_OBJECT_MISSING"]);
}

#[test]
fn a_renamed_host_is_known_by_its_new_name_only() {
    let renamed = |tag, mark| object(tag, mark).replace("ns1.one", "ns2.one");
    check_chain(&[XML, &diff(5, 4, "", &renamed("host", "H1-"))]).ends(
        "pass fail",
        REFERENCES,
        &["RDE_DOMAIN_HAS_MISSING_NAMESERVER: ns1.one.example"],
    );
    let rename = diff(
        5,
        4,
        "",
        &(renamed("host", "H1-") + &renamed("domain", "D1-")),
    );
    let deleting = |name| diff(6, 5, &delete("Host", "name", name), "");
    check_chain(&[XML, &rename, &deleting("ns1.one.example")]).ends(
        "pass pass pass",
        "",
        &["RDE_DELETED_OBJECT_MISSING"],
    );
    check_chain(&[
        XML,
        &rename,
        &recount(&deleting("ns2.one.example"), "Host", 1),
    ])
    .ends(
        "pass pass fail",
        REFERENCES,
        &["RDE_DOMAIN_HAS_MISSING_NAMESERVER: ns2.one.example"],
    );
}

#[test]
fn two_hosts_may_swap_names() {
    let swapped =
        object("host", "H1-").replace("H1-", "H2-") + &object("host", "H2-").replace("H2-", "H1-");
    check_chain(&[XML, &diff(5, 4, "", &swapped)]).ends("pass pass", "", &[]);
}
