//! IntegrityPolicy.

use crate::kit::*;
use crate::support::*;

const CASE: &str = "IntegrityPolicy";
const MISSING: &str = "RDE_POLICY_ELEMENT_MISSING";

/// Validates the sound deposit with a further policy.
fn under(scope: &str, element: &str) -> Outcome {
    check(&append(XML, &policy(scope, element)))
}

/// The object of each fault.
fn faulty_objects(outcome: &Outcome) -> Vec<&str> {
    outcome
        .faults()
        .iter()
        .map(|fault| fault["object"].as_str().unwrap())
        .collect()
}

#[test]
fn a_policy_holds_whether_it_stands_first_or_last() {
    let last = cut(XML, "registrant");
    let first = format!("<rde:contents>{}", element(XML, "policy", ""));
    for xml in [
        &edit(&cut(&last, "policy"), "<rde:contents>", &first),
        &last,
    ] {
        assert_eq!(
            faulty_objects(check(xml).fails(CASE, &[MISSING])),
            ["domain one.example"]
        );
    }
    assert_eq!(
        check(&cut(&last, "policy")).passes(&[]).status(CASE),
        "skip"
    );
}

#[test]
fn a_scope_is_any_plain_path() {
    for scope in [
        "//c:contact",
        "/rde:deposit/rde:contents/c:contact",
        "/*/*/c:*",
        "//rde:contents//c:contact",
    ] {
        under(scope, "c:email").passes(&[]);
        assert_eq!(
            faulty_objects(under(scope, "c:voice").fails(CASE, &[MISSING])),
            ["contact con-2"]
        );
    }
    under("//c:contact", "c:voice | c:email").passes(&[]);
    under("//d:domain | //h:host", "d:crDate").fails(CASE, &[MISSING; 2]);
}

#[test]
fn a_nested_scope_binds_only_objects_that_have_it() {
    under("//d:domain/d:trnData", "d:acDate").passes(&[]);
    let outcome = under("//d:domain/d:trnData", "d:exDate");
    assert_eq!(
        faulty_objects(outcome.fails(CASE, &[MISSING])),
        ["domain two.example"]
    );
    under("//c:postalInfo/contact:addr", "contact:pc").fails(CASE, &[MISSING; 2]);
    under("//d:domain", "d:ns/domain:hostObj").fails(CASE, &[MISSING]);
}

#[test]
fn every_element_in_scope_must_comply() {
    let xml = append(XML, &policy("//h:addr", "@ip"));
    check(&xml).passes(&[]);
    check(&edit(&xml, r#" ip="v4""#, "")).fails(CASE, &[MISSING]);
}

#[test]
fn a_policy_may_require_a_type_of_object() {
    let xml = append(XML, &policy("//rde:contents", "n:NNDN"));
    check_chain(&[&xml, &diff(5, 4, "", "")]).ends("pass pass", "", &[]);
    check(&without(&xml, "NNDN", "NNDN")).fails(CASE, &[MISSING]);
    let deleted = recount(
        &diff(5, 4, &delete("NNDN", "aName", "reserved.example"), ""),
        "NNDN",
        0,
    );
    check_chain(&[&xml, &deleted]).ends("pass fail", CASE, &[MISSING]);
}

#[test]
fn a_usual_prefix_is_assumed_with_a_warning() {
    under("//rdeHost:host", "rdeHost:addr")
        .fails(CASE, &[MISSING, "RDE_POLICY_PREFIX_UNDECLARED: rdeHost"]);
}

#[test]
fn a_policy_that_names_nothing_known_fails() {
    under("//x:domain", "d:name").fails(CASE, &["RDE_POLICY_OBJECT_INVALID: prefix x"]);
    under("//d:domain", "d:owner").fails(CASE, &["RDE_POLICY_OBJECT_INVALID: d:owner"]);
    under("", "d:name").fails(CASE, &["RDE_POLICY_OBJECT_INVALID: empty"]);
}

#[test]
fn a_scope_that_misses_its_element_is_a_warning() {
    under("/rde:deposit/d:domain", "d:upDate").passes(&["RDE_POLICY_SELECTS_NOTHING"]);
}

#[test]
fn a_policy_that_cannot_be_evaluated_leaves_the_run_incomplete() {
    for scope in [
        "//d:domain[d:uName]",
        "//d:contact[1]",
        "//d:crRr[@client='desk']",
        "//d:contact[@type='a|b']",
        "//d:contact[@type='tech' or @type='admin']",
        "//d:contact[@type!='tech']",
        "/rde:deposit[@type='FULL']//d:domain",
        "//d:name/..",
        "//d:name/parent::d:domain",
        "/rde:deposit",
        "//rde:rdeMenu/rde:objURI",
        "//rde:deletes/*",
    ] {
        under(scope, "d:upDate").ends("incomplete", "", &["RDE_POLICY_NOT_EVALUATED"]);
    }
}

#[test]
fn a_policy_holds_for_later_deposits() {
    let orphan = diff(6, 5, "", &cut(object("domain", "D2-"), "registrant"));
    check_chain(&[XML, &diff(5, 4, "", ""), &orphan]).ends("pass pass fail", CASE, &[MISSING]);
}

#[test]
fn a_new_policy_holds_for_the_objects_that_stand() {
    let voice = policy("//c:contact", "c:voice");
    let outcome = check_chain(&[XML, &diff(5, 4, "", &voice)]);
    assert_eq!(
        faulty_objects(outcome.ends("pass fail", CASE, &[MISSING])),
        ["contact con-2"]
    );
    let mended = edit(
        object("contact", "C2-"),
        "<email>",
        "<voice>+49.1</voice><email>",
    );
    check_chain(&[XML, &diff(5, 4, "", &(mended + &voice))]).ends("pass pass", "", &[]);
}

#[test]
fn an_attribute_predicate_is_evaluated_with_a_warning() {
    const PREDICATE: &str = "RDE_POLICY_ELEMENT_HAS_PREDICATE";
    struct Case<'a> {
        scope: &'a str,
        element: &'a str,
        expected: &'a [&'a str],
    }
    let cases = [
        Case {
            scope: "//d:domain",
            element: "d:contact[@type='tech']",
            expected: &["domain two.example", "domain xn--bcher-kva.example"],
        },
        Case {
            scope: "//c:contact",
            element: "c:postalInfo[@type='int']",
            expected: &["contact con-2"],
        },
        Case {
            scope: "//c:contact",
            element: "c:postalInfo[ @type = &quot;loc&quot; ]/contact:addr",
            expected: &["contact con-1"],
        },
        Case {
            scope: "//h:host",
            element: "h:addr[@ip][@ip='v6']",
            expected: &["host ns.example.net"],
        },
    ];
    for Case {
        scope,
        element,
        expected,
    } in cases
    {
        let outcome = under(scope, element);
        outcome.fails(
            CASE,
            &[vec![PREDICATE], vec![MISSING; expected.len()]].concat(),
        );
        assert_eq!(faulty_objects(&outcome)[1..], *expected);
    }
    under("//h:host", "h:status[@s='linked']").passes(&[PREDICATE]);
    under("//h:host", "h:status[@s='ok']").fails(CASE, &[PREDICATE, MISSING, MISSING]);
    under("//h:host", "h:status[1]").ends(
        "incomplete",
        "",
        &[PREDICATE, "RDE_POLICY_NOT_EVALUATED"],
    );
    under("//h:host", "h:status[@s='%zz']")
        .fails("DataEscrowContent01", &["RDE_SCHEMA_VALIDATION_ERROR"]);
}

#[test]
fn a_predicate_narrows_a_scope() {
    let outcome = under("//c:postalInfo[@type='loc']", "contact:org");
    assert_eq!(
        faulty_objects(outcome.fails(CASE, &[MISSING])),
        ["contact con-2"]
    );
    under("//d:contact[@type='billing']", "d:name").passes(&[]);
    let unmarked = edit(XML, r#" ip="v4""#, "");
    check(&append(&unmarked, &policy("//h:addr[@ip='v4']", "@ip"))).fails(CASE, &[MISSING]);
}
