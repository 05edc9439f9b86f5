//! Which findings are of one kind, and which kinds have a remedy of their own.

use crate::kit::*;
use crate::sealing;
use crate::support::*;

/// How many findings each kind of a code has.
fn kinds(outcome: &Outcome, code: &str) -> Vec<u64> {
    let kinds = outcome
        .cases()
        .flat_map(|case| case["kinds"].as_array().unwrap());
    kinds
        .filter(|kind| kind["code"] == code)
        .map(|kind| kind["count"].as_u64().unwrap())
        .collect()
}

/// The remedy of the first fault whose message has these words.
fn remedy<'a>(outcome: &'a Outcome, words: &str) -> &'a str {
    let mut faults = outcome.faults().into_iter();
    let fault = faults.find(|fault| fault["message"].as_str().unwrap().contains(words));
    fault.expect(words)["help"].as_str().unwrap()
}

/// Validates the sound deposit with a further domain for each of `changes`, which is made in it.
fn check_domains(changes: &[[&str; 2]]) -> Outcome {
    let mut domains = String::new();
    for (number, [old, new]) in changes.iter().enumerate() {
        let sound = domain(&format!("new{number}.example"), &format!("N{number}"));
        domains += &edit(&sound, old, new);
    }
    let total = 3 + changes.len() as u64;
    check(&recount(&append(XML, &domains), "Domain", total))
}

#[test]
fn names_are_of_one_kind_if_they_are_mended_alike() {
    let outcome = check_domains(&[
        [">new", ">-new"],
        [".example<", ".test<"],
        [".example<", "-.example<"],
        [">new", ">ü"],
        [">new", ">ö"],
        [".example<", ".example.<"],
    ]);
    assert_eq!(kinds(&outcome, "RDE_DOMAIN_HAS_INVALID_NAME"), [2, 1, 2, 1]);
    assert!(remedy(&outcome, "not under the TLD").contains("other TLDs"));
    assert!(remedy(&outcome, "is not ASCII").contains("A-labels"));
    assert!(remedy(&outcome, "ends in a dot").contains("without the final dot"));
}

#[test]
fn each_date_and_each_pair_of_statuses_is_a_kind() {
    let outcome = check_domains(&[
        ["<trDate>2024", "<trDate>2001"],
        ["<exDate>2030", "<exDate>2002"],
        ["<trDate>2024", "<trDate>2003"],
        ["<status ", r#"<status s="ok"/><status "#],
        ["<status ", r#"<status s="pendingTransfer"/><status "#],
        ["<status ", r#"<status s="ok"/><status "#],
    ]);
    assert_eq!(kinds(&outcome, "RDE_DATES_OUT_OF_ORDER"), [2, 1]);
    assert_eq!(kinds(&outcome, "RDE_DOMAIN_HAS_INVALID_STATUS"), [2, 1]);
}

#[test]
fn a_missing_object_is_one_kind_whatever_its_name() {
    let outcome = check_domains(&[["con-2", "con-8"], ["con-2", "con-9"]]);
    assert_eq!(kinds(&outcome, "RDE_DOMAIN_HAS_INVALID_REGISTRANT"), [2]);
}

#[test]
fn a_wrong_mark_and_a_wrong_address_are_two_kinds() {
    let xml = edit(XML, "192.0.2.53", "192.0.2.0/24");
    let outcome = check(&edit(&xml, r#" ip="v6""#, ""));
    assert_eq!(kinds(&outcome, "RDE_HOST_HAS_INVALID_IP_ADDRESS"), [1, 1]);
    assert!(remedy(&outcome, "not an IP address").contains("such as 192.0.2.1"));
    assert!(remedy(&outcome, "not marked v6").contains("counts as IPv4"));
}

#[test]
fn each_policy_is_a_kind() {
    let policies = policy("//d:domain", "d:upDate") + &policy("//d:domain", "d:ns");
    let outcome = check(&append(XML, &policies));
    assert_eq!(kinds(&outcome, "RDE_POLICY_ELEMENT_MISSING"), [3, 1]);
}

#[test]
fn each_count_is_a_kind_but_those_of_registrars_are_one() {
    let by_registrar = count("Domain", r#" registrarId="9995""#, 7)
        + &count("Domain", r#" registrarId="9996""#, 8);
    let xml = with_counts(XML, "Domain", &by_registrar);
    let outcome = check(&recount(&recount(&xml, "Host", 9), "Contact", 9));
    assert_eq!(kinds(&outcome, "RDE_OBJECT_COUNT_MISMATCH"), [2, 1, 1]);
}

#[test]
fn the_same_fault_in_many_parts_is_one_kind() {
    let desk = Desk::new();
    let signature = sealing::signature(b"another part");
    for number in 1..=9 {
        let stem = NAME.replace("S1", &format!("S0{number}"));
        desk.write(&format!("out/{stem}.ryde"), "part");
        if number > 5 {
            desk.write(&format!("out/{stem}.sig"), &signature);
        }
    }
    let outcome = desk.check("--keep-going");
    assert_eq!(kinds(&outcome, "RDE_INVALID_FILENAME"), [13]);
    assert_eq!(kinds(&outcome, "RDE_INVALID_SIGNATURE"), [5, 4]);
}

#[test]
fn unsafe_members_are_of_one_kind_whatever_their_names() {
    let desk = Desk::new();
    let xml = format!("{NAME}.xml");
    let mut members = vec![(&*xml, XML.as_bytes())];
    members.extend(["a", "a", "b", "b", "C:d"].map(|name| (name, &b""[..])));
    desk.write("deposit.tar", sealing::tar(&members));
    let outcome = desk.validate("deposit.tar");
    assert_eq!(kinds(&outcome, "RDE_INVALID_ARCHIVE"), [2, 1]);
    assert!(remedy(&outcome, "twice").contains("add each file only once"));
}
