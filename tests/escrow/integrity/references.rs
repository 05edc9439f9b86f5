//! IntegrityReferences.

use crate::kit::*;
use crate::support::*;

const CASE: &str = "IntegrityReferences";

/// Edits that each name something absent, with the code that they raise.
pub fn dangling() -> Vec<(String, &'static str)> {
    let after = |end: &str, more: &str| edit(XML, end, &format!("{more}{end}"));
    let transfer = |requester: &str, actor: &str| {
        let data = element(XML, "trnData", "")
            .replace("reg-south", requester)
            .replace("reg-north", actor);
        after("</contact>\n    <contact", &data)
    };
    let contact = |more: &str| after("</contact>\n    <contact", more);
    let sponsor = |tag, mark| {
        edit(
            XML,
            object(tag, mark),
            &object(tag, mark).replace("reg-south", "lost"),
        )
    };
    vec![
        (
            edit(XML, "<registrant>con-1", "<registrant>lost"),
            "RDE_DOMAIN_HAS_INVALID_REGISTRANT",
        ),
        (
            edit(XML, "\"tech\">con-2", "\"tech\">lost"),
            "RDE_DOMAIN_HAS_MISSING_CONTACT",
        ),
        (
            edit(XML, "hostObj>ns1.one", "hostObj>lost.one"),
            "RDE_DOMAIN_HAS_MISSING_NAMESERVER",
        ),
        (
            edit(XML, "<idnTableId>de", "<idnTableId>lost"),
            "RDE_IDN_OBJECT_MISSING",
        ),
        (
            edit(XML, "<clID>reg-north", "<clID>lost"),
            "RDE_DOMAIN_HAS_INVALID_CLID",
        ),
        (
            edit(XML, "<crRr>reg-north", "<crRr>lost"),
            "RDE_DOMAIN_HAS_INVALID_CRRR",
        ),
        (
            after("<secDNS>", "<upRr>lost</upRr>"),
            "RDE_DOMAIN_HAS_INVALID_UPRR",
        ),
        (
            edit(XML, "<reRr>reg-south", "<reRr>lost"),
            "RDE_DOMAIN_HAS_INVALID_RERR",
        ),
        (
            edit(XML, "<acRr>reg-north", "<acRr>lost"),
            "RDE_DOMAIN_HAS_INVALID_ACRR",
        ),
        (sponsor("host", "H2-"), "RDE_HOST_HAS_INVALID_CLID"),
        (
            after("</host>", "<crRr>lost</crRr>"),
            "RDE_HOST_HAS_INVALID_CRRR",
        ),
        (
            after("</host>", "<upRr>lost</upRr>"),
            "RDE_HOST_HAS_INVALID_UPRR",
        ),
        (sponsor("contact", "C2-"), "RDE_CONTACT_HAS_UNKNOWN_CLID"),
        (contact("<crRr>lost</crRr>"), "RDE_CONTACT_HAS_UNKNOWN_CRRR"),
        (contact("<upRr>lost</upRr>"), "RDE_CONTACT_HAS_UNKNOWN_UPRR"),
        (
            transfer("lost", "reg-north"),
            "RDE_CONTACT_HAS_UNKNOWN_RERR",
        ),
        (
            transfer("reg-south", "lost"),
            "RDE_CONTACT_HAS_UNKNOWN_ACRR",
        ),
        (
            after("<nameState>", "<idnTableId>lost</idnTableId>"),
            "RDE_IDN_OBJECT_MISSING",
        ),
    ]
}

#[test]
fn whatever_an_object_names_is_present() {
    for (xml, code) in dangling() {
        let outcome = check(&xml);
        outcome.fails(CASE, &[&format!("{code}: lost")]);
        assert_eq!(outcome.faults()[0]["line"], line_of(&xml, "lost"), "{code}");
    }
}

#[test]
fn a_finding_names_the_object_that_refers() {
    let outcome = check(&recount(&edit(XML, object("host", "H2-"), ""), "Host", 1));
    outcome.fails(
        CASE,
        &["RDE_DOMAIN_HAS_MISSING_NAMESERVER: ns.example.net"; 2],
    );
    let objects: Vec<_> = outcome
        .faults()
        .iter()
        .map(|fault| fault["object"].as_str().unwrap())
        .collect();
    assert_eq!(objects, ["domain one.example", "domain two.example"]);
}

#[test]
fn objects_may_come_in_any_order() {
    let first = object("domain", "D1-");
    check(&append(&edit(XML, first, ""), first)).passes(&[]);
}

#[test]
fn names_compare_without_case_and_ids_with_it() {
    check(&edit(XML, "hostObj>ns1.one", "hostObj>\n NS1.One")).passes(&[]);
    check(&edit(XML, "<registrant>con-1", "<registrant>\tcon-1 ")).passes(&[]);
    check(&edit(XML, "<registrant>con-1", "<registrant>CON-1"))
        .fails(CASE, &["RDE_DOMAIN_HAS_INVALID_REGISTRANT: CON-1"]);
}

#[test]
fn an_object_of_another_type_does_not_answer() {
    check(&edit(XML, "<registrant>con-1", "<registrant>reg-north"))
        .fails(CASE, &["RDE_DOMAIN_HAS_INVALID_REGISTRANT"]);
    check(&edit(XML, "hostObj>ns1.one.example", "hostObj>H1-EXAMPLE"))
        .fails(CASE, &["RDE_DOMAIN_HAS_MISSING_NAMESERVER"]);
}

#[test]
fn the_objects_are_not_checked_while_the_content_fails() {
    let xml = edit(
        &edit(XML, "<gurid>9995", "<gurid>x"),
        "<registrant>con-1",
        "<registrant>lost",
    );
    let invalid = "RDE_SCHEMA_VALIDATION_ERROR";
    assert_eq!(
        check(&xml)
            .fails("DataEscrowContent01", &[invalid])
            .status(CASE),
        "blocked"
    );
    run_files(&Desk::new(), &[(NAME, &xml)], "--keep-going").fails(
        "DataEscrowContent01 IntegrityReferences",
        &[invalid, "RDE_DOMAIN_HAS_INVALID_REGISTRANT"],
    );
}

#[test]
fn an_object_that_the_schema_refuses_gets_no_advice_on_csv() {
    let xml = cut(&cut(XML, "roid"), "clID");
    run_files(&Desk::new(), &[(NAME, &xml)], "--keep-going")
        .fails("DataEscrowContent01", &["RDE_SCHEMA_VALIDATION_ERROR"]);
}

#[test]
fn a_host_under_the_tld_lies_in_a_domain() {
    const ORPHAN: &str = "RDE_HOST_HAS_MISSING_DOMAIN";
    let renamed = |host| check(&XML.replace("ns1.one.example", host));
    renamed("a.b.ONE.example").passes(&[]);
    renamed("one.example").passes(&[]);
    renamed("ns1.lost.example").passes(&[ORPHAN]);
    let deleted = diff(5, 4, &delete("Domain", "name", "one.example"), "");
    check_chain(&[XML, &recount(&deleted, "Domain", 2)]).ends("pass pass", "", &[ORPHAN]);
}

#[test]
fn an_original_name_is_a_domain() {
    const DANGLING: &str = "RDE_ORIGINAL_NAME_MISSING: two.example";
    for before in ["<status s=\"inactive\"/>", "<nameState>"] {
        let xml = edit(
            XML,
            before,
            &format!("<originalName>TWO.example</originalName>{before}"),
        );
        check(&xml).passes(&[]);
        check(&edit(&xml, ">two.example", ">six.example")).passes(&[DANGLING]);
        let deleted = diff(5, 4, &delete("Domain", "name", "two.example"), "");
        check_chain(&[&xml, &recount(&deleted, "Domain", 2)]).ends("pass pass", "", &[DANGLING]);
    }
}

#[test]
fn deleting_what_is_not_there_is_a_warning() {
    const ABSENT: &str = "RDE_DELETED_OBJECT_MISSING";
    for (object, key, value) in [
        ("Domain", "name", "lost.example"),
        ("Host", "name", "ns.lost.example"),
        ("Host", "roid", "H9-EXAMPLE"),
        ("Contact", "id", "con-9"),
        ("Registrar", "id", "reg-west"),
        ("IDN", "id", "fr"),
        ("NNDN", "aName", "lost.example"),
    ] {
        let deleted = diff(5, 4, &delete(object, key, value), "");
        check_chain(&[XML, &deleted]).ends("pass pass", "", &[&format!("{ABSENT}: {value}")]);
    }
    let gone = delete("Domain", "name", "two.example");
    let first = recount(&diff(5, 4, &gone.repeat(2), ""), "Domain", 2);
    let again = recount(&diff(6, 5, &gone, ""), "Domain", 2);
    check_chain(&[XML, &first, &again]).ends("pass pass pass", "", &[ABSENT]);
    check_chain(&[&again]).ends("incomplete", "", &[]);
}

#[test]
fn an_incremental_deposit_may_delete_what_an_earlier_one_added() {
    let added = recount(&incr(5, 4, "", &domain("six.example", "D6")), "Domain", 4);
    let gone = delete("Domain", "name", "six.example");
    check_chain(&[XML, &added, &incr(6, 4, &gone, ""), &incr(7, 4, &gone, "")]).ends(
        "pass pass pass pass",
        "",
        &[],
    );
    check_chain(&[XML, &incr(6, 4, &gone, "")]).ends(
        "pass pass",
        "",
        &["RDE_DELETED_OBJECT_MISSING"],
    );
}
