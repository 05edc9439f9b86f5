//! Deposits that are valid, and yet deserve a look.

use super::*;

const LOST: &str = "RDE_MANY_DOMAINS_LOST";
const DIFFERS: &str = "RDE_FULL_DIFFERS_FROM_CHAIN";

/// The full deposit of a day, with so many domains.
fn with_domains(day: u32, total: u64) -> String {
    let more =
        (3..total).map(|number| domain(&format!("n{number}.example"), &format!("N{number}")));
    recount(
        &append(&full(day), &more.collect::<String>()),
        "Domain",
        total,
    )
}

/// A differential deposit on Sunday the 11th, which ends the chain of the 10th.
fn closing(deletes: &str, contents: &str) -> String {
    edit(&diff(11, 10, deletes, contents), &id(11), "closing")
}

#[test]
fn a_loss_of_more_than_a_tenth_of_the_domains_is_a_warning() {
    let falling = |before, after| check_chain(&[&with_domains(4, before), &with_domains(5, after)]);
    falling(100, 90).ends("pass pass", "", &[]);
    falling(100, 89).ends(
        "pass pass",
        "",
        &[&format!(
            "{LOST}: has 89 domains, 11.0% fewer than the 100 of example_2026-01-04_full_R0"
        )],
    );
    falling(99, 3).ends("pass pass", "", &[]);
}

#[test]
fn the_loss_is_seen_in_a_differential_deposit_and_its_bound_can_be_set() {
    let desk = Desk::new();
    desk.seal(NAME, &with_domains(4, 100));
    let deletes: String = (3..23)
        .map(|number| delete("Domain", "name", &format!("n{number}.example")))
        .collect();
    desk.seal(
        &stem(5, "diff"),
        &recount(&diff(5, 4, &deletes, ""), "Domain", 80),
    );
    morning(&desk, 5, 6, "").ends("pass pass", "", &[LOST]);
    morning(&desk, 5, 6, "--max-loss 20%").ends("pass pass", "", &[]);
    desk.write("tlds.toml", "[tld.example]\nmax-loss = 19");
    morning(&desk, 5, 6, "--max-loss 20 --config tlds.toml").ends("pass pass", "", &[LOST]);
}

#[test]
fn a_full_deposit_is_compared_with_the_chain_that_ends_at_its_watermark() {
    let compare = |closing: &str, sunday: &str, warnings: &[&str]| {
        let outcome = check_chain(&[&full(10), closing, sunday, &diff(12, 11, "", "")]);
        outcome.ends("pass pass pass pass", "", warnings);
    };
    let quiet = closing("", "");
    compare(&quiet, &full(11), &[]);

    let swapped = edit(
        &full(11),
        object("domain", "two.example"),
        &domain("new.example", "D9"),
    );
    let only_in_full = format!(
        "{DIFFERS}: the domain is not in the registry as rebuilt up to example_2026-01-11_diff_R0"
    );
    let only_in_chain = format!("{DIFFERS}: the deposit lacks a domain");
    compare(&quiet, &swapped, &[&only_in_full, &only_in_chain]);
    compare(
        &closing(
            &delete("Domain", "name", "two.example"),
            &domain("new.example", "D9"),
        ),
        &swapped,
        &[],
    );

    let changed = edit(&full(11), "<registrant>con-1", "<registrant>con-2");
    compare(
        &quiet,
        &changed,
        &[&format!("{DIFFERS}: the domain has different references")],
    );

    // An hour later, the registry may well have changed.
    compare(&quiet, &edit(&swapped, "11T00:", "11T01:"), &[]);
}

#[test]
fn that_comparison_reaches_back_before_the_window() {
    let desk = Desk::new();
    fulls(&desk, [10]);
    desk.seal(&stem(11, "diff"), &closing("", ""));
    desk.seal(
        &stem(11, "full"),
        &edit(&full(11), "<registrant>con-1", "<registrant>con-2"),
    );
    morning(&desk, 11, 12, "").ends("pass pass pass", "", &[DIFFERS]);
    diffs(&desk, [12]);
    assert_eq!(
        morning(&desk, 12, 13, "").ends("pass pass", "", &[]).exit,
        0
    );
}
