//! Which faults are a deposit's own, and which it merely inherits.

use super::*;

const DOMAINS: &str = "//rde:deposit/rde:contents/d:domain";

/// Whose each fault of each deposit is: `own`, or the day of the deposit that first had it.
/// Deposits are parted by `|`.
fn owners(outcome: &Outcome) -> String {
    let mut runs = Vec::new();
    for run in outcome.json["runs"].as_array().unwrap() {
        let cases = run["cases"].as_array().unwrap().iter();
        let findings = cases.flat_map(|case| case["findings"].as_array().unwrap());
        let owners: Vec<&str> = findings
            .filter(|finding| finding["severity"] != "note")
            .map(|finding| finding["inherited_from"].as_str().map_or("own", day_of))
            .collect();
        runs.push(owners.join(" "));
    }
    runs.join("|")
}

fn day_of(subject: &str) -> &str {
    &subject.strip_prefix("example_2026-01-0").unwrap()[..1]
}

/// The sound full deposit, but for a tech contact that is not there.
fn lacking_a_contact() -> String {
    edit(XML, r#""tech">con-2"#, r#""tech">con-9"#)
}

/// A deposit after which the registrant of one.example is gone. It deletes what `deletes` names.
fn with_one_contact(day: u32, deletes: &str) -> String {
    recount(&diff(day, day - 1, deletes, ""), "Contact", 1)
}

fn deleting_the_registrant(day: u32) -> String {
    with_one_contact(day, &delete("Contact", "id", "con-1"))
}

#[test]
fn an_inherited_fault_names_the_deposit_that_first_had_it_and_still_fails() {
    let outcome = check_chain(&[&lacking_a_contact(), &unchanged(5, 4), &growing(6, 5, 4)]);
    outcome.ends(
        "fail fail fail",
        &[REFERENCES; 3].join(" "),
        &["RDE_DOMAIN_HAS_MISSING_CONTACT: con-9"; 3],
    );
    assert_eq!(owners(&outcome), "own|4|4");
}

#[test]
fn a_deletion_is_the_fault_of_its_deposit_and_one_that_comes_back_is_new() {
    let outcome = check_chain(&[
        XML,
        &deleting_the_registrant(5),
        &with_one_contact(6, ""),
        &diff(7, 6, "", object("contact", "C1-")),
        &deleting_the_registrant(8),
        &with_one_contact(9, ""),
    ]);
    assert_eq!(owners(&outcome), "|own|5||own|8");
    let fault = outcome.faults()[0];
    assert!(
        fault["message"]
            .to_string()
            .contains("this deposit removes it")
    );
    assert!(fault["help"].to_string().contains("in the same deposit"));
}

#[test]
fn a_new_object_with_an_old_fault_has_its_own_which_comes_first() {
    let added = domain("new.example", "D9").replace(
        "</registrant>",
        r#"</registrant><contact type="tech">con-9</contact>"#,
    );
    let deposits = [
        &*lacking_a_contact(),
        &recount(&diff(5, 4, "", &added), "Domain", 4),
        &recount(&unchanged(6, 5), "Domain", 4),
    ];
    assert_eq!(owners(&check_chain(&deposits)), "own|own 4|4 5");
    let tight = check_chain_at(&Desk::new(), &deposits, "--max-findings 1");
    assert_eq!(owners(&tight), "own|own|4");
}

#[test]
fn every_rule_on_the_rebuilt_registry_knows_what_it_inherits() {
    let with_policy = |scope, element| append(XML, &policy(scope, element));
    let renamed_host = XML.replace("ns1.one.example", "ns1.gone.example");
    let cases = [
        (
            edit(XML, ">reg-south</clID>", ">reg-west</clID>"),
            "RDE_DOMAIN_HAS_INVALID_CLID",
        ),
        (
            edit(XML, "hostObj>ns1.", "hostObj>ns9."),
            "RDE_DOMAIN_HAS_MISSING_NAMESERVER",
        ),
        (renamed_host, "RDE_HOST_HAS_MISSING_DOMAIN"),
        (
            edit(XML, "reserved.example", "two.example"),
            "RDE_NNDN_CONFLICTS_WITH_DOMAIN",
        ),
        (
            with_policy("//x:domain", "d:name"),
            "RDE_POLICY_OBJECT_INVALID",
        ),
        (
            with_policy("//d:domain[1]", "d:name"),
            "RDE_POLICY_NOT_EVALUATED",
        ),
        (
            with_policy("/rde:deposit/d:domain", "d:name"),
            "RDE_POLICY_SELECTS_NOTHING",
        ),
    ];
    for (full, code) in cases {
        let outcome = check_chain(&[&full, &unchanged(5, 4), &unchanged(6, 5)]);
        assert_eq!(owners(&outcome), "own|4|4", "{code}");
        assert_eq!(outcome.faults()[2]["code"], code);
    }
}

#[test]
fn a_count_is_inherited_while_it_is_off_by_the_same_number() {
    let outcome = check_chain(&[
        &recount(XML, "Domain", 4),
        &growing(5, 4, 5),
        &growing(6, 5, 7),
        &growing(7, 6, 8),
    ]);
    assert_eq!(owners(&outcome), "own|4|own|6");
}

#[test]
fn a_policy_is_broken_since_it_came_into_force() {
    let stating = |day| diff(day, day - 1, "", &policy(DOMAINS, "d:ns"));
    let outcome = check_chain(&[XML, &stating(5), &unchanged(6, 5), &stating(7)]);
    assert_eq!(owners(&outcome), "|own||5");
}

#[test]
fn an_incremental_deposit_inherits_from_the_full_one_alone() {
    let deletion = delete("Contact", "id", "con-1");
    let incremental = |day| recount(&incr(day, day - 1, &deletion, ""), "Contact", 1);
    let outcome = check_chain(&[
        &lacking_a_contact(),
        &incremental(5),
        &incremental(6),
        &with_one_contact(7, ""),
    ]);
    assert_eq!(owners(&outcome), "own|own 4|own 4|6 4");
}

#[test]
fn nothing_is_inherited_from_a_superseded_revision() {
    let again = stem(5, "diff").replace("R0", "R1");
    let files = [
        (NAME, &*lacking_a_contact()),
        (&stem(5, "diff"), &deleting_the_registrant(5)),
        (&again, &resent(&deleting_the_registrant(5), 1)),
        (&stem(6, "diff"), &with_one_contact(6, "")),
    ];
    let outcome = run_files(&Desk::new(), &files, "");
    assert_eq!(owners(&outcome), "own|own 4|own 4|5 4");
    let first_of_last_deposit = outcome.faults()[5];
    assert_eq!(
        first_of_last_deposit["inherited_from"],
        "example_2026-01-05_diff_R1"
    );
}

#[test]
fn the_text_shows_an_inherited_fault_once() {
    let desk = Desk::new();
    let deposits = [
        &*lacking_a_contact(),
        &unchanged(5, 4),
        &deleting_the_registrant(6),
        &with_one_contact(7, ""),
    ];
    check_chain_at(&desk, &deposits, "");
    let files = [
        stem(4, "full"),
        stem(5, "diff"),
        stem(6, "diff"),
        stem(7, "diff"),
    ];
    let arguments = format!("validate --as-of 2026-01-20 {}.xml", files.join(".xml "));
    let report = Outcome::of(&mut desk.rdecheck(&arguments)).stdout;
    let times = |words: &str| report.matches(words).count();
    assert_eq!(times("contact con-9 is not in"), 1, "{report}");
    assert_eq!(times("registrant con-1 is not in"), 1, "{report}");
    assert_eq!(
        times("inherited from example_2026-01-04_full_R0"),
        3,
        "{report}"
    );
    assert_eq!(
        times("inherited from example_2026-01-06_diff_R0"),
        1,
        "{report}"
    );
}
