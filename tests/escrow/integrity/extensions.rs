//! The objects that a profile adds with `--schemas`: new ones, and ones that stand in for a domain.

use crate::kit::*;
use crate::support::*;

const COUNTS: &str = "IntegrityCounts";
const NOTE: &str = r#"<note xmlns="urn:example:note"><id>n-1</id></note>"#;

/// Validates a chain under a profile with a note and a premium domain.
fn check_extended(deposits: &[&str]) -> Outcome {
    let desk = Desk::new();
    struct Extension<'a> {
        name: &'a str,
        head: &'a str,
        base: &'a str,
        child: &'a str,
    }
    let extensions = [
        Extension {
            name: "note",
            head: "rde:content",
            base: "rde:contentType",
            child: "id",
        },
        Extension {
            name: "premium",
            head: "d:abstractDomain",
            base: "d:abstractContentType",
            child: "name",
        },
    ];
    for Extension {
        name,
        head,
        base,
        child,
    } in extensions
    {
        let schema = format!(
            r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:example:{name}"
    xmlns:rde="urn:ietf:params:xml:ns:rde-1.0" xmlns:d="{domains}" elementFormDefault="qualified">
  <import namespace="urn:ietf:params:xml:ns:rde-1.0"/><import namespace="{domains}"/>
  <element name="{name}" substitutionGroup="{head}"><complexType><complexContent><extension base="{base}">
    <sequence><element name="{child}" type="token" minOccurs="0"/></sequence>
  </extension></complexContent></complexType></element>
</schema>"#,
            domains = uri("Domain"),
        );
        desk.write(&format!("xsd/{name}.xsd"), schema);
    }
    check_chain_at(&desk, deposits, "--schemas xsd")
}

/// `xml` with an extension's namespace in its menu.
fn listed(xml: &str, name: &str) -> String {
    edit(
        xml,
        "</rde:rdeMenu>",
        &format!("<rde:objURI>urn:example:{name}</rde:objURI></rde:rdeMenu>"),
    )
}

/// `xml` with an extension's namespace in its menu and a count in its header.
fn counted(xml: &str, name: &str, total: u64) -> String {
    let count =
        format!(r#"<header:count uri="urn:example:{name}">{total}</header:count></header:header>"#);
    edit(&listed(xml, name), "</header:header>", &count)
}

/// A domain as the extension's object, with a `name` of the extension's own.
fn premium(domain: &str) -> String {
    domain
        .replace("<domain ", r#"<x:premium xmlns:x="urn:example:premium" "#)
        .replace("</domain>", "<x:name>Gold tier</x:name></x:premium>")
}

/// The sound deposit, in which the domains of these ROIDs are premium ones.
fn with_premium(roids: &[&str]) -> String {
    let domains = roids.iter().map(|roid| object("domain", roid));
    domains.fold(XML.to_owned(), |xml, domain| {
        edit(&xml, domain, &premium(domain))
    })
}

#[test]
fn a_new_object_is_listed_and_counted() {
    let xml = append(XML, NOTE);
    let outcome = check_extended(&[&counted(&xml, "note", 1)]);
    assert_eq!(
        outcome.passes(&[]).json["runs"][0]["facts"]["objects"]["note"],
        1
    );
    check_extended(&[&counted(&xml, "note", 2)])
        .fails(COUNTS, &["RDE_OBJECT_COUNT_MISMATCH: urn:example:note"]);
    check_extended(&[&xml]).fails(
        "IntegrityHeader IntegrityCounts",
        &[
            "RDE_UNEXPECTED_OBJECT: the menu",
            "RDE_UNEXPECTED_OBJECT: no count",
        ],
    );
}

#[test]
fn a_policy_governs_a_new_object() {
    let required =
        policy("//x:note", "x:id").replace("scope=", r#"xmlns:x="urn:example:note" scope="#);
    let xml = counted(&append(XML, &(required + NOTE)), "note", 1);
    check_extended(&[&xml]).passes(&[]);
    check_extended(&[&edit(&xml, "<id>n-1</id>", "")])
        .fails("IntegrityPolicy", &["RDE_POLICY_ELEMENT_MISSING"]);
}

#[test]
fn the_count_of_a_new_object_cannot_be_followed_along_a_chain() {
    check_extended(&[
        &counted(&append(XML, NOTE), "note", 1),
        &counted(&diff(5, 4, "", ""), "note", 1),
    ])
    .ends("pass incomplete", "", &[])
    .because("cannot tell which objects this extension counts");
}

#[test]
fn a_stand_in_is_checked_as_a_domain() {
    let xml = with_premium(&["D1-"]);
    assert_eq!(
        check_extended(&[&xml]).passes(&[]).json["runs"][0]["facts"]["objects"]["domain"],
        3
    );
    check_extended(&[&edit(&xml, "<registrant>con-1", "<registrant>lost")]).fails(
        "IntegrityReferences",
        &["RDE_DOMAIN_HAS_INVALID_REGISTRANT"],
    );
    check_extended(&[&edit(&xml, ">two.example<", ">one.example<")])
        .fails("IntegrityUniqueness", &["RDE_DOMAIN_HAS_NON_UNIQUE_NAME"]);
}

#[test]
fn a_stand_in_is_counted_with_the_domains_or_apart() {
    let xml = counted(&with_premium(&["D1-"]), "premium", 1);
    check_extended(&[&xml]).passes(&[]);
    check_extended(&[&recount(&xml, "Domain", 2)]).passes(&[]);
    check_extended(&[&recount(&xml, "Domain", 1)]).fails(COUNTS, &["RDE_OBJECT_COUNT_MISMATCH"]);
    check_extended(&[&with_counts(&xml, "Domain", "")])
        .fails(COUNTS, &["RDE_UNEXPECTED_OBJECT: 2 domains"]);
}

#[test]
fn the_count_of_a_stand_in_is_followed_along_a_chain() {
    let unfit = "RDE_HEADER_UNFIT_FOR_REPORT: 2203";
    let renamed = |xml: &str, total| counted(&with_counts(xml, "Domain", ""), "premium", total);
    let full = renamed(&with_premium(&["D1-", "D2-", "D3-"]), 3);
    let changes = diff(5, 4, &delete("Domain", "name", "two.example"), "");
    check_extended(&[&full, &renamed(&changes, 2)]).ends("pass pass", "", &[unfit; 2]);
    check_extended(&[&full, &renamed(&changes, 3)]).ends(
        "pass fail",
        COUNTS,
        &[unfit, unfit, "RDE_OBJECT_COUNT_MISMATCH"],
    );
}

#[test]
fn the_share_of_a_stand_in_is_known_along_a_chain_only_if_the_counts_add_up() {
    let full = counted(&with_premium(&["D1-"]), "premium", 1);
    let later = counted(&diff(5, 4, "", ""), "premium", 1);
    check_extended(&[&full, &recount(&later, "Domain", 2)]).ends("pass pass", "", &[]);
    check_extended(&[&full, &later])
        .ends("pass incomplete", "", &[])
        .because("cannot tell which objects this extension counts");
}

#[test]
fn a_child_that_xsi_type_adds_is_not_taken_for_a_standard_one() {
    let changes = recount(
        &diff(5, 4, &delete("NNDN", "aName", "reserved.example"), ""),
        "NNDN",
        0,
    );
    struct Extension<'a> {
        tag: &'a str,
        schema: &'a str,
        base: &'a str,
        child: &'a str,
    }
    let extensions = [
        Extension {
            tag: "domain",
            schema: "rdeDomain",
            base: "abstractContentType",
            child: "contact",
        },
        Extension {
            tag: "host",
            schema: "rdeHost",
            base: "abstractContentType",
            child: "addr",
        },
        Extension {
            tag: "ns",
            schema: "domain",
            base: "nsType",
            child: "hostObj",
        },
        Extension {
            tag: "contact:addr",
            schema: "contact",
            base: "addrType",
            child: "cc",
        },
        Extension {
            tag: "header:header",
            schema: "rdeHeader",
            base: "contentType",
            child: "tld",
        },
        Extension {
            tag: "rde:rdeMenu",
            schema: "rde",
            base: "rdeMenuType",
            child: "objURI",
        },
        Extension {
            tag: "delete",
            schema: "rdeNNDN",
            base: "deleteType",
            child: "aName",
        },
    ];
    for Extension {
        tag,
        schema,
        base,
        child,
    } in extensions
    {
        let desk = Desk::new();
        let namespace = format!("urn:ietf:params:xml:ns:{schema}-1.0");
        desk.write(
            "xsd/desk.xsd",
            format!(
                r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:example:desk"
    xmlns:b="{namespace}" elementFormDefault="qualified"><import namespace="{namespace}"/>
  <complexType name="own"><complexContent><extension base="b:{base}">
    <sequence><element name="{child}" type="token"/></sequence>
  </extension></complexContent></complexType>
</schema>"#
            ),
        );
        let extend = |xml: &str| {
            let attributes = r#" xmlns:x="urn:example:desk" xsi:type="x:own"
                xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance""#;
            xml.replace(&format!("<{tag} "), &format!("<{tag}{attributes} "))
                .replace(&format!("<{tag}>"), &format!("<{tag}{attributes}>"))
                .replace(
                    &format!("</{tag}>"),
                    &format!("<x:{child}>abuse desk</x:{child}></{tag}>"),
                )
        };
        let deposits = [extend(XML), extend(&changes)];
        assert!(deposits.concat().contains("x:own"), "{tag}");
        check_chain_at(&desk, &[&deposits[0], &deposits[1]], "--schemas xsd").ends(
            "pass pass",
            "",
            &[],
        );
    }
}
