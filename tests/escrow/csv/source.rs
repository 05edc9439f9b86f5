//! Findings in CSV files show their row, fall into kinds, and say what is wanted by example.

use super::*;

#[test]
fn the_field_at_fault_is_marked() {
    for (file, old, new, marked) in [
        ("domain.csv", "2023-07-08", "on 2023", "on 2023"),
        (
            "domain.csv",
            "de,con-2,reg-north,,2023",
            "\"de\",con-2,reg-north,,2027",
            "2027",
        ),
        ("domain.csv", "con-1,reg-north", "con-1,r\"eg", "r\"eg"),
        ("contact.csv", "reg-south", "reg-south,surplus", "surplus"),
        ("contact.csv", "+47.00000001", "\"47,1\"", "\"47,1\""),
        (
            "hostAddresses.csv",
            "192.0.2.53",
            "192.0.2.530",
            "192.0.2.530",
        ),
    ] {
        let deposit = sound().edit(file, old, new);
        let text = deposit.text(file);
        let row = text.lines().find(|row| row.contains(marked)).unwrap();
        let column = row[..row.find(marked).unwrap()].chars().count() + 1;
        let checked = deposit.check();
        let fault = checked.outcome.faults()[0];
        assert_eq!(fault["column"], column, "{fault}");
        assert!(
            fault["excerpt"].as_str().unwrap().contains(marked),
            "{fault}"
        );
    }
}

#[test]
fn a_kind_is_one_fault_in_one_field_of_one_table() {
    let deposit = sound()
        .change("domain.csv", |rows| rows.replace(",202", ",on 202"))
        .edit("domain.csv", "D1-EXAMPLE", "d one")
        .edit("contact.csv", "C1-EXAMPLE", "c one")
        .edit("contact.csv", "+47.00000001", "0047");
    let desk = Desk::new();
    deposit.write(&desk, "in");
    let arguments = format!("validate in/{MANIFEST} --as-of 2026-01-06");
    let report = Outcome::of(&mut desk.rdecheck(&arguments)).stdout;
    assert_eq!(report.matches("error: ").count(), 5, "{report}");
    for words in ["3 of this kind", "such as +46.81234567", "the country code"] {
        assert!(report.contains(words), "{report}");
    }
}

#[test]
fn a_fault_in_a_definition_shows_its_tag() {
    let field = r#"<rdeCsv:fCrDate type="nonsense"/>"#;
    let checked = sound().manifest("<rdeCsv:fCrDate/>", field).check();
    assert_eq!(checked.outcome.faults()[0]["excerpt"], field);
}
