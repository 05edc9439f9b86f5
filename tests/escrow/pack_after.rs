//! `pack --after` checks a deposit on top of its chain.

use crate::gzip::gzip;
use crate::kit::{Desk, Outcome, PUBLIC, SECRET, XML, edit};
use crate::support::packing::{KEYS, listing};
use crate::support::{Judge, delete, diff, full, id, recount, resent, stem, without};

const NOT_CHECKED: &str = "RDE_CHAIN_NOT_CHECKED: were not checked";

/// Packs into `new/`, on the last day on which a deposit of January 6 is not too old.
fn pack(desk: &Desk, xml: &str, more: &str) -> Outcome {
    desk.write("sent/new.xml", xml);
    let always = "pack sent/new.xml --out new --force --as-of 2026-02-15 --format json";
    Outcome::of(&mut desk.rdecheck(&format!("{always} {KEYS} {more}")))
}

fn tuesday() -> String {
    diff(6, 5, "", "")
}

#[test]
fn a_deletion_in_use_shows_only_with_the_chain() {
    let desk = Desk::new();
    desk.write("full.xml", XML);
    desk.write("monday.xml.gz", gzip(diff(5, 4, "", "")));
    let (_, from_id) = XML.split_once("<registrant>").unwrap();
    let (registrant, _) = from_id.split_once('<').unwrap();
    let deleting = diff(6, 5, &delete("Contact", "id", registrant), "");
    let harmful = recount(&deleting, "Contact", 1);
    for suite in ["pdt", "pdt,integrity"] {
        let after = format!("--after monday.xml.gz --after full.xml --suite {suite}");
        let refused = pack(&desk, &harmful, &after);
        assert_eq!(refused.exit, 1);
        assert_eq!(refused.status("IntegrityReferences"), "fail");
        assert!(!desk.path("new").exists());
    }

    let alone = pack(&desk, &harmful, "");
    assert_eq!(alone.exit, 0);
    assert_eq!(alone.faults()[0]["code"], "RDE_CHAIN_NOT_CHECKED");
    let files = ["ryde", "sig"].map(|extension| format!("new/{}.{extension}", stem(6, "diff")));
    assert_eq!(alone.json["written"], serde_json::json!(files));
}

#[test]
fn the_chain_is_picked_from_whatever_else_the_folder_holds() {
    let desk = Desk::new();
    let monday = diff(5, 4, "", "");
    let deletes_too_much = diff(5, 4, &delete("Domain", "name", "one.example"), "");
    let named = |day: u32, deposit_type: &str| format!("sent/{}.xml", stem(day, deposit_type));
    desk.write(&named(1, "full"), "older, and no XML");
    desk.write(&named(2, "diff"), diff(2, 1, "", ""));
    desk.write(&named(4, "full"), recount(XML, "Host", 9));
    desk.write("sent/copy.xml", recount(XML, "Host", 9));
    desk.write(&named(5, "diff"), deletes_too_much);
    desk.write("sent/monday again.xml", resent(&monday, 1));
    desk.write(&named(5, "thin"), full(5));
    desk.write("sent/other_2026-01-05_full_S1_R0.xml", full(5));
    desk.write(&named(6, "diff"), tuesday());
    desk.write(&named(7, "full"), full(7));
    let later = edit(&tuesday(), "2026-01-06T00", "2026-01-06T09");
    for xml in [tuesday(), resent(&later, 1)] {
        pack(&desk, &xml, "--after sent")
            .passes(&[])
            .notes("RDE_CHAIN_REBUILT: 2 later deposits");
    }
}

#[test]
fn a_full_deposit_of_the_same_day_is_built_on() {
    let desk = Desk::new();
    desk.write("sent/monday.xml", full(5));
    desk.write(&format!("sent/{}.xml", stem(6, "full")), full(6));
    pack(&desk, &tuesday(), "--after sent").passes(&[]);
    let later = edit(&tuesday(), "2026-01-06T00", "2026-01-06T09");
    let later = edit(&edit(&later, &id(6), "later"), &id(5), &id(6));
    pack(&desk, &later, "--after sent").passes(&[]);
}

#[test]
fn sealed_deposits_of_any_age_serve_with_their_keys() {
    let desk = Desk::sealed();
    desk.seal(&stem(5, "diff"), &diff(5, 4, "", ""));
    let with_keys = format!("--after out {SECRET} {PUBLIC}");
    pack(&desk, &tuesday(), &with_keys).passes(&[]);
    let unverified = "RDE_CHAIN_NOT_CHECKED: no --public-key";
    pack(&desk, &tuesday(), &format!("--after out {SECRET}")).passes(&[unverified, unverified]);
    // The plain forms lie at the top of the desk.
    pack(&desk, &tuesday(), "--after out --after .").passes(&[]);

    let no_key = "RDE_CHAIN_NOT_CHECKED: no --secret-key";
    pack(&desk, &tuesday(), "--after out").ends("incomplete", "", &[NOT_CHECKED, no_key, no_key]);
    desk.remove(&format!("out/{}.sig", stem(5, "diff")));
    let unsigned = "RDE_CHAIN_NOT_CHECKED: .sig is missing";
    pack(&desk, &tuesday(), &with_keys).ends("incomplete", "", &[NOT_CHECKED, unsigned]);
}

#[test]
fn nothing_is_packed_on_a_chain_that_cannot_be_rebuilt() {
    let desk = Desk::new();
    pack(&desk, &tuesday(), "--after absent").refuses("absent");
    pack(&desk, &tuesday(), "--after out").ends("incomplete", "", &[NOT_CHECKED]);
    desk.write("sent/full.xml", XML);
    let gap = ["RDE_CHAIN_PREVID_MISMATCH", NOT_CHECKED];
    pack(&desk, &tuesday(), "--after sent").fails("IntegrityChain", &gap);
    desk.write("sent/monday.xml", diff(5, 4, "", "<rde:stray/>"));
    let invalid = "RDE_CHAIN_NOT_CHECKED: monday.xml cannot be used";
    pack(&desk, &tuesday(), "--after sent").ends("incomplete", "", &[NOT_CHECKED, invalid]);
    assert!(!desk.path("new").exists());
    pack(&desk, &tuesday(), "--after sent --keep-going").passes(&[]);
}

#[test]
fn a_full_deposit_needs_no_chain_but_keeps_its_epp_parameters() {
    let desk = Desk::new();
    pack(&desk, &full(6), "--after out").passes(&[]);
    assert_eq!(listing(&desk, "new").len(), 2);
    desk.write("sent/full.xml", XML);
    let bare = without(&full(6), "EppParams", "eppParams");
    pack(&desk, &bare, "--after sent").fails("IntegrityHeader", &["RDE_EPP_PARAMS_DROPPED"]);
}

#[test]
fn either_deposit_of_a_day_with_two_may_be_named_as_the_one_before() {
    let desk = Desk::new();
    desk.write("sent/full.xml", full(5));
    desk.write(
        "sent/diff.xml",
        edit(&diff(5, 4, "", ""), &id(5), "changes"),
    );
    for (prev_id, exit) in [(&*id(5), 0), ("changes", 0), (&*id(4), 1)] {
        let xml = edit(&tuesday(), &id(5), prev_id);
        assert_eq!(pack(&desk, &xml, "--after sent").exit, exit, "{prev_id}");
    }
}
