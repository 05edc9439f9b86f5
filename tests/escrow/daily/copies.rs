//! A deposit that lies in the archive more than once.

use super::*;

const TWO_FILES: &str = "RDE_DIFFERENT_FILES_UNDER_ONE_NAME";

#[test]
fn identical_copies_are_one_deposit_even_without_their_signature() {
    let desk = Desk::sealed();
    diffs(&desk, 5..=6);
    let monday = stem(5, "diff");
    for copy in [
        format!("a/{monday}.ryde"),
        format!("z/{NAME}.ryde"),
        format!("z/{NAME}.sig"),
    ] {
        desk.write(
            &format!("out/{copy}"),
            desk.read(&format!("out/{}", &copy[2..])),
        );
    }
    let outcome = morning(&desk, 4, 7, "");
    assert_eq!(added(outcome.ends("pass pass pass pass", "", &[])).len(), 3);
    morning(&desk, 6, 7, "").ends("pass pass", "", &[]);
    run(&desk, &format!("out out/a out/z {PUBLIC} {SECRET}")).ends("pass pass pass", "", &[]);
}

#[test]
fn other_files_under_the_same_name_are_named_and_the_chain_goes_on() {
    for folder in ["a", "z"] {
        let desk = Desk::sealed();
        let monday = stem(5, "diff");
        desk.seal(&monday, &recount(&diff(5, 4, "", ""), "Domain", 4));
        move_to(&desk, folder, &monday);
        diffs(&desk, 5..=6);

        let outcome = morning(&desk, 4, 7, "");
        let message =
            format!("out/{monday}.ryde and out/{folder}/{monday}.ryde have the same name");
        let faults = outcome.faults();
        assert!(faults.iter().any(|fault| fault["code"] == TWO_FILES
            && fault["message"].as_str().unwrap().contains(&message)));
        assert_eq!(days(&outcome, "example"), "passed failed passed not-due");
        assert_eq!(added(&outcome), ["04 DVPN", "05 DVPN", "06 DVPN"]);
    }
}

#[test]
fn of_two_sound_deposits_the_chain_goes_on_with_the_one_that_the_next_names() {
    let desk = Desk::new();
    desk.seal(NAME, &edit(XML, &id(4), "other"));
    move_to(&desk, "a", NAME);
    fulls(&desk, [4]);
    diffs(&desk, [5]);
    morning(&desk, 4, 6, "").ends("pass pass pass pass", "", &[TWO_FILES; 2]);
    assert_eq!(noted(&desk, "04_full_R0", "id"), id(4));
}

#[test]
fn identical_plain_files_are_one_deposit_unless_each_has_csv_files_of_its_own() {
    let desk = Desk::new();
    for folder in ["a", "b"] {
        desk.write(&format!("{folder}/{NAME}.xml"), XML);
    }
    run(&desk, "a b").ends("pass", "", &[]);

    let samples = concat!(env!("CARGO_MANIFEST_DIR"), "/testdata/csv");
    for sample in fs::read_dir(samples).unwrap().map(Result::unwrap) {
        for folder in ["a", "b"] {
            fs::copy(sample.path(), desk.path(folder).join(sample.file_name())).unwrap();
        }
    }
    desk.remove("b/host.csv");
    run(&desk, "a b").ends("pass fail", "DataEscrowContent01", &["RDE_MISSING_FILES"]);
}
