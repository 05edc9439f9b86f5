//! Windows that are read out of turn against libxml2 alone, wherever the cuts fall.

use std::cell::Cell;

use proptest::prelude::*;

use super::mutation::mutation;
use super::{DEPOSIT, both, config, prefixed};
use crate::support::limits::Limits;
use crate::support::parallel::on_pool;
use crate::xml::DEPOSIT_SCHEMAS;
use crate::xml::fast::comparison::same_in_windows;

/// The sample's domains, hosts and contacts.
fn objects() -> &'static str {
    &DEPOSIT[DEPOSIT.find("<domain ").unwrap()..DEPOSIT.find("<registrar ").unwrap()]
}

/// The sample with `middle` between two copies of its objects.
fn around(middle: &str) -> String {
    DEPOSIT.replace(objects(), &[objects(), middle, objects()].concat())
}

#[test]
fn a_sound_deposit_is_read_out_of_turn_in_any_layout() {
    let schemas = both(DEPOSIT_SCHEMAS).unwrap();
    let deposit = around(&objects().repeat(8));
    for layout in [
        deposit.clone(),
        deposit.replace(">\n", ">").replace('\n', " "),
        deposit.replace('\n', "\r\n"),
        format!("\u{feff}{deposit}"),
        deposit.replace("rde:", "").replace("xmlns:rde=", "xmlns="),
    ] {
        let windows = (layout.len() / 2000) as u64;
        let out_of_turn = same_in_windows(layout.as_bytes(), &schemas, &Limits::default(), 2000);
        assert!(out_of_turn + 4 >= windows, "{out_of_turn} of {windows}");
    }
}

#[test]
fn a_wrong_cut_changes_nothing_and_the_later_ones_are_right_again() {
    let schemas = both(DEPOSIT_SCHEMAS).unwrap();
    let objects = objects();
    for middle in [
        format!("<!--{}-->", objects.replace("--", "")),
        format!("<![CDATA[{objects}]]>"),
        format!("<?hidden {objects}?>"),
        format!("<wrapped xmlns='urn:x'>{objects}</wrapped>"),
        format!("text{objects}more text"),
        format!("<stray/>{objects}<stray/>"),
        "</rde:contents><rde:contents xmlns:contact='urn:x'>".to_owned(),
        "</rde:contents><rde:contents>".to_owned(),
    ] {
        let deposit = around(&[&middle, objects].concat());
        for size in [900, 1300, 2100] {
            let read = || same_in_windows(deposit.as_bytes(), &schemas, &Limits::default(), size);
            assert!(read() > 2, "{size} {middle}");
            on_pool(3, read).unwrap();
        }
    }
}

#[test]
fn a_huge_namespace_in_scope_leaves_everything_to_libxml2() {
    let schemas = both(DEPOSIT_SCHEMAS).unwrap();
    for (length, is_fast) in [(1000, true), (20_000, false)] {
        let binding = format!("xmlns:z='urn:{}' xmlns:rde=", "z".repeat(length));
        let deposit = around(&objects().repeat(8)).replacen("xmlns:rde=", &binding, 1);
        let out_of_turn = same_in_windows(deposit.as_bytes(), &schemas, &Limits::default(), 2000);
        assert_eq!(out_of_turn > 0, is_fast, "{length}");
    }
}

#[test]
fn a_mutated_deposit_reads_the_same_in_any_windows() {
    let schemas = both(DEPOSIT_SCHEMAS).unwrap();
    let layouts = [around(""), prefixed()];
    let mutations = prop::collection::vec(mutation(), 1..4);
    let out_of_turn = Cell::new(0);
    proptest!(config(400), |(mutations in mutations, layout in 0..2usize, size in 300..2500usize)| {
        let mut bytes = layouts[layout].as_bytes().to_vec();
        for mutation in &mutations {
            mutation.apply(&mut bytes);
        }
        let windows = same_in_windows(&bytes, &schemas, &Limits::default(), size);
        out_of_turn.set(out_of_turn.get() + windows);
    });
    assert!(out_of_turn.get() > 400, "{out_of_turn:?}");
}
